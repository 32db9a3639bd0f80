/* Wide characters on streams, see getwc(3C) and putwc(3C). */
#include <errno.h>
#include <wchar.h>

#include "../locale/charset.h"

wint_t fgetwc(FILE *stream)
{
    mbstate_t state = {0};

    for (int byte; (byte = getc(stream)) != EOF;) {
        int started = !mbsinit(&state);
        char one = byte;
        wchar_t c;
        size_t length = mbrtowc(&c, &one, 1, &state);

        if (length <= 1)
            return c;
        if (length == (size_t)-1) {
            if (started) /* the byte may begin the next character */
                ungetc(byte, stream);
            return WEOF;
        }
    }
    if (!mbsinit(&state))
        errno = EILSEQ;
    return WEOF;
}

wint_t getwc(FILE *stream)
{
    return fgetwc(stream);
}

wint_t getwchar(void)
{
    return fgetwc(stdin);
}

wint_t ungetwc(wint_t c, FILE *stream)
{
    char bytes[MULTIBYTE_MAX];
    int length = c == WEOF ? -1 : (int)wcrtomb(bytes, c, NULL);

    while (length > 0 && ungetc((unsigned char)bytes[length - 1], stream) != EOF)
        length--;
    return length ? WEOF : c;
}

wchar_t *fgetws(wchar_t *line, int size, FILE *stream)
{
    int length = 0;

    if (size <= 0)
        return NULL;
    while (length < size - 1 && (length == 0 || line[length - 1] != '\n')) {
        wint_t c = fgetwc(stream);
        if (c == WEOF && (length == 0 || !feof(stream)))
            return NULL;
        if (c == WEOF)
            break;
        line[length++] = c;
    }
    line[length] = 0;
    return line;
}

wint_t fputwc(wchar_t c, FILE *stream)
{
    char bytes[MULTIBYTE_MAX];
    size_t length = wcrtomb(bytes, c, NULL);

    return length <= MULTIBYTE_MAX && fwrite(bytes, length, 1, stream) ? (wint_t)c : WEOF;
}

wint_t putwc(wchar_t c, FILE *stream)
{
    return fputwc(c, stream);
}

wint_t putwchar(wchar_t c)
{
    return fputwc(c, stdout);
}

int fputws(const wchar_t *text, FILE *stream)
{
    int count = 0;

    for (; text[count]; count++) {
        if (fputwc(text[count], stream) == WEOF)
            return -1;
    }
    return count;
}

int putws(const wchar_t *text)
{
    int count = fputws(text, stdout);
    return count < 0 || putchar('\n') == EOF ? -1 : count + 1;
}

/* HP's FILE has no orientation: any stream takes both kinds of call, so any wish is met. */
int fwide(FILE *stream, int mode)
{
    (void)stream;
    return mode;
}
