/* A program's +init and +fini lists, under the names that HP's linker gives them. */
/* cc: -Wl,-E */
#include "events.h"

EVENT(A)
EVENT(B)
EVENT(b)
EVENT(handler)

/* Only this gives the status 0. */
static void last(void)
{
    _exit(strcmp(events, "BAhandlerb") != 0);
}

void (*__init_start[])(void) = {A, B};
void (*__fini_start[])(void) = {b, last};
__asm__(".globl __init_len, __fini_len\n\t.set __init_len, 8\n\t.set __fini_len, 8");

int main(void)
{
    CHECK_STR(events, "BA");
    atexit(handler);
    return 2;
}
