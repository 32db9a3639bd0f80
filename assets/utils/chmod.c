/* chmod, chown, chgrp and touch. */
#include "utils.h"

#include <utime.h>

#include "mode.h"

static const char *mode_text;
static uid_t new_owner = (uid_t)-1;
static gid_t new_group = (gid_t)-1;

static bool change_mode(const char *path, const struct stat *status)
{
    mode_t mode = status->st_mode;
    apply_mode(mode_text, current_umask(), &mode);
    if (!S_ISLNK(mode) && chmod(path, mode & 07777) < 0)
        complain_of(path);
    return option('R');
}

int chmod_main(char **argv)
{
    mode_t trial = 0;
    char **word = argv + 1, *dashed_mode = NULL;
    while (*word && (strcmp(*word, "-R") == 0 || strcmp(*word, "-A") == 0))
        word++;
    if (*word && **word == '-' && strcmp(*word, "--") != 0 && apply_mode(*word, 0, &trial)) {
        dashed_mode = *word;
        *word = "mode";
    }
    char **operands = parse_options(argv, "AR", 2, "[-R] mode file ...");
    mode_text = dashed_mode ? dashed_mode : *operands;
    if (!apply_mode(mode_text, 0, &trial))
        die("%s: invalid mode", mode_text);
    while (*++operands)
        walk(*operands, &(Walk){.enter = change_mode, .follow_start = true});
    return exit_status;
}

static void change_owner(const char *path, const struct stat *status)
{
    if ((S_ISLNK(status->st_mode) ? lchown : chown)(path, new_owner, new_group) < 0)
        complain_of(path);
}

/* A directory is given away after its contents, while its owner can still reach them. */
static bool descend(const char *path, const struct stat *status)
{
    if (!option('R'))
        change_owner(path, status);
    return option('R');
}

int chown_main(char **argv)
{
    bool owner = named("chown");
    char **operands = parse_options(
        argv, "HLPRh", 2, owner ? "[-hR] owner[:group] file ..." : "[-hR] group file ...");
    char *group = owner ? strchr(*operands, ':') : *operands;
    if (owner && group)
        *group++ = '\0';
    if (owner && **operands)
        new_owner = parse_user(*operands);
    if (group && *group)
        new_group = parse_group(group);
    Walk how = {descend, change_owner, last_option("HLP") == 'L',
                !option('h') && last_option("HLP") != 'P'};
    while (*++operands)
        walk(*operands, &how);
    return exit_status;
}

static bool touch(const char *path, const struct utimbuf *wanted, bool now)
{
    struct stat status;
    if (stat(path, &status) < 0) {
        if (option('c'))
            return true;
        int fd = open(path, O_WRONLY | O_CREAT, 0666);
        if (fd < 0 || fstat(fd, &status) < 0 || close(fd) < 0)
            return false;
    }
    bool both = !option('a') == !option('m');
    struct utimbuf times = {.actime = both || option('a') ? wanted->actime : status.st_atime,
                            .modtime = both || option('m') ? wanted->modtime : status.st_mtime};
    return utime(path, now && both ? NULL : &times) == 0;
}

/* Reads YYYY-MM-DDThh:mm:SS[.fraction][Z]. Files have whole seconds. */
static bool parse_iso_time(const char *text, time_t *when)
{
    char year[5], month[3], day[3], hour[3], minute[3], second[3];
    int used = 0;
    sscanf(text, "%4[0-9]-%2[0-9]-%2[0-9]%*1[T ]%2[0-9]:%2[0-9]:%2[0-9]%n", year, month, day, hour,
           minute, second, &used);
    if (used != sizeof "YYYY-MM-DDThh:mm:SS" - 1)
        return false;
    text += used;
    if (*text == '.' || *text == ',')
        text += 1 + strspn(text + 1, "0123456789");
    if (*text && (strcmp(text, "Z") != 0 || putenv("TZ=UTC0") != 0))
        return false;
    return parse_timestamp(format_string("%s%s%s%s%s.%s", year, month, day, hour, minute, second),
                           true, when);
}

int touch_main(char **argv)
{
    char **paths = parse_options(
        argv, "acd:fmr:t:", 1,
        "[-acm] [-r file | -t [[CC]YY]MMDDhhmm[.SS] | -d YYYY-MM-DDThh:mm:SS[Z]] file ...");
    struct stat reference;
    time_t when = time(NULL);
    bool now = !last_option("drt");
    if (option('d') && !parse_iso_time(option('d'), &when))
        die("%s: invalid time", option('d'));
    if (option('t') && !parse_timestamp(option('t'), true, &when))
        die("%s: invalid time", option('t'));
    if (now && paths[1] && parse_timestamp(*paths, false, &when)) {
        now = false;
        paths++;
    }
    if (option('r') && stat(option('r'), &reference) < 0)
        die_of(option('r'));
    struct utimbuf wanted = {.actime = option('r') ? reference.st_atime : when,
                             .modtime = option('r') ? reference.st_mtime : when};
    for (; *paths; paths++)
        if (!touch(*paths, &wanted, now))
            complain_of(*paths);
    return exit_status;
}
