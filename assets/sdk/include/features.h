/* The name under which sources from Linux ask for the choice of visible names. */
#include <sys/stdsyms.h>
