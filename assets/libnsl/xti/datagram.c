/* Sending and receiving without a connection; see t_sndudata(3) and t_rcvudata(3). */
#include "endpoint.h"

int t_sndudata(int fd, const struct t_unitdata *unit)
{
    struct sockaddr_in peer;

    if (!endpoint_of(fd, SOCK_DGRAM, IN(T_IDLE)) || take_address(&unit->addr, &peer) < 0)
        return -1;
    if (sendto(fd, unit->udata.buf, unit->udata.len, 0, &peer, sizeof peer) < 0)
        return refuse(errno == EMSGSIZE ? TBADDATA : would_block() ? TFLOW : TSYSERR);
    return 0;
}

/* As with a socket, what does not fit in the buffer is lost. */
int t_rcvudata(int fd, struct t_unitdata *unit, int *flags)
{
    struct sockaddr_in peer;

    if (!endpoint_of(fd, SOCK_DGRAM, IN(T_IDLE)))
        return -1;
    int count = recvfrom(fd, unit->udata.buf, unit->udata.maxlen, 0, &peer, &(int){sizeof peer});
    if (count < 0)
        return refuse(would_block() ? TNODATA : TSYSERR);
    unit->udata.len = count;
    unit->opt.len = *flags = 0;
    return give_address(&unit->addr, &peer);
}

/* No word comes back of a datagram that was not delivered. */
int t_rcvuderr(int fd, struct t_uderr *error)
{
    (void)error;
    return endpoint_of(fd, SOCK_DGRAM, IN(T_IDLE)) ? refuse(TNOUDERR) : -1;
}
