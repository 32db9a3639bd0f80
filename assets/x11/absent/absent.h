/* What ICE, SM and Xp share: each answers as a system that has nobody at the other end. */
#ifndef X11_ABSENT_H
#define X11_ABSENT_H

#include <stdio.h>
#include <stdlib.h>

/*
 * Defines a function whose argument could only have come from a call that always fails here. A
 * program that lists it starts, and one that calls it is stopped with the reason.
 */
#define NEEDS(thing, name)                                                                         \
    void name##_unreachable(void) __asm__(#name);                                                  \
    void name##_unreachable(void)                                                                  \
    {                                                                                              \
        stop_for_lack(#name, thing);                                                               \
    }

__attribute__((noreturn, noinline)) static void stop_for_lack(const char *name, const char *thing)
{
    fprintf(stderr, "%s: there is no %s\n", name, thing);
    abort();
}

/* Defines a function that keeps a handler for errors, which never come, and returns the last. */
#define HANDLER_SETTER(name, type)                                                                 \
    type name(type handler)                                                                        \
    {                                                                                              \
        static type current;                                                                       \
        type old = current;                                                                        \
        current = handler;                                                                         \
        return old;                                                                                \
    }

/* Fills a caller's buffer for the reason of a failure. */
static inline void explain(char *text, int size, const char *reason)
{
    if (text && size > 0)
        snprintf(text, size, "%s", reason);
}

#endif
