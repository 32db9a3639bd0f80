/* The life of a thread: its memory, its start, its end, and waiting for that. */
#include "../dld/request.h"
#include "libpthread.h"

#include <stdlib.h>
#include <sys/lwp.h>
#include <sys/mman.h>
#include <sys/param.h>

enum {
    PAGE = 4096,
    STORAGE_ALIGNMENT = 64,
    /* Programs size their stacks for HP's libc, whose frames are not ours. */
    STACK_ALLOWANCE = 32 << 10,
    LARGEST_STACK = 1 << 30,
};

static struct thread first;
struct thread *all_threads = &first;
struct lock threads_lock;

struct thread *this_thread(void)
{
    struct libc_thread *base = __libc_thread_self();
    if (!base->library) {
        base->library = &first;
        first.base = base;
    }
    return base->library;
}

struct thread *find_thread(pthread_t id)
{
    this_thread();
    struct thread *thread = all_threads;
    while (thread && thread->base->id != id)
        thread = thread->next;
    return thread;
}

pthread_t pthread_self(void)
{
    return __libc_thread_self()->id;
}

int pthread_equal(pthread_t one, pthread_t other)
{
    return one == other;
}

static void dispose(struct thread *thread)
{
    struct thread **link = &all_threads;
    while (*link != thread)
        link = &(*link)->next;
    *link = thread->next;
    if (thread->mapping)
        kernel(SYS_munmap, (long)thread->mapping, thread->mapping_size, 0, 0);
}

static void await_end(pthread_t id)
{
    while (kernel(SYS_lwp_wait, id, 0, 0, 0) == EINTR)
        continue;
}

/* A thread cannot unmap the stack that it runs on, so the next to come by does. */
static void reap_detached(void)
{
    for (struct thread *thread = all_threads, *next; thread; thread = next) {
        next = thread->next;
        if (thread->detached && thread->finished) {
            await_end(thread->base->id);
            dispose(thread);
        }
    }
}

/* The other threads' stacks stay mapped in a child, since its data may point into them. */
static void forget_other_threads(void)
{
    all_threads = this_thread();
    all_threads->next = NULL;
    all_threads->awaited = 0;
}

/* The bytes of __thread variables in the program and its libraries, which never changes. */
static size_t local_storage_size(void)
{
    struct dld_request request;
    return dld_call(DLD_THREAD_STORAGE, &request) == 0 ? request.word[0] : 0;
}

static void start(void *record)
{
    struct thread *self = record;
    pthread_exit(self->function(self->argument));
}

/* Maps the records, the thread-local storage, the stack and its guard, in that order. */
static struct thread *allocate(const struct attributes *wanted, ucontext_t *context)
{
    if (wanted->stack_size > LARGEST_STACK || wanted->guard_size > LARGEST_STACK)
        return NULL;
    size_t records = roundup(sizeof(struct thread) + sizeof(struct libc_thread), STORAGE_ALIGNMENT);
    size_t head = records + local_storage_size();
    size_t stack_size = wanted->stack ? 0 : wanted->stack_size + STACK_ALLOWANCE;
    size_t guard = wanted->stack ? 0 : roundup(wanted->guard_size, PAGE);
    size_t size = roundup(head + stack_size, PAGE) + guard;
    long address = __gateway(0, size, PROT_READ | PROT_WRITE | PROT_EXEC,
                             MAP_PRIVATE | MAP_ANONYMOUS, -1, 0, SYS_mmap);
    if (call_failed(address))
        return NULL;
    if (guard)
        kernel(SYS_mprotect, address + size - guard, guard, PROT_NONE, 0);

    char *memory = (char *)address;
    struct thread *thread = (struct thread *)memory;
    thread->mapping = memory;
    thread->mapping_size = size;
    thread->base = (struct libc_thread *)(memory + records) - 1;
    thread->base->library = thread;
    _lwp_makecontext(context, start, thread, memory + records,
                     wanted->stack ? wanted->stack : memory + head, wanted->stack_size);
    return thread;
}

/* Makes the kernel's thread, which does not run yet. */
static int launch(struct thread *thread, const struct attributes *wanted, const ucontext_t *context)
{
    int *id = &thread->base->id;
    pthread_spu_t processor;

    __libc_begin_threads();
    int error = kernel(SYS_lwp_create, (long)context, LWP_SUSPENDED, (long)id, 0);
    if (error)
        return error;
    if (wanted->inherit == PTHREAD_EXPLICIT_SCHED)
        error = pthread_setschedparam(*id, wanted->policy, &wanted->parameters);
    if (!error && wanted->processor != PTHREAD_SPUINHERIT_NP)
        error = pthread_processor_bind_np(wanted->binding, &processor, wanted->processor, *id);
    if (error) {
        kernel(SYS_lwp_terminate, *id, 0, 0, 0);
        await_end(*id);
    }
    return error;
}

static void watch_forks(void)
{
    pthread_atfork(NULL, NULL, forget_other_threads);
}

int pthread_create(pthread_t *created, const pthread_attr_t *handle, void *(*function)(void *),
                   void *argument)
{
    static pthread_once_t watching = PTHREAD_ONCE_INIT;
    struct attributes defaults, *wanted = handle ? attributes_of(handle) : &defaults;
    ucontext_t context;
    pthread_t id = 0;

    if (!wanted || !function)
        return EINVAL;
    default_attributes(&defaults);
    this_thread();
    pthread_once(&watching, watch_forks);

    __libc_lock(&threads_lock);
    reap_detached();
    struct thread *thread = allocate(wanted, &context);
    int error = EAGAIN;
    if (thread) {
        thread->function = function;
        thread->argument = argument;
        thread->detached = wanted->detach_state == PTHREAD_CREATE_DETACHED;
        thread->next = all_threads;
        all_threads = thread;
        if ((error = launch(thread, wanted, &context)))
            dispose(thread);
        else
            id = thread->base->id;
    }
    __libc_unlock(&threads_lock);
    if (error)
        return error;
    if (created)
        *created = id;
    return kernel(SYS_lwp_resume, id, 0, 0, 0);
}

/* The header gives it the name that HP's does. Every thread here has system scope. */
ALIAS(pthread_create, __pthread_create_system);

static int is_last(const struct thread *self)
{
    for (const struct thread *thread = all_threads; thread; thread = thread->next) {
        if (thread != self && !thread->finished)
            return 0;
    }
    return 1;
}

void pthread_exit(void *result)
{
    static const sigset_t all = {{~0U, ~0U}};
    struct thread *self = this_thread();
    sigset_t mask;

    self->base->cancel |= CANCEL_DISABLED;
    self->result = result;
    run_cleanup_handlers();
    run_key_destructors(self);

    /* No handler may run on a thread that another is waiting to dispose of. */
    sigprocmask(SIG_SETMASK, &all, &mask);
    __libc_thread_end();
    __libc_lock(&threads_lock);
    reap_detached();
    int last = is_last(self);
    self->finished = !last;
    __libc_unlock(&threads_lock);
    if (last) {
        sigprocmask(SIG_SETMASK, &mask, NULL);
        exit(EXIT_SUCCESS);
    }
    _lwp_exit();
}

/* Marks a thread as detached or awaited, which only one caller may do. */
static int claim(pthread_t id, int detach, struct thread **claimed)
{
    __libc_lock(&threads_lock);
    struct thread *thread = *claimed = find_thread(id);
    int error = !thread ? ESRCH : thread->detached || thread->awaited ? EINVAL : 0;
    if (!error) {
        thread->detached = detach;
        thread->awaited = !detach;
    }
    reap_detached();
    __libc_unlock(&threads_lock);
    return error;
}

static void stop_awaiting(void *record)
{
    ((struct thread *)record)->awaited = 0;
}

int pthread_join(pthread_t id, void **result)
{
    struct thread *thread;
    int error = id == pthread_self() ? EDEADLK : claim(id, 0, &thread);
    if (error)
        return error;

    pthread_cleanup_push(stop_awaiting, thread);
    await_end(id);
    pthread_cleanup_pop(0);
    if (result)
        *result = thread->result;
    __libc_lock(&threads_lock);
    dispose(thread);
    __libc_unlock(&threads_lock);
    return 0;
}

int pthread_detach(pthread_t id)
{
    struct thread *thread;
    return claim(id, 1, &thread);
}
