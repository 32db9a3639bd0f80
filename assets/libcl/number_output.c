/* From numbers to correctly rounded digits, by way of ecvt(3C). */
#include "number.h"
#include <stdlib.h>
#include <string.h>

/* The SDK's headers leave this out, since its long double is not HP's. */
int _ldecvt_r(const void *quad, int digits, int *point, int *negative, char *buffer, int size);

union real {
    float single;
    double twice;
    char bytes[MAX_ITEM_SIZE];
};

static union real load_real(struct item item)
{
    union real value;
    memcpy(value.bytes, item.address, item.size);
    return value;
}

void round_significant(struct decimal *out, struct item item, int digits)
{
    union real value = load_real(item);
    int negative;
    out->count = digits < MAX_DIGITS ? digits : MAX_DIGITS;
    if (item.size == MAX_ITEM_SIZE) {
        _ldecvt_r(&value, out->count, &out->point, &negative, out->digits, sizeof out->digits);
    } else {
        double x = item.type != REAL ? load_integer(item)
                   : item.size == 4  ? (double)value.single
                                     : value.twice;
        ecvt_r(x, out->count, &out->point, &negative, out->digits, sizeof out->digits);
    }
    char first = out->digits[0];
    out->negative = negative;
    out->kind = first == '?' ? NOT_A_NUMBER : first == '+' || first == '-' ? INFINITE : FINITE;
    if (first == '0')
        out->count = out->point = 0;
}

void round_places(struct decimal *out, struct item item, int places)
{
    /* With this many digits, rounding cannot carry into a new place, or make a false tie. */
    round_significant(out, item, item.size == MAX_ITEM_SIZE ? 48 : 24);
    if (out->kind != FINITE || out->count == 0)
        return;
    int digits = out->point + places;
    if (digits > 0) {
        round_significant(out, item, digits);
        return;
    }
    bool over_half = out->digits[0] > '5' ||
                     (out->digits[0] == '5' && out->digits[1 + strspn(out->digits + 1, "0")]);
    out->count = digits == 0 && over_half;
    out->point = out->count ? out->point + 1 : 0;
    out->digits[0] = '1';
}

char digit_at(const struct decimal *decimal, int index)
{
    return index >= 0 && index < decimal->count ? decimal->digits[index] : '0';
}

struct text integer_digits(char *end, uint64_t value)
{
    char *start = end;
    for (; value > UINT32_MAX; value /= 10)
        *--start = '0' + value % 10;
    for (uint32_t rest = value; rest > 0; rest /= 10)
        *--start = '0' + rest % 10;
    return (struct text){start, end - start};
}

int64_t integer_value(struct item item)
{
    if (item.type != REAL)
        return load_integer(item);
    struct decimal decimal;
    round_significant(&decimal, item, 40);
    uint64_t value = 0;
    if (decimal.kind != FINITE || decimal.point > 18)
        value = INT64_MAX;
    else
        for (int i = 0; i < decimal.point; i++)
            value = 10 * value + digit_at(&decimal, i) - '0';
    return decimal.negative ? -value : value;
}
