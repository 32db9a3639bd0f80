/* Interprets a scanf format: see scanf(3S). */
#include "scan.h"
#include "../number/reader.h"
#include <errno.h>
#include <stdlib.h>

/* Input with one character of look-ahead, which goes back to a stream at the end. */
struct input {
    FILE *stream;
    struct text string;
    size_t consumed;
    int ahead;
    bool has_ahead;
};

struct directive {
    size_t width; /* 0 if there is none */
    enum length length;
    int conversion;
    size_t set_start, set_end; /* the characters of "%[...]" in the format */
    bool set_inverted;
    void *target; /* null if the result is not wanted */
};

enum outcome { MATCHED, MISMATCH, INPUT_ENDED };

static int peek(struct input *in)
{
    if (!in->stream) {
        int c = text_at(in->string, in->consumed);
        return c == 0 ? EOF : c;
    }
    if (!in->has_ahead) {
        in->ahead = in->string.wide ? (int)fgetwc(in->stream) : getc(in->stream);
        in->has_ahead = true;
    }
    return in->ahead;
}

static void advance(struct input *in)
{
    in->consumed++;
    in->has_ahead = false;
}

static void give_back(struct input *in)
{
    if (!in->has_ahead || in->ahead == EOF)
        return;
    if (in->string.wide)
        ungetwc(in->ahead, in->stream);
    else
        ungetc(in->ahead, in->stream);
}

static void skip_space(struct input *in)
{
    for (int c; (c = peek(in)) != EOF && is_space(c, in->string.wide);)
        advance(in);
}

static enum outcome match(struct input *in, int c)
{
    if (peek(in) != c)
        return peek(in) == EOF ? INPUT_ENDED : MISMATCH;
    advance(in);
    return MATCHED;
}

/* What has been read cannot be put back, so an item that only begins a number, as "1e" does, fails.
 */
static bool is_whole(size_t accepted, size_t fed)
{
    return accepted > 0 && accepted == fed;
}

static enum outcome scan_integer(struct input *in, const struct directive *directive, unsigned base)
{
    struct integer_reader reader = integer_reader_start(base);
    while (reader.fed < directive->width && __integer_reader_feed(&reader, peek(in)))
        advance(in);
    if (!is_whole(reader.accepted, reader.fed))
        return MISMATCH;
    /* A value too large for a narrower target wraps, so that "%d" can read 4294967295. */
    bool is_signed = directive->conversion == 'd' || directive->conversion == 'i';
    uint64_t value = is_signed ? (uint64_t)__integer_reader_signed(&reader, INT64_MAX)
                               : __integer_reader_unsigned(&reader, UINT64_MAX);
    if (directive->target)
        store_integer(directive->target, directive->length, value);
    return MATCHED;
}

static enum outcome scan_real(struct input *in, const struct directive *directive)
{
    struct real_reader reader;
    __real_reader_start(&reader);
    while (reader.fed < directive->width && __real_reader_feed(&reader, peek(in)))
        advance(in);
    if (!is_whole(reader.accepted, reader.fed))
        return MISMATCH;
    if (!directive->target)
        return MATCHED;
    if (is_64_bits(directive->length) && long_double_is_quad())
        *(quad *)directive->target = __real_reader_finish(&reader, REAL_QUAD);
    else if (is_64_bits(directive->length) || directive->length == LENGTH_LONG)
        *(double *)directive->target =
            double_from_image(__real_reader_finish(&reader, REAL_DOUBLE));
    else
        *(float *)directive->target = float_from_image(__real_reader_finish(&reader, REAL_FLOAT));
    return MATCHED;
}

static bool in_set(struct text format, const struct directive *directive, int c)
{
    for (size_t i = directive->set_start; i < directive->set_end; i++) {
        int member = text_at(format, i);
        if (member == '-' && i > directive->set_start && i + 1 < directive->set_end &&
            text_at(format, i - 1) <= text_at(format, i + 1)) {
            if (c >= text_at(format, i - 1) && c <= text_at(format, i + 1))
                return true;
        } else if (c == member) {
            return true;
        }
    }
    return false;
}

/* Where "%c", "%s" and "%[" store, with the bytes of a character that is not yet complete. */
struct store {
    char *bytes;
    wchar_t *wide;
    char pending[MB_LEN_MAX];
    size_t pending_count;
};

/* Returns false if the input is not valid in the locale. */
static bool store_character(struct store *store, int c, bool from_wide)
{
    if (store->bytes && from_wide) {
        int count = wctomb(store->bytes, c);
        store->bytes += count;
        return count >= 0;
    }
    if (store->bytes) {
        *store->bytes++ = (char)c;
    } else if (store->wide && from_wide) {
        *store->wide++ = c;
    } else if (store->wide) {
        store->pending[store->pending_count++] = (char)c;
        if (mbtowc(store->wide, store->pending, store->pending_count) < 0)
            return store->pending_count < (size_t)MB_CUR_MAX;
        store->wide++;
        store->pending_count = 0;
    }
    return true;
}

static enum outcome scan_text(struct input *in, struct text format,
                              const struct directive *directive)
{
    int kind = ascii_lower(directive->conversion);
    bool wide = directive->length == LENGTH_LONG || kind != directive->conversion;
    struct store store = {.bytes = wide ? NULL : directive->target,
                          .wide = wide ? directive->target : NULL};
    size_t count = 0;
    bool valid = true;
    for (int c; valid && count < directive->width && (c = peek(in)) != EOF;) {
        if (kind == 's' && is_space(c, format.wide))
            break;
        if (kind == '[' && in_set(format, directive, c) == directive->set_inverted)
            break;
        advance(in);
        valid = store_character(&store, c, format.wide);
        count += store.pending_count == 0;
    }
    if (!valid || store.pending_count > 0) {
        errno = EILSEQ;
        return INPUT_ENDED;
    }
    if (count == 0 || (kind == 'c' && count < directive->width))
        return MISMATCH;
    if (kind != 'c' && store.bytes)
        *store.bytes = '\0';
    if (kind != 'c' && store.wide)
        *store.wide = 0;
    return MATCHED;
}

static enum outcome convert(struct input *in, struct text format, struct directive *directive)
{
    int kind = ascii_lower(directive->conversion);
    if (kind == 'n') {
        if (directive->target)
            store_integer(directive->target, directive->length, in->consumed);
        return MATCHED;
    }
    if (kind != 'c' && kind != '[')
        skip_space(in);
    if (peek(in) == EOF)
        return INPUT_ENDED;
    if (directive->width == 0)
        directive->width = kind == 'c' ? 1 : SIZE_MAX;

    switch (kind) {
    case 'c':
    case 's':
    case '[':
        return scan_text(in, format, directive);
    case 'd':
    case 'u':
        return scan_integer(in, directive, 10);
    case 'i':
        return scan_integer(in, directive, 0);
    case 'o':
        return scan_integer(in, directive, 8);
    case 'p':
    case 'x':
        return scan_integer(in, directive, 16);
    default:
        return is_real_conversion(kind) ? scan_real(in, directive) : MISMATCH;
    }
}

/* Parses from the width on. Returns false if the format ends too soon. */
static bool parse_directive(struct cursor *cursor, struct directive *directive)
{
    directive->width = cursor_number(cursor);
    directive->length = cursor_length(cursor);
    directive->conversion = cursor_peek(cursor);
    if (cursor_take(cursor, '[')) {
        directive->set_inverted = cursor_take(cursor, '^');
        directive->set_start = cursor->index;
        cursor_take(cursor, ']');
        while (cursor_peek(cursor) != ']' && cursor_peek(cursor) != 0)
            cursor->index++;
        directive->set_end = cursor->index;
    }
    return text_at(cursor->text, cursor->index++) != 0;
}

int __scan(FILE *stream, const void *string, struct text format, va_list arguments)
{
    struct input in = {.stream = stream, .string = {string, format.wide}};
    struct cursor cursor = {format, 0};
    enum outcome outcome = MATCHED;
    int assigned = 0;
    va_list next;
    va_copy(next, arguments);

    for (int c; outcome == MATCHED && (c = text_at(format, cursor.index++)) != 0;) {
        if (is_space(c, format.wide)) {
            skip_space(&in);
        } else if (c != '%') {
            outcome = match(&in, c);
        } else if (cursor_take(&cursor, '%')) {
            skip_space(&in);
            outcome = match(&in, '%');
        } else {
            struct directive directive = {0};
            int position = cursor_position(&cursor);
            bool wanted = !cursor_take(&cursor, '*');
            if (!parse_directive(&cursor, &directive) || position > MAX_POSITION)
                break;
            if (wanted && position > 0) {
                va_end(next);
                va_copy(next, arguments);
                while (--position > 0)
                    (void)va_arg(next, void *);
            }
            directive.target = wanted ? va_arg(next, void *) : NULL;
            outcome = convert(&in, format, &directive);
            assigned += outcome == MATCHED && wanted && directive.conversion != 'n';
        }
    }
    va_end(next);
    give_back(&in);
    return outcome == INPUT_ENDED && assigned == 0 ? EOF : assigned;
}
