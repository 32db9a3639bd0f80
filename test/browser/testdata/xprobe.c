/* An X client that prints the events it gets, one a line, and misbehaves when a function key asks
 * it to.
 *
 *   xprobe [TITLE [WIDTH HEIGHT]]
 */
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/cursorfont.h>
#include <X11/keysym.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COPIED "<b>caf\351</b>"

static Display *display;
static Window window;
static GC gc;
static int width = 300, height = 200;
static unsigned long colours[2];

static Atom atom(const char *name)
{
    return XInternAtom(display, name, False);
}

static unsigned long colour(const char *name)
{
    XColor found, exact;
    return XAllocNamedColor(display, DefaultColormap(display, 0), name, &found, &exact)
               ? found.pixel
               : 0;
}

static void flip(void)
{
    static int shown;
    XSetWindowBackground(display, window, colours[shown ^= 1]);
    XClearWindow(display, window);
}

/* Every pixel is computed and sent for each frame, as by a game. */
static void animate(void)
{
    XImage *image = XGetImage(display, window, 0, 0, width, height, AllPlanes, ZPixmap);
    for (int frame = 0;; frame++) {
        for (int y = 0; y < height; y++)
            memset(image->data + y * image->bytes_per_line, (int)colours[(y + frame) / 16 % 2],
                   image->bytes_per_line);
        XPutImage(display, window, gc, image, 0, 0, 0, 0, width, height);
        XSync(display, True);
    }
}

static void flood(void)
{
    for (unsigned count = 0;; count++) {
        char title[32];
        sprintf(title, "flood %u", count);
        XStoreName(display, window, title);
        XMoveWindow(display, window, 20 + count % 50, 40);
        XBell(display, 0);
        flip();
    }
}

static void send_garbage(void)
{
    unsigned char bytes[4096];
    do {
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = rand() >> 4;
    } while (write(ConnectionNumber(display), bytes, sizeof bytes) > 0);
}

static void grab_and_hang(void)
{
    XGrabPointer(display, window, False, ButtonPressMask, GrabModeSync, GrabModeSync, None, None,
                 CurrentTime);
    XGrabServer(display);
    XSync(display, False);
    puts("grabbed");
    pause();
}

static void obey(KeySym key)
{
    if (key == XK_F1)
        XBell(display, 0);
    else if (key == XK_F2)
        XSetSelectionOwner(display, atom("CLIPBOARD"), window, CurrentTime);
    else if (key == XK_F3)
        XConvertSelection(display, atom("CLIPBOARD"), XA_STRING, atom("PASTED"), window,
                          CurrentTime);
    else if (key == XK_F4)
        grab_and_hang();
    else if (key == XK_F5)
        flood();
    else if (key == XK_F6)
        animate();
    else if (key == XK_F7)
        send_garbage();
    else if (key == XK_space)
        flip();
}

static void report_key(XKeyEvent *event)
{
    char text[8];
    KeySym key;
    XLookupString(event, text, sizeof text, &key, NULL);
    const char *name = XKeysymToString(key);
    printf("%s %s%s%s\n", event->type == KeyPress ? "down" : "up",
           event->state & ControlMask ? "Ctrl+" : "", event->state & Mod1Mask ? "Alt+" : "",
           name ? name : "nothing");
    if (event->type == KeyPress)
        obey(key);
}

static void supply(XSelectionRequestEvent *request)
{
    XEvent answer = {.xselection = {.type = SelectionNotify,
                                    .requestor = request->requestor,
                                    .selection = request->selection,
                                    .target = request->target,
                                    .time = request->time}};
    if (request->target == XA_STRING) {
        XChangeProperty(display, request->requestor, request->property, XA_STRING, 8,
                        PropModeReplace, (unsigned char *)COPIED, sizeof COPIED - 1);
        answer.xselection.property = request->property;
    }
    XSendEvent(display, request->requestor, False, 0, &answer);
}

static void report_pasted(void)
{
    Atom type;
    int format;
    unsigned long length, left;
    unsigned char *text = NULL;
    XGetWindowProperty(display, window, atom("PASTED"), 0, 1024, True, XA_STRING, &type, &format,
                       &length, &left, &text);
    printf("pasted %s\n", text ? (char *)text : "nothing");
}

static void open_window(const char *title)
{
    colours[0] = colour("#2060c0");
    colours[1] = colour("#ffd700");
    window = XCreateSimpleWindow(display, DefaultRootWindow(display), 20, 40, width, height, 0, 0,
                                 colours[0]);
    gc = XCreateGC(display, window, 0, NULL);
    XSizeHints size = {.flags = USPosition, .x = 20, .y = 40};
    XSetStandardProperties(display, window, title, title, None, NULL, 0, &size);
    Atom closing = atom("WM_DELETE_WINDOW");
    XSetWMProtocols(display, window, &closing, 1);
    XDefineCursor(display, window, XCreateFontCursor(display, XC_crosshair));
    XSelectInput(display, window,
                 KeyPressMask | KeyReleaseMask | ButtonPressMask | ButtonReleaseMask |
                     ExposureMask);
    XMapWindow(display, window);
}

int main(int argc, char **argv)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (!(display = XOpenDisplay(NULL))) {
        fputs("xprobe: cannot open the display\n", stderr);
        return 1;
    }
    if (argc > 3) {
        width = atoi(argv[2]);
        height = atoi(argv[3]);
    }
    open_window(argc > 1 ? argv[1] : "Probe");
    for (;;) {
        XEvent event;
        XNextEvent(display, &event);
        switch (event.type) {
        case Expose:
            puts("exposed");
            break;
        case KeyPress:
        case KeyRelease:
            report_key(&event.xkey);
            break;
        case ButtonPress:
        case ButtonRelease:
            printf("%s %u at %d,%d\n", event.type == ButtonPress ? "press" : "release",
                   event.xbutton.button, event.xbutton.x, event.xbutton.y);
            break;
        case MappingNotify:
            XRefreshKeyboardMapping(&event.xmapping);
            break;
        case SelectionRequest:
            supply(&event.xselectionrequest);
            break;
        case SelectionNotify:
            report_pasted();
            break;
        case ClientMessage:
            puts("closed");
            return 0;
        }
    }
}
