/* last and lastb: the logins in wtmp and the failures in btmp, newest first; see utmp(4). */
#include "system.h"

#include <utmp.h>

/* For each line, the earliest record seen so far, which is what ended the session before it. */
static struct utmp *endings;
static size_t ending_count;
static time_t next_boot;

static struct utmp *ending_of(const struct utmp *record)
{
    for (size_t i = 0; i < ending_count; i++)
        if (strncmp(endings[i].ut_line, record->ut_line, sizeof record->ut_line) == 0)
            return &endings[i];
    endings = resize(endings, ending_count + 1, sizeof *endings);
    endings[ending_count] = *record;
    endings[ending_count].ut_time = 0;
    return &endings[ending_count++];
}

static void print_ending(const struct utmp *login, time_t logout)
{
    enum { HOUR = 60, DAY = 24 * HOUR };
    time_t end = logout ? logout : next_boot;
    long minutes = end > login->ut_time ? (end - login->ut_time) / 60 : 0;

    if (!end) {
        bool there = login->ut_pid > 0 && (kill(login->ut_pid, 0) == 0 || errno == EPERM);
        fputs(there ? "   still logged in" : "   gone, with no logout", stdout);
        return;
    }
    printf(" - %s  (", logout ? format_time("%H:%M", logout) : "crash");
    if (minutes >= DAY)
        printf("%ld+", minutes / DAY);
    printf("%02ld:%02ld)", minutes % DAY / HOUR, minutes % HOUR);
}

/* A terminal may be named without its "tty". */
static bool is_wanted(const char *user, const struct utmp *record, char **names)
{
    char line[sizeof record->ut_line + 1];

    snprintf(line, sizeof line, "%.*s", TEXT(record->ut_line));
    for (char **name = names; *name; name++)
        if (strncmp(user, *name, sizeof record->ut_user) == 0 || strcmp(line, *name) == 0 ||
            (strncmp(line, "tty", 3) == 0 && strcmp(line + 3, *name) == 0))
            return true;
    return !*names;
}

/* What was typed as a name at a failed login must not be able to drive the reader's terminal. */
static void print_text(const char *text, size_t size, int width)
{
    for (size_t i = 0; i < size && text[i]; i++, width--)
        putchar(isprint((unsigned char)text[i]) ? text[i] : '?');
    printf("%*s", width, "");
}

/* Notes what a record ends, and reports whether it was shown. */
static bool show(const struct utmp *record, char **names)
{
    bool boot = record->ut_type == BOOT_TIME, failure = named("lastb");
    const char *user = boot ? "reboot" : record->ut_user;
    time_t logout = 0;

    if (boot) {
        ending_count = 0;
        next_boot = record->ut_time;
    } else if (record->ut_type >= LOGIN_PROCESS && record->ut_type <= DEAD_PROCESS) {
        struct utmp *ending = ending_of(record);
        logout = ending->ut_time;
        ending->ut_time = record->ut_time;
    }
    if (!(boot || failure || record->ut_type == USER_PROCESS) || !is_wanted(user, record, names))
        return false;
    print_text(user, sizeof record->ut_user, 9);
    print_text(record->ut_line, sizeof record->ut_line, 13);
    if (option('R'))
        print_text(record->ut_host, sizeof record->ut_host, 17);
    fputs(format_time("%a %b %e %H:%M", record->ut_time), stdout);
    if (!boot && !failure)
        print_ending(record, logout);
    putchar('\n');
    return true;
}

int run(char **argv)
{
    accept_bare_number(argv, 'n');
    char **names =
        parse_options(argv, "Rf:n:", 0, "[-R] [-number] [-f file] [name ...] [line ...]");
    const char *path = option('f') ? option('f') : named("lastb") ? BTMP_FILE : WTMP_FILE;
    long long left = number_option('n', 0, LLONG_MAX);
    int fd = open(path, O_RDONLY | O_NONBLOCK);
    struct stat status;
    struct utmp record;

    if (fd < 0 || fstat(fd, &status) < 0)
        die_of(path);
    for (off_t i = status.st_size / sizeof record; i > 0 && left > 0; i--) {
        if (pread(fd, &record, sizeof record, (i - 1) * sizeof record) != sizeof record)
            die_of(path);
        left -= show(&record, names);
    }
    if (left > 0 && pread(fd, &record, sizeof record, 0) == sizeof record)
        printf("\n%s begins %s\n", strrchr(path, '/') ? strrchr(path, '/') + 1 : path,
               format_time("%a %b %e %H:%M", record.ut_time));
    return 0;
}
