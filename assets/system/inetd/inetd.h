/* What the parts of inetd share. */
#ifndef INETD_H
#define INETD_H

#include "system.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <sys/socket.h>

#define CONFIG_FILE "/etc/inetd.conf"

enum { LARGEST_DATAGRAM = 65536, MOST_SERVICES = 200 };

/* A service that inetd answers itself. */
typedef struct {
    const char *name;
    int port;
    /* Makes the answer to a datagram in its buffer, and gives the length, or -1 for no answer. */
    int (*answer)(char *buffer, int length);
    void (*converse)(int fd); /* NULL where a stream gets the same answer, and is then closed */
} Internal;

/* What a line of inetd.conf says. */
typedef struct {
    char *name, *user, *program; /* the name is the official one */
    List argv;
    const Internal *internal;
    int port, line;
    bool stream, wait;
} Server;

typedef struct Service {
    struct Service *next;
    Server server;
    int fd;                 /* -1 while it is not listening */
    pid_t holder;           /* the server that has the socket, until which inetd leaves it alone */
    unsigned long datagram; /* a hash of the one that a nowait server has yet to take */
    long long retry_at, counting_since;
    int starts, running;
} Service;

/* config.c */
bool read_services(Service **list, void (*say)(const char *));
void free_server(Server *server);
bool same_port(const Server *left, const Server *right);
const char *protocol_of(const Server *server);

/* internal.c */
const Internal *find_internal(const char *name);
bool is_internal_port(int port);
void serve_stream(const Internal *service, int fd);

/* security.c */
void check_security(const Service *services, void (*say)(const char *));
bool is_allowed(const char *service, struct in_addr client);

#endif
