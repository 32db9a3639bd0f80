/* Running a command through remshd or rexecd. */
#include "netrc.h"

#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int open_socket(int reserved)
{
    int port = 0;
    return reserved ? rresvport(&port) : socket(AF_INET, SOCK_STREAM, 0);
}

static int send_string(int fd, const char *text)
{
    ssize_t size = strlen(text) + 1;
    return write(fd, text, size) == size;
}

/* Names a port to the server, and gives the connection that it makes back for standard error. */
static int open_error_channel(int control, int reserved)
{
    struct pollfd waits[] = {{.fd = open_socket(reserved), .events = POLLIN},
                             {.fd = control, .events = POLLIN}};
    struct sockaddr_in address;
    int listener = waits[0].fd, length = sizeof address, channel = -1;
    char port[8];

    if (listener < 0)
        return -1;
    if (listen(listener, 1) == 0 && getsockname(listener, &address, &length) == 0) {
        sprintf(port, "%d", address.sin_port);
        if (send_string(control, port) && poll(waits, COUNT(waits), -1) > 0)
            channel = waits[0].revents ? accept(listener, NULL, NULL) : fail(ECONNABORTED);
    }
    close(listener);
    return channel;
}

/* The server answers with a zero, or with a line that says why not. */
static int is_accepted(int fd)
{
    char c = 1;

    if (read(fd, &c, 1) == 1 && c == 0)
        return 1;
    while (c != '\n' && read(fd, &c, 1) == 1)
        fputc(c, stderr);
    return 0;
}

/* The two protocols differ only in the source port, and in what the three strings mean. */
static int start(char **name, int port, int reserved, const char *const strings[3], int *errors)
{
    static char official_name[256];
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = port};
    struct hostent_data space;
    struct hostent host;
    int channel = -1;

    if (gethostbyname_r(*name, &host, &space) < 0) {
        herror(*name);
        return -1;
    }
    snprintf(*name = official_name, sizeof official_name, "%s", host.h_name);
    memcpy(&address.sin_addr, host.h_addr, sizeof address.sin_addr);

    int fd = open_socket(reserved);
    int sent = fd >= 0 && connect(fd, &address, sizeof address) == 0 &&
               (errors ? (channel = open_error_channel(fd, reserved)) >= 0 : send_string(fd, ""));
    for (int i = 0; i < 3 && sent; i++)
        sent = strings[i] ? send_string(fd, strings[i]) : fail(EINVAL) == 0;
    if (!sent) {
        perror(*name);
    } else if (is_accepted(fd)) {
        if (errors)
            *errors = channel;
        return fd;
    }
    if (channel >= 0)
        close(channel);
    if (fd >= 0)
        close(fd);
    return -1;
}

int rcmd(char **host, int port, const char *local_user, const char *remote_user,
         const char *command, int *errors)
{
    return start(host, port, 1, (const char *[]){local_user, remote_user, command}, errors);
}

static void ask_for_user(const char *host, char user[TOKEN_SIZE])
{
    const char *own = getlogin();

    fprintf(stderr, "Name (%s:%s): ", host, own ? own : "");
    fflush(stderr);
    if (fgets(user, TOKEN_SIZE, stdin))
        user[strcspn(user, "\n")] = '\0';
    if (!*user)
        strlcpy(user, own ? own : "", TOKEN_SIZE);
}

/* A name or password that is not given comes from .netrc, or else from the user. */
int rexec(char **host, int port, const char *user, const char *password, const char *command,
          int *errors)
{
    struct account account = {0};

    if (!user || !password) {
        strlcpy(account.user, user ? user : "", sizeof account.user);
        __read_netrc(*host, &account);
        if (!user && !*account.user)
            ask_for_user(*host, account.user);
        user = user ? user : account.user;
        password = password            ? password
                   : *account.password ? account.password
                                       : getpass("Password:");
    }
    return start(host, port, 0, (const char *[]){user, password, command}, errors);
}
