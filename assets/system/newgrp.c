/* newgrp: runs a shell with another group; see group(4). */
#include "system.h"

#include <grp.h>

static bool may_join(const struct passwd *user, const struct group *group)
{
    if (user->pw_uid == 0 || user->pw_gid == group->gr_gid)
        return true;
    for (char **member = group->gr_mem; *member; member++)
        if (strcmp(*member, user->pw_name) == 0)
            return true;
    return *group->gr_passwd && ask_password("Password:", group->gr_passwd);
}

int run(char **argv)
{
    bool login = argv[1] && strcmp(argv[1], "-") == 0;
    const char *name = *parse_options(argv + login, "", 0, "[-] [group]");
    const struct passwd *user = keep_user(getpwuid(getuid()));
    const struct group *group = name ? getgrnam(name) : NULL;

    if (!user)
        die("you have no entry in /etc/passwd");
    /* The shell runs whatever happens, since this may have replaced the user's login shell. */
    if (name && !group)
        complain("%s: unknown group", name);
    else if (group && !may_join(user, group))
        complain("you are not a member of %s", name);
    else if (setgid(group ? group->gr_gid : user->pw_gid) < 0)
        complain_of("cannot change the group");
    if (setuid(getuid()) < 0)
        die_of("cannot give up privilege");
    const char *shell = shell_of(user),
               *base = strrchr(shell, '/') ? strrchr(shell, '/') + 1 : shell;
    execl(shell, format_string("%s%s", login ? "-" : "", base), NULL);
    die_of(shell);
}
