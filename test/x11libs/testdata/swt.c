/*
 * Drives Motif through the JNI functions of Eclipse's SWT, as a Java machine would: it makes a
 * button and a text field, shows them, clicks and types, and asks what happened.
 */
#include <X11/Intrinsic.h>
#include <X11/keysym.h>
#include <dl.h>

#include "check.h"

/* In this Java machine an array is the address of its elements. */
static void *elements_of(void *env, void *array, void *is_copy)
{
    (void)env, (void)is_copy;
    return array;
}

static void release(void)
{
}

static void unexpected(void)
{
    CHECK_FAIL("SWT made a JNI call that this test lacks");
}

enum { FIRST_GET_ELEMENTS = 183, FIRST_RELEASE_ELEMENTS = 191, ELEMENT_TYPES = 8, JNI_CALLS = 232 };
static void *jni_calls[JNI_CALLS], *jni = jni_calls;
static shl_t swt;

typedef long native(void *env, void *class, ...);

static native *find(const char *name)
{
    char symbol[128];
    native *function;

    snprintf(symbol, sizeof symbol, "Java_org_eclipse_swt_internal_motif_OS__1%s", name);
    if (shl_findsym(&swt, symbol, TYPE_PROCEDURE, &function) != 0)
        CHECK_FAIL("there is no %s", symbol);
    return function;
}

#define OS(name, ...) find(#name)(&jni, NULL, ##__VA_ARGS__)
#define IS_TRUE(boolean) ((unsigned char)(boolean) != 0)

static long app, display;
static int clicks;

static void count_click(void)
{
    clicks++;
}

static void settle(void)
{
    for (OS(XSync, display, False); OS(XtAppPending, app); OS(XSync, display, False))
        OS(XtAppProcessEvent, app, XtIMAll);
}

static void click(long widget)
{
    short x, y;

    OS(XtTranslateCoords, widget, 10, 10, &x, &y);
    CHECK(OS(XTestFakeMotionEvent, display, -1, x, y, 0));
    CHECK(OS(XTestFakeButtonEvent, display, 1, True, 0));
    CHECK(OS(XTestFakeButtonEvent, display, 1, False, 0));
    settle();
}

static void press(KeySym symbol)
{
    int key = (unsigned char)OS(XKeysymToKeycode, display, symbol);

    CHECK(key != 0);
    CHECK(OS(XTestFakeKeyEvent, display, key, True, 0));
    CHECK(OS(XTestFakeKeyEvent, display, key, False, 0));
    settle();
}

static int is_viewable(long widget)
{
    Status (*get_attributes)(Display *, Window, XWindowAttributes *);
    XWindowAttributes attributes;

    CHECK_EQ(shl_findsym(&(shl_t){NULL}, "XGetWindowAttributes", TYPE_PROCEDURE, &get_attributes),
             0);
    CHECK(get_attributes((Display *)display, OS(XtWindow, widget), &attributes));
    return attributes.map_state == IsViewable;
}

int main(int argc, char **argv)
{
    for (int i = 0; i < JNI_CALLS; i++)
        jni_calls[i] = unexpected;
    for (int i = 0; i < ELEMENT_TYPES; i++) {
        jni_calls[FIRST_GET_ELEMENTS + i] = elements_of;
        jni_calls[FIRST_RELEASE_ELEMENTS + i] = release;
    }
    CHECK(argc == 2 && (swt = shl_load(argv[1], BIND_IMMEDIATE | BIND_VERBOSE, 0)));

    int none = 0;
    CHECK(OS(XInitThreads) && IS_TRUE(OS(XtToolkitThreadInitialize)));
    OS(XtToolkitInitialize);
    app = OS(XtCreateApplicationContext);
    CHECK(display = OS(XtOpenDisplay, app, NULL, "swt", "SWT", NULL, 0, &none, NULL));
    CHECK_EQ(OS(XpGetPrinterList, display, NULL, &none), 0);

    long class = OS(topLevelShellWidgetClass);
    long shell = OS(XtAppCreateShell, "swt", "SWT", class, display, NULL, 0);
    long form = OS(XmCreateForm, shell, "form", NULL, 0);
    long label = OS(XmStringCreateLocalized, "Press me");
    long button = OS(XmCreatePushButton, form, "button", &(Arg){"labelString", label}, 1);
    long field = OS(XmCreateTextField, form, "field", &(Arg){"y", 50}, 1);
    OS(XtAddCallback, button, "activateCallback", count_click, NULL);
    OS(XmTextSetString, field, "moti");
    OS(XtManageChild, button);
    OS(XtManageChild, field);
    OS(XtManageChild, form);
    OS(XtPopup, shell, XtGrabNone);
    do
        settle();
    while (!is_viewable(button) && usleep(10000) == 0);

    /* These are macros, which HP's compiler expanded over HP's records. */
    CHECK(IS_TRUE(OS(XtIsTopLevelShell, shell)) && !IS_TRUE(OS(XtIsTopLevelShell, form)));
    CHECK(IS_TRUE(OS(XtIsRealized, field)) && is_viewable(field));
    CHECK_EQ(OS(XtClass, shell), class);
    CHECK_EQ(OS(XtParent, button), form);
    CHECK_EQ(OS(XtDisplay, button), display);

    long shown = 0;
    Dimension width = 0;
    Arg wanted[] = {{"labelString", (XtArgVal)&shown}, {"width", (XtArgVal)&width}};
    OS(XtGetValues, button, wanted, 2);
    CHECK(IS_TRUE(OS(XmStringCompare, shown, label)) && width > 40);

    click(button);
    CHECK_EQ(clicks, 1);
    Window window = OS(XtWindow, shell);
    OS(XSetInputFocus, display, window, RevertToParent, CurrentTime);
    click(field);
    press(XK_End);
    press(XK_x);
    press(XK_BackSpace);
    press(XK_f);
    CHECK_STR((char *)OS(XmTextGetString, field), "motif");
    return 0;
}
