/* Static constructors and destructors. The compiler makes a call of _main the first act of main. */
#include "internal/stand_in.h"
#include "libcxx.h"

#include <dl.h>
#include <stdlib.h>

STAND_IN;

#ifdef CFRONT

/* Each source file with static objects has one of these. After linking, c++patch chains them. */
struct link {
    struct link *next;
    routine *construct, *destroy;
};

struct link *__head;

/* The files whose objects exist, the latest first. */
static struct link *constructed;

static void destroy_all(void)
{
    /* A file is taken off first, since a destructor may call exit. */
    for (struct link *file; (file = constructed);) {
        constructed = file->next;
        if (file->destroy)
            file->destroy();
    }
}

static void construct_all(void)
{
    atexit(destroy_all);
    for (struct link *file = __head, *next; file; file = next) {
        next = file->next;
        if (file->construct)
            file->construct();
        file->next = constructed;
        constructed = file;
    }
}

#else

static routine **find_in_program(const char *name)
{
    shl_t program = PROG_HANDLE;
    routine **address;
    return shl_findsym(&program, name, TYPE_DATA, &address) < 0 ? NULL : address;
}

static void run_table(const char *start, const char *end)
{
    routine **next = find_in_program(start), **limit = find_in_program(end);
    for (; next && next < limit; next++) {
        if (*next)
            (*next)();
    }
}

/* The linker gathers one table from ordinary objects, and one from position-independent ones. */
static void construct_all(void)
{
    run_table("__StaticCtorTable_Start", "__StaticCtorTable_End");
    run_table("__ZStaticCtorTable_Start", "__ZStaticCtorTable_End");
}

#endif

void _main(void)
{
    static int done;
    if (!done++)
        construct_all();
}

/*
 * Every file that includes <iostream.h> has a static Iostream_init, to set up cin and cout. Those
 * are not supplied, so a program that uses them does not get this far.
 */
void *__ct__13Iostream_initFv(void *self)
{
    return self;
}
ALIAS(__dt__13Iostream_initFv, __ct__13Iostream_initFv);
