/* Making clients by the names of a host and a transport; see rpc_clnt_create(3N). */
#include "private.h"

enum { USUAL_TIMEOUT = 25 };

CLIENT *clnt_tli_create(int fd, const struct netconfig *transport, const struct netbuf *address,
                        u_long program, u_long version, u_int send_size, u_int receive_size)
{
    struct sockaddr_in server;
    int type = fd != RPC_ANYFD ? socket_type(fd) : transport ? socket_type_of(transport) : -1;

    if (type < 0)
        return creation_failed(fd == RPC_ANYFD ? RPC_UNKNOWNPROTO : RPC_TLIERROR);
    if (getpeername(fd, &server, &(int){sizeof server}) < 0 && !address_in(address, &server))
        return NULL;
    return socket_client(type, &server, program, version, &fd, send_size, receive_size);
}

/* The descriptor says which kind of transport it is. */
CLIENT *clnt_dg_create(int fd, const struct netbuf *address, u_long program, u_long version,
                       u_int send_size, u_int receive_size)
{
    return clnt_tli_create(fd, NULL, address, program, version, send_size, receive_size);
}
ALIAS(clnt_vc_create, clnt_dg_create);

CLIENT *clnt_tp_create(const char *host, u_long program, u_long version,
                       const struct netconfig *transport)
{
    struct sockaddr_in server;

    if (!transport)
        return creation_failed(RPC_UNKNOWNPROTO);
    if (!find_host(host, &server))
        return NULL;
    return socket_client(socket_type_of(transport), &server, program, version, &(int){RPC_ANYSOCK},
                         0, 0);
}

CLIENT *clnt_create(const char *host, u_long program, u_long version, const char *class)
{
    const struct netconfig *transports[MAX_TRANSPORTS + 1];
    CLIENT *client = NULL;

    choose_transports(class, transports);
    for (int i = 0; transports[i] && !client; i++)
        client = clnt_tp_create(host, program, version, transports[i]);
    return client;
}

/* The port mapper's own time limit applies, in place of the one given. */
ALIAS(clnt_create_timed, clnt_create);

CLIENT *clnt_create_vers(const char *host, u_long program, u_long *version, u_long lowest,
                         u_long highest, const char *class)
{
    struct rpc_err error;

    /* The port mapper gives some version's port if it lacks the one asked for. */
    for (CLIENT *client; (client = clnt_create(host, program, highest, class));) {
        if (CLNT_CALL(client, NULLPROC, NULL, NULL, NULL, NULL, SECONDS(USUAL_TIMEOUT)) ==
            RPC_SUCCESS) {
            *version = highest;
            return client;
        }
        CLNT_GETERR(client, &error);
        CLNT_DESTROY(client);
        rpc_createerr = (struct rpc_createerr){error.re_status, error};
        if (error.re_status != RPC_PROGVERSMISMATCH || highest <= MAX(lowest, error.re_vers.low) ||
            error.re_vers.high < lowest)
            break;
        highest = MIN(highest - 1, error.re_vers.high);
    }
    return NULL;
}

enum clnt_stat rpc_call(const char *host, u_long program, u_long version, u_long procedure,
                        xdrproc_t encode, void *arguments, xdrproc_t decode, void *results,
                        const char *class)
{
    CLIENT *client = clnt_create(host, program, version, class);
    if (!client)
        return rpc_createerr.cf_stat;
    enum clnt_stat status =
        CLNT_CALL(client, procedure, encode, arguments, decode, results, SECONDS(USUAL_TIMEOUT));
    CLNT_DESTROY(client);
    return status;
}

int callrpc(const char *host, u_long program, u_long version, u_long procedure, xdrproc_t encode,
            void *arguments, xdrproc_t decode, void *results)
{
    return rpc_call(host, program, version, procedure, encode, arguments, decode, results, "udp");
}
