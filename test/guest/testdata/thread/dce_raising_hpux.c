/* DCE's raising functions, and the layouts and names that programs have built in. */
/* cc: -lcma */
#include <dce/pthread_exc.h>

#include "check.h"
#include <stddef.h>
#include <sys/resource.h>

_Static_assert(sizeof(EXCEPTION) == 32 && sizeof(exc_context_t) == 408, "sizes");
_Static_assert(offsetof(exc_context_t, __current) == 204 && offsetof(exc_context_t, __state) == 236,
               "context");

int cma_setrlimit(int, const struct rlimit *), cma_socketpair2(int, int, int, int[2]);

static void *identify(void *handle)
{
    *(pthread_t *)handle = pthread_self();
    pthread_exit(handle);
}

/* clang-format off */
#define CHECK_RAISES(call, exception) \
    TRY call; CHECK_FAIL("%s raised nothing", #call); CATCH(exception) ENDTRY
/* clang-format on */

int main(void)
{
    static pthread_t thread, seen;
    static pthread_mutex_t mutex;
    static pthread_cond_t condition;
    static void *result;
    int pair[2];

    pthread_create(&thread, pthread_attr_default, identify, &seen);
    CHECK(pthread_join(thread, &result) == 0 && result == &seen && pthread_equal(thread, seen));
    pthread_detach(&thread);
    CHECK_RAISES(pthread_join(seen, NULL), pthread_existence_e);
    CHECK_RAISES(pthread_mutex_lock(&mutex), pthread_badparam_e);
    pthread_mutex_init(&mutex, pthread_mutexattr_default);
    pthread_cond_init(&condition, pthread_condattr_default);
    CHECK(pthread_mutex_trylock(&mutex) == 1 && pthread_mutex_trylock(&mutex) == 0);
    CHECK_RAISES(pthread_mutex_destroy(&mutex), pthread_in_use_e);
    CHECK_ERRNO(pthread_cond_timedwait(&condition, &mutex, &(struct timespec){1, 0}), EAGAIN);

    CHECK((exc_e_uninitexc.__value & 0xff) == 3 && (exc_e_subrng.__value & 0xff) == 28);
    CHECK(cma_setrlimit(RLIMIT_NOFILE, &(struct rlimit){20, 20}) == 0 &&
          sysconf(_SC_OPEN_MAX) == 20);
    CHECK_EQ(cma_socketpair2(1, 1, 0, pair), 0);
    return 0;
}
