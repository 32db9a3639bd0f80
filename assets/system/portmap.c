/* portmap: tells RPC clients the ports of this machine's servers; see portmap(1M) and RFC 1833. */
#include "system.h"

#include <rpc/rpc.h>

#define PID_FILE "/var/run/portmap.pid"
enum { MAX_MAPPINGS = 1024, DAEMON = 1, FORWARD_PATIENCE = 3 };

static struct pmaplist *mappings;
static int mapping_count;

static bool same_version(const struct pmap *one, const struct pmap *other)
{
    return one->pm_prog == other->pm_prog && one->pm_vers == other->pm_vers;
}

/* Failing the version wanted, any other will do: its server then says which it has. */
static const struct pmap *find(const struct pmap *wanted)
{
    const struct pmap *found = NULL;

    for (const struct pmaplist *each = mappings; each; each = each->pml_next) {
        const struct pmap *map = &each->pml_map;
        if (map->pm_prog == wanted->pm_prog && map->pm_prot == wanted->pm_prot &&
            (!found || same_version(map, wanted)))
            found = map;
    }
    return found;
}

static bool set(const struct pmap *map)
{
    const struct pmap *known = find(map);
    struct pmaplist **end = &mappings;

    if (known && same_version(known, map))
        return known->pm_port == map->pm_port;
    while (*end)
        end = &(*end)->pml_next;
    if (mapping_count == MAX_MAPPINGS || !(*end = calloc(1, sizeof **end)))
        return false;
    (*end)->pml_map = *map;
    mapping_count++;
    return true;
}

/* Only a caller on a reserved port may change the mapping of one. */
static bool may_change(const struct sockaddr_in *caller, const struct pmap *map)
{
    struct sockaddr_in own;
    bool local = caller->sin_addr.s_addr == INADDR_LOOPBACK ||
                 (get_myaddress(&own) == 0 && caller->sin_addr.s_addr == own.sin_addr.s_addr);
    return local && map->pm_prog != PMAPPROG &&
           (map->pm_port >= IPPORT_RESERVED || caller->sin_port < IPPORT_RESERVED);
}

static bool unset(const struct sockaddr_in *caller, const struct pmap *map)
{
    int before = mapping_count;

    for (struct pmaplist **link = &mappings, *each; (each = *link);) {
        if (same_version(&each->pml_map, map) && may_change(caller, &each->pml_map)) {
            *link = each->pml_next;
            free(each);
            mapping_count--;
        } else {
            link = &each->pml_next;
        }
    }
    return mapping_count < before;
}

/* A call that is passed on. Its arguments, and then its results, are words that we do not read. */
typedef struct {
    struct pmap target;
    u_long procedure;
    u_int size;
    char *data;
} Indirect;

static bool_t xdr_request(XDR *xdrs, Indirect *call)
{
    return xdr_u_long(xdrs, &call->target.pm_prog) && xdr_u_long(xdrs, &call->target.pm_vers) &&
           xdr_u_long(xdrs, &call->procedure) &&
           xdr_bytes(xdrs, &call->data, &call->size, UDPMSGSIZE);
}

static bool_t xdr_uncounted(XDR *xdrs, Indirect *call)
{
    xdr_bytesrec rest;
    if (xdrs->x_op == XDR_DECODE)
        call->size = XDR_CONTROL(xdrs, XDR_GET_BYTES_AVAIL, &rest) ? rest.xc_num_avail : 0;
    return xdr_opaque(xdrs, call->data, call->size);
}

static bool_t xdr_response(XDR *xdrs, Indirect *call)
{
    return xdr_u_long(xdrs, &call->target.pm_port) &&
           xdr_bytes(xdrs, &call->data, &call->size, UDPMSGSIZE);
}

/* A failure gets no reply, because the request may have been a broadcast. */
static void pass_on(SVCXPRT *xprt)
{
    static char data[UDPMSGSIZE];
    struct timeval patience = {FORWARD_PATIENCE, 0};
    Indirect call = {.target.pm_prot = IPPROTO_UDP, .data = data};
    const struct pmap *map = svc_getargs(xprt, xdr_request, &call) ? find(&call.target) : NULL;

    if (!map || map->pm_prog == PMAPPROG)
        return;
    struct sockaddr_in server = {
        AF_INET, call.target.pm_port = map->pm_port, {INADDR_LOOPBACK}, {0}};
    CLIENT *client = server.sin_port ? clntudp_create(&server, map->pm_prog, call.target.pm_vers,
                                                      patience, &(int){RPC_ANYSOCK})
                                     : NULL;
    if (!client)
        return;
    if (clnt_call(client, call.procedure, xdr_uncounted, &call, xdr_uncounted, &call, patience) ==
        RPC_SUCCESS)
        svc_sendreply(xprt, xdr_response, &call);
    clnt_destroy(client);
}

static u_long answer(u_long procedure, const struct sockaddr_in *caller, const struct pmap *map)
{
    if (procedure == PMAPPROC_GETPORT)
        return find(map) ? find(map)->pm_port : 0;
    return procedure == PMAPPROC_SET ? may_change(caller, map) && set(map) : unset(caller, map);
}

static void dispatch(struct svc_req *request, SVCXPRT *xprt)
{
    struct pmap map;

    if (request->rq_proc == PMAPPROC_NULL)
        svc_sendreply(xprt, NULL, NULL);
    else if (request->rq_proc == PMAPPROC_DUMP)
        svc_sendreply(xprt, xdr_pmaplist, &mappings);
    else if (request->rq_proc == PMAPPROC_CALLIT)
        pass_on(xprt);
    else if (request->rq_proc > PMAPPROC_CALLIT)
        svcerr_noproc(xprt);
    else if (!svc_getargs(xprt, xdr_pmap, &map))
        svcerr_decode(xprt);
    else
        svc_sendreply(xprt, xdr_u_long,
                      &(u_long){answer(request->rq_proc, svc_getcaller(xprt), &map)});
}

static void listen_on(int type, int protocol)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = PMAPPORT};
    int fd = socket(AF_INET, type, 0);

    if (bind(fd, &address, sizeof address) < 0)
        die_of("cannot listen on port 111");
    SVCXPRT *xprt = svc_tli_create(fd, NULL, NULL, 0, 0);
    if (!xprt || !svc_register(xprt, PMAPPROG, PMAPVERS, dispatch, 0) ||
        !set(&(struct pmap){PMAPPROG, PMAPVERS, protocol, PMAPPORT}))
        die_of("cannot serve");
}

/* Any user's RPC program may start it, so it takes no orders, and is root only to get its port. */
int run(char **argv)
{
    if (argv[1])
        die("it takes no arguments");
    require_superuser();
    if (running_daemon(PID_FILE))
        return 0;
    start_daemon(PID_FILE);
    signal(SIGPIPE, SIG_IGN);
    listen_on(SOCK_STREAM, IPPROTO_TCP);
    listen_on(SOCK_DGRAM, IPPROTO_UDP);
    if (setgroups(0, NULL) < 0 || setgid(DAEMON) < 0 || setuid(DAEMON) < 0)
        die_of("cannot give up its privilege");
    daemon_is_ready();
    svc_run();
    return 1;
}
