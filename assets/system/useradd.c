/* useradd, userdel, groupadd and groupdel, which installation scripts use; pwget and grget. */
#include "system.h"

#include <grp.h>
#include <shadow.h>

#define USERS "/etc/passwd"
#define GROUPS "/etc/group"
#define NEW_FILE "/etc/ptmp"

/* Scripts test for these statuses. */
enum {
    BAD_ARGUMENT = 3,
    ID_IN_USE = 4,
    UNKNOWN = 6,
    IN_USE = 8,
    NAME_IN_USE = 9,
    CANNOT_UPDATE = 10
};
enum { FIRST_ID = 101, LONGEST_NAME = 16 };

static _Noreturn void refuse(int status, const char *subject, const char *reason)
{
    failure_status = status;
    die("%s: %s", subject, reason);
}

static const char *field(const char *text)
{
    if (strpbrk(text, ":\n"))
        refuse(BAD_ARGUMENT, text, "a field cannot hold a colon or a newline");
    return text;
}

static bool is_entry_of(const char *line, const char *name)
{
    return strncmp(line, format_string("%s:", name), strlen(name) + 1) == 0;
}

/* Replaces a file whole. `edit` returns a line's replacement, or NULL to drop it. */
static void rewrite(const char *path, char *(*edit)(char *line, const char *name), const char *name,
                    const char *added)
{
    struct stat status;
    Text line = {0};
    failure_status = CANNOT_UPDATE;
    FILE *in = fopen(path, "r"), *out = in ? fopen(NEW_FILE, "w") : NULL;
    if (!out)
        die_of(in ? NEW_FILE : path);
    for (const char *kept; read_line(in, &line);)
        if ((kept = edit(line.data, name)))
            fprintf(out, "%s\n", kept);
    fputs(added, out);
    if (ferror(in) || fstat(fileno(in), &status) < 0 ||
        fchown(fileno(out), status.st_uid, status.st_gid) < 0 ||
        fchmod(fileno(out), status.st_mode & 07777) < 0 || fclose(out) == EOF ||
        rename(NEW_FILE, path) < 0) {
        complain_of(path);
        unlink(NEW_FILE);
        exit(failure_status);
    }
}

static char *drop_entry(char *line, const char *name)
{
    return is_entry_of(line, name) ? NULL : line;
}

/* Makes the user a member of just the groups that -G lists. */
static char *set_membership(char *line, const char *name)
{
    char *members = strrchr(line, ':');
    if (!members)
        return line;
    List names = split_list(members + 1, ","),
         groups = split_list(option('G') ? option('G') : "", ",");
    size_t old = names.count;
    for (size_t i = 0; i < groups.count && names.count == old; i++)
        if (is_entry_of(line, group_name(parse_group(groups.items[i]))))
            list_add(&names, copy_string(name));
    members[1] = '\0';
    for (size_t i = 0, count = 0; i < names.count; i++)
        if (i == old || strcmp(names.items[i], name) != 0)
            line = format_string("%s%s%s", line, count++ ? "," : "", names.items[i]);
    return line;
}

static long new_id(const char *name, bool is_user)
{
    static const char allowed[] = "._-";
    char letter = is_user ? 'u' : 'g';
    for (const char *c = name; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr(allowed, *c))
            refuse(BAD_ARGUMENT, name, "not a valid name");
    if (!*name || strlen(name) > LONGEST_NAME)
        refuse(BAD_ARGUMENT, name, "not a valid name");
    if (is_user ? !!getpwnam(name) : !!getgrnam(name))
        refuse(NAME_IN_USE, name, "the name is in use");
    failure_status = BAD_ARGUMENT;
    long long id = number_option(letter, 0, FIRST_ID);
    if (id >= INT_MAX)
        refuse(BAD_ARGUMENT, option(letter), "the number is too large");
    for (; !(option('o') && option(letter)) && (is_user ? !!getpwuid(id) : !!getgrgid(id)); id++)
        if (option(letter))
            refuse(ID_IN_USE, option(letter), "the number is in use; -o allows that");
    return id;
}

static gid_t existing_group(const char *name)
{
    failure_status = UNKNOWN;
    gid_t gid = parse_group(name);
    if (!getgrgid(gid))
        refuse(UNKNOWN, name, "there is no such group");
    return gid;
}

static void add_user(const char *name)
{
    long uid = new_id(name, true), gid = existing_group(option('g') ? option('g') : "users");
    for (List groups = split_list(option('G') ? option('G') : "", ","); groups.count;)
        existing_group(groups.items[--groups.count]);
    char *home = copy_string(field(option('d') ? option('d') : join_path("/home", name)));
    rewrite(USERS, drop_entry, name,
            format_string("%s:*:%ld:%ld:%s:%s:%s\n", name, uid, gid,
                          field(option('c') ? option('c') : ""), home,
                          field(option('s') ? option('s') : DEFAULT_SHELL)));
    if (option('G'))
        rewrite(GROUPS, set_membership, name, "");
    if (!option('m') || is_directory(home))
        return;
    if (run_and_wait((char *[]){"/usr/bin/mkdir", "-p", "--", parent_name(home), NULL}) ||
        run_and_wait((char *[]){"/usr/bin/cp", "-R", "--",
                                copy_string(option('k') ? option('k') : "/etc/skel"), home,
                                NULL}) ||
        run_and_wait((char *[]){"/usr/bin/chmod", "-R", "u+w", home, NULL}) ||
        run_and_wait(
            (char *[]){"/usr/bin/chown", "-R", format_string("%ld:%ld", uid, gid), home, NULL}))
        die("%s: the home directory could not be made", home);
}

static void delete_user(const char *name)
{
    struct stat status;
    const struct passwd *user = getpwnam(name);
    if (!user)
        refuse(UNKNOWN, name, "there is no such user");
    if (user->pw_uid == 0)
        refuse(IN_USE, name, "the superuser cannot be removed");
    char *home = copy_string(user->pw_dir);
    /* Accounts of the system have homes such as / and /usr/bin, which are not theirs to lose. */
    bool remove_home = option('r') && lstat(home, &status) == 0 && status.st_uid == user->pw_uid &&
                       user->pw_uid >= FIRST_ID - 1;
    rewrite(USERS, drop_entry, name, "");
    rewrite(GROUPS, set_membership, name, "");
    if (remove_home && run_and_wait((char *[]){"/usr/bin/rm", "-rf", "--", home, NULL}))
        exit_status = 1;
}

static int get_entries(char **argv)
{
    bool users = named("pwget"), found = false;
    const char *path = users ? USERS : GROUPS;
    Text line = {0};
    if (*parse_options(argv, users ? "n:u:" : "g:n:", 0,
                       users ? "[-n name | -u uid]" : "[-n name | -g gid]"))
        usage();
    const char *id = option(users ? 'u' : 'g');
    FILE *file = open_input(path);
    while (file && read_line(file, &line) && !(found && last_option("gnu"))) {
        char *rest = copy_string(line.data);
        const char *name = strsep(&rest, ":"),
                   *number = strsep(&rest, ":") ? strsep(&rest, ":") : NULL;
        if (number && (!option('n') || strcmp(name, option('n')) == 0) &&
            (!id || strcmp(number, id) == 0)) {
            put_line(&line);
            found = true;
        }
    }
    return !found;
}

int run(char **argv)
{
    if (named("pwget") || named("grget"))
        return get_entries(argv);
    char **names = named("useradd")
                       ? parse_options(argv, "G:c:d:g:k:mos:u:", 1,
                                       "[-u uid [-o]] [-g group] [-G groups] [-d home] [-s shell] "
                                       "[-c comment] [-m [-k folder]] name")
                   : named("groupadd") ? parse_options(argv, "g:o", 1, "[-g gid [-o]] name")
                   : named("userdel")  ? parse_options(argv, "r", 1, "[-r] name")
                                       : parse_options(argv, "", 1, "name");
    if (names[1])
        usage();
    require_superuser();
    if (lckpwdf() < 0)
        refuse(CANNOT_UPDATE, USERS, "it is locked");
    if (named("useradd"))
        add_user(*names);
    else if (named("userdel"))
        delete_user(*names);
    else if (named("groupadd"))
        rewrite(GROUPS, drop_entry, *names,
                format_string("%s::%ld:\n", *names, new_id(*names, false)));
    else if (getgrnam(*names))
        rewrite(GROUPS, drop_entry, *names, "");
    else
        refuse(UNKNOWN, *names, "there is no such group");
    return exit_status;
}
