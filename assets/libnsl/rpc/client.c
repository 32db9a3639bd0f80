/* What a client does whatever its transport; see rpc_clnt_calls(3N). */
#include "private.h"

struct rpc_createerr rpc_createerr;

struct rpc_createerr *__rpc_createerr(void)
{
    return &rpc_createerr;
}

void *creation_failed(enum clnt_stat status)
{
    rpc_createerr = (struct rpc_createerr){status, {status, {errno}}};
    return NULL;
}

void client_failed(struct client *client, enum clnt_stat status)
{
    if (client->error.re_status == RPC_SUCCESS) /* the first cause is the true one */
        client->error = (struct rpc_err){status, {errno}};
}

bool_t encode_call(struct client *client, XDR *xdrs, const struct call *call)
{
    struct rpc_msg message = {.rm_xid = client->xid,
                              .rm_call = {.cb_prog = client->program, .cb_vers = client->version}};

    xdrs->x_op = XDR_ENCODE;
    if (xdr_callhdr(xdrs, &message) && XDR_PUTLONG(xdrs, (const long *)&call->procedure) &&
        AUTH_MARSHALL(client->public.cl_auth, xdrs) &&
        (!call->encode || call->encode(xdrs, call->arguments)))
        return TRUE;
    client_failed(client, RPC_CANTENCODEARGS);
    return FALSE;
}

static struct rpc_err error_in(const struct reply_body *reply)
{
    static const enum clnt_stat statuses[] = {
        [SUCCESS] = RPC_SUCCESS,
        [PROG_UNAVAIL] = RPC_PROGUNAVAIL,
        [PROG_MISMATCH] = RPC_PROGVERSMISMATCH,
        [PROC_UNAVAIL] = RPC_PROCUNAVAIL,
        [GARBAGE_ARGS] = RPC_CANTDECODEARGS,
        [SYSTEM_ERR] = RPC_SYSTEMERROR,
    };
    if (reply->rp_stat == MSG_DENIED && reply->rp_rjct.rj_stat == RPC_MISMATCH)
        return (struct rpc_err){RPC_VERSMISMATCH, {.RE_vers = reply->rp_rjct.rj_vers}};
    if (reply->rp_stat == MSG_DENIED)
        return (struct rpc_err){RPC_AUTHERROR, {.RE_why = reply->rp_rjct.rj_why}};
    unsigned status = reply->rp_acpt.ar_stat;
    return (struct rpc_err){status < COUNT(statuses) ? statuses[status] : RPC_FAILED,
                            {.RE_vers = reply->rp_acpt.ar_vers}};
}

bool_t decode_reply(struct client *client, XDR *xdrs, const struct call *call)
{
    char verifier[MAX_AUTH_BYTES];
    struct rpc_msg message = {.acpted_rply.ar_verf.oa_base = verifier};

    xdrs->x_op = XDR_DECODE;
    if (!xdr_replymsg(xdrs, &message) || message.rm_xid != client->xid)
        return FALSE;
    client->error = error_in(&message.rm_reply);
    if (client->error.re_status != RPC_SUCCESS)
        return TRUE;
    if (!AUTH_VALIDATE(client->public.cl_auth, &message.acpted_rply.ar_verf))
        client->error = (struct rpc_err){RPC_AUTHERROR, {.RE_why = AUTH_INVALIDRESP}};
    else if (call->decode && !call->decode(xdrs, call->results))
        client_failed(client, RPC_CANTDECODERES);
    return TRUE;
}

static enum clnt_stat make_call(CLIENT *handle, u_long procedure, xdrproc_t encode, void *arguments,
                                xdrproc_t decode, void *results, struct timeval timeout)
{
    struct client *client = (struct client *)handle;
    int refreshes = 2;

    __libc_lock(&client->lock);
    struct call call = {procedure, encode,  arguments,
                        decode,    results, client->has_timeout ? client->timeout : timeout};
    do {
        client->xid++;
        client->error = (struct rpc_err){0};
        client->exchange(client, &call);
    } while (client->error.re_status == RPC_AUTHERROR && refreshes-- > 0 &&
             AUTH_REFRESH(handle->cl_auth));
    enum clnt_stat status = client->error.re_status;
    __libc_unlock(&client->lock);
    return status;
}

static void abort_call(CLIENT *handle)
{
    (void)handle; /* a call is over by the time that its caller could ask */
}

static void get_error(CLIENT *handle, struct rpc_err *error)
{
    *error = ((struct client *)handle)->error;
}

static bool_t free_results(CLIENT *handle, xdrproc_t decode, void *results)
{
    (void)handle;
    return decode(&(XDR){.x_op = XDR_FREE}, results);
}

static void destroy(CLIENT *handle)
{
    struct client *client = (struct client *)handle;
    if (client->owns_fd)
        close(client->fd);
    if (client->stream.x_ops)
        XDR_DESTROY(&client->stream);
    free(client);
}

static bool_t control(CLIENT *handle, int request, void *data)
{
    struct client *c = (struct client *)handle;
    struct netbuf server = {sizeof c->server, sizeof c->server, (char *)&c->server};
#define GETS(request, member) [request] = { data, &(member), sizeof(member) }
#define SETS(request, member) [request] = {&(member), data, sizeof(member)}
    const struct {
        void *to;
        const void *from;
        size_t size;
    } copies[] = {
        GETS(CLGET_TIMEOUT, c->timeout),
        SETS(CLSET_TIMEOUT, c->timeout),
        GETS(CLGET_RETRY_TIMEOUT, c->retry),
        SETS(CLSET_RETRY_TIMEOUT, c->retry),
        GETS(CLGET_XID, c->xid),
        SETS(CLSET_XID, c->xid),
        GETS(CLGET_VERS, c->version),
        SETS(CLSET_VERS, c->version),
        GETS(CLGET_PROG, c->program),
        SETS(CLSET_PROG, c->program),
        GETS(CLGET_SERVER_ADDR, c->server),
        GETS(CLGET_SVC_ADDR, server),
        GETS(CLGET_FD, c->fd),
    };

    if (request == CLSET_FD_CLOSE || request == CLSET_FD_NCLOSE) {
        c->owns_fd = request == CLSET_FD_CLOSE;
        return TRUE;
    }
    if ((unsigned)request >= COUNT(copies) || copies[request].size == 0 || !data)
        return FALSE;
    memcpy(copies[request].to, copies[request].from, copies[request].size);
    c->has_timeout |= request == CLSET_TIMEOUT;
    c->xid -= request == CLSET_XID; /* it is to be the next call's */
    return TRUE;
}

struct client *new_client(int fd, const struct sockaddr_in *server, u_long program, u_long version,
                          u_int buffer_size)
{
    static const struct clnt_ops operations = {make_call,    abort_call, get_error,
                                               free_results, destroy,    control};
    static u_long made;
    struct client *client = malloc(sizeof *client + buffer_size);

    if (!client)
        return creation_failed(RPC_SYSTEMERROR);
    *client = (struct client){
        .public = {authnone_create(), &operations, (char *)client, NULL, NULL},
        .fd = fd,
        .server = *server,
        .program = program,
        .version = version,
        /* Servers that remember replies must not mistake this client's calls for another's. */
        .xid = (milliseconds_now() + (getpid() << 16) + made++) * 2654435761U,
    };
    return client;
}
