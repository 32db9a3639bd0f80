/* Conversion between multibyte and wide characters, see multibyte(3C). */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "../locale/charset.h"

#define INVALID ((size_t)-1)
#define INCOMPLETE ((size_t)-2)

static size_t invalid(void)
{
    errno = EILSEQ;
    return INVALID;
}

static int is_one_byte(unsigned value)
{
    char bytes[MULTIBYTE_MAX];

    if (value < 128 || value > 255)
        return value < 128;
    return __ctype_encoding == ENCODING_BYTE ||
           (is_asian(__ctype_encoding) && __asian_encode(__ctype_encoding, bytes, value));
}

wint_t btowc(int byte)
{
    return byte != EOF && is_one_byte((unsigned char)byte) ? (unsigned char)byte : WEOF;
}

int wctob(wint_t c)
{
    return is_one_byte(c) ? (int)c : EOF;
}

int mbsinit(const mbstate_t *state)
{
    return !state || !state->__count;
}

size_t mbrtowc(wchar_t *out, const char *text, size_t size, mbstate_t *state)
{
    static mbstate_t own;

    if (!state)
        state = &own;
    if (!text)
        return mbrtowc(NULL, "", 1, state);
    if (size && !state->__count && is_one_byte((unsigned char)*text)) {
        if (out)
            *out = (unsigned char)*text;
        return *text != 0;
    }
    for (size_t taken = 0; taken < size;) {
        unsigned code;
        int length = DECODE_INVALID;

        if (state->__count < MULTIBYTE_MAX) {
            state->__bytes[state->__count++] = text[taken++];
            length = decode_multibyte(__ctype_encoding, state->__bytes, state->__count, &code);
        }
        if (length == DECODE_INCOMPLETE)
            continue;
        state->__count = 0;
        if (length == DECODE_INVALID)
            return invalid();
        if (out)
            *out = code;
        return taken;
    }
    return INCOMPLETE;
}

size_t mbrlen(const char *text, size_t size, mbstate_t *state)
{
    static mbstate_t own;
    return mbrtowc(NULL, text, size, state ? state : &own);
}

size_t wcrtomb(char *out, wchar_t c, mbstate_t *state)
{
    (void)state;
    if (!out)
        return 1;
    if (is_one_byte(c)) {
        *out = c;
        return 1;
    }
    size_t length = __ctype_encoding == ENCODING_UTF8 ? __utf8_encode(out, c)
                    : is_asian(__ctype_encoding)      ? __asian_encode(__ctype_encoding, out, c)
                                                      : 0;
    return length ? length : invalid();
}

size_t mbsrtowcs(wchar_t *out, const char **source, size_t limit, mbstate_t *state)
{
    mbstate_t copy = state ? *state : (mbstate_t){0};
    const char *text = *source;
    size_t count = 0;

    while (text && (!out || count < limit)) {
        size_t length = mbrtowc(out ? out + count : NULL, text, MULTIBYTE_MAX, &copy);
        if (length == INVALID) {
            count = INVALID;
            break;
        }
        text = length ? text + length : NULL;
        count += length != 0;
    }
    if (out)
        *source = text;
    if (out && state)
        *state = copy;
    return count;
}

size_t wcsrtombs(char *out, const wchar_t **source, size_t limit, mbstate_t *state)
{
    const wchar_t *text = *source;
    size_t count = 0;

    while (text && (!out || count < limit)) {
        char bytes[MULTIBYTE_MAX];
        size_t length = wcrtomb(bytes, *text, state);
        if (length == INVALID) {
            count = INVALID;
            break;
        }
        if (out && length > limit - count)
            break;
        if (out)
            memcpy(out + count, bytes, length);
        count += *text ? length : 0;
        text = *text ? text + 1 : NULL;
    }
    if (out)
        *source = text;
    return count;
}

int mbtowc(wchar_t *out, const char *text, size_t size)
{
    mbstate_t state = {0};
    size_t length = mbrtowc(out, text, size, &state);
    return length == INCOMPLETE ? invalid() : length;
}

int mblen(const char *text, size_t size)
{
    return mbtowc(NULL, text, size);
}

int wctomb(char *out, wchar_t c)
{
    return out ? wcrtomb(out, c, NULL) : 0;
}

size_t mbstowcs(wchar_t *out, const char *text, size_t limit)
{
    return mbsrtowcs(out, &text, limit, NULL);
}

size_t wcstombs(char *out, const wchar_t *text, size_t limit)
{
    return wcsrtombs(out, &text, limit, NULL);
}
