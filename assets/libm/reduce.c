/* Reduction of an angle of any size by multiples of pi/2. */
#include "libm.h"

/*
 * No double is nearer to a multiple of pi/2 than 2^-62. Nine words of 2/pi leave 170 good bits
 * after the point, which covers that cancellation and a whole pair.
 */
enum { WINDOW = 9 };

/* Multiplies by 2/pi in integers, leaving out the words that would add only whole turns. */
static struct angle reduce_large(double x)
{
    int exponent = exponent_of(x) - 52, shift = exponent & 31;
    uint64_t significand = (bits_of(x) & ((1ULL << 52) - 1)) | 1ULL << 52;
    uint64_t upper = significand >> (32 - shift);
    const uint32_t factor[3] = {(uint32_t)significand << shift, (uint32_t)upper, upper >> 32};
    const uint32_t *window = two_over_pi_words + (exponent >> 5) + 1;

    /* The highest word comes first, and it alone is before the point. */
    uint32_t product[WINDOW] = {0};
    for (int i = 0; i < 3; i++) {
        uint64_t carry = 0;
        for (int j = WINDOW - 1; j >= i; j--) {
            carry += (uint64_t)factor[i] * window[j] + product[j - i];
            product[j - i] = (uint32_t)carry;
            carry >>= 32;
        }
    }

    /* From half a quarter turn up, the complement gives the distance to the next one. */
    uint32_t flip = product[1] >> 31 ? UINT32_MAX : 0;
    struct pair fraction = single(0);
    for (int i = 6; i >= 1; i--)
        fraction = scaled(pair_add_double(fraction, product[i] ^ flip), 0x1p-32);
    struct angle angle = {(product[0] - flip) & 3, pair_multiply(fraction, scaled(pi, 0.5))};
    if (x < 0)
        angle.quarter_turns = -angle.quarter_turns;
    if ((flip != 0) != (x < 0))
        angle.rest = negated(angle.rest);
    return angle;
}

struct angle reduce_angle(double x)
{
    return magnitude(x) < LARGE_ANGLE ? reduce_moderate(x) : reduce_large(x);
}
