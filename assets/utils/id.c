/* Who is here: id, whoami, logname and groups. */
#include "utils.h"

#include <grp.h>
#include <pwd.h>
#include <utmp.h>

enum { MAX_GROUPS = 64 };

typedef struct {
    uid_t uid, euid;
    gid_t gid, egid, groups[MAX_GROUPS + 2];
    int count;
} Identity;

static void add_group(Identity *identity, gid_t gid)
{
    for (int i = 0; i < identity->count; i++)
        if (identity->groups[i] == gid)
            return;
    if (identity->count < (int)COUNT(identity->groups))
        identity->groups[identity->count++] = gid;
}

static Identity identify(const char *user)
{
    Identity identity = {.uid = getuid(), .euid = geteuid(), .gid = getgid(), .egid = getegid()};
    gid_t groups[MAX_GROUPS];
    if (user) {
        const struct passwd *entry = getpwnam(user);
        if (!entry)
            die("%s: unknown user", user);
        identity.uid = identity.euid = entry->pw_uid;
        identity.gid = identity.egid = entry->pw_gid;
    }
    add_group(&identity, identity.gid);
    add_group(&identity, identity.egid);
    for (int i = 0, count = user ? 0 : getgroups(MAX_GROUPS, groups); i < count; i++)
        add_group(&identity, groups[i]);
    for (const struct group *group; user && (group = getgrent());)
        for (char **member = group->gr_mem; *member; member++)
            if (strcmp(*member, user) == 0)
                add_group(&identity, group->gr_gid);
    return identity;
}

static void print_id(const char *label, long id, const char *name)
{
    printf(isdigit((unsigned char)*name) ? "%s%ld" : "%s%ld(%s)", label, id, name);
}

static void print_one(long id, const char *name, bool by_name, char ending)
{
    if (by_name)
        printf("%s%c", name, ending);
    else
        printf("%ld%c", id, ending);
}

int id_main(char **argv)
{
    Identity who = identify(*parse_options(argv, "Ggnru", 0, "[-G|-g|-u] [-nr] [user]"));
    uid_t uid = option('r') ? who.uid : who.euid;
    gid_t gid = option('r') ? who.gid : who.egid;
    bool by_name = option('n') || !named("id");
    if (option('u') || named("whoami")) {
        print_one(uid, user_name(uid), by_name, '\n');
    } else if (option('g')) {
        print_one(gid, group_name(gid), by_name, '\n');
    } else if (option('G') || named("groups")) {
        for (int i = 0; i < who.count; i++)
            print_one(who.groups[i], group_name(who.groups[i]), by_name,
                      i + 1 < who.count ? ' ' : '\n');
    } else {
        print_id("uid=", who.uid, user_name(who.uid));
        print_id(" gid=", who.gid, group_name(who.gid));
        if (who.euid != who.uid)
            print_id(" euid=", who.euid, user_name(who.euid));
        if (who.egid != who.gid)
            print_id(" egid=", who.egid, group_name(who.egid));
        for (int i = 1; i < who.count; i++)
            print_id(i == 1 ? " groups=" : ",", who.groups[i], group_name(who.groups[i]));
        putchar('\n');
    }
    return 0;
}

int logname_main(char **argv)
{
    parse_options(argv, "", 0, "");
    const char *name = getlogin() ? getlogin() : getenv("LOGNAME");
    if (!name)
        die("cannot find the login name");
    puts(name);
    return 0;
}

int count_logins(void)
{
    int count = 0;
    setutent();
    for (const struct utmp *entry; (entry = getutent());)
        count += entry->ut_type == USER_PROCESS;
    return count;
}
