/*
 * Login records; see utmp(4) and utmpx(4). A record has the same place in both files. Programs also
 * write utmp directly, so that one is searched, and utmpx only supplies the longer fields.
 */
#include "internal/libc.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>
#include <utmp.h>
#include <utmpx.h>

static char other_path[MAXPATHLEN];
static off_t position; /* of the record after `current` */
static struct utmp current;

/* The file is not kept open, so that a program which forgets endutent leaks nothing. */
static int open_records(int flags)
{
    return open(other_path[0] ? other_path : UTMP_FILE, flags, 0644);
}

static int is_system_file(void)
{
    return !other_path[0] || strcmp(other_path, UTMP_FILE) == 0;
}

static int is_process(int type)
{
    return type >= INIT_PROCESS && type <= DEAD_PROCESS;
}

static int has_same_id(const struct utmp *record, const struct utmp *wanted)
{
    if (!is_process(wanted->ut_type))
        return record->ut_type == wanted->ut_type;
    return is_process(record->ut_type) &&
           strncmp(record->ut_id, wanted->ut_id, sizeof record->ut_id) == 0;
}

static int has_same_line(const struct utmp *record, const struct utmp *wanted)
{
    return (record->ut_type == LOGIN_PROCESS || record->ut_type == USER_PROCESS) &&
           strncmp(record->ut_line, wanted->ut_line, sizeof record->ut_line) == 0;
}

static struct utmp *search(int (*matches)(const struct utmp *, const struct utmp *),
                           struct utmp wanted)
{
    int fd = open_records(O_RDONLY), found = 0;
    if (fd < 0)
        return NULL;
    while (!found && pread(fd, &current, sizeof current, position) == sizeof current) {
        position += sizeof current;
        found = !matches || matches(&current, &wanted);
    }
    close(fd);
    return found ? &current : NULL;
}

struct utmp *getutent(void)
{
    return search(NULL, current);
}

struct utmp *getutid(const struct utmp *wanted)
{
    return search(has_same_id, *wanted);
}

struct utmp *getutline(const struct utmp *wanted)
{
    return search(has_same_line, *wanted);
}

/* Anyone who can read the file can lock it, so a writer waits only a second for its turn. */
static void lock_records(int fd)
{
    for (int tries = 0; tries < 100 && lockf(fd, F_TLOCK, 0) < 0; tries++)
        poll(NULL, 0, 10);
}

/* Where utmpx has the counterpart of `current`. */
static off_t wide_position(void)
{
    return (position / sizeof current - 1) * sizeof(struct utmpx);
}

static int put(const struct utmp *record, const struct utmpx *wide)
{
    struct utmp wanted = *record; /* it may be `current` */
    int fd = open_records(O_RDWR | O_CREAT);

    if (fd < 0)
        return 0;
    lock_records(fd);
    for (position = 0; pread(fd, &current, sizeof current, position) == sizeof current;
         position += sizeof current) {
        if (has_same_id(&current, &wanted))
            break;
    }
    current = wanted;
    int written = pwrite(fd, &current, sizeof current, position) == sizeof current;
    position += sizeof current;
    int wide_fd = written && is_system_file() ? open(UTMPX_FILE, O_WRONLY | O_CREAT, 0644) : -1;
    if (wide_fd >= 0) {
        pwrite(wide_fd, wide, sizeof *wide, wide_position());
        close(wide_fd);
    }
    close(fd);
    return written;
}

struct utmp *pututline(const struct utmp *record)
{
    struct utmpx wide;

    getutmpx(record, &wide);
    return put(record, &wide) ? &current : NULL;
}

void setutent(void)
{
    position = 0;
}
ALIAS(endutent, setutent);
ALIAS(setutxent, setutent);
ALIAS(endutxent, setutent);

int utmpname(const char *path)
{
    if (strlen(path) >= sizeof other_path)
        return fail(ENAMETOOLONG);
    strcpy(other_path, path);
    position = 0;
    return 0;
}

#define COPY_TEXT(to, from, member)                                                                \
    memcpy((to)->member, (from)->member, MIN(sizeof(to)->member, sizeof(from)->member))
#define COPY_COMMON(to, from)                                                                      \
    do {                                                                                           \
        COPY_TEXT(to, from, ut_user);                                                              \
        COPY_TEXT(to, from, ut_id);                                                                \
        COPY_TEXT(to, from, ut_line);                                                              \
        COPY_TEXT(to, from, ut_host);                                                              \
        (to)->ut_pid = (from)->ut_pid;                                                             \
        (to)->ut_type = (from)->ut_type;                                                           \
        (to)->ut_exit = (from)->ut_exit;                                                           \
        (to)->ut_addr = (from)->ut_addr;                                                           \
    } while (0)

void getutmp(const struct utmpx *wide, struct utmp *record)
{
    memset(record, 0, sizeof *record);
    record->ut_time = wide->ut_tv.tv_sec;
    COPY_COMMON(record, wide);
}

void getutmpx(const struct utmp *record, struct utmpx *wide)
{
    memset(wide, 0, sizeof *wide);
    wide->ut_tv.tv_sec = record->ut_time;
    COPY_COMMON(wide, record);
}

static struct utmpx current_wide;

static struct utmpx *widened(const struct utmp *record)
{
    struct utmp narrowed = {0};

    if (!record)
        return NULL;
    int fd = is_system_file() ? open(UTMPX_FILE, O_RDONLY) : -1;
    if (fd >= 0) {
        if (pread(fd, &current_wide, sizeof current_wide, wide_position()) == sizeof current_wide)
            getutmp(&current_wide, &narrowed);
        close(fd);
    }
    if (record->ut_type == EMPTY || memcmp(&narrowed, record, sizeof narrowed) != 0)
        getutmpx(record, &current_wide);
    return &current_wide;
}

static struct utmpx *through(struct utmp *(*function)(const struct utmp *),
                             const struct utmpx *wide)
{
    struct utmp record;

    getutmp(wide, &record);
    return widened(function(&record));
}

struct utmpx *getutxent(void)
{
    return widened(getutent());
}

struct utmpx *getutxid(const struct utmpx *wanted)
{
    return through(getutid, wanted);
}

struct utmpx *getutxline(const struct utmpx *wanted)
{
    return through(getutline, wanted);
}

struct utmpx *pututxline(const struct utmpx *record)
{
    struct utmp narrowed;

    getutmp(record, &narrowed);
    current_wide = *record;
    return put(&narrowed, &current_wide) ? &current_wide : NULL;
}
