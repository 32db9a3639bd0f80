/* Copying, filling, comparing and searching blocks of memory. */
#include "internal/libc.h"
#include "loops.h"

#include <string.h>
#include <unistd.h>

/* Below this, reaching a word boundary costs more than it saves. */
enum { SHORT = 8 };

INLINE word unaligned_word(const unsigned char *at)
{
    word value;
    __asm__("mtsar %3\n\tvshd %1,%2,%0"
            : "=r"(value)
            : "r"(*word_of(at)), "r"(*word_of(at + WORD - 1)), "r"(shift_of(at))
            : "SAR");
    return value;
}

/* The whole words of a block of SHORT bytes or more, but for the word that it starts in. */
struct middle {
    word *start;
    size_t count;
};

INLINE struct middle middle_of(unsigned char *to, size_t size)
{
    word *start = (word *)word_of(to) + 1;
    return (struct middle){start, (size_t)(to + size - (unsigned char *)start) / WORD};
}

/* Stores what lies around the middle, given the block's first and last four bytes. */
INLINE void store_ends(unsigned char *to, size_t size, word first, word last)
{
    unsigned char *end = to + size;
    __asm__ volatile("stbys,b %0,0(%1)" : : "r"(first >> 8 * misalignment(to)), "r"(to) : "memory");
    if (misalignment(end))
        __asm__ volatile("stbys,e %0,0(%1)" : : "r"(last << shift_of(end)), "r"(end) : "memory");
}

/* The ends are read first and stored last, so that the blocks may overlap. */
INLINE void move(unsigned char *to, const unsigned char *from, size_t size, int downwards)
{
    word first = unaligned_word(from), last = unaligned_word(from + size - WORD);
    struct middle middle = middle_of(to, size);

    from += (unsigned char *)middle.start - to;
    if (downwards)
        copy_down(middle.start + middle.count, from + middle.count * WORD, middle.count);
    else
        copy_up(middle.start, from, middle.count);
    store_ends(to, size, first, last);
}

/* It is also right for an overlapping move to a lower address. */
void *memcpy(void *target, const void *source, size_t size)
{
    unsigned char *to = target;
    const unsigned char *from = source;

    if (size < SHORT) {
        while (size--)
            *to++ = *from++;
    } else if (((uintptr_t)to | (uintptr_t)from | size) % WORD == 0) {
        copy_up(target, from, size / WORD);
    } else {
        move(to, from, size, 0);
    }
    return target;
}

void *memmove(void *target, const void *source, size_t size)
{
    unsigned char *to = target;
    const unsigned char *from = source;

    if ((uintptr_t)target - (uintptr_t)source >= size)
        return memcpy(target, source, size);
    if (size < SHORT) {
        while (size--)
            to[size] = from[size];
    } else {
        move(to, from, size, 1);
    }
    return target;
}

void *memset(void *target, int byte, size_t size)
{
    unsigned char *to = target;

    if (size < SHORT) {
        while (size--)
            *to++ = byte;
    } else {
        word value = repeated(byte);
        struct middle middle = middle_of(to, size);
        fill_words(middle.start, value, middle.count);
        store_ends(to, size, value, value);
    }
    return target;
}

int memcmp(const void *first, const void *second, size_t size)
{
    const unsigned char *a = first, *b = second;

    if (size >= SHORT) {
        for (; misalignment(a); size--, a++, b++) {
            if (*a != *b)
                return *a - *b;
        }
        size_t equal = WORD * equal_words((const word *)a, b, size / WORD, 0);
        a += equal;
        b += equal;
        size -= equal;
    }
    for (; size; size--, a++, b++) {
        if (*a != *b)
            return *a - *b;
    }
    return 0;
}
ALIAS(bcmp, memcmp);

void *memchr(const void *block, int wanted, size_t size)
{
    if (size == 0)
        return NULL;
    const word *at = word_of(block);
    word pattern = repeated(wanted), marks = zero_bytes((*at ^ pattern) | bytes_before(block));
    size_t further = (size - 1) / WORD + ((size - 1) % WORD + misalignment(block)) / WORD;

    if (!marks) {
        size_t skipped = further ? words_without(at + 1, pattern, further) : 0;
        if (skipped == further)
            return NULL;
        at += 1 + skipped;
        marks = zero_bytes(*at ^ pattern);
    }
    const char *found = (const char *)at + first_marked(marks);
    return (size_t)(found - (const char *)block) < size ? (void *)found : NULL;
}

void *memrchr(const void *block, int wanted, size_t size)
{
    const unsigned char *bytes = block;
    while (size--) {
        if (bytes[size] == (unsigned char)wanted)
            return (void *)(bytes + size);
    }
    return NULL;
}

void *mempcpy(void *target, const void *source, size_t size)
{
    return (char *)memcpy(target, source, size) + size;
}

void *memccpy(void *target, const void *source, int last, size_t size)
{
    const char *found = memchr(source, last, size);
    char *end = mempcpy(target, source, found ? (size_t)(found - (const char *)source) + 1 : size);
    return found ? end : NULL;
}

/* BSD's length was an int, and a negative one did nothing. */
void bcopy(const void *source, void *target, size_t size)
{
    if ((int)size > 0)
        memmove(target, source, size);
}

void bzero(void *target, size_t size)
{
    if ((int)size > 0)
        memset(target, 0, size);
}

void swab(const void *source, void *target, ssize_t size)
{
    const char *from = source;
    for (char *to = target; size >= 2; size -= 2, from += 2, to += 2) {
        char first = from[0];
        to[0] = from[1];
        to[1] = first;
    }
}

int ffs(int value)
{
    return value ? __builtin_ctz(value) + 1 : 0;
}
