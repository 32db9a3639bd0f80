/* The XTEST extension, through which a client acts as the keyboard and the pointer. */
#ifndef _XTEST_H_
#define _XTEST_H_

#include <X11/Xlib.h>
#include <X11/extensions/xtestconst.h>

_XFUNCPROTOBEGIN

Bool XTestQueryExtension(Display *, int *first_event, int *first_error, int *major, int *minor);
Bool XTestCompareCursorWithWindow(Display *, Window, Cursor);
Bool XTestCompareCurrentCursorWithWindow(Display *, Window);

/* Each acts after a delay in milliseconds, and returns 0 if the server lacks the extension. */
int XTestFakeKeyEvent(Display *, unsigned int keycode, Bool press, unsigned long delay);
int XTestFakeButtonEvent(Display *, unsigned int button, Bool press, unsigned long delay);
int XTestFakeMotionEvent(Display *, int screen, int x, int y, unsigned long delay);
int XTestFakeRelativeMotionEvent(Display *, int dx, int dy, unsigned long delay);

int XTestGrabControl(Display *, Bool impervious);
void XTestSetGContextOfGC(GC, GContext);
void XTestSetVisualIDOfVisual(Visual *, VisualID);
Status XTestDiscard(Display *);

_XFUNCPROTOEND

#endif
