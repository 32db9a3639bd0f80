/* A system call with nothing of Quadrant's in it. A failure gives -1. */
#ifndef CALL_H
#define CALL_H

#include <abi/syscall.h>

long call(long a, long b, long c, long d, long e, long f, long number)
    __attribute__((visibility("hidden")));

#define CALL(name, a, b, c) call((long)(a), (long)(b), (long)(c), 0, 0, 0, SYS_##name)

#endif
