/* The port mapper's clients; see rpc_soc(3N) and rpcbind(3N). */
#include "private.h"

#include <sys/wait.h>

enum { PATIENCE = 60, BROADCAST_PATIENCE = 6 };

#define PORTMAP "/usr/sbin/portmap"

bool_t xdr_pmap(XDR *xdrs, struct pmap *map)
{
    return xdr_u_long(xdrs, &map->pm_prog) && xdr_u_long(xdrs, &map->pm_vers) &&
           xdr_u_long(xdrs, &map->pm_prot) && xdr_u_long(xdrs, &map->pm_port);
}

/* A loop, since the other side chooses the length of the list. */
bool_t xdr_pmaplist(XDR *xdrs, struct pmaplist **link)
{
    for (struct pmaplist *next; xdrs->x_op == XDR_FREE && *link; *link = next) {
        next = (*link)->pml_next;
        free(*link);
    }
    while (xdr_pointer(xdrs, (char **)link, sizeof **link, xdr_pmap)) {
        if (!*link)
            return TRUE;
        link = &(*link)->pml_next;
    }
    return FALSE;
}

struct indirect_call {
    u_long program, version, port;
    const struct call *call;
};

/* The port mapper passes on the arguments and the results as counted bytes. */
static bool_t xdr_indirect_arguments(XDR *xdrs, struct indirect_call *indirect)
{
    const struct call *call = indirect->call;
    u_long size = call->encode ? xdr_sizeof(call->encode, call->arguments) : 0;
    return xdr_u_long(xdrs, &indirect->program) && xdr_u_long(xdrs, &indirect->version) &&
           xdr_u_long(xdrs, (u_long *)&call->procedure) && xdr_u_long(xdrs, &size) &&
           (!call->encode || call->encode(xdrs, call->arguments));
}

static bool_t xdr_indirect_results(XDR *xdrs, struct indirect_call *indirect)
{
    const struct call *call = indirect->call;
    return xdr_u_long(xdrs, &indirect->port) && xdr_u_long(xdrs, &(u_long){0}) &&
           (!call->decode || call->decode(xdrs, call->results));
}

/*
 * On HP-UX the port mapper always runs. Most machines here are never booted, so the first program
 * that needs it starts it. It exits once its daemon is listening.
 */
static void start_portmap(void)
{
    pid_t child = vfork();
    if (child == 0) {
        execle(PORTMAP, "portmap", (char *)NULL, (char *[]){NULL});
        _exit(127);
    }
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
}

static bool_t is_this_machine(struct in_addr host)
{
    struct sockaddr_in own;
    return host.s_addr == INADDR_ANY || host.s_addr >> 24 == INADDR_LOOPBACK >> 24 ||
           (get_myaddress(&own) == 0 && host.s_addr == own.sin_addr.s_addr);
}

/* A connected socket learns at once that nobody listens. */
static struct rpc_err try_portmap(struct sockaddr_in *server, int type, const struct call *call)
{
    int fd = RPC_ANYSOCK;
    CLIENT *client = socket_client(type, server, PMAPPROG, PMAPVERS, &fd, 0, 0);
    struct rpc_err error = rpc_createerr.cf_error;

    if (client) {
        if (type == SOCK_DGRAM && is_this_machine(server->sin_addr))
            connect(fd, server, sizeof *server);
        CLNT_CALL(client, call->procedure, call->encode, call->arguments, call->decode,
                  call->results, call->timeout);
        CLNT_GETERR(client, &error);
        CLNT_DESTROY(client);
    }
    return error;
}

/* A null host is this machine. */
static enum clnt_stat ask_portmap(const struct sockaddr_in *host, int type, const struct call *call)
{
    in_addr_t address =
        host && host->sin_addr.s_addr != INADDR_ANY ? host->sin_addr.s_addr : INADDR_LOOPBACK;
    struct sockaddr_in server = {AF_INET, PMAPPORT, {address}, {0}};
    struct rpc_err error = try_portmap(&server, type, call);

    bool_t has_errno = error.re_status == RPC_CANTRECV || error.re_status == RPC_SYSTEMERROR;
    if (has_errno && error.re_errno == ECONNREFUSED && is_this_machine(server.sin_addr)) {
        start_portmap();
        error = try_portmap(&server, type, call);
    }
    if (error.re_status != RPC_SUCCESS)
        rpc_createerr = (struct rpc_createerr){RPC_PMAPFAILURE, error};
    return error.re_status;
}

/* Gives the word that the port mapper answers, or -1. */
static long ask_about(const struct sockaddr_in *host, u_long procedure, struct pmap map)
{
    long answer;
    struct call call = {procedure, xdr_pmap, &map, xdr_long, &answer, SECONDS(PATIENCE)};
    return ask_portmap(host, SOCK_DGRAM, &call) == RPC_SUCCESS ? answer : -1;
}

bool_t pmap_set(u_long program, u_long version, int protocol, int port)
{
    return ask_about(NULL, PMAPPROC_SET, (struct pmap){program, version, protocol, (u_short)port}) >
           0;
}

bool_t pmap_unset(u_long program, u_long version)
{
    return ask_about(NULL, PMAPPROC_UNSET, (struct pmap){program, version, 0, 0}) > 0;
}

u_short pmap_getport(const struct sockaddr_in *host, u_long program, u_long version, u_int protocol)
{
    long port = ask_about(host, PMAPPROC_GETPORT, (struct pmap){program, version, protocol, 0});
    if (port == 0)
        creation_failed(RPC_PROGNOTREGISTERED);
    return MAX(port, 0);
}

int getrpcport(const char *host, u_long program, u_long version, u_int protocol)
{
    struct sockaddr_in server;
    return find_host(host, &server) ? pmap_getport(&server, program, version, protocol) : 0;
}

struct pmaplist *pmap_getmaps(const struct sockaddr_in *host)
{
    struct pmaplist *list = NULL;
    struct call call = {PMAPPROC_DUMP, NULL, NULL, xdr_pmaplist, &list, SECONDS(PATIENCE)};
    if (ask_portmap(host, SOCK_STREAM, &call) != RPC_SUCCESS)
        xdr_free(xdr_pmaplist, &list);
    return list;
}

enum clnt_stat pmap_rmtcall(const struct sockaddr_in *host, u_long program, u_long version,
                            u_long procedure, xdrproc_t encode, void *arguments, xdrproc_t decode,
                            void *results, struct timeval timeout, u_long *port)
{
    struct indirect_call indirect = {
        program, version, 0,
        &(struct call){procedure, encode, arguments, decode, results, timeout}};
    enum clnt_stat status =
        ask_portmap(host, SOCK_DGRAM,
                    &(struct call){PMAPPROC_CALLIT, xdr_indirect_arguments, &indirect,
                                   xdr_indirect_results, &indirect, timeout});
    if (port)
        *port = indirect.port;
    return status;
}

/* A broadcast reaches no other host, so this machine's port mapper is asked directly. */
static enum clnt_stat broadcast(u_long program, u_long version, const struct call *call,
                                struct sockaddr_in *responder)
{
    u_long port;

    get_myaddress(responder);
    enum clnt_stat status =
        pmap_rmtcall(responder, program, version, call->procedure, call->encode, call->arguments,
                     call->decode, call->results, SECONDS(BROADCAST_PATIENCE), &port);
    responder->sin_port = port;
    return status;
}

/* A caller that has not seen enough after the one answer has timed out. */
static enum clnt_stat finish_broadcast(const struct call *call, bool_t satisfied)
{
    if (call->decode)
        xdr_free(call->decode, call->results);
    return satisfied ? RPC_SUCCESS : RPC_TIMEDOUT;
}

enum clnt_stat clnt_broadcast(u_long program, u_long version, u_long procedure, xdrproc_t encode,
                              void *arguments, xdrproc_t decode, void *results, resultproc_t take)
{
    struct call call = {procedure, encode, arguments, decode, results, {0}};
    struct sockaddr_in responder;
    enum clnt_stat status = broadcast(program, version, &call, &responder);
    return status != RPC_SUCCESS ? status : finish_broadcast(&call, take(results, &responder));
}

enum clnt_stat rpc_broadcast(u_long program, u_long version, u_long procedure, xdrproc_t encode,
                             void *arguments, xdrproc_t decode, void *results, resultproc_t take,
                             const char *class)
{
    const struct netconfig *transports[MAX_TRANSPORTS + 1], *udp = transport_of_socket(SOCK_DGRAM);
    struct call call = {procedure, encode, arguments, decode, results, {0}};
    struct sockaddr_in responder;
    struct netbuf address = {sizeof responder, sizeof responder, (char *)&responder};

    if (!choose_transports(class, transports) || (transports[0] != udp && transports[1] != udp))
        return RPC_UNKNOWNPROTO;
    enum clnt_stat status = broadcast(program, version, &call, &responder);
    return status != RPC_SUCCESS ? status : finish_broadcast(&call, take(results, &address, udp));
}

bool_t rpcb_set(u_long program, u_long version, const struct netconfig *transport,
                const struct netbuf *address)
{
    struct sockaddr_in server;
    return transport && address_in(address, &server) &&
           pmap_set(program, version, protocol_of_socket(socket_type_of(transport)),
                    server.sin_port);
}

/* The protocol removes all of a version's ports, so the other transport's is put back. */
bool_t rpcb_unset(u_long program, u_long version, const struct netconfig *transport)
{
    struct pmaplist *list = transport ? pmap_getmaps(NULL) : NULL;
    bool_t removed = pmap_unset(program, version);

    for (const struct pmaplist *each = list; each; each = each->pml_next) {
        const struct pmap *map = &each->pml_map;
        if (map->pm_prog == program && map->pm_vers == version &&
            (int)map->pm_prot != protocol_of_socket(socket_type_of(transport)))
            pmap_set(program, version, map->pm_prot, map->pm_port);
    }
    xdr_free(xdr_pmaplist, &list);
    return removed;
}

bool_t rpcb_getaddr(u_long program, u_long version, const struct netconfig *transport,
                    struct netbuf *address, const char *host)
{
    struct sockaddr_in server;

    if (!transport || address->maxlen < sizeof server)
        return creation_failed(transport ? RPC_FAILED : RPC_UNKNOWNPROTO) != NULL;
    if (!find_host(host, &server))
        return FALSE;
    server.sin_port =
        pmap_getport(&server, program, version, protocol_of_socket(socket_type_of(transport)));
    memcpy(address->buf, &server, address->len = sizeof server);
    return server.sin_port != 0;
}
