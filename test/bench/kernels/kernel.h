/* The frame of a benchmark kernel. The timed code of those in this folder calls no library, so it
 * is the same under HP-UX and Linux. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define NOINLINE __attribute__((noinline))

static uint32_t seed = 1;

static inline uint32_t next_random(void)
{
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^= seed << 5;
    return seed;
}

/* Does one round of the work, and returns a checksum. */
static uint32_t kernel(void);

/* The interval timer, which Quadrant's interpreter advances once for each instruction. */
static uint32_t instructions(void)
{
    uint32_t count = 0;
#ifdef __hpux
    __asm__ volatile("mfctl %%cr16, %0" : "=r"(count) : : "memory");
#endif
    return count;
}

int main(int argc, char **argv)
{
    uint32_t checksum = 0, start = instructions();
    for (int rounds = argc > 1 ? atoi(argv[1]) : 1; rounds > 0; rounds--) {
        __asm__ volatile("" : : : "memory");
        checksum = checksum * 31 + kernel();
    }
    fprintf(stderr, "%lu\n", (unsigned long)(instructions() - start));
    printf("%08lx\n", (unsigned long)checksum);
    return 0;
}
