/*
 * Arithmetic on unevaluated sums of two doubles, which carry about 104 bits. libm works in these
 * wherever a plain double would lose accuracy, and rounds once at the end. Products need factors
 * below 2^996.
 */
#ifndef LIBM_PAIR_H
#define LIBM_PAIR_H

struct pair {
    double high, low;
};

/* Out of line, a pair would travel through memory. */
#define INLINE static inline __attribute__((always_inline))

INLINE double square_root(double x)
{
    __asm__("fsqrt,dbl %1,%0" : "=f"(x) : "f"(x));
    return x;
}

INLINE struct pair single(double x)
{
    return (struct pair){x, 0};
}

INLINE double rounded(struct pair a)
{
    return a.high + a.low;
}

INLINE struct pair negated(struct pair a)
{
    return (struct pair){-a.high, -a.low};
}

INLINE struct pair scaled(struct pair a, double power_of_two)
{
    return (struct pair){a.high * power_of_two, a.low * power_of_two};
}

/* The exact sum, if large is zero or has at least the exponent of small. */
INLINE struct pair ordered_sum(double large, double small)
{
    double sum = large + small;
    return (struct pair){sum, small - (sum - large)};
}

INLINE struct pair exact_sum(double a, double b)
{
    double sum = a + b, from_b = sum - a;
    return (struct pair){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* Splits a double in two of 26 bits each, whose products are exact. */
INLINE struct pair halves(double x)
{
    double spread = x * (0x1p27 + 1), high = spread - (spread - x);
    return (struct pair){high, x - high};
}

/* PA-RISC 1.1 has no fused multiply-add, so the product's error comes from the halves. */
INLINE struct pair exact_product(double a, double b)
{
    struct pair x = halves(a), y = halves(b);
    double product = a * b;
    return (struct pair){product, x.high * y.high - product + x.high * y.low + x.low * y.high +
                                      x.low * y.low};
}

INLINE struct pair pair_add(struct pair a, struct pair b)
{
    struct pair sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + (a.low + b.low));
}

INLINE struct pair pair_add_double(struct pair a, double b)
{
    struct pair sum = exact_sum(a.high, b);
    return ordered_sum(sum.high, sum.low + a.low);
}

INLINE struct pair pair_subtract(struct pair a, struct pair b)
{
    /* Not pair_add of the negation, as gcc negates through memory. */
    double high = a.high - b.high, from_b = a.high - high;
    double low = (a.high - (high + from_b)) + (from_b - b.high);
    return exact_sum(high, low + (a.low - b.low));
}

INLINE struct pair pair_multiply(struct pair a, struct pair b)
{
    struct pair product = exact_product(a.high, b.high);
    return ordered_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

INLINE struct pair pair_multiply_double(struct pair a, double b)
{
    struct pair product = exact_product(a.high, b);
    return ordered_sum(product.high, product.low + a.low * b);
}

INLINE struct pair pair_divide(struct pair a, struct pair b)
{
    double quotient = a.high / b.high;
    struct pair back = exact_product(quotient, b.high);
    double rest = (a.high - back.high) - back.low + (a.low - quotient * b.low);
    return ordered_sum(quotient, rest / b.high);
}

INLINE struct pair pair_square_root(struct pair a)
{
    if (a.high == 0)
        return a;
    double root = square_root(a.high);
    struct pair back = exact_product(root, root);
    return ordered_sum(root, ((a.high - back.high) - back.low + a.low) / (2 * root));
}

#endif
