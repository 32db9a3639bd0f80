/* Writing a number under F, E, D, Q, EN, ES and G. */
#include "number.h"
#include "statement.h"
#include <stdlib.h>
#include <string.h>

/* How a rounded number is set out in its field. */
struct layout {
    int width, trailing_blanks;
    int point; /* the index of the first digit after the point; negative if zeros come first */
    int decimals;
    char letter; /* of the exponent, or 0 */
    int exponent, exponent_digits;
};

static char sign_of(const struct statement *s, const struct decimal *d)
{
    return d->negative ? '-' : s->state.plus ? '+' : 0;
}

static void put_stars(struct statement *s, int width)
{
    char *field = output_field(s, width);
    if (field)
        memset(field, '*', width);
}

static void put_special(struct statement *s, const struct decimal *d, int width)
{
    if (d->kind == NOT_A_NUMBER) {
        put_field(s, width, text_of("NaN"));
        return;
    }
    char text[] = "+Infinity";
    text[0] = sign_of(s, d);
    int has_sign = d->negative || (s->state.plus && width != 3);
    int length = width >= 8 + has_sign ? 8 : 3;
    put_field(s, width, (struct text){text + !has_sign, length + has_sign});
}

static void put_number(struct statement *s, const struct decimal *d, struct layout l)
{
    char sign = sign_of(s, d);
    int whole = l.point > 0 ? l.point : 0;
    int length = (sign != 0) + whole + 1 + l.decimals + l.trailing_blanks;
    if (l.exponent_digits > 0)
        length += (l.letter != 0) + 1 + l.exponent_digits;
    bool zero = whole == 0 && (l.decimals == 0 || length < l.width);
    length += zero;
    if (l.width > 0 && length > l.width) {
        put_stars(s, l.width);
        return;
    }
    char *next = output_field(s, l.width > 0 ? l.width : length);
    if (!next)
        return;
    if (l.width > 0)
        next += l.width - length;
    if (sign)
        *next++ = sign;
    if (zero)
        *next++ = '0';
    for (int i = 0; i < whole; i++)
        *next++ = digit_at(d, i);
    *next++ = '.';
    for (int i = 0; i < l.decimals; i++)
        *next++ = digit_at(d, l.point + i);
    if (l.exponent_digits == 0)
        return;
    if (l.letter)
        *next++ = l.letter;
    *next++ = l.exponent < 0 ? '-' : '+';
    memset(next, '0', l.exponent_digits);
    integer_digits(next + l.exponent_digits, abs(l.exponent));
}

static void write_fixed(struct statement *s, const struct edit *edit, struct item item)
{
    struct decimal d;
    round_places(&d, item, edit->digits + s->state.scale);
    if (d.kind != FINITE) {
        put_special(s, &d, edit->width);
        return;
    }
    int point = d.count > 0 ? d.point + s->state.scale : 0;
    put_number(s, &d, (struct layout){edit->width, .point = point, .decimals = edit->digits});
}

/* Returns how many digits EN puts before the point. */
static int engineering_point(const struct decimal *d)
{
    return d->count == 0 ? 1 : ((d->point - 1) % 3 + 3) % 3 + 1;
}

/* Without Ee, an exponent of three digits takes the place of its letter. */
static bool lay_out_exponent(struct layout *l, const struct edit *edit)
{
    char buffer[10];
    int needed = integer_digits(buffer + sizeof buffer, abs(l->exponent)).length;
    l->letter = edit->code == EDIT_D ? 'D' : edit->code == EDIT_Q ? 'Q' : 'E';
    l->exponent_digits = edit->exponent != OMITTED ? edit->exponent : 2;
    if (edit->exponent == OMITTED && needed == 3) {
        l->letter = 0;
        l->exponent_digits = needed;
    }
    return needed <= l->exponent_digits;
}

static void write_exponential(struct statement *s, const struct edit *edit, struct item item)
{
    struct decimal d;
    struct layout l = {edit->width, .point = s->state.scale, .decimals = edit->digits};
    if (edit->code == EDIT_ES) {
        l.point = 1;
    } else if (edit->code == EDIT_EN) {
        round_significant(&d, item, 40);
        l.point = engineering_point(&d);
    } else if (l.point <= -edit->digits || l.point > edit->digits + 1) {
        put_stars(s, edit->width);
        return;
    } else if (l.point > 0) {
        l.decimals -= l.point - 1;
    }
    round_significant(&d, item, l.point + l.decimals);
    if (d.kind != FINITE) {
        put_special(s, &d, edit->width);
        return;
    }
    if (edit->code == EDIT_EN)
        l.point = engineering_point(&d); /* rounding may have carried */
    if (d.count > 0)
        l.exponent = d.point - l.point;
    if (lay_out_exponent(&l, edit))
        put_number(s, &d, l);
    else
        put_stars(s, edit->width);
}

/* A number that its significant digits can show needs no exponent, and ignores the scale factor. */
static void write_general(struct statement *s, const struct edit *edit, struct item item)
{
    struct decimal d;
    round_significant(&d, item, edit->digits > 0 ? edit->digits : 1);
    if (d.kind != FINITE || edit->digits == 0 || d.point < 0 || d.point > edit->digits) {
        write_exponential(s, edit, item);
        return;
    }
    put_number(s, &d,
               (struct layout){
                   .width = edit->width,
                   .trailing_blanks = edit->exponent != OMITTED ? edit->exponent + 2 : 4,
                   .point = d.point,
                   .decimals = edit->digits - (d.count > 0 ? d.point : 1),
               });
}

void write_real(struct statement *s, const struct edit *edit, struct item item)
{
    if (edit->code == EDIT_F)
        write_fixed(s, edit, item);
    else if (edit->code == EDIT_G)
        write_general(s, edit, item);
    else
        write_exponential(s, edit, item);
}
