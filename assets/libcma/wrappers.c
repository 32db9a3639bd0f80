/*
 * The cma_ functions that DCE's headers put in place of libc's. They existed so that one thread's
 * wait would not stop the others, and to lock libc. Here both come by themselves.
 */
#include "libcma.h"

#include <stdarg.h>
#include <stdio.h>

/* Passes on six words, which is the most that any of these takes. */
#define WRAP(name)                                                                                 \
    long libc_##name(long, long, long, long, long, long) __asm__(#name);                           \
    long cma_##name(long a, long b, long c, long d, long e, long f)                                \
    {                                                                                              \
        return libc_##name(a, b, c, d, e, f);                                                      \
    }

/* clang-format off */
WRAP(open) WRAP(creat) WRAP(close) WRAP(dup) WRAP(dup2) WRAP(pipe) WRAP(fcntl) WRAP(ioctl)
WRAP(read) WRAP(readv) WRAP(write) WRAP(writev) WRAP(select) WRAP(poll) WRAP(lockf)
WRAP(socket) WRAP(socketpair) WRAP(accept) WRAP(connect)
WRAP(recv) WRAP(recvfrom) WRAP(recvmsg) WRAP(send) WRAP(sendto) WRAP(sendmsg)
WRAP(socket2) WRAP(socketpair2) WRAP(sendmsg2) WRAP(recvmsg2)
WRAP(getmsg) WRAP(getpmsg) WRAP(putmsg) WRAP(putpmsg) WRAP(setrlimit)
WRAP(msgrcv) WRAP(msgsnd) WRAP(semop)
WRAP(fork) WRAP(system) WRAP(popen) WRAP(pclose) WRAP(wait) WRAP(wait3) WRAP(waitpid)
WRAP(execv) WRAP(execve) WRAP(execvp) WRAP(sigaction) WRAP(sleep) WRAP(nanosleep)
WRAP(malloc) WRAP(calloc) WRAP(realloc) WRAP(free)
WRAP(fopen) WRAP(fdopen) WRAP(freopen) WRAP(fclose) WRAP(fflush) WRAP(tmpfile) WRAP(tmpnam)
WRAP(tempnam) WRAP(mktemp) WRAP(ctermid) WRAP(cuserid) WRAP(isatty) WRAP(ttyname)
WRAP(fread) WRAP(fwrite) WRAP(fgetc) WRAP(fgets) WRAP(fputc) WRAP(fputs) WRAP(gets) WRAP(puts)
WRAP(getc) WRAP(getchar) WRAP(getw) WRAP(putc) WRAP(putchar) WRAP(putw) WRAP(ungetc)
WRAP(fseek) WRAP(ftell) WRAP(rewind) WRAP(setbuf) WRAP(setvbuf)
WRAP(vprintf) WRAP(vfprintf) WRAP(vsprintf)
    /* clang-format on */

    /* Gathers the arguments of execl and its kin into a vector, and calls `function` with it. */
    static int exec_list(long (*function)(long, long, long, long, long, long), const char *path,
                         const char *first, va_list rest)
{
    va_list counting;
    size_t count = 1;

    va_copy(counting, rest);
    for (const char *each = first; each; each = va_arg(counting, const char *))
        count++;
    va_end(counting);
    const char *vector[count];
    vector[0] = first;
    for (size_t i = 1; i < count; i++)
        vector[i] = va_arg(rest, const char *);
    /* Only execve looks at the word after the list, which is then the environment. */
    return function((long)path, (long)vector, va_arg(rest, long), 0, 0, 0);
}

/* Defines a wrapper whose arguments end in "last, ..."; `call` passes on `rest`. */
#define WRAP_VARIADIC(declaration, call)                                                           \
    int declaration                                                                                \
    {                                                                                              \
        va_list rest;                                                                              \
        va_start(rest, last);                                                                      \
        int result = call;                                                                         \
        va_end(rest);                                                                              \
        return result;                                                                             \
    }

WRAP_VARIADIC(cma_printf(const char *last, ...), vprintf(last, rest))
WRAP_VARIADIC(cma_fprintf(FILE *file, const char *last, ...), vfprintf(file, last, rest))
WRAP_VARIADIC(cma_sprintf(char *text, const char *last, ...), vsprintf(text, last, rest))
WRAP_VARIADIC(cma_scanf(const char *last, ...), vscanf(last, rest))
WRAP_VARIADIC(cma_fscanf(FILE *file, const char *last, ...), vfscanf(file, last, rest))
WRAP_VARIADIC(cma_sscanf(const char *text, const char *last, ...), vsscanf(text, last, rest))
WRAP_VARIADIC(cma_execl(const char *path, const char *last, ...),
              exec_list(libc_execv, path, last, rest))
WRAP_VARIADIC(cma_execle(const char *path, const char *last, ...),
              exec_list(libc_execve, path, last, rest))
WRAP_VARIADIC(cma_execlp(const char *path, const char *last, ...),
              exec_list(libc_execvp, path, last, rest))
