/* The group database; see group(4). */
#include "database.h"

#include <grp.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static int parse(void *entry, char *line, char *limit)
{
    struct group *group = entry;
    char **member = (char **)roundup((uintptr_t)line + strlen(line) + 1, sizeof(char *));

    group->gr_name = __database_field(&line);
    group->gr_passwd = __database_field(&line);
    group->gr_gid = strtoul(__database_field(&line), NULL, 10);
    group->gr_mem = member;
    do {
        if ((char *)(member + 1) > limit)
            return ERANGE;
    } while ((*member++ = strtok_r(NULL, ", ", &line)));
    return 0;
}

static struct database groups = {.path = "/etc/group", .fields = 3, .parse = parse};

struct group *getgrnam(const char *name)
{
    return __database_entry(&groups, __database_find(&groups, NAMED(name), NULL));
}

struct group *getgrgid(gid_t id)
{
    return __database_entry(&groups, __database_find(&groups, NUMBERED(id), NULL));
}

struct group *getgrent(void)
{
    return __database_entry(&groups, __database_next(&groups, &groups.cursor, NULL));
}

struct group *fgetgrent(FILE *file)
{
    return __database_entry(&groups, __database_read(&groups, file, ANY, NULL));
}

void endgrent(void)
{
    __database_close(&groups.cursor);
}
ALIAS(setgrent, endgrent);

int getgrnam_r(const char *name, struct group *group, char *text, size_t size,
               struct group **result)
{
    return __database_result(__database_find(&groups, NAMED(name), SPACE(group, text, size)), group,
                             result);
}
ALIAS(getgrnam_r, __getgrnam_r_posix);

int getgrgid_r(gid_t id, struct group *group, char *text, size_t size, struct group **result)
{
    return __database_result(__database_find(&groups, NUMBERED(id), SPACE(group, text, size)),
                             group, result);
}
ALIAS(getgrgid_r, __getgrgid_r_posix);

int LIBC1(getgrnam_r)(const char *name, struct group *group, char *text, int size)
{
    return draft_result(__database_find(&groups, NAMED(name), SPACE(group, text, size)));
}

int LIBC1(getgrgid_r)(gid_t id, struct group *group, char *text, int size)
{
    return draft_result(__database_find(&groups, NUMBERED(id), SPACE(group, text, size)));
}

int getgrent_r(struct group *group, char *text, int size, FILE **cursor)
{
    return draft_result(__database_next(&groups, cursor, SPACE(group, text, size)));
}

int fgetgrent_r(FILE *file, struct group *group, char *text, int size)
{
    return draft_result(__database_read(&groups, file, ANY, SPACE(group, text, size)));
}

void endgrent_r(FILE **cursor)
{
    __database_close(cursor);
}
ALIAS(setgrent_r, endgrent_r);

static int has_member(const struct group *group, const char *user)
{
    for (char **member = group->gr_mem; *member; member++) {
        if (strcmp(*member, user) == 0)
            return 1;
    }
    return 0;
}

int initgroups(const char *user, gid_t base)
{
    static struct database scan = {.path = "/etc/logingroup", .fields = 3, .parse = parse};
    gid_t list[NGROUPS_MAX] = {base};
    FILE *cursor = NULL;
    int count = 1;

    while (count < NGROUPS_MAX && __database_next(&scan, &cursor, NULL) == 0) {
        const struct group *group = __database_entry(&scan, 0);
        if (group->gr_gid != base && has_member(group, user))
            list[count++] = group->gr_gid;
    }
    __database_close(&cursor);
    return setgroups(count, list);
}
