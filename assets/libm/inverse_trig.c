/* Arcsine, arccosine and arctangent, in radians and in degrees: see atan2(3M) and atan2d(3M). */
#include "libm.h"

/* Turning the point back by atan(i/32) leaves a tangent of at most 1/64. */
INLINE struct pair atan2_core(struct pair y, struct pair x)
{
    static const double series[] = {-1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9, -1.0 / 11};
    bool steep = y.high > x.high;
    struct pair t = pair_divide(steep ? x : y, steep ? y : x);
    int i = nearest_int(t.high * 32);
    if (i > 0) {
        double node = i * 0x1p-5;
        t = pair_divide(exact_sum(t.high - node, t.low),
                        pair_add_double(pair_multiply_double(t, node), 1));
    }
    double square = t.high * t.high;
    struct pair sum = ordered_sum(atan_table[i].high, t.high);
    sum = ordered_sum(sum.high, sum.low + atan_table[i].low + t.low * (1 - square) +
                                    t.high * square * POLYNOMIAL(series, square));
    return steep ? pair_subtract(scaled(pi, 0.5), sum) : sum;
}

struct pair pair_atan2(struct pair y, struct pair x)
{
    return atan2_core(y, x);
}

enum unit { RADIANS, DEGREES };

INLINE double in_unit(struct pair radians, enum unit unit)
{
    return rounded(unit == DEGREES ? pair_multiply(radians, degrees_per_radian) : radians);
}

static double direction(const struct call *call, double y, double x, enum unit unit)
{
    if (isunordered(x, y))
        return x + y;
    double up = magnitude(y), across = magnitude(x);
    if (up == 0) {
        across = 1;
    } else if (across == 0 || up > __DBL_MAX__ || across > __DBL_MAX__) {
        up = across == 0 || up > __DBL_MAX__;
        across = across > __DBL_MAX__;
    } else if (up < 0x1p-200 || up > 0x1p200 || across < 0x1p-200 || across > 0x1p200) {
        /* Only the ratio matters, and beyond 2^100 or so the angle is in proportion to it. */
        int up_exponent, across_exponent;
        up = frexp(up, &up_exponent);
        across = frexp(across, &across_exponent);
        int gap = up_exponent - across_exponent;
        if (gap < -100 && x > 0) {
            double ratio = in_unit(pair_divide(single(up), single(across)), unit);
            return scale_near_limits(call, with_sign(ratio, y), gap);
        }
        up *= power_of_two(gap < -100 ? -100 : gap > 100 ? 100 : gap);
    }
    struct pair angle = atan2_core(single(up), single(across));
    return with_sign(in_unit(signbit(x) ? pair_subtract(pi, angle) : angle, unit), y);
}

double atan2(double y, double x)
{
    IN_NEAREST(atan2(y, x));
    return direction(CALL2(y, x), y, x, RADIANS);
}

double atan2d(double y, double x)
{
    IN_NEAREST(atan2d(y, x));
    return direction(CALL2(y, x), y, x, DEGREES);
}

double atan(double x)
{
    IN_NEAREST(atan(x));
    return isless(magnitude(x), NEGLIGIBLE_SQUARE) ? approximate(x)
                                                   : direction(CALL(x), x, 1, RADIANS);
}

double atand(double x)
{
    IN_NEAREST(atand(x));
    return direction(CALL(x), x, 1, DEGREES);
}

/* The other side of a right triangle whose hypotenuse is 1. */
static struct pair other_side(double x)
{
    if (magnitude(x) < 0x1p-60)
        return single(1);
    return pair_square_root(pair_add_double(negated(exact_product(x, x)), 1));
}

static double arcsine(const struct call *call, enum unit unit)
{
    double x = call->first;
    if (isgreater(magnitude(x), 1))
        return domain_error(call);
    if (!isgreater(magnitude(x), 0x1p-60))
        return unit == RADIANS ? approximate(x) : direction(call, x, 1, unit);
    return with_sign(in_unit(pair_atan2(single(magnitude(x)), other_side(x)), unit), x);
}

static double arccosine(const struct call *call, enum unit unit)
{
    double x = call->first;
    if (!islessequal(magnitude(x), 1))
        return isnan(x) ? x + x : domain_error(call);
    struct pair angle =
        pair_atan2(other_side(x), single(magnitude(x) < 0x1p-100 ? 0 : magnitude(x)));
    return in_unit(x < 0 ? pair_subtract(pi, angle) : angle, unit);
}

double asin(double x)
{
    IN_NEAREST(asin(x));
    return arcsine(CALL(x), RADIANS);
}

double asind(double x)
{
    IN_NEAREST(asind(x));
    return arcsine(CALL(x), DEGREES);
}

double acos(double x)
{
    IN_NEAREST(acos(x));
    return arccosine(CALL(x), RADIANS);
}

double acosd(double x)
{
    IN_NEAREST(acosd(x));
    return arccosine(CALL(x), DEGREES);
}
