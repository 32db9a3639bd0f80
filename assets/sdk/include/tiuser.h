/* The transport layer interface of System V, which XTI grew from. */
#include <xti.h>
