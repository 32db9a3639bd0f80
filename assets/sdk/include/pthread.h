/* POSIX threads, with the types and the extensions of HP-UX 11.00. Link with -lpthread. */
#ifndef _PTHREAD_H
#define _PTHREAD_H

#include <limits.h>
#include <sched.h>
#include <signal.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int pthread_t;
typedef int pthread_attr_t;
typedef int pthread_mutexattr_t;
typedef int pthread_condattr_t;
typedef int pthread_rwlockattr_t;
typedef int pthread_key_t;
typedef int pthread_spu_t;

/* How every kind of lock begins. HP's static initialisers leave zero in __state. */
struct __pthread_object {
    unsigned __valid;
    int __flags;
    int __unused[4];
    unsigned __state;
};

typedef struct {
    struct __pthread_object __object;
    int __unused[3];
    int __depth;
    int __spare[11];
} __attribute__((__aligned__(8))) pthread_mutex_t;

typedef struct {
    struct __pthread_object __object;
    int __spare[7];
} __attribute__((__aligned__(8))) pthread_cond_t;

typedef struct {
    struct __pthread_object __object;
    int __spare[15];
} __attribute__((__aligned__(8))) pthread_rwlock_t;

typedef struct {
    unsigned __state;
} pthread_once_t;

#define PTHREAD_CREATE_JOINABLE 0xca
#define PTHREAD_CREATE_DETACHED 0xde
#define PTHREAD_SCOPE_SYSTEM 1
#define PTHREAD_SCOPE_PROCESS 2
#define PTHREAD_INHERIT_SCHED 0
#define PTHREAD_EXPLICIT_SCHED 1

#define PTHREAD_PROCESS_PRIVATE 0x1
#define PTHREAD_PROCESS_SHARED 0x2
#define PTHREAD_MUTEX_RECURSIVE 0x4
#define PTHREAD_MUTEX_ERRORCHECK 0x8
#define PTHREAD_MUTEX_NORMAL 0x10
#define PTHREAD_MUTEX_NO_OWNER_NP 0x20
#define PTHREAD_MUTEX_FAST_NP 0x40
#define PTHREAD_MUTEX_DEFAULT 0x80
#define PTHREAD_PRIO_NONE 0x100
#define PTHREAD_PRIO_PROTECT 0x200
#define PTHREAD_PRIO_INHERIT 0x400

#define PTHREAD_CANCEL_DISABLE 0
#define PTHREAD_CANCEL_ENABLE 1
#define PTHREAD_CANCEL_DEFERRED 0
#define PTHREAD_CANCEL_ASYNCHRONOUS 1
#define PTHREAD_CANCELED ((void *)-1)

#define PTHREAD_COUNT_RESUME_NP 0
#define PTHREAD_FORCE_RESUME_NP 1
#define PTHREAD_BIND_ADVISORY_NP 1
#define PTHREAD_BIND_FORCED_NP 2
#define PTHREAD_GETFIRSTSPU_NP 1
#define PTHREAD_GETNEXTSPU_NP 2
#define PTHREAD_GETCURRENTSPU_NP 3
#define PTHREAD_SPUNOCHANGE_NP (-1)
#define PTHREAD_SPUFLOAT_NP (-2)
#define PTHREAD_SPUINHERIT_NP (-3)
#define PTHREAD_SELFTID_NP (-1)
#define PTHREAD_MUTEX_SPINONLY_NP (-2)
#define PTHREAD_MUTEX_SPINDEFAULT_NP (-1)
#define PTHREAD_MUTEX_YIELDNEVER_NP (-2)
#define PTHREAD_MUTEX_YIELDFREQDEFAULT_NP (-1)

#define __PTHREAD_MUTEX_VALID 0x360000
#define __PTHREAD_COND_VALID 0x370000
#define __PTHREAD_RWLOCK_VALID 0x380000

/* clang-format off */
#define PTHREAD_MUTEX_INITIALIZER \
    {{__PTHREAD_MUTEX_VALID, PTHREAD_MUTEX_DEFAULT | PTHREAD_PROCESS_PRIVATE, {0}, 0}, {0}, 0, {0}}
#define PTHREAD_COND_INITIALIZER {{__PTHREAD_COND_VALID, PTHREAD_PROCESS_PRIVATE, {0}, 0}, {0}}
#define PTHREAD_RWLOCK_INITIALIZER {{__PTHREAD_RWLOCK_VALID, PTHREAD_PROCESS_PRIVATE, {0}, 0}, {0}}
#define PTHREAD_ONCE_INIT {0}
/* clang-format on */

/* As on HP-UX, libc has this name too, so that a library can find out whether there are threads. */
int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *),
                   void *) __asm__("__pthread_create_system");
void pthread_exit(void *) __NORETURN;
int pthread_join(pthread_t, void **);
int pthread_detach(pthread_t);
pthread_t pthread_self(void);
int pthread_equal(pthread_t, pthread_t);
int pthread_once(pthread_once_t *, void (*)(void));
int pthread_atfork(void (*)(void), void (*)(void), void (*)(void));
int pthread_getschedparam(pthread_t, int *, struct sched_param *);
int pthread_setschedparam(pthread_t, int, const struct sched_param *);
int pthread_getconcurrency(void);
int pthread_setconcurrency(int);

int pthread_attr_init(pthread_attr_t *);
int pthread_attr_destroy(pthread_attr_t *);
int pthread_attr_getdetachstate(const pthread_attr_t *, int *);
int pthread_attr_setdetachstate(pthread_attr_t *, int);
int pthread_attr_getguardsize(const pthread_attr_t *, size_t *);
int pthread_attr_setguardsize(pthread_attr_t *, size_t);
int pthread_attr_getinheritsched(const pthread_attr_t *, int *);
int pthread_attr_setinheritsched(pthread_attr_t *, int);
int pthread_attr_getschedparam(const pthread_attr_t *, struct sched_param *);
int pthread_attr_setschedparam(pthread_attr_t *, const struct sched_param *);
int pthread_attr_getschedpolicy(const pthread_attr_t *, int *);
int pthread_attr_setschedpolicy(pthread_attr_t *, int);
int pthread_attr_getscope(const pthread_attr_t *, int *);
int pthread_attr_setscope(pthread_attr_t *, int);
int pthread_attr_getstackaddr(const pthread_attr_t *, void **);
int pthread_attr_setstackaddr(pthread_attr_t *, void *);
int pthread_attr_getstacksize(const pthread_attr_t *, size_t *);
int pthread_attr_setstacksize(pthread_attr_t *, size_t);

int pthread_cancel(pthread_t);
int pthread_setcancelstate(int, int *);
int pthread_setcanceltype(int, int *);
void pthread_testcancel(void);

typedef struct __pthread_cleanup_handler {
    struct __pthread_cleanup_handler *__next;
    void (*__function)(void *);
    void *__argument;
} __pthread_cleanup_handler_t;

__pthread_cleanup_handler_t **__pthread_cancel_stack(void);

/* The barriers keep the list whole at every instruction, for asynchronous cancellation. */
#define pthread_cleanup_push(function, argument)                                                   \
    {                                                                                              \
        __pthread_cleanup_handler_t **__stack = __pthread_cancel_stack();                          \
        __pthread_cleanup_handler_t __handler = {*__stack, (function), (argument)};                \
        __asm__ __volatile__("" : : "r"(&__handler) : "memory");                                   \
        *__stack = &__handler;                                                                     \
        __asm__ __volatile__("" : : : "memory");

#define pthread_cleanup_pop(execute)                                                               \
    __asm__ __volatile__("" : : : "memory");                                                       \
    *__stack = __handler.__next;                                                                   \
    if (execute)                                                                                   \
        __handler.__function(__handler.__argument);                                                \
    }

int pthread_key_create(pthread_key_t *, void (*)(void *));
int pthread_key_delete(pthread_key_t);
void *pthread_getspecific(pthread_key_t);
int pthread_setspecific(pthread_key_t, const void *);

int pthread_mutex_init(pthread_mutex_t *, const pthread_mutexattr_t *);
int pthread_mutex_destroy(pthread_mutex_t *);
int pthread_mutex_lock(pthread_mutex_t *);
int pthread_mutex_trylock(pthread_mutex_t *);
int pthread_mutex_unlock(pthread_mutex_t *);
int pthread_mutex_getprioceiling(const pthread_mutex_t *, int *);
int pthread_mutex_setprioceiling(pthread_mutex_t *, int, int *);
int pthread_mutexattr_init(pthread_mutexattr_t *);
int pthread_mutexattr_destroy(pthread_mutexattr_t *);
int pthread_mutexattr_getprioceiling(const pthread_mutexattr_t *, int *);
int pthread_mutexattr_setprioceiling(pthread_mutexattr_t *, int);
int pthread_mutexattr_getprotocol(const pthread_mutexattr_t *, int *);
int pthread_mutexattr_setprotocol(pthread_mutexattr_t *, int);
int pthread_mutexattr_getpshared(const pthread_mutexattr_t *, int *);
int pthread_mutexattr_setpshared(pthread_mutexattr_t *, int);
int pthread_mutexattr_gettype(const pthread_mutexattr_t *, int *);
int pthread_mutexattr_settype(pthread_mutexattr_t *, int);

int pthread_cond_init(pthread_cond_t *, const pthread_condattr_t *);
int pthread_cond_destroy(pthread_cond_t *);
int pthread_cond_signal(pthread_cond_t *);
int pthread_cond_broadcast(pthread_cond_t *);
int pthread_cond_wait(pthread_cond_t *, pthread_mutex_t *);
int pthread_cond_timedwait(pthread_cond_t *, pthread_mutex_t *, const struct timespec *);
int pthread_condattr_init(pthread_condattr_t *);
int pthread_condattr_destroy(pthread_condattr_t *);
int pthread_condattr_getpshared(const pthread_condattr_t *, int *);
int pthread_condattr_setpshared(pthread_condattr_t *, int);

int pthread_rwlock_init(pthread_rwlock_t *, const pthread_rwlockattr_t *);
int pthread_rwlock_destroy(pthread_rwlock_t *);
int pthread_rwlock_rdlock(pthread_rwlock_t *);
int pthread_rwlock_tryrdlock(pthread_rwlock_t *);
int pthread_rwlock_wrlock(pthread_rwlock_t *);
int pthread_rwlock_trywrlock(pthread_rwlock_t *);
int pthread_rwlock_unlock(pthread_rwlock_t *);
int pthread_rwlockattr_init(pthread_rwlockattr_t *);
int pthread_rwlockattr_destroy(pthread_rwlockattr_t *);
int pthread_rwlockattr_getpshared(const pthread_rwlockattr_t *, int *);
int pthread_rwlockattr_setpshared(pthread_rwlockattr_t *, int);

/* HP's extensions. */
int pthread_suspend(pthread_t);
int pthread_continue(pthread_t);
int pthread_resume_np(pthread_t, int);
int pthread_default_stacksize_np(size_t, size_t *);
int pthread_num_processors_np(void);
int pthread_processor_id_np(int, pthread_spu_t *, pthread_spu_t);
int pthread_processor_bind_np(int, pthread_spu_t *, pthread_spu_t, pthread_t);
int pthread_attr_getprocessor_np(const pthread_attr_t *, pthread_spu_t *, int *);
int pthread_attr_setprocessor_np(pthread_attr_t *, pthread_spu_t, int);
int pthread_mutexattr_getspin_np(const pthread_mutexattr_t *, int *);
int pthread_mutexattr_setspin_np(pthread_mutexattr_t *, int);
int pthread_mutex_getyieldfreq_np(int *);
int pthread_mutex_setyieldfreq_np(int);

#ifdef __cplusplus
}
#endif

#endif
