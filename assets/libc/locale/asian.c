/*
 * The multibyte code sets of East Asia. As on HP-UX, a wide character is the bytes of the character
 * side by side, so they need no tables, and iconv cannot convert them.
 */
#include <ctype.h>

#include "charset.h"

#define IN(value, low, high) ((value) >= (low) && (value) <= (high))

/* In EUC-JP, these bring in a half-width katakana and a character of JIS X 0212. */
enum { SHIFT_TWO = 0x8e, SHIFT_THREE = 0x8f };

/* GB 18030's four-byte characters lose their top bit, since wchar_t is signed. */
#define TOP_BIT 0x80000000

/* The least length of a character that begins with a byte above 127; 0 if none does. */
static size_t least_length(enum encoding encoding, unsigned first)
{
    switch (encoding) {
    case ENCODING_EUC_JP:
        return first == SHIFT_THREE ? 3 : first == SHIFT_TWO || IN(first, 0xa1, 0xfe) ? 2 : 0;
    case ENCODING_SHIFT_JIS:
        return IN(first, 0xa1, 0xdf) ? 1 : IN(first, 0x81, 0xfc) && first != 0xa0 ? 2 : 0;
    case ENCODING_EUC:
        return IN(first, 0xa1, 0xfe) ? 2 : 0;
    default:
        return IN(first, 0x81, 0xfe) ? 2 : 0;
    }
}

static int can_follow(enum encoding encoding, unsigned first, unsigned byte)
{
    switch (encoding) {
    case ENCODING_SHIFT_JIS:
        return IN(byte, 0x40, 0xfc) && byte != 0x7f;
    case ENCODING_BIG5:
        return IN(byte, 0x40, 0x7e) || IN(byte, 0xa1, 0xfe);
    case ENCODING_GB18030:
        return IN(byte, 0x40, 0xfe) && byte != 0x7f;
    default:
        return IN(byte, 0xa1, first == SHIFT_TWO ? 0xdf : 0xfe);
    }
}

int __asian_decode(enum encoding encoding, const char *text, size_t size, unsigned *code)
{
    const unsigned char *bytes = (const unsigned char *)text;

    if (size == 0)
        return DECODE_INCOMPLETE;
    size_t length = *bytes < 128 ? 1 : least_length(encoding, *bytes);
    if (length == 0)
        return DECODE_INVALID;
    unsigned value = *bytes;
    for (size_t i = 1; i < length; i++) {
        if (i == size)
            return DECODE_INCOMPLETE;
        if (encoding == ENCODING_GB18030 && IN(bytes[1], '0', '9'))
            length = 4;
        if (length < 4 ? !can_follow(encoding, *bytes, bytes[i])
            : i == 2   ? !IN(bytes[i], 0x81, 0xfe)
                       : !IN(bytes[i], '0', '9'))
            return DECODE_INVALID;
        value = value << 8 | bytes[i];
    }
    *code = value & ~TOP_BIT;
    return length;
}

int __asian_encode(enum encoding encoding, char *out, unsigned code)
{
    int length = 1 + (code > 0xff) + (code > 0xffff) + (code > 0xffffff);
    unsigned value = length == 4 ? code | TOP_BIT : code, decoded;
    char bytes[MULTIBYTE_MAX];

    for (int i = length; i-- > 0; value >>= 8)
        bytes[i] = value;
    if (__asian_decode(encoding, bytes, length, &decoded) != length || decoded != code)
        return 0;
    for (int i = 0; i < length; i++)
        out[i] = bytes[i];
    return length;
}

/* The first symbol of each set is its wide space; letters and ideographs come after the symbols. */
static const struct {
    unsigned short space, first_letter;
} layouts[] = {
    [ENCODING_EUC_JP] = {0xa1a1, 0xa3b0},  [ENCODING_SHIFT_JIS] = {0x8140, 0x824f},
    [ENCODING_EUC] = {0xa1a1, 0xa4a1},     [ENCODING_BIG5] = {0xa140, 0xa440},
    [ENCODING_GB18030] = {0xa1a1, 0xa4a1},
};

unsigned __asian_classes(enum encoding encoding, unsigned code)
{
    char bytes[MULTIBYTE_MAX];

    if (!__asian_encode(encoding, bytes, code))
        return 0;
    if (code == layouts[encoding].space)
        return _ISPRINT | _ISSPACE | _ISBLANK;
    if (code > layouts[encoding].space && code < layouts[encoding].first_letter)
        return _ISPRINT | _ISGRAPH | _ISPUNCT;
    return _ISPRINT | _ISGRAPH | _ISALPHA | _ISALNUM;
}

int __asian_width(enum encoding encoding, unsigned code)
{
    return code <= 0xff || (encoding == ENCODING_EUC_JP && code >> 8 == SHIFT_TWO) ? 1 : 2;
}
