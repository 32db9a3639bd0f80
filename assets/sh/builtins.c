/* The table of built-in commands, their option parsing, and those that steer execution. */
#include "sh.h"

static const Builtin builtins[] = {
#define BUILTIN(name, function, kind) {name, function, kind},
#include "builtins.def"
};

static int compare_builtin(const void *name, const void *builtin)
{
    return strcmp(name, ((const Builtin *)builtin)->name);
}

const Builtin *find_builtin(const char *name)
{
    return bsearch(name, builtins, COUNT(builtins), sizeof *builtins, compare_builtin);
}

void list_builtins(List *names)
{
    for (size_t i = 0; i < COUNT(builtins); i++)
        list_add(names, temp_copy(builtins[i].name));
}

/* In `letters`, ":" follows an option that takes an argument, and "#" one that may take a number in
 * the same word. A leading "0" lets negative numbers be operands. */
void parse_flags(char **argv, const char *letters, Flags *flags)
{
    const char *command = *argv++;
    memset(flags, 0, sizeof *flags);
    while (*argv && **argv == '-' && (*argv)[1] &&
           !(*letters == '0' && isdigit((unsigned char)(*argv)[1]))) {
        const char *letter = *argv++ + 1;
        if (strcmp(letter, "-") == 0)
            break;
        while (*letter) {
            const char *known = isalpha((unsigned char)*letter) ? strchr(letters, *letter) : NULL;
            if (!known)
                fail("%s: -%c: A specified flag is not valid for this command.", command, *letter);
            const char **given = &flags->given[(int)*letter++];
            size_t length = known[1] == ':'   ? strlen(letter)
                            : known[1] == '#' ? strspn(letter, "0123456789")
                                              : 0;
            *given = temp_slice(letter, length);
            letter += length;
            if (known[1] == ':' && length == 0 && !(*given = *argv++))
                fail("%s: -%c: This option needs an argument.", command, *known);
        }
    }
    flags->operands = argv;
}

int parse_count(const char *command, const char *text)
{
    char *end;
    errno = 0;
    long value = strtol(text, &end, 10);
    if (*end || end == text || errno || value < 0 || value > INT_MAX)
        fail("%s: %s: The specified number is not valid for this command.", command, text);
    return value;
}

int builtin_true(char **argv)
{
    (void)argv;
    return 0;
}

int builtin_false(char **argv)
{
    (void)argv;
    return 1;
}

int builtin_eval(char **argv)
{
    return run_string(join_words(argv + 1));
}

int builtin_let(char **argv)
{
    long long value = 0;
    while (*++argv)
        value = evaluate(*argv);
    return value == 0;
}

int builtin_dot(char **argv)
{
    if (!argv[1])
        fail(".: This command needs the name of a file.");
    const char *path = search_path(argv[1], variable_or("PATH", DEFAULT_PATH), R_OK);
    int fd = open(path ? path : argv[1], O_RDONLY);
    if (fd < 0)
        fail("%s: Cannot open: %s.", argv[1], strerror(errno));
    if (argv[2])
        push_arguments(argv + 2, count_words(argv + 2));
    return run_file(fd, argv[1]);
}

int builtin_exec(char **argv)
{
    argv += argv[1] && strcmp(argv[1], "--") == 0 ? 2 : 1;
    if (!*argv)
        return 0;
    const char *path = find_program(*argv);
    if (!path) {
        warn_not_found(*argv);
        raise_error(STATUS_NOT_FOUND);
    }
    exec_program(path, argv);
}

static int status_operand(char **argv, int fallback)
{
    if (!argv[1])
        return fallback;
    return (*argv[1] == '-' ? -parse_count(argv[0], argv[1] + 1) : parse_count(argv[0], argv[1])) &
           0xff;
}

int builtin_exit(char **argv)
{
    int status = status_operand(argv, status_before_trap >= 0 ? status_before_trap : shell.status);
    if (warn_of_stopped_jobs())
        return 1;
    exit_shell(status);
}

int builtin_return(char **argv)
{
    int status = status_operand(argv, shell.status);
    shell.flow = FLOW_RETURN;
    return status;
}

int builtin_break(char **argv)
{
    int levels = argv[1] ? parse_count(argv[0], argv[1]) : 1;
    if (levels == 0)
        fail("%s: The number of loops must be at least 1.", argv[0]);
    shell.flow_levels = levels < shell.loops ? levels : shell.loops;
    if (shell.loops)
        shell.flow = *argv[0] == 'b' ? FLOW_BREAK : FLOW_CONTINUE;
    return 0;
}
