/*
 * The run-time support of HP's C++ compilers: libC for cfront's CC, which is built with CFRONT
 * defined, and libCsup for aCC. A function that C++ declares has its mangled name here.
 */
#ifndef LIBCXX_H
#define LIBCXX_H

#include "internal/libc.h"

#include <stddef.h>

typedef void routine(void);

void *__nw__FUi(size_t size); /* operator new */
void __dl__FPv(void *object); /* operator delete */

/* Says why the program cannot go on, and aborts it. */
HIDDEN _Noreturn void give_up(const char *reason);

#endif
