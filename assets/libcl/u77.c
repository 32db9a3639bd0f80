/*
 * libU77: BSD's routines of section 3F, for programs that did not link it statically. The lengths
 * of strings come after all other arguments. Those that can fail return 0 or errno.
 */
#include "unit.h"
#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

int iargc_(void)
{
    return FTN_300_IARGC();
}

void getarg_(const int *number, char *value, int length)
{
    Ftn_getarg(number, value, &length);
}

void getenv_(char *name, char *value, int name_length, int value_length)
{
    GETENV(name, name_length, value, value_length);
}

void flush_(const int *number)
{
    struct unit *unit = find_unit(*number);
    if (unit && (unit->writing || unit->direct))
        fflush(unit->stream);
}

int system_(char *command, int length)
{
    char *string = to_c_string((struct text){command, length});
    fflush(NULL);
    int status = system(string);
    free(string);
    return status;
}

static int outcome(int result)
{
    return result == 0 ? 0 : errno;
}

static int on_path(int (*call)(const char *), struct text name)
{
    char *path = to_c_string(name);
    int result = outcome(call(path));
    free(path);
    return result;
}

static int on_paths(int (*call)(const char *, const char *), struct text from, struct text to)
{
    char *old = to_c_string(from), *new = to_c_string(to);
    int result = outcome(call(old, new));
    free(old);
    free(new);
    return result;
}

int chdir_(char *name, int length)
{
    return on_path(chdir, (struct text){name, length});
}

int unlink_(char *name, int length)
{
    return on_path(unlink, (struct text){name, length});
}

int rename_(char *from, char *to, int from_length, int to_length)
{
    return on_paths(rename, (struct text){from, from_length}, (struct text){to, to_length});
}

int link_(char *from, char *to, int from_length, int to_length)
{
    return on_paths(link, (struct text){from, from_length}, (struct text){to, to_length});
}

int symlnk_(char *from, char *to, int from_length, int to_length)
{
    return on_paths(symlink, (struct text){from, from_length}, (struct text){to, to_length});
}

int access_(char *name, const char *mode, int name_length, int mode_length)
{
    int wanted = F_OK;
    for (int i = 0; i < mode_length; i++)
        wanted |= mode[i] == 'r' ? R_OK : mode[i] == 'w' ? W_OK : mode[i] == 'x' ? X_OK : 0;
    char *path = to_c_string((struct text){name, name_length});
    int result = outcome(access(path, wanted));
    free(path);
    return result;
}

int getcwd_(char *name, int length)
{
    char path[PATH_MAX + 1];
    if (!getcwd(path, sizeof path))
        return errno;
    assign_text((struct text){name, length}, text_of(path));
    return 0;
}

int hostnm_(char *name, int length)
{
    char host[256] = "";
    int result = outcome(gethostname(host, sizeof host - 1));
    assign_text((struct text){name, length}, text_of(host));
    return result;
}

void getlog_(char *name, int length)
{
    assign_text((struct text){name, length}, text_of(getlogin()));
}

int getpid_(void)
{
    return getpid();
}

int getuid_(void)
{
    return getuid();
}

int getgid_(void)
{
    return getgid();
}

int kill_(const int *process, const int *signal)
{
    return outcome(kill(*process, *signal));
}

int ierrno_(void)
{
    return errno;
}

void sleep_(const int *seconds)
{
    sleep(*seconds);
}

int time_(void)
{
    return time(NULL);
}

static struct tm *now(void)
{
    return localtime(&(time_t){time(NULL)});
}

void fdate_(char *date, int length)
{
    char *line = asctime(now());
    assign_text((struct text){date, length}, (struct text){line, strcspn(line, "\n")});
}

void idate_(int *date)
{
    const struct tm *t = now();
    memcpy(date, (int[]){t->tm_mday, t->tm_mon + 1, t->tm_year + 1900}, 3 * sizeof *date);
}

void itime_(int *clock)
{
    const struct tm *t = now();
    memcpy(clock, (int[]){t->tm_hour, t->tm_min, t->tm_sec}, 3 * sizeof *clock);
}

/* Gives the user and system seconds since a mark, and moves the mark. */
static float time_since(struct tms *mark, float *seconds)
{
    struct tms then = *mark;
    float ticks = sysconf(_SC_CLK_TCK);
    times(mark);
    seconds[0] = (mark->tms_utime - then.tms_utime) / ticks;
    seconds[1] = (mark->tms_stime - then.tms_stime) / ticks;
    return seconds[0] + seconds[1];
}

float etime_(float *seconds)
{
    return time_since(&(struct tms){0}, seconds);
}

float dtime_(float *seconds)
{
    static struct tms last;
    return time_since(&last, seconds);
}
