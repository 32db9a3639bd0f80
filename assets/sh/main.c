/* sh: start-up, profiles and the interactive loop. See docs/reference/commands.md. */
#include "sh.h"

extern char **environ;

Shell shell;

static void read_profile(void *path)
{
    int fd = open(path, O_RDONLY);
    if (fd >= 0)
        run_file(fd, path);
}

static void read_profiles(bool login)
{
    if (!login && !options.interactive)
        return;
    bool set_id = options.privileged || getuid() != geteuid() || getgid() != getegid();
    if (login)
        attempt(read_profile, "/etc/profile");
    if (login && !set_id)
        attempt(read_profile, temp_format("%s/.profile", variable_or("HOME", ".")));
    if (options.interactive && !set_id && get_variable("ENV"))
        attempt(read_profile, temp_copy(expand_prompt("ENV", "")));
}

static void set_default(const char *name, const char *value)
{
    if (!get_variable(name))
        set_variable(name, value);
}

static void init_variables(void)
{
    import_environment(environ);
    set_variable("IFS", " \t\n");
    set_variable("OPTIND", "1");
    set_variable("PPID", temp_number(getppid()));
    set_default("PATH", DEFAULT_PATH);
    set_default("PS1", geteuid() == 0 ? "# " : "$ ");
    set_default("PS2", "> ");
    set_default("PS4", "+ ");
    init_directory();
}

static void converse(void *argument)
{
    enum { MAX_IGNORED_ENDS = 20 };
    static int ends_in_a_row;
    Source *source = argument;
    shell.commands_read++;
    report_jobs();
    const Tree *tree = parse_next(source);
    if (!tree) {
        bool stays = isatty(STDIN_FILENO) && ++ends_in_a_row < MAX_IGNORED_ENDS;
        if (stays && options.ignoreeof)
            write_error("Use 'exit' to leave the shell.\n");
        else if (!stays || !warn_of_stopped_jobs())
            exit_shell(shell.status);
        return;
    }
    ends_in_a_row = 0;
    history_add(*tree->text);
    if (tree->root)
        execute(tree->root, false);
}

static _Noreturn void interact(Source *source)
{
    source->prompts = true;
    bind_name(&aliases, "r", "fc -s");
    history_load();
    for (;;) {
        Mark start = mark();
        if (!attempt(converse, source)) {
            /* A line with a syntax error is worth recalling; one abandoned with ^C is not. */
            if (shell.interrupted)
                write_error("\n");
            else
                history_add(buffer_string(&source->text));
            source->text.length = 0;
        }
        source->ended = shell.interrupted = false;
        shell.flow = FLOW_NORMAL;
        release(start);
    }
}

static int open_script(const char *name)
{
    int fd = open(name, O_RDONLY);
    const char *found = fd < 0 ? search_path(name, variable_or("PATH", DEFAULT_PATH), R_OK) : NULL;
    if (found)
        fd = open(found, O_RDONLY);
    if (fd >= 0)
        return make_private(fd);
    warn("%s:  not found.", name);
    exit_shell(STATUS_NOT_FOUND);
}

int main(int argc, char **argv)
{
    enum { COMMAND, STANDARD_INPUT, LOGIN, MONITOR };
    char signs[4] = {0};
    const char *command = NULL;
    int fd = STDIN_FILENO;
    shell.pid = getpid();
    shell.name = argc ? argv[0] : "sh";
    init_variables();
    options.emacs = true;
    char **operands = parse_options(argv + (argc > 0), "cslm", signs);
    if (signs[COMMAND]) {
        if (!*operands)
            fail("-c: This option needs a command.");
        command = *operands++;
        if (*operands)
            shell.script = shell.name = *operands++;
    } else if (*operands && !signs[STANDARD_INPUT]) {
        fd = open_script(*operands);
        shell.script = shell.name = *operands++;
    } else if (isatty(STDIN_FILENO) && isatty(STDERR_FILENO)) {
        options.interactive = true;
    }
    set_arguments(operands, count_words(operands));
    set_job_control(signs[MONITOR] ? signs[MONITOR] == '-'
                                   : options.interactive || options.monitor);
    configure_signals();
    read_profiles(signs[LOGIN] || (argc && *argv[0] == '-'));

    Source *source = source_open(command, fd);
    source->verbose = true;
    if (options.interactive && !command && fd == STDIN_FILENO)
        interact(source);
    exit_shell(run_source(source, !options.interactive));
}
