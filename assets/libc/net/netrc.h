/* The name and password for another host. */
#ifndef LIBC_NET_NETRC_H
#define LIBC_NET_NETRC_H

#include "internal/libc.h"

enum { TOKEN_SIZE = 128 };

/* An empty member is not known. */
struct account {
    char user[TOKEN_SIZE], password[TOKEN_SIZE];
};

/* Fills in what the user's .netrc has for a host, and for the account's user if that is known. */
HIDDEN void __read_netrc(const char *host, struct account *account);

#endif
