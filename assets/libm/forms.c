/*
 * The float and long double forms of the functions, which are all worked out in double. HP's libm
 * has no long double forms; these serve the SDK, whose long double is double.
 */
#include "libm.h"
#include <errno.h>

static float narrow(double x)
{
    float result = (float)x;
    if (isfinite(x) && x != 0 && (result == 0 || isinf(result) || magnitude(x) >= 0x1p128))
        errno = ERANGE;
    return result;
}

/* The same for a result that is not exact, though the double may have come out so. */
static float narrow_inexact(double x)
{
    if (x != 0 && isless(magnitude(x), __FLT_MIN__))
        fpu_raise(FPU_UNDERFLOW);
    return narrow(x);
}

#define FORM(type, name, parameters, result)                                                       \
    type name parameters                                                                           \
    {                                                                                              \
        return result;                                                                             \
    }

#define UNARY(name)                                                                                \
    FORM(float, name##f, (float x), narrow_inexact(name(x)))                                       \
    FORM(long double, name##l, (long double x), name(x))

#define WITH(name, float_second, long_second)                                                      \
    FORM(float, name##f, (float x, float_second y), narrow(name(x, y)))                            \
    FORM(long double, name##l, (long double x, long_second y), name(x, y))

#define BINARY(name) WITH(name, float, long double)

#define OF_ORDER(name)                                                                             \
    FORM(float, name##f, (int n, float x), narrow_inexact(name(n, x)))                             \
    FORM(long double, name##l, (int n, long double x), name(n, x))

#define TO_INTEGER(type, name)                                                                     \
    FORM(type, name##f, (float x), name(x))                                                        \
    FORM(type, name##l, (long double x), name(x))

UNARY(acos)
UNARY(acosd)
UNARY(acosh)
UNARY(asin)
UNARY(asind)
UNARY(asinh)
UNARY(atan)
UNARY(atand)
UNARY(atanh)
UNARY(cbrt)
UNARY(ceil)
UNARY(cos)
UNARY(cosd)
UNARY(cosh)
UNARY(erf)
UNARY(erfc)
UNARY(exp)
UNARY(exp10)
UNARY(exp2)
UNARY(expm1)
UNARY(floor)
UNARY(gamma)
UNARY(lgamma)
UNARY(log)
UNARY(log10)
UNARY(log1p)
UNARY(log2)
UNARY(logb)
UNARY(nearbyint)
UNARY(rint)
UNARY(round)
UNARY(sin)
UNARY(sind)
UNARY(sinh)
UNARY(sqrt)
UNARY(tan)
UNARY(tand)
UNARY(tanh)
UNARY(tgamma)
UNARY(trunc)
UNARY(j0)
UNARY(j1)
UNARY(y0)
UNARY(y1)
FORM(float, atan2f, (float y, float x), narrow_inexact(atan2(y, x)))
FORM(long double, atan2l, (long double y, long double x), atan2(y, x))
FORM(float, fabsf, (float x), fabs(x))
FORM(long double, fabsl, (long double x), fabs(x))
BINARY(atan2d)
BINARY(copysign)
BINARY(drem)
BINARY(fdim)
BINARY(fmax)
BINARY(fmin)
BINARY(fmod)
BINARY(hypot)
BINARY(pow)
BINARY(remainder)
BINARY(scalb)
WITH(frexp, int *, int *)
WITH(ldexp, int, int)
WITH(scalbn, int, int)
WITH(scalbln, long, long)
OF_ORDER(jn)
OF_ORDER(yn)
TO_INTEGER(int, finite)
TO_INTEGER(int, ilogb)
TO_INTEGER(long, lrint)
TO_INTEGER(long, lround)
TO_INTEGER(long long, llrint)
TO_INTEGER(long long, llround)
FORM(float, lgammaf_r, (float x, int *sign), narrow(lgamma_r(x, sign)))
FORM(float, nanf, (const char *tag), nan(tag))
FORM(long double, nanl, (const char *tag), nan(tag))
FORM(float, remquof, (float x, float y, int *quotient), remquo(x, y, quotient))
FORM(long double, remquol, (long double x, long double y, int *quotient), remquo(x, y, quotient))
FORM(long double, nextafterl, (long double x, long double y), nextafter(x, y))
FORM(long double, nexttowardl, (long double x, long double y), nextafter(x, y))
FORM(long double, fmal, (long double x, long double y, long double z), fma(x, y, z))

#define TWO_RESULTS(suffix, type)                                                                  \
    type modf##suffix(type x, type *whole)                                                         \
    {                                                                                              \
        double part, fraction = modf(x, &part);                                                    \
        *whole = part;                                                                             \
        return fraction;                                                                           \
    }                                                                                              \
    void sincos##suffix(type x, type *sine, type *cosine)                                          \
    {                                                                                              \
        *sine = sin(x);                                                                            \
        *cosine = cos(x);                                                                          \
    }

TWO_RESULTS(f, float)
TWO_RESULTS(l, long double)
