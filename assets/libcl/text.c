/* Fortran's blank-padded strings. */
#include "libcl.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct text text_of(const char *string)
{
    return (struct text){(char *)string, string ? strlen(string) : 0};
}

struct text trimmed(struct text text)
{
    if (text.length <= 0)
        return text_of("");
    const char *null = memchr(text.start, '\0', text.length);
    if (null)
        text.length = null - text.start;
    while (text.length > 0 && text.start[text.length - 1] == ' ')
        text.length--;
    return text;
}

char *to_c_string(struct text text)
{
    text = trimmed(text);
    char *string = malloc(text.length + 1);
    if (!string)
        conclude(STOP_ON_ERROR, OUT_OF_MEMORY, NO_UNIT, text);
    memcpy(string, text.start, text.length);
    string[text.length] = '\0';
    return string;
}

void assign_text(struct text to, struct text from)
{
    if (to.length <= 0)
        return;
    int copied = from.length < to.length ? from.length : to.length;
    memmove(to.start, from.start, copied);
    memset(to.start + copied, ' ', to.length - copied);
}

int keyword_index(struct text value, const char *const *keywords)
{
    value = trimmed(value);
    if (value.length == 0)
        return 0;
    for (int i = 0; keywords[i]; i++) {
        if (strlen(keywords[i]) == (size_t)value.length &&
            strncasecmp(keywords[i], value.start, value.length) == 0)
            return i;
    }
    return -1;
}

int F77_INDEX(const char *string, int length, const char *wanted, int wanted_length)
{
    for (int i = 0; i <= length - wanted_length; i++) {
        if (wanted_length <= 0 ||
            (string[i] == *wanted && memcmp(string + i, wanted, wanted_length) == 0))
            return i + 1;
    }
    return 0;
}
