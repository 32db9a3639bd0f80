/* Powers and roots: see pow(3M), sqrt(3M), cbrt(3M) and hypot(3M). */
#include "libm.h"
#include <errno.h>

enum parity { FRACTIONAL, EVEN, ODD };

static enum parity parity_of(double y)
{
    if (magnitude(y) >= 2 * NO_FRACTION)
        return EVEN;
    return trunc(y) != y ? FRACTIONAL : (int64_t)y & 1 ? ODD : EVEN;
}

double pow(double x, double y)
{
    IN_NEAREST(pow(x, y));
    if (y == 0 || x == 1)
        return 1;
    if (isunordered(x, y))
        return x + y;
    double base = magnitude(x);
    if (magnitude(y) > __DBL_MAX__)
        return base == 1 ? 1 : (base > 1) == (y > 0) ? HUGE_VAL : 0;
    /* XPG4 and HP-UX give minus infinity here, where C99 has the sign follow x and y. */
    if (x == 0 && y < 0)
        return pole_error(CALL2(x, y), EDOM, -1);

    enum parity parity = x > 0 ? EVEN : parity_of(y);
    double sign = parity == ODD && signbit(x) ? -1 : 1;
    if (base == 0 || base > __DBL_MAX__)
        return sign * (y > 0 ? base : 0);
    if (parity == FRACTIONAL)
        return domain_error(CALL2(x, y));
    if (base == 1 || magnitude(y) < 0x1p-70)
        return sign;
    if (y == 2 && base > 0x1p-500 && base < 0x1p500)
        return x * x;

    struct pair logarithm = pair_log(single(base));
    if (magnitude(y) > 0x1p70 || magnitude(y * logarithm.high) > 800)
        return (base > 1) == (y > 0) ? overflow_error(CALL2(x, y), sign)
                                     : underflow_error(CALL2(x, y), sign);
    struct wide result = wide_exp(pair_multiply_double(logarithm, y));
    result.pair = scaled(result.pair, sign);
    return ROUND_WIDE(result, CALL2(x, y));
}

double sqrt(double x)
{
    return isless(x, 0) ? domain_error(CALL(x)) : square_root(x);
}

double cbrt(double x)
{
    IN_NEAREST(cbrt(x));
    if (x == 0 || !isfinite(x))
        return x + x;
    int exponent;
    double m = frexp(magnitude(x), &exponent);
    int third = (exponent + 3000) / 3 - 1000;
    m *= 1 << (exponent - 3 * third);

    /* From a line through the range, 1/2 to 4, Halley's steps each triple the good digits. */
    double root = 0.75 + 0.22 * m;
    for (int i = 0; i < 2; i++) {
        double cube = root * root * root;
        root *= (cube + 2 * m) / (2 * cube + m);
    }
    struct pair cube = pair_multiply_double(exact_product(root, root), root);
    root += ((m - cube.high) - cube.low) / (3 * root * root);
    return with_sign(root * power_of_two(third), x);
}

double hypot(double x, double y)
{
    IN_NEAREST(hypot(x, y));
    if (!isfinite(x) || !isfinite(y))
        return isinf(x) || isinf(y) ? HUGE_VAL : x + y;
    double large = magnitude(x) > magnitude(y) ? magnitude(x) : magnitude(y);
    double small = magnitude(x) > magnitude(y) ? magnitude(y) : magnitude(x);
    if (small == 0 || exponent_of(large) - exponent_of(small) > 60)
        return large + small;

    int exponent = large > 0x1p400 ? 600 : large < 0x1p-400 ? -700 : 0;
    large *= power_of_two(-exponent);
    small *= power_of_two(-exponent);
    double root = rounded(
        pair_square_root(pair_add(exact_product(large, large), exact_product(small, small))));
    return exponent == 0 ? root : scale_near_limits(CALL2(x, y), root, exponent);
}

/* HP-UX 10.20's cabs takes a structure of two doubles, which is passed by address. */
double complex_magnitude(const double parts[2]) __asm__("cabs");

double complex_magnitude(const double parts[2])
{
    return hypot(parts[0], parts[1]);
}
