/* What the parts of RPC share. */
#ifndef RPC_PRIVATE_H
#define RPC_PRIVATE_H

#include "internal/libc.h"

#include <rpc/rpc.h>
#include <stddef.h>
#include <string.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <unistd.h>

#define SECONDS(count) ((struct timeval){count, 0})

/* One remote call. */
struct call {
    u_long procedure;
    xdrproc_t encode;
    void *arguments;
    xdrproc_t decode;
    void *results;
    struct timeval timeout;
};

/* What a CLIENT is the beginning of. A transport sends the call, and judges the reply. */
struct client {
    CLIENT public;
    void (*exchange)(struct client *, const struct call *);
    struct lock lock;
    int fd;
    bool_t owns_fd;
    struct sockaddr_in server;
    u_long xid, program, version;
    struct timeval timeout; /* if has_timeout, in place of each call's own */
    bool_t has_timeout;
    struct rpc_err error;
    XDR stream;           /* of a connection */
    long long deadline;   /* of its reply */
    struct timeval retry; /* between datagrams */
    u_int send_size, receive_size;
    char buffer[]; /* for datagrams: a call, and then a reply */
};

/* What an SVCXPRT is the beginning of. */
struct transport {
    SVCXPRT public;
    XDR stream; /* the call's arguments are next in it */
    u_long xid;
    struct sockaddr_in local;
    u_int send_size, receive_size;
    bool_t died;               /* a connection */
    struct reply_cache *cache; /* of datagrams */
    struct call_body call;
    char buffer[]; /* for datagrams: a call, and then a reply */
};

/* Whether programs expect HP-UX 10.20's SVCXPRT. It is libc that knows. */
int __rpc_has_socket_layout(void);

#pragma GCC visibility push(hidden)

/* sockets.c */
long long milliseconds_now(void);
long long milliseconds_of(struct timeval time);
/* Gives 1 once there is input, 0 at the deadline, and -1 on failure. */
int await_input(int fd, long long deadline);
int write_fully(int fd, const char *data, int size);
/* Gives SOCK_STREAM or SOCK_DGRAM, or -1. */
int socket_type(int fd);
int protocol_of_socket(int type);
/* These note their failures in rpc_createerr. */
bool_t find_host(const char *name, struct sockaddr_in *address);
bool_t address_in(const struct netbuf *buffer, struct sockaddr_in *address);

/* netconfig.c */
int socket_type_of(const struct netconfig *transport);
const struct netconfig *transport_of_socket(int type);
/* Lists those of a class such as "visible", and then null. Gives FALSE if there are none. */
enum { MAX_TRANSPORTS = 2 };
bool_t choose_transports(const char *class, const struct netconfig *chosen[MAX_TRANSPORTS + 1]);

/* client.c */
void *creation_failed(enum clnt_stat status);
struct client *new_client(int fd, const struct sockaddr_in *server, u_long program, u_long version,
                          u_int buffer_size);
void client_failed(struct client *client, enum clnt_stat status);
bool_t encode_call(struct client *client, XDR *xdrs, const struct call *call);
/* Gives FALSE if the message is not the reply to the latest call. */
bool_t decode_reply(struct client *client, XDR *xdrs, const struct call *call);

/* client_sockets.c: `*fd` may be RPC_ANYSOCK, and the port 0. */
CLIENT *socket_client(int type, struct sockaddr_in *server, u_long program, u_long version, int *fd,
                      u_int send_size, u_int receive_size);
u_int datagram_size(u_int wanted);

/* transport.c */
struct transport *new_transport(int fd, const struct xp_ops *operations, u_int buffer_size);
void set_caller(struct transport *transport, const struct sockaddr_in *caller);
bool_t transport_arguments(SVCXPRT *xprt, xdrproc_t decode, void *arguments);
bool_t transport_free(SVCXPRT *xprt, xdrproc_t decode, void *arguments);
bool_t transport_control(SVCXPRT *xprt, u_int request, void *data);
enum xprt_stat transport_idle(SVCXPRT *xprt);
void transport_destroy(SVCXPRT *xprt);
bool_t decode_call(struct transport *transport, struct rpc_msg *message);
void reject_call(SVCXPRT *xprt, struct rejected_reply reply);
/* Gives the descriptor, made if it is RPC_ANYSOCK and bound if it was not; or -1. */
int server_socket(int fd, int type, const struct sockaddr_in *address);

/* service.c */
void serve(SVCXPRT *xprt);

#pragma GCC visibility pop

#endif
