/* Arrays of objects, as cfront makes and destroys them. */
#ifdef CFRONT

#include "libcxx.h"

#include <search.h>
#include <stdlib.h>

/* A constructor's further arguments are its virtual bases, which null tells it to make. */
typedef void constructor(void *self, void *, void *, void *, void *, void *, void *, void *,
                         void *);
typedef void destructor(void *self, int how);

enum { WITH_VIRTUAL_BASES = 2, LENGTH_UNKNOWN = -1 };

/* The length of an array is kept apart from it, because programs give arrays to plain delete. */
struct array {
    char *start;
    int length;
};

static void *arrays;

static int compare(const void *first, const void *second)
{
    const struct array *a = first, *b = second;
    return (a->start > b->start) - (a->start < b->start);
}

/* Gives the length that was noted, or LENGTH_UNKNOWN, and forgets it. */
static int take_length(char *start)
{
    struct array **found = tfind(&(struct array){start, 0}, &arrays, compare);
    if (!found)
        return LENGTH_UNKNOWN;
    struct array *array = *found;
    int length = array->length;
    tdelete(array, &arrays, compare);
    free(array);
    return length;
}

static char *allocate_array(int length, int size)
{
    size_t total;
    char *start = __builtin_mul_overflow(length, size, &total) ? NULL : __nw__FUi(total);
    if (!start)
        return NULL;
    take_length(start);
    struct array *array = malloc(sizeof *array);
    if (array)
        *array = (struct array){start, length};
    if (array && tsearch(array, &arrays, compare))
        return start;
    free(array);
    __dl__FPv(start);
    return NULL;
}

void *__vec_new(char *start, int length, int size, constructor *construct)
{
    if (!start)
        start = allocate_array(length, size);
    for (int i = 0; start && construct && i < length; i++)
        construct(start + i * size, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
    return start;
}

void __vec_delete(char *start, int length, int size, destructor *destroy, int release)
{
    if (!start)
        return;
    int noted = release || length == LENGTH_UNKNOWN ? take_length(start) : LENGTH_UNKNOWN;
    for (int i = noted == LENGTH_UNKNOWN ? length : noted; destroy && i-- > 0;)
        destroy(start + i * size, WITH_VIRTUAL_BASES);
    if (release)
        __dl__FPv(start);
}

#endif
