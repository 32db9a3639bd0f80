/* A server's programs and transports, and the loop that joins them; see rpc_svc_calls(3N). */
#include "private.h"

#include <limits.h>

fd_set svc_fdset;
static struct pollfd no_descriptors[1];
struct pollfd *svc_pollfd = no_descriptors;
int svc_max_pollfd;

/* Like svc_pollfd, this is indexed by descriptor. */
static SVCXPRT **transports;
static volatile bool_t exiting;

static struct service {
    struct service *next;
    u_long program, version;
    __svc_dispatch_t dispatch;
} * services;

static bool_t make_room(int fd)
{
    if (fd < svc_max_pollfd)
        return TRUE;
    SVCXPRT **longer = realloc(transports, (fd + 1) * sizeof *longer);
    if (!longer)
        return FALSE;
    transports = longer;
    struct pollfd *watched =
        realloc(svc_max_pollfd ? svc_pollfd : NULL, (fd + 1) * sizeof *watched);
    if (!watched)
        return FALSE;
    for (svc_pollfd = watched; svc_max_pollfd <= fd; svc_max_pollfd++) {
        transports[svc_max_pollfd] = NULL;
        watched[svc_max_pollfd] = (struct pollfd){-1, POLLIN, 0};
    }
    return TRUE;
}

static SVCXPRT *transport_at(int fd)
{
    return fd >= 0 && fd < svc_max_pollfd ? transports[fd] : NULL;
}

void xprt_register(SVCXPRT *xprt)
{
    int fd = xprt->xp_fd;
    if (fd >= 0 && fd < FD_SETSIZE && make_room(fd)) {
        transports[fd] = xprt;
        svc_pollfd[fd].fd = fd;
        FD_SET(fd, &svc_fdset);
    }
}

void xprt_unregister(SVCXPRT *xprt)
{
    int fd = xprt->xp_fd;
    if (transport_at(fd) == xprt) {
        transports[fd] = NULL;
        svc_pollfd[fd].fd = -1;
        FD_CLR(fd, &svc_fdset);
    }
}

static struct service **find_service(u_long program, u_long version)
{
    struct service **link = &services;
    while (*link && ((*link)->program != program || (*link)->version != version))
        link = &(*link)->next;
    return link;
}

/* With a protocol of 0 the port mapper is not told. */
bool_t svc_register(SVCXPRT *xprt, u_long program, u_long version, __svc_dispatch_t dispatch,
                    int protocol)
{
    struct service **link = find_service(program, version);

    if (!*link && (*link = malloc(sizeof **link)))
        **link = (struct service){NULL, program, version, dispatch};
    return *link && (*link)->dispatch == dispatch &&
           (!protocol || pmap_set(program, version, protocol, xprt->xp_port));
}

void svc_unregister(u_long program, u_long version)
{
    struct service **link = find_service(program, version), *service = *link;

    if (service) {
        *link = service->next;
        free(service);
        pmap_unset(program, version);
    }
}
ALIAS(svc_unreg, svc_unregister);

static void dispatch(struct svc_req *request)
{
    const struct service *wanted = *find_service(request->rq_prog, request->rq_vers);
    u_long lowest = ULONG_MAX, highest = 0;

    if (wanted) {
        wanted->dispatch(request, request->rq_xprt);
        return;
    }
    for (const struct service *each = services; each; each = each->next) {
        if (each->program == request->rq_prog) {
            lowest = MIN(lowest, each->version);
            highest = MAX(highest, each->version);
        }
    }
    if (lowest <= highest)
        svcerr_progvers(request->rq_xprt, lowest, highest);
    else
        svcerr_noprog(request->rq_xprt);
}

static void serve_call(SVCXPRT *xprt)
{
    long credentials[MAX_AUTH_BYTES / sizeof(long)], verifier[COUNT(credentials)];
    struct rpc_msg message = {
        .rm_call = {.cb_cred.oa_base = (char *)credentials, .cb_verf.oa_base = (char *)verifier}};
    const struct call_body *call = &message.rm_call;
    char host[MAX_MACHINE_NAME + 1];
    gid_t groups[NGRPS];
    struct authunix_parms who = {.aup_machname = host, .aup_gids = groups};
    XDR claim;

    if (!SVC_RECV(xprt, &message))
        return;
    xprt->xp_verf = _null_auth;
    xdrmem_create(&claim, call->cb_cred.oa_base, call->cb_cred.oa_length, XDR_DECODE);
    if (call->cb_rpcvers != RPC_MSG_VERSION)
        reject_call(xprt,
                    (struct rejected_reply){RPC_MISMATCH, {{RPC_MSG_VERSION, RPC_MSG_VERSION}}});
    else if (call->cb_cred.oa_flavor != AUTH_NONE && call->cb_cred.oa_flavor != AUTH_UNIX)
        svcerr_auth(xprt, AUTH_REJECTEDCRED);
    else if (call->cb_cred.oa_flavor == AUTH_UNIX && !xdr_authunix_parms(&claim, &who))
        svcerr_auth(xprt, AUTH_BADCRED);
    else
        dispatch(&(struct svc_req){call->cb_prog, call->cb_vers, call->cb_proc, call->cb_cred, &who,
                                   xprt});
}

/* A procedure may destroy its own transport, or serve others while it waits. */
void serve(SVCXPRT *xprt)
{
    int fd = xprt->xp_fd;
    enum xprt_stat state;

    do {
        serve_call(xprt);
        state = transport_at(fd) == xprt ? SVC_STAT(xprt) : XPRT_IDLE;
    } while (state == XPRT_MOREREQS);
    if (state == XPRT_DIED)
        SVC_DESTROY(xprt);
}

void svc_getreq_common(int fd)
{
    if (transport_at(fd))
        serve(transports[fd]);
}

void svc_getreqset(fd_set *ready)
{
    for (int fd = 0, count = svc_max_pollfd; fd < count; fd++) {
        if (FD_ISSET(fd, ready))
            svc_getreq_common(fd);
    }
}

void svc_getreq(int ready)
{
    fd_set set = {{ready}};
    svc_getreqset(&set);
}

void svc_getreq_poll(struct pollfd *list, int ready)
{
    bool_t is_ours = list == svc_pollfd; /* which moves when a connection makes it grow */

    for (int i = 0; ready > 0; i++) {
        struct pollfd each = (is_ours ? svc_pollfd : list)[i];
        ready -= each.revents != 0;
        if (each.revents & POLLNVAL && transport_at(each.fd))
            xprt_unregister(transports[each.fd]);
        else if (each.revents)
            svc_getreq_common(each.fd);
    }
}

/* The first argument of select, for a server with a loop of its own. */
int _rpc_dtablesize(void)
{
    return MIN(getdtablesize(), FD_SETSIZE);
}

/* Returns on svc_exit, or when there is nothing left to listen to. */
void svc_run(void)
{
    while (!exiting) {
        struct pollfd watched[svc_max_pollfd + 1];
        int count = 0;
        for (int fd = 0; fd < svc_max_pollfd; fd++) {
            if (transports[fd] && FD_ISSET(fd, &svc_fdset))
                watched[count++] = svc_pollfd[fd];
        }
        int ready = count > 0 ? poll(watched, count, -1) : 0;
        if (ready == 0 || (ready < 0 && errno != EINTR))
            break;
        svc_getreq_poll(watched, ready);
    }
    exiting = FALSE;
}

void svc_exit(void)
{
    exiting = TRUE;
}

/* Calls are served one at a time. A program that asks for threads gets the same answers. */
bool_t rpc_control(int request, void *data)
{
    static int mode = RPC_SVC_MT_NONE;

    if (request == RPC_SVC_MTMODE_GET)
        *(int *)data = mode;
    else if (request == RPC_SVC_MTMODE_SET && *(unsigned *)data <= RPC_SVC_MT_AUTO)
        mode = *(int *)data;
    else
        return FALSE;
    return TRUE;
}
