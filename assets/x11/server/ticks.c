/*
 * The timer by which the server shares its time among clients. X.org sets and clears it around each
 * burst of requests; this one runs on until a tick finds the server idle, which saves two system
 * calls for every round trip.
 */
#include "server.h"

#include <signal.h>

static volatile sig_atomic_t busy, running;

static void tick(int)
{
    SmartScheduleTime += SmartScheduleInterval;
    if (!busy) {
        SmartScheduleStopTimer();
        running = false;
    }
}

void start_ticking(void)
{
    busy = true;
    if (running)
        return;
    running = true;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = tick, .sa_flags = SA_RESTART}, NULL);
    SmartScheduleStartTimer();
}

void stop_ticking(void)
{
    busy = false;
}
