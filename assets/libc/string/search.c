/* Finding characters, substrings and tokens in strings. */
#include "internal/libc.h"
#include "loops.h"

#include <limits.h>
#include <string.h>

char *strchrnul(const char *string, int wanted)
{
    string = or_empty(string);
    const word *at = word_of(string);
    word pattern = repeated(wanted);
    word marks = (zero_bytes(*at) | zero_bytes(*at ^ pattern)) & ~bytes_before(string);

    if (!marks) {
        at = word_with_zero_or(at + 1, pattern);
        marks = zero_bytes(*at) | zero_bytes(*at ^ pattern);
    }
    return (char *)at + first_marked(marks);
}

char *strchr(const char *string, int wanted)
{
    char *at = strchrnul(string, wanted);
    return string && *at == (char)wanted ? at : NULL;
}
ALIAS(index, strchr);

char *strrchr(const char *string, int wanted)
{
    return string ? memrchr(string, wanted, strlen(string) + 1) : NULL;
}
ALIAS(rindex, strrchr);

/* The length of the run of bytes at the start of a string that are all in `set`, or all not. */
static inline size_t span(const char *string, const char *set, unsigned inside)
{
    uint32_t members[(UCHAR_MAX + 1) / 32] = {!inside}; /* the terminator ends either kind of run */
    const unsigned char *start = (const unsigned char *)or_empty(string), *at;

    for (at = (const unsigned char *)or_empty(set); *at; at++)
        members[*at / 32] |= 1U << (*at % 32);
    for (at = start; (members[*at / 32] >> (*at % 32) & 1) == inside;)
        at++;
    return at - start;
}

size_t strspn(const char *string, const char *set)
{
    return span(string, set, 1);
}

size_t strcspn(const char *string, const char *set)
{
    if (string && set && set[0] && !set[1])
        return strchrnul(string, set[0]) - string;
    return span(string, set, 0);
}

char *strpbrk(const char *string, const char *set)
{
    size_t length = strcspn(string, set);
    return string && string[length] ? (char *)string + length : NULL;
}

char *strstr(const char *string, const char *wanted)
{
    size_t length = strlen(wanted);
    if (length == 0)
        return (char *)string;
    for (; (string = strchr(string, wanted[0])); string++) {
        if (length == 1 || (string[1] == wanted[1] && strncmp(string, wanted, length) == 0))
            return (char *)string;
    }
    return NULL;
}

char *strrstr(const char *string, const char *wanted)
{
    size_t length = strlen(wanted), total = strlen(string);
    if (length == 0)
        return (char *)string;
    for (size_t end = total; end >= length; end--) {
        if (memcmp(string + end - length, wanted, length) == 0)
            return (char *)string + end - length;
    }
    return NULL;
}

char *strcasestr(const char *string, const char *wanted)
{
    for (size_t length = strlen(wanted); strncasecmp(string, wanted, length) != 0; string++) {
        if (!string || !*string)
            return NULL;
    }
    return (char *)string;
}

void *memmem(const void *block, size_t size, const void *wanted, size_t length)
{
    const char *at = block, *end = at + size;
    if (length == 0)
        return (void *)block;
    for (; (size_t)(end - at) >= length; at++) {
        at = memchr(at, *(const char *)wanted, end - at - length + 1);
        if (!at || memcmp(at, wanted, length) == 0)
            return (void *)at;
    }
    return NULL;
}

char *strsep(char **rest, const char *separators)
{
    char *token = *rest;
    if (token && (*rest = strpbrk(token, separators)))
        *(*rest)++ = '\0';
    return token;
}

char *strtok_r(char *string, const char *separators, char **rest)
{
    if (!string && !(string = *rest))
        return NULL;
    *rest = string + strspn(string, separators);
    return **rest ? strsep(rest, separators) : NULL;
}

char *strtok(char *string, const char *separators)
{
    static char *rest;
    return strtok_r(string, separators, &PER_THREAD(rest));
}
