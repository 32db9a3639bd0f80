/* Who is using this process's terminal, and which shells users may have. */
#include "internal/libc.h"

#include <fcntl.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>
#include <utmp.h>

/* Finds the login record of the terminal on a standard descriptor; gives its index, or -1. */
static int find_login(struct utmp *record)
{
    char terminal[TTY_NAME_MAX];
    int fd = STDIN_FILENO, slot = -1;

    while (ttyname_r(fd, terminal, sizeof terminal) != 0) {
        if (++fd > STDERR_FILENO)
            return -1;
    }
    if ((fd = open(UTMP_FILE, O_RDONLY)) < 0)
        return -1;
    for (int i = 0; slot < 0 && read(fd, record, sizeof *record) == sizeof *record; i++) {
        if (record->ut_type == USER_PROCESS &&
            strncmp(record->ut_line, terminal + strlen("/dev/"), sizeof record->ut_line) == 0)
            slot = i;
    }
    close(fd);
    return slot;
}

int ttyslot(void)
{
    struct utmp record;
    return find_login(&record);
}

static int name_of(uid_t id, char *name, size_t size)
{
    struct passwd entry, *user;
    char text[LINE_MAX];
    int error = getpwuid_r(id, &entry, text, sizeof text, &user);

    if (!user)
        return error ? error : ENOENT;
    return strlcpy(name, user->pw_name, size) < size ? 0 : ERANGE;
}

/* A session that no login program began has no record, and belongs to the real user. */
int getlogin_r(char *name, size_t size)
{
    struct utmp record;
    if (find_login(&record) < 0)
        return name_of(getuid(), name, size);
    return snprintf(name, size, "%.*s", (int)sizeof record.ut_user, record.ut_user) < (int)size
               ? 0
               : ERANGE;
}
ALIAS(getlogin_r, __getlogin_r_posix);

int LIBC1(getlogin_r)(char *name, int size)
{
    int error = getlogin_r(name, size);
    return error ? fail(error) : 0;
}

char *getlogin(void)
{
    static char name[NAME_MAX + 1];
    int error = getlogin_r(name, sizeof name);
    return error ? fail_null(error) : name;
}

char *logname(void)
{
    return getenv("LOGNAME");
}

char *cuserid(char *name)
{
    static char own[L_cuserid];
    char *answer = name ? name : own;

    answer[0] = '\0';
    name_of(geteuid(), answer, L_cuserid);
    return answer[0] ? answer : name;
}

static FILE *shells;
static size_t defaults_given;

/* See shells(4). */
char *getusershell(void)
{
    static char *const defaults[] = {"/sbin/sh",      "/usr/bin/sh",   "/usr/bin/rsh",
                                     "/usr/bin/ksh",  "/usr/bin/rksh", "/usr/bin/csh",
                                     "/usr/bin/keysh"};
    static char line[MAXPATHLEN];

    if (!shells && !(shells = fopen("/etc/shells", "re")))
        return defaults_given < COUNT(defaults) ? defaults[defaults_given++] : NULL;
    while (fgets(line, sizeof line, shells)) {
        char *path = line + strspn(line, " \t");
        path[strcspn(path, " \t\n#")] = '\0';
        if (path[0] == '/')
            return path;
    }
    return NULL;
}

void endusershell(void)
{
    if (shells)
        fclose(shells);
    shells = NULL;
    defaults_given = 0;
}
ALIAS(setusershell, endusershell);
