/* Blocks of 1 byte to 4 KB that are allocated, grown and freed in a random order. */
#include "sizes.h"

enum { BLOCKS = 4096 };

static unsigned char *blocks[BLOCKS];

static NOINLINE uint32_t kernel(void)
{
    uint32_t total = 0;
    for (int i = 0; i < 20000; i++) {
        unsigned char **block = &blocks[next_random() % BLOCKS];
        uint32_t size = next_size(i % 8 ? 8 : 12);
        if (*block)
            total += **block;
        if (i % 16 == 1) {
            *block = realloc(*block, size);
        } else {
            free(*block);
            *block = i % 16 == 2 ? calloc(size, 1) : malloc(size);
        }
        **block = i;
    }
    return total;
}
