/* Measuring, copying, comparing and searching strings of 1 to 511 letters. */
#include "sizes.h"

#include <string.h>

enum { STRINGS = 512, LONGEST_BITS = 9 };

static char text[STRINGS << LONGEST_BITS], *strings[STRINGS], copy[4 << LONGEST_BITS];

static void make_strings(void)
{
    char *at = text;
    for (int i = 0; i < STRINGS; i++, at++) {
        strings[i] = at;
        for (uint32_t size = next_size(LONGEST_BITS); size > 0; size--)
            *at++ = 'a' + next_random() % 26;
    }
}

static NOINLINE uint32_t kernel(void)
{
    uint32_t total = 0;
    if (!strings[0])
        make_strings();
    for (int i = 0; i < 4000; i++) {
        const char *a = strings[next_random() % STRINGS], *b = strings[next_random() % STRINGS];
        size_t length = strlen(a);
        strcpy(copy, a);
        total += length + (strcmp(copy, a) == 0) + (strcmp(a, b) < 0);
        strcat(copy, b);
        total += strncmp(copy, a, length) == 0;
        total += (strchr(copy, '/') != NULL) + (strrchr(a, 'e') != NULL);
        total += (memchr(a, 'q', length) != NULL) + (strstr(copy, "the") != NULL);
    }
    return total;
}
