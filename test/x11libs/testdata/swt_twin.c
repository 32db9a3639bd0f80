/* A library with those of SWT's JNI functions that swt.c calls, whose arrays are plain addresses.
 */
#include <X11/IntrinsicP.h>
#include <X11/extensions/Print.h>
#include <X11/extensions/XTest.h>
#include <Xm/XmAll.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

#define NATIVE(name, result)                                                                       \
    long Java_org_eclipse_swt_internal_motif_OS__1##name(                                          \
        void *env, void *class, void *a, long b, long c, long d, long e, long f, long g, long h)   \
    {                                                                                              \
        return (long)(result);                                                                     \
    }
#define FORWARD(name) NATIVE(name, forward((void (*)(void))name, a, b, c, d, e, f, g, h))

static __attribute__((noipa)) long forward(void (*function)(void), void *a, long b, long c, long d,
                                           long e, long f, long g, long h)
{
    return ((long (*)(void *, ...))function)(a, b, c, d, e, f, g, h);
}

NATIVE(topLevelShellWidgetClass, topLevelShellWidgetClass)
NATIVE(XtClass, XtClass((Widget)a))
NATIVE(XtDisplay, XtDisplay((Widget)a))
NATIVE(XtIsRealized, XtIsRealized((Widget)a))
NATIVE(XtIsTopLevelShell, XtIsTopLevelShell((Widget)a) != 0)
NATIVE(XtParent, XtParent((Widget)a))
NATIVE(XtWindow, XtWindow((Widget)a))

FORWARD(XInitThreads)
FORWARD(XKeysymToKeycode)
FORWARD(XSetInputFocus)
FORWARD(XSync)
FORWARD(XTestFakeButtonEvent)
FORWARD(XTestFakeKeyEvent)
FORWARD(XTestFakeMotionEvent)
FORWARD(XmCreateForm)
FORWARD(XmCreatePushButton)
FORWARD(XmCreateTextField)
FORWARD(XmStringCompare)
FORWARD(XmStringCreateLocalized)
FORWARD(XmTextGetString)
FORWARD(XmTextSetString)
FORWARD(XpGetPrinterList)
FORWARD(XtAddCallback)
FORWARD(XtAppCreateShell)
FORWARD(XtAppPending)
FORWARD(XtAppProcessEvent)
FORWARD(XtCreateApplicationContext)
FORWARD(XtGetValues)
FORWARD(XtManageChild)
FORWARD(XtOpenDisplay)
FORWARD(XtPopup)
FORWARD(XtToolkitInitialize)
FORWARD(XtToolkitThreadInitialize)
FORWARD(XtTranslateCoords)
