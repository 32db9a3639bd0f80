/* The state of the shell, and what its modules offer one another. */
#ifndef SH_H
#define SH_H

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <unistd.h>

#include "memory.h"
#include "syntax.h"

enum { STATUS_ERROR = 2, STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNAL = 128 };

enum {
    MAX_SYNTAX_DEPTH = 256, /* commands, expansions or parentheses inside one another */
    MAX_CALL_DEPTH = 1000,  /* functions, evals, traps and dot scripts */
    MAX_RUN_DEPTH = 8000,   /* the two kinds together, so that the stack never overflows */
    MAX_SUBSCRIPT = 65535,
    FIRST_PRIVATE_FD = 10, /* scripts name descriptors 0 to 9 only */
};

#define DEFAULT_PATH "/usr/bin:/usr/sbin:/sbin"

typedef struct {
    bool allexport, notify, noclobber, errexit, noglob, trackall, interactive, monitor, noexec,
        nounset, verbose, xtrace, privileged, ignoreeof, nolog, markdirs, pipefail, emacs, vi;
} Options;

typedef enum { FLOW_NORMAL, FLOW_BREAK, FLOW_CONTINUE, FLOW_RETURN } Flow;

/* Where raise_error() lands. */
typedef struct Handler {
    struct Handler *outer;
    jmp_buf jump;
    Mark mark;
    int depth;
    bool tested;
} Handler;

typedef struct {
    char **items;
    int count, shifted;
} Arguments;

typedef struct {
    const char *name;   /* $0 */
    const char *script; /* names the file in messages; NULL at the prompt */
    Arguments arguments;
    int status;
    int substitution_status; /* of the latest command substitution */
    int line;
    pid_t pid, last_background;
    bool subshell;
    bool interrupted; /* the error being raised is the interrupt key */
    int commands_read;
    const Node *pipeline_tail; /* about to run; its pipeline's status counts, not its own */
    bool tested;               /* set -e is suspended */
    int depth, calls, loops;
    Flow flow;
    int flow_levels;
    int option_offset;               /* how far getopts is into the word at OPTIND */
    int coprocess_in, coprocess_out; /* 0 if there is none */
    Handler *handler;
} Shell;

extern Shell shell;
extern Options options;

/* error.c */
void warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void raise_error(int status);
_Noreturn void exit_shell(int status);
bool attempt(void (*action)(void *), void *argument);

/* output.c */
bool write_all(int fd, const char *data, size_t length);
void write_error(const char *text);
void out_bytes(const char *data, size_t length);
void out_line(const char *text);
void out_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
bool out_flush(void);
const char *quote(const char *text);
const char *single_quote(const char *text);
const char *decode_escape(const char *text, bool echo_style, Buffer *into);

/* variables.c */
enum {
    VAR_EXPORT = 1,
    VAR_READONLY = 2,
    VAR_INTEGER = 4,
    VAR_LOWER = 8,
    VAR_UPPER = 16,
    VAR_LEFT = 32,
    VAR_RIGHT = 64,
    VAR_ZEROS = 128,
    VAR_SPECIAL = 256
};

typedef struct {
    Entry entry;
    char **values; /* NULL where an element is unset; a scalar is element 0 */
    int count, flags;
    int width; /* of a justified field, or the base of an integer */
} Variable;

extern Table variables;
bool is_name_char(int c);
size_t name_length(const char *text);
bool is_name(const char *text);
void import_environment(char **environment);
char **export_environment(void);
Variable *declare_variable(const char *name);
const char *get_element(const char *name, long long index);
const char *get_variable(const char *name);
const char *variable_or(const char *name, const char *fallback);
void set_element(const char *name, long long index, const char *value);
void set_variable(const char *name, const char *value);
void set_reference(const char *reference, const char *value);
void unset_reference(const char *reference);
void clear_values(const char *name);
void push_scope(bool function);
bool make_local(const char *name, bool function);
void set_arguments(char **items, int count);
void push_arguments(char **items, int count);

/* expand.c, parameter.c */
typedef enum { FROM_SOURCE, FROM_QUOTES, FROM_EXPANSION, EMPTY_QUOTES, FIELD_BREAK } Origin;

/* Expanded text, with the Origin of each byte. The last two origins mark placeholders. */
typedef struct {
    Buffer text, origins;
    bool splitting; /* the result will become fields */
} Expansion;

void emit(Expansion *into, const char *text, Origin origin);
void expand_parts(Expansion *into, const Part *parts, Origin literal);
void expand_parameter(Expansion *into, const Part *part);
void expand_fields(const Part *parts, List *fields);
void split_fields(const Expansion *expansion, int limit, bool glob, List *fields);
char *expand_string(const Part *parts);
char *expand_assignment(const Part *parts);
char *expand_pattern(const Part *parts);
const char *expand_prompt(const char *name, const char *fallback);
const char *home_directory(const char *user);

/* pattern.c, glob.c: in a pattern, a backslash quotes the next byte. */
bool match_pattern(const char *pattern, const char *text, size_t length);
bool has_wildcard(const char *pattern);
int expand_glob(const char *pattern, List *paths);

/* arithmetic.c */
long long evaluate(const char *expression);

/* redirect.c */
int make_private(int fd);
void open_pipe(int ends[2]);
void move_fd(int from, int to);
void close_if_open(void *fd);
int *temporary_copy(int fd);
void save_fd(int fd);
void drop_saved_fds(void);
int open_temporary(char **path);
bool apply_redirections(const Redirection *list, bool permanent);

/* execute.c */
int execute(const Node *node, bool last);
_Noreturn void execute_and_exit(const Node *node);
int run_source(Source *source, bool exit_after);
int run_string(const char *text);
int run_file(int fd, const char *path);
void enter_call(const char *name);
char *substitute_command(const Node *node);

/* command.c, search.c */
typedef struct {
    Entry entry;
    const Node *definition;
} Function;

typedef struct {
    Entry entry;
    char *value;
} Binding;

extern Table functions, aliases, remembered_paths;
int execute_simple(const Node *node, bool last);

void define_function(const Node *definition);
void undefine_function(const char *name);
void bind_name(Table *table, const char *name, const char *value);
void unbind_name(Table *table, const char *name);
void unbind_all(Table *table);
char *next_in_path(const char **path, const char *name);
bool is_usable_file(const char *path, int access_mode);
char *search_path(const char *name, const char *path, int access_mode);
const char *find_program(const char *name);
void warn_not_found(const char *name);
_Noreturn void exec_program(const char *path, char **argv);

/* jobs.c */
typedef struct Job Job;
void set_job_control(bool on);
Job *job_new(const Node *node, bool background);
pid_t job_fork(Job *job);
int job_wait(Job *job);
void job_announce(Job *job);

void report_jobs(void);
bool warn_of_stopped_jobs(void);
void hang_up_jobs(void);

/* traps.c */
enum { TRAP_EXIT = 0, TRAP_ERR = NSIG, TRAP_COUNT };
extern volatile sig_atomic_t signal_pending;
extern int status_before_trap;
void configure_signals(void);
void reset_traps(bool detached);
void run_pending_interrupt(void);
bool traps_are_set(void);
int interrupting_signal(void);
void run_pending_traps(void);
void run_trap(int condition);

/* signals.c */
const char *signal_name(int number);
const char *signal_description(int number);
int signal_from_name(const char *name);

/* options.c */
char **parse_options(char **arguments, const char *extra_letters, char *signs);
char *option_letters(void);
bool option_is_on(const char *name);

/* builtin_test.c */
bool is_unary_test(const char *op);
bool is_binary_test(const char *op);
bool evaluate_condition(const Node *node);

/* builtin_directory.c */
void init_directory(void);
const char *current_directory(void);

/* editor.c, history.c */
bool edit_line(const char *prompt, Buffer *line);

void history_load(void);
void history_add(const char *command);
int history_first(void);
int history_next(void);
const char *history_entry(int number);

/* builtins.c and the builtin_ files */
typedef struct {
    const char *name;
    int (*run)(char **argv);
    enum { REGULAR, SPECIAL = 1, DECLARES = 2 } kind;
} Builtin;

/* The options of a built-in command, by letter: NULL if absent, else the argument or "". */
typedef struct {
    const char *given[128];
    char **operands;
} Flags;

const Builtin *find_builtin(const char *name);
void list_builtins(List *names);
void parse_flags(char **argv, const char *letters, Flags *flags);
int chosen_fd(const Flags *flags, int fallback, int coprocess);
void list_variables(int required, const char *prefix);
char *format_ticks(long ticks, bool seconds_only);
int parse_count(const char *command, const char *text);

#define BUILTIN(name, function, kind) int function(char **argv);
#include "builtins.def"
#undef BUILTIN

#endif
