/* Small functions that left the library, or its headers, after HP-UX 9. */
#include "internal/libc.h"

#include <assert.h>
#include <stdlib.h>
#include <unistd.h>

void _assert(const char *condition, const char *file, int line)
{
    __assert(condition, file, line);
}

/* The names under which a program that has its own exit or _exit reaches the library's. */
void ___exit(int status)
{
    exit(status);
}

void __exit(int status)
{
    _exit(status);
}

/* The machine is in no diskless cluster: its number there is 0, and the cluster has no members. */
int cnodeid(void)
{
    return 0;
}
ALIAS(cnodes, cnodeid);

/* Version 7's disk addresses, of three bytes each. */
void l3tol(long *numbers, const unsigned char *bytes, int count)
{
    for (; count-- > 0; bytes += 3)
        *numbers++ = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
}

void ltol3(unsigned char *bytes, const long *numbers, int count)
{
    for (; count-- > 0; numbers++) {
        *bytes++ = *numbers >> 16;
        *bytes++ = *numbers >> 8;
        *bytes++ = *numbers;
    }
}
