/* What init is asked to do, through its FIFO or by a signal. */
#include "init.h"

#include <poll.h>

static int fifo = -1, signals;
static bool requested[UCHAR_MAX + 1];
static char requested_level;

static void open_fifo(void)
{
    if (fifo >= 0)
        close(fifo);
    unlink(INIT_FIFO);
    fifo = mkfifo(INIT_FIFO, 0600) < 0 ? -1 : open(INIT_FIFO, O_RDWR | O_NONBLOCK);
    if (fifo < 0)
        say("%s: %s", INIT_FIFO, strerror(errno));
    close_on_exec(fifo);
}

void listen_for_requests(void)
{
    static const int heeded[] = {SIGCHLD, SIGHUP, SIGPWR};

    /* The end of init is the end of the system, so no stray signal may bring it about. */
    for (int sig = 1; sig < NSIG; sig++)
        if (sig != SIGILL && sig != SIGBUS && sig != SIGSEGV && sig != SIGFPE)
            catch_signal(sig, SIG_IGN);
    signals = signal_pipe(heeded, COUNT(heeded));
    open_fifo();
}

static void note(unsigned char request)
{
    if (isdigit(request) ? request <= '6' : request == SINGLE_USER || request == REQUEST_REBOOT)
        requested_level = request;
    else
        requested[request] = true;
}

/* Sleeps until there is a request, a child has ended, the time is up or `other_fd` has input. */
void await_event(int timeout, int other_fd)
{
    struct pollfd waits[] = {{signals, POLLIN, 0}, {fifo, POLLIN, 0}, {other_fd, POLLIN, 0}};
    unsigned char byte;

    poll(waits, COUNT(waits), timeout);
    while (read(fifo, &byte, 1) == 1)
        note(byte);
    while (read(signals, &byte, 1) == 1) {
        if (byte == SIGPWR)
            note(REQUEST_POWER_FAILED);
        if (byte == SIGHUP)
            note('q');
        if (byte == SIGHUP && access(INIT_FIFO, F_OK) < 0)
            open_fifo();
    }
}

bool take_request(char request)
{
    bool was = requested[(unsigned char)request];
    requested[(unsigned char)request] = false;
    return was;
}

/* The latest run level that was asked for, or REQUEST_REBOOT; 0 if there is none. */
char level_requested(void)
{
    return requested_level;
}

char take_level_request(void)
{
    char level = requested_level;
    requested_level = 0;
    return level;
}
