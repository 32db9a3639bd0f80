/* Clients over UDP and TCP; see rpc_soc(3N). */
#include "private.h"

enum { LARGEST_DATAGRAM = 65504, USUAL_RETRY = 5 };

u_int datagram_size(u_int wanted)
{
    return wanted == 0 ? UDPMSGSIZE : RNDUP(MIN(wanted, LARGEST_DATAGRAM));
}

/* Gives TRUE once the call is settled, by its reply or by a failure. */
static bool_t await_datagram(struct client *client, const struct call *call, long long deadline)
{
    char *reply = client->buffer + client->send_size;
    XDR xdrs;

    for (int ready; (ready = await_input(client->fd, deadline)) != 0;) {
        int size = ready < 0 ? -1 : recv(client->fd, reply, client->receive_size, 0);
        if (size < 0 && errno != EINTR && errno != EAGAIN && errno != EWOULDBLOCK) {
            client_failed(client, RPC_CANTRECV);
            return TRUE;
        }
        xdrmem_create(&xdrs, reply, MAX(size, 0), XDR_DECODE);
        if (decode_reply(client, &xdrs, call))
            return TRUE;
        if (milliseconds_now() > deadline)
            break;
    }
    return FALSE;
}

/* A timeout of zero sends the call and awaits nothing. */
static void exchange_datagrams(struct client *client, const struct call *call)
{
    long long deadline = milliseconds_now() + milliseconds_of(call->timeout);
    long long retry = milliseconds_of(client->retry);
    XDR xdrs;

    xdrmem_create(&xdrs, client->buffer, client->send_size, XDR_ENCODE);
    if (!encode_call(client, &xdrs, call))
        return;
    do {
        if (sendto(client->fd, client->buffer, XDR_GETPOS(&xdrs), 0, &client->server,
                   sizeof client->server) < 0) {
            client_failed(client, RPC_CANTSEND);
            return;
        }
        long long next = retry > 0 ? milliseconds_now() + retry : deadline;
        if (timerisset(&call->timeout) && await_datagram(client, call, MIN(next, deadline)))
            return;
    } while (milliseconds_now() < deadline);
    client_failed(client, RPC_TIMEDOUT);
}

static int read_stream(struct client *client, char *data, int size)
{
    int ready = await_input(client->fd, client->deadline), count = -1;

    while (ready > 0 && (count = read(client->fd, data, size)) < 0 && errno == EINTR)
        continue;
    if (count == 0)
        errno = ECONNRESET;
    if (count <= 0)
        client_failed(client, ready == 0 ? RPC_TIMEDOUT : RPC_CANTRECV);
    return count;
}

static int write_stream(struct client *client, const char *data, int size)
{
    int count = write_fully(client->fd, data, size);
    if (count < 0)
        client_failed(client, RPC_CANTSEND);
    return count;
}

/* A timeout of zero awaits nothing. With no filter for the result either, calls go in batches. */
static void exchange_records(struct client *client, const struct call *call)
{
    XDR *xdrs = &client->stream;
    bool_t batched = !call->decode && !timerisset(&call->timeout);
    bool_t encoded = encode_call(client, xdrs, call);

    if (!xdrrec_endofrecord(xdrs, !batched) || !encoded || batched)
        return;
    if (!timerisset(&call->timeout))
        client_failed(client, RPC_TIMEDOUT);
    client->deadline = milliseconds_now() + milliseconds_of(call->timeout);
    while (client->error.re_status == RPC_SUCCESS && xdrrec_skiprecord(xdrs) &&
           !decode_reply(client, xdrs, call)) {
        if (milliseconds_now() > client->deadline)
            client_failed(client, RPC_TIMEDOUT);
    }
}

static bool_t set_up_datagrams(struct client *client, u_int send_size, u_int receive_size)
{
    client->exchange = exchange_datagrams;
    client->retry = SECONDS(USUAL_RETRY);
    client->send_size = send_size;
    client->receive_size = receive_size;
    return TRUE;
}

static bool_t set_up_records(struct client *client, u_int send_size, u_int receive_size)
{
    struct sockaddr peer;

    client->exchange = exchange_records;
    xdrrec_create(&client->stream, send_size, receive_size, client, read_stream, write_stream);
    return client->stream.x_private &&
           (getpeername(client->fd, &peer, &(int){sizeof peer}) == 0 || errno == ENOTSOCK ||
            connect(client->fd, &client->server, sizeof client->server) == 0);
}

CLIENT *socket_client(int type, struct sockaddr_in *server, u_long program, u_long version, int *fd,
                      u_int send_size, u_int receive_size)
{
    bool_t datagrams = type == SOCK_DGRAM;

    if (*fd < 0 || datagrams) {
        if (!server->sin_port &&
            !(server->sin_port = pmap_getport(server, program, version, protocol_of_socket(type))))
            return NULL;
    }
    if (datagrams) {
        send_size = datagram_size(send_size);
        receive_size = datagram_size(receive_size);
    }
    struct client *client =
        new_client(*fd, server, program, version, datagrams ? send_size + receive_size : 0);
    if (!client)
        return NULL;
    client->public.cl_netid = transport_of_socket(type)->nc_netid;
    client->public.cl_tp = transport_of_socket(type)->nc_device;
    /* Some servers trust only a reserved port, which only the superuser gets. */
    if (*fd < 0 && (client->owns_fd = (client->fd = socket(AF_INET, type, 0)) >= 0) &&
        geteuid() == 0)
        bindresvport(client->fd, NULL);
    if (client->fd < 0 ||
        !(datagrams ? set_up_datagrams : set_up_records)(client, send_size, receive_size)) {
        creation_failed(RPC_SYSTEMERROR);
        CLNT_DESTROY(&client->public);
        return NULL;
    }
    *fd = client->fd;
    return &client->public;
}

CLIENT *clntudp_bufcreate(struct sockaddr_in *server, u_long program, u_long version,
                          struct timeval retry, int *fd, u_int send_size, u_int receive_size)
{
    CLIENT *client =
        socket_client(SOCK_DGRAM, server, program, version, fd, send_size, receive_size);
    if (client)
        CLNT_CONTROL(client, CLSET_RETRY_TIMEOUT, &retry);
    return client;
}

CLIENT *clntudp_create(struct sockaddr_in *server, u_long program, u_long version,
                       struct timeval retry, int *fd)
{
    return clntudp_bufcreate(server, program, version, retry, fd, 0, 0);
}

CLIENT *clnttcp_create(struct sockaddr_in *server, u_long program, u_long version, int *fd,
                       u_int send_size, u_int receive_size)
{
    return socket_client(SOCK_STREAM, server, program, version, fd, send_size, receive_size);
}
