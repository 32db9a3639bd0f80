/* Conversions between the numbers in items and text. */
#ifndef LIBCL_NUMBER_H
#define LIBCL_NUMBER_H

#include "libcl.h"

/* A REAL*16 has 34 significant digits, and a REAL*8 up to 767 when it is written out exactly. */
enum { MAX_DIGITS = 800, MAX_ITEM_SIZE = 16 };

/* The value 0.DIGITS * 10^point; any further digits are zeros. Zero has no digits, and point 0. */
struct decimal {
    enum { FINITE, INFINITE, NOT_A_NUMBER } kind;
    bool negative;
    int count, point;
    char digits[MAX_DIGITS + 1];
};

/* What a format says about reading a number. */
struct reading {
    bool blank_is_zero;
    int decimals; /* the digits that are a fraction, if there is no point */
    int scale;    /* the power of ten to divide by, if there is no exponent */
};

#pragma GCC visibility push(hidden)

/* number_output.c. An item may be a real or an integer. */

/* Rounds to a number of significant digits, which is at least 1. */
void round_significant(struct decimal *out, struct item item, int digits);
/* Rounds to a number of places after the point, which may be negative. */
void round_places(struct decimal *out, struct item item, int places);
/* Returns the digit with a place value of 10^(point - 1 - index), for any index. */
char digit_at(const struct decimal *decimal, int index);
/* Writes the digits of value so that they finish at end, and returns them. Zero has none. */
struct text integer_digits(char *end, uint64_t value);
/* Returns an item's value, without any fraction. */
int64_t integer_value(struct item item);

/* number_input.c. Each returns false for a field that it cannot store. */

bool scan_integer(struct item item, struct text field, bool blank_is_zero);
bool scan_real(struct item item, struct text field, struct reading reading);
/* Reads digits of 1, 3 or 4 bits as the image of any item. */
bool scan_bits(struct item item, struct text field, bool blank_is_zero, int bits);
bool scan_logical(struct item item, struct text field);

#pragma GCC visibility pop

#endif
