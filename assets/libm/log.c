/* The logarithms: see log(3M), log10(3M), log2(3M) and log1p(3M). */
#include "libm.h"
#include <errno.h>

/* x = 2^k m with m within a factor sqrt(2) of 1, and m * reciprocal = 1 + r with |r| < 1/180. */
struct reduced_log {
    double high, low; /* log(x) - log(1 + r); the high part is exact */
    struct pair r;
};

INLINE struct reduced_log reduce(struct pair x)
{
    const uint32_t root_half = 0x3fe6a09e; /* the upper word of sqrt(1/2) */
    int k = 0;
    if (x.high < 0x1p-1022) {
        x = single(x.high * 0x1p54);
        k = -54;
    }
    int exponent = (int32_t)((uint32_t)(bits_of(x.high) >> 32) - root_half) >> 20;
    double m = from_bits(bits_of(x.high) - ((uint64_t)exponent << 52));
    k += exponent;

    const struct log_entry *entry = &log_table[nearest_int(m * 128) - LOG_TABLE_START];
    struct pair parts = halves(m);
    struct pair r = exact_sum(parts.high * entry->reciprocal - 1, parts.low * entry->reciprocal);
    if (x.low != 0)
        r = exact_sum(r.high, r.low + x.low * (m / x.high) * entry->reciprocal);
    return (struct reduced_log){k * short_ln_2.high + entry->log.high,
                                k * short_ln_2.low + entry->log.low, r};
}

/* log(1 + r) = r - r^2/2 + r^3 * series(r). */
static const double series[] = {1.0 / 3, -1.0 / 4, 1.0 / 5, -1.0 / 6, 1.0 / 7, -1.0 / 8, 1.0 / 9};

struct pair pair_log(struct pair x)
{
    struct reduced_log reduced = reduce(x);
    double r = reduced.r.high;
    struct pair square = exact_product(r, r);
    struct pair near = ordered_sum(r, -square.high / 2);
    struct pair sum = exact_sum(reduced.high, near.high);
    double tail = reduced.r.low * (1 - r + square.high) - square.low / 2 +
                  r * square.high * POLYNOMIAL(series, r);
    return ordered_sum(sum.high, sum.low + near.low + reduced.low + tail);
}

INLINE bool has_logarithm(double x)
{
    return isgreater(x, 0) && x <= __DBL_MAX__;
}

static double no_logarithm(const struct call *call, double x)
{
    if (isnan(x) || x > 0)
        return x + x;
    return x == 0 ? pole_error(call, ERANGE, -1) : domain_error(call);
}

double log(double x)
{
    IN_NEAREST(log(x));
    if (!has_logarithm(x))
        return no_logarithm(CALL(x), x);
    /* Here 60 bits are enough, so the square need not be exact. */
    struct reduced_log reduced = reduce(single(x));
    double r = reduced.r.high;
    struct pair sum = exact_sum(reduced.high, r);
    return sum.high +
           (sum.low + reduced.low + reduced.r.low + r * r * (r * POLYNOMIAL(series, r) - 0.5));
}

double log2(double x)
{
    IN_NEAREST(log2(x));
    if (!has_logarithm(x))
        return no_logarithm(CALL(x), x);
    return rounded(pair_multiply(pair_log(single(x)), log2_e));
}

double log10(double x)
{
    IN_NEAREST(log10(x));
    if (!has_logarithm(x))
        return no_logarithm(CALL(x), x);
    return rounded(pair_multiply(pair_log(single(x)), log10_e));
}

double log1p(double x)
{
    IN_NEAREST(log1p(x));
    if (!isgreater(x, -1) || isinf(x))
        return no_logarithm(CALL(x), x + 1);
    if (magnitude(x) < 0x1p-54)
        return approximate(x);
    return rounded(pair_log(x < 0x1p100 ? exact_sum(1, x) : single(x)));
}
