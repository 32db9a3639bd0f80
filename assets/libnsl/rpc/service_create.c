/* Making servers by the name of a transport, and from single functions; see rpc_svc_create(3N). */
#include "private.h"

SVCXPRT *svc_tli_create(int fd, const struct netconfig *transport, const struct t_bind *binding,
                        u_int send_size, u_int receive_size)
{
    struct sockaddr_in address;
    int type = fd != RPC_ANYFD ? socket_type(fd) : transport ? socket_type_of(transport) : -1;
    bool_t addressed = binding && address_in(&binding->addr, &address);

    if (type < 0 || (fd = server_socket(fd, type, addressed ? &address : NULL)) < 0)
        return NULL;
    return (type == SOCK_DGRAM ? svcudp_bufcreate : svctcp_create)(fd, send_size, receive_size);
}

/* With no transport the port mapper is not told. */
bool_t svc_reg(SVCXPRT *xprt, u_long program, u_long version, __svc_dispatch_t dispatch,
               const struct netconfig *transport)
{
    return svc_register(xprt, program, version, dispatch,
                        transport ? protocol_of_socket(socket_type_of(transport)) : 0);
}

static bool_t take_over(SVCXPRT *xprt, u_long program, u_long version, __svc_dispatch_t dispatch,
                        const struct netconfig *transport)
{
    rpcb_unset(program, version, transport);
    return svc_reg(xprt, program, version, dispatch, transport);
}

SVCXPRT *svc_tp_create(__svc_dispatch_t dispatch, u_long program, u_long version,
                       const struct netconfig *transport)
{
    SVCXPRT *xprt = svc_tli_create(RPC_ANYFD, transport, NULL, 0, 0);

    if (xprt && !take_over(xprt, program, version, dispatch, transport)) {
        SVC_DESTROY(xprt);
        return NULL;
    }
    return xprt;
}

/* Gives the number of transports. All programs and versions share one of each kind. */
int svc_create(__svc_dispatch_t dispatch, u_long program, u_long version, const char *class)
{
    static SVCXPRT *shared[MAX_TRANSPORTS];
    const struct netconfig *transports[MAX_TRANSPORTS + 1];
    int count = 0;

    choose_transports(class, transports);
    for (int i = 0; transports[i]; i++) {
        SVCXPRT **xprt = &shared[socket_type_of(transports[i]) == SOCK_DGRAM];
        if (!*xprt)
            *xprt = svc_tli_create(RPC_ANYFD, transports[i], NULL, 0, 0);
        count += *xprt && take_over(*xprt, program, version, dispatch, transports[i]);
    }
    return count;
}

static struct procedure {
    struct procedure *next;
    u_long program, version, number;
    char *(*function)();
    xdrproc_t decode, encode;
} * procedures;

/* A function that gives no result sends no reply, unless its result is void. */
static void call_procedure(struct svc_req *request, SVCXPRT *xprt)
{
    const struct procedure *p = procedures;
    long long arguments[UDPMSGSIZE / sizeof(long long)] = {0};

    while (p && (p->program != request->rq_prog || p->version != request->rq_vers ||
                 p->number != request->rq_proc))
        p = p->next;
    if (request->rq_proc == NULLPROC) {
        svc_sendreply(xprt, NULL, NULL);
    } else if (!p) {
        svcerr_noproc(xprt);
    } else {
        char *result;
        if (!SVC_GETARGS(xprt, p->decode, arguments))
            svcerr_decode(xprt);
        else if ((result = p->function(arguments, request)) || p->encode == (xdrproc_t)xdr_void)
            svc_sendreply(xprt, p->encode, result);
        xdr_free(p->decode, arguments);
    }
}

int rpc_reg(u_long program, u_long version, u_long number, char *(*function)(), xdrproc_t decode,
            xdrproc_t encode, const char *class)
{
    struct procedure *added = number == NULLPROC ? NULL : malloc(sizeof *added);

    if (!added || svc_create(call_procedure, program, version, class) == 0) {
        free(added);
        return -1;
    }
    *added = (struct procedure){procedures, program, version, number, function, decode, encode};
    procedures = added;
    return 0;
}

int registerrpc(u_long program, u_long version, u_long number, char *(*function)(),
                xdrproc_t decode, xdrproc_t encode)
{
    return rpc_reg(program, version, number, function, decode, encode, "udp");
}
