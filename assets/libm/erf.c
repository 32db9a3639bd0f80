/* The error function and its complement: see erf(3M). */
#include "libm.h"

/* Where the Taylor series at zero, the table and the continued fraction take over from each other.
 */
#define TABLE_START 0.4375
#define TABLE_END 6.0

static struct pair small_erf(double x)
{
    /* erf(x) sqrt(pi)/2 = x - x^3/3 + x^5 * series(x^2); term n is over n! (2n + 1). */
    static const double series[] = {1.0 / 10,         -1.0 / 42,        1.0 / 216,
                                    -1.0 / 1320,      1.0 / 9360,       -1.0 / 75600,
                                    1.0 / 685440,     -1.0 / 6894720,   1.0 / 76204800,
                                    -1.0 / 918086400, 1.0 / 11975040000};
    struct pair square = exact_product(x, x);
    struct pair factor = pair_add_double(pair_divide(square, single(-3)), 1);
    factor.low += square.high * square.high * POLYNOMIAL(series, square.high);
    return pair_multiply(pair_multiply_double(factor, x), two_over_root_pi);
}

/* y = exp(x^2) erfc(x) obeys y' = 2xy - 2/sqrt(pi), which gives its Taylor series at a node. */
static struct pair scaled_erfc_from_table(double x)
{
    int i = nearest_int(x * 8);
    double node = i * 0.125, t = x - node;
    struct pair value = scaled_erfc_table[i - SCALED_ERFC_START];
    struct pair slope = pair_subtract(pair_multiply_double(value, 2 * node), two_over_root_pi);
    struct pair step = pair_multiply_double(slope, t);
    double before = value.high, term = step.high, tail = 0;
    for (int n = 2; n <= 14; n++) {
        double next = 2 * t * (node * term + t * before) / n;
        before = term;
        term = next;
        tail += next;
    }
    return pair_add_double(pair_add(value, step), tail);
}

/* Laplace's continued fraction: sqrt(pi) y = 1/(x + (1/2)/(x + (2/2)/(x + (3/2)/(x + ...)))). */
static struct pair scaled_erfc_far(double x)
{
    double tail = 0;
    for (int n = 20; n > 0; n--)
        tail = 0.5 * n / (x + tail);
    return pair_divide(scaled(two_over_root_pi, 0.5), ordered_sum(x, tail));
}

static struct wide wide_erfc(double x)
{
    struct wide result = wide_exp(negated(exact_product(x, x)));
    result.pair =
        pair_multiply(result.pair, x < TABLE_END ? scaled_erfc_from_table(x) : scaled_erfc_far(x));
    return result;
}

static double erfc_taken_from(double whole, double x)
{
    return x < TABLE_END ? rounded(pair_add_double(negated(narrowed(wide_erfc(x))), whole)) : whole;
}

double erf(double x)
{
    IN_NEAREST(erf(x));
    if (isnan(x) || x == 0)
        return x + x;
    if (magnitude(x) < 0x1p-200)
        return approximate(rounded(pair_multiply_double(two_over_root_pi, x * 0x1p200)) * 0x1p-200);
    if (magnitude(x) < TABLE_START)
        return rounded(small_erf(x));
    return with_sign(erfc_taken_from(1, magnitude(x)), x);
}

double erfc(double x)
{
    IN_NEAREST(erfc(x));
    if (isnan(x) || magnitude(x) < 0x1p-60)
        return 1 - x;
    if (magnitude(x) < TABLE_START)
        return rounded(pair_add_double(negated(small_erf(x)), 1));
    if (x < 0)
        return erfc_taken_from(2, -x);
    if (x > 28)
        return isinf(x) ? 0 : underflow_error(CALL(x), 1);
    struct wide result = wide_erfc(x);
    return ROUND_WIDE(result, CALL(x));
}
