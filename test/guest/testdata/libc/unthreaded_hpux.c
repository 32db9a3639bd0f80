/* What gcc's run-time libraries ask of libc in a program that has no thread library. */
#include "check.h"

#include <pthread.h>

static int runs;

static void run(void)
{
    runs++;
}

int main(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_key_t first, second;
    size_t size;

    CHECK_EQ(pthread_default_stacksize_np(0, &size), ENOSYS);
    CHECK(pthread_once(&once, run) == 0 && pthread_once(&once, run) == 0 && runs == 1);
    CHECK(pthread_key_create(&first, NULL) == 0 && pthread_key_create(&second, NULL) == 0);
    CHECK_EQ(pthread_setspecific(first, &runs), 0);
    CHECK(pthread_getspecific(first) == &runs && !pthread_getspecific(second));
    CHECK_EQ(pthread_key_delete(first), 0);
    CHECK_EQ(pthread_setspecific(first, &runs), EINVAL);
    return 0;
}
