/* Conversion between code sets by way of Unicode, see iconv(3C). */
#include <errno.h>
#include <iconv.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>

#include "charset.h"

#define BYTE_ORDER_MARK 0xfeff

/* HP's iconv puts a "galley character" for what the target lacks, where others fail. */
#define GALLEY '?'

struct side {
    const struct charset *set;
    enum byte_order order; /* ORDER_MARKED until the mark has been read or written */
};

struct converter {
    struct side from, to;
    int ignore; /* //IGNORE: drop what is invalid or cannot be written */
};

static const struct charset *find(const char *name)
{
    size_t length = strcspn(name, "/");

    if (length == 0)
        return find(nl_langinfo(CODESET));
    return __charset_find(name, length);
}

static void reset(struct converter *converter)
{
    converter->from.order = converter->from.set->order;
    converter->to.order = converter->to.set->order;
}

iconv_t iconv_open(const char *to_name, const char *from_name)
{
    const struct charset *to = find(to_name), *from = find(from_name);

    if (!to || !from || is_asian(to->encoding) || is_asian(from->encoding)) {
        errno = EINVAL;
        return (iconv_t)-1;
    }
    struct converter *converter = malloc(sizeof *converter);
    if (!converter)
        return (iconv_t)-1;
    converter->from.set = from;
    converter->to.set = to;
    converter->ignore = strstr(to_name, "//IGNORE") != NULL;
    reset(converter);
    return converter;
}

static int is_converter(iconv_t handle)
{
    if (handle && handle != (iconv_t)-1)
        return 1;
    errno = EBADF;
    return 0;
}

int iconv_close(iconv_t handle)
{
    if (!is_converter(handle))
        return -1;
    free(handle);
    return 0;
}

static size_t unit_size(const struct side *side)
{
    int encoding = side->set->encoding;
    return encoding == ENCODING_UCS4                                 ? 4
           : encoding == ENCODING_UCS2 || encoding == ENCODING_UTF16 ? 2
                                                                     : 1;
}

static unsigned read_unit(const char *in, size_t size, enum byte_order order)
{
    unsigned value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | (unsigned char)in[order == ORDER_LITTLE ? size - 1 - i : i];
    return value;
}

static int write_unit(const struct side *side, char *out, unsigned value)
{
    size_t size = unit_size(side);
    for (size_t i = 0; i < size; i++, value >>= 8)
        out[side->order == ORDER_LITTLE ? i : size - 1 - i] = value;
    return size;
}

static int decode(const struct side *side, const char *in, size_t left, unsigned *code)
{
    size_t size = unit_size(side);

    if (side->set->encoding == ENCODING_UTF8)
        return __utf8_decode(in, left, code);
    if (left < size)
        return DECODE_INCOMPLETE;
    *code = size == 1 ? (unsigned)__charset_to_unicode(side->set, *in)
                      : read_unit(in, size, side->order);
    if (side->set->encoding == ENCODING_UTF16 && *code >= 0xd800 && *code < 0xdc00) {
        if (left < 4)
            return DECODE_INCOMPLETE;
        unsigned low = read_unit(in + 2, 2, side->order) - 0xdc00;
        *code = 0x10000 + ((*code - 0xd800) << 10) + low;
        return low < 0x400 ? 4 : DECODE_INVALID;
    }
    return is_scalar(*code) ? (int)size : DECODE_INVALID;
}

/* Gives the length written, or 0 if the set has no such character. */
static int encode(const struct side *side, char *out, unsigned code)
{
    int encoding = side->set->encoding;

    if (encoding == ENCODING_UTF8)
        return __utf8_encode(out, code);
    if (encoding == ENCODING_BYTE) {
        int byte = __charset_from_unicode(side->set, code);
        *out = byte;
        return byte >= 0;
    }
    if (code < 0x10000 || encoding == ENCODING_UCS4)
        return write_unit(side, out, code);
    if (encoding == ENCODING_UCS2)
        return 0;
    write_unit(side, out, 0xd800 + ((code - 0x10000) >> 10));
    write_unit(side, out + 2, 0xdc00 + (code & 0x3ff));
    return 4;
}

/* Settles the byte order of marked input, and gives the length of the mark. */
static size_t read_mark(struct side *side, const char *in, size_t left)
{
    size_t size = unit_size(side);

    if (side->order != ORDER_MARKED || left < size)
        return 0;
    side->order = read_unit(in, size, ORDER_LITTLE) == BYTE_ORDER_MARK ? ORDER_LITTLE : ORDER_BIG;
    return read_unit(in, size, side->order) == BYTE_ORDER_MARK ? size : 0;
}

size_t iconv(iconv_t handle, char **in, size_t *in_left, char **out, size_t *out_left)
{
    struct converter *converter = handle;
    size_t inexact = 0;

    if (!is_converter(handle))
        return -1;
    if (!in || !*in) {
        reset(converter);
        return 0;
    }
    size_t mark = read_mark(&converter->from, *in, *in_left);
    *in += mark;
    *in_left -= mark;
    while (*in_left) {
        char bytes[8];
        size_t written = 0;
        unsigned code;
        int taken = decode(&converter->from, *in, *in_left, &code);

        if (taken == DECODE_INVALID && converter->ignore) {
            taken = unit_size(&converter->from);
            inexact++;
        } else if (taken < 0) {
            errno = taken == DECODE_INVALID ? EILSEQ : EINVAL;
            return -1;
        } else {
            if (converter->to.order == ORDER_MARKED)
                written = encode(&converter->to, bytes, BYTE_ORDER_MARK);
            int length = encode(&converter->to, bytes + written, code);
            inexact += length == 0;
            if (length == 0 && !converter->ignore)
                length = encode(&converter->to, bytes + written, GALLEY);
            written += length;
        }
        if (written > *out_left) {
            errno = E2BIG;
            return -1;
        }
        if (written && converter->to.order == ORDER_MARKED)
            converter->to.order = ORDER_BIG;
        memcpy(*out, bytes, written);
        *out += written;
        *out_left -= written;
        *in += taken;
        *in_left -= taken;
    }
    return inexact;
}
