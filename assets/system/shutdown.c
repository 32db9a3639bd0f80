/* shutdown and wall: warn the users, and then halt, restart or go to single-user mode. */
#include "system.h"

#include <sys/reboot.h>

static void broadcast(const char *text)
{
    const char *line = own_line(), *sender = user_name(getuid());
    char *message =
        format_string("\r\nBroadcast message from %s (%s), %s\r\n%s", sender,
                      line ? line : "no terminal", format_time("%a %b %e %H:%M", time(NULL)), text);

    write_to_users(NULL, message);
    free(message);
}

static int wall(char **argv)
{
    const char *path = *parse_options(argv, "", 0, "[file]");
    FILE *file = path ? fopen(path, "r") : stdin;

    if (!file)
        die_of(path);
    Text text = read_all(file);
    text_append(&text, "", 0);
    for (size_t i = 0; i < text.length; i++)
        if (iscntrl((unsigned char)text.data[i]) && !isspace((unsigned char)text.data[i]))
            text.data[i] = '?';
    broadcast(text.data);
    return 0;
}

int run(char **argv)
{
    enum { DEFAULT_GRACE = 60 };

    if (named("wall"))
        return wall(argv);
    char **operands = parse_options(argv, "hry", 0, "[-h|-r] [-y] [seconds|now]");
    if (count_words(operands) > 1)
        usage();
    long long grace = !*operands                      ? DEFAULT_GRACE
                      : strcmp(*operands, "now") == 0 ? 0
                                                      : parse_number(*operands, 0);
    char how = last_option("hr"), request = how == 'h' ? '0' : how == 'r' ? REQUEST_REBOOT : 'S';
    const char *what = how == 'h' ? "halt" : how == 'r' ? "restart" : "go to single-user mode";

    require_superuser();
    if (!how && !tell_init('\n'))
        die("the machine was not booted through init, so it has no single-user mode; give -h or "
            "-r");
    if (grace > 0) {
        broadcast(
            format_string("The system will %s in %lld seconds. Please log off.\n", what, grace));
        sleep(grace < INT_MAX ? grace : INT_MAX);
        if (!option('y') && isatty(STDIN_FILENO) && !confirm("go on?"))
            return 1;
    }
    broadcast(format_string("The system will %s now.\n", what));
    if (tell_init(request))
        return 0;
    /* Without init there are no scripts to run. */
    reboot(how == 'r' ? RB_AUTOBOOT : RB_HALT);
    die_of("cannot stop the machine");
}
