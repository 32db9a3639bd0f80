/* telnetd: joins a connection from inetd to login, through a pseudo-terminal; see RFC 854. */
#include "system.h"

#include <arpa/inet.h>
#include <arpa/telnet.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/utsname.h>

enum {
    NETWORK = STDIN_FILENO,
    BUFFER_SIZE = 4096,
    LONGEST_TYPE = 40,
    TYPE_PATIENCE = 2 * SECOND,
    EXIT_PATIENCE = 5 * SECOND,
};

static int master;
static Text to_network, to_terminal;
static bool awaiting_type = true;

/* The state of an option on one side. */
static struct Option {
    bool on, asked;
} mine[UCHAR_MAX + 1], theirs[UCHAR_MAX + 1];

#define QUEUE(...) text_append(&to_network, (char[]){__VA_ARGS__}, sizeof(char[]){__VA_ARGS__})

static void propose(int verb, int name)
{
    (verb == WILL ? mine : theirs)[name].asked = true;
    QUEUE(IAC, verb, name);
}

/* Neither an answer nor a request for what is already so gets an answer, so nothing can loop. */
static void negotiate(int verb, int name)
{
    bool about_me = verb == DO || verb == DONT, wanted = verb == DO || verb == WILL;
    struct Option *state = about_me ? &mine[name] : &theirs[name], old = *state;
    bool known = name == TELOPT_BINARY || name == TELOPT_SGA ||
                 (about_me ? name == TELOPT_ECHO : name == TELOPT_TTYPE || name == TELOPT_NAWS);

    *state = (struct Option){.on = wanted && known};
    if (!old.asked && old.on != wanted)
        QUEUE(IAC, about_me ? (state->on ? WILL : WONT) : (state->on ? DO : DONT), name);
    if (!about_me && name == TELOPT_TTYPE && state->on && !old.on)
        QUEUE(IAC, SB, TELOPT_TTYPE, TELQUAL_SEND, IAC, SE);
    else if (!about_me && name == TELOPT_TTYPE && !state->on)
        awaiting_type = false;
}

static void take_parameters(unsigned char *text, size_t length)
{
    if (length == 5 && text[0] == TELOPT_NAWS) {
        struct winsize size = {.ws_col = text[1] << 8 | text[2], .ws_row = text[3] << 8 | text[4]};
        ioctl(master, TIOCSWINSZ, &size);
    } else if (length > 2 && text[0] == TELOPT_TTYPE && text[1] == TELQUAL_IS && awaiting_type) {
        char *type = (char *)text + 2;

        text[length] = '\0';
        for (char *c = type; *c; c++)
            *c = tolower((unsigned char)*c);
        if (isalnum((unsigned char)*type) &&
            !type[strspn(type, "abcdefghijklmnopqrstuvwxyz0123456789+-._")])
            setenv("TERM", type, true);
        awaiting_type = false;
    }
}

static void obey(int command)
{
    static const char here[] = "\r\n[Yes]\r\n";
    int key = command == IP || command == BREAK ? VINTR
              : command == EC                   ? VERASE
              : command == EL                   ? VKILL
                                                : -1;
    struct termios modes;

    if (command == AYT)
        text_append(&to_network, here, strlen(here));
    if (command == AO)
        tcflush(master, TCOFLUSH);
    if (key >= 0 && tcgetattr(master, &modes) == 0 && modes.c_cc[key] != _POSIX_VDISABLE)
        text_append(&to_terminal, (char *)&modes.c_cc[key], 1);
}

/* Acts on one byte from the client, and says whether it is a key. */
static bool decode(unsigned char c)
{
    static enum { DATA, AFTER_CR, AFTER_IAC, OPTION, PARAMETERS, PARAMETERS_IAC } state;
    static unsigned char verb, parameters[2 + LONGEST_TYPE + 1];
    static size_t count;
    bool ends_line = state == AFTER_CR && (c == '\0' || c == '\n');

    if (state == DATA || state == AFTER_CR) {
        state = c == IAC ? AFTER_IAC : c == '\r' && !theirs[TELOPT_BINARY].on ? AFTER_CR : DATA;
        return c != IAC && !ends_line;
    }
    if (state == AFTER_IAC) {
        obey(verb = c);
        count = 0;
        state = c == SB ? PARAMETERS : c >= WILL && c <= DONT ? OPTION : DATA;
        return c == IAC;
    }
    if (state == OPTION) {
        negotiate(verb, c);
        state = DATA;
    } else if (state == PARAMETERS && c == IAC) {
        state = PARAMETERS_IAC;
    } else if (state == PARAMETERS_IAC && c != IAC) {
        take_parameters(parameters, count);
        state = DATA;
    } else {
        if (count < sizeof parameters - 1)
            parameters[count++] = c;
        state = PARAMETERS;
    }
    return false;
}

static bool is_over(ssize_t result)
{
    return result == 0 || (result < 0 && errno != EAGAIN && errno != EINTR);
}

/* Each of these gives false once its side has closed. */
static bool read_network(void)
{
    char buffer[BUFFER_SIZE];
    ssize_t length = read(NETWORK, buffer, sizeof buffer);

    for (ssize_t i = 0; i < length; i++)
        if (decode(buffer[i]))
            text_append(&to_terminal, buffer + i, 1);
    return !is_over(length);
}

static ssize_t read_terminal(void)
{
    unsigned char buffer[BUFFER_SIZE];
    ssize_t length = read(master, buffer, sizeof buffer);

    for (ssize_t i = 0; i < length; i++) {
        QUEUE(buffer[i]);
        if (buffer[i] == IAC)
            QUEUE(IAC);
        if (buffer[i] == '\r' && !mine[TELOPT_BINARY].on && i + 1 < length && buffer[i + 1] != '\n')
            QUEUE('\0');
    }
    return length;
}

static bool flush(int fd, Text *queue)
{
    if (!queue->length)
        return true;
    ssize_t length = write(fd, queue->data, queue->length);
    if (length > 0)
        memmove(queue->data, queue->data + length, queue->length -= length);
    return !is_over(length);
}

static bool has_room(const Text *queue)
{
    return queue->length < BUFFER_SIZE;
}

/* The client's requests are answered, so reading them takes room in both queues. */
static short network_events(void)
{
    return (has_room(&to_terminal) && to_network.length < 8 * BUFFER_SIZE ? POLLIN : 0) |
           (to_network.length ? POLLOUT : 0);
}

/* A client that does not speak the protocol is given a little time to name its terminal. */
static bool open_negotiation(void)
{
    long long deadline = milliseconds() + TYPE_PATIENCE;

    propose(WILL, TELOPT_ECHO);
    propose(WILL, TELOPT_SGA);
    propose(DO, TELOPT_NAWS);
    propose(DO, TELOPT_TTYPE);
    for (long long left; awaiting_type && (left = deadline - milliseconds()) > 0;) {
        struct pollfd wait = {NETWORK, network_events(), 0};
        poll(&wait, 1, left);
        if (!flush(NETWORK, &to_network) || (wait.revents & ~POLLOUT && !read_network()))
            return false;
    }
    awaiting_type = false;
    return true;
}

static _Noreturn void become_login(const char *slave, const char *client)
{
    struct utmpx record = {.ut_type = LOGIN_PROCESS, .ut_pid = getpid(), .ut_user = "LOGIN"};
    struct utsname system;

    setsid();
    reset_signals();
    int terminal = open(slave, O_RDWR);
    if (terminal < 0)
        _exit(1);
    use_as_streams(terminal);
    name_line(&record, slave + strlen(DEVICES));
    put_record(&record);
    if (option('b'))
        show_file(option('b'));
    else if (uname(&system) >= 0)
        dprintf(STDOUT_FILENO, "\n%s %s %s %s (%s)\n\n", system.sysname, system.nodename,
                system.release, system.machine, slave + strlen(DEVICES));
    execl(LOGIN, "login", "-h", client, NULL);
    die_of(LOGIN);
}

/* Carries data until the client hangs up, or the session ends and its last output has gone. */
static void relay(int child_ended)
{
    for (bool ended = false;;) {
        while (ended && has_room(&to_network) && read_terminal() > 0)
            continue;
        if (ended && !to_network.length)
            return;
        short terminal_events =
            (has_room(&to_network) ? POLLIN : 0) | (to_terminal.length ? POLLOUT : 0);
        struct pollfd waits[] = {{NETWORK, ended ? POLLOUT : network_events(), 0},
                                 {ended || !terminal_events ? -1 : master, terminal_events, 0},
                                 {ended ? -1 : child_ended, POLLIN, 0}};

        if (poll(waits, COUNT(waits), -1) < 0)
            continue;
        if (waits[0].revents & ~POLLOUT && !read_network())
            return;
        if (waits[1].revents & ~POLLOUT)
            ended = is_over(read_terminal());
        ended = ended || waits[2].revents;
        flush(master, &to_terminal);
        if (!flush(NETWORK, &to_network))
            return;
    }
}

int run(char **argv)
{
    static const int heeded[] = {SIGCHLD, SIGTERM, SIGHUP};
    struct sockaddr_in client;
    int status = 0;

    if (*parse_options(argv, "b:", 0, "[-b banner-file]"))
        usage();
    if (getpeername(NETWORK, &client, &(int){sizeof client}) < 0 || client.sin_family != AF_INET)
        die("it must be started by inetd");
    require_superuser();
    const char *slave = (master = posix_openpt(O_RDWR | O_NOCTTY)) < 0 ? NULL : ptsname(master);
    if (!slave)
        die("no terminal is free");
    close_on_exec(master);
    set_blocking(master, false);
    set_blocking(NETWORK, false);
    setsockopt(NETWORK, SOL_SOCKET, SO_OOBINLINE, &(int){1}, sizeof(int));
    catch_signal(SIGPIPE, SIG_IGN);
    unsetenv("TERM");
    if (!open_negotiation())
        return 0;

    int signals = signal_pipe(heeded, COUNT(heeded));
    pid_t pid = fork();
    if (pid < 0)
        die_of("cannot fork");
    if (pid == 0)
        become_login(slave, inet_ntoa(client.sin_addr));
    relay(signals);
    shutdown(NETWORK, SHUT_RDWR);
    close(master);
    long long deadline = milliseconds() + EXIT_PATIENCE;
    while (waitpid(pid, &status, WNOHANG) == 0 && milliseconds() < deadline)
        poll(NULL, 0, SECOND / 50);
    record_exit(pid, status);
    return 0;
}
