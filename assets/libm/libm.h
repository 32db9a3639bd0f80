/* What the parts of libm share: access to bits, error reports and the extended-precision cores. */
#ifndef LIBM_LIBM_H
#define LIBM_LIBM_H

#include "../libc/number/real.h"
#include "tables.h"
#include <math.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Below this magnitude x^2 is lost beside 1, so that sin(x) and its like round to x. */
#define NEGLIGIBLE_SQUARE 0x1p-27

/* From this magnitude up every double is an integer. */
#define NO_FRACTION 0x1p52

INLINE uint64_t bits_of(double x)
{
    return (union double_image){x}.bits;
}

INLINE double from_bits(uint64_t bits)
{
    return (union double_image){.bits = bits}.value;
}

INLINE double magnitude(double x)
{
    return __builtin_fabs(x);
}

INLINE double with_sign(double x, double sign)
{
    return __builtin_copysign(x, sign);
}

/* Gives -1023 for zero and subnormal numbers, and 1024 for infinity and NaN. */
INLINE int exponent_of(double x)
{
    return (int)(bits_of(x) >> 52 & 0x7ff) - 1023;
}

/* The exponent must be in the normal range. */
INLINE double power_of_two(int exponent)
{
    return from_bits((uint64_t)(exponent + 1023) << 52);
}

/* Halves go away from zero. Nothing is rounded on the way, so x minus the result is exact. */
INLINE int nearest_int(double x)
{
    int twice = (int)(x + x);
    return (twice + 1 + (twice >> 31)) >> 1;
}

/* Gives c[0] + c[1] x + c[2] x^2 ... for an array c. */
#define POLYNOMIAL(c, x) polynomial(c, COUNT(c), x)

INLINE double polynomial(const double *coefficients, int count, double x)
{
    /* If gcc saw the array, it would fetch each element's address from the linkage table. */
    __asm__("" : "+r"(coefficients));
    double sum = coefficients[count - 1];
#pragma GCC unroll 16
    for (int i = count - 2; i >= 0; i--)
        sum = sum * x + coefficients[i];
    return sum;
}

/* A call, as matherr is told of it. */
struct call {
    const char *name;
    double first, second;
};

#define CALL(x) (&(struct call){__func__, x, 0})
#define CALL2(x, y) (&(struct call){__func__, x, y})

/* The value pair * 2^exponent, for results that may lie outside the range of double. */
struct wide {
    struct pair pair;
    int exponent;
};

/* The angle quarter_turns * pi/2 + rest, with rest at most a little over pi/4 either way. */
struct angle {
    int quarter_turns;
    struct pair rest;
};

#pragma GCC visibility push(hidden)

/* Offers the error to matherr, sets errno unless that deals with it, and gives the result. */
double report(const struct call *call, int type, int error, double result);

/* These raise the exception too. They give NaN, an infinity, an infinity and a zero. */
double domain_error(const struct call *call);
double pole_error(const struct call *call, int error, double sign);
double overflow_error(const struct call *call, double sign);
double underflow_error(const struct call *call, double sign);

/* Gives x * 2^exponent, and reports overflow, and underflow to zero. */
double scale_exact(const struct call *call, double x, int exponent);

/* Passes on a result that is not exact, which underflows if it is subnormal. */
double approximate(double result);

/* Whether any thread has chosen a rounding mode other than the nearest. */
extern bool rounding_was_directed;

/* The first gives the status that the second takes. */
uint32_t enter_nearest(void);
double leave_nearest(uint32_t status, double result);

/* exp(x) for |x| < 2000, to 59 bits; the pair is between 0.99 and 2.01. */
struct wide wide_exp(struct pair x);

/* exp(x) - 1 for |x| < 600, to 57 bits. */
struct pair pair_expm1(double x);

/* log(x) for a finite x > 0, to 68 bits. */
struct pair pair_log(struct pair x);

/* Reduces a finite x; the rest has 70 good bits however small it is. */
struct angle reduce_angle(double x);

/* The sine, to 63 bits. A further quarter turn gives the cosine. */
struct pair pair_sin(struct angle angle);

/* The angle of the point (x, y) in the first quadrant, to 63 bits. Both must be of moderate size.
 */
struct pair pair_atan2(struct pair y, struct pair x);

#pragma GCC visibility pop

/*
 * Pairs are exact only when rounding to nearest. So a function that uses them begins with this,
 * which in any other mode has it call itself in that one.
 */
#define IN_NEAREST(call)                                                                           \
    do {                                                                                           \
        if (__builtin_expect(rounding_was_directed, 0) && fpu_rounding() != FPU_NEAREST) {         \
            uint32_t status = enter_nearest();                                                     \
            return leave_nearest(status, call);                                                    \
        }                                                                                          \
    } while (0)

INLINE double scale_near_limits(const struct call *call, double x, int exponent)
{
    return approximate(scale_exact(call, x, exponent));
}

/* Rounds a value whose pair is between 2^-100 and 2^100. A macro, to describe the call only if
 * needed. */
#define ROUND_WIDE(value, call)                                                                    \
    ((value).exponent > -900 && (value).exponent < 900                                             \
         ? rounded((value).pair) * power_of_two((value).exponent)                                  \
         : scale_near_limits(call, rounded((value).pair), (value).exponent))

/* Only for a value well inside the range of double. */
INLINE struct pair narrowed(struct wide value)
{
    return scaled(value.pair, power_of_two(value.exponent));
}

#define LARGE_ANGLE 0x1p20

/* reduce_angle, for a magnitude below LARGE_ANGLE. */
INLINE struct angle reduce_moderate(double x)
{
    if (magnitude(x) <= M_PI_4)
        return (struct angle){0, single(x)};
    int turns = nearest_int(x * M_2_PI);
    struct pair rest = exact_sum(x - turns * half_pi_parts[0], -turns * half_pi_parts[1]);
    rest = pair_add_double(rest, -turns * half_pi_parts[2]);
    rest.low -= turns * half_pi_parts[3];
    return (struct angle){turns, rest};
}

INLINE struct pair pair_cos(struct angle angle)
{
    angle.quarter_turns++;
    return pair_sin(angle);
}

#endif
