/* The operators new and delete. A size_t is unsigned int in HP-UX 10, and unsigned long in 11. */
#include "libcxx.h"

#include <stdlib.h>

routine *_new_handler;

routine *set_new_handler__FPFv_v(routine *handler)
{
    routine *former = _new_handler;
    _new_handler = handler;
    return former;
}
ALIAS(set_new_handler__3stdFPFv_v, set_new_handler__FPFv_v);

static void *allocate(size_t size)
{
    void *object;
    while (!(object = malloc(size ? size : 1)) && _new_handler)
        _new_handler();
    return object;
}

void *__nw__FUi(size_t size)
{
    void *object = allocate(size);
#ifndef CFRONT
    if (!object)
        give_up("operator new has no memory, and Quadrant cannot throw bad_alloc");
#endif
    return object;
}

void __dl__FPv(void *object)
{
    free(object);
}

void *__nw__FUiPv(size_t size, void *place)
{
    (void)size;
    return place;
}

#ifndef CFRONT

void *__nw__FUl(size_t size)
{
    return __nw__FUi(size);
}

/* The forms for arrays call the plain ones, which a program may have replaced. */
void *__nwa__FUi(size_t size)
{
    return __nw__FUi(size);
}

void *__nwa__FUl(size_t size)
{
    return __nw__FUl(size);
}

void __dla__FPv(void *array)
{
    __dl__FPv(array);
}

ALIAS(__nw__FUlPv, __nw__FUiPv);
ALIAS(__nwa__FUiPv, __nw__FUiPv);
ALIAS(__nwa__FUlPv, __nw__FUiPv);

#endif
