/* A record of the order in which functions run. */
#include "check.h"

static char events[32];

#define EVENT(name)                                                                                \
    static void name(void)                                                                         \
    {                                                                                              \
        strcat(events, #name);                                                                     \
    }
