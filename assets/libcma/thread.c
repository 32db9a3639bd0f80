/* DCE's threads. Any number of threads may join one, and its record lasts until it is detached. */
#include "libcma.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/param.h>

static struct dce_thread first = {.id = 1,
                                  .serial = 1,
                                  .policy = SCHED_OTHER,
                                  .priority = (PRI_OTHER_MIN + PRI_OTHER_MAX + 1) / 2};
static struct dce_thread *threads = &first;
static struct lock threads_lock;
static short last_serial = 1;
static int self_key;

static void raise_cancellation(void)
{
    exc_raise(&cma_e_alerted);
}

/* Frees a record once nothing can ask about it. The caller holds the lock. */
static void dispose_if_unused(struct dce_thread *thread)
{
    if (!thread->ended || !thread->detached || thread->joiners > 0 || thread == &first)
        return;
    struct dce_thread **link = &threads;
    while (*link != thread)
        link = &(*link)->next;
    *link = thread->next;
    free(thread);
}

/* A key's destructor. It runs last by asking for a second round, after the program's own. */
static void note_end(void *record)
{
    struct dce_thread *self = record;
    if (self->id != 0) {
        self->id = 0;
        _pthread_setspecific(self_key, self);
        return;
    }
    __libc_lock(&threads_lock);
    self->ended = 1;
    wake_on(&self->ended, WAKEUP_ALL);
    dispose_if_unused(self);
    __libc_unlock(&threads_lock);
}

static void initialize(void)
{
    __pthread_set_unwinder(raise_cancellation);
    _pthread_key_create(&self_key, note_end);
    _pthread_setspecific(self_key, &first);
}

void cma_init(void)
{
    static pthread_once_t once;
    _pthread_once(&once, initialize);
}

struct dce_thread *this_dce_thread(void)
{
    cma_init();
    struct dce_thread *self = _pthread_getspecific(self_key);
    return self ? self : &first;
}

static pthread_t handle_of(struct dce_thread *thread)
{
    return (pthread_t){thread, thread->serial, THREAD};
}

/* Takes the lock and gives the record, or fails without the lock. */
static struct dce_thread *lock_thread(pthread_t handle)
{
    __libc_lock(&threads_lock);
    for (struct dce_thread *thread = threads; thread; thread = thread->next) {
        if (pthread_equal(handle_of(thread), handle))
            return thread;
    }
    __libc_unlock(&threads_lock);
    return fail_null(handle.field3 == THREAD ? ESRCH : EINVAL);
}

static int unlock_with(int result)
{
    __libc_unlock(&threads_lock);
    return result;
}

pthread_t pthread_self(void)
{
    return handle_of(this_dce_thread());
}

int pthread_equal(pthread_t one, pthread_t other)
{
    return one.field1 == other.field1 && one.field2 == other.field2 && one.field3 == other.field3;
}

int pthread_getunique_np(pthread_t *handle)
{
    return handle->field2;
}
ALIAS(cma_thread_get_unique, pthread_getunique_np);

static void *start(void *record)
{
    struct dce_thread *self = record;
    _pthread_setspecific(self_key, self);
    return self->result = self->function(self->argument);
}

static int launch(struct dce_thread *thread, const struct attributes *wanted)
{
    int posix, error = _pthread_attr_init(&posix);
    if (error)
        return error;
    _pthread_attr_setdetachstate(&posix, POSIX_DETACHED);
    _pthread_attr_setstacksize(&posix, MAX(wanted->stack_size, PTHREAD_STACK_MIN));
    _pthread_attr_setguardsize(&posix, wanted->guard_size);
    error = _pthread_create(&thread->id, &posix, start, thread);
    _pthread_attr_destroy(&posix);
    return error;
}

int pthread_create(pthread_t *created, pthread_attr_t attributes, pthread_startroutine_t function,
                   pthread_addr_t argument)
{
    const struct attributes *wanted = attributes_of(attributes);
    struct dce_thread *creator = this_dce_thread(), *thread;

    if (!wanted || !created || !function)
        return fail(EINVAL);
    if (!(thread = malloc(sizeof *thread)))
        return fail(ENOMEM);
    int inherits = wanted->inherit == PTHREAD_INHERIT_SCHED;
    __libc_lock(&threads_lock);
    last_serial = last_serial % SHRT_MAX + 1;
    *thread = (struct dce_thread){
        .next = threads,
        .serial = last_serial,
        .policy = inherits ? creator->policy : wanted->policy,
        .priority = inherits ? creator->priority : wanted->priority,
        .function = function,
        .argument = argument,
    };
    *created = handle_of(thread);
    int error = launch(thread, wanted);
    if (error)
        free(thread);
    else
        threads = thread;
    return unlock_with(draft(error));
}

void pthread_exit(pthread_addr_t result)
{
    this_dce_thread()->result = result;
    exc_raise(&cma_e_exit_thread);
}

int pthread_join(pthread_t handle, pthread_addr_t *result)
{
    if (pthread_equal(handle, pthread_self()))
        return fail(EDEADLK);
    struct dce_thread *thread = lock_thread(handle);
    if (!thread)
        return -1;
    if (thread->detached)
        return unlock_with(fail(ESRCH));
    thread->joiners++;
    __libc_unlock(&threads_lock);

    /* Not TRY and FINALLY, which would assume that the program's contexts are laid out as ours. */
    exc_context_t context;
    exc_push_ctx(&context);
    if (!_setjmp(context.__jump)) {
        while (!thread->ended)
            sleep_on(&thread->ended, 0, KSLEEP_CANCELLATION, NULL);
        if (result)
            *result = thread->result;
    }
    __libc_lock(&threads_lock);
    thread->joiners--;
    dispose_if_unused(thread);
    __libc_unlock(&threads_lock);
    exc_pop_ctx(&context);
    return 0;
}

int pthread_detach(pthread_t *handle)
{
    struct dce_thread *thread = handle ? lock_thread(*handle) : fail_null(EINVAL);
    if (!thread)
        return -1;
    thread->detached = 1;
    dispose_if_unused(thread);
    return unlock_with(0);
}

int pthread_cancel(pthread_t handle)
{
    cma_init();
    struct dce_thread *thread = lock_thread(handle);
    if (thread && thread->id != 0)
        _pthread_cancel(thread->id);
    return thread ? unlock_with(0) : -1;
}

int pthread_getprio(pthread_t handle)
{
    struct dce_thread *thread = lock_thread(handle);
    return thread ? unlock_with(thread->priority) : -1;
}

int pthread_getscheduler(pthread_t handle)
{
    struct dce_thread *thread = lock_thread(handle);
    return thread ? unlock_with(thread->policy) : -1;
}

int pthread_setscheduler(pthread_t handle, int policy, int priority)
{
    struct dce_thread *thread =
        is_schedule(policy, priority) ? lock_thread(handle) : fail_null(EINVAL);
    if (!thread)
        return -1;
    thread->policy = policy;
    thread->priority = priority;
    return unlock_with(0);
}

/* Gives the former priority. */
int pthread_setprio(pthread_t handle, int priority)
{
    int former = pthread_getprio(handle);
    if (former < 0 || pthread_setscheduler(handle, pthread_getscheduler(handle), priority) < 0)
        return -1;
    return former;
}
