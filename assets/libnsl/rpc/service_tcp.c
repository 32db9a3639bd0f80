/* A server's transports over TCP: one that accepts, and one for each connection; see rpc_soc(3N).
 */
#include "private.h"

/* A client that stops in the middle of a call holds up the others for this many milliseconds. */
enum { PATIENCE = 35000 };

static int read_stream(struct transport *t, char *data, int size)
{
    int count = -1;

    while (!t->died && await_input(t->public.xp_fd, milliseconds_now() + PATIENCE) > 0 &&
           (count = read(t->public.xp_fd, data, size)) < 0 && errno == EINTR)
        continue;
    t->died = count <= 0;
    return count;
}

static int write_stream(struct transport *t, const char *data, int size)
{
    t->died = t->died || write_fully(t->public.xp_fd, data, size) < 0;
    return t->died ? -1 : size;
}

static bool_t receive(SVCXPRT *xprt, struct rpc_msg *message)
{
    struct transport *t = (struct transport *)xprt;
    if (!xdrrec_skiprecord(&t->stream) || !decode_call(t, message))
        t->died = TRUE;
    return !t->died;
}

static enum xprt_stat state(SVCXPRT *xprt)
{
    struct transport *t = (struct transport *)xprt;
    bool_t more = !t->died && !xdrrec_eof(&t->stream);
    return t->died ? XPRT_DIED : more ? XPRT_MOREREQS : XPRT_IDLE;
}

static bool_t reply(SVCXPRT *xprt, struct rpc_msg *message)
{
    struct transport *t = (struct transport *)xprt;

    t->stream.x_op = XDR_ENCODE;
    message->rm_xid = t->xid;
    bool_t encoded = xdr_replymsg(&t->stream, message);
    return xdrrec_endofrecord(&t->stream, TRUE) && encoded;
}

SVCXPRT *svcfd_create(int fd, u_int send_size, u_int receive_size)
{
    static const struct xp_ops operations = {
        receive,          state, transport_arguments, reply, transport_free, transport_destroy,
        transport_control};
    struct transport *t = new_transport(fd, &operations, 0);
    struct sockaddr_in caller = {0};

    if (!t)
        return NULL;
    xdrrec_create(&t->stream, send_size, receive_size, t, read_stream, write_stream);
    if (!t->stream.x_private) {
        free(t);
        return NULL;
    }
    getpeername(fd, &caller, &(int){sizeof caller});
    set_caller(t, &caller);
    t->public.xp_port = 0; /* by which programs tell a connection from a listener */
    xprt_register(&t->public);
    return &t->public;
}
ALIAS(svc_fd_create, svcfd_create);

static bool_t accept_connection(SVCXPRT *xprt, struct rpc_msg *message)
{
    const struct transport *t = (struct transport *)xprt;
    int fd = accept(xprt->xp_fd, NULL, NULL);

    (void)message; /* a listener never has a call of its own */
    if (fd >= 0 && !svcfd_create(fd, t->send_size, t->receive_size))
        close(fd);
    return FALSE;
}

SVCXPRT *svctcp_create(int fd, u_int send_size, u_int receive_size)
{
    static const struct xp_ops operations = {.xp_recv = accept_connection,
                                             .xp_stat = transport_idle,
                                             .xp_destroy = transport_destroy,
                                             .xp_control = transport_control};
    struct sockaddr peer;

    if (getpeername(fd, &peer, &(int){sizeof peer}) == 0)
        return svcfd_create(fd, send_size, receive_size);
    fd = server_socket(fd, SOCK_STREAM, NULL);
    struct transport *t = listen(fd, SOMAXCONN) < 0 ? NULL : new_transport(fd, &operations, 0);
    if (!t)
        return NULL;
    t->send_size = send_size;
    t->receive_size = receive_size;
    xprt_register(&t->public);
    return &t->public;
}
ALIAS(svc_vc_create, svctcp_create);
