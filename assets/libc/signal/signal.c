/* The ISO C, System V and BSD ways to handle and send signals; see signal(2) and sighold(2). */
#include "internal/libc.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

typedef void (*handler_t)(int);

/* The signals for which siginterrupt has turned restarting off. */
static sigset_t interrupting;

static handler_t install(int number, handler_t handler, int flags)
{
    struct sigaction old, action = {.sa_handler = handler, .sa_flags = flags};
    return sigaction(number, &action, &old) < 0 ? SIG_ERR : old.sa_handler;
}

static int change_mask(int how, int number, sigset_t *old)
{
    sigset_t set = {{0}};
    return sigaddset(&set, number) < 0 ? -1 : sigprocmask(how, &set, old);
}

handler_t signal(int number, handler_t handler)
{
    struct sigvec old, vector = {.sv_handler = handler, .sv_flags = SV_RESETHAND};
    return sigvector(number, &vector, &old) < 0 ? SIG_ERR : old.sv_handler;
}

handler_t bsd_signal(int number, handler_t handler)
{
    return install(number, handler, sigismember(&interrupting, number) ? 0 : SA_RESTART);
}

int siginterrupt(int number, int interrupts)
{
    struct sigaction action;

    if (sigaction(number, NULL, &action) < 0)
        return -1;
    if (interrupts) {
        sigaddset(&interrupting, number);
        action.sa_flags &= ~SA_RESTART;
    } else {
        sigdelset(&interrupting, number);
        action.sa_flags |= SA_RESTART;
    }
    return sigaction(number, &action, NULL);
}

int sigvec(int number, const struct sigvec *vector, struct sigvec *old)
{
    if (!vector)
        return sigvector(number, NULL, old);
    struct sigvec berkeley = *vector;
    berkeley.sv_flags |= SV_BSDSIG;
    return sigvector(number, &berkeley, old);
}

handler_t sigset(int number, handler_t handler)
{
    struct sigaction current;
    sigset_t blocked;
    handler_t old;

    if (handler == SIG_HOLD)
        old = sigaction(number, NULL, &current) < 0 ? SIG_ERR : current.sa_handler;
    else
        old = install(number, handler, 0);
    if (old == SIG_ERR ||
        change_mask(handler == SIG_HOLD ? SIG_BLOCK : SIG_UNBLOCK, number, &blocked) < 0)
        return SIG_ERR;
    return sigismember(&blocked, number) ? SIG_HOLD : old;
}

int sighold(int number)
{
    return change_mask(SIG_BLOCK, number, NULL);
}

int sigrelse(int number)
{
    return change_mask(SIG_UNBLOCK, number, NULL);
}

int sigignore(int number)
{
    return install(number, SIG_IGN, 0) == SIG_ERR ? -1 : 0;
}

/* X/Open's sigpause, which takes a signal; the plain name is BSD's, which takes a mask. */
int _xpg_sigpause(int number)
{
    sigset_t mask;
    sigprocmask(SIG_BLOCK, NULL, &mask);
    return sigdelset(&mask, number) < 0 ? -1 : sigsuspend(&mask);
}
ALIAS(_xpg4_sigpause, _xpg_sigpause);

/* The stubs of <sys/lwp.h>, by the names that they have within the library. */
int lwp_self(void);
int lwp_kill(int thread, int number);

int raise(int number)
{
    return lwp_kill(lwp_self(), number);
}

HIDDEN int __sys_sigwait(const sigset_t *set, int *number);

/* Unlike its kin, this gives the error and leaves errno alone. */
int sigwait(const sigset_t *set, int *number)
{
    int saved = errno, error = __sys_sigwait(set, number) < 0 ? errno : 0;
    errno = saved;
    return error;
}

int killpg(pid_t group, int number)
{
    /* To kill, -1 means every process. */
    return group < 0 || group == 1 ? fail(EINVAL) : kill(-group, number);
}

size_t sigspace(size_t size)
{
    static void *space;
    static size_t guaranteed;
    size_t former = guaranteed;

    if ((ssize_t)size < 0)
        return former;
    stack_t stack = {.ss_size = size + MINSIGSTKSZ, .ss_flags = size ? 0 : SS_DISABLE};
    if (size && !(stack.ss_sp = malloc(stack.ss_size)))
        return -1;
    if (sigaltstack(&stack, NULL) < 0) {
        free(stack.ss_sp);
        return -1;
    }
    free(space);
    space = stack.ss_sp;
    guaranteed = size;
    return former;
}
