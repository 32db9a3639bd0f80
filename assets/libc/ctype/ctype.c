/* The single-byte class and case tables that programs index directly, and their functions. */
#include <ctype.h>

#include "../locale/charset.h"
#include "../wchar/unicode.h"

/* The masks of programs from before HP-UX 10: __ctype, then __ctype2. */
enum {
    OLD_UPPER = 1,
    OLD_LOWER = 2,
    OLD_DIGIT = 4,
    OLD_SPACE = 8,
    OLD_PUNCT = 16,
    OLD_CNTRL = 32,
    OLD_BLANK = 64,
    OLD_XDIGIT = 128
};
enum { OLD_ALPHA = 1, OLD_GRAPH = 2, OLD_PRINT = 4 };

#define NEGATIVE 128 /* entries before index 0 */
#define ENTRIES (NEGATIVE + 256)

struct tables {
    unsigned int masks[ENTRIES];
    unsigned char old[ENTRIES], old2[ENTRIES], upper[ENTRIES], lower[ENTRIES];
};

#define IN(c, low, high) ((c) >= (low) && (c) <= (high))
#define IF(test, bits) ((test) ? (bits) : 0)
#define UPPER(c) IN(c, 'A', 'Z')
#define LOWER(c) IN(c, 'a', 'z')
#define DIGIT(c) IN(c, '0', '9')
#define GRAPH(c) IN(c, '!', '~')
#define MASK(c)                                                                                    \
    (IF(UPPER(c), _ISUPPER | _ISALPHA | _ISALNUM) | IF(LOWER(c), _ISLOWER | _ISALPHA | _ISALNUM) | \
     IF(DIGIT(c), _ISDIGIT | _ISXDIGIT | _ISALNUM) | IF(IN((c) | 32, 'a', 'f'), _ISXDIGIT) |       \
     IF(GRAPH(c), _ISGRAPH | _ISPRINT) |                                                           \
     IF(GRAPH(c) && !UPPER(c) && !LOWER(c) && !DIGIT(c), _ISPUNCT) |                               \
     IF((c) == ' ', _ISPRINT | _ISSPACE | _ISBLANK) | IF((c) == '\t', _ISBLANK) |                  \
     IF(IN(c, '\t', '\r'), _ISSPACE) | IF((c) < ' ' || (c) == 127, _ISCNTRL))
#define OLD_BITS(m)                                                                                \
    (IF((m)&_ISUPPER, OLD_UPPER) | IF((m)&_ISLOWER, OLD_LOWER) | IF((m)&_ISDIGIT, OLD_DIGIT) |     \
     IF((m)&_ISSPACE, OLD_SPACE) | IF((m)&_ISPUNCT, OLD_PUNCT) | IF((m)&_ISCNTRL, OLD_CNTRL) |     \
     IF((m)&_ISBLANK && (m)&_ISPRINT, OLD_BLANK) | IF((m)&_ISXDIGIT, OLD_XDIGIT))
#define OLD2_BITS(m)                                                                               \
    (IF((m)&_ISALPHA, OLD_ALPHA) | IF((m)&_ISGRAPH, OLD_GRAPH) | IF((m)&_ISPRINT, OLD_PRINT))
#define OLD(c) OLD_BITS(MASK(c))
#define OLD2(c) OLD2_BITS(MASK(c))
#define TO_UPPER(c) ((c)-IF(LOWER(c), 32))
#define TO_LOWER(c) ((c) + IF(UPPER(c), 32))

#define EACH4(f, c) f(c), f(c + 1), f(c + 2), f(c + 3)
#define EACH16(f, c) EACH4(f, c), EACH4(f, c + 4), EACH4(f, c + 8), EACH4(f, c + 12)
#define EACH64(f, c) EACH16(f, c), EACH16(f, c + 16), EACH16(f, c + 32), EACH16(f, c + 48)
#define LOW(f) EACH64(f, 0), EACH64(f, 64)
#define HIGH(f) EACH64(f, 128), EACH64(f, 192)

static const struct tables ascii = {
    .masks = {[NEGATIVE] = LOW(MASK)},
    .old = {[NEGATIVE] = LOW(OLD)},
    .old2 = {[NEGATIVE] = LOW(OLD2)},
    .upper = {HIGH(TO_UPPER), LOW(TO_UPPER), HIGH(TO_UPPER)},
    .lower = {HIGH(TO_LOWER), LOW(TO_LOWER), HIGH(TO_LOWER)},
};

const unsigned int *__SB_masks = ascii.masks + NEGATIVE;
const unsigned char *__ctype = ascii.old + NEGATIVE;
const unsigned char *__ctype2 = ascii.old2 + NEGATIVE;
const unsigned char *__upshift = ascii.upper + NEGATIVE;
const unsigned char *__downshift = ascii.lower + NEGATIVE;
const struct charset *__ctype_charset;
enum encoding __ctype_encoding;
int __ctype_turkish;
int __nl_char_size = 1;

static unsigned char byte_or(const struct charset *set, unsigned code, int fallback)
{
    int byte = set->encoding == ENCODING_BYTE ? __charset_from_unicode(set, code) : -1;
    return byte < 0 ? fallback : byte;
}

static void describe_high_byte(struct tables *tables, const struct charset *set, int byte, int at)
{
    int code = __charset_to_unicode(set, byte);
    if (code < 0)
        return;
    unsigned mask = __unicode_classes(code);
    tables->masks[at] = mask;
    tables->old[at] = OLD_BITS(mask);
    tables->old2[at] = OLD2_BITS(mask);
    tables->upper[at] = byte_or(set, __unicode_upper(code), byte);
    tables->lower[at] = byte_or(set, __unicode_lower(code), byte);
}

void __ctype_select(const struct charset *set)
{
    static const unsigned char longest[] = {
        [ENCODING_BYTE] = 1,      [ENCODING_UTF8] = 4, [ENCODING_EUC] = 2,    [ENCODING_EUC_JP] = 3,
        [ENCODING_SHIFT_JIS] = 2, [ENCODING_BIG5] = 2, [ENCODING_GB18030] = 4};
    static struct tables national;
    const struct tables *tables = &ascii;

    if (set && (set->encoding == ENCODING_BYTE || __ctype_turkish)) {
        national = ascii;
        if (__ctype_turkish) {
            national.upper[NEGATIVE + 'i'] = byte_or(set, DOTTED_CAPITAL_I, 'i');
            national.lower[NEGATIVE + 'I'] = byte_or(set, DOTLESS_SMALL_I, 'I');
        }
        for (int byte = 128; byte < 256 && set->encoding == ENCODING_BYTE; byte++) {
            describe_high_byte(&national, set, byte, NEGATIVE + byte);
            if (byte != 255) /* as a signed char it is EOF */
                describe_high_byte(&national, set, byte, NEGATIVE + byte - 256);
        }
        tables = &national;
    }
    __SB_masks = tables->masks + NEGATIVE;
    __ctype = tables->old + NEGATIVE;
    __ctype2 = tables->old2 + NEGATIVE;
    __upshift = tables->upper + NEGATIVE;
    __downshift = tables->lower + NEGATIVE;
    __ctype_charset = set;
    __ctype_encoding = set ? set->encoding : ENCODING_BYTE;
    __nl_char_size = longest[__ctype_encoding];
}

/* HP's macros call the names with an underscore when __SB_masks is null. */
#define CLASS(name, mask)                                                                          \
    int(name)(int c)                                                                               \
    {                                                                                              \
        return IN(c, -NEGATIVE, 255) ? __SB_masks[c] & (mask) : 0;                                 \
    }                                                                                              \
    int _##name(int) __attribute__((alias(#name)));

CLASS(isalnum, _ISALNUM)
CLASS(isalpha, _ISALPHA)
CLASS(isblank, _ISBLANK)
CLASS(iscntrl, _ISCNTRL)
CLASS(isdigit, _ISDIGIT)
CLASS(isgraph, _ISGRAPH)
CLASS(islower, _ISLOWER)
CLASS(isprint, _ISPRINT)
CLASS(ispunct, _ISPUNCT)
CLASS(isspace, _ISSPACE)
CLASS(isupper, _ISUPPER)
CLASS(isxdigit, _ISXDIGIT)

int(isascii)(int c)
{
    return isascii(c);
}

int(toascii)(int c)
{
    return toascii(c);
}

int(tolower)(int c)
{
    return (unsigned)c < 256 ? __downshift[c] : c;
}

int(toupper)(int c)
{
    return (unsigned)c < 256 ? __upshift[c] : c;
}

int _tolower(int) __attribute__((alias("tolower")));
int _toupper(int) __attribute__((alias("toupper")));
int __tolower(int) __attribute__((alias("tolower")));
int __toupper(int) __attribute__((alias("toupper")));
