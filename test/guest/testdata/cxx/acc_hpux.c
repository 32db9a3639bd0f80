/* The tables that aCC's linker gathers, and the calls that its code makes, written out in C. */
/* cc: -lCsup -Wl,-E */
#include "events.h"

#include <signal.h>
#include <sys/wait.h>

void _main(void), __pure_virtual_called(void), __dla__FPv(void *);
void *__nwa__FUl(size_t), *__nw__FUi(size_t);

EVENT(A)
EVENT(B)

void (*__ZStaticCtorTable_Start[])(void) = {A, B};
__asm__(".globl __ZStaticCtorTable_End\n"
        "\t.set __ZStaticCtorTable_End, __ZStaticCtorTable_Start + 8");

/* The library's new[] and delete[] must come to a program's own new and delete. */
static char place[8];
static void *deleted;

void *__nw__FUl(size_t size)
{
    return place + size;
}

void __dl__FPv(void *object)
{
    deleted = object;
}

static void run_out(void)
{
    __nw__FUi(0x7f000000);
}

static void check_aborts(void (*function)(void), const char *words)
{
    char text[200] = "";
    int ends[2], status;
    CHECK_EQ(pipe(ends), 0);
    if (fork() == 0) {
        dup2(ends[1], STDERR_FILENO);
        function();
        _exit(0);
    }
    CHECK(wait(&status) > 0 && WTERMSIG(status) == SIGABRT);
    CHECK(read(ends[0], text, sizeof text - 1) > 0 && strstr(text, words));
}

int main(void)
{
    _main();
    _main();
    CHECK_STR(events, "AB");
    CHECK(__nwa__FUl(3) == place + 3);
    __dla__FPv(place);
    CHECK(deleted == place);
    check_aborts(__pure_virtual_called, "pure virtual");
    check_aborts(run_out, "bad_alloc");
    return 0;
}
