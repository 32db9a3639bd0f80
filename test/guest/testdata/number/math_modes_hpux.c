/* libm in every rounding mode: exact results, signs of zero, overflow and underflow. */
#include "check.h"
#include <fenv.h>
#include <float.h>
#include <math.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define F(name)                                                                                    \
    {                                                                                              \
#name, name, name##f                                                                       \
    }

struct function {
    const char *name;
    double (*wide)(double);
    float (*narrow)(float);
};

static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

static int same(double a, double b)
{
    return isnan(a) ? isnan(b) : a == b && !signbit(a) == !signbit(b);
}

/* A result in range is the one of the nearest mode, so an exact one is exact in all. */
static void check_in_range(void)
{
    static const struct function functions[] = {
        F(acos),  F(acosd), F(acosh), F(asin),  F(asind),  F(asinh), F(atan), F(atand),
        F(atanh), F(cbrt),  F(ceil),  F(cos),   F(cosd),   F(cosh),  F(erf),  F(erfc),
        F(exp),   F(exp10), F(exp2),  F(expm1), F(floor),  F(j0),    F(j1),   F(lgamma),
        F(log),   F(log10), F(log1p), F(log2),  F(logb),   F(round), F(sin),  F(sind),
        F(sinh),  F(tan),   F(tand),  F(tanh),  F(tgamma), F(trunc), F(y0),   F(y1),
    };
    static const double arguments[] = {0, -0.0, 1, -1, 2, -2, 0.5, -0.25, 0.3, 8, 10, 22};

    for (const struct function *f = functions; f < functions + COUNT(functions); f++) {
        for (const double *x = arguments; x < arguments + COUNT(arguments); x++) {
            double nearest = f->wide(*x);
            for (unsigned i = 1; i < COUNT(modes); i++) {
                fesetround(modes[i]);
                double wide = f->wide(*x), narrow = f->narrow(*x);
                CHECK_EQ(fegetround(), modes[i]);
                fesetround(FE_TONEAREST);
                if (!same(wide, nearest) ||
                    (nearest == (int)nearest && *x != 0.3 && !same(narrow, nearest)))
                    CHECK_FAIL("%s(%g) is %a and %a in mode %u, want %a", f->name, *x, wide, narrow,
                               i, nearest);
            }
        }
    }
}

#define EXPECT(call, want, exceptions)                                                             \
    do {                                                                                           \
        feclearexcept(FE_ALL_EXCEPT);                                                              \
        double result = call;                                                                      \
        CHECK_EQ(fetestexcept(FE_OVERFLOW | FE_UNDERFLOW), exceptions);                            \
        if (!same(result, want))                                                                   \
            CHECK_FAIL("%s is %a in mode %d", #call, result, mode);                                \
    } while (0)

static void check_limits(int mode)
{
    int grows = mode == FE_TONEAREST || mode == FE_UPWARD,
        falls = mode == FE_TONEAREST || mode == FE_DOWNWARD;
    double whole;

    fesetround(mode);
    EXPECT(powf(FLT_MAX, 1), FLT_MAX, 0);
    EXPECT(pow(DBL_MAX, 1), DBL_MAX, 0);
    EXPECT(hypot(3, 4), 5, 0);
    EXPECT(atan2(-0.0, 1), -0.0, 0);
    EXPECT(fmod(4, 2), 0, 0);
    EXPECT(remainder(4, 2), 0, 0);
    EXPECT(modf(4, &whole), 0, 0);
    EXPECT(fdim(1, 1), 0, 0);
    EXPECT(rint(0), 0, 0);
    EXPECT(scalb(DBL_MIN, -1), DBL_MIN / 2, 0);
    EXPECT(fabsf(FLT_MIN / 2), FLT_MIN / 2, 0);
    EXPECT(exp(710), grows ? HUGE_VAL : DBL_MAX, FE_OVERFLOW);
    EXPECT(sinh(-1000), falls ? -HUGE_VAL : -DBL_MAX, FE_OVERFLOW);
    errno = 0;
    EXPECT(expf(100), grows ? HUGE_VAL : FLT_MAX, FE_OVERFLOW);
    CHECK_EQ(errno, ERANGE);
    EXPECT(exp(-1000), mode == FE_UPWARD ? __DBL_DENORM_MIN__ : 0, FE_UNDERFLOW);

    static const struct function identities[] = {F(sin),  F(tan),   F(asin),  F(atan),  F(sinh),
                                                 F(tanh), F(asinh), F(atanh), F(expm1), F(log1p)};
    for (const struct function *f = identities; f < identities + COUNT(identities); f++) {
        EXPECT(f->wide(DBL_MIN / 8), DBL_MIN / 8, FE_UNDERFLOW);
        EXPECT(f->narrow(FLT_MIN / 8), FLT_MIN / 8, FE_UNDERFLOW);
        EXPECT(f->wide(DBL_MIN), DBL_MIN, 0);
    }
    EXPECT(j1(DBL_MIN), DBL_MIN / 2, FE_UNDERFLOW);
    EXPECT(atan2(DBL_MIN, 2), DBL_MIN / 2, FE_UNDERFLOW);
    EXPECT(atan2f(FLT_MIN, 2), FLT_MIN / 2, FE_UNDERFLOW);
}

int main(void)
{
    check_in_range();
    for (unsigned i = 0; i < COUNT(modes); i++)
        check_limits(modes[i]);
    return 0;
}
