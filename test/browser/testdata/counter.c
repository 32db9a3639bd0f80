/* An X program that counts clicks in its title. It prints nothing, and opens its font only at the
 * first click. */
#include <X11/Xlib.h>
#include <stdio.h>
#include <string.h>

int main(void)
{
    Display *display = XOpenDisplay(NULL);
    if (!display)
        return 1;
    XColor orange, exact;
    XAllocNamedColor(display, DefaultColormap(display, 0), "#ff8000", &orange, &exact);
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 300, 200, 0, 0,
                                        orange.pixel);
    GC pen = XCreateGC(display, window, 0, NULL);
    XSetForeground(display, pen, BlackPixel(display, 0));
    XSelectInput(display, window, ExposureMask | ButtonPressMask);
    XMapWindow(display, window);

    XFontStruct *font = NULL;
    for (int clicks = 0;;) {
        XEvent event;
        XNextEvent(display, &event);
        if (event.type == ButtonPress && clicks++ == 0 &&
            (font = XLoadQueryFont(display, "-*-times-bold-r-*-24-*")))
            XSetFont(display, pen, font->fid);
        char title[40];
        sprintf(title, "%d clicks%s", clicks, font ? " in Times" : "");
        XStoreName(display, window, title);
        XClearWindow(display, window);
        XDrawString(display, window, pen, 20, 40, title, strlen(title));
    }
}
