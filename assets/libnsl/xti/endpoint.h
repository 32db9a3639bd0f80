/* What the parts of XTI share. An endpoint is a socket, with a state that the library keeps. */
#ifndef XTI_ENDPOINT_H
#define XTI_ENDPOINT_H

#include "internal/libc.h"

#include <netinet/in.h>
#include <string.h>
#include <unistd.h>
#include <xti.h>

struct endpoint {
    int state; /* 0 until the library has met the descriptor */
    int type;  /* of the socket */
    unsigned queue, indications;
    int reason; /* of a disconnection that the program has yet to receive */
    struct sockaddr_in address;
};

#define IN(state) (1 << (state))
#define ANY_STATE (-1)
enum { ANY_TYPE };

#pragma GCC visibility push(hidden)

/* These set t_errno. The first gives -1, and the second null unless all is as the call needs. */
int refuse(int error);
struct endpoint *endpoint_of(int fd, int type, int states);

/* Puts a new socket under the descriptor, with the same address unless the state is T_UNBND. */
int renew(int fd, struct endpoint *endpoint, int state);
int take_address(const struct netbuf *buffer, struct sockaddr_in *address);
int give_address(struct netbuf *buffer, const struct sockaddr_in *address);

#pragma GCC visibility pop

static inline int would_block(void)
{
    return errno == EAGAIN || errno == EWOULDBLOCK;
}

#endif
