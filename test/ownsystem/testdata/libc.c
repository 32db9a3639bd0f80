/* A stand-in for HP's libc; see libc.h. */
#include "libc.h"

#include <abi/fcntl.h>
#include <abi/signal.h>

#include "call.h"

int main(int argc, char **argv);

const char *const library_name = "the stand-in's libc";

void signal_return(void) __attribute__((visibility("hidden")));

void _start(int argc, char **argv)
{
    enum { FRAME_VERSION = 0x6211988, FRAME_SIZE = 0x570 };
    if (CALL(fss, 0, 0, 0) == 0 &&
        CALL(sigsetreturn, signal_return, FRAME_VERSION, FRAME_SIZE) != -1)
        CALL(exit, main(argc, argv), 0, 0);
    CALL(exit, 125, 0, 0);
}

void say(int file, const char *text)
{
    for (; *text != '\0'; text++)
        CALL(write, file, text, 1);
}

int copy_file(const char *path)
{
    static char buffer[8192];
    long file = CALL(open, path, O_RDONLY, 0), count;
    while ((count = CALL(read, file, buffer, sizeof buffer)) > 0)
        CALL(write, 1, buffer, count);
    return count;
}

int append(const char *path, const char *text)
{
    long file = CALL(open, path, O_WRONLY | O_CREAT | O_APPEND, 0644);
    say(file, text);
    return CALL(close, file, 0, 0);
}

int run(char **argv)
{
    char *nothing = 0;
    int status = -1;
    long self = CALL(getpid, 0, 0, 0);
    CALL(fork, 0, 0, 0);
    if (CALL(getpid, 0, 0, 0) != self)
        CALL(exit, CALL(execve, argv[0], argv, &nothing), 0, 0);
    CALL(wait, &status, 0, 0);
    return status;
}

void signal_self(void (*handler)(int))
{
    long vector[3] = {(long)handler, 0, 0};
    CALL(sigvector, SIGUSR1, vector, 0);
    CALL(kill, CALL(getpid, 0, 0, 0), SIGUSR1, 0);
}

unsigned long text_address(void)
{
    return (unsigned long)library_name;
}
