/* Writing integers, logical values and strings under an edit descriptor. */
#include "number.h"
#include "statement.h"
#include <string.h>

/* Makes a field for a whole number. Returns where its digits go, or null if they do not fit. */
static char *whole_number_field(struct statement *s, const struct edit *edit, char sign, int digits)
{
    int padded = digits > edit->digits ? digits : edit->digits;
    int length = padded + (sign && padded > 0);
    int width = edit->width > 0 ? edit->width : length > 0 ? length : 1;
    char *field = output_field(s, width);
    if (!field)
        return NULL;
    if (length > width) {
        memset(field, '*', width);
        return NULL;
    }
    if (length > padded)
        field[width - length] = sign;
    memset(field + width - padded, '0', padded);
    return field + width - digits;
}

static void write_integer(struct statement *s, const struct edit *edit, int64_t value)
{
    char buffer[20], sign = value < 0 ? '-' : s->state.plus ? '+' : 0;
    uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
    struct text digits = integer_digits(buffer + sizeof buffer, magnitude);
    char *place = whole_number_field(s, edit, sign, digits.length);
    if (place)
        memcpy(place, digits.start, digits.length);
}

/* Returns a digit of an item's image, counting from the least significant. */
static int image_digit(struct item item, int index, int bits)
{
    int byte = item.size - 1 - index * bits / 8;
    unsigned pair = (unsigned char)item.address[byte];
    if (byte > 0)
        pair |= (unsigned char)item.address[byte - 1] << 8;
    return pair >> index * bits % 8 & ((1 << bits) - 1);
}

static void write_bits(struct statement *s, const struct edit *edit, struct item item, int bits)
{
    int digits = (8 * item.size + bits - 1) / bits;
    while (digits > 0 && image_digit(item, digits - 1, bits) == 0)
        digits--;
    char *place = whole_number_field(s, edit, 0, digits);
    while (place && digits > 0)
        *place++ = "0123456789ABCDEF"[image_digit(item, --digits, bits)];
}

/* In a narrow field, A shows the left of an item and R the right. */
static void write_characters(struct statement *s, const struct edit *edit, struct item item)
{
    int shown = edit->width < item.size ? edit->width : item.size;
    int skipped = edit->code == EDIT_R ? item.size - shown : 0;
    put_field(s, edit->width, (struct text){item.address + skipped, shown});
}

void write_edited(struct statement *s, const struct edit *edit, struct item item)
{
    switch (edit->code) {
    case EDIT_I:
        write_integer(s, edit, integer_value(item));
        break;
    case EDIT_B:
        write_bits(s, edit, item, 1);
        break;
    case EDIT_O:
        write_bits(s, edit, item, 3);
        break;
    case EDIT_Z:
        write_bits(s, edit, item, 4);
        break;
    case EDIT_L:
        put_field(s, edit->width, text_of(load_integer(item) ? "T" : "F"));
        break;
    case EDIT_A:
    case EDIT_R:
        write_characters(s, edit, item);
        break;
    case EDIT_REMAINING:
        break;
    default:
        write_real(s, edit, item);
    }
}
