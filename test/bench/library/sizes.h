/* The frame of a kernel whose time goes in the C library. */
#include "../kernels/kernel.h"

/* A size below 1 << bits, as likely to have any one number of digits as another. */
static inline uint32_t next_size(uint32_t bits)
{
    uint32_t random = next_random(), top = 1U << (((random & 0xff) * bits) >> 8);
    return top + ((random >> 8) & (top - 1));
}
