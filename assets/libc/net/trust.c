/* Which users of other hosts may come in without a password; see hosts.equiv(4). */
#include "resolver.h"

#include <netdb.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

enum verdict { DENIED = -1, UNDECIDED, ALLOWED };

/* A group's triples count if they are for this NIS domain, or the machine is in none. */
static int is_in_group(const char *group, const char *host, const char *user)
{
    char domain[MAXHOSTNAMELEN + 1] = "";

    getdomainname(domain, sizeof domain - 1);
    return innetgr(group, host, user, *domain ? domain : NULL);
}

/* A host may be named without the local domain. */
static int names_host(const char *word, const char *host)
{
    size_t length = strlen(word);

    if (*word == '@')
        return is_in_group(word + 1, host, NULL);
    return strncasecmp(word, host, length) == 0 &&
           (!host[length] ||
            (host[length] == '.' && strcasecmp(host + length + 1, __resolver()->defdname) == 0));
}

static int names_user(const char *word, const char *user)
{
    return *word == '@' ? is_in_group(word + 1, NULL, user) : strcmp(word, user) == 0;
}

static enum verdict judge(const char *word, const char *name,
                          int (*names)(const char *, const char *))
{
    if (*word == '-')
        return !word[1] || names(word + 1, name) ? DENIED : UNDECIDED;
    if (*word == '+')
        return !word[1] || names(word + 1, name) ? ALLOWED : UNDECIDED;
    return *word != '@' && names(word, name) ? ALLOWED : UNDECIDED;
}

/* The first line that speaks of the host and user decides. */
static int is_trusted(const char *path, const char *host, const char *remote, const char *local)
{
    FILE *file = fopen(path, "r");
    enum verdict verdict = UNDECIDED;
    char line[1024];

    if (!file)
        return 0;
    while (verdict == UNDECIDED && fgets(line, sizeof line, file)) {
        char *rest = line;

        line[strcspn(line, "#")] = '\0';
        const char *host_word = strtok_r(NULL, " \t\n", &rest);
        const char *user_word = strtok_r(NULL, " \t\n", &rest);
        if (host_word && (verdict = judge(host_word, host, names_host)) == ALLOWED)
            verdict = judge(user_word ? user_word : local, remote, names_user);
    }
    fclose(file);
    return verdict == ALLOWED;
}

int ruserok(const char *host, int superuser, const char *remote, const char *local)
{
    struct passwd entry, *user;
    struct stat status;
    char text[1024], path[1024];

    if (!superuser && is_trusted("/etc/hosts.equiv", host, remote, local))
        return 0;
    if (getpwnam_r(local, &entry, text, sizeof text, &user) != 0 || !user)
        return -1;
    snprintf(path, sizeof path, "%s/.rhosts", user->pw_dir);
    if (lstat(path, &status) < 0 || !S_ISREG(status.st_mode) || status.st_uid != user->pw_uid)
        return -1;
    return is_trusted(path, host, remote, local) ? 0 : -1;
}
