/* The line editor's commands, as POSIX gives them. */
#include "ed.h"

#include <setjmp.h>
#include <signal.h>

static jmp_buf next_command;
static const char *last_error, *prompt;
static char *file_name;
static bool explaining, prompting, silent;
/* Whether this command and the one before it were refused for the sake of unsaved changes. */
static bool warned, was_warned;
/* The unread commands of a global command, or NULL outside one. */
static const char *command_list;
static volatile sig_atomic_t interrupted, hung_up;

static void run_command(void);

void ed_fail(const char *reason)
{
    last_error = reason;
    puts("?");
    if (explaining)
        puts(reason);
    longjmp(next_command, 1);
}

static void note_signal(int number)
{
    signal(number, note_signal);
    *(number == SIGHUP ? &hung_up : &interrupted) = true;
}

/* Signals take effect only here, where the buffer is whole. */
static void check_signals(void)
{
    if (hung_up) {
        const char *home = getenv("HOME");
        hung_up = false;
        if (ed_buffer.modified && !setjmp(next_command))
            ed_write(home && access(".", W_OK) ? join_path(home, "ed.hup") : "ed.hup", 1,
                     ed_buffer.last);
        exit(1);
    }
    if (interrupted) {
        interrupted = false;
        ed_fail("interrupted");
    }
}

static Text input;

static bool read_typed_line(void)
{
    fflush(stdout);
    bool found = read_line(stdin, &input);
    clearerr(stdin);
    ed_cursor = input.data;
    check_signals();
    return found;
}

/* Points ed_cursor at the next line of commands or text. */
static bool read_input(void)
{
    if (!command_list)
        return read_typed_line();
    if (!*command_list)
        return false;
    input.length = 0;
    text_append(&input, command_list, strcspn(command_list, "\n"));
    command_list += input.length + 1;
    ed_cursor = input.data;
    return true;
}

static EdRange settle(EdRange range, int first, int last, int least)
{
    if (!range.given)
        range = (EdRange){first, last, 0};
    if (range.first < least || range.first > range.last || range.last > ed_buffer.last)
        ed_fail("no such line");
    return range;
}

static EdRange lines_or_current(EdRange range)
{
    return settle(range, ed_buffer.current, ed_buffer.current, 1);
}

/* The letters that ask for the current line to be printed after a command. */
static char print_style[4];

static void read_print_style(void)
{
    for (; *ed_cursor && strchr("lnp", *ed_cursor); ed_cursor++)
        if (!strchr(print_style, *ed_cursor))
            strncat(print_style, ed_cursor, 1);
}

static void end_command(void)
{
    read_print_style();
    if (*ed_cursor)
        ed_fail("unexpected text after the command");
}

static void append(int after)
{
    while (read_input() && strcmp(input.data, ".") != 0)
        ed_insert(after++, input.data, input.length);
}

static void protect_changes(void)
{
    if (ed_buffer.modified && !was_warned) {
        warned = true;
        ed_fail("the changes have not been written");
    }
}

/* The first name that is used is remembered, and later ones if `remember`. */
static const char *read_file_name(bool remember)
{
    if (*ed_cursor && !isblank((unsigned char)*ed_cursor))
        ed_fail("unexpected text after the command");
    ed_skip_blanks();
    if (*ed_cursor && *ed_cursor != '!' && (remember || !file_name)) {
        free(file_name);
        file_name = copy_string(ed_cursor);
    }
    if (!*ed_cursor && !file_name)
        ed_fail("no file name");
    return *ed_cursor ? ed_cursor : file_name;
}

static void report_size(long long bytes)
{
    if (!silent)
        printf("%lld\n", bytes);
}

static void edit(const char *name)
{
    if (ed_buffer.last)
        ed_delete(1, ed_buffer.last);
    ed_forget_undo();
    report_size(ed_read(name, 0));
    ed_forget_undo();
}

static void write_lines(EdRange range)
{
    bool quit = ed_skip('q');
    range = range.given ? lines_or_current(range) : (EdRange){1, ed_buffer.last, 0};
    const char *name = read_file_name(false);
    report_size(ed_write(name, range.first, range.last));
    if (*name != '!' && range.first == 1 && range.last == ed_buffer.last)
        ed_buffer.modified = false;
    if (quit) {
        protect_changes();
        exit(exit_status);
    }
}

/* In the command, % is the file's name and a leading ! the previous command. */
static void run_shell(void)
{
    static char *previous;
    Text command = {0};
    bool expanded = false;
    text_append(&command, "", 0);
    for (const char *at = ed_cursor; *at; at++) {
        if (*at == '%' || (*at == '!' && at == ed_cursor)) {
            const char *value = *at == '%' ? file_name : previous;
            if (!value)
                ed_fail(*at == '%' ? "no file name" : "no previous command");
            text_append(&command, value, strlen(value));
            expanded = true;
        } else {
            at += at[0] == '\\' && at[1] == '%';
            text_append(&command, at, 1);
        }
    }
    free(previous);
    previous = command.data;
    if (expanded)
        puts(previous);
    fflush(stdout);
    if (system(previous) < 0)
        ed_fail("cannot run the shell");
    if (!silent)
        puts("!");
}

static void substitute(EdRange range)
{
    bool all = false, changed = false;
    int occurrence = 1;
    char delimiter = ed_read_delimiter();
    ed_read_pattern(delimiter);
    if (!ed_skip(delimiter))
        ed_fail("a pattern's delimiter is missing");
    if (!ed_read_replacement(delimiter, read_input))
        strcpy(print_style, "p");
    while (read_print_style(), *ed_cursor == 'g' || (*ed_cursor >= '1' && *ed_cursor <= '9')) {
        char *end;
        if (ed_skip('g')) {
            all = true;
        } else {
            occurrence = strtol(ed_cursor, &end, 10);
            ed_cursor = end;
        }
    }
    end_command();
    /* Counted from the end, since a substitution may split its line. */
    for (int left = ed_buffer.last - range.first, after = ed_buffer.last - range.last;
         left >= after; left--)
        changed |= ed_substitute(ed_buffer.last - left, occurrence, all);
    if (!changed && !command_list)
        ed_fail("no match");
    if (!changed)
        *print_style = '\0';
}

/* Reads commands up to a line that does not end in a backslash. */
static void read_command_list(Text *list)
{
    list->length = 0;
    for (bool more = true; more;) {
        size_t length = strlen(ed_cursor);
        more = length && ed_cursor[length - 1] == '\\';
        text_append(list, ed_cursor, length - more);
        text_append(list, "\n", 1);
        if (more && !read_typed_line())
            ed_fail("the commands are unfinished");
    }
}

/* Shows a line for G and V, and tells whether the user wants the list run on it. */
static bool ask_for_commands(int number, Text *list)
{
    ed_print(number, "p");
    if (!read_typed_line())
        ed_fail("the commands are unfinished");
    if (!*ed_cursor)
        return false;
    if (strcmp(ed_cursor, "&") != 0)
        read_command_list(list);
    else if (!list->length)
        ed_fail("no previous command");
    return true;
}

static void global(EdRange range, bool wanted, bool ask)
{
    static Text list;
    static List chosen;
    if (command_list)
        ed_fail("global commands cannot be nested");
    char delimiter = ed_read_delimiter();
    ed_read_pattern(delimiter);
    ed_skip(delimiter);
    chosen.count = list.length = 0;
    for (int number = range.first; number <= range.last; number++)
        if ((ed_buffer.lines[number]->selected = ed_matches(number) == wanted))
            list_add(&chosen, (char *)ed_buffer.lines[number]);
    if (ask) {
        end_command();
    } else {
        ed_cursor = *ed_cursor ? ed_cursor : "p";
        read_command_list(&list);
    }
    for (size_t i = 0, number = 0; i < chosen.count; i++) {
        const EdLine *line = (EdLine *)chosen.items[i];
        if (!line->selected || !(number = ed_find(line, number ? number - 1 : 0)))
            continue;
        ed_buffer.current = number;
        if (ask && !ask_for_commands(number, &list))
            continue;
        for (command_list = list.data; read_input(); check_signals())
            run_command();
        command_list = NULL;
    }
    *print_style = '\0';
}

static void move_or_copy(EdRange range, bool copy)
{
    EdRange target = ed_read_range();
    int after = target.given ? target.last : ed_buffer.current;
    end_command();
    if (!copy) {
        ed_move(range.first, range.last, after);
        return;
    }
    for (int done = 0; done <= range.last - range.first; done++) {
        int source = range.first + done;
        const EdLine *line = ed_buffer.lines[source > after ? source + done : source];
        ed_insert(after + done, line->text, line->length);
    }
}

/* Runs one of the commands that take no address. */
static void run_plain_command(char letter)
{
    if (strchr("hHPqQu", letter))
        end_command();
    if (strchr("eq", letter))
        protect_changes();
    if (command_list && strchr("eEu", letter))
        ed_fail("not allowed in a global command");
    switch (letter) {
    case 'e':
    case 'E':
        edit(read_file_name(true));
        break;
    case 'f':
        puts(read_file_name(true));
        break;
    case 'h':
    case 'H':
        explaining ^= letter == 'H';
        if (last_error && (explaining || letter == 'h'))
            puts(last_error);
        break;
    case 'P':
        prompting = !prompting;
        break;
    case 'u':
        ed_undo();
        break;
    case '!':
        run_shell();
        break;
    default:
        exit(exit_status);
    }
}

static void run_addressed_command(char letter, EdRange range)
{
    int current = ed_buffer.current, last = ed_buffer.last;
    int line = range.given ? range.last : strchr("r=", letter) ? last : current;
    if (strchr("acdij=", letter))
        end_command();
    switch (letter) {
    case 'a':
    case 'i':
        ed_buffer.current = line;
        append(line - (letter == 'i' && line > 0));
        break;
    case 'c':
    case 'd':
        range = lines_or_current(range);
        ed_delete(range.first, range.last);
        if (letter == 'c')
            append(range.first - 1);
        break;
    case 'g':
    case 'G':
    case 'v':
    case 'V':
        global(settle(range, 1, last, 1), tolower(letter) == 'g', isupper(letter));
        break;
    case 'j':
        range = settle(range, current, current + 1, 1);
        if (range.first < range.last)
            ed_join(range.first, range.last);
        break;
    case 'k':
        if (*ed_cursor < 'a' || *ed_cursor > 'z')
            ed_fail("a mark is a small letter");
        ed_marks[*ed_cursor++ - 'a'] = ed_buffer.lines[lines_or_current(range).last];
        end_command();
        break;
    case 'l':
    case 'n':
    case 'p':
        ed_cursor--;
        end_command();
        range = lines_or_current(range);
        for (; range.first < range.last; check_signals())
            ed_print(range.first++, print_style);
        ed_buffer.current = range.last;
        break;
    case 'm':
    case 't':
        move_or_copy(lines_or_current(range), letter == 't');
        break;
    case 'r':
        report_size(ed_read(read_file_name(false), line));
        break;
    case 's':
        substitute(lines_or_current(range));
        break;
    case 'w':
        write_lines(range);
        break;
    case '=':
        printf("%d\n", line);
        break;
    default:
        ed_fail("unknown command");
    }
}

static void run_command(void)
{
    EdRange range = ed_read_range();
    char letter = *ed_cursor++;
    *print_style = '\0';
    if (!letter && range.given)
        ed_print(range.last, "p");
    else if (!letter)
        ed_print(settle(range, ed_buffer.current + 1, ed_buffer.current + 1, 1).last, "p");
    else if (!strchr("eEfhHPqQu!", letter))
        run_addressed_command(letter, range);
    else if (range.given)
        ed_fail("the command takes no address");
    else
        run_plain_command(letter);
    if (*print_style)
        ed_print(ed_buffer.current, print_style);
}

static void start(const char *name)
{
    file_name = copy_string(name);
    if (access(name, F_OK) == 0)
        edit(name);
    else
        fprintf(stderr, "?%s\n", name);
}

int ed_main(char **argv)
{
    if (argv[1] && strcmp(argv[1], "-") == 0)
        argv[1] = "-s";
    char **operands = parse_options(argv, "p:s", 0, "[-p prompt] [-s] [file]");
    silent = option('s');
    prompting = option('p');
    prompt = prompting ? option('p') : "*";
    /* What follows the last command is left for the next program. */
    setvbuf(stdin, NULL, _IONBF, 0);
    signal(SIGQUIT, SIG_IGN);
    signal(SIGINT, note_signal);
    signal(SIGHUP, note_signal);

    if (setjmp(next_command)) {
        /* A script that has gone wrong must not go on to write the file. */
        if (!isatty(STDIN_FILENO))
            return 1;
        command_list = NULL;
    } else if (*operands) {
        start(*operands);
    }
    for (;;) {
        was_warned = warned;
        warned = false;
        if (prompting)
            fputs(prompt, stdout);
        if (!read_input())
            ed_cursor = "q";
        ed_begin_command();
        run_command();
    }
}
