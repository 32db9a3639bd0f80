/* login: checks who is at a terminal, and starts that user's shell. */
#include "system.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <sys/resource.h>
#include <utmp.h>

extern char **environ;

#define PASSWD "/usr/bin/passwd"

enum { ATTEMPTS = 3, PATIENCE = 60, PENALTY = 1, TTY_GROUP = 10 };

static struct utmpx record;
static const char *line;

static void time_out(int sig)
{
    static const char message[] = "\nLogin timed out.\n";
    struct termios modes;

    if (tcgetattr(STDIN_FILENO, &modes) == 0) {
        modes.c_lflag |= ECHO;
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    }
    write(STDOUT_FILENO, message, strlen(message));
    _exit(128 + sig);
}

static _Noreturn void refuse(const char *reason)
{
    puts(reason);
    exit(1);
}

/* Reads without stdio, so that what is typed ahead is left for the shell. */
static char **ask_name(void)
{
    for (;;) {
        Text answer = {0};
        char c;

        fputs("login: ", stdout);
        fflush(stdout);
        for (text_append(&answer, "", 0);; text_append(&answer, &c, answer.length < LINE_MAX)) {
            if (read(STDIN_FILENO, &c, 1) != 1)
                refuse("");
            if (c == '\n')
                break;
        }
        List words = split_list(answer.data, " \t\r");
        if (words.count)
            return words.items;
    }
}

/* Whether a line of the file begins with the word; `absent` if there is no such file. */
static bool is_listed(const char *path, const char *word, bool absent)
{
    Config config = {.path = path};
    bool found = false;

    if (!open_config(&config))
        return absent && errno == ENOENT;
    for (char *rest; !found && (rest = next_entry(&config, LINE_MAX));) {
        const char *first = next_word(&rest);
        found = first && strcmp(first, word) == 0;
    }
    close_config(&config);
    return found;
}

/* The hash that d_passwd has for a shell, or NULL. */
static char *dialup_hash(const char *shell)
{
    Config config = {.path = "/etc/d_passwd"};
    char *hash = NULL;

    if (!open_config(&config))
        return NULL;
    for (char *rest; !hash && (rest = next_entry(&config, LINE_MAX));) {
        const char *program = strsep(&rest, ":"), *field = strsep(&rest, ":");
        if (strcmp(program, shell) == 0)
            hash =
                rest ? copy_string(field) : "*"; /* without its second colon it matches nothing */
    }
    close_config(&config);
    return hash;
}

/* See dialups(4). */
static bool passes_dialup(const char *shell)
{
    if (!is_listed("/etc/dialups", format_string(DEVICES "%s", line), false))
        return true;
    const char *hash = dialup_hash(shell);
    if (!hash)
        hash = dialup_hash(DEFAULT_SHELL);
    return !hash || !*hash || ask_password("Dialup Password:", hash);
}

static bool is_remote(void)
{
    return record.ut_host[0];
}

/* An address is the machine's own if a socket can be bound to it. */
static bool is_from_another_host(void)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = record.ut_addr};
    int fd = socket(AF_INET, SOCK_DGRAM, 0);
    bool own = record.ut_addr != INADDR_ANY && record.ut_addr != INADDR_BROADCAST &&
               !IN_MULTICAST(record.ut_addr) && bind(fd, &address, sizeof address) == 0;

    close(fd);
    return is_remote() && !own;
}

static bool superuser_lacks_password(void)
{
    bool lacks = false;

    setpwent();
    for (const struct passwd *user; (user = getpwent());)
        lacks = lacks || (user->pw_uid == 0 && !*user->pw_passwd);
    endpwent();
    return lacks;
}

static void note_host(const char *host)
{
    struct in_addr address = {INADDR_ANY};
    bool numeric = inet_aton(host, &address);
    const struct hostent *known =
        numeric ? gethostbyaddr(&address, sizeof address, AF_INET) : gethostbyname(host);

    if (known && !numeric)
        memcpy(&address, known->h_addr, sizeof address);
    SET_TEXT(record.ut_host, known ? known->h_name : *host ? host : "?");
    record.ut_addr = address.s_addr;
}

static void note_failure(const char *name)
{
    struct utmpx failure = record;

    failure.ut_type = LOGIN_PROCESS;
    SET_TEXT(failure.ut_user, name);
    gettimeofday(&failure.ut_tv, NULL);
    append_record(BTMP_FILE, &failure);
}

static bool may_enter(const struct passwd *user)
{
    bool known =
        user && !*user->pw_passwd ? true : ask_password("Password:", user ? user->pw_passwd : "*");

    if (!passes_dialup(user ? shell_of(user) : DEFAULT_SHELL) || !known)
        return false;
    if (user->pw_uid == 0 && is_remote() && !*user->pw_passwd) {
        puts("The superuser has no password, and so cannot log in over the network.");
        return false;
    }
    return user->pw_uid != 0 || is_listed("/etc/securetty", line, true);
}

/* Leaves *words at what the user typed: the name, and any variables. */
static struct passwd *authenticate(char ***words)
{
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        alarm(PATIENCE);
        if (attempt || !**words)
            *words = ask_name();
        struct passwd *user = keep_user(getpwnam(**words));
        bool admitted = may_enter(user);
        alarm(0);
        if (admitted)
            return user;
        note_failure(**words);
        sleep(PENALTY);
        puts("Login incorrect");
    }
    syslog(LOG_AUTH | LOG_NOTICE, "%d failures on %s", ATTEMPTS, line);
    exit(1);
}

static void renew_password(const struct passwd *user)
{
    int status = 1;

    puts("Your password has expired. Choose a new one.");
    fflush(stdout);
    pid_t pid = fork();
    if (pid == 0) {
        if (become_user(user))
            execl(PASSWD, "passwd", user->pw_name, NULL);
        die_of(PASSWD);
    }
    if (pid < 0 || waitpid(pid, &status, 0) < 0 || status != 0)
        exit(1);
}

static bool is_variable(const char *setting, const char *name)
{
    return strncmp(setting, name, strlen(name)) == 0 && setting[strlen(name)] == '=';
}

/* Keeps what describes the terminal, the display, the time zone and the language. */
static void clear_environment(void)
{
    char **kept = environ;

    for (char **setting = environ; *setting; setting++)
        if (is_variable(*setting, "TERM") || is_variable(*setting, "TZ") ||
            is_variable(*setting, "DISPLAY") || is_variable(*setting, "LANG") ||
            strncmp(*setting, "LC_", strlen("LC_")) == 0)
            *kept++ = *setting;
    *kept = NULL;
}

/* A word after the name is a variable, or else the value of L0, L1 and so on. */
static void set_typed_variables(char **words)
{
    /* These could take a user out of a restricted shell. */
    static const char *const protected[] = {"ENV", "FPATH", "IFS", "SHLIB_PATH", "LD_PRELOAD"};
    int unnamed = 0;

    for (; *words; words++) {
        bool allowed = true;
        for (size_t i = 0; i < COUNT(protected); i++)
            allowed = allowed && !is_variable(*words, protected[i]);
        if (allowed)
            putenv(strchr(*words, '=') ? *words : format_string("L%d=%s", unnamed++, *words));
    }
}

static _Noreturn void start_session(const struct passwd *user, char **variables)
{
    const char *shell = shell_of(user), *home = user->pw_dir, *type = type_of_line(line);

    record.ut_type = USER_PROCESS;
    SET_TEXT(record.ut_user, user->pw_name);
    put_record(&record);
    fchown(STDIN_FILENO, user->pw_uid, TTY_GROUP);
    fchmod(STDIN_FILENO, 0620);
    if (!become_user(user))
        die_of(user->pw_name);
    if (chdir(home) < 0) {
        complain("%s: %s; your home is / instead", home, strerror(errno));
        chdir(home = "/");
    }
    /* A remote terminal's own word for its type is better than the table's. */
    if (type && !(is_remote() && getenv("TERM")))
        setenv("TERM", type, true);
    set_typed_variables(variables);
    setenv("HOME", home, true);
    setenv("LOGNAME", user->pw_name, true);
    setenv("MAIL", format_string("/var/mail/%s", user->pw_name), true);
    setenv("PATH", "/usr/bin", true);
    setenv("SHELL", shell, true);
    reset_signals();
    execl(shell, format_string("-%s", strrchr(shell, '/') ? strrchr(shell, '/') + 1 : shell), NULL);
    die_of(shell);
}

int run(char **argv)
{
    char **words = parse_options(argv, "h:p", 0, "[name [variable=value ...]]");
    bool recorded = find_own_record(&record);

    setvbuf(stdout, NULL, _IONBF, 0);
    if (geteuid() != 0)
        die("it must be set-uid to the superuser");
    if (!isatty(STDIN_FILENO) || !(line = own_line()))
        die("standard input is not a terminal");
    if (getuid() != 0 && (option('h') || option('p')))
        die("only the superuser may give -h or -p");
    if (getuid() != 0 && (!recorded || strncmp(record.ut_line, line, sizeof record.ut_line) != 0))
        die("run `exec login' in the shell that you logged in to");
    /* The caller's limit must not keep a login, or a failure, out of the records. */
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY});
    if (!option('p'))
        clear_environment();
    if (option('h'))
        note_host(option('h'));
    name_line(&record, line);
    /* Whoever came in could become the superuser with su. */
    if (is_from_another_host() && superuser_lacks_password())
        refuse("Nobody can log in from another host until root has a password.");

    catch_signal(SIGALRM, time_out);
    catch_signal(SIGQUIT, SIG_IGN);
    catch_signal(SIGTSTP, SIG_IGN);
    const struct passwd *user = authenticate(&words);
    if (user->pw_uid != 0 && access("/etc/nologin", F_OK) == 0) {
        show_file("/etc/nologin");
        refuse("Logins are disabled.");
    }
    if (has_expired(parse_age(user->pw_age)))
        renew_password(user);
    start_session(user, words + 1);
}
