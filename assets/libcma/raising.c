/* The ptdexc_ functions of <dce/pthread_exc.h>, which raise an exception in place of failing. */
#include "libcma.h"

static long checked(long result)
{
    if (result != -1)
        return result;
    switch (errno) {
    case EINVAL:
    case ERANGE:
        RAISE(cma_e_badparam);
    case ESRCH:
        RAISE(cma_e_existence);
    case EBUSY:
    case EDEADLK:
        RAISE(cma_e_in_use);
    case EAGAIN:
    case ENOMEM:
        RAISE(exc_e_insfmem);
    case ENOSYS:
        RAISE(cma_e_unimp);
    default:
        RAISE(cma_e_use_error);
    }
}

/* That the time ran out is an answer, here as in the plain form. */
int ptdexc_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                          const struct timespec *deadline)
{
    int result = pthread_cond_timedwait(condition, mutex, deadline);
    return result == -1 && errno == EAGAIN ? -1 : checked(result);
}

/* Passes on six words, which is the most that any of these takes, and up to two of result. */
#define FORWARD(type, name, filter)                                                                \
    type plain_##name(long, long, long, long, long, long) __asm__("pthread_" #name);               \
    type ptdexc_##name(long a, long b, long c, long d, long e, long f)                             \
    {                                                                                              \
        return filter(plain_##name(a, b, c, d, e, f));                                             \
    }
#define RAISING(name) FORWARD(long, name, checked)
#define UNFAILING(name) FORWARD(long long, name, )

/* clang-format off */
UNFAILING(exit) UNFAILING(self) UNFAILING(equal) UNFAILING(getunique_np) UNFAILING(yield)
UNFAILING(testcancel) UNFAILING(lock_global_np) UNFAILING(unlock_global_np)
RAISING(create) RAISING(join) RAISING(detach) RAISING(getprio) RAISING(setprio)
RAISING(getscheduler) RAISING(setscheduler) RAISING(once) RAISING(delay_np)
RAISING(get_expiration_np) RAISING(cancel) RAISING(setcancel) RAISING(setasynccancel)
RAISING(signal_to_cancel_np) RAISING(attr_create) RAISING(attr_delete)
RAISING(attr_getinheritsched) RAISING(attr_setinheritsched) RAISING(attr_getprio)
RAISING(attr_setprio) RAISING(attr_getsched) RAISING(attr_setsched) RAISING(attr_getstacksize)
RAISING(attr_setstacksize) RAISING(attr_getguardsize_np) RAISING(attr_setguardsize_np)
RAISING(mutexattr_create) RAISING(mutexattr_delete) RAISING(mutexattr_getkind_np)
RAISING(mutexattr_setkind_np) RAISING(mutex_init) RAISING(mutex_destroy) RAISING(mutex_lock)
RAISING(mutex_trylock) RAISING(mutex_unlock) RAISING(condattr_create) RAISING(condattr_delete)
RAISING(cond_init) RAISING(cond_destroy) RAISING(cond_signal) RAISING(cond_signal_int_np)
RAISING(cond_broadcast) RAISING(cond_wait) RAISING(keycreate) RAISING(getspecific)
RAISING(setspecific)
