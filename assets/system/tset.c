/* tset and reset: find out the terminal's type, from TERM or ttytype(4), and initialise it. */
#include "system.h"

#include <termcap.h>

/* Gives the type of a mapping `[port][<@>!baud]:type` if it applies, and otherwise NULL. */
static const char *apply_mapping(const char *mapping, const char *port, long baud)
{
    size_t length = strcspn(mapping, "<@=>!:");
    const char *test = mapping + length, *type = strchr(mapping, ':');
    size_t operators = strspn(test, "<@=>!");
    long limit = atol(test + operators);

    if (!type)
        return mapping;
    bool holds = memchr(test,
                        baud < limit   ? '<'
                        : baud > limit ? '>'
                                       : '@',
                        operators) ||
                 (baud == limit && memchr(test, '=', operators));
    if (operators && holds == (memchr(test, '!', operators) != NULL))
        return NULL;
    return !length || (strlen(port) == length && strncmp(mapping, port, length) == 0) ? type + 1
                                                                                      : NULL;
}

static const char *confirm_type(const char *type)
{
    Text answer = {0};

    fprintf(stderr, "TERM = (%s) ", type);
    fflush(stderr);
    setvbuf(stdin, NULL, _IONBF, 0);
    return read_line(stdin, &answer) && answer.length ? answer.data : type;
}

static const char *choose_type(const char *given, long baud)
{
    const char *type = option('h') || option('m') ? NULL : getenv("TERM"), *mapped = NULL;
    int cursor = 0;

    if (!type || !*type)
        type = type_of_line(own_line());
    if (!type)
        type = getenv("TERM") ? getenv("TERM") : "unknown";
    for (const char *mapping; !mapped && (mapping = next_option('m', &cursor));)
        mapped = apply_mapping(mapping, type, baud);
    type = mapped ? mapped : given ? given : type;
    return *type == '?' ? confirm_type(type + 1) : type;
}

static void set_key(struct termios *modes, int index, char letter, const char *name)
{
    const char *key = option(letter);

    if (!key)
        return;
    cc_t c = modes->c_cc[index] = key[0] == '^' && key[1] ? toupper(key[1]) ^ 0x40 : key[0];
    if (!option('Q'))
        fprintf(stderr, "%s set to %s%c\n", name, iscntrl(c) ? "^" : "", iscntrl(c) ? c ^ 0x40 : c);
}

static int put_on_terminal(int c)
{
    return fputc(c, stderr);
}

static void initialise(void)
{
    static const char *const starting[] = {"i1", "is", "i3"}, *const resetting[] = {"r1", "r2",
                                                                                    "r3"};

    for (size_t i = 0; i < COUNT(starting); i++) {
        const char *text = named("reset") ? tgetstr((char *)resetting[i], NULL) : NULL;
        if (text || (text = tgetstr((char *)starting[i], NULL)))
            tputs(text, 1, put_on_terminal);
    }
    fflush(stderr);
}

int run(char **argv)
{
    struct termios modes = {0};

    /* A lone minus sign may stand among the options. */
    for (char **word = argv + 1; *word; word++)
        if (strcmp(*word, "-") == 0)
            *word = "-q";
    const char *given =
        *parse_options(argv, "IQe:hk:m:qrs", 0,
                       "[-] [-IQhrs] [-e erase] [-k kill] [-m [port][test baud]:type] [type]");
    bool on_terminal = tcgetattr(STDERR_FILENO, &modes) == 0;
    if (on_terminal && named("reset")) {
        modes.c_iflag = modes.c_oflag = modes.c_lflag = 0;
        make_sane(&modes);
        tcsetattr(STDERR_FILENO, TCSADRAIN, &modes);
    }
    const char *type = choose_type(given, baud_rate(cfgetospeed(&modes)));
    /* The name goes into commands for the shell. */
    if (type[strcspn(type, " \t\n;&|<>()$`'\"\\*?[")] || tgetent(NULL, type) != 1)
        die("%s: unknown terminal type", type);
    if (on_terminal) {
        set_key(&modes, VERASE, 'e', "Erase");
        set_key(&modes, VKILL, 'k', "Kill");
        tcsetattr(STDERR_FILENO, TCSADRAIN, &modes);
        if (!option('I'))
            initialise();
    }
    if (option('r'))
        fprintf(stderr, "Terminal type is %s\n", type);
    if (option('q'))
        puts(type);
    const char *shell = getenv("SHELL");
    if (option('s'))
        printf(shell && strstr(shell, "csh") ? "setenv TERM %s;\n" : "TERM=%s; export TERM;\n",
               type);
    return 0;
}
