/* Reading the current locale's conventions, see nl_langinfo(3C) and localeconv(3C). */
#include <langinfo.h>
#include <limits.h>

#include "definitions.h"

static char *field(int category, int index)
{
    return (char *)__locale_field(category, index);
}

char *nl_langinfo(nl_item item)
{
    static const char sizes[MULTIBYTE_MAX][2] = {"1", "2", "3", "4"};

    if (item >= DAY_1 && item <= ABMON_12)
        return field(LC_TIME, TIME_DAYS + item - DAY_1);
    switch (item) {
    case CODESET:
        return __ctype_charset ? (char *)__ctype_charset->name : "roman8";
    case BYTES_CHAR:
        return (char *)sizes[__nl_char_size - 1];
    case D_T_FMT:
        return field(LC_TIME, TIME_DATE_AND_TIME);
    case D_FMT:
        return field(LC_TIME, TIME_DATE);
    case T_FMT:
        return field(LC_TIME, TIME_TIME);
    case T_FMT_AMPM:
        return field(LC_TIME, TIME_TIME_12_HOUR);
    case AM_STR:
        return field(LC_TIME, TIME_AM);
    case PM_STR:
        return field(LC_TIME, TIME_PM);
    case RADIXCHAR:
        return field(LC_NUMERIC, NUMERIC_POINT);
    case THOUSEP:
        return field(LC_NUMERIC, NUMERIC_SEPARATOR);
    case CRNCYSTR:
        return field(LC_MONETARY, MONEY_PLACED_SYMBOL);
    case YESEXPR:
        return field(LC_MESSAGES, MESSAGES_YES_PATTERN);
    case NOEXPR:
        return field(LC_MESSAGES, MESSAGES_NO_PATTERN);
    case YESSTR:
        return field(LC_MESSAGES, MESSAGES_YES);
    case NOSTR:
        return field(LC_MESSAGES, MESSAGES_NO);
    default:
        return "";
    }
}

static char money_layout(int index)
{
    const char *digits = field(LC_MONETARY, MONEY_LAYOUT);
    return *digits ? digits[index] - '0' : CHAR_MAX;
}

struct lconv *localeconv(void)
{
    static struct lconv result;
    static unsigned generation;

    if (generation == __locale_generation)
        return &result;
    result.decimal_point = field(LC_NUMERIC, NUMERIC_POINT);
    result.thousands_sep = field(LC_NUMERIC, NUMERIC_SEPARATOR);
    result.grouping = field(LC_NUMERIC, NUMERIC_GROUPING);
    result.int_curr_symbol = field(LC_MONETARY, MONEY_CODE);
    result.currency_symbol = field(LC_MONETARY, MONEY_SYMBOL);
    result.mon_decimal_point = field(LC_MONETARY, MONEY_POINT);
    result.mon_thousands_sep = field(LC_MONETARY, MONEY_SEPARATOR);
    result.mon_grouping = field(LC_MONETARY, MONEY_GROUPING);
    result.positive_sign = "";
    result.negative_sign = field(LC_MONETARY, MONEY_NEGATIVE);
    result.int_frac_digits = result.frac_digits = money_layout(0);
    result.p_cs_precedes = result.n_cs_precedes = money_layout(1);
    result.p_sep_by_space = result.n_sep_by_space = money_layout(2);
    result.p_sign_posn = result.n_sign_posn = money_layout(3);
    result.int_p_cs_precedes = result.int_n_cs_precedes = money_layout(1);
    result.int_p_sep_by_space = result.int_n_sep_by_space = *result.int_curr_symbol ? 1 : CHAR_MAX;
    result.int_p_sign_posn = result.int_n_sign_posn = money_layout(3);
    generation = __locale_generation;
    return &result;
}
