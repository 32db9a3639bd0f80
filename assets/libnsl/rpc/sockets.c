/* Waiting, writing and addresses, for clients and servers alike. */
#include "private.h"

#include <arpa/inet.h>
#include <limits.h>
#include <net/if.h>

long long milliseconds_of(struct timeval time)
{
    return time.tv_sec * 1000LL + (time.tv_usec + 999) / 1000;
}

long long milliseconds_now(void)
{
    struct timeval now;
    gettimeofday(&now, NULL);
    return milliseconds_of(now);
}

int await_input(int fd, long long deadline)
{
    for (;;) {
        long long left = MAX(deadline - milliseconds_now(), 0);
        int ready = poll(&(struct pollfd){fd, POLLIN, 0}, 1, MIN(left, INT_MAX));
        if (ready > 0 || (ready < 0 ? errno != EINTR : left <= INT_MAX))
            return ready;
    }
}

int write_fully(int fd, const char *data, int size)
{
    for (int done = 0; done < size;) {
        int count = write(fd, data + done, size - done);
        if (count > 0)
            done += count;
        else if (count == 0 || errno == EAGAIN || errno == EWOULDBLOCK)
            poll(&(struct pollfd){fd, POLLOUT, 0}, 1, -1);
        else if (errno != EINTR)
            return -1;
    }
    return size;
}

int socket_type(int fd)
{
    int type, size = sizeof type;
    return getsockopt(fd, SOL_SOCKET, SO_TYPE, &type, &size) < 0 ? -1 : type;
}

int protocol_of_socket(int type)
{
    return type == SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP;
}

bool_t find_host(const char *name, struct sockaddr_in *address)
{
    struct hostent host;
    struct hostent_data data = {0};

    *address = (struct sockaddr_in){.sin_family = AF_INET};
    if (!name || gethostbyname_r(name, &host, &data) != 0)
        return creation_failed(RPC_UNKNOWNHOST) != NULL;
    memcpy(&address->sin_addr, host.h_addr, sizeof address->sin_addr);
    return TRUE;
}

bool_t address_in(const struct netbuf *buffer, struct sockaddr_in *address)
{
    if (!buffer || !buffer->buf || buffer->len < sizeof *address)
        return creation_failed(RPC_UNKNOWNADDR) != NULL;
    memcpy(address, buffer->buf, sizeof *address);
    return TRUE;
}

/* The address of this machine's port mapper. */
int get_myaddress(struct sockaddr_in *address)
{
    struct ifreq request = {.ifr_name = "lan0"};
    int fd = socket(AF_INET, SOCK_DGRAM, 0), result = ioctl(fd, SIOCGIFADDR, &request);

    close(fd);
    memcpy(address, &request.ifr_addr, sizeof *address);
    address->sin_port = PMAPPORT;
    return result;
}
