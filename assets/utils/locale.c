/* locale: lists the locales, and tells the conventions of the current one. */
#include "utils.h"

#include <langinfo.h>
#include <locale.h>
#include <stddef.h>

#define TERRITORIES                                                                                \
    "C cs_CZ de_DE el_GR en_GB en_US es_ES fr_FR it_IT ja_JP ko_KR nl_NL ru_RU tr_TR zh_CN zh_HK " \
    "zh_TW"
#define CODE_SETS                                                                                  \
    "SJIS UTF-8 ascii big5 cp1251 cp1252 cp437 cp850 eucJP eucKR gb18030 hkbig5 hp15CN iso88591 "  \
    "iso885915 iso88592 iso88595 iso88597 iso88599 koi8r roman8"

static const char categories[][12] = {
    [LC_COLLATE] = "LC_COLLATE", [LC_CTYPE] = "LC_CTYPE", [LC_MONETARY] = "LC_MONETARY",
    [LC_NUMERIC] = "LC_NUMERIC", [LC_TIME] = "LC_TIME",   [LC_MESSAGES] = "LC_MESSAGES"};

/* A keyword's value is a run of nl_langinfo's items, or else a member of struct lconv. */
enum Kind { CHARMAP, ITEMS, STRING, NUMBER, GROUPING };

#define MEMBER(category, name, kind)                                                               \
    {                                                                                              \
#name, category, kind, offsetof(struct lconv, name), 1                                     \
    }

static const struct Keyword {
    char name[18];
    unsigned char category, kind, place, count;
} keywords[] = {
    {"charmap", LC_CTYPE, CHARMAP, CODESET, 1},
    {"code_set_name", LC_CTYPE, ITEMS, CODESET, 1},
    MEMBER(LC_MONETARY, int_curr_symbol, STRING),
    MEMBER(LC_MONETARY, currency_symbol, STRING),
    MEMBER(LC_MONETARY, mon_decimal_point, STRING),
    MEMBER(LC_MONETARY, mon_thousands_sep, STRING),
    MEMBER(LC_MONETARY, mon_grouping, GROUPING),
    MEMBER(LC_MONETARY, positive_sign, STRING),
    MEMBER(LC_MONETARY, negative_sign, STRING),
    MEMBER(LC_MONETARY, int_frac_digits, NUMBER),
    MEMBER(LC_MONETARY, frac_digits, NUMBER),
    MEMBER(LC_MONETARY, p_cs_precedes, NUMBER),
    MEMBER(LC_MONETARY, p_sep_by_space, NUMBER),
    MEMBER(LC_MONETARY, n_cs_precedes, NUMBER),
    MEMBER(LC_MONETARY, n_sep_by_space, NUMBER),
    MEMBER(LC_MONETARY, p_sign_posn, NUMBER),
    MEMBER(LC_MONETARY, n_sign_posn, NUMBER),
    MEMBER(LC_NUMERIC, decimal_point, STRING),
    MEMBER(LC_NUMERIC, thousands_sep, STRING),
    MEMBER(LC_NUMERIC, grouping, GROUPING),
    {"abday", LC_TIME, ITEMS, ABDAY_1, 7},
    {"day", LC_TIME, ITEMS, DAY_1, 7},
    {"abmon", LC_TIME, ITEMS, ABMON_1, 12},
    {"mon", LC_TIME, ITEMS, MON_1, 12},
    {"am_pm", LC_TIME, ITEMS, AM_STR, 2},
    {"d_t_fmt", LC_TIME, ITEMS, D_T_FMT, 1},
    {"d_fmt", LC_TIME, ITEMS, D_FMT, 1},
    {"t_fmt", LC_TIME, ITEMS, T_FMT, 1},
    {"t_fmt_ampm", LC_TIME, ITEMS, T_FMT_AMPM, 1},
    {"yesexpr", LC_MESSAGES, ITEMS, YESEXPR, 1},
    {"noexpr", LC_MESSAGES, ITEMS, NOEXPR, 1},
    {"yesstr", LC_MESSAGES, ITEMS, YESSTR, 1},
    {"nostr", LC_MESSAGES, ITEMS, NOSTR, 1},
};

_Static_assert(PM_STR == AM_STR + 1, "am_pm is a run of items");

static void print_keyword(const struct Keyword *keyword)
{
    const char *member = (char *)localeconv() + keyword->place;
    const char *quote = option('k') && keyword->kind <= STRING ? "\"" : "";
    if (option('k'))
        printf("%s=%s", keyword->name, quote);
    if (keyword->kind == CHARMAP) {
        /* Scripts look for the registered spelling. */
        fputs(strcmp(nl_langinfo(CODESET), "utf8") ? nl_langinfo(CODESET) : "UTF-8", stdout);
    } else if (keyword->kind == ITEMS) {
        for (int i = 0; i < keyword->count; i++)
            printf("%s%s", i ? ";" : "", nl_langinfo(keyword->place + i));
    } else if (keyword->kind == STRING) {
        fputs(*(char **)member, stdout);
    } else if (keyword->kind == NUMBER) {
        printf("%d", *member == CHAR_MAX ? -1 : *member);
    } else {
        const char *sizes = *(char **)member;
        printf("%d", *sizes ? *sizes++ : -1);
        while (*sizes)
            printf(";%d", *sizes++);
    }
    puts(quote);
}

static void describe(const char *name)
{
    bool found = strcmp(name, categories[LC_COLLATE]) == 0;
    if (found && option('c'))
        puts(name);
    for (const struct Keyword *keyword = keywords; keyword < keywords + COUNT(keywords);
         keyword++) {
        if (strcmp(name, keyword->name) && strcmp(name, categories[keyword->category]))
            continue;
        if (!found && option('c'))
            puts(categories[keyword->category]);
        print_keyword(keyword);
        found = true;
    }
    if (!found)
        complain("%s: not a category or keyword", name);
}

/* A value that the category's own variable did not give is quoted. */
static void print_settings(void)
{
    const char *all = getenv("LC_ALL") ?: "";
    printf("LANG=%s\n", getenv("LANG") ?: "");
    for (int category = LC_COLLATE; category <= LC_MESSAGES; category++) {
        const char *own = getenv(categories[category]);
        printf(own && *own && !*all ? "%s=%s\n" : "%s=\"%s\"\n", categories[category],
               setlocale(category, NULL));
    }
    printf("LC_ALL=%s\n", all);
}

/* Any territory goes with any code set; these are the usual pairs. */
static void list_locales(void)
{
    puts("C\nPOSIX");
    for (char **territory = split_list(TERRITORIES, " ").items; *territory; territory++) {
        if (strcmp(*territory, "C") && setlocale(LC_CTYPE, *territory))
            printf("%s.%s\n", *territory, nl_langinfo(CODESET));
        printf("%s.utf8\n", *territory);
    }
}

int locale_main(char **argv)
{
    char **names = parse_options(argv, "ackm", 0, "[-a|-m] | [-ck] name ...");
    if (!setlocale(LC_ALL, ""))
        complain("the environment names a locale that does not exist");
    if (option('a'))
        list_locales();
    else if (option('m'))
        puts(replace_all(CODE_SETS, " ", "\n"));
    else if (!*names)
        print_settings();
    while (*names)
        describe(*names++);
    return exit_status;
}
