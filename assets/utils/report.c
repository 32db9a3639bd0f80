/* How a command reports its errors, and runs another program. */
#include "utils.h"

#include "missing_port.h"

#include <stdarg.h>
#include <sys/wait.h>

const char *command_name = "utils";
int exit_status, failure_status = 1;

bool named(const char *name)
{
    return strcmp(command_name, name) == 0;
}

static void report(const char *format, va_list arguments, const char *ending)
{
    fflush(stdout);
    fprintf(stderr, "%s: ", command_name);
    vfprintf(stderr, format, arguments);
    fputs(ending, stderr);
    fflush(stderr);
}

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(format, arguments, "\n");
    va_end(arguments);
    exit_status = failure_status;
}

/* Reports errno. Always false, so that a caller can return it. */
bool complain_of(const char *path)
{
    complain("%s: %s", path, strerror(errno));
    return false;
}

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(format, arguments, "\n");
    va_end(arguments);
    exit(failure_status);
}

void die_of(const char *path)
{
    die("%s: %s", path, strerror(errno));
}

bool confirm(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(format, arguments, " (y/n) ");
    va_end(arguments);
    int answer = getchar();
    for (int c = answer; c != '\n' && c != EOF;)
        c = getchar();
    return answer == 'y' || answer == 'Y';
}

void become(char **argv)
{
    execvp(argv[0], argv);
    failure_status = errno == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN;
    if (errno != ENOENT)
        die_of(argv[0]);
    const char *explanation = missing_port(argv[0]);
    die("%s: %s", argv[0], explanation ? explanation : strerror(ENOENT));
}

/* Returns the status as waitpid gives it. */
int run_and_wait(char **argv)
{
    int status;
    fflush(stdout);
    pid_t pid = fork();
    if (pid == 0)
        become(argv);
    if (pid < 0)
        die_of("cannot fork");
    while (waitpid(pid, &status, 0) < 0)
        if (errno != EINTR)
            die_of("cannot wait");
    return status;
}
