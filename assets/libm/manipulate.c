/* Signs, exponents and neighbours: see fabs(3M), logb(3M), scalb(3M), nextafter(3M) and fmax(3M).
 */
#include "libm.h"
#include <errno.h>

/* Any larger step already takes every double out of range. */
enum { FULL_RANGE = 4096 };

double fabs(double x)
{
    return magnitude(x);
}

double copysign(double x, double sign)
{
    return with_sign(x, sign);
}

double nan(const char *tag)
{
    (void)tag;
    return __builtin_nan("");
}

int ilogb(double x)
{
    if (x == 0 || !isfinite(x)) {
        domain_error(CALL(x));
        return x == 0 ? FP_ILOGB0 : isnan(x) ? FP_ILOGBNAN : __INT_MAX__;
    }
    int exponent;
    frexp(x, &exponent);
    return exponent - 1;
}

double logb(double x)
{
    if (x == 0)
        return pole_error(CALL(x), EDOM, -1);
    return isfinite(x) ? ilogb(x) : x * x;
}

double scalbn(double x, int exponent)
{
    return ldexp(x, exponent);
}

double scalbln(double x, long exponent)
{
    return ldexp(x, exponent);
}

double scalb(double x, double exponent)
{
    if (isunordered(x, exponent))
        return x + exponent;
    if (isinf(exponent)) {
        if (exponent > 0 ? x == 0 : isinf(x))
            return domain_error(CALL2(x, exponent));
        return exponent > 0 ? x * exponent : x * 0;
    }
    if (isinf(x))
        return x;
    return scale_exact(CALL2(x, exponent), x, (int)fmax(-FULL_RANGE, fmin(exponent, FULL_RANGE)));
}

/* A step to infinity overflows, and one to a subnormal number or zero underflows. */
static void check_step(int class)
{
    if (class != FP_NORMAL) {
        fpu_raise(class == FP_INFINITE ? FPU_OVERFLOW : FPU_UNDERFLOW);
        errno = ERANGE;
    }
}

double nextafter(double x, double toward)
{
    if (!islessgreater(x, toward))
        return x == toward ? toward : x + toward;
    double next = x == 0 ? with_sign(__DBL_DENORM_MIN__, toward)
                         : from_bits(bits_of(x) + ((x < toward) == (x > 0) ? 1 : -1));
    check_step(fpclassify(next));
    return next;
}

double nexttoward(double x, long double toward)
{
    return nextafter(x, toward);
}

float nexttowardf(float x, long double toward)
{
    if (!islessgreater(x, toward))
        return x == toward ? toward : x + toward;
    union float_image next = {x};
    if (x == 0)
        next.value = toward > 0 ? __FLT_DENORM_MIN__ : -__FLT_DENORM_MIN__;
    else
        next.bits += (x < toward) == (x > 0) ? 1 : -1;
    check_step(fpclassify(next.value));
    return next.value;
}

float nextafterf(float x, float toward)
{
    return nexttowardf(x, toward);
}

double fmax(double x, double y)
{
    return isnan(x) || isless(x, y) || (x == y && signbit(x)) ? y : x;
}

double fmin(double x, double y)
{
    return isnan(x) || isless(y, x) || (x == y && signbit(y)) ? y : x;
}

double fdim(double x, double y)
{
    double difference = islessequal(x, y) ? 0 : x - y;
    return isinf(difference) && isfinite(x) && isfinite(y) ? overflow_error(CALL2(x, y), 1)
                                                           : difference;
}
