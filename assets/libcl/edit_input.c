/* Reading an item under an edit descriptor. */
#include "number.h"
#include "statement.h"
#include <string.h>

/* A field wider than the item gives its right end. R puts a narrow one at the right, after zeros.
 */
static void read_characters(struct statement *s, const struct edit *edit, struct item item)
{
    struct text target = {item.address, item.size};
    int excess = edit->width - item.size;
    if (excess > 0) {
        input_field(s, excess);
    } else if (edit->code == EDIT_R) {
        memset(item.address, 0, -excess);
        target = (struct text){item.address - excess, edit->width};
    }
    assign_text(target, input_field(s, excess > 0 ? item.size : edit->width));
}

/* A comma ends a field early, so that numbers can be typed without counting columns. */
static struct text value_field(struct statement *s, int width)
{
    struct text field = input_field(s, width);
    const char *comma = memchr(field.start, ',', field.length);
    if (comma) {
        field.length = comma - field.start;
        s->position = comma + 1 - s->record.bytes;
    }
    return field;
}

static bool scan_value(struct statement *s, const struct edit *edit, struct item item)
{
    struct text field = value_field(s, edit->width);
    bool zero = s->state.blank_is_zero;
    switch (edit->code) {
    case EDIT_I:
        return scan_integer(item, field, zero);
    case EDIT_B:
        return scan_bits(item, field, zero, 1);
    case EDIT_O:
        return scan_bits(item, field, zero, 3);
    case EDIT_Z:
        return scan_bits(item, field, zero, 4);
    case EDIT_L:
        return scan_logical(item, field);
    default:
        return scan_real(item, field, (struct reading){zero, edit->digits, s->state.scale});
    }
}

void read_edited(struct statement *s, const struct edit *edit, struct item item)
{
    if (edit->code == EDIT_A || edit->code == EDIT_R)
        read_characters(s, edit, item);
    else if (edit->code == EDIT_REMAINING)
        store_integer(item, s->position < s->record.length ? s->record.length - s->position : 0);
    else if (!scan_value(s, edit, item))
        fail(s, edit->code == EDIT_L ? BAD_LOGICAL : BAD_NUMBER);
}
