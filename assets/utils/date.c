/* date and cal. */
#include "utils.h"

#include <utmp.h>

enum { WEEK = 7, GRID_ROWS = 6, MONTH_WIDTH = 20, MONTHS_ACROSS = 3 };

/* Britain and its colonies left the Julian calendar by skipping 3 to 13 September 1752. */
enum { REFORM_YEAR = 1752, REFORM_MONTH = 8, FIRST_SKIPPED = 3, DAYS_SKIPPED = 11 };

static int digits_at(const char *text, int count)
{
    int value = 0;
    while (count--)
        value = value * 10 + *text++ - '0';
    return value;
}

/* Reads MMDDhhmm with an optional year of two or four digits before or after it, then [.SS]. */
bool parse_timestamp(const char *text, bool year_first, time_t *when)
{
    int length = strspn(text, "0123456789"), year_digits = length - 8;
    const char *seconds = text + length, *rest = year_first ? text + year_digits : text;
    if (year_digits != 0 && year_digits != 2 && year_digits != 4)
        return false;
    if (*seconds &&
        (*seconds != '.' || strlen(seconds) != 3 || strspn(seconds + 1, "0123456789") != 2))
        return false;
    time_t now = time(NULL);
    int year = digits_at(year_first ? text : text + 8, year_digits), day = digits_at(rest + 2, 2);
    struct tm fields = {.tm_year = year_digits == 4   ? year - 1900
                                   : year_digits == 0 ? localtime(&now)->tm_year
                                   : year < 69        ? year + 100
                                                      : year,
                        .tm_mon = digits_at(rest, 2) - 1,
                        .tm_mday = day,
                        .tm_hour = digits_at(rest + 4, 2),
                        .tm_min = digits_at(rest + 6, 2),
                        .tm_sec = *seconds ? digits_at(seconds + 1, 2) : 0,
                        .tm_isdst = -1};
    if (fields.tm_mon < 0 || fields.tm_mon > 11 || fields.tm_hour > 23 || fields.tm_min > 59 ||
        fields.tm_sec > 60)
        return false;
    time_t result = mktime(&fields);
    if (result == -1 || fields.tm_mday != day)
        return false;
    *when = result;
    return true;
}

/* See utmp(4). */
static void record_time(int type, const char *label, time_t when)
{
    struct utmp record = {.ut_type = type, .ut_time = when};
    int history = open(WTMP_FILE, O_WRONLY | O_APPEND | O_NONBLOCK);

    strcpy(record.ut_line, label);
    pututline(&record);
    if (history >= 0) {
        write(history, &record, sizeof record);
        close(history);
    }
}

int date_main(char **argv)
{
    const char *operand = *parse_options(argv, "u", 0, "[-u] [+format | mmddhhmm[[cc]yy]]");
    time_t now = time(NULL);
    if (option('u'))
        putenv("TZ=UTC0");
    tzset();
    if (operand && *operand != '+') {
        if (!parse_timestamp(operand, false, &now))
            die("%s: invalid date", operand);
        time_t before = time(NULL);
        if (clock_settime(CLOCK_REALTIME, &(struct timespec){.tv_sec = now}) < 0)
            die_of("cannot set the date");
        record_time(OLD_TIME, OTIME_MSG, before);
        record_time(NEW_TIME, NTIME_MSG, now);
        operand = NULL;
    }
    puts(format_time(operand ? operand + 1 : "%a %b %e %H:%M:%S %Z %Y", now));
    return 0;
}

static int month_length(int year, int month)
{
    bool leap = year % 4 == 0 && (year <= REFORM_YEAR || year % 100 != 0 || year % 400 == 0);
    return month == 1 ? 28 + leap : 31 - month % WEEK % 2;
}

static bool is_reform(int year, int month)
{
    return year == REFORM_YEAR && month == REFORM_MONTH;
}

static int first_weekday(int year, int month)
{
    long days = 6; /* the year 1 began on a Saturday */
    for (int earlier = 12; earlier < year * 12 + month; earlier++)
        days += month_length(earlier / 12, earlier % 12) -
                (is_reform(earlier / 12, earlier % 12) ? DAYS_SKIPPED : 0);
    return days % WEEK;
}

typedef char MonthPicture[2 + GRID_ROWS][MONTH_WIDTH + 1];

static void draw_month(MonthPicture picture, int year, int month, bool alone)
{
    char title[32];
    strftime(title, sizeof title, alone ? "%B" : "%b", &(struct tm){.tm_mon = month, .tm_mday = 1});
    if (alone)
        sprintf(title + strlen(title), " %d", year);
    for (int row = 0; row < 2 + GRID_ROWS; row++)
        sprintf(picture[row], "%*s", MONTH_WIDTH, row == 1 ? " S  M Tu  W Th  F  S" : "");
    memcpy(picture[0] + (MONTH_WIDTH - strlen(title)) / 2, title, strlen(title));
    for (int day = 1, cell = first_weekday(year, month); day <= month_length(year, month);
         day++, cell++) {
        char *at = &picture[2 + cell / WEEK][cell % WEEK * 3];
        if (is_reform(year, month) && day == FIRST_SKIPPED)
            day += DAYS_SKIPPED;
        at[0] = day < 10 ? ' ' : '0' + day / 10;
        at[1] = '0' + day % 10;
    }
}

static void print_months(int year, int first, int count)
{
    MonthPicture pictures[MONTHS_ACROSS];
    for (int i = 0; i < count; i++)
        draw_month(pictures[i], year, first + i, count == 1);
    for (int row = 0; row < 2 + GRID_ROWS; row++) {
        char line[MONTHS_ACROSS * (MONTH_WIDTH + 3) + 1];
        int length = 0;
        for (int i = 0; i < count; i++)
            length += sprintf(line + length, "%.*s   ", MONTH_WIDTH, pictures[i][row]);
        while (length && line[length - 1] == ' ')
            length--;
        printf("%.*s\n", length, line);
    }
}

int cal_main(char **argv)
{
    char **operands = parse_options(argv, "", 0, "[[month] year]");
    int count = count_words(operands);
    time_t now = time(NULL);
    long long year = count ? parse_number(operands[count - 1], 1) : localtime(&now)->tm_year + 1900;
    long long month = count > 1 ? parse_number(*operands, 1) - 1 : localtime(&now)->tm_mon;
    if (count > 2)
        usage();
    if (year > 9999 || month > 11)
        die("the month is from 1 to 12, and the year from 1 to 9999");
    if (count != 1) {
        print_months(year, month, 1);
        return 0;
    }
    printf("%35lld\n\n", year);
    for (int first = 0; first < 12; first += MONTHS_ACROSS)
        print_months(year, first, MONTHS_ACROSS);
    return 0;
}
