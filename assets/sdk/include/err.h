/* 4.4BSD's messages on standard error. HP-UX has none of these, so they are linked into the
 * program. */
#ifndef _ERR_H
#define _ERR_H

#include <stdarg.h>
#include <sys/stdsyms.h>

void warn(const char *, ...) __PRINTF(1, 2);
void warnx(const char *, ...) __PRINTF(1, 2);
void vwarn(const char *, va_list) __PRINTF(1, 0);
void vwarnx(const char *, va_list) __PRINTF(1, 0);
void err(int, const char *, ...) __NORETURN __PRINTF(2, 3);
void errx(int, const char *, ...) __NORETURN __PRINTF(2, 3);
void verr(int, const char *, va_list) __NORETURN __PRINTF(2, 0);
void verrx(int, const char *, va_list) __NORETURN __PRINTF(2, 0);

#endif
