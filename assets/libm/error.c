/* Reports of errors through matherr, errno and the exception flags: see matherr(3M). */
#include "libm.h"
#include <errno.h>

double report(const struct call *call, int type, int error, double result)
{
    struct exception exception = {type, (char *)call->name, call->first, call->second, result};
    if (!matherr(&exception))
        errno = error;
    return exception.retval;
}

double domain_error(const struct call *call)
{
    volatile double zero = 0;
    return report(call, DOMAIN, EDOM, zero / zero);
}

double pole_error(const struct call *call, int error, double sign)
{
    volatile double zero = 0;
    return report(call, SING, error, with_sign(1, sign) / zero);
}

double overflow_error(const struct call *call, double sign)
{
    volatile double huge = 0x1p1023;
    return report(call, OVERFLOW, ERANGE, with_sign(huge, sign) * huge);
}

double underflow_error(const struct call *call, double sign)
{
    volatile double tiny = 0x1p-1022;
    return report(call, UNDERFLOW, ERANGE, with_sign(tiny, sign) * tiny);
}

double scale_exact(const struct call *call, double x, int exponent)
{
    int own, saved = errno;
    frexp(x, &own);
    if (x != 0 && own + exponent > 1024)
        return overflow_error(call, x);
    double result = ldexp(x, exponent);
    errno = saved;
    return result == 0 && x != 0 ? underflow_error(call, x) : result;
}

double approximate(double result)
{
    if (exponent_of(result) < -1022 && result != 0)
        fpu_raise(FPU_UNDERFLOW);
    return result;
}

enum {
    MODE = 3 << FPU_ROUNDING_SHIFT,
    OUT_OF_RANGE = (FPU_OVERFLOW | FPU_UNDERFLOW) << FPU_FLAG_SHIFT,
};

uint32_t enter_nearest(void)
{
    uint32_t status = fpu_status();
    fpu_set_status(status & ~(MODE | OUT_OF_RANGE));
    return status;
}

/* A result that is out of range does follow the mode, as arithmetic's would. */
double leave_nearest(uint32_t status, double result)
{
    volatile double huge = 0x1p1023, tiny = 0x1p-1022;
    uint32_t after = fpu_status();

    fpu_set_status(after | (status & (MODE | OUT_OF_RANGE)));
    if (after >> FPU_FLAG_SHIFT & FPU_OVERFLOW && isinf(result))
        return with_sign(huge, result) * huge;
    if (after >> FPU_FLAG_SHIFT & FPU_UNDERFLOW && result == 0)
        return with_sign(tiny, result) * tiny;
    return result;
}
