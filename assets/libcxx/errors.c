/* The ways in which a C++ program ends in error. */
#include "libcxx.h"

#include <stdio.h>
#include <stdlib.h>

void give_up(const char *reason)
{
    fprintf(stderr, "%s: %s\n", getprogname(), reason);
    abort();
}

void __pure_virtual_called(void)
{
    give_up("a pure virtual function was called");
}

static routine *terminate_handler = abort;

routine *set_terminate__FPFv_v(routine *handler)
{
    routine *former = terminate_handler;
    terminate_handler = handler ? handler : abort;
    return former;
}
ALIAS(set_terminate__3stdFPFv_v, set_terminate__FPFv_v);

void terminate__Fv(void)
{
    terminate_handler();
    abort();
}
ALIAS(terminate__3stdFv, terminate__Fv);
