/* inetd: listens for the services of inetd.conf(4), and starts a server for each request. */
#include "inetd.h"

#include <poll.h>
#include <sys/resource.h>

#define PID_FILE "/var/run/inetd.pid"

enum {
    BACKLOG = 32,
    MOST_RUNNING = 128, /* servers of one service; more clients wait their turn */
    /* A server that is given the socket itself may start this often within the window. */
    MOST_STARTS = 40,
    WINDOW = 60 * SECOND,
    REST = 10 * 60 * SECOND,
    RETRY = 60 * SECOND, /* after a port could not be had */
    GLANCE = 20,
};

static Service *services;
static bool logging;

/* Which service each running server belongs to. */
static struct Child {
    pid_t pid;
    Service *service;
} * children;
static size_t child_count;

static void say_in_log(const char *message)
{
    syslog(LOG_ERR, "%s", message);
}

static void say_everywhere(const char *message)
{
    say_on_stderr(message);
    openlog("inetd", LOG_PID, LOG_DAEMON);
    say_in_log(message);
    openlog("inetd", LOG_PID | LOG_CONS, LOG_DAEMON);
}

static void stop_listening(Service *service, int pause)
{
    if (service->fd >= 0)
        close(service->fd);
    service->fd = -1;
    service->retry_at = milliseconds() + pause;
}

static void start_listening(Service *service, void (*say)(const char *))
{
    const Server *server = &service->server;
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(server->port)};
    int fd = service->fd = socket(AF_INET, server->stream ? SOCK_STREAM : SOCK_DGRAM, 0);

    close_on_exec(fd);
    if (server->stream)
        setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (fd >= 0 && bind(fd, &address, sizeof address) == 0 &&
        (!server->stream || listen(fd, BACKLOG) == 0))
        return;
    mistake(&(Config){.path = CONFIG_FILE, .line = server->line, .say = say},
            "cannot listen for %s/%s: %s", server->name, protocol_of(server), strerror(errno));
    stop_listening(service, RETRY);
}

static void retire(Service *service)
{
    for (size_t i = 0; i < child_count; i++)
        if (children[i].service == service)
            children[i].service = NULL;
    stop_listening(service, 0);
    free_server(&service->server);
    free(service);
}

/* A service that stays keeps its socket, so that no client is turned away meanwhile. */
static bool configure(void (*say)(const char *))
{
    Service *old = services, *fresh;

    if (!read_services(&fresh, say))
        return false;
    for (Service **place = &fresh; *place; place = &(*place)->next) {
        Service **same = &old, *new = *place;
        while (*same && !same_port(&(*same)->server, &new->server))
            same = &(*same)->next;
        if (!*same)
            continue;
        Service *kept = *place = *same;
        *same = kept->next;
        free_server(&kept->server);
        kept->server = new->server;
        kept->next = new->next;
        kept->starts = 0;
        free(new);
    }
    for (Service *gone; (gone = old); retire(gone))
        old = gone->next;
    services = fresh;
    for (Service *service = services; service; service = service->next)
        if (service->fd < 0)
            start_listening(service, say);
    check_security(services, say);
    return true;
}

/* A server may have taken the request that poll saw, so no call that waits for one may do so for
 * long. */
static int take_connection(int fd, struct sockaddr_in *client)
{
    alarm(1);
    int connection = accept(fd, client, &(int){sizeof *client});
    alarm(0);
    return connection;
}

static char datagram[LARGEST_DATAGRAM];

static int take_datagram(int fd, int flags, struct sockaddr_in *client)
{
    alarm(1);
    int length = recvfrom(fd, datagram, sizeof datagram, flags, client, &(int){sizeof *client});
    alarm(0);
    return length;
}

/* Tells the first datagram in the queue from others; 0 if there is none. */
static unsigned long identify_datagram(int fd, struct sockaddr_in *client)
{
    int length =
        poll(&(struct pollfd){fd, POLLIN, 0}, 1, 0) > 0 ? take_datagram(fd, MSG_PEEK, client) : -1;

    if (length < 0)
        return 0;
    unsigned long hash = client->sin_addr.s_addr * 31 + client->sin_port;
    for (int i = 0; i < length; i++)
        hash = hash * 31 + (unsigned char)datagram[i];
    return hash * 2 + 1;
}

static _Noreturn void become_server(const Server *server, int fd)
{
    const struct passwd *user = keep_user(getpwnam(server->user));
    struct sockaddr_in client;

    setsid();
    reset_signals();
    use_as_streams(fd);
    for (const Service *service = services; service; service = service->next)
        close(service->fd);
    if (user && become_user(user)) {
        if (server->internal) {
            serve_stream(server->internal, STDIN_FILENO);
            _exit(0);
        }
        setenv("HOME", user->pw_dir, true);
        setenv("LOGNAME", user->pw_name, true);
        execv(server->program, server->argv.items);
    }
    syslog(LOG_ERR, CONFIG_FILE ", line %d: cannot run %s as %s: %s", server->line, server->program,
           server->user, user ? strerror(errno) : "there is no such user");
    /* A request that stayed would start the server again. */
    if (!server->stream)
        take_datagram(STDIN_FILENO, 0, &client);
    else if (server->wait)
        take_connection(STDIN_FILENO, &client);
    _exit(STATUS_NOT_FOUND);
}

static pid_t start_server(Service *service, int fd)
{
    sigset_t all, usual;

    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &usual);
    pid_t pid = fork();
    if (pid == 0)
        become_server(&service->server, fd);
    sigprocmask(SIG_SETMASK, &usual, NULL);
    if (pid < 0) {
        syslog(LOG_ERR, "%s: cannot fork: %m", service->server.name);
        poll(NULL, 0, SECOND);
        return 0;
    }
    children = resize(children, child_count + 1, sizeof *children);
    children[child_count++] = (struct Child){pid, service};
    service->running++;
    return pid;
}

static bool admit(const Server *server, const struct sockaddr_in *client)
{
    bool allowed = is_allowed(server->name, client->sin_addr);

    if (logging || !allowed) {
        const struct hostent *host =
            gethostbyaddr(&client->sin_addr, sizeof client->sin_addr, AF_INET);
        openlog("inetd", LOG_PID, LOG_DAEMON); /* a visitor must not be able to fill the console */
        syslog(allowed ? LOG_INFO : LOG_WARNING, "%s/%s: %s %s (%s)", server->name,
               protocol_of(server), allowed ? "Connection from" : "Access denied to",
               host ? host->h_name : "unknown", inet_ntoa(client->sin_addr));
        openlog("inetd", LOG_PID | LOG_CONS, LOG_DAEMON);
    }
    return allowed;
}

/* A server that leaves its request unread would be started for ever. One that takes them is only
 * busy. */
static void lend_socket(Service *service, unsigned long request)
{
    long long now = milliseconds();

    if (!service->starts || request != service->datagram ||
        now - service->counting_since > WINDOW) {
        service->counting_since = now;
        service->starts = 0;
    }
    service->datagram = request;
    if (++service->starts <= MOST_STARTS) {
        service->holder = start_server(service, service->fd);
        return;
    }
    syslog(LOG_ERR,
           CONFIG_FILE ", line %d: the server of %s/%s is looping, and rests for 10 minutes",
           service->server.line, service->server.name, protocol_of(&service->server));
    service->starts = 0;
    stop_listening(service, REST);
}

static void serve(Service *service)
{
    const Server *server = &service->server;
    struct sockaddr_in client;

    if (server->stream && server->wait) {
        lend_socket(service, 0);
    } else if (server->stream) {
        int connection = take_connection(service->fd, &client);
        if (connection < 0 && errno != EINTR)
            poll(NULL, 0, GLANCE); /* whatever is short may be so for a while */
        if (connection >= 0 && admit(server, &client))
            start_server(service, connection);
        close(connection);
    } else if (server->internal) {
        int length = take_datagram(service->fd, 0, &client);
        if (length >= 0 && !is_internal_port(ntohs(client.sin_port)) && admit(server, &client) &&
            (length = server->internal->answer(datagram, length)) >= 0)
            sendto(service->fd, datagram, length, 0, &client, sizeof client);
    } else {
        unsigned long request = identify_datagram(service->fd, &client);
        if (request && admit(server, &client))
            lend_socket(service, request);
        else if (request)
            take_datagram(service->fd, 0, &client);
    }
}

/* An empty queue shows that the server took its request. */
static void take_socket_back(Service *service)
{
    service->holder = 0;
    if (poll(&(struct pollfd){service->fd, POLLIN, 0}, 1, 0) == 0)
        service->starts = 0;
}

static void reap(void)
{
    for (pid_t pid; (pid = waitpid(-1, NULL, WNOHANG)) > 0;) {
        for (size_t i = 0; i < child_count; i++) {
            Service *service = children[i].service;
            if (children[i].pid != pid)
                continue;
            if (service)
                service->running--;
            if (service && service->holder == pid)
                take_socket_back(service);
            children[i] = children[--child_count];
            break;
        }
    }
}

/* Sees to a service's timers, and gives the milliseconds until it must again, or -1. */
static int tend(Service *service)
{
    struct sockaddr_in client;

    if (service->fd < 0 && service->retry_at <= milliseconds())
        start_listening(service, say_in_log);
    if (service->fd < 0) {
        long long left = service->retry_at - milliseconds();
        return left > 0 ? left : 0;
    }
    if (!service->holder || service->server.wait || service->server.stream)
        return -1;
    /* Nothing tells when a nowait server has taken its datagram, so inetd has to look. */
    if (identify_datagram(service->fd, &client) == service->datagram)
        return GLANCE;
    take_socket_back(service);
    return -1;
}

static void serve_ready(int signals)
{
    struct pollfd waits[1 + MOST_SERVICES] = {{signals, POLLIN, 0}};
    int count = 1, timeout = -1;

    for (Service *service = services; service; service = service->next) {
        int left = tend(service);
        bool free = !service->holder && service->running < MOST_RUNNING;
        if (left >= 0 && (timeout < 0 || left < timeout))
            timeout = left;
        waits[count++] = (struct pollfd){free ? service->fd : -1, POLLIN, 0};
    }
    /* A signal goes first, so that a request which follows `inetd -c` finds the new services. */
    if (poll(waits, count, timeout) <= 0 || waits[0].revents)
        return;
    count = 1;
    for (Service *service = services; service; service = service->next)
        if (waits[count++].revents)
            serve(service);
}

static void interrupt(int sig)
{
    (void)sig;
}

static int run_daemon(void)
{
    static const int heeded[] = {SIGCHLD, SIGHUP, SIGQUIT, SIGTERM};
    const char *zone = getenv("TZ") ? copy_string(getenv("TZ")) : NULL;
    struct rlimit files;

    start_daemon(PID_FILE);
    openlog("inetd", LOG_PID | LOG_CONS, LOG_DAEMON);
    clearenv();
    putenv("PATH=/usr/bin:/usr/sbin");
    if (zone)
        setenv("TZ", zone, true);
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur < 2 * MOST_SERVICES) {
        files.rlim_cur = 2 * MOST_SERVICES;
        setrlimit(RLIMIT_NOFILE, &files);
    }
    catch_signal(SIGALRM, interrupt);
    int signals = signal_pipe(heeded, COUNT(heeded));
    if (!configure(say_everywhere))
        return 1;
    daemon_is_ready();
    for (;; serve_ready(signals)) {
        for (char sig; read(signals, &sig, 1) == 1;) {
            if (sig == SIGTERM)
                return 0;
            if (sig == SIGHUP)
                configure(say_in_log);
            if (sig == SIGQUIT)
                syslog(LOG_INFO, "Connection logging is %s", (logging = !logging) ? "on" : "off");
        }
        reap();
    }
}

int run(char **argv)
{
    Service *checked;

    if (*parse_options(argv, "ckl", 0, "[-c|-k|-l]"))
        usage();
    require_superuser();
    if (option('k'))
        return stop_daemon(PID_FILE);
    if (option('c')) {
        /* The daemon tells only the log of mistakes, so they are looked for here too. */
        if (read_services(&checked, say_on_stderr))
            check_security(checked, say_on_stderr);
        signal_daemon(PID_FILE, SIGHUP);
    } else if (option('l') && running_daemon(PID_FILE)) {
        signal_daemon(PID_FILE, SIGQUIT);
    } else {
        logging = option('l');
        return run_daemon();
    }
    return exit_status;
}
