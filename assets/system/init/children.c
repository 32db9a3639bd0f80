/* Starting, stopping and reaping the processes of init. */
#include "init.h"

#include <poll.h>
#include <stdarg.h>

#define SHELL "/sbin/sh"

enum {
    GRACE = 20 * SECOND,
    /* An entry may start this often within the window, and is then left alone for the rest. */
    MOST_STARTS = 10,
    WINDOW = 2 * 60 * SECOND,
    REST = 5 * 60 * SECOND,
};

/* A console that is stopped loses the message, rather than hold up the system. */
void say(const char *format, ...)
{
    char text[512];
    va_list arguments;
    int console = open(CONSOLE, O_WRONLY | O_NOCTTY | O_NONBLOCK);

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    dprintf(console < 0 ? STDERR_FILENO : console, "INIT: %s\n", text);
    if (console >= 0)
        close(console);
}

/* The child writes its own record, so that it is there before getty looks for it. */
static void record_start(const Entry *entry)
{
    struct utmpx record = {.ut_type = INIT_PROCESS, .ut_pid = getpid()};
    char *rest = copy_string(entry->command), *program = next_word(&rest);

    SET_TEXT(record.ut_id, entry->id);
    SET_TEXT(record.ut_user, strrchr(program, '/') ? strrchr(program, '/') + 1 : program);
    put_record(&record);
}

/* True in the child, which leads a session. Signals wait until it has dropped init's handlers. */
static bool fork_for(Entry *entry)
{
    sigset_t all, usual;

    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &usual);
    pid_t pid = fork();
    if (pid == 0) {
        setsid();
        reset_signals();
        return true;
    }
    if (pid < 0)
        say("cannot start %s: %s", entry->id, strerror(errno));
    entry->pid = pid < 0 ? 0 : pid;
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return false;
}

static _Noreturn void run_shell(const char *name, const char *command)
{
    execl(SHELL, name, command ? "-c" : NULL, command, NULL);
    say("%s: %s", SHELL, strerror(errno));
    _exit(STATUS_NOT_FOUND);
}

/* The process reads nothing, and writes on the console without taking it from getty. */
void start(Entry *entry)
{
    entry->ran = true;
    if (entry->pid || !fork_for(entry))
        return;
    int console = open(CONSOLE, O_WRONLY | O_NOCTTY);
    if (console >= 0)
        use_as_streams(console);
    close(STDIN_FILENO);
    open("/dev/null", O_RDONLY);
    record_start(entry);
    run_shell("sh", format_string("exec %s", entry->command));
}

/* Counts a start, and reports whether that makes too many within a window of time. */
static bool starts_too_often(Entry *entry, int window)
{
    long long now = milliseconds();

    if (!entry->starts || now - entry->counting_since > window) {
        entry->counting_since = now;
        entry->starts = 0;
    }
    return ++entry->starts > MOST_STARTS;
}

/* False if the shell keeps ending, as it does when there is no console. */
bool start_single_user_shell(Entry *entry)
{
    if (starts_too_often(entry, 20 * SECOND))
        return false;
    if (!fork_for(entry))
        return entry->pid;
    int console = open(CONSOLE, O_RDWR);
    struct termios modes;
    if (console < 0) {
        say("%s: %s", CONSOLE, strerror(errno));
        _exit(STATUS_NOT_FOUND);
    }
    use_as_streams(console);
    if (tcgetattr(STDIN_FILENO, &modes) == 0) {
        make_sane(&modes);
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    }
    struct utmpx record = {.ut_type = USER_PROCESS, .ut_pid = getpid(), .ut_user = "root"};
    SET_TEXT(record.ut_id, entry->id);
    name_line(&record, CONSOLE + strlen(DEVICES));
    put_record(&record);
    putenv("HOME=/");
    putenv("LOGNAME=root");
    putenv("SHELL=" SHELL);
    run_shell("-sh", NULL);
}

/* Starts an entry whose process is not running, unless that has been needed too often. */
void respawn(Entry *entry)
{
    long long now = milliseconds();

    if (entry->pid || entry->resume_at > now)
        return;
    if (starts_too_often(entry, WINDOW)) {
        say("%s is respawning too rapidly, and rests for 5 minutes: %s", entry->id, entry->command);
        entry->resume_at = now + REST;
        return;
    }
    start(entry);
    if (!entry->pid)
        entry->resume_at = now + GRACE; /* there may be room for a process by then */
}

static void signal_entry(const Entry *entry, int sig)
{
    if (kill(-entry->pid, sig) < 0)
        kill(entry->pid, sig); /* it has yet to make its group */
}

static bool is_login(pid_t pid)
{
    setutxent();
    for (const struct utmpx *record; (record = getutxent());)
        if (record->ut_pid == pid && record->ut_type == USER_PROCESS)
            return true;
    return false;
}

/* Warns the process now, and kills it after the grace period. */
void stop(Entry *entry)
{
    if (!entry->pid || entry->kill_at)
        return;
    entry->kill_at = milliseconds() + GRACE;
    signal_entry(entry, SIGTERM);
    if (is_login(entry->pid))
        signal_entry(entry, SIGHUP); /* an interactive shell ignores SIGTERM */
}

/* Gives the sooner of a timeout for poll and the time left to a deadline. */
static int sooner(int timeout, long long deadline, long long now)
{
    return deadline > now && (timeout < 0 || deadline - now < timeout) ? deadline - now : timeout;
}

/*
 * Reaps children, orphans included, and kills those whose grace is over. Gives the milliseconds
 * until an entry needs attention, 0 if a child has ended, or -1. `shell` heads the entries.
 */
int tend_children(Entry *shell)
{
    long long now = milliseconds();
    int timeout = -1, status;

    shell->next = entries;
    for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG)) > 0; timeout = 0) {
        for (Entry *entry = shell; entry; entry = entry->next) {
            if (entry->pid != pid)
                continue;
            entry->pid = entry->kill_at = 0;
            if (entry != shell && is_login(pid))
                entry->starts = 0; /* a line on which people log in is busy, not broken */
        }
        record_exit(pid, status);
    }
    for (Entry *entry = shell; entry; entry = entry->next) {
        if (entry->kill_at && entry->kill_at <= now)
            signal_entry(entry, SIGKILL);
        timeout = sooner(sooner(timeout, entry->kill_at, now), entry->resume_at, now);
    }
    return timeout;
}

/* Asks every other process to end, and kills those that have not within 5 seconds. */
void end_all_processes(void)
{
    enum { PATIENCE = 5 * SECOND, GLANCE = 20 };
    long long deadline = milliseconds() + PATIENCE;

    kill(-1, SIGTERM);
    kill(-1, SIGHUP); /* which is what ends an interactive shell */
    kill(-1, SIGCONT);
    while (kill(-1, 0) == 0 && milliseconds() < deadline) {
        int status;
        for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG)) > 0;)
            record_exit(pid, status);
        poll(NULL, 0, GLANCE);
    }
    kill(-1, SIGKILL);
}
