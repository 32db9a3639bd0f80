/* From names to a transport's addresses and back; see netdir(3N). Each result is one allocation. */
#include "private.h"

#include <netdir.h>

static int last_error;

static int outcome(int error)
{
    return last_error = error;
}

struct address {
    struct netbuf buffer;
    struct sockaddr_in socket;
};

static struct netbuf *fill(struct address *address, struct sockaddr_in socket)
{
    *address = (struct address){{sizeof socket, sizeof socket, (char *)&address->socket}, socket};
    return &address->buffer;
}

static bool_t find_special_host(const char *name, struct sockaddr_in *address)
{
    *address = (struct sockaddr_in){.sin_family = AF_INET};
    if (strcmp(name, HOST_SELF_CONNECT) == 0)
        address->sin_addr.s_addr = INADDR_LOOPBACK;
    else if (strcmp(name, HOST_BROADCAST) == 0)
        address->sin_addr.s_addr = INADDR_BROADCAST;
    else
        return strcmp(name, HOST_SELF) == 0 || strcmp(name, HOST_ANY) == 0;
    return TRUE;
}

int netdir_getbyname(const struct netconfig *transport, const struct nd_hostserv *names,
                     struct nd_addrlist **result)
{
    struct sockaddr_in socket;
    char *end;

    if (!transport || !names || !names->h_serv || !result)
        return outcome(ND_BADARG);
    if (!find_special_host(names->h_host, &socket) && !find_host(names->h_host, &socket))
        return outcome(ND_NOHOST);
    const struct servent *service = getservbyname(names->h_serv, transport->nc_proto);
    socket.sin_port = service ? service->s_port : strtol(names->h_serv, &end, 10);
    if (!service && (end == names->h_serv || *end))
        return outcome(ND_NOSERV);
    if (!(*result = malloc(sizeof **result + sizeof(struct address))))
        return outcome(ND_NOMEM);
    **result = (struct nd_addrlist){1, fill((struct address *)(*result + 1), socket)};
    return outcome(ND_OK);
}

int netdir_getbyaddr(const struct netconfig *transport, struct nd_hostservlist **result,
                     const struct netbuf *address)
{
    struct sockaddr_in socket;
    struct {
        struct nd_hostservlist list;
        struct nd_hostserv names;
        char host[NI_MAXHOST], service[NI_MAXSERV];
    } * found;

    if (!transport || !result || !address_in(address, &socket))
        return outcome(ND_BADARG);
    if (!(found = malloc(sizeof *found)))
        return outcome(ND_NOMEM);
    if (getnameinfo((struct sockaddr *)&socket, sizeof socket, found->host, sizeof found->host,
                    found->service, sizeof found->service,
                    NI_NAMEREQD | (socket_type_of(transport) == SOCK_DGRAM ? NI_DGRAM : 0)) != 0) {
        free(found);
        return outcome(ND_NOHOST);
    }
    found->names = (struct nd_hostserv){found->host, found->service};
    found->list = (struct nd_hostservlist){1, &found->names};
    *result = &found->list;
    return outcome(ND_OK);
}

void netdir_free(void *result, int kind)
{
    (void)kind;
    free(result);
}

int netdir_options(const struct netconfig *transport, int request, int fd, void *data)
{
    struct sockaddr_in socket = {.sin_family = AF_INET};
    bool_t addressed = data && request != ND_SET_BROADCAST && address_in(data, &socket), done;

    (void)transport;
    if (request == ND_SET_BROADCAST)
        done = setsockopt(fd, SOL_SOCKET, SO_BROADCAST, &(int){1}, sizeof(int)) == 0;
    else if (request == ND_SET_RESERVEDPORT)
        done = bindresvport(fd, &socket) == 0;
    else if (request == ND_CHECK_RESERVEDPORT)
        done = addressed && socket.sin_port < IPPORT_RESERVED;
    else
        return outcome(ND_NOCTRL);
    return outcome(done ? ND_OK : ND_FAILCTRL);
}

/* A universal address is the host's four bytes and the port's two, in decimal with dots. */
char *taddr2uaddr(const struct netconfig *transport, const struct netbuf *address)
{
    struct sockaddr_in socket;
    const u_char *host = (u_char *)&socket.sin_addr;
    char text[sizeof "255.255.255.255.255.255"];

    if (outcome(transport && address_in(address, &socket) ? ND_OK : ND_BADARG))
        return NULL;
    sprintf(text, "%u.%u.%u.%u.%u.%u", host[0], host[1], host[2], host[3], socket.sin_port >> 8,
            socket.sin_port & 0xff);
    return strdup(text);
}

struct netbuf *uaddr2taddr(const struct netconfig *transport, const char *text)
{
    struct sockaddr_in socket = {.sin_family = AF_INET};
    u_char *host = (u_char *)&socket.sin_addr, *port = (u_char *)&socket.sin_port;

    if (outcome(transport && text &&
                        sscanf(text, "%hhu.%hhu.%hhu.%hhu.%hhu.%hhu", host, host + 1, host + 2,
                               host + 3, port, port + 1) == 6
                    ? ND_OK
                    : ND_BADARG))
        return NULL;
    struct address *address = malloc(sizeof *address);
    return outcome(address ? ND_OK : ND_NOMEM) ? NULL : fill(address, socket);
}

char *netdir_sperror(void)
{
    switch (last_error) {
    case ND_OK:
        return "n2a: successful completion";
    case ND_BADARG:
        return "n2a: bad arguments passed to routine";
    case ND_NOMEM:
        return "n2a: memory allocation failed";
    case ND_NOHOST:
        return "n2a: hostname not found";
    case ND_NOSERV:
        return "n2a: service name not found";
    default:
        return "n2a: control operation failed";
    }
}

void netdir_perror(const char *prefix)
{
    fprintf(stderr, "%s: %s\n", prefix, netdir_sperror());
}
