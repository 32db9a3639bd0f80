/* Making and ending connections, and their events; see t_connect(3), t_listen(3) and t_look(3). */
#include "endpoint.h"

#include <fcntl.h>
#include <poll.h>

#define CONNECTED (IN(T_DATAXFER) | IN(T_OUTREL) | IN(T_INREL))

static int event_of(int fd, struct endpoint *e)
{
    struct pollfd ready = {fd, e->state == T_OUTCON ? POLLOUT : POLLIN | POLLPRI, 0};

    if (e->type == SOCK_STREAM && !e->reason)
        getsockopt(fd, SOL_SOCKET, SO_ERROR, &e->reason, &(int){sizeof e->reason});
    if (e->reason)
        return T_DISCONNECT;
    if (poll(&ready, 1, 0) <= 0 || e->state == T_INREL)
        return 0;
    if (e->type == SOCK_DGRAM)
        return T_DATA;
    if (!(IN(e->state) & CONNECTED))
        return e->state == T_OUTCON ? T_CONNECT : e->queue > 0 ? T_LISTEN : 0;
    if (ready.revents & POLLPRI)
        return T_EXDATA;
    return recv(fd, &(char){0}, 1, MSG_PEEK) > 0 ? T_DATA : T_ORDREL;
}

int t_look(int fd)
{
    struct endpoint *e = endpoint_of(fd, ANY_TYPE, ANY_STATE);
    return e ? event_of(fd, e) : -1;
}

static int describe_peer(int fd, struct t_call *call)
{
    struct sockaddr_in peer = {0};

    if (!call)
        return 0;
    getpeername(fd, &peer, &(int){sizeof peer});
    call->opt.len = call->udata.len = 0;
    return give_address(&call->addr, &peer);
}

/* Waits for input or for room, unless the endpoint is one that must not. */
static int await(int fd, short events)
{
    int blocks = !(fcntl(fd, F_GETFL) & (O_NONBLOCK | O_NDELAY));
    int ready = poll(&(struct pollfd){fd, events, 0}, 1, blocks ? -1 : 0);
    return ready > 0 ? 0 : refuse(ready < 0 ? TSYSERR : TNODATA);
}

int t_rcvconnect(int fd, struct t_call *call)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, IN(T_OUTCON));

    if (!e || (!event_of(fd, e) && await(fd, POLLOUT) < 0))
        return -1;
    if (event_of(fd, e) != T_CONNECT)
        return refuse(TLOOK);
    e->state = T_DATAXFER;
    return describe_peer(fd, call);
}

int t_connect(int fd, const struct t_call *call, struct t_call *result)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, IN(T_IDLE));
    struct sockaddr_in peer;

    if (!e || take_address(&call->addr, &peer) < 0)
        return -1;
    if (call->udata.len > 0)
        return refuse(TBADDATA);
    e->state = T_OUTCON;
    if (connect(fd, &peer, sizeof peer) < 0 && errno != EINPROGRESS && errno != EINTR)
        e->reason = errno;
    return fcntl(fd, F_GETFL) & (O_NONBLOCK | O_NDELAY) ? refuse(TNODATA)
                                                        : t_rcvconnect(fd, result);
}

/* The connection is made at once. Its descriptor is the sequence number until the program decides.
 */
int t_listen(int fd, struct t_call *call)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, IN(T_IDLE) | IN(T_INCON));

    if (!e)
        return -1;
    if (e->indications >= e->queue)
        return refuse(e->queue == 0 ? TBADQLEN : TQFULL);
    if ((call->sequence = accept(fd, NULL, NULL)) < 0)
        return refuse(would_block() ? TNODATA : TSYSERR);
    e->state = T_INCON;
    e->indications++;
    return describe_peer(call->sequence, call);
}

static int is_indication(const struct endpoint *listener, const struct t_call *call)
{
    struct sockaddr_in address;
    return call && getpeername(call->sequence, &address, &(int){sizeof address}) == 0 &&
           getsockname(call->sequence, &address, &(int){sizeof address}) == 0 &&
           address.sin_port == listener->address.sin_port;
}

static int settle(struct endpoint *listener, const struct t_call *call)
{
    if (--listener->indications == 0)
        listener->state = T_IDLE;
    return close(call->sequence);
}

int t_accept(int fd, int responder, const struct t_call *call)
{
    struct endpoint *listener = endpoint_of(fd, SOCK_STREAM, IN(T_INCON));
    struct endpoint *e = fd == responder || !listener
                             ? listener
                             : endpoint_of(responder, SOCK_STREAM, IN(T_UNBND) | IN(T_IDLE));

    if (!e)
        return -1;
    if (!is_indication(listener, call))
        return refuse(TBADSEQ);
    if (e == listener ? listener->indications > 1 : e->queue > 0)
        return refuse(e == listener ? TINDOUT : TRESQLEN);
    fcntl(call->sequence, F_SETFL, fcntl(responder, F_GETFL));
    dup2(call->sequence, responder);
    settle(listener, call);
    e->state = T_DATAXFER;
    return 0;
}

static void abort_on_close(int fd)
{
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
}

int t_snddis(int fd, const struct t_call *call)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, CONNECTED | IN(T_OUTCON) | IN(T_INCON));

    if (!e)
        return -1;
    if (e->state == T_INCON && !is_indication(e, call))
        return refuse(TBADSEQ);
    abort_on_close(e->state == T_INCON ? call->sequence : fd);
    return e->state == T_INCON ? settle(e, call) : renew(fd, e, T_IDLE);
}

int t_rcvdis(int fd, struct t_discon *why)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, CONNECTED | IN(T_OUTCON) | IN(T_INCON));

    if (!e || event_of(fd, e) != T_DISCONNECT)
        return e ? refuse(TNODIS) : -1;
    if (why) {
        why->udata.len = 0;
        why->reason = e->reason;
    }
    return renew(fd, e, T_IDLE);
}

int t_sndrel(int fd)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, IN(T_DATAXFER) | IN(T_INREL));

    if (!e || event_of(fd, e) == T_DISCONNECT)
        return e ? refuse(TLOOK) : -1;
    shutdown(fd, SHUT_WR);
    if (e->state == T_INREL)
        return renew(fd, e, T_IDLE);
    e->state = T_OUTREL;
    return 0;
}

int t_rcvrel(int fd)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, IN(T_DATAXFER) | IN(T_OUTREL));
    int event = e ? event_of(fd, e) : 0;

    if (event != T_ORDREL)
        return e ? refuse(event == T_DISCONNECT ? TLOOK : TNOREL) : -1;
    if (e->state == T_OUTREL)
        return renew(fd, e, T_IDLE);
    e->state = T_INREL;
    return 0;
}

/* A connection's failure is an event, which the program must look at. */
static int transfer_failed(struct endpoint *e, int if_blocked)
{
    if (errno == ECONNRESET || errno == EPIPE || errno == ETIMEDOUT)
        e->reason = errno;
    return refuse(e->reason ? TLOOK : would_block() ? if_blocked : TSYSERR);
}

int t_snd(int fd, const void *data, unsigned size, int flags)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, IN(T_DATAXFER) | IN(T_INREL));

    if (!e || event_of(fd, e) == T_DISCONNECT)
        return e ? refuse(TLOOK) : -1;
    if (size == 0 || flags & ~(T_MORE | T_EXPEDITED))
        return refuse(size == 0 ? TBADDATA : TBADFLAG);
    int count = send(fd, data, size, flags & T_EXPEDITED ? MSG_OOB : 0);
    return count > 0 ? count : count == 0 ? refuse(TFLOW) : transfer_failed(e, TFLOW);
}

int t_rcv(int fd, void *data, unsigned size, int *flags)
{
    struct endpoint *e = endpoint_of(fd, SOCK_STREAM, IN(T_DATAXFER) | IN(T_OUTREL));

    if (!e || (!e->reason && await(fd, POLLIN | POLLPRI) < 0))
        return -1;
    int event = event_of(fd, e);
    if (event != T_DATA && event != T_EXDATA)
        return refuse(TLOOK);
    *flags = event == T_EXDATA ? T_EXPEDITED : 0;
    int count = recv(fd, data, size, event == T_EXDATA ? MSG_OOB : 0);
    return count >= 0 ? count : transfer_failed(e, TNODATA);
}
