/* The requests of the XTEST extension, for the core keyboard and pointer. */
#include <X11/Xlibint.h>
#include <X11/extensions/XTest.h>
#include <X11/extensions/xtestproto.h>

/* The extension's number on this server, or 0. Xlib keeps a list of those that were looked up. */
static int opcode_of(Display *display)
{
    LockDisplay(display);
    _XExtension *known = display->ext_procs;
    while (known && !(known->name && !strcmp(known->name, XTestExtensionName)))
        known = known->next;
    UnlockDisplay(display);
    XExtCodes *codes = known ? &known->codes : XInitExtension(display, XTestExtensionName);
    return codes ? codes->major_opcode : 0;
}

/* Locks the display and gives a request of zeros to fill, unless the server lacks the extension. */
static void *begin(Display *display, int minor, size_t size)
{
    int opcode = opcode_of(display);

    if (!opcode)
        return NULL;
    LockDisplay(display);
    xReq *request = _XGetRequest(display, opcode, size);
    request->data = minor;
    memset(request + 1, 0, size - sizeof *request);
    return request;
}

static int end(Display *dpy)
{
    UnlockDisplay(dpy);
    SyncHandle();
    return 1;
}

static Bool end_with_reply(Display *display, void *reply)
{
    Bool answered = _XReply(display, reply, 0, xTrue);
    end(display);
    return answered;
}

Bool XTestQueryExtension(Display *display, int *first_event, int *first_error, int *major,
                         int *minor)
{
    xXTestGetVersionReq *request = begin(display, X_XTestGetVersion, sizeof *request);
    xXTestGetVersionReply reply;

    if (!request)
        return False;
    request->majorVersion = XTestMajorVersion;
    request->minorVersion = XTestMinorVersion;
    if (!end_with_reply(display, &reply))
        return False;
    *first_event = *first_error = 0;
    *major = reply.majorVersion;
    *minor = reply.minorVersion;
    return True;
}

Bool XTestCompareCursorWithWindow(Display *display, Window window, Cursor cursor)
{
    xXTestCompareCursorReq *request = begin(display, X_XTestCompareCursor, sizeof *request);
    xXTestCompareCursorReply reply;

    if (!request)
        return False;
    request->window = window;
    request->cursor = cursor;
    return end_with_reply(display, &reply) && reply.same;
}

Bool XTestCompareCurrentCursorWithWindow(Display *display, Window window)
{
    return XTestCompareCursorWithWindow(display, window, XTestCurrentCursor);
}

static int fake(Display *display, int type, int detail, Window root, int x, int y,
                unsigned long delay)
{
    xXTestFakeInputReq *request = begin(display, X_XTestFakeInput, sizeof *request);

    if (!request)
        return 0;
    request->type = type;
    request->detail = detail;
    request->time = delay;
    request->root = root;
    request->rootX = x;
    request->rootY = y;
    return end(display);
}

int XTestFakeKeyEvent(Display *display, unsigned keycode, Bool press, unsigned long delay)
{
    return fake(display, press ? KeyPress : KeyRelease, keycode, None, 0, 0, delay);
}

int XTestFakeButtonEvent(Display *display, unsigned button, Bool press, unsigned long delay)
{
    return fake(display, press ? ButtonPress : ButtonRelease, button, None, 0, 0, delay);
}

/* The screen -1 is the one that the pointer is on. */
int XTestFakeMotionEvent(Display *display, int screen, int x, int y, unsigned long delay)
{
    Window root = screen < 0 ? None : RootWindow(display, screen);
    return fake(display, MotionNotify, False, root, x, y, delay);
}

int XTestFakeRelativeMotionEvent(Display *display, int dx, int dy, unsigned long delay)
{
    return fake(display, MotionNotify, True, None, dx, dy, delay);
}

int XTestGrabControl(Display *display, Bool impervious)
{
    xXTestGrabControlReq *request = begin(display, X_XTestGrabControl, sizeof *request);

    if (!request)
        return 0;
    request->impervious = impervious;
    return end(display);
}

void XTestSetGContextOfGC(GC gc, GContext id)
{
    gc->gid = id;
}

void XTestSetVisualIDOfVisual(Visual *visual, VisualID id)
{
    visual->visualid = id;
}

/* Forgets the requests that have not been sent, and tells whether there were any. */
Status XTestDiscard(Display *display)
{
    LockDisplay(display);
    Status any = display->bufptr != display->buffer;
    for (char *at = display->buffer; at < display->bufptr; at += ((xReq *)at)->length * 4) {
        uint64_t before = X_DPY_GET_REQUEST(display) - 1;
        X_DPY_SET_REQUEST(display, before);
        if (((xReq *)at)->length == 0) /* a big request, which is the buffer's last */
            break;
    }
    display->bufptr = display->buffer;
    static const xReq none;
    display->last_req = (char *)&none;
    UnlockDisplay(display);
    return any;
}
