/* Sine, cosine and tangent, of radians and of degrees: see sin(3M) and sind(3M). */
#include "libm.h"
#include <errno.h>

/* With a = i/32 from the tables and |t| <= 1/64, f(a + t) = f(a) cos(t) + f'(a) sin(t). */
INLINE struct pair sin_core(struct angle angle)
{
    static const double sin_series[] = {-1.0 / 6, 1.0 / 120, -1.0 / 5040};
    static const double cos_series[] = {-1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320};
    /* gcc negates through memory, and which side an angle is on cannot be predicted: so multiply.
     */
    static const double signs[] = {1, -1};
    static const struct pair *const tables[] = {sin_table, cos_table};
    int cosine = angle.quarter_turns & 1, i = nearest_int(angle.rest.high * 32);
    int mirrored = (unsigned)i >> 31;
    struct pair x = scaled(angle.rest, signs[mirrored]);
    i = (i ^ -mirrored) + mirrored;
    struct pair value = tables[cosine][i], slope = scaled(tables[!cosine][i], signs[cosine]);

    double t = x.high - i * 0x1p-5, square = t * t;
    double sin_excess = x.low + t * square * POLYNOMIAL(sin_series, square);
    double cos_excess = square * POLYNOMIAL(cos_series, square) - t * x.low;
    struct pair step = exact_product(slope.high, t), sum = ordered_sum(value.high, step.high);
    double tail = sum.low + step.low + value.low + slope.low * t + slope.high * sin_excess +
                  value.high * cos_excess;
    int negative = (angle.quarter_turns >> 1 & 1) ^ (mirrored & ~cosine);
    return scaled(ordered_sum(sum.high, tail), signs[negative]);
}

struct pair pair_sin(struct angle angle)
{
    return sin_core(angle);
}

/* The sine of x and some quarter turns, with no pair on its way through memory. */
static double turned_sine(double x, int quarter_turns)
{
    struct angle angle = magnitude(x) < LARGE_ANGLE ? reduce_moderate(x) : reduce_angle(x);
    angle.quarter_turns += quarter_turns;
    return rounded(sin_core(angle));
}

static double tangent(struct angle angle)
{
    return rounded(pair_divide(pair_sin(angle), pair_cos(angle)));
}

INLINE bool is_angle(double x)
{
    return islessequal(magnitude(x), __DBL_MAX__);
}

static double no_angle(const struct call *call)
{
    return isnan(call->first) ? call->first + call->first : domain_error(call);
}

double sin(double x)
{
    IN_NEAREST(sin(x));
    if (!is_angle(x))
        return no_angle(CALL(x));
    return magnitude(x) < NEGLIGIBLE_SQUARE ? approximate(x) : turned_sine(x, 0);
}

double cos(double x)
{
    IN_NEAREST(cos(x));
    if (!is_angle(x))
        return no_angle(CALL(x));
    return magnitude(x) < NEGLIGIBLE_SQUARE ? 1 : turned_sine(x, 1);
}

double tan(double x)
{
    IN_NEAREST(tan(x));
    if (!is_angle(x))
        return no_angle(CALL(x));
    return magnitude(x) < NEGLIGIBLE_SQUARE ? approximate(x) : tangent(reduce_angle(x));
}

void sincos(double x, double *sine, double *cosine)
{
    *sine = sin(x);
    *cosine = cos(x);
}

/* Whole right angles come off exactly, so sind(180) is 0. */
static struct angle reduce_degrees(double x)
{
    if (magnitude(x) > 0x1p30)
        x = fmod(x, 360);
    int turns = nearest_int(x / 90);
    return (struct angle){turns, pair_multiply_double(radians_per_degree, x - 90.0 * turns)};
}

/* Below this, the low part of a product would be lost to underflow. */
#define TINY_DEGREES 0x1p-900

static double tiny_radians(double x)
{
    double radians = rounded(pair_multiply_double(radians_per_degree, x * 0x1p200)) * 0x1p-200;
    return approximate(with_sign(radians, x));
}

double sind(double x)
{
    IN_NEAREST(sind(x));
    if (!is_angle(x))
        return no_angle(CALL(x));
    if (magnitude(x) < TINY_DEGREES)
        return tiny_radians(x);
    double result = rounded(pair_sin(reduce_degrees(x)));
    return result == 0 ? with_sign(0, x) : result;
}

double cosd(double x)
{
    IN_NEAREST(cosd(x));
    if (!is_angle(x))
        return no_angle(CALL(x));
    if (magnitude(x) < NEGLIGIBLE_SQUARE)
        return 1;
    double result = rounded(pair_cos(reduce_degrees(x)));
    return result == 0 ? 0 : result;
}

double tand(double x)
{
    IN_NEAREST(tand(x));
    if (!is_angle(x))
        return no_angle(CALL(x));
    if (magnitude(x) < TINY_DEGREES)
        return tiny_radians(x);
    struct angle angle = reduce_degrees(x);
    if (angle.rest.high != 0)
        return tangent(angle);
    double sign = angle.quarter_turns & 2 ? -1 : 1;
    return angle.quarter_turns & 1 ? pole_error(CALL(x), ERANGE, sign) : with_sign(0, sign * x);
}
