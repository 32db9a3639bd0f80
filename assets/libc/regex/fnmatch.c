/* Matching names against shell patterns, see fnmatch(3C) and regexp(5). */
#include <fnmatch.h>
#include <string.h>
#include <wctype.h>

#include "../locale/charset.h"

static const char *read_character(const char *text, unsigned *code)
{
    return text + next_character(text, __ctype_encoding, code);
}

static const char *read_escaped(const char *pattern, int flags, unsigned *code)
{
    return read_character(pattern + (*pattern == '\\' && !(flags & FNM_NOESCAPE)), code);
}

/* Reads a character, [.c.] or [=c=] within brackets. */
static const char *read_member(const char *pattern, int flags, unsigned *code)
{
    if (*pattern == '[' && (pattern[1] == '.' || pattern[1] == '=') && pattern[2]) {
        const char *end = read_character(pattern + 2, code);
        if (*end == pattern[1] && end[1] == ']')
            return end + 2;
    }
    return read_escaped(pattern, flags, code);
}

static int within(unsigned code, unsigned first, unsigned last, int flags)
{
    if (flags & FNM_CASEFOLD)
        return within(towlower(code), first, last, 0) || within(towupper(code), first, last, 0);
    return code >= first && code <= last;
}

/* Gives the pattern after the closing bracket, or null if there is none. */
static const char *match_bracket(const char *pattern, unsigned code, int flags, int *matched)
{
    int negated = *pattern == '!' || *pattern == '^', listed = 0;

    pattern += negated;
    do {
        char name[8] = "";
        unsigned first, last;
        size_t length =
            *pattern == '[' && pattern[1] == ':' ? strcspn(pattern + 2, ":]") : sizeof name;

        if (length < sizeof name && !strncmp(pattern + 2 + length, ":]", 2)) {
            listed |= iswctype(code, wctype(memcpy(name, pattern + 2, length))) != 0;
            pattern += length + 4;
            continue;
        }
        pattern = read_member(pattern, flags, &first);
        last = first;
        if (first && *pattern == '-' && pattern[1] != ']')
            pattern = read_member(pattern + 1, flags, &last);
        if (!last)
            return NULL;
        listed |= within(code, first, last, flags);
    } while (*pattern != ']');
    *matched = listed != negated;
    return pattern + 1;
}

/* Gives the pattern after its first item if that matches the character, and otherwise null. */
static const char *match_one(const char *pattern, unsigned code, int wildcards_match, int flags)
{
    const char *rest;
    unsigned wanted;
    int matched;

    if (*pattern == '?')
        return wildcards_match ? pattern + 1 : NULL;
    if (*pattern == '[' && (rest = match_bracket(pattern + 1, code, flags, &matched)))
        return wildcards_match && matched ? rest : NULL;
    rest = read_escaped(pattern, flags, &wanted);
    return wanted && within(code, wanted, wanted, flags) ? rest : NULL;
}

int fnmatch(const char *pattern, const char *name, int flags)
{
    /* Only the last star ever needs to take more, so there is no deeper backtracking. */
    const char *after_star = NULL, *star_end = NULL;

    for (const char *text = name;;) {
        unsigned code;
        const char *next = read_character(text, &code);
        int starts_name = text == name || (flags & FNM_PATHNAME && text[-1] == '/');
        int hidden = flags & FNM_PERIOD && code == '.' && starts_name;
        int separator = flags & FNM_PATHNAME && code == '/';

        if (*pattern == '*' && !hidden) {
            after_star = ++pattern;
            star_end = text;
            continue;
        }
        if (!*pattern && (!code || (flags & FNM_LEADING_DIR && code == '/')))
            return 0;
        if (code && (pattern = match_one(pattern, code, !hidden && !separator, flags))) {
            text = next;
            continue;
        }
        if (!after_star || !*star_end || (flags & FNM_PATHNAME && *star_end == '/'))
            return FNM_NOMATCH;
        text = star_end = read_character(star_end, &code);
        pattern = after_star;
    }
}
