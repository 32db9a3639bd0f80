/* The user database; see passwd(4). */
#include "database.h"

#include <pwd.h>
#include <stdlib.h>
#include <string.h>

static int parse(void *entry, char *line, char *limit)
{
    struct passwd *user = entry;

    (void)limit;
    user->pw_name = __database_field(&line);
    user->pw_passwd = __database_field(&line);
    user->pw_uid = strtoul(__database_field(&line), NULL, 10);
    user->pw_gid = strtoul(__database_field(&line), NULL, 10);
    user->pw_comment = user->pw_gecos = __database_field(&line);
    user->pw_dir = __database_field(&line);
    user->pw_shell = __database_field(&line);
    user->pw_audid = user->pw_audflg = -1;
    user->pw_age = cut_age(user->pw_passwd);
    return 0;
}

static struct database users = {.path = "/etc/passwd", .fields = 6, .parse = parse};

struct passwd *getpwnam(const char *name)
{
    return __database_entry(&users, __database_find(&users, NAMED(name), NULL));
}

struct passwd *getpwuid(uid_t id)
{
    return __database_entry(&users, __database_find(&users, NUMBERED(id), NULL));
}

struct passwd *getpwent(void)
{
    return __database_entry(&users, __database_next(&users, &users.cursor, NULL));
}

struct passwd *fgetpwent(FILE *file)
{
    return __database_entry(&users, __database_read(&users, file, ANY, NULL));
}

void endpwent(void)
{
    __database_close(&users.cursor);
}
ALIAS(setpwent, endpwent);

int getpwnam_r(const char *name, struct passwd *user, char *text, size_t size,
               struct passwd **result)
{
    return __database_result(__database_find(&users, NAMED(name), SPACE(user, text, size)), user,
                             result);
}
ALIAS(getpwnam_r, __getpwnam_r_posix);

int getpwuid_r(uid_t id, struct passwd *user, char *text, size_t size, struct passwd **result)
{
    return __database_result(__database_find(&users, NUMBERED(id), SPACE(user, text, size)), user,
                             result);
}
ALIAS(getpwuid_r, __getpwuid_r_posix);

int LIBC1(getpwnam_r)(const char *name, struct passwd *user, char *text, int size)
{
    return draft_result(__database_find(&users, NAMED(name), SPACE(user, text, size)));
}

int LIBC1(getpwuid_r)(uid_t id, struct passwd *user, char *text, int size)
{
    return draft_result(__database_find(&users, NUMBERED(id), SPACE(user, text, size)));
}

int getpwent_r(struct passwd *user, char *text, int size, FILE **cursor)
{
    return draft_result(__database_next(&users, cursor, SPACE(user, text, size)));
}

int fgetpwent_r(FILE *file, struct passwd *user, char *text, int size)
{
    return draft_result(__database_read(&users, file, ANY, SPACE(user, text, size)));
}

void endpwent_r(FILE **cursor)
{
    __database_close(cursor);
}
ALIAS(setpwent_r, endpwent_r);

#define LINE_FORMAT "%s:%s%s%s:%d:%d:%s:%s:%s"
#define LINE_FIELDS(user)                                                                          \
    (user)->pw_name, (user)->pw_passwd, strlen((user)->pw_age) ? "," : "",                         \
        (user)->pw_age ? (user)->pw_age : "", (user)->pw_uid, (user)->pw_gid, (user)->pw_gecos,    \
        (user)->pw_dir, (user)->pw_shell

int putpwent(const struct passwd *user, FILE *file)
{
    return fprintf(file, LINE_FORMAT "\n", LINE_FIELDS(user)) < 0 ? -1 : 0;
}

int getpw(uid_t id, char *line)
{
    const struct passwd *user = getpwuid(id);
    return user && sprintf(line, LINE_FORMAT, LINE_FIELDS(user)) >= 0 ? 0 : -1;
}
