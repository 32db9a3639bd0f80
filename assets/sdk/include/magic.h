/* The first four bytes of an object file; see magic(4). */
#include <sys/magic.h>
