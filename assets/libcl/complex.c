/* The intrinsic functions of complex numbers, which are returned as structures are. */
#include "intrinsics.h"
#include <math.h>

typedef struct {
    float re, im;
} single_complex;

typedef struct {
    double re, im;
} double_complex;

static double_complex widen(const single_complex *z)
{
    return (double_complex){z->re, z->im};
}

static single_complex narrow(double_complex z)
{
    return (single_complex){z.re, z.im};
}

static double_complex product(double_complex a, double_complex b)
{
    return (double_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static double_complex conjugate(double_complex z)
{
    return (double_complex){z.re, -z.im};
}

static double_complex square_root(double_complex z)
{
    double larger = sqrt(fabs(z.re) / 2 + hypot(z.re, z.im) / 2);
    double smaller = larger == 0 ? 0 : fabs(z.im) / larger / 2;
    if (z.re >= 0)
        return (double_complex){larger, copysign(smaller, z.im)};
    return (double_complex){smaller, z.im < 0 ? -larger : larger};
}

static double_complex exponential(double_complex z)
{
    double size = exp(z.re);
    return (double_complex){size * cos(z.im), size * sin(z.im)};
}

static double_complex logarithm(double_complex z)
{
    return (double_complex){log(hypot(z.re, z.im)), atan2(z.im, z.re)};
}

static double_complex sine(double_complex z)
{
    return (double_complex){sin(z.re) * cosh(z.im), cos(z.re) * sinh(z.im)};
}

static double_complex cosine(double_complex z)
{
    return (double_complex){cos(z.re) * cosh(z.im), -sin(z.re) * sinh(z.im)};
}

static double_complex integer_power(double_complex z, int exponent)
{
    if (exponent < 0) {
        double size = hypot(z.re, z.im);
        z = (double_complex){z.re / size / size, -z.im / size / size};
    }
    double_complex result = {1, 0};
    for (unsigned n = exponent < 0 ? -(unsigned)exponent : (unsigned)exponent; n > 0; n >>= 1) {
        if (n & 1)
            result = product(result, z);
        z = product(z, z);
    }
    return result;
}

static double_complex power(double_complex z, double_complex exponent)
{
    if (z.re == 0 && z.im == 0 && exponent.re > 0)
        return z;
    return exponential(product(exponent, logarithm(z)));
}

#define UNARY(single, twice, function)                                                             \
    ENTRY(single_complex, single, (const single_complex *z), narrow(function(widen(z))))           \
    ENTRY(double_complex, twice, (const double_complex *z), function(*z))

UNARY(CONJG, DCONJG, conjugate)
UNARY(CSQRT, ZSQRT, square_root)
UNARY(CEXP, ZEXP, exponential)
UNARY(CLOG, ZLOG, logarithm)
UNARY(CSIN, ZSIN, sine)
UNARY(CCOS, ZCOS, cosine)

ENTRY(float, CABS, (const single_complex *z), hypot(z->re, z->im))
ENTRY(double, ZABS, (const double_complex *z), hypot(z->re, z->im))
ENTRY(float, AIMAG, (const single_complex *z), z->im)
ENTRY(double, DIMAG, (const double_complex *z), z->im)

ENTRY(single_complex, CTOI, (const single_complex *z, const int *n),
      narrow(integer_power(widen(z), *n)))
ENTRY(double_complex, ZTOI, (const double_complex *z, const int *n), integer_power(*z, *n))
ENTRY(single_complex, CTOC, (const single_complex *z, const single_complex *w),
      narrow(power(widen(z), widen(w))))
ENTRY(double_complex, ZTOZ, (const double_complex *z, const double_complex *w), power(*z, *w))
