/* <unistd.h> and sysconf agree on the options, and the limits that sysconf states are the real
 * ones. */
/* pages: sysconf sem_init shm_open shm_unlink */
/* cc: -lpthread */
#include "check.h"
#include <fcntl.h>
#include <mqueue.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

#define TEXT(macro) #macro
#define IS_DEFINED(macro) (TEXT(macro)[0] != '_')
#define OPTION(name) CHECK_EQ(IS_DEFINED(_POSIX_##name), sysconf(_SC_##name) > 0)

static void check_options(void)
{
    OPTION(ASYNCHRONOUS_IO);
    OPTION(FSYNC);
    OPTION(MAPPED_FILES);
    OPTION(MEMLOCK);
    OPTION(MEMLOCK_RANGE);
    OPTION(MEMORY_PROTECTION);
    OPTION(MESSAGE_PASSING);
    OPTION(PRIORITY_SCHEDULING);
    OPTION(REALTIME_SIGNALS);
    OPTION(SEMAPHORES);
    OPTION(SHARED_MEMORY_OBJECTS);
    OPTION(SYNCHRONIZED_IO);
    OPTION(THREADS);
    OPTION(THREAD_ATTR_STACKADDR);
    OPTION(THREAD_ATTR_STACKSIZE);
    OPTION(THREAD_PRIORITY_SCHEDULING);
    OPTION(THREAD_PROCESS_SHARED);
    OPTION(THREAD_SAFE_FUNCTIONS);
    OPTION(TIMERS);
    OPTION(JOB_CONTROL);
    OPTION(SAVED_IDS);
    OPTION(PRIORITIZED_IO);
    OPTION(THREAD_PRIO_INHERIT);
    OPTION(THREAD_PRIO_PROTECT);
    CHECK_EQ(sysconf(_SC_VERSION), _POSIX_VERSION);
}

static void check_limits(void)
{
    long limit = sysconf(_SC_SEM_NSEMS_MAX), made = 0;
    sem_t *semaphores = calloc(limit + 1, sizeof *semaphores);
    while (made < limit)
        CHECK_EQ(sem_init(&semaphores[made++], 0, 0), 0);
    CHECK_ERRNO(sem_init(&semaphores[limit], 0, 0), ENOSPC);
    CHECK(sem_destroy(&semaphores[0]) == 0 && sem_init(&semaphores[limit], 0, 0) == 0);

    timer_t timer;
    for (made = 0; timer_create(CLOCK_REALTIME, NULL, &timer) == 0;)
        made++;
    CHECK_EQ(made, sysconf(_SC_TIMER_MAX));

    pthread_key_t key;
    for (made = 0; pthread_key_create(&key, NULL) == 0;)
        made++;
    CHECK_EQ(made, sysconf(_SC_THREAD_KEYS_MAX));

    CHECK_EQ(setrlimit(RLIMIT_NOFILE, &(struct rlimit){300, 300}), 0);
    for (made = STDERR_FILENO + 1; mq_open("/queue", O_RDWR | O_CREAT, 0600, NULL) != (mqd_t)-1;)
        made++;
    CHECK_EQ(made, sysconf(_SC_MQ_OPEN_MAX));
}

static void check_shared_memory_names(void)
{
    static const char *const same[] = {"plain", "/plain", "//plain", "./plain",
                                       "../other/../plain"};
    CHECK(shm_open("plain", O_RDWR | O_CREAT, 0600) >= 0);
    for (unsigned i = 0; i < sizeof same / sizeof *same; i++)
        CHECK_ERRNO(shm_open(same[i], O_RDWR | O_CREAT | O_EXCL, 0600), EEXIST);
    CHECK(close(shm_open("a/b", O_RDWR | O_CREAT, 0600)) == 0 && shm_unlink("a/b") == 0);
    CHECK_ERRNO(shm_open("", O_RDWR | O_CREAT, 0600), ENOENT);
    CHECK_EQ(shm_unlink("plain"), 0);
    CHECK_ERRNO(shm_unlink("plain"), ENOENT);
    CHECK_EQ(close(STDERR_FILENO + 1), 0);
}

int main(void)
{
    check_options();
    check_shared_memory_names();
    check_limits();
    return 0;
}
