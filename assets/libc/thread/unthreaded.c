/*
 * The thread functions of a process that has no thread library. HP's libc has these so that a
 * thread-safe library can be used by a program with one thread, where every lock is free. A thread
 * library comes before libc in a program's list, and takes their place.
 */
#include "internal/libc.h"

#include <signal.h>

enum { FIRST_THREAD = 1 };

int pthread_mutex_init(void)
{
    return 0;
}
ALIAS(pthread_mutex_destroy, pthread_mutex_init);
ALIAS(pthread_mutex_lock, pthread_mutex_init);
ALIAS(pthread_mutex_trylock, pthread_mutex_init);
ALIAS(pthread_mutex_unlock, pthread_mutex_init);
ALIAS(pthread_mutexattr_init, pthread_mutex_init);
ALIAS(pthread_mutexattr_destroy, pthread_mutex_init);
ALIAS(pthread_mutexattr_setpshared, pthread_mutex_init);
ALIAS(pthread_mutexattr_settype, pthread_mutex_init);
ALIAS(pthread_cond_init, pthread_mutex_init);
ALIAS(pthread_cond_destroy, pthread_mutex_init);
ALIAS(pthread_cond_signal, pthread_mutex_init);
ALIAS(pthread_cond_broadcast, pthread_mutex_init);
ALIAS(pthread_condattr_init, pthread_mutex_init);
ALIAS(pthread_condattr_destroy, pthread_mutex_init);
ALIAS(pthread_condattr_setpshared, pthread_mutex_init);
ALIAS(pthread_rwlock_init, pthread_mutex_init);
ALIAS(pthread_rwlock_destroy, pthread_mutex_init);
ALIAS(pthread_rwlock_rdlock, pthread_mutex_init);
ALIAS(pthread_rwlock_tryrdlock, pthread_mutex_init);
ALIAS(pthread_rwlock_wrlock, pthread_mutex_init);
ALIAS(pthread_rwlock_trywrlock, pthread_mutex_init);
ALIAS(pthread_rwlock_unlock, pthread_mutex_init);
ALIAS(pthread_rwlockattr_init, pthread_mutex_init);
ALIAS(pthread_rwlockattr_destroy, pthread_mutex_init);
ALIAS(pthread_rwlockattr_setpshared, pthread_mutex_init);
ALIAS(pthread_attr_destroy, pthread_mutex_init);
ALIAS(pthread_attr_setdetachstate, pthread_mutex_init);
ALIAS(pthread_attr_setstacksize, pthread_mutex_init);
ALIAS(__pthread_attr_init_system, pthread_mutex_init);

/* There can be no other thread to start or to wait for. */
int __pthread_create_system(void)
{
    return ENOSYS;
}
ALIAS(pthread_cond_wait, __pthread_create_system);
ALIAS(pthread_cond_timedwait, __pthread_create_system);

int pthread_join(int thread)
{
    return thread == FIRST_THREAD ? EDEADLK : ESRCH;
}

int pthread_self(void)
{
    return FIRST_THREAD;
}

int pthread_equal(int first, int second)
{
    return first == second;
}

int pthread_sigmask(int how, const sigset_t *set, sigset_t *old)
{
    return sigprocmask(how, set, old) < 0 ? errno : 0;
}
