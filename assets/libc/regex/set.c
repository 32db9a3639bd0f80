/* Bracket expressions. Ranges follow the order of the code set in every locale. */
#include <string.h>

#include "program.h"

static int lists(const struct __regex *regex, const struct set *set, unsigned code)
{
    for (int i = set->first_range; i < set->first_range + set->range_count; i++) {
        if (code >= regex->ranges[i].first && code <= regex->ranges[i].last)
            return 1;
    }
    return set->classes && iswctype(code, set->classes);
}

int __regex_set_has(const struct __regex *regex, const struct set *set, unsigned code)
{
    int listed = lists(regex, set, code);

    if (!listed && regex->flags & REG_ICASE)
        listed = lists(regex, set, towlower(code)) || lists(regex, set, towupper(code));
    if (set->negated && code == '\n' && regex->flags & REG_NEWLINE)
        return 0;
    return code && listed != set->negated;
}

/* Reads a character, [.c.], [=c=] or [:class:]; *class is 0 unless it was the last. */
static int read_element(const struct __regex *regex, const char **pattern, unsigned *code,
                        unsigned *class)
{
    const char *text = *pattern;

    *class = 0;
    if (!*text)
        return REG_EBRACK;
    if (*text != '[' || !text[1] || !strchr(".=:", text[1])) {
        *pattern += next_character(text, regex->encoding, code);
        return 0;
    }
    const char closing[] = {text[1], ']', 0};
    const char *name = text + 2, *end = strstr(name, closing);
    if (!end)
        return REG_EBRACK;
    *pattern = end + 2;
    if (*closing != ':')
        return next_character(name, regex->encoding, code) == end - name ? 0 : REG_ECOLLATE;

    char copy[8] = "";
    if (end - name < (int)sizeof copy)
        memcpy(copy, name, end - name);
    *class = wctype(copy);
    return *class ? 0 : REG_ECTYPE;
}

static int read_item(struct __regex *regex, struct set *set, const char **pattern)
{
    struct range range = {0, 0};
    unsigned class, last_class;
    int error = read_element(regex, pattern, &range.first, &class);

    if (error)
        return error;
    range.last = range.first;
    if (**pattern == '-' && (*pattern)[1] != ']') {
        ++*pattern;
        if ((error = read_element(regex, pattern, &range.last, &last_class)))
            return error;
        if (class || last_class || range.last < range.first)
            return REG_ERANGE;
    }
    set->classes |= class;
    if (class)
        return 0;
    if (__regex_grow(&regex->ranges, regex->range_count, sizeof range))
        return REG_ESPACE;
    regex->ranges[regex->range_count++] = range;
    set->range_count++;
    return 0;
}

/* The pattern is just after the '['. The set becomes the last of the expression's. */
int __regex_parse_set(struct __regex *regex, const char **pattern)
{
    struct set set = {.negated = **pattern == '^', .first_range = regex->range_count};

    *pattern += set.negated;
    do {
        int error = read_item(regex, &set, pattern);
        if (error)
            return error;
    } while (**pattern != ']');
    ++*pattern;

    for (unsigned code = 1; code < 256; code++)
        set.bytes[code >> 3] |= __regex_set_has(regex, &set, code) << (code & 7);
    if (__regex_grow(&regex->sets, regex->set_count, sizeof set))
        return REG_ESPACE;
    regex->sets[regex->set_count++] = set;
    return 0;
}
