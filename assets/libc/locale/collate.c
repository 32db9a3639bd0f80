/*
 * Dictionary order, see strcoll(3C). Outside the C locale, strings compare first by their letters
 * without accents and case, then by accents, then with lower case before upper.
 */
#include <ctype.h>
#include <string.h>
#include <wchar.h>

#include "../wchar/unicode.h"
#include "definitions.h"

enum level { LEVEL_LETTER, LEVEL_ACCENT, LEVEL_CASE, LEVELS };

/* A weight is 0 at the end of the text, END_OF_LEVEL in a key, and otherwise above that. */
enum { END_OF_LEVEL = 1, FIRST_WEIGHT = 2, DIGIT_WEIGHTS = 0x120000, LETTER_WEIGHTS = 0x120100 };

#define FIRST_ACCENTED 0xc0
#define SHARP_S 0xdf

/* The plain letter of each character from U+00C0 to U+017F. */
static const char plain_letters[] =
    "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
    "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

struct reader {
    const char *bytes; /* or else wide */
    const wchar_t *wide;
    const struct charset *set;
    unsigned repeat; /* the second s of a sharp s */
};

static unsigned next_code(struct reader *reader)
{
    enum encoding encoding = reader->set->encoding;
    unsigned code = reader->repeat;

    if (code) {
        reader->repeat = 0;
        return code;
    }
    if (reader->bytes)
        reader->bytes += next_character(reader->bytes, encoding, &code);
    else
        code = *reader->wide++;
    if (encoding == ENCODING_BYTE && code < 256) {
        int mapped = __charset_to_unicode(reader->set, code);
        code = mapped < 0 ? STRAY_BYTE + code : (unsigned)mapped;
    }
    if (code == SHARP_S)
        reader->repeat = code;
    return code;
}

static unsigned next_weight(struct reader *reader, enum level level)
{
    unsigned code = next_code(reader);
    if (!code)
        return 0;
    unsigned lower = __unicode_lower(code), plain = lower;
    if (lower - FIRST_ACCENTED < sizeof plain_letters - 1 &&
        plain_letters[lower - FIRST_ACCENTED] != ' ')
        plain = plain_letters[lower - FIRST_ACCENTED];

    if (level == LEVEL_CASE)
        return FIRST_WEIGHT + (lower == code ? 0 : code);
    if (level == LEVEL_ACCENT)
        return FIRST_WEIGHT + (plain == lower ? 0 : lower);
    unsigned classes = __unicode_classes(plain);
    return plain + (classes & _ISALPHA   ? LETTER_WEIGHTS
                    : classes & _ISDIGIT ? DIGIT_WEIGHTS
                                         : FIRST_WEIGHT);
}

static int compare(struct reader first, struct reader second)
{
    for (enum level level = 0; level < LEVELS; level++) {
        struct reader left = first, right = second;
        unsigned weight;
        do {
            unsigned other = next_weight(&right, level);
            weight = next_weight(&left, level);
            if (weight != other)
                return weight < other ? -1 : 1;
        } while (weight);
    }
    return 0;
}

int strcoll(const char *left, const char *right)
{
    const struct charset *set = __locale_charset(LC_COLLATE);

    if (!set)
        return strcmp(left, right);
    return compare((struct reader){.bytes = left, .set = set},
                   (struct reader){.bytes = right, .set = set});
}

int wcscoll(const wchar_t *left, const wchar_t *right)
{
    const struct charset *set = __locale_charset(LC_COLLATE);

    if (!set)
        return wcscmp(left, right);
    return compare((struct reader){.wide = left, .set = set},
                   (struct reader){.wide = right, .set = set});
}

/* Writes a weight as three digits of base 255, since a key may hold no zero byte. */
static size_t put_weight(char *key, size_t size, size_t at, unsigned weight)
{
    for (size_t i = 3; i-- > 0; weight /= 255) {
        if (at + i < size)
            key[at + i] = weight % 255 + 1;
    }
    return at + 3;
}

size_t strxfrm(char *key, const char *text, size_t size)
{
    const struct charset *set = __locale_charset(LC_COLLATE);
    size_t length = 0;

    if (!set) {
        length = strlen(text);
        if (length < size)
            strcpy(key, text);
        return length;
    }
    for (enum level level = 0; level < LEVELS; level++) {
        struct reader reader = {.bytes = text, .set = set};
        for (unsigned weight; (weight = next_weight(&reader, level));)
            length = put_weight(key, size, length, weight);
        length = put_weight(key, size, length, END_OF_LEVEL);
    }
    if (length < size)
        key[length] = 0;
    return length;
}

size_t wcsxfrm(wchar_t *key, const wchar_t *text, size_t size)
{
    const struct charset *set = __locale_charset(LC_COLLATE);
    size_t length = 0;

    if (!set) {
        length = wcslen(text);
        if (length < size)
            wcscpy(key, text);
        return length;
    }
    for (enum level level = 0; level < LEVELS; level++) {
        struct reader reader = {.wide = text, .set = set};
        unsigned weight;
        do {
            weight = next_weight(&reader, level);
            if (length < size)
                key[length] = weight ? weight : END_OF_LEVEL;
            length++;
        } while (weight);
    }
    if (length < size)
        key[length] = 0;
    return length;
}
