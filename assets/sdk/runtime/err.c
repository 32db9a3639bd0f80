/* The functions of <err.h>. They are weak, since a program that uses one may define another itself.
 */
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WEAK __attribute__((weak))

/* Weak, so that a shared library does not take the start-up code for it. */
extern char *__progname WEAK;

static void report(const char *reason, const char *format, va_list arguments)
{
    int saved = errno;
    if (&__progname && __progname)
        fprintf(stderr, "%s: ", __progname);
    if (format)
        vfprintf(stderr, format, arguments);
    fprintf(stderr, "%s%s\n", format && reason ? ": " : "", reason ? reason : "");
    errno = saved;
}

#define REPORT(reason, format)                                                                     \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        report(reason, format, arguments);                                                         \
        va_end(arguments);                                                                         \
    } while (0)

WEAK void vwarn(const char *format, va_list arguments)
{
    report(strerror(errno), format, arguments);
}

WEAK void vwarnx(const char *format, va_list arguments)
{
    report(NULL, format, arguments);
}

WEAK void verr(int status, const char *format, va_list arguments)
{
    report(strerror(errno), format, arguments);
    exit(status);
}

WEAK void verrx(int status, const char *format, va_list arguments)
{
    report(NULL, format, arguments);
    exit(status);
}

WEAK void warn(const char *format, ...)
{
    REPORT(strerror(errno), format);
}

WEAK void warnx(const char *format, ...)
{
    REPORT(NULL, format);
}

WEAK void err(int status, const char *format, ...)
{
    REPORT(strerror(errno), format);
    exit(status);
}

WEAK void errx(int status, const char *format, ...)
{
    REPORT(NULL, format);
    exit(status);
}
