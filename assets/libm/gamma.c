/* The gamma function and its logarithm: see lgamma(3M) and tgamma(3M). */
#include "libm.h"
#include <errno.h>

/* Stirling's series serves from here up. The zeros of lgamma that a double can approach are below.
 */
#define STIRLING_START 20

/* Below this magnitude gamma(x) rounds as 1/x does. */
#define NEAR_POLE 0x1p-70

int signgam;

/* (1/gamma(1 + t) - 1)/t for |t| <= 1/2. The later terms are too small to need pairs. */
static struct pair reciprocal_gamma_slope(double t)
{
    int n = COUNT(reciprocal_gamma_series) - 1;
    struct pair sum = single(0);
    for (; n > 17; n--)
        sum.high = sum.high * t + reciprocal_gamma_series[n].high;
    for (; n > 0; n--)
        sum = pair_add(pair_multiply_double(sum, t), reciprocal_gamma_series[n]);
    return sum;
}

/* Steps from gamma(1 + t) to gamma(n + t) at the full precision of pairs. */
static struct pair moderate_gamma(double x)
{
    int n = nearest_int(x);
    double t = x - n;
    struct pair above = single(1);
    struct pair below = pair_add_double(pair_multiply_double(reciprocal_gamma_slope(t), t), 1);
    for (int k = 1; k < n; k++)
        above = pair_multiply_double(above, k + t);
    for (int k = n; k < 1; k++)
        below = pair_multiply_double(below, k + t);
    return pair_divide(above, below);
}

/* lgamma(n + t) for n = 1 or 2, with the factor t kept out of any sum with 1. */
static double lgamma_near_zero(int n, double t)
{
    struct pair slope = reciprocal_gamma_slope(t);
    if (n == 2)
        slope = pair_divide(pair_add_double(slope, -1), exact_sum(1, t));
    struct pair excess = pair_multiply_double(slope, t);
    return -excess.high + (excess.high * excess.high / 2 - excess.low);
}

/* At two negative zeros, a double comes near enough to cancel more bits than a pair can spare. */
static double refine_near_zero(double x, struct pair estimate)
{
    for (int i = 0; i < COUNT(lgamma_zeros); i++) {
        const struct lgamma_zero *zero = &lgamma_zeros[i];
        double t = x - zero->x;
        if (magnitude(t) < 0x1p-36) {
            struct pair slope = pair_add_double(zero->slope, t * zero->half_curvature);
            estimate = pair_add(zero->value, pair_multiply_double(slope, t));
        }
    }
    return rounded(estimate);
}

static struct pair stirling(double x)
{
    /* After 1/(12x), the terms are B(2k) / (2k (2k - 1) x^(2k - 1)). */
    static const double series[] = {-1.0 / 360,      1.0 / 1260, -1.0 / 1680,     1.0 / 1188,
                                    -691.0 / 360360, 1.0 / 156,  -3617.0 / 122400};
    struct pair sum = pair_multiply(exact_sum(x, -0.5), pair_log(single(x)));
    sum = pair_add(pair_add_double(sum, -x), log_root_two_pi);
    if (x > 0x1p60)
        return sum;
    double inverse_square = 1 / (x * x);
    struct pair correction = pair_divide(single(1), exact_product(12, x));
    correction.low += inverse_square / x * POLYNOMIAL(series, inverse_square);
    return pair_add(sum, correction);
}

/* For x < 0 and not an integer, gives gamma(x) gamma(-x) = -pi / (x sin(pi x)). */
static struct pair reflection(double x)
{
    double within_turn = x - 2 * trunc(x / 2);
    int turns = nearest_int(2 * within_turn);
    struct angle angle = {turns, pair_multiply_double(pi, within_turn - 0.5 * turns)};
    return pair_divide(pi, pair_multiply_double(pair_sin(angle), -x));
}

static struct pair log_magnitude(struct pair value, int *sign)
{
    *sign = value.high < 0 ? -1 : 1;
    return pair_log(scaled(value, *sign));
}

static double log_gamma(const struct call *call, int *sign)
{
    double x = call->first;
    *sign = x == 0 && signbit(x) ? -1 : 1;
    if (!isfinite(x))
        return x * x;
    if (x <= 0 && trunc(x) == x)
        return pole_error(call, EDOM, 1);
    if (magnitude(x) < NEAR_POLE)
        return -rounded(log_magnitude(single(x), sign));
    if (magnitude(x - 1) < 0x1p-32 || magnitude(x - 2) < 0x1p-32)
        return x == 1 || x == 2 ? 0 : lgamma_near_zero(nearest_int(x), x - nearest_int(x));
    if (magnitude(x) < STIRLING_START)
        return refine_near_zero(x, log_magnitude(moderate_gamma(x), sign));
    if (x < 0)
        return rounded(pair_subtract(log_magnitude(reflection(x), sign), stirling(-x)));
    if (x < 0x1p900)
        return rounded(stirling(x));
    struct pair leading =
        pair_multiply_double(pair_add_double(pair_log(single(x)), -1), x * 0x1p-200);
    return scale_near_limits(call, rounded(leading), 200);
}

double lgamma(double x)
{
    IN_NEAREST(lgamma(x));
    return log_gamma(CALL(x), &signgam);
}

double gamma(double x)
{
    IN_NEAREST(gamma(x));
    return log_gamma(CALL(x), &signgam);
}

double lgamma_r(double x, int *sign)
{
    IN_NEAREST(lgamma_r(x, sign));
    return log_gamma(CALL(x), sign);
}

double gamma_r(double x, int *sign)
{
    IN_NEAREST(gamma_r(x, sign));
    return log_gamma(CALL(x), sign);
}

double tgamma(double x)
{
    IN_NEAREST(tgamma(x));
    if (isnan(x) || x > __DBL_MAX__)
        return x + x;
    if (x <= 0 && trunc(x) == x)
        return x == 0 ? pole_error(CALL(x), ERANGE, x) : domain_error(CALL(x));
    if (magnitude(x) < NEAR_POLE)
        return scale_near_limits(CALL(x), 1 / (x * 0x1p200), 200);
    if (magnitude(x) < STIRLING_START)
        return rounded(moderate_gamma(x));
    if (magnitude(x) > 200)
        return x > 0 ? overflow_error(CALL(x), 1) : underflow_error(CALL(x), reflection(x).high);
    struct wide result = wide_exp(stirling(magnitude(x)));
    if (x < 0)
        result = (struct wide){pair_divide(reflection(x), result.pair), -result.exponent};
    return ROUND_WIDE(result, CALL(x));
}
