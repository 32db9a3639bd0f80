/* The hyperbolic functions and their inverses: see sinh(3M) and asinh(3M). */
#include "libm.h"
#include <errno.h>

/* Above this exp(-x) is lost beside exp(x). */
#define ONE_SIDED 24

/* Above this 1 is lost beside x^2. */
#define NEGLIGIBLE_ONE 0x1p32

static double half_exp(const struct call *call, double sign)
{
    double x = magnitude(call->first);
    if (!isfinite(x))
        return sign * x;
    if (x > 800)
        return overflow_error(call, sign);
    struct wide result = wide_exp(single(x));
    result.pair = scaled(result.pair, sign / 2);
    return ROUND_WIDE(result, call);
}

double sinh(double x)
{
    IN_NEAREST(sinh(x));
    if (!isless(magnitude(x), ONE_SIDED))
        return half_exp(CALL(x), with_sign(1, x));
    if (magnitude(x) < NEGLIGIBLE_SQUARE)
        return approximate(x);
    struct pair excess = pair_expm1(magnitude(x));
    struct pair shortfall = pair_divide(excess, pair_add_double(excess, 1));
    return with_sign(rounded(pair_add(excess, shortfall)) / 2, x);
}

double cosh(double x)
{
    IN_NEAREST(cosh(x));
    if (!isless(magnitude(x), ONE_SIDED))
        return half_exp(CALL(x), 1);
    if (magnitude(x) < NEGLIGIBLE_SQUARE)
        return 1;
    struct pair rising = narrowed(wide_exp(single(magnitude(x))));
    return rounded(pair_add(rising, pair_divide(single(1), rising))) / 2;
}

double tanh(double x)
{
    IN_NEAREST(tanh(x));
    if (!isless(magnitude(x), ONE_SIDED))
        return isnan(x) ? x + x : with_sign(1, x);
    if (magnitude(x) < NEGLIGIBLE_SQUARE)
        return approximate(x);
    struct pair excess = pair_expm1(2 * magnitude(x));
    return with_sign(rounded(pair_divide(excess, pair_add_double(excess, 2))), x);
}

/* log(x + sqrt(x^2 + offset)). */
static double area(double x, double offset)
{
    if (x > NEGLIGIBLE_ONE)
        return rounded(pair_add(pair_log(single(x)), ln_2));
    struct pair root = pair_square_root(pair_add_double(exact_product(x, x), offset));
    return rounded(pair_log(pair_add_double(root, x)));
}

double asinh(double x)
{
    IN_NEAREST(asinh(x));
    if (!isfinite(x))
        return x + x;
    return magnitude(x) < NEGLIGIBLE_SQUARE ? approximate(x) : with_sign(area(magnitude(x), 1), x);
}

double acosh(double x)
{
    IN_NEAREST(acosh(x));
    if (isless(x, 1))
        return domain_error(CALL(x));
    return isfinite(x) ? area(x, -1) : x + x;
}

double atanh(double x)
{
    IN_NEAREST(atanh(x));
    double size = magnitude(x);
    if (!isless(size, 1))
        return isnan(x)    ? x + x
               : size == 1 ? pole_error(CALL(x), ERANGE, x)
                           : domain_error(CALL(x));
    if (size < NEGLIGIBLE_SQUARE)
        return approximate(x);
    return with_sign(rounded(pair_log(pair_divide(exact_sum(1, size), exact_sum(1, -size)))) / 2,
                     x);
}
