/* Bessel functions of the first and second kinds: see j0(3M) and y0(3M). */
#include "libm.h"
#include <errno.h>

/*
 * Below this the power series cancels at most 32 of a pair's bits; above it the terms of Hankel's
 * asymptotic series fall to 2^-72 before they grow.
 */
#define HANKEL_START 25

/* Below this magnitude only the leading term of a series counts. */
#define TINY 0x1p-60

enum kind { FIRST_KIND, SECOND_KIND };

/*
 * For order n = 0 or 1, J is the sum of the terms (-1)^k (x/2)^(2k+n) / (k! (k+n)!). Y is
 * (2/pi) ((log(x/2) + euler) J - n/x - the same terms weighted by (H(k) + H(k+n))/2), where H is
 * the harmonic sum.
 */
static struct pair power_series(enum kind kind, int order, double x)
{
    struct pair step = x < TINY ? single(0) : scaled(exact_product(x, x), -0.25);
    struct pair term = single(order == 0 ? 1 : x / 2), sum = term;
    struct pair weight = single(order * 0.5), weighted = scaled(term, weight.high);
    double negligible = term.high * 0x1p-108;
    for (double k = 1; magnitude(term.high) > negligible; k++) {
        struct pair divisor = single(k * (k + order));
        term = pair_divide(pair_multiply(term, step), divisor);
        sum = pair_add(sum, term);
        if (kind == SECOND_KIND) {
            weight = pair_add(weight, pair_divide(single(k + order * 0.5), divisor));
            weighted = pair_add(weighted, pair_multiply(weight, term));
        }
    }
    if (kind == FIRST_KIND)
        return sum;
    struct pair logarithm = pair_add(pair_log(single(x)), pair_subtract(euler_constant, ln_2));
    sum = pair_subtract(pair_multiply(logarithm, sum), weighted);
    if (order == 1)
        sum = pair_subtract(sum, pair_divide(single(1), single(x)));
    return pair_multiply(sum, two_over_pi);
}

/*
 * J + iY = sqrt(2/(pi x)) (P + iQ) exp(i (x - (2n + 1) pi/4)). Adding the angle of P + iQ to the
 * reduced x, before the sine is taken, keeps the accuracy near the zeros.
 */
static struct pair hankel(enum kind kind, int order, double x)
{
    struct pair p = single(1), q = single(0), term = single(1);
    for (int k = 1; x < 0x1p200 && k < 2 * HANKEL_START && magnitude(term.high) > 0x1p-100; k++) {
        double factor = 4 * order - (2 * k - 1) * (2 * k - 1);
        term = pair_divide(pair_multiply_double(term, k & 1 ? factor : -factor),
                           exact_product(8 * k, x));
        if (k & 1)
            q = pair_add(q, term);
        else
            p = pair_add(p, term);
    }
    /* Q has the sign of 4n^2 - 1. */
    double sign = order == 0 ? -1 : 1;
    struct pair phase = scaled(pair_atan2(scaled(q, sign), p), sign);

    struct angle angle = reduce_angle(x);
    bool behind = angle.rest.high < 0;
    angle.rest = pair_add(pair_add(angle.rest, scaled(pi, behind ? 0.25 : -0.25)), phase);
    angle.quarter_turns += (kind == FIRST_KIND) - order - behind;

    struct pair power = pair_add(pair_multiply(p, p), pair_multiply(q, q));
    power = pair_divide(pair_multiply(power, two_over_pi), single(x * 0x1p-512));
    return pair_multiply(scaled(pair_square_root(power), 0x1p-256), pair_sin(angle));
}

static struct pair low_order(enum kind kind, int order, double x)
{
    return x < HANKEL_START ? power_series(kind, order, x) : hankel(kind, order, x);
}

/* Moves the size of a value into its exponent, and returns the factor that was applied. */
static double rescale(struct wide *value)
{
    int exponent = value->pair.high == 0 ? 0 : exponent_of(value->pair.high);
    double factor = power_of_two(-exponent);
    value->pair = scaled(value->pair, factor);
    value->exponent += exponent;
    return factor;
}

/* f(k+1) = (2k/x) f(k) - f(k-1), which is stable for Y, and for J while k <= x. */
static struct wide climb(enum kind kind, unsigned order, double x)
{
    struct wide value = {low_order(kind, order > 0, x), 0};
    if (order < 2)
        return value;
    struct pair before = low_order(kind, 0, x);
    struct pair step = x < 0x1p900 ? pair_divide(single(2), single(x)) : single(0);
    for (unsigned k = 1; k < order && value.exponent < 1100; k++) {
        before = scaled(before, rescale(&value));
        struct pair next = pair_multiply(pair_multiply_double(step, k), value.pair);
        next = pair_subtract(next, before);
        before = value.pair;
        value.pair = next;
    }
    return value;
}

/*
 * For order > x. The ratios J(k)/J(k-1) = x/(2k - x J(k+1)/J(k)) are stable downward, and forget
 * their starting value long before they reach the order. J(floor(x)) is never near a zero.
 */
static struct wide descend(unsigned order, double x)
{
    unsigned base = (unsigned)x;
    struct wide value = climb(FIRST_KIND, base, x);
    struct pair ratio = single(0);
    for (unsigned k = order + 20 + (unsigned)(10 * cbrt(order)); k > base; k--) {
        ratio = pair_divide(single(x), pair_add_double(pair_multiply_double(ratio, -x), 2.0 * k));
        if (k <= order) {
            value.pair = pair_multiply(value.pair, ratio);
            rescale(&value);
            if (value.exponent < -1200)
                break;
        }
    }
    return value;
}

static unsigned absolute(int n)
{
    return n < 0 ? -(unsigned)n : (unsigned)n;
}

static double first_kind(const struct call *call, int n, double x)
{
    unsigned order = absolute(n);
    double sign = order & 1 && (n < 0) != (signbit(x) != 0) ? -1 : 1;
    x = magnitude(x);
    if (!isfinite(x))
        return isnan(x) ? x + x : sign * 0;
    if (x == 0 || (order < 2 && x < TINY))
        return order == 0 ? 1 : approximate(sign * x / 2);
    if (order > 1 && x < 0x1p-600)
        return underflow_error(call, sign);
    struct wide value = order < 2 || order <= x ? climb(FIRST_KIND, order, x) : descend(order, x);
    return scale_near_limits(call, sign * rounded(value.pair), value.exponent);
}

static double second_kind(const struct call *call, int n, double x)
{
    unsigned order = absolute(n);
    double sign = order & 1 && n < 0 ? -1 : 1;
    if (isnan(x))
        return x + x;
    if (x <= 0)
        return x == 0 ? pole_error(call, ERANGE, -sign) : domain_error(call);
    if (isinf(x))
        return sign * 0;
    if (order == 1 && x < TINY)
        return scale_near_limits(
            call, -sign * rounded(pair_divide(two_over_pi, single(x * 0x1p200))), 200);
    if (order > 1 && x < 0x1p-600)
        return overflow_error(call, -sign);
    struct wide value = climb(SECOND_KIND, order, x);
    return scale_near_limits(call, sign * rounded(value.pair), value.exponent);
}

double j0(double x)
{
    IN_NEAREST(j0(x));
    return first_kind(CALL(x), 0, x);
}

double j1(double x)
{
    IN_NEAREST(j1(x));
    return first_kind(CALL(x), 1, x);
}

double jn(int n, double x)
{
    IN_NEAREST(jn(n, x));
    return first_kind(CALL2(n, x), n, x);
}

double y0(double x)
{
    IN_NEAREST(y0(x));
    return second_kind(CALL(x), 0, x);
}

double y1(double x)
{
    IN_NEAREST(y1(x));
    return second_kind(CALL(x), 1, x);
}

double yn(int n, double x)
{
    IN_NEAREST(yn(n, x));
    return second_kind(CALL2(n, x), n, x);
}
