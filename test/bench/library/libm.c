/* The common functions of libm. The checksum is too coarse to see a difference in the last place.
 */
#include "sizes.h"

#include <math.h>

static NOINLINE uint32_t kernel(void)
{
    double total = 0;
    for (int i = 0; i < 1000; i++) {
        double x = (next_random() % 65536 + 1) / 6553.7, y = (next_random() % 4096) / 1365.1;
        total += sin(x) + cos(y) + exp(-x) + log(x) + pow(x, y) + atan2(y, x);
        total += sqrt(x) + floor(x * y) + fmod(x, y + 1);
    }
    return (uint32_t)total;
}
