/* The floating-point status register, through fenv(5) and the older fpgetround(3M) family. */
#include "libm.h"
#include <fenv.h>

const fenv_t __fe_default_environment = 0;
bool rounding_was_directed;

static void set_status(uint32_t status)
{
    if (status >> FPU_ROUNDING_SHIFT & 3)
        rounding_was_directed = true;
    fpu_set_status(status);
}

/* Replaces a field of the status register and returns its old value. */
static unsigned exchange(unsigned mask, int shift, unsigned value)
{
    uint32_t status = fpu_status();
    set_status((status & ~(mask << shift)) | (value & mask) << shift);
    return status >> shift & mask;
}

static unsigned flags(void)
{
    return fpu_status() >> FPU_FLAG_SHIFT;
}

/*
 * The values of the FE_ constants on HP-UX are unconfirmed, so an exception may be named by its
 * enable bit or by its flag, and a rounding mode by its number or as it lies in the register.
 */
static unsigned named(int exceptions)
{
    return ((unsigned)exceptions | (unsigned)exceptions >> FPU_FLAG_SHIFT) & FPU_EXCEPTIONS;
}

int feclearexcept(int exceptions)
{
    exchange(named(exceptions), FPU_FLAG_SHIFT, 0);
    return 0;
}

int feraiseexcept(int exceptions)
{
    /* Arithmetic would add "inexact" to overflow and underflow, so it is used only to trap. */
    unsigned trapping = named(exceptions) & fpu_status();
    exchange(named(exceptions) & ~trapping, FPU_FLAG_SHIFT, FPU_EXCEPTIONS);
    fpu_raise(trapping);
    return 0;
}

int fetestexcept(int exceptions)
{
    unsigned raised = flags();
    return exceptions & (int)(raised | raised << FPU_FLAG_SHIFT);
}

int fegetexceptflag(fexcept_t *saved, int exceptions)
{
    *saved = (flags() & named(exceptions)) << FPU_FLAG_SHIFT;
    return 0;
}

int fesetexceptflag(const fexcept_t *saved, int exceptions)
{
    exchange(named(exceptions), FPU_FLAG_SHIFT, *saved >> FPU_FLAG_SHIFT);
    return 0;
}

int fegetround(void)
{
    return fpu_rounding();
}

int fesetround(int mode)
{
    if ((mode & ~(3 << FPU_ROUNDING_SHIFT)) == 0)
        mode >>= FPU_ROUNDING_SHIFT;
    if (mode < FPU_NEAREST || mode > FPU_DOWNWARD)
        return 1;
    exchange(3, FPU_ROUNDING_SHIFT, mode);
    return 0;
}

int fegetenv(fenv_t *environment)
{
    *environment = fpu_status();
    return 0;
}

int fesetenv(const fenv_t *environment)
{
    set_status(*environment);
    return 0;
}

int feholdexcept(fenv_t *environment)
{
    *environment = fpu_status();
    set_status(*environment & ~(FPU_EXCEPTIONS | (unsigned)FPU_EXCEPTIONS << FPU_FLAG_SHIFT));
    return 0;
}

int feupdateenv(const fenv_t *environment)
{
    unsigned raised = flags();
    set_status(*environment);
    return feraiseexcept(raised);
}

int fegettrapenable(void)
{
    return fpu_status() & FPU_EXCEPTIONS;
}

void fesettrapenable(int exceptions)
{
    exchange(FPU_EXCEPTIONS, 0, named(exceptions));
}

int fegetflushtozero(void)
{
    return (fpu_status() & FPU_FLUSH_TO_ZERO) != 0;
}

void fesetflushtozero(int on)
{
    fpsetfastmode(on);
}

/* fp_rnd has "nearest" and "toward zero" the other way round from the register. */
static unsigned swap_first_modes(unsigned mode)
{
    return mode < 2 ? 1 - mode : mode;
}

fp_rnd fpgetround(void)
{
    return swap_first_modes(fpu_rounding());
}

fp_rnd fpsetround(fp_rnd mode)
{
    return swap_first_modes(exchange(3, FPU_ROUNDING_SHIFT, swap_first_modes(mode)));
}

fp_except fpgetmask(void)
{
    return fegettrapenable();
}

fp_except fpsetmask(fp_except traps)
{
    return exchange(FPU_EXCEPTIONS, 0, traps);
}

fp_except fpgetsticky(void)
{
    return flags();
}

fp_except fpsetsticky(fp_except raised)
{
    return exchange(FPU_EXCEPTIONS, FPU_FLAG_SHIFT, raised);
}

fp_control fpgetcontrol(void)
{
    return fpu_status();
}

fp_control fpsetcontrol(fp_control status)
{
    return exchange(UINT32_MAX, 0, status);
}

int fpgetfastmode(void)
{
    return fegetflushtozero();
}

int fpsetfastmode(int on)
{
    return exchange(FPU_FLUSH_TO_ZERO, 0, on ? FPU_FLUSH_TO_ZERO : 0) != 0;
}

/* System V's defaults, which are not those that a program starts with: the serious errors trap. */
void fpsetdefaults(void)
{
    set_status(FPU_INVALID | FPU_DIVIDE_BY_ZERO | FPU_OVERFLOW);
}
