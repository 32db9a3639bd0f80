/* What the rest of the library takes from the resolver's settings. */
#ifndef LIBC_NET_RESOLVER_H
#define LIBC_NET_RESOLVER_H

#include "internal/libc.h"

#include <resolv.h>

/* The settings, which the first call reads. */
HIDDEN struct __res_state *__resolver(void);

/* Writes the full names that a name may stand for, one for each `turn` from 0; 0 after the last. */
HIDDEN int __search_name(const char *name, int turn, char full[MAXDNAME]);

#endif
