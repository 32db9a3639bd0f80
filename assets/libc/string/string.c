/* Measuring, copying and comparing strings. */
#include "internal/libc.h"
#include "loops.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

size_t strlen(const char *string)
{
    if (!string)
        return 0;
    const word *at = word_of(string);
    word marks = zero_bytes(*at | bytes_before(string));
    if (!marks) {
        at += 1 + words_without(at + 1, 0, ENDLESS);
        marks = zero_bytes(*at);
    }
    return (const char *)at + first_marked(marks) - string;
}

size_t strnlen(const char *string, size_t limit)
{
    const char *end = string ? memchr(string, 0, limit) : NULL;
    return end || !string ? (size_t)(end - string) : limit;
}

/* memcpy copies upwards, so the old habit of strcpy(s, s + 1) works. */
char *stpcpy(char *target, const char *source)
{
    size_t length = strlen(source);
    return (char *)memcpy(target, or_empty(source), length + 1) + length;
}

char *strcpy(char *target, const char *source)
{
    return memcpy(target, or_empty(source), strlen(source) + 1);
}

char *stpncpy(char *target, const char *source, size_t size)
{
    size_t length = strnlen(source, size);
    memcpy(target, source, length);
    return memset(target + length, 0, size - length);
}

char *strncpy(char *target, const char *source, size_t size)
{
    /* Programs from the days of an int length pass negative ones, and expect nothing to happen. */
    if ((int)size > 0)
        stpncpy(target, source, size);
    return target;
}

char *strcat(char *target, const char *source)
{
    stpcpy(target + strlen(target), source);
    return target;
}

char *strncat(char *target, const char *source, size_t limit)
{
    *(char *)mempcpy(target + strlen(target), source, strnlen(source, limit)) = '\0';
    return target;
}

size_t strlcpy(char *target, const char *source, size_t size)
{
    size_t length = strlen(source);
    if (size)
        *(char *)mempcpy(target, source, length < size ? length : size - 1) = '\0';
    return length;
}

size_t strlcat(char *target, const char *source, size_t size)
{
    size_t used = strnlen(target, size);
    return used + strlcpy(target + used, source, size - used);
}

char *strndup(const char *string, size_t limit)
{
    size_t length = strnlen(string, limit);
    char *copy = malloc(length + 1);
    if (copy)
        *(char *)mempcpy(copy, string, length) = '\0';
    return copy;
}

char *strdup(const char *string)
{
    return strndup(string, SIZE_MAX);
}

INLINE int compare(const char *first, const char *second, size_t limit)
{
    const unsigned char *a = (const unsigned char *)or_empty(first);
    const unsigned char *b = (const unsigned char *)or_empty(second);

    /* Most strings differ at once, so one byte at least is compared alone. */
    do {
        if (limit-- == 0)
            return 0;
        if (*a != *b || !*a)
            return *a - *b;
        b++;
    } while (misalignment(++a));

    size_t equal = limit < WORD ? 0 : WORD * equal_words((const word *)a, b, limit / WORD, 1);
    for (a += equal, b += equal, limit -= equal; limit; limit--, a++, b++) {
        if (*a != *b || !*a)
            return *a - *b;
    }
    return 0;
}

int strcmp(const char *first, const char *second)
{
    return compare(first, second, SIZE_MAX);
}

int strncmp(const char *first, const char *second, size_t limit)
{
    return compare(first, second, limit);
}

int strncasecmp(const char *first, const char *second, size_t limit)
{
    const unsigned char *a = (const unsigned char *)or_empty(first);
    const unsigned char *b = (const unsigned char *)or_empty(second);

    for (; limit; limit--, a++, b++) {
        int difference = *a == *b ? 0 : tolower(*a) - tolower(*b);
        if (difference || !*a)
            return difference;
    }
    return 0;
}

int strcasecmp(const char *first, const char *second)
{
    return strncasecmp(first, second, SIZE_MAX);
}
