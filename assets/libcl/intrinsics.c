/*
 * The intrinsic functions of integers and reals. FTN_NAME takes the addresses of its arguments, as
 * any Fortran function does. So do the $ forms of the functions that round.
 */
#include "intrinsics.h"
#include <math.h>

/*
 * The other $ forms take values in floating-point registers, even between modules. The linker
 * would give an exported C function a stub that loads those registers, but it gives none to a
 * branch written in assembly.
 */
#define IN_REGISTERS(name, type, parameters, result)                                               \
    __attribute__((used, noipa)) static type name##_of_values parameters                           \
    {                                                                                              \
        return result;                                                                             \
    }                                                                                              \
    __asm__(".text\n\t.align 4\n\t.globl FTN_" #name "$\n\t.type FTN_" #name "$, @function\n"      \
            "FTN_" #name "$:\n\tb,n " #name "_of_values\n");

#define UNARY_OF(type, name, function)                                                             \
    ENTRY(type, name, (const type *x), function(*x))                                               \
    IN_REGISTERS(name, type, (type x), function(x))

#define BINARY_OF(type, name, function)                                                            \
    ENTRY(type, name, (const type *x, const type *y), function(*x, *y))                            \
    IN_REGISTERS(name, type, (type x, type y), function(x, y))

#define UNARY(single, twice, function)                                                             \
    UNARY_OF(float, single, function##f)                                                           \
    UNARY_OF(double, twice, function)

#define BINARY(single, twice, function)                                                            \
    BINARY_OF(float, single, function##f)                                                          \
    BINARY_OF(double, twice, function)

UNARY(SQRT, DSQRT, sqrt)
UNARY(EXP, DEXP, exp)
UNARY(ALOG, DLOG, log)
UNARY(ALOG10, DLOG10, log10)
UNARY(SIN, DSIN, sin)
UNARY(COS, DCOS, cos)
UNARY(TAN, DTAN, tan)
UNARY(ASIN, DASIN, asin)
UNARY(ACOS, DACOS, acos)
UNARY(ATAN, DATAN, atan)
UNARY(SIND, DSIND, sind)
UNARY(COSD, DCOSD, cosd)
UNARY(TAND, DTAND, tand)
UNARY(ASIND, DASIND, asind)
UNARY(ACOSD, DACOSD, acosd)
UNARY(ATAND, DATAND, atand)
UNARY(SINH, DSINH, sinh)
UNARY(COSH, DCOSH, cosh)
UNARY(TANH, DTANH, tanh)
UNARY(ASINH, DASINH, asinh)
UNARY(ACOSH, DACOSH, acosh)
UNARY(ATANH, DATANH, atanh)
BINARY(ATAN2, DATAN2, atan2)
BINARY(ATAN2D, DATAN2D, atan2d)
BINARY(AMOD, DMOD, fmod)

BOTH_FORMS(float, AINT, (const float *x), truncf(*x))
BOTH_FORMS(double, DINT, (const double *x), trunc(*x))
BOTH_FORMS(float, ANINT, (const float *x), roundf(*x))
BOTH_FORMS(double, DNINT, (const double *x), round(*x))
BOTH_FORMS(int, NINT, (const float *x), roundf(*x))
BOTH_FORMS(int, IDNINT, (const double *x), round(*x))

/* Compilers expand these in line, and name them only to pass them as arguments. */
ENTRY(int, IABS, (const int *n), *n < 0 ? -*n : *n)
ENTRY(float, ABS, (const float *x), fabsf(*x))
ENTRY(double, DABS, (const double *x), fabs(*x))
ENTRY(int, ISIGN, (const int *n, const int *sign), (*n < 0) == (*sign < 0) ? *n : -*n)
ENTRY(float, SIGN, (const float *x, const float *sign), *sign < 0 ? -fabsf(*x) : fabsf(*x))
ENTRY(double, DSIGN, (const double *x, const double *sign), *sign < 0 ? -fabs(*x) : fabs(*x))
ENTRY(int, IDIM, (const int *m, const int *n), *m > *n ? *m - *n : 0)
ENTRY(float, DIM, (const float *x, const float *y), *x > *y ? *x - *y : 0)
ENTRY(double, DDIM, (const double *x, const double *y), *x > *y ? *x - *y : 0)
ENTRY(int, MOD, (const int *m, const int *n), *m % *n)
ENTRY(double, DPROD, (const float *x, const float *y), (double)*x **y)

static int integer_power(int base, int exponent)
{
    if (exponent < 0)
        return base == 1 || base == -1 ? (exponent & 1 ? base : 1) : 0;
    unsigned result = 1;
    for (unsigned square = base; exponent > 0; exponent >>= 1, square *= square) {
        if (exponent & 1)
            result *= square;
    }
    return result;
}

/* FTN_xTOy is x**y, where I is an integer, R a real and D a double. */
BOTH_FORMS(int, ITOI, (const int *x, const int *y), integer_power(*x, *y))
BOTH_FORMS(float, RTOI, (const float *x, const int *y), pow(*x, *y))
BOTH_FORMS(double, DTOI, (const double *x, const int *y), pow(*x, *y))
BOTH_FORMS(float, ITOR, (const int *x, const float *y), pow(*x, *y))
BOTH_FORMS(float, RTOR, (const float *x, const float *y), pow(*x, *y))
BOTH_FORMS(double, DTOR, (const double *x, const float *y), pow(*x, *y))
BOTH_FORMS(double, ITOD, (const int *x, const double *y), pow(*x, *y))
BOTH_FORMS(double, RTOD, (const float *x, const double *y), pow(*x, *y))
BOTH_FORMS(double, DTOD, (const double *x, const double *y), pow(*x, *y))
