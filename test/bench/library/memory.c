/* Copying, filling and comparing blocks of 1 byte to 16 KB, half of them at odd addresses. */
#include "sizes.h"

#include <string.h>

enum { SPAN = 1 << 17, LONGEST_BITS = 14 };

static unsigned char first[SPAN + (2 << LONGEST_BITS)], second[sizeof first];

static NOINLINE uint32_t kernel(void)
{
    uint32_t total = 0;
    for (int i = 0; i < 2000; i++) {
        uint32_t size = next_size(LONGEST_BITS), places = i & 1 ? SPAN - 1 : SPAN - 8;
        unsigned char *a = first + (next_random() & places), *b = second + (next_random() & places);
        memset(a, i, size / 2);
        memcpy(b, a, size);
        b[size - 1] ^= i & 2;
        total += memcmp(a, b, size) > 0;
        if (i & 4)
            memmove(b + 12, b, size);
        else
            memmove(a, a + 5, size);
        total += a[size / 2] + b[size / 3];
    }
    return total;
}
