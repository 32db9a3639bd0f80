/* Quotients and remainders of 32 and 64 bits, which the compiler leaves to its runtime routines. */
#include "sizes.h"

static NOINLINE uint32_t kernel(void)
{
    uint32_t total = 0;
    for (int i = 0; i < 10000; i++) {
        uint32_t a = next_random(), b = next_size(30), c = next_size(16);
        total += a / b + a % c + (int32_t)a / (int32_t)c + (int32_t)a % (int32_t)b;
        total += ((uint64_t)a * b + total) / c;
    }
    return total;
}
