/* init: as process 1, runs the system as inittab(4) says; as a command, asks process 1 for a
 * change. */
#include "init.h"

#include <sys/pstat.h>
#include <sys/reboot.h>
#include <utmp.h>

static char level = SINGLE_USER;
static bool booted; /* the boot entries have run */
/* While it waited for one entry, init may have reaped another or been asked for more. */
static bool has_waited;
static Entry shell = {.id = "sing"};

/* Gives the request that a word names, if it is one of those allowed, or else 0. */
static char parse_request(const char *word, const char *allowed)
{
    char request = *word == 's' ? SINGLE_USER : *word == 'Q' ? 'q' : *word;
    return request && !word[1] && strchr(allowed, request) ? request : 0;
}

static void sleep_a_while(void)
{
    has_waited = true;
    await_event(tend_children(&shell), -1);
}

static void run_to_end(Entry *entry)
{
    for (start(entry); entry->pid;)
        sleep_a_while();
}

/* Runs the entries of two actions in their order, waiting for those of the second. */
static void run_entries(Action started, Action awaited)
{
    for (Entry *entry = entries; entry; entry = entry->next) {
        if (entry->action == awaited && (awaited == SYSINIT || runs_in(entry, level)))
            run_to_end(entry);
        else if (entry->action == started && runs_in(entry, level))
            start(entry);
    }
}

/* Keeps the records of sessions that the embedder has begun since the boot, and drops the rest. */
static void record_boot(void)
{
    struct utmpx *kept = NULL, boot = {.ut_type = BOOT_TIME, .ut_line = BOOT_MSG};
    struct pst_static machine;
    size_t count = 0;

    pstat_getstatic(&machine, sizeof machine, 1, 0);
    for (const struct utmpx *record; (record = getutxent());) {
        if (record->ut_type == USER_PROCESS && record->ut_tv.tv_sec >= machine.boot_time &&
            record->ut_pid > 1 && kill(record->ut_pid, 0) == 0) {
            kept = resize(kept, count + 1, sizeof *kept);
            kept[count++] = *record;
        }
    }
    truncate(UTMP_FILE, 0);
    truncate(UTMPX_FILE, 0);
    put_record(&boot);
    for (size_t i = 0; i < count; i++)
        pututxline(&kept[i]);
    free(kept);
}

/* The record holds the new level, the old one, and how often the new one has been entered before.
 */
static void record_level(char new)
{
    static int visits[UCHAR_MAX + 1];
    struct utmpx record = {.ut_type = RUN_LVL, .ut_pid = visits[(unsigned char)new]++};

    snprintf(record.ut_line, sizeof record.ut_line, RUNLVL_MSG, new);
    record.ut_exit = (struct exit_status){new, level};
    put_record(&record);
}

static bool is_wanted(const Entry *entry)
{
    if (entry->deleted || entry->action == OFF)
        return false;
    return entry->demanded || runs_in(entry, level);
}

static void stop_unwanted(void)
{
    for (Entry *entry = entries; entry; entry = entry->next) {
        if (entry->deleted || entry->action == OFF || level == SINGLE_USER)
            entry->demanded = false;
        if (!is_wanted(entry))
            stop(entry);
    }
}

static bool any_stopping(void)
{
    for (const Entry *entry = entries; entry; entry = entry->next)
        if (entry->kill_at)
            return true;
    return shell.kill_at;
}

static char level_of(char request)
{
    return request == REQUEST_REBOOT ? '0' : request;
}

/* False if a request for a level without the entry cuts the wait short, so one that hangs can be
 * left. */
static bool await_entry(const Entry *entry)
{
    for (; entry->pid; sleep_a_while())
        if (level_requested() && !runs_in(entry, level_of(level_requested())))
            return false;
    return true;
}

/* Starts whatever the level lacks. */
static void dispatch(void)
{
    for (Entry *entry = entries; entry; entry = entry->next) {
        if (!is_wanted(entry))
            continue;
        if (entry->action == RESPAWN || entry->action == ONDEMAND)
            respawn(entry);
        if (entry->ran || (entry->action != ONCE && entry->action != WAIT))
            continue;
        start(entry);
        if (entry->action == WAIT && !await_entry(entry))
            return;
    }
}

static void demand(char letter)
{
    for (Entry *entry = entries; entry; entry = entry->next) {
        if (runs_in(entry, letter)) {
            entry->demanded = true;
            entry->ran = false;
        }
    }
}

static void switch_off(bool again)
{
    end_all_processes();
    say(again ? "The system is restarting." : "The system has halted.");
    reboot(again ? RB_AUTOBOOT : RB_HALT);
    say("cannot stop the machine: %s", strerror(errno));
}

static void enter(char request)
{
    char new = level_of(request);
    static bool begun;
    bool changes = new != level || !begun;

    begun = true;

    if (changes) {
        record_level(new);
        level = new;
        for (Entry *entry = entries; entry; entry = entry->next)
            entry->ran = entry->ran && entry->demanded;
        if (level != SINGLE_USER)
            stop(&shell);
    }
    for (stop_unwanted(); changes && any_stopping();)
        sleep_a_while();
    if (level != SINGLE_USER && !booted) {
        booted = true;
        run_entries(BOOT, BOOTWAIT);
    }
    dispatch();
    if (level_requested())
        return;
    if (level == '0')
        switch_off(request == REQUEST_REBOOT);
    if (level == SINGLE_USER && !shell.pid) {
        say("Single-user mode. Leave the shell to go on.");
        if (!start_single_user_shell(&shell))
            die("the single-user shell does not stay running");
    }
}

/* Reads a line of the console, unless a request comes first. False at the end of input. */
static bool read_answer(int console, char *answer, size_t size)
{
    while (!level_requested()) {
        ssize_t length = read(console, answer, size - 1);
        if (length > 0)
            answer[length - (answer[length - 1] == '\n')] = '\0';
        if (length >= 0 || errno != EAGAIN)
            return length > 0;
        has_waited = true;
        await_event(tend_children(&shell), console);
    }
    return false;
}

/* The table's default level, or else the one that the operator gives. */
static char choose_level(void)
{
    char chosen = default_level(), answer[80];

    if (chosen || !entries)
        return chosen ? chosen : SINGLE_USER;
    int console = open(CONSOLE, O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (console < 0)
        die("%s has no initdefault, and there is no console to ask at", INITTAB);
    while (!chosen) {
        dprintf(console, "Enter the run level (0 to 6, or s): ");
        if (read_answer(console, answer, sizeof answer))
            chosen = parse_request(answer, "0123456S");
        else
            chosen = level_requested() ? take_level_request() : SINGLE_USER;
    }
    close(console);
    return chosen;
}

static void leave_single_user(void)
{
    read_table();
    enter(choose_level());
}

static void serve_requests(void)
{
    if (take_request(REQUEST_POWER_FAILED))
        run_entries(POWERFAIL, POWERWAIT);
    for (const char *request = "qabc"; *request; request++) {
        if (take_request(*request)) {
            read_table();
            stop_unwanted();
            demand(*request);
        }
    }
    if (level_requested()) {
        read_table();
        enter(take_level_request());
    } else if (level == SINGLE_USER && !shell.pid) {
        leave_single_user();
    } else {
        dispatch();
    }
}

static _Noreturn void run_system(const char *first_level)
{
    char first = first_level ? parse_request(first_level, "0123456S") : 0;

    putenv("PATH=/sbin:/usr/sbin:/usr/bin");
    unsetenv("LOGNAME");
    unsetenv("SHELL");
    listen_for_requests();
    if (first_level && !first)
        say("%s is not a run level", first_level);
    record_boot();
    read_table();
    run_entries(SYSINIT, SYSINIT);
    enter(first ? first : choose_level());
    for (;;) {
        if (!has_waited)
            sleep_a_while();
        has_waited = false;
        serve_requests();
    }
}

int run(char **argv)
{
    if (getpid() == 1)
        run_system(argv[1]);
    char **operands = parse_options(argv, "", 1, "0|1|2|3|4|5|6|s|q|a|b|c");
    char request = parse_request(operands[0], "0123456Sqabc");
    if (!request || operands[1])
        usage();
    require_superuser();
    if (!tell_init(request))
        die("the machine was not booted through init, so it has no run levels");
    return 0;
}
