/* A client and a server in one process, which pass messages through memory; see rpc_soc(3N). */
#include "private.h"

static struct transport *server;
static XDR replies;

static bool_t receive(SVCXPRT *xprt, struct rpc_msg *message)
{
    return decode_call((struct transport *)xprt, message);
}

static bool_t reply(SVCXPRT *xprt, struct rpc_msg *message)
{
    message->rm_xid = ((struct transport *)xprt)->xid;
    return XDR_SETPOS(&replies, 0) && xdr_replymsg(&replies, message);
}

static void destroy(SVCXPRT *xprt)
{
    server = NULL;
    transport_destroy(xprt);
}

SVCXPRT *svcraw_create(void)
{
    static const struct xp_ops operations = {
        receive,        transport_idle, transport_arguments, reply,
        transport_free, destroy,        transport_control};
    if (!server)
        server = new_transport(-1, &operations, 0);
    return (SVCXPRT *)server;
}
ALIAS(svc_raw_create, svcraw_create);

static void exchange(struct client *client, const struct call *call)
{
    char *answer = client->buffer + UDPMSGSIZE;
    XDR xdrs;

    xdrmem_create(&xdrs, client->buffer, UDPMSGSIZE, XDR_ENCODE);
    if (!encode_call(client, &xdrs, call))
        return;
    xdrmem_create(&replies, answer, UDPMSGSIZE, XDR_ENCODE);
    if (server) {
        xdrmem_create(&server->stream, client->buffer, XDR_GETPOS(&xdrs), XDR_DECODE);
        serve(&server->public);
    }
    xdrmem_create(&xdrs, answer, XDR_GETPOS(&replies), XDR_DECODE);
    if (!decode_reply(client, &xdrs, call))
        client_failed(client, RPC_TIMEDOUT);
}

CLIENT *clntraw_create(u_long program, u_long version)
{
    struct client *client =
        new_client(-1, &(struct sockaddr_in){0}, program, version, 2 * UDPMSGSIZE);
    if (client)
        client->exchange = exchange;
    return (CLIENT *)client;
}
ALIAS(clnt_raw_create, clntraw_create);
