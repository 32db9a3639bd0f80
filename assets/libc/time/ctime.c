/* Conversion between time_t, struct tm and the classic date string, see ctime(3C). */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "calendar.h"
#include "internal/libc.h"

#define DATE_SIZE 26
#define MAX_YEARS 1000000 /* keeps a count of days within an int */

static struct tm shared_time;
static char shared_text[DATE_SIZE];

double difftime(time_t later, time_t earlier)
{
    return (double)later - earlier;
}

struct tm *gmtime_r(const time_t *time, struct tm *out)
{
    __break_down(*time, 0, out);
    out->tm_isdst = 0;
    return out;
}
ALIAS(gmtime_r, __gmtime_r_posix);

struct tm *localtime_r(const time_t *time, struct tm *out)
{
    tzset();
    struct zone_time zone = __zone_at(*time);
    __break_down(*time, zone.east, out);
    out->tm_isdst = zone.is_dst;
    return out;
}
ALIAS(localtime_r, __localtime_r_posix);

struct tm *gmtime(const time_t *time)
{
    return gmtime_r(time, &PER_THREAD(shared_time));
}

struct tm *localtime(const time_t *time)
{
    return localtime_r(time, &PER_THREAD(shared_time));
}

/* Seconds since 1970 on the date's own clock. Any field may be out of its range. */
static long long clock_seconds(const struct tm *date)
{
    int month = date->tm_mon % 12;
    long long year = (long long)date->tm_year + TM_YEAR_BASE + date->tm_mon / 12 - (month < 0);

    if (year < -MAX_YEARS || year > MAX_YEARS)
        return year * DAY * 365;
    long long days =
        __days_from_date(year, month < 0 ? month + 12 : month, 0) + (long long)date->tm_mday;
    return ((days * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
}

static time_t normalize(long long seconds, struct tm *date,
                        struct tm *(*convert)(const time_t *, struct tm *))
{
    time_t time = seconds;

    if (time != seconds) {
        errno = ERANGE;
        return -1;
    }
    convert(&time, date);
    return time;
}

time_t timegm(struct tm *date)
{
    return normalize(clock_seconds(date), date, gmtime_r);
}

time_t mktime(struct tm *date)
{
    long long local = clock_seconds(date);

    /* A time that comes twice, or never, is read on the clock from before the change. */
    tzset();
    struct zone_time zone = __zone_at(local - DAY), later = __zone_at(local + DAY);
    if (__zone_at(local - zone.east).east != zone.east &&
        __zone_at(local - later.east).east == later.east)
        zone = later;
    if (date->tm_isdst >= 0 && (date->tm_isdst > 0) != zone.is_dst)
        zone.east = __zone_east(date->tm_isdst > 0);
    return normalize(local - zone.east, date, localtime_r);
}

static const char *name_at(const char *names, unsigned index)
{
    return index < strlen(names) / 3 ? names + 3 * index : "???";
}

char *asctime_r(const struct tm *date, char *out)
{
    snprintf(out, DATE_SIZE, "%.3s %.3s%3d %.2d:%.2d:%.2d %d\n",
             name_at("SunMonTueWedThuFriSat", date->tm_wday),
             name_at("JanFebMarAprMayJunJulAugSepOctNovDec", date->tm_mon), date->tm_mday,
             date->tm_hour, date->tm_min, date->tm_sec, date->tm_year + TM_YEAR_BASE);
    return out;
}
ALIAS(asctime_r, __asctime_r_posix);

char *asctime(const struct tm *date)
{
    return asctime_r(date, PER_THREAD(shared_text));
}

char *ctime_r(const time_t *time, char *out)
{
    struct tm date;
    return asctime_r(localtime_r(time, &date), out);
}
ALIAS(ctime_r, __ctime_r_posix);

char *ctime(const time_t *time)
{
    return asctime(localtime(time));
}

char *nl_ascxtime(const struct tm *date, const char *format)
{
    static char text[256];

    if (!strftime(text, sizeof text, format && *format ? format : "%c", date))
        text[0] = 0;
    return text;
}

char *nl_cxtime(const time_t *time, const char *format)
{
    return nl_ascxtime(localtime(time), format);
}

/* In HP-UX 10.20 the re-entrant forms return 0 or -1, and take the size of a text buffer. */

static int refuse(void)
{
    errno = EINVAL;
    return -1;
}

int gmtime_r__libc1(const time_t *time, struct tm *out)
{
    return out && gmtime_r(time, out) ? 0 : refuse();
}

int localtime_r__libc1(const time_t *time, struct tm *out)
{
    return out && localtime_r(time, out) ? 0 : refuse();
}

int asctime_r__libc1(const struct tm *date, char *out, int size)
{
    return out && size >= DATE_SIZE && asctime_r(date, out) ? 0 : refuse();
}

int ctime_r__libc1(const time_t *time, char *out, int size)
{
    return out && size >= DATE_SIZE && ctime_r(time, out) ? 0 : refuse();
}
