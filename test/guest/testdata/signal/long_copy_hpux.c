/* Signals and faults in the middle of a long copy, once the translator skips through it. */
#include "../check.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>

enum { PAGE = 4096, SIZE = 512 * PAGE, INTERRUPTIONS = 20, GUARD = 300 * PAGE };

static unsigned char *from, *to;
static volatile sig_atomic_t copying, value, interruptions, disorders, faults;
static void *volatile fault_address;

/* Returns how many pages have the new value in their middle. They must all come before the others.
 */
static int pages_done(void)
{
    int done = 0;

    for (int page = 0; page < SIZE / PAGE; page++)
        if (to[page * PAGE + PAGE / 2] == value && done++ != page)
            disorders++;
    return done;
}

static void on_alarm(int sig)
{
    (void)sig;
    int done = copying ? pages_done() : 0;
    interruptions += done > 0 && done < SIZE / PAGE;
}

static void on_fault(int sig, siginfo_t *info, void *context)
{
    (void)sig, (void)context;
    fault_address = info->si_addr;
    mprotect(to + GUARD, PAGE, PROT_READ | PROT_WRITE);
    faults += pages_done() == GUARD / PAGE && to[GUARD - 1] == value;
}

static void copy(int misalignment)
{
    value = (value + 1) & 0xff;
    memset(from + misalignment, value, SIZE);
    copying = 1;
    memcpy(to, from + misalignment, SIZE);
    copying = 0;
    CHECK(memcmp(to, from + misalignment, SIZE) == 0);
}

int main(void)
{
    struct itimerval often = {{0, 1000}, {0, 1000}}, never = {{0, 0}, {0, 0}};

    from = malloc(SIZE + 4);
    to = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(from && to != MAP_FAILED);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL);
    setitimer(ITIMER_REAL, &often, NULL);
    for (int round = 0; round < 16 || interruptions < INTERRUPTIONS; round++)
        copy(round % 4);
    setitimer(ITIMER_REAL, &never, NULL);

    struct sigaction mend = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO};
    sigaction(SIGSEGV, &mend, NULL);
    sigaction(SIGBUS, &mend, NULL);
    for (int misalignment = 0; misalignment < 4; misalignment++) {
        mprotect(to + GUARD, PAGE, PROT_READ);
        copy(misalignment);
        CHECK_EQ((unsigned char *)fault_address - to, GUARD);
        CHECK_EQ(faults, misalignment + 1);
    }
    CHECK(disorders == 0);
    return 0;
}
