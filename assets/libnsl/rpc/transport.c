/* What a server's transports have in common, and the replies that go through them. */
#include "private.h"

void set_caller(struct transport *transport, const struct sockaddr_in *caller)
{
    SVCXPRT *xprt = &transport->public;

    xprt->xp_raddr = *caller;
    xprt->xp_addrlen = sizeof *caller;
    xprt->xp_rtaddr = (struct netbuf){sizeof *caller, sizeof *caller, (char *)&xprt->xp_raddr};
    if (__rpc_has_socket_layout())
        memcpy((char *)xprt + offsetof(SVCXPRT, xp_tp), caller, sizeof *caller);
}

struct transport *new_transport(int fd, const struct xp_ops *operations, u_int buffer_size)
{
    struct transport *transport = malloc(sizeof *transport + buffer_size);
    const struct netconfig *kind = transport_of_socket(socket_type(fd));

    if (!transport)
        return NULL;
    struct netbuf local = {sizeof transport->local, sizeof transport->local,
                           (char *)&transport->local};
    *transport = (struct transport){
        .public = {fd, 0, operations, 0, kind->nc_device, kind->nc_netid, .xp_ltaddr = local}};
    getsockname(fd, &transport->local, &(int){sizeof transport->local});
    transport->public.xp_port = transport->local.sin_port;
    return transport;
}

bool_t decode_call(struct transport *transport, struct rpc_msg *message)
{
    transport->stream.x_op = XDR_DECODE;
    if (!xdr_callmsg(&transport->stream, message))
        return FALSE;
    transport->xid = message->rm_xid;
    transport->call = message->rm_call;
    return TRUE;
}

bool_t transport_arguments(SVCXPRT *xprt, xdrproc_t decode, void *arguments)
{
    XDR *stream = &((struct transport *)xprt)->stream;
    stream->x_op = XDR_DECODE;
    return decode(stream, arguments);
}

bool_t transport_free(SVCXPRT *xprt, xdrproc_t decode, void *arguments)
{
    (void)xprt;
    return decode(&(XDR){.x_op = XDR_FREE}, arguments);
}

bool_t transport_control(SVCXPRT *xprt, u_int request, void *data)
{
    if (request == SVCGET_XID)
        *(u_long *)data = ((struct transport *)xprt)->xid;
    return request == SVCGET_XID;
}

enum xprt_stat transport_idle(SVCXPRT *xprt)
{
    (void)xprt;
    return XPRT_IDLE;
}

void transport_destroy(SVCXPRT *xprt)
{
    struct transport *transport = (struct transport *)xprt;

    xprt_unregister(xprt);
    if (xprt->xp_fd >= 0)
        close(xprt->xp_fd);
    if (transport->stream.x_ops)
        XDR_DESTROY(&transport->stream);
    free(transport);
}

static bool_t accept_call(SVCXPRT *xprt, struct accepted_reply reply)
{
    reply.ar_verf = xprt->xp_verf;
    return SVC_REPLY(xprt,
                     (&(struct rpc_msg){0, REPLY, {.RM_rmb = {MSG_ACCEPTED, {.RP_ar = reply}}}}));
}

void reject_call(SVCXPRT *xprt, struct rejected_reply reply)
{
    SVC_REPLY(xprt, (&(struct rpc_msg){0, REPLY, {.RM_rmb = {MSG_DENIED, {.RP_dr = reply}}}}));
}

bool_t svc_sendreply(SVCXPRT *xprt, xdrproc_t encode, void *results)
{
    return accept_call(
        xprt, (struct accepted_reply){.ar_stat = SUCCESS, .ar_results = {results, encode}});
}

#define REFUSAL(name, status)                                                                      \
    void name(SVCXPRT *xprt)                                                                       \
    {                                                                                              \
        accept_call(xprt, (struct accepted_reply){.ar_stat = status});                             \
    }

REFUSAL(svcerr_decode, GARBAGE_ARGS)
REFUSAL(svcerr_noproc, PROC_UNAVAIL)
REFUSAL(svcerr_noprog, PROG_UNAVAIL)
REFUSAL(svcerr_systemerr, SYSTEM_ERR)

void svcerr_progvers(SVCXPRT *xprt, u_long lowest, u_long highest)
{
    accept_call(xprt,
                (struct accepted_reply){.ar_stat = PROG_MISMATCH, .ar_vers = {lowest, highest}});
}

void svcerr_auth(SVCXPRT *xprt, enum auth_stat why)
{
    reject_call(xprt, (struct rejected_reply){AUTH_ERROR, {.RJ_why = why}});
}

void svcerr_weakauth(SVCXPRT *xprt)
{
    svcerr_auth(xprt, AUTH_TOOWEAK);
}

int server_socket(int given, int type, const struct sockaddr_in *address)
{
    struct sockaddr_in local = {.sin_family = AF_INET};
    int fd = given == RPC_ANYSOCK ? socket(AF_INET, type, 0) : given;

    if (getsockname(fd, &local, &(int){sizeof local}) == 0) {
        local.sin_family = AF_INET;
        if (local.sin_port != 0 || (!address && geteuid() == 0 && bindresvport(fd, NULL) == 0) ||
            bind(fd, address ? address : &local, sizeof local) == 0)
            return fd;
    }
    if (fd != given)
        close(fd);
    return -1;
}
