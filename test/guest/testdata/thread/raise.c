/* A raised signal is the raiser's own, even if it was raised before there was another thread. */
/* cc: -lpthread */
/* host cc: -pthread */
#include "check.h"
#include <pthread.h>
#include <signal.h>

static void *look(void *result)
{
    sigset_t pending;
    sigpending(&pending);
    *(int *)result = sigismember(&pending, SIGUSR1);
    return NULL;
}

int main(void)
{
    sigset_t set;
    pthread_t other;
    int pending = -1;

    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    CHECK(pthread_sigmask(SIG_BLOCK, &set, NULL) == 0 && raise(SIGUSR1) == 0);
    CHECK(pthread_create(&other, NULL, look, &pending) == 0 && pthread_join(other, NULL) == 0);
    CHECK_EQ(pending, 0);
    look(&pending);
    CHECK_EQ(pending, 1);
    CHECK_ERRNO(raise(1000), EINVAL);
    return 0;
}
