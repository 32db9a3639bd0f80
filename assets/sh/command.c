/* Simple commands: assignments, and calling a built-in, a function or a program. */
#include "sh.h"

Table functions;

typedef struct {
    const Builtin *builtin;
    int argc;
    char **argv;
} Call;

void undefine_function(const char *name)
{
    Function *function = table_find(&functions, name);
    if (function) {
        tree_release(function->definition->tree);
        table_remove(&functions, name);
    }
}

void define_function(const Node *definition)
{
    definition->tree->references++;
    undefine_function(definition->name);
    Function *function = table_insert(&functions, definition->name, sizeof *function);
    function->definition = definition;
}

static void trace(char *const *assignments, char *const *words, int fd)
{
    Buffer line = {0};
    buffer_puts(&line, expand_prompt("PS4", "+ "));
    for (; assignments && *assignments; assignments++) {
        buffer_puts(&line, *assignments);
        buffer_add(&line, ' ');
    }
    for (; words && *words; words++) {
        buffer_puts(&line, *words);
        buffer_add(&line, ' ');
    }
    line.data[line.length - 1] = '\n';
    write_all(fd, line.data, line.length);
}

static char *assignment_target(const Word *word)
{
    return word->subscript ? temp_format("%s[%s]", word->name, expand_string(word->subscript))
                           : temp_copy(word->name);
}

static List expand_arguments(const Word *word)
{
    List arguments = {0};
    for (; word; word = word->next) {
        const Builtin *builtin =
            word->name && arguments.count ? find_builtin(arguments.items[0]) : NULL;
        if (builtin && builtin->kind & DECLARES)
            list_add(&arguments,
                     temp_format("%s=%s", assignment_target(word), expand_assignment(word->value)));
        else
            expand_fields(word->parts, &arguments);
    }
    return arguments;
}

/* Makes the assignments, and returns them as set -x shows them. */
static List assign(const Word *word, bool temporary, bool exported)
{
    List shown = {0};
    if (word && temporary)
        push_scope(false);
    for (; word; word = word->next) {
        const char *value = expand_assignment(word->value), *target = assignment_target(word);
        if (temporary)
            make_local(word->name, false);
        set_reference(target, value);
        if (exported)
            declare_variable(word->name)->flags |= VAR_EXPORT;
        if (options.xtrace)
            list_add(&shown, temp_format("%s=%s", target, value));
    }
    return shown;
}

static int call_function(const Node *definition, int argc, char **argv)
{
    enter_call(argv[0]);
    definition->tree->references++;
    defer(tree_release, definition->tree);
    push_arguments(argv + 1, argc - 1);
    push_scope(true);
    defer_restore(&shell.loops, sizeof shell.loops);
    shell.loops = 0;
    int status = execute(definition->body, false);
    shell.flow = FLOW_NORMAL;
    return status;
}

static void call_builtin(void *argument)
{
    const Call *call = argument;
    int status = call->builtin->run(call->argv);
    if (!out_flush()) {
        warn("%s: Cannot write: %s.", call->argv[0], strerror(errno));
        status = 1;
    }
    shell.status = status;
}

static int call_program(const Node *node, char **argv, bool default_path, bool last)
{
    const char *path =
        default_path ? search_path(argv[0], DEFAULT_PATH, X_OK) : find_program(argv[0]);
    if (!path) {
        warn_not_found(argv[0]);
        return STATUS_NOT_FOUND;
    }
    Job *job = last && !traps_are_set() ? NULL : job_new(node, false);
    if (job && job_fork(job) != 0)
        return job_wait(job);
    exec_program(path, argv);
}

/* Skips "command", "command -p" and "command --" before the name of what to run. */
static char **skip_command_prefix(char **argv, bool *default_path)
{
    while (strcmp(argv[0], "command") == 0 && !table_find(&functions, "command")) {
        char **rest = argv + 1;
        for (; *rest && strcmp(*rest, "-p") == 0; rest++)
            *default_path = true;
        if (*rest && strcmp(*rest, "--") == 0)
            rest++;
        else if (*rest && **rest == '-')
            break;
        if (!*rest)
            break;
        argv = rest;
    }
    return argv;
}

/* Reads a function's definition from the file of that name on FPATH. */
static const Function *autoload(const char *name)
{
    const char *directories = get_variable("FPATH");
    const char *path = directories && !strchr(name, '/') &&
                               !search_path(name, variable_or("PATH", DEFAULT_PATH), X_OK)
                           ? search_path(name, directories, R_OK)
                           : NULL;
    int fd = path ? open(path, O_RDONLY) : -1;
    if (fd >= 0)
        run_file(fd, path);
    return table_find(&functions, name);
}

int execute_simple(const Node *node, bool last)
{
    bool default_path = false;
    shell.substitution_status = 0;
    List words = expand_arguments(node->words);
    char **argv = words.count ? skip_command_prefix(words.items, &default_path) : NULL;
    bool plain = argv == words.items;
    Call call = {argv ? find_builtin(argv[0]) : NULL, argv ? words.count - (argv - words.items) : 0,
                 argv};
    bool special = call.builtin && call.builtin->kind & SPECIAL && plain;
    bool is_exec = call.builtin && call.builtin->run == builtin_exec;
    /* The trace goes to standard error as it was before the command's own redirections. */
    int *trace_fd = options.xtrace ? temporary_copy(STDERR_FILENO) : NULL;
    if (!apply_redirections(node->redirections, is_exec)) {
        if (special)
            raise_error(1);
        return 1;
    }
    List assigned = assign(node->assignments, argv && !special,
                           argv && (!special || (is_exec && call.argc > 1)));
    if (trace_fd && (assigned.count || argv))
        trace(assigned.items, words.items, *trace_fd);
    if (trace_fd)
        close_if_open(trace_fd);
    if (!argv)
        return shell.substitution_status;

    const Function *function = plain && !special ? table_find(&functions, argv[0]) : NULL;
    if (!function && !call.builtin && plain)
        function = autoload(argv[0]);
    if (function)
        return call_function(function->definition, call.argc, argv);
    if (!call.builtin)
        return call_program(node, argv, default_path, last);
    if (special)
        call_builtin(&call);
    else if (!attempt(call_builtin, &call) && shell.interrupted)
        raise_error(shell.status);
    return shell.status;
}
