/* The services that inetd answers itself: RFC 862, 863, 864, 867 and 868. */
#include "inetd.h"

static int echo(char *buffer, int length)
{
    (void)buffer;
    return length;
}

static void echo_stream(int fd)
{
    char buffer[BUFSIZ];

    for (ssize_t n; (n = read(fd, buffer, sizeof buffer)) > 0 && write(fd, buffer, n) == n;)
        continue;
}

static int discard(char *buffer, int length)
{
    (void)buffer, (void)length;
    return -1;
}

static void discard_stream(int fd)
{
    char buffer[BUFSIZ];

    while (read(fd, buffer, sizeof buffer) > 0)
        continue;
}

/* Each line has 72 of the printing characters, beginning one further on than the line before. */
static int chargen(char *buffer, int length)
{
    enum { WIDTH = 72, CHARACTERS = '~' - ' ' + 1 };
    static int first;

    for (length = 0; length < WIDTH; length++)
        buffer[length] = ' ' + (first + length) % CHARACTERS;
    first = (first + 1) % CHARACTERS;
    return length + sprintf(buffer + length, "\r\n");
}

static void chargen_stream(int fd)
{
    char line[80];

    for (int length; length = chargen(line, 0), write(fd, line, length) == length;)
        continue;
}

static int daytime(char *buffer, int length)
{
    (void)length;
    return sprintf(buffer, "%.24s\r\n", ctime(&(time_t){time(NULL)}));
}

static int seconds_since_1900(char *buffer, int length)
{
    uint32_t seconds = htonl((uint32_t)time(NULL) + 2208988800u);

    (void)length;
    memcpy(buffer, &seconds, sizeof seconds);
    return sizeof seconds;
}

static const Internal services[] = {
    {"echo", 7, echo, echo_stream},         {"discard", 9, discard, discard_stream},
    {"daytime", 13, daytime, NULL},         {"chargen", 19, chargen, chargen_stream},
    {"time", 37, seconds_since_1900, NULL},
};

const Internal *find_internal(const char *name)
{
    for (size_t i = 0; i < COUNT(services); i++)
        if (strcmp(name, services[i].name) == 0)
            return &services[i];
    return NULL;
}

/* Answering a datagram from one of these could start an exchange that never ends. */
bool is_internal_port(int port)
{
    for (size_t i = 0; i < COUNT(services); i++)
        if (port == services[i].port)
            return true;
    return false;
}

void serve_stream(const Internal *service, int fd)
{
    char answer[80];

    if (service->converse)
        service->converse(fd);
    else
        write(fd, answer, service->answer(answer, 0));
}
