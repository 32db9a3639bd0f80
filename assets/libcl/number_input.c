/* From the text of a field to the value of an item. */
#include "number.h"
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* HP's strtold, which the SDK's headers hide. */
struct quad {
    uint64_t high, low;
};
struct quad strtoquad(const char *text, char **end) __asm__("strtold");

enum { END = -1, HUGE_EXPONENT = 1000000 };

struct field {
    const char *next, *end;
    bool blank_is_zero;
};

static struct field open_field(struct text text, bool blank_is_zero)
{
    struct field f = {text.start, text.start + text.length, blank_is_zero};
    while (f.next < f.end && (*f.next == ' ' || *f.next == '\t'))
        f.next++;
    return f;
}

static int peek(struct field *f)
{
    for (; f->next < f->end; f->next++) {
        if (*f->next != ' ')
            return toupper((unsigned char)*f->next);
        if (f->blank_is_zero)
            return '0';
    }
    return END;
}

/* Returns whether there was a minus sign. */
static bool scan_sign(struct field *f)
{
    int c = peek(f);
    f->next += c == '-' || c == '+';
    return c == '-';
}

bool scan_integer(struct item item, struct text text, bool blank_is_zero)
{
    if (item.type == REAL)
        return scan_real(item, text, (struct reading){blank_is_zero, 0, 0});
    struct field f = open_field(text, blank_is_zero);
    bool negative = scan_sign(&f);
    uint64_t value = 0, limit = ((uint64_t)1 << (8 * item.size - 1)) - !negative;
    for (int c; (c = peek(&f)) != END; f.next++) {
        if (!isdigit(c) || value > INT64_MAX / 10)
            return false;
        if ((value = 10 * value + (c - '0')) > limit)
            return false;
    }
    store_integer(item, negative ? -value : value);
    return true;
}

bool scan_bits(struct item item, struct text text, bool blank_is_zero, int bits)
{
    struct field f = open_field(text, blank_is_zero);
    memset(item.address, 0, item.size);
    for (int c; (c = peek(&f)) != END; f.next++) {
        unsigned carry = isdigit(c) ? c - '0' : c - 'A' + 10;
        if (!isxdigit(c) || carry >> bits)
            return false;
        for (int i = item.size - 1; i >= 0; i--, carry >>= 8)
            item.address[i] = carry |= (unsigned char)item.address[i] << bits;
        if (carry)
            return false;
    }
    return true;
}

bool scan_logical(struct item item, struct text text)
{
    struct field f = open_field(text, false);
    f.next += peek(&f) == '.';
    int c = peek(&f);
    if (c != 'T' && c != 'F')
        return false;
    store_integer(item, c == 'T');
    return true;
}

/* Converts text that strtod accepts. An integer item drops the fraction. */
static void store_real(struct item item, const char *text)
{
    if (item.type != REAL)
        store_integer(item, strtod(text, NULL));
    else if (item.size == sizeof(float))
        memcpy(item.address, &(float){strtof(text, NULL)}, item.size);
    else if (item.size == sizeof(double))
        memcpy(item.address, &(double){strtod(text, NULL)}, item.size);
    else
        memcpy(item.address, (struct quad[]){strtoquad(text, NULL)}, item.size);
}

static bool scan_special(struct item item, struct field f, bool negative)
{
    static const char *const names[] = {"", "INF", "INFINITY", "NAN", NULL};
    static const char *const values[] = {"", "-inf", "-inf", "-nan"};
    int which = keyword_index((struct text){(char *)f.next, f.end - f.next}, names);
    if (which < 1 || item.type != REAL)
        return false;
    store_real(item, values[which] + !negative);
    return true;
}

static bool scan_exponent(struct field *f, int *exponent)
{
    int c = peek(f);
    if (c == 'E' || c == 'D' || c == 'Q')
        *f = open_field((struct text){(char *)f->next + 1, f->end - f->next - 1}, f->blank_is_zero);
    else if (c != '+' && c != '-')
        return false;
    bool negative = scan_sign(f);
    int value = 0;
    for (; isdigit(c = peek(f)); f->next++) {
        if (value < HUGE_EXPONENT)
            value = 10 * value + c - '0';
    }
    *exponent = negative ? -value : value;
    return c == END;
}

bool scan_real(struct item item, struct text text, struct reading reading)
{
    struct field f = open_field(text, reading.blank_is_zero);
    bool negative = scan_sign(&f), has_point = false;
    if (peek(&f) == 'I' || peek(&f) == 'N')
        return scan_special(item, f, negative);
    char number[MAX_DIGITS + sizeof "-0E-2147483648"] = "-0";
    int length = 2, shift = 0, exponent = -reading.scale;
    for (int c; isdigit(c = peek(&f)) || (c == '.' && !has_point); f.next++) {
        if (c == '.') {
            has_point = true;
            continue;
        }
        shift -= has_point;
        if (length == MAX_DIGITS)
            shift++;
        else if (c != '0' || length > 2)
            number[length++] = c;
    }
    if (peek(&f) != END && !scan_exponent(&f, &exponent))
        return false;
    sprintf(number + length, "E%d", exponent + shift - (has_point ? 0 : reading.decimals));
    store_real(item, number + !negative);
    return true;
}
