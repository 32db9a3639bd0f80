/* usage: relay PATH|PORT. Joins its standard input and output to a socket of the machine. */
#include <netinet/in.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static int dial(const char *where)
{
    struct sockaddr_un local = {.sun_family = AF_UNIX};
    struct sockaddr_in loopback = {
        .sin_family = AF_INET, .sin_port = atoi(where), .sin_addr.s_addr = INADDR_LOOPBACK};
    int fd = socket(*where == '/' ? AF_UNIX : AF_INET, SOCK_STREAM, 0);

    strcpy(local.sun_path, where);
    if (*where == '/' ? connect(fd, (struct sockaddr *)&local, sizeof local)
                      : connect(fd, (struct sockaddr *)&loopback, sizeof loopback)) {
        perror(where);
        exit(1);
    }
    return fd;
}

int main(int, char **argv)
{
    static char buffer[1 << 16];
    int server = dial(argv[1]);
    struct pollfd from[] = {{0, POLLIN, 0}, {server, POLLIN, 0}};
    const int to[] = {server, 1};

    while (poll(from, 2, -1) > 0)
        for (int i = 0; i < 2; i++)
            if (from[i].revents) {
                ssize_t size = read(from[i].fd, buffer, sizeof buffer);
                if (size <= 0 || write(to[i], buffer, size) != size)
                    return 0;
            }
    return 1;
}
