/* The exponential functions: see exp(3M), exp2(3M) and expm1(3M). */
#include "libm.h"

/* exp(x) = 2^(k/64) exp(r), where |r| <= ln(2)/128 leaves a short Taylor series. */
INLINE struct wide exp_core(struct pair x)
{
    static const double series[] = {1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720};
    int k = nearest_int(x.high * (64 * M_LOG2E));
    double turns = k * 0x1p-6;
    double high = x.high - turns * short_ln_2.high, low = x.low - turns * short_ln_2.low;
    double r = high + low;
    double growth = high + (low + r * r * POLYNOMIAL(series, r));
    const struct pair *base = &exp_table[k & 63];
    return (struct wide){ordered_sum(base->high, base->low + base->high * growth), k >> 6};
}

struct wide wide_exp(struct pair x)
{
    return exp_core(x);
}

struct pair pair_expm1(double x)
{
    static const double series[] = {1.0 / 6,         1.0 / 24,         1.0 / 120,
                                    1.0 / 720,       1.0 / 5040,       1.0 / 40320,
                                    1.0 / 362880,    1.0 / 3628800,    1.0 / 39916800,
                                    1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200};
    if (magnitude(x) > 0.25)
        return pair_add_double(narrowed(wide_exp(single(x))), -1);
    struct pair square = exact_product(x, x), sum = ordered_sum(x, square.high / 2);
    return ordered_sum(sum.high,
                       sum.low + (square.low / 2 + x * square.high * POLYNOMIAL(series, x)));
}

/* The result for an argument that is not finite, or certain to be out of range. */
static double extreme(const struct call *call)
{
    double x = call->first;
    if (!isfinite(x))
        return isinf(x) < 0 ? 0 : x + x;
    return x > 0 ? overflow_error(call, 1) : underflow_error(call, 1);
}

double exp(double x)
{
    IN_NEAREST(exp(x));
    if (!isless(magnitude(x), 800))
        return extreme(CALL(x));
    if (magnitude(x) < 0x1p-54)
        return 1 + x;
    struct wide result = exp_core(single(x));
    return ROUND_WIDE(result, CALL(x));
}

static double power_of_base(const struct call *call, const struct pair *log_base, double limit)
{
    double x = call->first;
    if (!isless(magnitude(x), limit))
        return extreme(call);
    if (magnitude(x) < 0x1p-56)
        return 1 + x;
    struct wide result = wide_exp(pair_multiply_double(*log_base, x));
    return ROUND_WIDE(result, call);
}

double exp2(double x)
{
    IN_NEAREST(exp2(x));
    return power_of_base(CALL(x), &ln_2, 1100);
}

double exp10(double x)
{
    IN_NEAREST(exp10(x));
    return power_of_base(CALL(x), &ln_10, 340);
}

double expm1(double x)
{
    IN_NEAREST(expm1(x));
    if (!isless(x, 800))
        return extreme(CALL(x));
    if (x < -40)
        return -1;
    if (magnitude(x) < 0x1p-54)
        return approximate(x);
    if (x < 600)
        return rounded(pair_expm1(x));
    struct wide result = wide_exp(single(x));
    return ROUND_WIDE(result, CALL(x));
}
