/* POSIX and memory semaphores, which the kernel operates; see sem_open(2) and msem_init(2). */
#include "internal/libc.h"
#include <semaphore.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#pragma GCC visibility push(hidden)
int __sys_ksem_open(const char *name, int flags, int mode, unsigned value, sem_t *result);
int __sys_ksem_close(sem_t *), __sys_ksem_unlink(const char *), __sys_ksem_read(sem_t *, int *);
int __sys_ksem_post(sem_t *), __sys_ksem_wait(sem_t *), __sys_ksem_trywait(sem_t *);
int __sys_msem_init(msemaphore *, int);
int __sys_msleep(msemaphore *, int), __sys_mwakeup(msemaphore *, int);
#pragma GCC visibility pop

/* A process that opens one semaphore twice gets one address. */
static struct opened {
    sem_t sem;
    ino_t identity;
    int count;
    struct opened *next;
} * opened;
static struct lock opened_lock;
static unsigned unnamed_count; /* made here and not destroyed; under the same lock */

sem_t *sem_open(const char *name, int flags, ...)
{
    va_list rest;
    struct stat status;
    va_start(rest, flags);
    int mode = flags & O_CREAT ? va_arg(rest, int) : 0;
    unsigned value = flags & O_CREAT ? va_arg(rest, unsigned) : 0;
    va_end(rest);
    struct opened *entry = calloc(1, sizeof *entry), *known;
    if (entry == NULL || __sys_ksem_open(name ? name : "", flags, mode, value, &entry->sem) < 0) {
        free(entry);
        return SEM_FAILED;
    }
    fstat(entry->sem.__value, &status);
    lock_acquire(&opened_lock);
    for (known = opened; known != NULL && known->identity != status.st_ino; known = known->next) {
    }
    if (known != NULL) {
        __sys_ksem_close(&entry->sem);
        free(entry);
    } else {
        entry->identity = status.st_ino;
        entry->next = opened;
        known = opened = entry;
    }
    known->count++;
    lock_release(&opened_lock);
    return &known->sem;
}

int sem_close(sem_t *sem)
{
    struct opened **link = &opened;
    lock_acquire(&opened_lock);
    while (*link != NULL && &(*link)->sem != sem)
        link = &(*link)->next;
    struct opened *entry = *link;
    int result = entry == NULL ? fail(EINVAL) : 0;
    if (entry != NULL && --entry->count == 0) {
        *link = entry->next;
        result = __sys_ksem_close(sem);
        free(entry);
    }
    lock_release(&opened_lock);
    return result;
}

int sem_unlink(const char *name)
{
    return __sys_ksem_unlink(name);
}

/* Whether processes share the semaphore depends only on the memory that it is in. */
int sem_init(sem_t *sem, int shared, unsigned value)
{
    (void)shared;
    lock_acquire(&opened_lock);
    /* Programs of the first SDK had no limit. */
    int full = unnamed_count >= SEM_NSEMS_MAX && sysconf(_SC_SDK_REVISION) != 1;
    int result = full ? fail(ENOSPC) : __sys_ksem_open(NULL, 0, 0, value, sem);
    unnamed_count += result == 0;
    lock_release(&opened_lock);
    return result;
}

int sem_destroy(sem_t *sem)
{
    lock_acquire(&opened_lock);
    int result = sem->__kind == __SEM_UNNAMED ? __sys_ksem_close(sem) : fail(EINVAL);
    unnamed_count -= result == 0 && unnamed_count > 0;
    lock_release(&opened_lock);
    return result;
}

int sem_wait(sem_t *sem)
{
    return __sys_ksem_wait(sem);
}

int sem_trywait(sem_t *sem)
{
    return __sys_ksem_trywait(sem);
}

int sem_post(sem_t *sem)
{
    return __sys_ksem_post(sem);
}

int sem_getvalue(sem_t *sem, int *value)
{
    return __sys_ksem_read(sem, value);
}

msemaphore *msem_init(msemaphore *sem, int locked)
{
    return __sys_msem_init(sem, locked) == -1 ? NULL : sem;
}

int msem_lock(msemaphore *sem, int condition)
{
    return __sys_msleep(sem, condition);
}

int msem_unlock(msemaphore *sem, int condition)
{
    return __sys_mwakeup(sem, condition);
}
