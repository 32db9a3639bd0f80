/* One connection, shared by the threads of DCE or POSIX, or used by a program with none. */
#if defined DCE
#include <dce/pthread.h>
#define USUAL pthread_attr_default
#elif defined POSIX
#include <pthread.h>
#define USUAL NULL
#endif
#include <X11/Intrinsic.h>

#include "check.h"

static Display *display;

static void *converse(void *prefix)
{
    for (int i = 0; i < 50; i++) {
        char name[32];
        snprintf(name, sizeof name, "%s%d", (char *)prefix, i);
        CHECK_STR(XGetAtomName(display, XInternAtom(display, name, False)), name);
    }
    return NULL;
}

int main(int argc, char **argv)
{
    XtAppContext app;

    CHECK(XInitThreads() && XtToolkitThreadInitialize());
    unsetenv("HOME"); /* so that it is looked up in the user database */
    display = XtDisplay(XtAppInitialize(&app, "Threads", NULL, 0, &argc, argv, NULL, NULL, 0));
#ifdef USUAL
    pthread_t other;
    void *result;
    CHECK_EQ(pthread_create(&other, USUAL, converse, "other"), 0);
    converse("first");
    CHECK_EQ(pthread_join(other, &result), 0);
#else
    converse("only");
#endif
    return XCloseDisplay(display);
}
