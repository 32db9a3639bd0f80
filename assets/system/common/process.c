/* Starting, signalling and ending processes. */
#include "system.h"

#include <grp.h>
#include <sys/time.h>

/* A clock that setting the date does not move. */
long long milliseconds(void)
{
    return gethrtime() / 1000000;
}

/* The signal interrupts a call that waits, and the handler stays. */
void catch_signal(int sig, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler};
    sigaction(sig, &action, NULL);
}

void reset_signals(void)
{
    sigset_t none;

    for (int sig = 1; sig < NSIG; sig++)
        catch_signal(sig, SIG_DFL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

void use_as_streams(int fd)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(fd, stream);
    if (fd > STDERR_FILENO)
        close(fd);
}

void close_on_exec(int fd)
{
    fcntl(fd, F_SETFD, FD_CLOEXEC);
}

void set_blocking(int fd, bool blocking)
{
    int flags = fcntl(fd, F_GETFL);
    fcntl(fd, F_SETFL, blocking ? flags & ~O_NONBLOCK : flags | O_NONBLOCK);
}

void require_superuser(void)
{
    if (geteuid() != 0)
        die("only the superuser may do that");
}

bool become_user(const struct passwd *user)
{
    return initgroups(user->pw_name, user->pw_gid) == 0 && setgid(user->pw_gid) == 0 &&
           setuid(user->pw_uid) == 0;
}

/* False if no init is listening. */
bool tell_init(char request)
{
    int fd = open(INIT_FIFO, O_WRONLY | O_NONBLOCK);
    if (fd < 0)
        return false;
    bool told = write(fd, &request, 1) == 1;
    close(fd);
    return told;
}
