/* The requests of libnm, which <sys/mib.h> declares. */
#include <sys/mib.h>
