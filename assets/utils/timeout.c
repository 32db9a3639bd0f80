/* timeout: runs a command, and sends it a signal if it takes too long. */
#include "utils.h"

#include <signal.h>
#include <sys/time.h>
#include <sys/wait.h>

enum { STATUS_TIMED_OUT = 124, STATUS_OWN_FAILURE = 125 };

static const struct {
    char name[5];
    int number;
} signals[] = {{"HUP", SIGHUP},   {"INT", SIGINT},   {"QUIT", SIGQUIT}, {"ABRT", SIGABRT},
               {"KILL", SIGKILL}, {"ALRM", SIGALRM}, {"TERM", SIGTERM}, {"USR1", SIGUSR1},
               {"USR2", SIGUSR2}, {"PIPE", SIGPIPE}, {"STOP", SIGSTOP}};

static int parse_signal(const char *name)
{
    for (size_t i = 0; i < COUNT(signals); i++)
        if (strcasecmp(name + (strncasecmp(name, "SIG", 3) ? 0 : 3), signals[i].name) == 0)
            return signals[i].number;
    if (!isdigit((unsigned char)*name) || parse_number(name, 0) >= NSIG)
        die("%s: unknown signal", name);
    return atoi(name);
}

/* Reads a number of seconds, or of minutes, hours or days. Zero means no limit. */
static struct itimerval parse_duration(const char *text)
{
    static const char units[] = "smhd";
    static const int seconds_in[] = {1, 60, 3600, 86400, 1};
    char *end;
    double seconds = strtod(text, &end);
    const char *unit = strchr(units, *end);
    if (end == text || !unit || (*end && end[1]) || !(seconds >= 0))
        die("%s: not a valid duration", text);
    seconds *= seconds_in[unit - units];
    long long microseconds = (seconds < INT_MAX ? seconds : INT_MAX) * 1e6;
    microseconds += seconds > 0 && !microseconds;
    return (struct itimerval){.it_value = {microseconds / 1000000, microseconds % 1000000}};
}

/* A signal that is ignored, even by default, is never pending. */
static void keep_pending(int number)
{
    (void)number;
}

int timeout_main(char **argv)
{
    static const int awaited[] = {SIGALRM, SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    failure_status = STATUS_OWN_FAILURE;
    char **operands = parse_options(
        argv, "fk:ps:", 2, "[-fp] [-k duration] [-s signal] duration command [argument ...]");
    struct itimerval limit = parse_duration(*operands);
    struct itimerval grace = parse_duration(option('k') ? option('k') : "0");
    int first_signal = option('s') ? parse_signal(option('s')) : SIGTERM, status;
    sigset_t set, original;

    /* A group of its own lets the signal reach the command's children too. */
    if (!option('f'))
        setpgid(0, 0);
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT(awaited); i++)
        sigaddset(&set, awaited[i]);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = keep_pending}, NULL);
    sigprocmask(SIG_BLOCK, &set, &original);
    pid_t child = fork();
    if (child < 0)
        die_of("cannot fork");
    if (child == 0) {
        sigprocmask(SIG_SETMASK, &original, NULL);
        become(operands + 1);
    }

    bool timed_out = false;
    setitimer(ITIMER_REAL, &limit, NULL);
    for (int number; waitpid(child, &status, WNOHANG) == 0;) {
        if (sigwait(&set, &number) != 0 || number == SIGCHLD)
            continue;
        if (number == SIGALRM) {
            number = timed_out ? SIGKILL : first_signal;
            timed_out = true;
            setitimer(ITIMER_REAL, &grace, NULL);
        }
        kill(child, number);
        kill(child, SIGCONT);
        if (!option('f')) {
            signal(number, SIG_IGN);
            kill(0, number);
        }
    }
    if (timed_out && !option('p'))
        return STATUS_TIMED_OUT;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
