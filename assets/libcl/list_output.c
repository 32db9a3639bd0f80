/* List-directed output, in HP's manner: one blank before each value but a string, and no padding.
 */
#include "number.h"
#include "statement.h"
#include <stdlib.h>
#include <string.h>

enum { LINE_LENGTH = 80 };

static void add(struct statement *s, const char *text)
{
    append(s, &s->token, text, strlen(text));
}

static void add_digits(struct statement *s, const struct decimal *d, int from, int to)
{
    for (int i = from; i < to; i++)
        append(s, &s->token, &(char){digit_at(d, i)}, 1);
}

static bool reads_back(const struct decimal *d, struct item item)
{
    char text[64], image[MAX_ITEM_SIZE];
    sprintf(text, "%c.%sE%d", d->negative ? '-' : '+', d->digits, d->point);
    scan_real((struct item){REAL, item.size, image}, text_of(text), (struct reading){0});
    return memcmp(image, item.address, item.size) == 0;
}

/* Writes as few digits as will give the same value when they are read. */
static void add_real(struct statement *s, struct item item)
{
    struct decimal d;
    int precision = item.size == 4 ? 6 : item.size == 8 ? 15 : 33;
    int digits = precision;
    do
        round_significant(&d, item, digits++);
    while (d.kind == FINITE && d.count > 0 && digits <= precision + 3 && !reads_back(&d, item));
    if (d.negative && d.kind != NOT_A_NUMBER)
        add(s, "-");
    if (d.kind != FINITE) {
        add(s, d.kind == INFINITE ? "Infinity" : "NaN");
        return;
    }
    while (d.count > 0 && d.digits[d.count - 1] == '0')
        d.count--;
    bool fixed = d.point >= 0 && d.point <= precision + 1;
    int point = fixed ? d.point : 1;
    add_digits(s, &d, point > 0 ? 0 : -1, point);
    add(s, ".");
    add_digits(s, &d, point, d.count > point ? d.count : point + 1);
    if (!fixed) {
        char exponent[16];
        sprintf(exponent, "E%+03d", d.point - 1);
        add(s, exponent);
    }
}

static void add_string(struct statement *s, struct item item, char delimiter)
{
    append(s, &s->token, &delimiter, 1);
    for (int i = 0; i < item.size; i++) {
        append(s, &s->token, &item.address[i], 1);
        if (item.address[i] == delimiter)
            append(s, &s->token, &delimiter, 1);
    }
    append(s, &s->token, &delimiter, 1);
}

static struct text constant_of(struct statement *s, struct item item)
{
    char number[24];
    s->token.length = 0;
    switch (item.type) {
    case INTEGER:
        sprintf(number, "%lld", (long long)load_integer(item));
        add(s, number);
        break;
    case LOGICAL:
        add(s, load_integer(item) ? "T" : "F");
        break;
    case REAL:
        add_real(s, item);
        break;
    case COMPLEX:
        add(s, "(");
        add_real(s, complex_part(item, 0));
        add(s, ",");
        add_real(s, complex_part(item, 1));
        add(s, ")");
        break;
    case CHARACTER:
        add_string(s, item, s->unit->delimiter);
        break;
    }
    return (struct text){s->token.bytes, s->token.length};
}

void write_list_item(struct statement *s, struct item item)
{
    bool bare = item.type == CHARACTER && !(s->unit && s->unit->delimiter);
    struct text text = bare ? (struct text){item.address, item.size} : constant_of(s, item);
    int limit = s->unit ? s->unit->record_length : record_limit(s);
    if (s->position > 1 && text.length > 0 &&
        s->position + !bare + text.length > (limit > 0 ? limit : LINE_LENGTH))
        next_record(s);
    if (s->position == 0 || !bare)
        put_text(s, text_of(" "));
    put_text(s, text);
}
