/* The intrinsic functions. */
#include "hp.h"
#include <math.h>

/*
 * Calls a $ form as HP's compiler does: with values in floating-point registers, and nothing in
 * the general ones, where the SDK would put copies. The result is taken from fr4.
 */
#define IN_REGISTERS(name, type, x, y)                                                             \
    ({                                                                                             \
        extern void name##_entry(void) __asm__("FTN_" #name "$");                                  \
        type values[3] __attribute__((aligned(8))) = {x, y};                                       \
        call_with_##type(name##_entry, values);                                                    \
        values[2];                                                                                 \
    })

#define CALLER(type, size, width, first, second)                                                   \
    __attribute__((noipa)) static void call_with_##type(void (*entry)(void), type *values)         \
    {                                                                                              \
        __asm__ volatile("fld" width " 0(%0),%%" first "\n\tfld" width " " size "(%0),%%" second   \
                         "\n\tldi 0,%%r26\n\tldi 0,%%r25\n\tldi 0,%%r24\n\tldi 0,%%r23"            \
                         :                                                                         \
                         : "r"(values)                                                             \
                         : "r23", "r24", "r25", "r26", "memory");                                  \
        entry();                                                                                   \
        __asm__ volatile("fst" width " %%fr4,0(%0)" : : "r"(values + 2) : "memory");               \
    }

CALLER(float, "4", "w", "fr4", "fr5")
CALLER(double, "8", "d", "fr5", "fr7")

#define BY_ADDRESS(type, name, suffix, ...)                                                        \
    ({                                                                                             \
        extern type name##_function() __asm__("FTN_" #name suffix);                                \
        name##_function(__VA_ARGS__);                                                              \
    })

#define BINARY(single, twice, x, y, expected)                                                      \
    CHECK(fabs(IN_REGISTERS(single, float, x, y) - (expected)) < 1e-5);                            \
    CHECK(fabs(IN_REGISTERS(twice, double, x, y) - (expected)) < 1e-13);                           \
    CHECK(fabs(BY_ADDRESS(float, single, "", &(float){x}, &(float){y}) - (expected)) < 1e-5);      \
    CHECK(fabs(BY_ADDRESS(double, twice, "", &(double){x}, &(double){y}) - (expected)) < 1e-13)

#define UNARY(single, twice, x, expected) BINARY(single, twice, x, 0, expected)

static void elementary(void)
{
    UNARY(SQRT, DSQRT, 2.25, 1.5);
    UNARY(EXP, DEXP, 1, M_E);
    UNARY(ALOG, DLOG, 2, M_LN2);
    UNARY(ALOG10, DLOG10, 1000, 3);
    UNARY(SIN, DSIN, M_PI / 6, 0.5);
    UNARY(COS, DCOS, M_PI / 3, 0.5);
    UNARY(TAN, DTAN, M_PI / 4, 1);
    UNARY(ASIN, DASIN, 0.5, M_PI / 6);
    UNARY(ACOS, DACOS, 0.5, M_PI / 3);
    UNARY(ATAN, DATAN, 1, M_PI / 4);
    UNARY(SIND, DSIND, 30, 0.5);
    UNARY(COSD, DCOSD, 60, 0.5);
    UNARY(TAND, DTAND, 45, 1);
    UNARY(ASIND, DASIND, 0.5, 30);
    UNARY(ACOSD, DACOSD, 0.5, 60);
    UNARY(ATAND, DATAND, 1, 45);
    UNARY(SINH, DSINH, M_LN2, 0.75);
    UNARY(COSH, DCOSH, M_LN2, 1.25);
    UNARY(TANH, DTANH, M_LN2, 0.6);
    UNARY(ASINH, DASINH, 0.75, M_LN2);
    UNARY(ACOSH, DACOSH, 1.25, M_LN2);
    UNARY(ATANH, DATANH, 0.6, M_LN2);
    BINARY(ATAN2, DATAN2, 1, -1, 3 * M_PI / 4);
    BINARY(ATAN2D, DATAN2D, 1, -1, 135);
    BINARY(AMOD, DMOD, -7.5, 2, -1.5);
}

#define I(x) (&(int){x})
#define R(x) (&(float){x})
#define D(x) (&(double){x})

static void rounding_and_powers(void)
{
    CHECK(BY_ADDRESS(float, AINT, "$", R(-2.7)) == -2 &&
          BY_ADDRESS(double, DINT, "$", D(2.7)) == 2);
    CHECK(BY_ADDRESS(float, ANINT, "$", R(-2.5)) == -3);
    CHECK(BY_ADDRESS(double, DNINT, "$", D(2.5)) == 3);
    CHECK(BY_ADDRESS(int, NINT, "", R(0.5)) == 1 && BY_ADDRESS(int, IDNINT, "", D(-1.4)) == -1);
    CHECK(BY_ADDRESS(int, ITOI, "", I(-3), I(5)) == -243 &&
          BY_ADDRESS(int, ITOI, "", I(2), I(-1)) == 0);
    CHECK(BY_ADDRESS(int, ITOI, "", I(-1), I(-3)) == -1 &&
          BY_ADDRESS(int, ITOI, "", I(0), I(0)) == 1);
    CHECK(BY_ADDRESS(float, RTOI, "$", R(-2), I(-3)) == -0.125);
    CHECK(BY_ADDRESS(double, DTOI, "$", D(10), I(22)) == 1e22);
    CHECK(BY_ADDRESS(float, RTOR, "$", R(4), R(1.5)) == 8);
    CHECK(BY_ADDRESS(double, DTOD, "$", D(4), D(-0.5)) == 0.5);
    CHECK(BY_ADDRESS(int, ISIGN, "", I(3), I(-1)) == -3 &&
          BY_ADDRESS(int, MOD, "", I(-7), I(2)) == -1);
    CHECK(BY_ADDRESS(float, DIM, "", R(1), R(3)) == 0 &&
          BY_ADDRESS(double, DSIGN, "", D(-2), D(0)) == 2);
}

typedef struct {
    float re, im;
} single_complex;
typedef struct {
    double re, im;
} double_complex;

#define COMPLEX(single, twice, x, y, real, imaginary)                                              \
    do {                                                                                           \
        single_complex c = BY_ADDRESS(single_complex, single, "", (float[]){x, y}, I(-2));         \
        double_complex z = BY_ADDRESS(double_complex, twice, "", (double[]){x, y}, I(-2));         \
        CHECK(hypot(c.re - (real), c.im - (imaginary)) < 1e-6);                                    \
        CHECK(hypot(z.re - (real), z.im - (imaginary)) < 1e-14);                                   \
    } while (0)

static void complex_numbers(void)
{
    COMPLEX(CSQRT, ZSQRT, -3, -4, 1, -2);
    COMPLEX(CSQRT, ZSQRT, 3, 4, 2, 1);
    COMPLEX(CEXP, ZEXP, M_LN2, M_PI / 2, 0, 2);
    COMPLEX(CLOG, ZLOG, 0, 2, M_LN2, M_PI / 2);
    COMPLEX(CSIN, ZSIN, 0, M_LN2, 0, 0.75);
    COMPLEX(CCOS, ZCOS, M_PI / 2, M_LN2, 0, -0.75);
    COMPLEX(CONJG, DCONJG, 1, 2, 1, -2);
    COMPLEX(CTOI, ZTOI, 1, 1, 0, -0.5);
    double_complex z = BY_ADDRESS(double_complex, ZTOZ, "", (double[]){0, 1}, (double[]){0, 1});
    CHECK(hypot(z.re - exp(-M_PI / 2), z.im) < 1e-15);
    CHECK(BY_ADDRESS(float, CABS, "", (float[]){3, 4}) == 5);
}

int main(void)
{
    elementary();
    rounding_and_powers();
    complex_numbers();
    puts("done");
    return 0;
}
