/* The code sets that locales and iconv know. */
#include "charset.h"

#include <string.h>

#include "charset_tables.h"

static const struct charset charsets[] = {
    {"roman8", " roman8 hproman8 r8 ", ENCODING_BYTE, 0, TABLE_ROMAN8},
    {"iso88591", " iso88591 iso81 latin1 l1 ", ENCODING_BYTE, 0, TABLE_ISO88591},
    {"utf8", " utf8 ", ENCODING_UTF8, 0, 0},
    {"iso885915", " iso885915 iso815 latin9 ", ENCODING_BYTE, 0, TABLE_ISO885915},
    {"iso88592", " iso88592 iso82 latin2 ", ENCODING_BYTE, 0, TABLE_ISO88592},
    {"iso88595", " iso88595 iso85 cyrillic ", ENCODING_BYTE, 0, TABLE_ISO88595},
    {"iso88597", " iso88597 iso87 greek ", ENCODING_BYTE, 0, TABLE_ISO88597},
    {"iso88599", " iso88599 iso89 latin5 ", ENCODING_BYTE, 0, TABLE_ISO88599},
    {"cp437", " cp437 ibm437 ", ENCODING_BYTE, 0, TABLE_CP437},
    {"cp850", " cp850 ibm850 ", ENCODING_BYTE, 0, TABLE_CP850},
    {"cp1251", " cp1251 windows1251 ", ENCODING_BYTE, 0, TABLE_CP1251},
    {"cp1252", " cp1252 windows1252 ", ENCODING_BYTE, 0, TABLE_CP1252},
    {"koi8r", " koi8r ", ENCODING_BYTE, 0, TABLE_KOI8R},
    {"ascii", " ascii usascii 646 ansix341968 ", ENCODING_BYTE, 0, TABLE_ASCII},
    {"eucJP", " eucjp ujis ", ENCODING_EUC_JP, 0, 0},
    {"SJIS", " sjis shiftjis ", ENCODING_SHIFT_JIS, 0, 0},
    {"eucKR", " euckr ", ENCODING_EUC, 0, 0},
    {"hp15CN", " hp15cn gb2312 euccn ", ENCODING_EUC, 0, 0},
    {"gb18030", " gb18030 ", ENCODING_GB18030, 0, 0},
    {"big5", " big5 ", ENCODING_BIG5, 0, 0},
    {"hkbig5", " hkbig5 big5hkscs ", ENCODING_BIG5, 0, 0},
    {"ucs2", " ucs2 ucs2be ", ENCODING_UCS2, ORDER_BIG, 0},
    {"ucs2le", " ucs2le ", ENCODING_UCS2, ORDER_LITTLE, 0},
    {"utf16", " utf16 ", ENCODING_UTF16, ORDER_MARKED, 0},
    {"utf16be", " utf16be ", ENCODING_UTF16, ORDER_BIG, 0},
    {"utf16le", " utf16le ", ENCODING_UTF16, ORDER_LITTLE, 0},
    {"utf32", " utf32 ", ENCODING_UCS4, ORDER_MARKED, 0},
    {"ucs4", " ucs4 ucs4be utf32be ", ENCODING_UCS4, ORDER_BIG, 0},
    {"ucs4le", " ucs4le utf32le ", ENCODING_UCS4, ORDER_LITTLE, 0},
};

const struct charset *__charset_find(const char *name, size_t length)
{
    char key[32] = " ";
    size_t used = 1;

    if (length > sizeof key - 3)
        return NULL;
    for (size_t i = 0; i < length; i++) {
        if (!strchr("-_. ", name[i]))
            key[used++] = name[i] >= 'A' && name[i] <= 'Z' ? name[i] + 32 : name[i];
    }
    key[used] = ' ';
    for (size_t i = 0; i < sizeof charsets / sizeof *charsets; i++) {
        if (strstr(charsets[i].aliases, key))
            return &charsets[i];
    }
    return NULL;
}

int __charset_to_unicode(const struct charset *set, unsigned char byte)
{
    if (byte < 128)
        return byte;
    int code = upper_halves[set->table][byte - 128];
    return code ? code : -1;
}

int __charset_from_unicode(const struct charset *set, unsigned code)
{
    const unsigned short *table = upper_halves[set->table];

    if (code < 128 || (code < 256 && table[code - 128] == code))
        return code;
    for (int i = 127; i >= 0; i--) {
        if (table[i] == code)
            return i + 128;
    }
    return -1;
}

int __utf8_decode(const char *text, size_t size, unsigned *code)
{
    if (size == 0)
        return DECODE_INCOMPLETE;
    unsigned first = (unsigned char)text[0];
    if (first < 0x80) {
        *code = first;
        return 1;
    }
    if (first < 0xc2 || first > 0xf4)
        return DECODE_INVALID;

    /* The second byte alone shows overlong forms, surrogates and values beyond Unicode. */
    unsigned low = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    unsigned high = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
    size_t length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    unsigned value = first & (0x7f >> length);
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf) {
        if (i == size)
            return DECODE_INCOMPLETE;
        unsigned byte = (unsigned char)text[i];
        if (byte < low || byte > high)
            return DECODE_INVALID;
        value = value << 6 | (byte & 0x3f);
    }
    *code = value;
    return length;
}

int __utf8_encode(char *out, unsigned code)
{
    static const unsigned char leads[] = {0, 0, 0xc0, 0xe0, 0xf0};

    if (!is_scalar(code))
        return 0;
    int length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (int i = length - 1; i > 0; i--, code >>= 6)
        out[i] = 0x80 | (code & 0x3f);
    out[0] = leads[length] | code;
    return length;
}
