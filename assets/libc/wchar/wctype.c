/*
 * Classes, case and width of wide characters, see wctype(3C). As on HP-UX, a wide character is
 * the byte itself in a single-byte locale, and Unicode only in a utf8 one.
 */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <wchar.h>

#include "../locale/charset.h"
#include "unicode.h"

enum { TO_LOWER = 1, TO_UPPER };

static int is_unicode(wint_t c)
{
    return c >= 128 && __ctype_encoding == ENCODING_UTF8;
}

int iswctype(wint_t c, wctype_t class)
{
    if (is_unicode(c))
        return __unicode_classes(c) & class;
    if (c >= 128 && is_asian(__ctype_encoding))
        return __asian_classes(__ctype_encoding, c) & class;
    return c < 256 ? __SB_masks[c] & class : 0;
}

wctype_t wctype(const char *name)
{
    /* In the order of the bits. */
    static const char names[][7] = {"alpha", "alnum", "blank", "cntrl", "digit", "graph",
                                    "lower", "print", "punct", "space", "upper", "xdigit"};

    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (!strcmp(name, names[i]))
            return 1 << i;
    }
    return 0;
}

#define CLASS(name, mask)                                                                          \
    int name(wint_t c)                                                                             \
    {                                                                                              \
        return iswctype(c, mask);                                                                  \
    }

CLASS(iswalnum, _ISALNUM)
CLASS(iswalpha, _ISALPHA)
CLASS(iswblank, _ISBLANK)
CLASS(iswcntrl, _ISCNTRL)
CLASS(iswdigit, _ISDIGIT)
CLASS(iswgraph, _ISGRAPH)
CLASS(iswlower, _ISLOWER)
CLASS(iswprint, _ISPRINT)
CLASS(iswpunct, _ISPUNCT)
CLASS(iswspace, _ISSPACE)
CLASS(iswupper, _ISUPPER)
CLASS(iswxdigit, _ISXDIGIT)

wint_t towlower(wint_t c)
{
    if (c == 'I' && __ctype_turkish && is_unicode(DOTLESS_SMALL_I))
        return DOTLESS_SMALL_I;
    return is_unicode(c) ? __unicode_lower(c) : (wint_t)tolower(c);
}

wint_t towupper(wint_t c)
{
    if (c == 'i' && __ctype_turkish && is_unicode(DOTTED_CAPITAL_I))
        return DOTTED_CAPITAL_I;
    return is_unicode(c) ? __unicode_upper(c) : (wint_t)toupper(c);
}

wctrans_t wctrans(const char *name)
{
    return !strcmp(name, "tolower") ? TO_LOWER : !strcmp(name, "toupper") ? TO_UPPER : 0;
}

wint_t towctrans(wint_t c, wctrans_t mapping)
{
    if (mapping == TO_LOWER)
        return towlower(c);
    if (mapping == TO_UPPER)
        return towupper(c);
    errno = EINVAL;
    return c;
}

int wcwidth(wchar_t c)
{
    if (!iswprint(c))
        return c ? -1 : 0;
    if (is_asian(__ctype_encoding))
        return __asian_width(__ctype_encoding, c);
    return is_unicode(c) ? __unicode_width(c) : 1;
}

int wcswidth(const wchar_t *text, size_t limit)
{
    int total = 0;

    for (; limit && *text; limit--, text++) {
        int width = wcwidth(*text);
        if (width < 0)
            return -1;
        total += width;
    }
    return total;
}
