/* Becoming a daemon, of which there is one at a time. */
#include "system.h"

#include <poll.h>

static int ready_pipe[2], signals_pipe[2];

/* A daemon holds a lock on the file of its pid, so a file left by an earlier boot misleads nobody.
 */
pid_t running_daemon(const char *pid_file)
{
    struct flock lock = {.l_type = F_WRLCK};
    int fd = open(pid_file, O_RDONLY | O_NONBLOCK);

    if (fd < 0)
        return 0;
    bool locked = fcntl(fd, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(fd);
    return locked ? lock.l_pid : 0;
}

/* Returns in the daemon. The command exits once that is ready, or has failed. */
void start_daemon(const char *pid_file)
{
    struct flock lock = {.l_type = F_WRLCK};
    char byte;

    for (int fd = getdtablesize() - 1; fd > STDERR_FILENO; fd--)
        close(fd);
    pid_t pid = pipe(ready_pipe) < 0 ? -1 : fork();
    if (pid < 0)
        die_of("cannot fork");
    if (pid > 0) {
        close(ready_pipe[1]);
        exit(read(ready_pipe[0], &byte, 1) != 1);
    }
    close(ready_pipe[0]);
    setsid();
    chdir("/");
    umask(022);
    reset_signals();
    int fd = open(pid_file, O_WRONLY | O_CREAT | O_NONBLOCK, 0644);
    if (fd < 0)
        die_of(pid_file);
    if (fcntl(fd, F_SETLK, &lock) < 0)
        die("it is running already, as process %d", running_daemon(pid_file));
    close_on_exec(fd);
    ftruncate(fd, 0);
    dprintf(fd, "%d\n", getpid());
}

void daemon_is_ready(void)
{
    use_as_streams(open("/dev/null", O_RDWR));
    write(ready_pipe[1], "", 1);
    close(ready_pipe[1]);
}

static void note_signal(int sig)
{
    int error = errno;
    write(signals_pipe[1], &(char){sig}, 1);
    errno = error;
}

/* Returns a descriptor from which each of the signals can be read, as a byte, once it has come. */
int signal_pipe(const int *signals, size_t count)
{
    if (pipe(signals_pipe) < 0)
        die_of("cannot make a pipe");
    for (size_t i = 0; i < COUNT(signals_pipe); i++) {
        close_on_exec(signals_pipe[i]);
        set_blocking(signals_pipe[i], false);
    }
    for (size_t i = 0; i < count; i++)
        catch_signal(signals[i], note_signal);
    return signals_pipe[0];
}

pid_t signal_daemon(const char *pid_file, int sig)
{
    pid_t pid = running_daemon(pid_file);

    if (!pid || kill(pid, sig) < 0)
        die("it is not running");
    return pid;
}

/* Waits until the daemon has gone, so that it can be started again at once. */
int stop_daemon(const char *pid_file)
{
    enum { PATIENCE = 5 * SECOND, GLANCE = 10 };
    long long deadline = milliseconds() + PATIENCE;

    for (pid_t pid = signal_daemon(pid_file, SIGTERM); running_daemon(pid_file) == pid;
         poll(NULL, 0, GLANCE))
        if (milliseconds() > deadline)
            die("process %d does not stop", pid);
    return 0;
}
