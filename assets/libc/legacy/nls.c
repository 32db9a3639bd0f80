/*
 * The Native Language Support of HP-UX 9 and before, in terms of locales. Where a function takes
 * the number of a language, the current locale is used whatever the number.
 */
#include "internal/libc.h"

#include <ctype.h>
#include <langinfo.h>
#include <locale.h>
#include <nl_types.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* n-computer is the language of a program that has chosen none. */
int nl_init(const char *language)
{
    if (!language || !language[0] || strcmp(language, "n-computer") == 0)
        language = "C";
    if (setlocale(LC_ALL, language))
        return 0;
    setlocale(LC_ALL, "C");
    return -1;
}
ALIAS(langinit, nl_init);

char *langinfo(int language, nl_item item)
{
    (void)language;
    return nl_langinfo(item);
}

nl_catd nl_catopen(const char *name, int flags)
{
    return catopen(name, flags);
}

/* Gives an empty string for a message that is not there. */
char *catgetmsg(nl_catd catalog, int set, int number, char *buffer, size_t size)
{
    const char *message = catgets(catalog, set, number, "");
    if (!message[0] || size == 0)
        return "";
    strlcpy(buffer, message, size);
    return buffer;
}

#define FOR_CHARACTER(name)                                                                        \
    int nl_##name(int c)                                                                           \
    {                                                                                              \
        return name(c);                                                                            \
    }

FOR_CHARACTER(isalnum)
FOR_CHARACTER(isalpha)
FOR_CHARACTER(iscntrl)
FOR_CHARACTER(isdigit)
FOR_CHARACTER(isgraph)
FOR_CHARACTER(islower)
FOR_CHARACTER(isprint)
FOR_CHARACTER(ispunct)
FOR_CHARACTER(isspace)
FOR_CHARACTER(isupper)
FOR_CHARACTER(isxdigit)
FOR_CHARACTER(tolower)
FOR_CHARACTER(toupper)

int nl_strcmp(const char *first, const char *second)
{
    return strcoll(first, second);
}

int nl_strncmp(const char *first, const char *second, size_t length)
{
    char *a = strndup(first, length), *b = strndup(second, length);
    int order = a && b ? strcoll(a, b) : strncmp(first, second, length);
    free(a);
    free(b);
    return order;
}

double nl_strtod(const char *text, char **end)
{
    return strtod(text, end);
}

double nl_atof(const char *text)
{
    return strtod(text, NULL);
}

char *nl_gcvt(double value, int digits, char *buffer)
{
    return gcvt(value, digits, buffer);
}

char *nl_ctime(const time_t *time, const char *format)
{
    return nl_cxtime(time, format);
}

char *nl_asctime(const struct tm *time, const char *format)
{
    return nl_ascxtime(time, format);
}
