/* getty: readies a terminal line, shows issue(4), reads a name and becomes login. */
#include "getty.h"

#include <sys/ioctl.h>

enum { LONGEST_ANSWER = 255, TTY_GROUP = 10 };

static int check(const char *path)
{
    Config config = {.path = path, .say = say_on_stderr};

    if (access(path, R_OK) < 0)
        die_of(path);
    for (const Definition *entry = read_definitions(&config); entry; entry = entry->next)
        printf("%s: %ld baud, then %ld; next %s\n", entry->label,
               baud_rate(cfgetospeed(&entry->initial)), baud_rate(cfgetospeed(&entry->final)),
               entry->next_label);
    return config.mistakes > 0;
}

/* Takes the line back from its last user, and makes it the controlling terminal. */
static void open_line(const char *line)
{
    const char *path = format_string(DEVICES "%s", line);

    setsid();
    int fd = open(path, O_RDWR);
    if (fd < 0)
        die_of(path);
    if (!isatty(fd))
        die("%s is not a terminal", path);
    if (ioctl(fd, TIOCSCTTY, 0) < 0)
        die("%s belongs to another session", path);
    fchown(fd, 0, TTY_GROUP);
    fchmod(fd, 0622);
    use_as_streams(fd);
}

static void record_line(const char *line)
{
    struct utmpx record;

    find_own_record(&record);
    record.ut_type = LOGIN_PROCESS;
    SET_TEXT(record.ut_user, "LOGIN");
    name_line(&record, line);
    put_record(&record);
}

/* Keys are read one by one, since a break, which arrives as a NUL, must act at once. */
static void set_initial_modes(struct termios modes)
{
    modes.c_iflag = (modes.c_iflag & ~(IGNBRK | BRKINT)) | ICRNL;
    modes.c_oflag |= OPOST | ONLCR;
    modes.c_lflag &= ~(ICANON | ISIG | ECHO | IEXTEN);
    tcsetattr(STDIN_FILENO, TCSADRAIN, &modes);
}

typedef enum { ANSWERED, ABANDONED, BROKEN } Outcome;

static Outcome read_answer(char *answer, const cc_t *keys)
{
    for (size_t length = 0;; fflush(stdout)) {
        unsigned char key;

        if (read(STDIN_FILENO, &key, 1) != 1)
            exit(0);
        if (key == '\0')
            return BROKEN;
        /* If an end of file ended getty, a key held down would make init give up on the line. */
        if (key == '\n' || key == keys[VINTR] || key == keys[VEOF]) {
            answer[length] = '\0';
            putchar('\n');
            return key == '\n' ? ANSWERED : ABANDONED;
        }
        if (key == keys[VERASE] || key == '\b' || key == keys[VKILL]) {
            for (size_t kept = key == keys[VKILL] || !length ? 0 : length - 1; length > kept;
                 length--)
                fputs("\b \b", stdout);
        } else if (key >= ' ' && length < LONGEST_ANSWER) {
            putchar(answer[length++] = key);
        }
    }
}

/* Any words after the name are for login, which takes them as variables. */
static _Noreturn void log_in(char *answer)
{
    List argv = split_list("login -p --", " ");

    for (char *word; (word = next_word(&answer));)
        list_add(&argv, word);
    execv(LOGIN, argv.items);
    die_of(LOGIN);
}

int run(char **argv)
{
    char **operands =
        parse_options(argv, "c:ht:", 0, "[-h] [-t seconds] line [speed [type]], or -c file");
    char answer[LONGEST_ANSWER + 1];

    if (option('c'))
        return check(option('c'));
    if (!*operands)
        usage();
    require_superuser();
    const char *line = operands[0], *label = operands[1], *type = label ? operands[2] : NULL;
    if (strncmp(line, DEVICES, strlen(DEVICES)) == 0)
        line += strlen(DEVICES);
    if (type && strcmp(type, "none") != 0)
        setenv("TERM", type, true);
    const Definition *list =
        read_definitions(&(Config){.path = "/etc/gettydefs", .say = say_on_stderr});
    const Definition *entry = label ? find_definition(list, label) : NULL;

    alarm(number_option('t', 0, 0));
    open_line(line);
    record_line(line);
    for (bool fresh = true;;) {
        entry = entry ? entry : list;
        if (fresh) {
            set_initial_modes(entry->initial);
            putchar('\n');
            show_file("/etc/issue");
        }
        fputs(entry->prompt, stdout);
        fflush(stdout);
        Outcome outcome = read_answer(answer, entry->final.c_cc);
        if ((fresh = outcome == BROKEN))
            entry = find_definition(list, entry->next_label);
        else if (outcome == ANSWERED && answer[strspn(answer, " ")])
            break;
    }
    alarm(0);
    fflush(stdout);
    tcsetattr(STDIN_FILENO, TCSADRAIN, &entry->final);
    log_in(answer);
}
