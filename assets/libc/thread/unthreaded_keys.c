/* More of what unthreaded.c describes: the functions that gcc's run-time libraries call. */
#include "internal/libc.h"

#include <limits.h>

int pthread_once(unsigned *state, void (*function)(void))
{
    enum { DONE = 0x51444f4e }; /* no initializer has this value */
    if (*state != DONE) {
        *state = DONE;
        function();
    }
    return 0;
}

static struct {
    int used;
    void *value;
} keys[PTHREAD_KEYS_MAX];

static int is_key(unsigned key)
{
    return key < COUNT(keys) && keys[key].used;
}

/* A destructor runs when a thread ends, which the only thread does not. */
int pthread_key_create(int *key)
{
    for (unsigned i = 0; i < COUNT(keys); i++) {
        if (!keys[i].used) {
            keys[i].used = 1;
            keys[i].value = 0;
            *key = i;
            return 0;
        }
    }
    return EAGAIN;
}

int pthread_key_delete(int key)
{
    if (!is_key(key))
        return EINVAL;
    keys[key].used = 0;
    return 0;
}

void *pthread_getspecific(int key)
{
    return is_key(key) ? keys[key].value : 0;
}

int pthread_setspecific(int key, void *value)
{
    if (!is_key(key))
        return EINVAL;
    keys[key].value = value;
    return 0;
}

/* From this failure libgcc learns that there is no thread library. */
int pthread_default_stacksize_np(void)
{
    return ENOSYS;
}
