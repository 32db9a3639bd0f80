/* The private system call by which dld.sl and libdld have the emulator do the linking. */
#ifndef REQUEST_H
#define REQUEST_H

#include "gateway.h"

enum { SYS_DLD = 1000 };

/*
 * Each operation with the words it takes, and after the arrow those it gives back. Saved machines
 * hold this code, so an operation never changes; a new need gets a new one.
 */
enum dld_operation {
    DLD_START = 1, /* environment, binder -> initializers waiting, DLD_THREAD_STORAGE's size */
    DLD_BIND,      /* PLT slot -> code, linkage pointer */
    DLD_NEXT_INITIALIZER, /* -> function or 0, handle, loading */
    DLD_LOAD,             /* path, flags -> handle */
    DLD_UNLOAD,           /* handle; queues the terminators */
    DLD_SWEEP,            /* unmaps the libraries that are no longer used */
    DLD_FIND_SYMBOL,      /* search, handle or address, name, type -> value, handle */
    DLD_DESCRIBE,         /* handle or 0, index -> the words of a shl_descriptor, and the path */
    DLD_DEFINE_SYMBOL,    /* name, type, value */
    DLD_LIST_SYMBOL,      /* handle, flags, position -> value, handle, type or 0, and the name */
    DLD_ADDRESS,          /* address -> handle, start of the nearest export, and its name */
    DLD_THREAD_STORAGE,   /* -> the bytes of thread-local storage that each thread needs */
    DLD_FINISH,           /* queues every +fini list that has not run */
};

enum dld_search { SEARCH_ALL, SEARCH_MODULE, SEARCH_DEPENDENCIES, SEARCH_FROM, SEARCH_AFTER };

/* Flags of DLD_LOAD beside those of shl_load. */
enum {
    DLD_SEARCH_PATHS = 0x80, /* for DYNAMIC_PATH, which had this value in the first SDK */
    DLD_LOCAL = 0x40000000,  /* other libraries do not see this one's symbols */
};

struct dld_request {
    unsigned long word[8];
    char text[1280]; /* part of the result, or the reason for a failure */
};

/* Returns 0 or an errno value. */
static inline int dld_call(enum dld_operation operation, struct dld_request *request)
{
    request->text[0] = '\0';
    long result = system_call(SYS_DLD, operation, (long)request, 0);
    return result < 0 ? -result : result;
}

static inline void dld_run_initializers(struct dld_request *request)
{
    while (dld_call(DLD_NEXT_INITIALIZER, request) == 0 && request->word[0] != 0)
        ((void (*)(unsigned long, int))request->word[0])(request->word[1], request->word[2]);
}

#endif
