/* Opening, binding and describing endpoints; see t_open(3) and t_bind(3). */
#include "endpoint.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/param.h>

enum { LARGEST_DATAGRAM = 65507 };

static struct endpoint *endpoints[FD_SETSIZE];

/* A socket that came from elsewhere, as from inetd, shows its own state. */
static void examine(int fd, struct endpoint *e)
{
    struct sockaddr_in peer;
    int listening = 0;

    getsockname(fd, &e->address, &(int){sizeof e->address});
    getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &listening, &(int){sizeof listening});
    e->queue = listening ? SOMAXCONN : 0;
    e->state = e->address.sin_port == 0 ? T_UNBND : T_IDLE;
    if (e->type == SOCK_STREAM && getpeername(fd, &peer, &(int){sizeof peer}) == 0)
        e->state = T_DATAXFER;
}

struct endpoint *endpoint_of(int fd, int wanted_type, int states)
{
    int type;

    if (getsockopt(fd, SOL_SOCKET, SO_TYPE, &type, &(int){sizeof type}) < 0)
        return refuse(TBADF), NULL;
    if (!endpoints[fd] && !(endpoints[fd] = calloc(1, sizeof **endpoints)))
        return refuse(TSYSERR), NULL;
    struct endpoint *e = endpoints[fd];
    if (e->type != type) {
        *e = (struct endpoint){.type = type};
        examine(fd, e);
    }
    if (wanted_type != ANY_TYPE && wanted_type != type)
        return refuse(TNOTSUPPORT), NULL;
    return states & IN(e->state) ? e : (refuse(TOUTSTATE), NULL);
}

static void forget(int fd)
{
    free(endpoints[fd]);
    endpoints[fd] = NULL;
}

int renew(int fd, struct endpoint *e, int state)
{
    int fresh = socket(AF_INET, e->type, 0), flags = fcntl(fd, F_GETFL);

    if (fresh < 0)
        return refuse(TSYSERR);
    dup2(fresh, fd);
    close(fresh);
    fcntl(fd, F_SETFL, flags);
    e->state = state;
    e->reason = 0;
    if (state == T_UNBND)
        return e->queue = 0;
    /* An accepted connection's address is its listener's, and cannot be had again. */
    if (bind(fd, &e->address, sizeof e->address) == 0 && e->queue > 0)
        listen(fd, e->queue);
    return 0;
}

int take_address(const struct netbuf *buffer, struct sockaddr_in *address)
{
    if (buffer->len != sizeof *address)
        return refuse(TBADADDR);
    memcpy(address, buffer->buf, sizeof *address);
    return 0;
}

int give_address(struct netbuf *buffer, const struct sockaddr_in *address)
{
    buffer->len = 0;
    if (buffer->maxlen >= sizeof *address)
        memcpy(buffer->buf, address, buffer->len = sizeof *address);
    return buffer->maxlen > 0 && buffer->len == 0 ? refuse(TBUFOVFLW) : 0;
}

int t_getinfo(int fd, struct t_info *info)
{
    const struct endpoint *e = endpoint_of(fd, ANY_TYPE, ANY_STATE);

    if (e && info) {
        info->addr = sizeof e->address;
        info->options = info->connect = info->discon = T_INVALID;
        info->tsdu = e->type == SOCK_STREAM ? 0 : LARGEST_DATAGRAM;
        info->etsdu = e->type == SOCK_STREAM ? 1 : T_INVALID;
        info->servtype = e->type == SOCK_STREAM ? T_COTS_ORD : T_CLTS;
    }
    return e ? 0 : -1;
}

int t_open(const char *name, int flags, struct t_info *info)
{
    int stream = strcmp(name, "/dev/tcp") == 0 || strcmp(name, "/dev/inet_cots") == 0;

    if (!stream && strcmp(name, "/dev/udp") != 0 && strcmp(name, "/dev/inet_clts") != 0)
        return refuse(TBADNAME);
    if ((flags & ~(O_NONBLOCK | O_NDELAY)) != O_RDWR)
        return refuse(TBADFLAG);
    int fd = socket(AF_INET, stream ? SOCK_STREAM : SOCK_DGRAM, 0);
    if (fd < 0)
        return refuse(TSYSERR);
    if (flags != O_RDWR)
        fcntl(fd, F_SETFL, O_NONBLOCK);
    forget(fd);
    return t_getinfo(fd, info) < 0 ? close(fd), -1 : fd;
}

int t_close(int fd)
{
    if (!endpoint_of(fd, ANY_TYPE, ANY_STATE))
        return -1;
    forget(fd);
    return close(fd);
}

int t_getstate(int fd)
{
    const struct endpoint *e = endpoint_of(fd, ANY_TYPE, ANY_STATE);
    return e ? e->state : -1;
}

int t_sync(int fd)
{
    struct endpoint *e = endpoint_of(fd, ANY_TYPE, ANY_STATE);
    if (e && IN(e->state) & (IN(T_UNBND) | IN(T_IDLE) | IN(T_DATAXFER)))
        examine(fd, e);
    return e ? e->state : -1;
}

int t_bind(int fd, const struct t_bind *wanted, struct t_bind *bound)
{
    struct endpoint *e = endpoint_of(fd, ANY_TYPE, IN(T_UNBND));
    struct sockaddr_in address = {.sin_family = AF_INET};

    if (!e || (wanted && wanted->addr.len > 0 && take_address(&wanted->addr, &address) < 0))
        return -1;
    if (bind(fd, &address, sizeof address) < 0)
        return refuse(errno == EADDRINUSE ? TADDRBUSY : errno == EACCES ? TACCES : TBADADDR);
    examine(fd, e);
    e->queue = wanted && e->type == SOCK_STREAM ? MIN(wanted->qlen, SOMAXCONN) : 0;
    if (e->queue > 0 && listen(fd, e->queue) < 0)
        return refuse(TSYSERR);
    if (bound)
        bound->qlen = e->queue;
    return bound ? give_address(&bound->addr, &e->address) : 0;
}

int t_unbind(int fd)
{
    struct endpoint *e = endpoint_of(fd, ANY_TYPE, IN(T_IDLE));
    return e ? renew(fd, e, T_UNBND) : -1;
}

static int give_name(int fd, int (*get)(int, void *, int *), struct t_bind *result)
{
    struct sockaddr_in address;

    if (!result)
        return 0;
    result->addr.len = 0;
    return get(fd, &address, &(int){sizeof address}) == 0 && address.sin_port
               ? give_address(&result->addr, &address)
               : 0;
}

int t_getprotaddr(int fd, struct t_bind *own, struct t_bind *peer)
{
    return !endpoint_of(fd, ANY_TYPE, ANY_STATE) || give_name(fd, getsockname, own) < 0
               ? -1
               : give_name(fd, getpeername, peer);
}

/* As t_getinfo says, there are no options. */
int t_optmgmt(int fd, const struct t_optmgmt *wanted, struct t_optmgmt *result)
{
    (void)wanted, (void)result;
    return endpoint_of(fd, ANY_TYPE, ANY_STATE) ? refuse(TNOTSUPPORT) : -1;
}
