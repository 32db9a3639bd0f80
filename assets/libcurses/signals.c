/* Leaving the terminal usable when a program that has no handlers is stopped or interrupted. */
#include <errno.h>
#include <unistd.h>

#include "screen.h"

volatile sig_atomic_t resize_pending, was_suspended;

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {0};

    action.sa_handler = handler;
    sigaction(number, &action, NULL);
}

static void take_default_action(int number)
{
    sigset_t set;

    handle(number, SIG_DFL);
    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
    kill(getpid(), number);
}

static void on_interrupt(int number)
{
    endwin();
    take_default_action(number);
}

static void on_stop(int number)
{
    int saved_errno = errno;
    bool active = screen && !screen->ended, keypad_on = active && screen->keypad_on;

    if (active) {
        def_prog_mode();
        endwin();
    }
    take_default_action(number);
    handle(number, on_stop);
    if (active) {
        /* Resizing moves memory that the interrupted code may be using, so it waits. */
        was_suspended = 1;
        def_shell_mode();
        resume_screen();
        set_keypad(keypad_on);
        resize_pending = 0;
        doupdate();
        resize_pending = 1;
    }
    errno = saved_errno;
}

static void on_resize(int number)
{
    (void)number;
    resize_pending = 1;
}

static void catch_if_default(int number, void (*handler)(int))
{
    struct sigaction action;

    if (sigaction(number, NULL, &action) < 0 || action.sa_handler != SIG_DFL)
        return;
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, NULL);
}

void catch_signals(void)
{
    catch_if_default(SIGINT, on_interrupt);
    catch_if_default(SIGTERM, on_interrupt);
    catch_if_default(SIGTSTP, on_stop);
    catch_if_default(SIGWINCH, on_resize);
}

static void set_restart(int number, void (*handler)(int), bool restart)
{
    struct sigaction action;

    if (sigaction(number, NULL, &action) < 0 || action.sa_handler != handler)
        return;
    action.sa_flags = restart ? SA_RESTART : 0;
    sigaction(number, &action, NULL);
}

/* A wait for a key must notice a new size of the screen, while the program's own calls must not
 * fail for it. */
void restart_after_own_signals(bool restart)
{
    set_restart(SIGTSTP, on_stop, restart);
    set_restart(SIGWINCH, on_resize, restart);
}
