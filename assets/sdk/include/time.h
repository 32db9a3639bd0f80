/* Calendar time, time zones, clocks and timers, see ctime(3C) and clocks(2). */
#ifndef _TIME_H
#define _TIME_H

#include <abi/time.h>
#include <stddef.h>
#include <sys/types.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CLOCKS_PER_SEC 1000000
#ifndef CLK_TCK
#define CLK_TCK 100
#endif

struct tm {
    int tm_sec;
    int tm_min;
    int tm_hour;
    int tm_mday;
    int tm_mon;
    int tm_year;
    int tm_wday;
    int tm_yday;
    int tm_isdst;
};

struct sigevent;

extern long timezone;
extern int daylight;
extern char *tzname[2];
extern int getdate_err;

clock_t clock(void);
time_t time(time_t *);
int stime(const time_t *);
double difftime(time_t, time_t);
void tzset(void);
time_t mktime(struct tm *);
time_t timegm(struct tm *);
struct tm *gmtime(const time_t *);
struct tm *localtime(const time_t *);
char *asctime(const struct tm *);
char *ctime(const time_t *);
struct tm *gmtime_r(const time_t *, struct tm *) __POSIX_FORM(gmtime_r);
struct tm *localtime_r(const time_t *, struct tm *) __POSIX_FORM(localtime_r);
char *asctime_r(const struct tm *, char *) __POSIX_FORM(asctime_r);
char *ctime_r(const time_t *, char *) __POSIX_FORM(ctime_r);
size_t strftime(char *, size_t, const char *, const struct tm *);
char *strptime(const char *, const char *, struct tm *);
struct tm *getdate(const char *);
int getdate_r(const char *, struct tm *, int *);
char *nl_ascxtime(const struct tm *, const char *);
char *nl_cxtime(const time_t *, const char *);

int nanosleep(const struct timespec *, struct timespec *);
int clock_getres(clockid_t, struct timespec *);
int clock_gettime(clockid_t, struct timespec *);
int clock_settime(clockid_t, const struct timespec *);
int timer_create(clockid_t, struct sigevent *, timer_t *);
int timer_delete(timer_t);
int timer_getoverrun(timer_t);
int timer_gettime(timer_t, struct itimerspec *);
int timer_settime(timer_t, int, const struct itimerspec *, struct itimerspec *);

#ifdef __cplusplus
}
#endif

#endif
