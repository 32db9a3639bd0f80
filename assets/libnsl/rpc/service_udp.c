/* A server's transport over UDP; see rpc_soc(3N). */
#include "private.h"

enum { LARGEST_CACHE = 4096 };

/* The latest replies, so that a call which is sent again is not carried out again. */
struct reply_cache {
    u_int size, next;
    struct cached_reply {
        struct call_key {
            u_long xid, program, version, procedure, host, port;
        } key;
        u_int length;
        char *data;
    } replies[];
};

static struct call_key key_of(const struct transport *t)
{
    return (struct call_key){t->xid,
                             t->call.cb_prog,
                             t->call.cb_vers,
                             t->call.cb_proc,
                             t->public.xp_raddr.sin_addr.s_addr,
                             t->public.xp_raddr.sin_port};
}

/* A server that answers later may put an earlier caller's address back, where its macro finds it.
 */
static bool_t send_to_caller(SVCXPRT *xprt, const char *data, u_int size)
{
    const void *caller = __rpc_has_socket_layout() ? (void *)&xprt->xp_tp : &xprt->xp_raddr;
    return sendto(xprt->xp_fd, data, size, 0, caller, sizeof xprt->xp_raddr) == (int)size;
}

static bool_t answer_from_cache(struct transport *t)
{
    struct call_key key = key_of(t);

    for (u_int i = 0; t->cache && i < t->cache->size; i++) {
        const struct cached_reply *reply = &t->cache->replies[i];
        if (reply->data && memcmp(&reply->key, &key, sizeof key) == 0) {
            send_to_caller(&t->public, reply->data, reply->length);
            return TRUE;
        }
    }
    return FALSE;
}

static void remember(struct transport *t, const char *data, u_int length)
{
    struct cached_reply *oldest = &t->cache->replies[t->cache->next++ % t->cache->size];

    free(oldest->data);
    *oldest = (struct cached_reply){key_of(t), length, malloc(length)};
    if (oldest->data)
        memcpy(oldest->data, data, length);
}

static bool_t receive(SVCXPRT *xprt, struct rpc_msg *message)
{
    struct transport *t = (struct transport *)xprt;
    struct sockaddr_in caller;
    int size = recvfrom(xprt->xp_fd, t->buffer, t->receive_size, 0, &caller, &(int){sizeof caller});

    if (size < 0)
        return FALSE;
    set_caller(t, &caller);
    xdrmem_create(&t->stream, t->buffer, size, XDR_DECODE);
    return decode_call(t, message) && !answer_from_cache(t);
}

static bool_t reply(SVCXPRT *xprt, struct rpc_msg *message)
{
    struct transport *t = (struct transport *)xprt;
    char *data = t->buffer + t->receive_size;
    XDR xdrs;

    xdrmem_create(&xdrs, data, t->send_size, XDR_ENCODE);
    message->rm_xid = t->xid;
    if (!xdr_replymsg(&xdrs, message))
        return FALSE;
    if (t->cache)
        remember(t, data, XDR_GETPOS(&xdrs));
    return send_to_caller(xprt, data, XDR_GETPOS(&xdrs));
}

static void destroy(SVCXPRT *xprt)
{
    struct reply_cache *cache = ((struct transport *)xprt)->cache;

    for (u_int i = 0; cache && i < cache->size; i++)
        free(cache->replies[i].data);
    free(cache);
    transport_destroy(xprt);
}

static const struct xp_ops operations = {receive,        transport_idle, transport_arguments, reply,
                                         transport_free, destroy,        transport_control};

SVCXPRT *svcudp_bufcreate(int fd, u_int send_size, u_int receive_size)
{
    /* Sun's library has one buffer for both directions, so programs count on the larger size. */
    u_int size = MAX(datagram_size(send_size), datagram_size(receive_size));
    struct transport *t = (fd = server_socket(fd, SOCK_DGRAM, NULL)) < 0
                              ? NULL
                              : new_transport(fd, &operations, 2 * size);

    if (!t)
        return NULL;
    t->send_size = t->receive_size = size;
    xprt_register(&t->public);
    return &t->public;
}
ALIAS(svc_dg_create, svcudp_bufcreate);

SVCXPRT *svcudp_create(int fd)
{
    return svcudp_bufcreate(fd, 0, 0);
}

int svcudp_enablecache(SVCXPRT *xprt, u_long size)
{
    struct transport *t = (struct transport *)xprt;

    size = MIN(size, LARGEST_CACHE);
    if (xprt->xp_ops != &operations || t->cache || size == 0)
        return FALSE;
    if ((t->cache = calloc(1, sizeof *t->cache + size * sizeof *t->cache->replies)))
        t->cache->size = size;
    return t->cache != NULL;
}
ALIAS(svc_dg_enablecache, svcudp_enablecache);
