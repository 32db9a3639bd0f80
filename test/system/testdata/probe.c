/*
 * A client and two servers for the tests of inetd, all on the machine's own loopback.
 *
 *     probe tcp|udp SOURCE[:PORT] PORT TEXT    sends the text; prints 148 bytes of the answer
 *     probe answer SECONDS                     answers one datagram with its pid, then lingers
 *     probe accept                             answers connections with its pid until none comes
 */
#include <arpa/inet.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static int has_input(int fd)
{
    return poll(&(struct pollfd){fd, POLLIN, 0}, 1, 3000) > 0;
}

static int ask(int type, char *source, int port, const char *text)
{
    struct sockaddr_in from = {.sin_family = AF_INET}, to = from;
    char answer[148];
    size_t length = 0;
    int fd = socket(AF_INET, type, 0);

    from.sin_addr.s_addr = inet_addr(strsep(&source, ":"));
    from.sin_port = htons(source ? atoi(source) : 0);
    to.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    to.sin_port = htons(port);
    if (bind(fd, &from, sizeof from) < 0 || connect(fd, &to, sizeof to) < 0) {
        perror("probe");
        return 1;
    }
    write(fd, text, strlen(text));
    if (type == SOCK_STREAM)
        shutdown(fd, SHUT_WR);
    for (ssize_t n; length < sizeof answer && has_input(fd) &&
                    (n = read(fd, answer + length, sizeof answer - length)) > 0;) {
        length += n;
        if (type == SOCK_DGRAM)
            break;
    }
    fwrite(answer, 1, length, stdout);
    return 0;
}

int main(int argc, char **argv)
{
    struct sockaddr_in client;
    int size = sizeof client;
    char pid[16], request[64];

    sprintf(pid, "%d\n", getpid());
    if (argc == 5)
        return ask(strcmp(argv[1], "tcp") == 0 ? SOCK_STREAM : SOCK_DGRAM, argv[2], atoi(argv[3]),
                   argv[4]);
    if (argc == 3) {
        recvfrom(STDIN_FILENO, request, sizeof request, 0, &client, &size);
        sendto(STDIN_FILENO, pid, strlen(pid), 0, &client, size);
        return sleep(atoi(argv[2]));
    }
    while (has_input(STDIN_FILENO)) {
        int fd = accept(STDIN_FILENO, NULL, NULL);
        read(fd, request, sizeof request);
        write(fd, pid, strlen(pid));
        close(fd);
    }
    return 0;
}
