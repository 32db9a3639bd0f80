/*
 * qsort and bsearch. Merging needs the fewest calls of the comparison, which are what a sort
 * costs here, and stays in bounds however inconsistent the comparison is.
 */
#include "internal/libc.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef int (*comparison)(const void *, const void *);

/* Longer elements are left to memcpy. */
enum { LONGEST_IN_WORDS = 32 };

struct sort {
    size_t size;
    comparison compare;
    char *scratch;
    int is_in_words;
};

/* All ones if the number is above zero, and otherwise none. */
static inline size_t positive_mask(int number)
{
    return (int)(-(unsigned)number & ~(unsigned)number) >> 31;
}

/* The size is a constant where that pays, and zero for elements that are not made of words. */
static inline __attribute__((always_inline)) void move(const struct sort *sort, char *to,
                                                       const char *from, size_t size)
{
    if (size == 0)
        memcpy(to, from, sort->size);
    for (size_t at = 0; at != size; at += sizeof(uint32_t))
        *(uint32_t *)(to + at) = *(const uint32_t *)(from + at);
}

/* The comparison sees only elements of the array itself, as ISO C promises. */
static inline __attribute__((always_inline)) void merge(const struct sort *sort, char *base,
                                                        char *middle, char *end, size_t word_size)
{
    size_t size = word_size ? word_size : sort->size;
    comparison compare = sort->compare;
    char *left = base, *right = middle, *out = sort->scratch;

    /* Which side is next cannot be predicted, so it is chosen by arithmetic. */
    for (; left < middle && right < end; out += size) {
        size_t from_right = positive_mask(compare(left, right));
        move(sort, out, left + ((right - left) & from_right), word_size);
        left += size & ~from_right;
        right += size & from_right;
    }
    for (; left < middle; left += size, out += size)
        move(sort, out, left, word_size);
    memcpy(base, sort->scratch, out - sort->scratch);
}

static void merge_sort(const struct sort *sort, char *base, size_t count, size_t bytes)
{
    size_t size = sort->size, half = count / 2;
    char *middle = base + (bytes - (count % 2 ? size : 0)) / 2, *end = base + bytes;

    if (half > 1)
        merge_sort(sort, base, half, middle - base);
    if (count - half > 1)
        merge_sort(sort, middle, count - half, end - middle);
    if (!sort->is_in_words)
        merge(sort, base, middle, end, 0);
    else if (size == sizeof(uint32_t))
        merge(sort, base, middle, end, sizeof(uint32_t));
    else
        merge(sort, base, middle, end, size);
}

static void swap(char *a, char *b, size_t size)
{
    for (; size; size--, a++, b++) {
        char kept = *a;
        *a = *b;
        *b = kept;
    }
}

static void sift_down(const struct sort *sort, char *base, size_t parent, size_t count)
{
    size_t size = sort->size;
    for (size_t child; (child = 2 * parent + 1) < count; parent = child) {
        if (child + 1 < count && sort->compare(base + (child + 1) * size, base + child * size) > 0)
            child++;
        if (sort->compare(base + child * size, base + parent * size) <= 0)
            return;
        swap(base + parent * size, base + child * size, size);
    }
}

/* For when there is no memory to merge in. */
static void heap_sort(const struct sort *sort, char *base, size_t count)
{
    for (size_t parent = count / 2; parent-- > 0;)
        sift_down(sort, base, parent, count);
    while (--count > 0) {
        swap(base, base + count * sort->size, sort->size);
        sift_down(sort, base, 0, count);
    }
}

void qsort(void *base, size_t count, size_t size, comparison compare)
{
    uint32_t small[256];
    size_t bytes = count * size;

    if (count < 2 || size == 0)
        return;
    int error = errno;
    struct sort sort = {
        .size = size,
        .compare = compare,
        .scratch = bytes <= sizeof small ? (char *)small : malloc(bytes),
        .is_in_words = size <= LONGEST_IN_WORDS && ((uintptr_t)base | size) % sizeof(uint32_t) == 0,
    };
    errno = error;
    if (sort.scratch)
        merge_sort(&sort, base, count, bytes);
    else
        heap_sort(&sort, base, count);
    if (bytes > sizeof small)
        free(sort.scratch);
}

void *bsearch(const void *key, const void *base, size_t count, size_t size, comparison compare)
{
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low - 1) / 2;
        const char *element = (const char *)base + middle * size;
        int order = compare(key, element);
        if (order == 0)
            return (void *)element;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
