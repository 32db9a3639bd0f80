/* What the commands' lines have in common, and the start of each. */
#include "sw.h"

#include <stdarg.h>

#define LOCK_FILE "/var/run/swlock"

const char *target = "/";
List selections;
static List settings; /* keyword=value */
static volatile sig_atomic_t interrupted;

static void add_lines(List *list, const char *path)
{
    Text line = {0};
    FILE *file = open_input(path);
    if (!file)
        exit(failure_status);
    while (read_line(file, &line)) {
        line.data[strcspn(line.data, "#")] = '\0';
        char *item = replace_all(replace_all(line.data, " ", ""), "\t", "");
        if (*item)
            list_add(list, item);
    }
    close_input(file, path);
}

/* Of [host][:]/path, where the host can only be this one. */
char *local_path(const char *name)
{
    char host[256], folder[PATH_MAX];
    size_t length = strcspn(name, ":/");
    gethostname(host, sizeof host);
    const char *first = format_string("%.*s", (int)length, name);
    bool is_this = strcmp(first, host) == 0 || strcmp(first, "localhost") == 0;
    if (name[length] == ':' && length && !is_this)
        die("%s: software can be reached only on this host", name);
    if (name[length] == ':' || (is_this && !name[length]))
        name = name[length] && name[length + 1] ? name + length + 1 : "/";
    if (*name != '/' && !getcwd(folder, sizeof folder))
        die_of(".");
    return *name == '/' ? copy_string(name) : join_path(folder, name);
}

void parse_command_line(char **argv, const char *letters, const char *synopsis)
{
    const char *word;
    char **operands = parse_options(argv, format_string("%sf:x:X:v", letters), 0, synopsis);
    for (int cursor = 0; (word = next_option('X', &cursor));)
        add_lines(&settings, word);
    for (int cursor = 0; (word = next_option('x', &cursor));)
        list_add(&settings, copy_string(word));
    for (int cursor = 0; (word = next_option('f', &cursor));)
        add_lines(&selections, word);
    for (; *operands && **operands != '@'; operands++)
        list_add(&selections, *operands);
    if (*operands && !*++*operands && !*++operands)
        usage();
    if (*operands && operands[1])
        die("there can be only one target");
    if (*operands)
        target = local_path(*operands);
    if (!selections.count && !named("swlist"))
        usage();
}

/* The keyword may have the command's name and a dot before it. */
bool setting(const char *keyword, bool fallback)
{
    const char *plain = format_string("%s=", keyword),
               *own = format_string("%s.%s", command_name, plain);
    for (size_t i = settings.count; i--;) {
        const char *item = settings.items[i];
        if (strncmp(item, plain, strlen(plain)) == 0 || strncmp(item, own, strlen(own)) == 0)
            return !strchr("fF0", strchr(item, '=')[1]);
    }
    return fallback;
}

void tell(const char *format, ...)
{
    va_list arguments;
    if (!setting("verbose", true))
        return;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

static void note_signal(int sig)
{
    interrupted = sig;
}

/* From here on there is something to clear up, so a signal ends the command through exit. */
void defer_signals(void)
{
    static const int signals[] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE};
    for (size_t i = 0; i < COUNT(signals); i++)
        if (signal(signals[i], SIG_IGN) != SIG_IGN)
            catch_signal(signals[i], note_signal);
}

void check_interruption(void)
{
    if (interrupted)
        die("interrupted");
}

static void unlock(void)
{
    unlink(LOCK_FILE);
}

void begin_changes(void)
{
    if (geteuid() != 0)
        die("only the superuser may change the installed software; become root with su");
    defer_signals();
    int fd = open(LOCK_FILE, O_WRONLY | O_CREAT, 0600);
    if (fd >= 0 && lockf(fd, F_TLOCK, 0) < 0)
        die("another command is changing the installed software");
    close_on_exec(fd);
    atexit(unlock);
    umask(022);
}

int run(char **argv)
{
    /* The program is set-uid only so that anyone may list a depot. */
    if (seteuid(getuid()) < 0)
        die_of("cannot give up the superuser's rights");
    return (named("swinstall")  ? swinstall
            : named("swremove") ? swremove
            : named("swconfig") ? swconfig
                                : swlist)(argv);
}
