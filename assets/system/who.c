/* who: shows the records of utmp(4). */
#include "system.h"

#include <arpa/inet.h>
#include <utmp.h>

/* The option that selects each type of record. */
static const char selectors[] = {[RUN_LVL] = 'r',      [BOOT_TIME] = 'b',    [OLD_TIME] = 't',
                                 [NEW_TIME] = 't',     [INIT_PROCESS] = 'p', [LOGIN_PROCESS] = 'l',
                                 [USER_PROCESS] = 'u', [DEAD_PROCESS] = 'd', [ACCOUNTING] = 'A'};

static bool wants(char letter)
{
    return option(letter) || option('a');
}

static bool is_selected(const struct utmp *record)
{
    if (record->ut_type <= EMPTY || record->ut_type > UTMAXTYPE)
        return false;
    if (record->ut_type == USER_PROCESS && !last_option("rbtpldA"))
        return true;
    return wants(selectors[record->ut_type]);
}

/* The comment on the entry of inittab that a record belongs to. */
static void print_comment(const struct utmp *record)
{
    Config config = {.path = INITTAB};

    if (!open_config(&config))
        return;
    for (char *rest; (rest = next_entry(&config, LINE_MAX));) {
        const char *id = strsep(&rest, ":"), *comment = rest ? strchr(rest, '#') : NULL;
        if (comment && strncmp(id, record->ut_id, sizeof record->ut_id) == 0) {
            printf("  %s", comment + 1 + strspn(comment + 1, " \t"));
            break;
        }
    }
    close_config(&config);
}

static void print_process(const struct utmp *record, const struct stat *terminal)
{
    enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };
    long idle = terminal ? time(NULL) - terminal->st_mtime : 0;

    if (idle >= DAY)
        fputs("  old ", stdout);
    else if (idle >= MINUTE)
        printf(" %2ld:%02ld", idle / HOUR, idle % HOUR / MINUTE);
    else
        fputs("   .  ", stdout);
    printf(" %6d", record->ut_pid);
    if (record->ut_type == INIT_PROCESS || record->ut_type == DEAD_PROCESS)
        printf("  id=%4.*s", TEXT(record->ut_id));
    if (record->ut_type == DEAD_PROCESS)
        printf(" term=%-3d exit=%d", record->ut_exit.e_termination, record->ut_exit.e_exit);
    else if (record->ut_host[0] && !option('R'))
        printf("  %.*s", TEXT(record->ut_host));
    else if (record->ut_type != INIT_PROCESS)
        print_comment(record);
}

static void print_record(const struct utmp *record)
{
    char path[sizeof DEVICES + sizeof record->ut_line];
    struct stat terminal;
    bool on_line = record->ut_type == USER_PROCESS || record->ut_type == LOGIN_PROCESS;

    snprintf(path, sizeof path, DEVICES "%.*s", TEXT(record->ut_line));
    bool present = on_line && stat(path, &terminal) == 0;
    printf("%-8.*s ", (int)sizeof record->ut_user, *record->ut_user ? record->ut_user : "   .");
    putchar(!wants('T') || !on_line ? ' ' : !present ? '?' : terminal.st_mode & 022 ? '+' : '-');
    printf(" %-12.*s %s", (int)sizeof record->ut_line,
           *record->ut_line ? record->ut_line : "     .",
           format_time("%b %e %H:%M", record->ut_time));
    if (record->ut_type == RUN_LVL)
        printf("    %c %4d    %c", record->ut_exit.e_termination, record->ut_pid,
               record->ut_exit.e_exit);
    else if (record->ut_type >= INIT_PROCESS && record->ut_type <= DEAD_PROCESS && !option('s') &&
             (wants('u') || wants('T') || record->ut_type != USER_PROCESS))
        print_process(record, present ? &terminal : NULL);
    if (option('R') && record->ut_host[0])
        printf("  (%.*s)", TEXT(record->ut_host));
    putchar('\n');
}

static int print_names(void)
{
    int count = 0;

    for (const struct utmp *record; (record = getutent());)
        if (record->ut_type == USER_PROCESS)
            printf("%s%.*s", count++ ? " " : "", TEXT(record->ut_user));
    printf("\n# users=%d\n", count);
    return 0;
}

int run(char **argv)
{
    char **operands =
        parse_options(argv, "AHRTabdlmpqrstu", 0, "[-AHRTabdlmpqrstu] [file], or who am i");
    int count = count_words(operands);
    bool only_me = option('m') || count == 2;
    const char *line = own_line();

    if (count > 2 ||
        (count == 2 && (strcmp(operands[0], "am") != 0 || strcasecmp(operands[1], "i") != 0)))
        usage();
    if (count == 1 && (access(*operands, R_OK) < 0 || utmpname(*operands) < 0))
        die_of(*operands);
    if (option('q'))
        return print_names();
    if (only_me && !line)
        die("the process has no terminal");
    if (option('H'))
        printf("NAME       LINE         TIME%s\n",
               last_option("Tadlpu") && !option('s') ? "          IDLE    PID  COMMENTS" : "");
    for (const struct utmp *record; (record = getutent());)
        if (is_selected(record) &&
            (!only_me || strncmp(record->ut_line, line, sizeof record->ut_line) == 0))
            print_record(record);
    return 0;
}
