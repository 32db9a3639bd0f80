/* Keeping the records of utmp(4), and finding users through them. */
#include "system.h"

#include <utmp.h>

void set_text(char *member, size_t size, const char *text)
{
    memset(member, 0, size);
    memcpy(member, text, strnlen(text, size));
}

static bool find_process(pid_t pid, struct utmpx *record)
{
    setutxent();
    for (const struct utmpx *next; (next = getutxent());) {
        if (next->ut_pid == pid && next->ut_type >= INIT_PROCESS && next->ut_type <= USER_PROCESS) {
            *record = *next;
            return true;
        }
    }
    return false;
}

/* Gives the record that this process was started with, or else false and an empty one. */
bool find_own_record(struct utmpx *record)
{
    *record = (struct utmpx){.ut_pid = getpid()};
    return find_process(getpid(), record);
}

/* A record that init did not begin takes its id from the line, as the kernel's own records do. */
void name_line(struct utmpx *record, const char *line)
{
    size_t length = strlen(line), room = sizeof record->ut_id;
    char id[sizeof record->ut_id + 1];

    SET_TEXT(record->ut_line, line);
    if (strncmp(line, "pts/", strlen("pts/")) == 0)
        snprintf(id, sizeof id, "p%.3s", line + strlen("pts/"));
    else
        strlcpy(id, line + (length > room ? length - room : 0), sizeof id);
    if (!record->ut_id[0])
        SET_TEXT(record->ut_id, id);
}

/* Stamps a record with the time, and writes it to utmp and wtmp. */
void put_record(struct utmpx *record)
{
    gettimeofday(&record->ut_tv, NULL);
    setutxent();
    pututxline(record);
    append_record(WTMP_FILE, record);
}

/* The file is never created: removing it turns the records off. */
void append_record(const char *path, const struct utmpx *record)
{
    struct utmp narrow;
    struct stat status;
    int fd = open(path, O_WRONLY | O_APPEND | O_NONBLOCK | O_NOCTTY);

    if (fd < 0)
        return;
    getutmp(record, &narrow);
    /* A part of a record would put all later ones out of step. */
    if (fstat(fd, &status) == 0 && status.st_size % sizeof narrow)
        ftruncate(fd, status.st_size - status.st_size % sizeof narrow);
    write(fd, &narrow, sizeof narrow);
    close(fd);
}

/* Closes the record of a process that has ended, if it has one. */
void record_exit(pid_t pid, int status)
{
    struct utmpx record;

    if (!find_process(pid, &record))
        return;
    record.ut_type = DEAD_PROCESS;
    record.ut_exit.e_termination = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    record.ut_exit.e_exit = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    put_record(&record);
}

/* Writes on each terminal of a user, or with NULL of everyone. One that is stopped misses it. */
void write_to_users(const char *user, const char *message)
{
    setutxent();
    for (const struct utmpx *record; (record = getutxent());) {
        char path[sizeof DEVICES + sizeof record->ut_line];

        if (record->ut_type != USER_PROCESS ||
            (user && strncmp(record->ut_user, user, sizeof record->ut_user) != 0))
            continue;
        snprintf(path, sizeof path, DEVICES "%.*s", TEXT(record->ut_line));
        int fd = open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY);
        if (isatty(fd))
            write(fd, message, strlen(message));
        close(fd);
    }
}

/* The terminal on a standard stream, without /dev/; NULL if there is none. */
const char *own_line(void)
{
    static char path[TTY_NAME_MAX];

    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (ttyname_r(fd, path, sizeof path) == 0)
            return path + strlen(DEVICES);
    return NULL;
}
