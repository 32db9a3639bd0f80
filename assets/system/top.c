/* top: the busiest processes, from pstat(2). */
#include "system.h"

#include <curses.h>
#include <stdarg.h>
#include <sys/param.h>
#include <sys/pstat.h>

typedef struct {
    struct pst_dynamic machine;
    struct pst_status *processes;
    int count;
} Sample;

static Sample now, before;
static FILE *report; /* in place of the screen */
static int row;

static void put_row(const char *format, ...) PRINTF_LIKE;

static void put_row(const char *format, ...)
{
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (report)
        fprintf(report, "%s\n", line);
    else if (row < LINES)
        mvaddnstr(row++, 0, line, COLS - 1);
}

static long ticks_between(int state)
{
    return now.machine.psd_cpu_time[state] - before.machine.psd_cpu_time[state];
}

static double percent(long ticks)
{
    long all = 0;
    for (int state = 0; state < PST_MAX_CPUSTATES; state++)
        all += ticks_between(state);
    return all > 0 ? 100.0 * MIN(ticks, all) / all : 0;
}

/* Since the last sample; in the first, over the life of the process. */
static double share(const struct pst_status *process)
{
    long ticks = process->pst_cptickstotal;
    if (!before.count)
        return 100 * process->pst_pctcpu;
    for (int i = 0; i < before.count; i++)
        if (before.processes[i].pst_pid == process->pst_pid)
            ticks -= before.processes[i].pst_cptickstotal;
    return percent(MAX(ticks, 0));
}

static int busier(const void *left, const void *right)
{
    double difference = share(right) - share(left);
    return (difference > 0) - (difference < 0);
}

static void take_sample(void)
{
    free(before.processes);
    before = now;
    if (pstat_getdynamic(&now.machine, sizeof now.machine, 1, 0) < 0)
        die_of("pstat");
    size_t room = now.machine.psd_activeprocs + 16;
    now.processes = allocate(room, sizeof *now.processes);
    if ((now.count = pstat_getproc(now.processes, sizeof *now.processes, room, 0)) < 0)
        die_of("pstat");
    qsort(now.processes, now.count, sizeof *now.processes, busier);
}

static long kilobytes(long pages)
{
    return pages * (sysconf(_SC_PAGE_SIZE) / 1024);
}

static void show_process(const struct pst_status *p)
{
    static const char *const states[] = {
        [PS_SLEEP] = "sleep", [PS_RUN] = "run", [PS_STOP] = "stop", [PS_ZOMBIE] = "zomb"};
    long used = p->pst_utime + p->pst_stime;
    put_row("%5ld %-8.8s %3ld %2ld %6ldK %6ldK %-5s %3ld:%02ld %6.2f %6.2f %.*s", (long)p->pst_pid,
            user_name(p->pst_uid), (long)p->pst_pri, (long)p->pst_nice,
            kilobytes(p->pst_dsize + p->pst_tsize + p->pst_ssize), kilobytes(p->pst_rssize),
            p->pst_stat >= PS_SLEEP && p->pst_stat <= PS_ZOMBIE ? states[p->pst_stat] : "other",
            used / 60, used % 60, 100 * p->pst_pctcpu, share(p), TEXT(p->pst_ucomm));
}

static void show_sample(int first)
{
    const struct pst_dynamic *m = &now.machine;
    char host[MAXHOSTNAMELEN + 1] = "";
    gethostname(host, MAXHOSTNAMELEN);
    row = 0;
    put_row("System: %-40s %s", host, format_time("%a %b %e %H:%M:%S %Y", time(NULL)));
    put_row("Load averages: %.2f, %.2f, %.2f", m->psd_avg_1_min, m->psd_avg_5_min,
            m->psd_avg_15_min);
    put_row("%d processes: %ld sleeping, %ld running", now.count, (long)m->psd_sl, (long)m->psd_rq);
    put_row("Cpu states: %5.1f%% user, %5.1f%% nice, %5.1f%% system, %5.1f%% idle",
            percent(ticks_between(CP_USER)), percent(ticks_between(CP_NICE)),
            percent(ticks_between(CP_SYS)), percent(ticks_between(CP_IDLE)));
    put_row("Memory: %ldK real, %ldK virtual, %ldK free", kilobytes(m->psd_rm),
            kilobytes(m->psd_vm), kilobytes(m->psd_free));
    put_row("%s", "");
    put_row("  PID USERNAME PRI NI    SIZE     RES STATE   TIME  %%WCPU   %%CPU COMMAND");
    for (int i = first; i < now.count && i - first < number_option('n', 0, INT_MAX); i++)
        show_process(&now.processes[i]);
}

/* Returns when it is time for another sample, or false at the key q. */
static bool watch(int seconds)
{
    enum { HEADING_ROWS = 7 };
    static int first;
    for (long long end = milliseconds() + (long long)seconds * SECOND;;) {
        int page = MAX(LINES - HEADING_ROWS, 1);
        first = first < now.count ? MAX(first, 0) : 0;
        erase();
        show_sample(first);
        timeout(MAX(end - milliseconds(), 0));
        int key = getch();
        if (key == 'q' || key == 'Q' || key == ERR || key == ' ')
            return key == ERR || key == ' ';
        first += key == 'j' ? page : key == 'k' ? -page : key == 't' ? -first : 0;
    }
}

int run(char **argv)
{
    if (*parse_options(argv, "d:f:n:s:", 0, "[-d displays] [-f file] [-n processes] [-s seconds]"))
        usage();
    int seconds = MIN(number_option('s', 1, 5), INT_MAX / SECOND);
    number_option('n', 0, 0); /* is checked before the screen is taken */
    if (option('f') && !(report = fopen(option('f'), "a")))
        die_of(option('f'));
    if (!report && !(isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)))
        report = stdout;
    long long displays = number_option('d', 1, report ? 1 : LLONG_MAX);
    if (!report) {
        initscr();
        cbreak();
        noecho();
    }
    for (bool more = true; more && displays--;) {
        take_sample();
        if (!report) {
            more = watch(displays ? seconds : 0);
            continue;
        }
        show_sample(0);
        if (fflush(report) == EOF)
            die_of("cannot write");
        sleep(displays ? seconds : 0);
    }
    if (!report)
        endwin();
    return 0;
}
