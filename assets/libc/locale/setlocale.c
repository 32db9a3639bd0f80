/* Choosing the locale of each category, see setlocale(3C). */
#include <stdlib.h>
#include <string.h>

#include "definitions.h"

#define CATEGORIES LC_MESSAGES
#define NAME_SIZE 32
#define MAX_FIELDS (TIME_PM + 1)
#define TEXT_SIZE 768

struct choice {
    char name[NAME_SIZE];          /* empty for C */
    const char *definition;        /* null for the territory C */
    const struct charset *charset; /* null for C and POSIX themselves */
};

/* A category's strings in its code set, prepared when first asked for. */
struct fields {
    int ready;
    unsigned short offsets[MAX_FIELDS];
    char text[TEXT_SIZE];
};

static struct choice current[CATEGORIES + 1];
static struct fields prepared[CATEGORIES + 1 - LC_MONETARY];
unsigned __locale_generation = 1;

static char *transcode(char *out, const struct charset *set, unsigned code)
{
    enum { EURO_SIGN = 0x20ac };

    if (!set || set->encoding == ENCODING_UTF8)
        return out + __utf8_encode(out, code);
    int byte = __charset_from_unicode(set, code);
    if (byte < 0 && code == EURO_SIGN)
        return (char *)memcpy(out, "EUR", 3) + 3;
    *out = byte < 0 ? '?' : byte;
    return out + 1;
}

static void prepare(struct fields *fields, int category)
{
    const struct choice *choice = &current[category];
    const char *in = choice->definition ? choice->definition : __locale_definition("C", 1);
    char *out = fields->text;

    for (int line = LC_MONETARY; line < category; line++)
        in = strchr(in, '\n') + 1;
    for (int field = 0; *in != '\n'; field++, in++) {
        fields->offsets[field] = out - fields->text;
        while (*in != '|') {
            unsigned code;
            in += next_character(in, ENCODING_UTF8, &code);
            out = transcode(out, choice->charset, code);
        }
        *out++ = 0;
    }
    fields->ready = 1;
}

const char *__locale_field(int category, int field)
{
    struct fields *fields = &prepared[category - LC_MONETARY];

    if (!fields->ready)
        prepare(fields, category);
    return fields->text + fields->offsets[field];
}

const struct charset *__locale_charset(int category)
{
    return current[category].definition ? current[category].charset : NULL;
}

static const char *from_environment(int category)
{
    static const char variables[][12] = {"LC_ALL",     "LC_COLLATE", "LC_CTYPE",   "LC_MONETARY",
                                         "LC_NUMERIC", "LC_TIME",    "LC_MESSAGES"};
    const char *name = getenv(variables[LC_ALL]);

    if (!name || !*name)
        name = getenv(variables[category]);
    if (!name || !*name)
        name = getenv("LANG");
    return name && *name ? name : "C";
}

/* The code set of a locale whose name gives none. */
static const char *usual_codeset(const char *territory)
{
    static const char usual[][2][9] = {
        {"cs_CZ", "iso88592"}, {"el_GR", "iso88597"}, {"ja_JP", "eucJP"},
        {"ko_KR", "eucKR"},    {"ru_RU", "iso88595"}, {"tr_TR", "iso88599"},
        {"zh_CN", "hp15CN"},   {"zh_HK", "hkbig5"},   {"zh_TW", "big5"}};

    for (size_t i = 0; i < sizeof usual / sizeof *usual; i++) {
        if (!strcmp(territory, usual[i][0]))
            return usual[i][1];
    }
    return "iso88591";
}

/* Reads language_TERRITORY[.codeset][@modifier], and tells whether there is such a locale. */
static int parse(struct choice *choice, const char *name, size_t length)
{
    memset(choice, 0, sizeof *choice);
    if (length >= NAME_SIZE)
        return 0;
    name = memcpy(choice->name, name, length);
    if (!strcmp(name, "C") || !strcmp(name, "POSIX")) {
        choice->name[0] = 0;
        return 1;
    }

    size_t territory = strcspn(name, ".@");
    if (strncmp(name, "C.", 2) && strncmp(name, "univ.", 5)) {
        choice->definition = __locale_definition(name, territory);
        if (!choice->definition)
            return 0;
    }
    const char *codeset = name[territory] == '.' ? name + territory + 1
                          : name[territory]      ? "iso885915"
                                                 : usual_codeset(name);
    choice->charset = __charset_find(codeset, strcspn(codeset, "@"));
    /* The definitions cannot be put into these code sets, so all but LC_CTYPE stay as in C. */
    if (choice->charset && is_asian(choice->charset->encoding))
        choice->definition = NULL;
    return choice->charset && choice->charset->encoding < ENCODING_UCS2;
}

static char *name_of(int category)
{
    return current[category].name[0] ? current[category].name : "C";
}

/* One name if the categories agree, and otherwise all of them between spaces. */
static char *name_of_all(void)
{
    static char names[CATEGORIES * NAME_SIZE];
    int mixed = 0;

    names[0] = 0;
    for (int category = 1; category <= CATEGORIES; category++) {
        mixed |= strcmp(name_of(category), name_of(1));
        strcat(strcat(names, name_of(category)), category < CATEGORIES ? " " : "");
    }
    return mixed ? names : name_of(1);
}

static void adopt(int category, const struct choice *choice)
{
    if (!strcmp(current[category].name, choice->name))
        return;
    current[category] = *choice;
    __locale_generation++;
    if (category == LC_CTYPE) {
        __ctype_turkish = !strncmp(choice->name, "tr_", 3);
        __ctype_select(choice->charset);
    }
    if (category >= LC_MONETARY)
        prepared[category - LC_MONETARY].ready = 0;
}

char *setlocale(int category, const char *name)
{
    if (category < LC_ALL || category > CATEGORIES)
        return NULL;
    if (name) {
        struct choice wanted[CATEGORIES + 1];
        int first = category == LC_ALL ? 1 : category;
        int last = category == LC_ALL ? CATEGORIES : category;

        /* Nothing changes unless every category can. */
        for (int i = first; i <= last; i++) {
            const char *one = *name ? name : from_environment(i);
            size_t length = strcspn(one, " ");
            if (!parse(&wanted[i], one, length))
                return NULL;
            if (*name && name[length])
                name += length + 1;
        }
        for (int i = first; i <= last; i++)
            adopt(i, &wanted[i]);
    }
    return category == LC_ALL ? name_of_all() : name_of(category);
}
