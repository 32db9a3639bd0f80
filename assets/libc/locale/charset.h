/* Code sets: their names, and the way between their bytes and Unicode. */
#ifndef LOCALE_CHARSET_H
#define LOCALE_CHARSET_H

#include <stddef.h>

#pragma GCC visibility push(hidden)

enum encoding {
    ENCODING_BYTE,
    ENCODING_UTF8,
    /* Only for locales. */
    ENCODING_EUC,
    ENCODING_EUC_JP,
    ENCODING_SHIFT_JIS,
    ENCODING_BIG5,
    ENCODING_GB18030,
    /* Only for iconv. */
    ENCODING_UCS2,
    ENCODING_UTF16,
    ENCODING_UCS4,
};
enum byte_order { ORDER_BIG, ORDER_LITTLE, ORDER_MARKED };

#define MULTIBYTE_MAX 4
#define DECODE_INVALID (-1)
#define DECODE_INCOMPLETE (-2)

struct charset {
    char name[12];    /* as nl_langinfo(CODESET) gives it */
    char aliases[48]; /* lower case, without punctuation, between spaces */
    unsigned char encoding, order;
    unsigned char table; /* for ENCODING_BYTE, the upper half in charset_tables.h */
};

/* The code set of LC_CTYPE; null in the C locale, where bytes above 127 have no class. */
extern const struct charset *__ctype_charset;
extern enum encoding __ctype_encoding;
void __ctype_select(const struct charset *set);

const struct charset *__charset_find(const char *name, size_t length);

/* For single-byte sets. Both give -1 where the set has no such character. */
int __charset_to_unicode(const struct charset *set, unsigned char byte);
int __charset_from_unicode(const struct charset *set, unsigned code);

/* Decoding gives a length or a DECODE_ value; encoding gives 0 for what is no character. */
int __utf8_decode(const char *text, size_t size, unsigned *code);
int __utf8_encode(char *out, unsigned code);
int __asian_decode(enum encoding encoding, const char *text, size_t size, unsigned *code);
int __asian_encode(enum encoding encoding, char *out, unsigned code);

/* For characters beyond ASCII: the _IS bits of <ctype.h>, and the columns on a terminal. */
unsigned __asian_classes(enum encoding encoding, unsigned code);
int __asian_width(enum encoding encoding, unsigned code);

/* Whether LC_CTYPE is Turkish, in which i and I are different letters. */
extern int __ctype_turkish;

#pragma GCC visibility pop

extern int __nl_char_size;

static inline int is_scalar(unsigned code)
{
    return code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff);
}

static inline int is_asian(enum encoding encoding)
{
    return encoding >= ENCODING_EUC && encoding <= ENCODING_GB18030;
}

static inline int decode_multibyte(enum encoding encoding, const char *text, size_t size,
                                   unsigned *code)
{
    return encoding == ENCODING_UTF8 ? __utf8_decode(text, size, code)
                                     : __asian_decode(encoding, text, size, code);
}

/* Stands for a byte that is no part of a character, so that text tools can pass over it. */
#define STRAY_BYTE 0x110000

/* Reads one character of a terminated string, and gives its length, which is never 0. */
static inline int next_character(const char *text, enum encoding encoding, unsigned *code)
{
    unsigned char byte = *text;
    *code = byte;
    if (byte < 128 || encoding == ENCODING_BYTE)
        return 1;
    int length = decode_multibyte(encoding, text, MULTIBYTE_MAX, code);
    if (length > 0)
        return length;
    *code = STRAY_BYTE + byte;
    return 1;
}

#endif
