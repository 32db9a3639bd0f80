/* passwd, chsh and chfn: change a user's entry in passwd(4). */
#include "system.h"

#include <crypt.h>
#include <shadow.h>
#include <sys/resource.h>

#define PASSWD_FILE "/etc/passwd"
#define NEW_FILE "/etc/ptmp"

typedef enum { PASSWORD = 1, GECOS = 4, SHELL = 6, FIELDS } Field;

enum { ATTEMPTS = 3, SHORTEST_PASSWORD = 6, LONGEST_SHELL = 44, MOST_WEEKS = 63 };

static bool is_superuser;

static void write_entry(FILE *out, char *line, Field changed, const char *value)
{
    for (Field field = 0; field < FIELDS; field++) {
        const char *old = line ? strsep(&line, ":") : "";
        fprintf(out, "%s%c", field == changed ? value : old, field == SHELL ? '\n' : ':');
    }
}

/* Replaces the file whole or not at all. Every other line is kept as it is. */
static void change(const struct passwd *user, Field field, const char *value)
{
    size_t length = strlen(user->pw_name);
    bool found = false;
    struct stat status;
    sigset_t all;
    Text line = {0};

    for (const char *c = value; *c; c++)
        if (*c == ':' || iscntrl((unsigned char)*c))
            die("a field cannot hold a colon or a control character");
    /* The caller must not be able to stop this half-way, with the lock held. */
    setuid(0);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY});
    if (lckpwdf() < 0)
        die("cannot lock %s: %s", PASSWD_FILE, strerror(errno));
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    umask(077);
    unlink(NEW_FILE);
    FILE *in = fopen(PASSWD_FILE, "r"), *out = in ? fopen(NEW_FILE, "w") : NULL;
    if (!out)
        die_of(in ? NEW_FILE : PASSWD_FILE);
    while (read_line(in, &line)) {
        if (!found && strncmp(line.data, user->pw_name, length) == 0 && line.data[length] == ':') {
            write_entry(out, line.data, field, value);
            found = true;
        } else {
            fwrite(line.data, 1, line.length, out);
            putc('\n', out);
        }
    }
    if (!found || ferror(in) || fstat(fileno(in), &status) < 0 ||
        fchown(fileno(out), status.st_uid, status.st_gid) < 0 ||
        fchmod(fileno(out), status.st_mode & 07777) < 0 || ferror(out) || fclose(out) == EOF ||
        rename(NEW_FILE, PASSWD_FILE) < 0) {
        complain("%s is unchanged: %s", PASSWD_FILE, found ? strerror(errno) : "the user has gone");
        unlink(NEW_FILE);
    }
    ulckpwdf();
}

/* What is wrong with a password that an ordinary user has chosen, or NULL. */
static const char *weakness(const struct passwd *user, const char *password)
{
    size_t letters = 0, length = strlen(password);

    for (const char *c = password; *c; c++)
        letters += isalpha((unsigned char)*c) != 0;
    if (length < SHORTEST_PASSWORD)
        return "A password needs at least 6 characters.";
    if (letters < 2 || letters == length)
        return "A password needs two letters, and a character that is not a letter, in its first "
               "8.";
    if (strcasecmp(password, user->pw_name) == 0)
        return "The password must differ from the login name.";
    if (strlen(user->pw_passwd) > 2 &&
        strcmp(crypt(password, user->pw_passwd), user->pw_passwd) == 0)
        return "The password must differ from the old one.";
    return NULL;
}

static char *ask_unseen(const char *prompt)
{
    const char *typed = getpass(prompt);
    if (!typed)
        die("there is no terminal to ask at");
    return copy_string(typed);
}

static char *choose_hash(const struct passwd *user)
{
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const char *password = ask_unseen("New password:");
        const char *problem = is_superuser ? NULL : weakness(user, password);

        if (!problem && strcmp(password, ask_unseen("Re-enter new password:")) != 0)
            problem = "They do not match.";
        if (problem) {
            fprintf(stderr, "%s\n", problem);
            continue;
        }
        unsigned short bits = time(NULL) ^ getpid();
        read(open("/dev/random", O_RDONLY), &bits, sizeof bits);
        return *password ? copy_string(crypt(password, salt_from(bits))) : "";
    }
    die("the password is unchanged");
}

static void change_password(const struct passwd *user)
{
    Age age = parse_age(user->pw_age);

    printf("Changing password for %s\n", user->pw_name);
    fflush(stdout);
    if (!is_superuser) {
        if (age.applies && age.least > age.most)
            die("only the superuser may change this password");
        if (age.applies && !has_expired(age) && this_week() < age.changed + age.least)
            die("the password must be kept for %d weeks", age.least);
        if (*user->pw_passwd && !ask_password("Old password:", user->pw_passwd))
            die("that is not the old password");
    }
    const char *hash = choose_hash(user);
    age.applies = age.most || age.least;
    age.changed = this_week();
    change(user, PASSWORD, format_string("%s%s", hash, format_age(age)));
}

static int weeks_option(char letter, int otherwise)
{
    if (!option(letter))
        return otherwise;
    long long days = parse_number(option(letter), 0);
    if (days > MOST_WEEKS * 7)
        die("-%c takes at most %d days", letter, MOST_WEEKS * 7);
    return (days + 6) / 7;
}

static void administer(const struct passwd *user)
{
    Age age = parse_age(user->pw_age);

    if (!is_superuser)
        die("only the superuser may give that option");
    if (option('x') && strcmp(option('x'), "-1") == 0) {
        age = (Age){0};
    } else if (option('x') || option('n')) {
        age = (Age){true, weeks_option('x', age.most), weeks_option('n', age.least),
                    age.changed ? age.changed : this_week()};
    }
    if (option('f')) {
        age.applies = true;
        age.changed = 0;
    }
    const char *hash = option('l') ? "*" : option('d') ? "" : user->pw_passwd;
    change(user, PASSWORD, format_string("%s%s", hash, format_age(age)));
}

static void show_status(const struct passwd *user)
{
    enum { HASH_LENGTH = 13, WEEK = 7 * 24 * 60 * 60 };
    Age age = parse_age(user->pw_age);
    size_t length = strlen(user->pw_passwd);
    char date[16];

    printf("%s %s", user->pw_name, !length ? "NP" : length == HASH_LENGTH ? "PS" : "LK");
    strftime(date, sizeof date, "%m/%d/%y", gmtime(&(time_t){age.changed * WEEK}));
    if (age.applies)
        printf(" %s %d %d", date, age.least * 7, age.most * 7);
    putchar('\n');
}

/* See shells(4). */
static bool is_allowed_shell(const char *path)
{
    setusershell();
    for (const char *shell; (shell = getusershell());)
        if (strcmp(shell, path) == 0)
            return true;
    return false;
}

static void change_shell(const struct passwd *user, const char *shell)
{
    if (!is_superuser && !is_allowed_shell(shell_of(user)))
        die("your shell, %s, is not in /etc/shells, so only the superuser may change it",
            shell_of(user));
    if (*shell != '/' || strlen(shell) > LONGEST_SHELL)
        die("%s: give a full path of at most %d characters", shell, LONGEST_SHELL);
    if (!is_superuser && !is_allowed_shell(shell))
        die("%s is not in /etc/shells", shell);
    if (access(shell, X_OK) < 0)
        die_of(shell);
    change(user, SHELL, shell);
}

static void change_details(const struct passwd *user)
{
    enum { LONGEST_DETAIL = 64 };
    static const char *const questions[] = {"Name", "Location", "Office phone", "Home phone"};
    char *rest = user->pw_gecos;
    Text details = {0}, answer = {0};

    puts("Press Return to keep an answer, or type none to empty it.");
    for (size_t i = 0; i < COUNT(questions); i++) {
        const char *value = rest ? strsep(&rest, ",") : "";
        printf("%s [%s]: ", questions[i], value);
        fflush(stdout);
        if (read_line(stdin, &answer) && answer.length)
            value = strcmp(answer.data, "none") == 0 ? "" : answer.data;
        if (value == answer.data && (strchr(value, ',') || answer.length > LONGEST_DETAIL))
            die("an answer has no comma, and at most %d characters", LONGEST_DETAIL);
        text_append(&details, ",", i > 0);
        text_append(&details, value, strlen(value));
    }
    while (details.length && details.data[details.length - 1] == ',')
        details.data[--details.length] = '\0';
    change(user, GECOS, details.data);
}

static const struct passwd *find_user(const char *name)
{
    const struct passwd *user = name ? getpwnam(name) : getpwuid(getuid());

    if (!user)
        die("%s: unknown user", name ? name : "you");
    if (!is_superuser && user->pw_uid != getuid())
        die("only the superuser may change another user's entry");
    return keep_user(user);
}

int run(char **argv)
{
    char **operands = named("chsh") ? parse_options(argv, "", 1, "name [shell]")
                      : named("chfn")
                          ? parse_options(argv, "", 0, "[name]")
                          : parse_options(argv, "dfln:sx:", 0,
                                          "[-s], or [-d|-l] [-f] [-n days] [-x days] [name]");

    if (count_words(operands) > 1 + named("chsh"))
        usage();
    is_superuser = getuid() == 0;
    const struct passwd *user = find_user(*operands);
    if (named("chsh"))
        change_shell(user, operands[1] ? operands[1] : DEFAULT_SHELL);
    else if (named("chfn"))
        change_details(user);
    else if (option('s'))
        show_status(user);
    else if (last_option("dflnx"))
        administer(user);
    else
        change_password(user);
    return exit_status;
}
