/*
 * Starts the window manager, and while there is none does the least of its work: it installs
 * colormaps, and on a frameless display places the windows and gives out the focus.
 */
#include "server.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "colormapst.h"
#include "dispatch.h"

#define MANAGER "/usr/bin/X11/mwm"

/* It starts this many milliseconds after the first window, which so need not wait for it. */
enum { MANAGER_DELAY = 150 };

/* The words of WM_NORMAL_HINTS, and the flags of the first. */
enum { HINT_FLAGS, HINT_MIN_SIZE = 5, HINT_MAX_SIZE = 7, HINTS_USED = 9 };
enum { HAS_POSITION = 1 << 0 | 1 << 2, HAS_MIN_SIZE = 1 << 4, HAS_MAX_SIZE = 1 << 5 };

static pid_t manager_pid;
static bool manager_is_stale;
/* Set in a window that is to fill the screen. */
static DevPrivateKeyRec fills_screen;

ClientPtr window_manager(void)
{
    for (OtherClients *other = wOtherClients(THE_ROOT); other; other = other->next)
        if (other->mask & SubstructureRedirectMask)
            return rClient(other);
    return NULL;
}

bool is_top_level(WindowPtr window)
{
    return window->parent == THE_ROOT && window->mapped && !window->overrideRedirect &&
           window->drawable.class == InputOutput;
}

static WindowPtr topmost(void)
{
    WindowPtr window = THE_ROOT->firstChild;

    while (window && !is_top_level(window))
        window = window->nextSib;
    return window;
}

static bool manager_lives(void)
{
    return manager_pid > 0 && kill(manager_pid, 0) == 0;
}

static const INT32 *size_hints(WindowPtr window)
{
    static const INT32 none[HINTS_USED];
    PropertyPtr property = find_property(window, XA_WM_NORMAL_HINTS, 32);

    return property && property->size >= HINTS_USED ? property->data : none;
}

/* The manager places no window that was there before it, so those in the corner are moved out. */
static void leave_corner(void)
{
    enum { LEFT = 30, TOP = 50, STEP = 25 };
    int offset = 0;

    for (WindowPtr window = THE_ROOT->lastChild; window; window = window->prevSib) {
        const DrawableRec *d = &window->drawable;
        if (is_top_level(window) && d->x == window->borderWidth && d->y == window->borderWidth &&
            !(size_hints(window)[HINT_FLAGS] & HAS_POSITION)) {
            XID place[] = {max(min(LEFT + offset, (THE_SCREEN->width - d->width) / 2), 0),
                           max(min(TOP + offset, (THE_SCREEN->height - d->height) / 2), 0)};
            ConfigureWindow(window, CWX | CWY, place, serverClient);
            offset += STEP;
        }
    }
}

static CARD32 start_manager(OsTimerPtr, CARD32, void *)
{
    if (window_manager() || manager_lives() || access(MANAGER, X_OK) != 0)
        return 0;
    leave_corner();
    manager_is_stale = false;
    if ((manager_pid = fork()) != 0)
        return 0;
    for (int fd = getdtablesize(); fd-- > 0;)
        close(fd);
    dup(dup(open("/dev/null", O_RDWR)));
    signal(SIGCHLD, SIG_DFL);
    signal(SIGPIPE, SIG_DFL);
    chdir(getenv("HOME"));
    execl(MANAGER, "mwm", NULL);
    _exit(1);
}

/* Returns the width or the height that a window can have, nearest to the screen's. */
static int fitting_size(WindowPtr window, int axis, int size)
{
    const INT32 *hints = size_hints(window);

    if (hints[HINT_FLAGS] & HAS_MAX_SIZE && hints[HINT_MAX_SIZE + axis] > 0)
        size = min(size, hints[HINT_MAX_SIZE + axis]);
    if (hints[HINT_FLAGS] & HAS_MIN_SIZE)
        size = max(size, min(hints[HINT_MIN_SIZE + axis], INT16_MAX));
    return size;
}

static void centre(WindowPtr window, int width, int height, int border)
{
    XID values[] = {max((THE_SCREEN->width - width) / 2 - border, 0),
                    max((THE_SCREEN->height - height) / 2 - border, 0), width, height, border};

    ConfigureWindow(window, CWX | CWY | CWWidth | CWHeight | CWBorderWidth, values, serverClient);
}

static void refit(WindowPtr window)
{
    if (window && window->parent == THE_ROOT && dixGetPrivate(&window->devPrivates, &fills_screen))
        centre(window, fitting_size(window, 0, THE_SCREEN->width),
               fitting_size(window, 1, THE_SCREEN->height), 0);
}

/* A program's main window is the first that it shows, unless that is a dialog. */
static bool is_main(WindowPtr window)
{
    for (WindowPtr other = THE_ROOT->firstChild; other; other = other->nextSib)
        if (other != window && is_top_level(other) && wClient(other) == wClient(window))
            return false;
    return !find_property(window, XA_WM_TRANSIENT_FOR, 32);
}

static void raise_window(WindowPtr window)
{
    ConfigureWindow(window, CWStackMode, &(XID){Above}, serverClient);
}

static void place(WindowPtr window)
{
    bool fills = is_main(window);

    dixSetPrivate(&window->devPrivates, &fills_screen, fills ? window : NULL);
    if (fills)
        refit(window);
    else
        centre(window, window->drawable.width, window->drawable.height, 1);
    raise_window(window);
}

static int map_window(ClientPtr client)
{
    static OsTimerPtr timer;
    REQUEST(xResourceReq);
    REQUEST_SIZE_MATCH(xResourceReq);
    WindowPtr window = find_window(stuff->id);

    if (window && window->parent == THE_ROOT && !window->mapped && !window->overrideRedirect &&
        window->drawable.class == InputOutput && !window_manager()) {
        if (frameless)
            place(window);
        else
            timer = TimerSet(timer, 0, MANAGER_DELAY, start_manager, NULL);
    }
    return ProcMapWindow(client);
}

static int configure_window(ClientPtr client)
{
    REQUEST(xConfigureWindowReq);
    int status = ProcConfigureWindow(client);

    if (status == Success && !window_manager())
        refit(find_window(stuff->window));
    return status;
}

void start_managing(void)
{
    signal(SIGCHLD, SIG_IGN);
    ProcVector[X_MapWindow] = map_window;
    if (frameless)
        ProcVector[X_ConfigureWindow] = configure_window;
}

void reserve_window_marks(void)
{
    dixRegisterPrivateKey(&fills_screen, PRIVATE_WINDOW, 0);
}

static void focus(WindowPtr window)
{
    SetInputFocus(serverClient, inputInfo.keyboard, window->drawable.id, RevertToPointerRoot,
                  CurrentTime, FALSE);
}

/* It is the colormap under the pointer, or where the root is there, that of the topmost window. */
static Colormap wanted_colormap(WindowPtr top)
{
    WindowPtr window = GetSpriteWindow(inputInfo.pointer);

    if (window == THE_ROOT && top) {
        PropertyPtr list = find_property(top, atom("WM_COLORMAP_WINDOWS"), 32);
        window = list && list->size > 0 ? find_window(*(CARD32 *)list->data) : top;
    }
    while (window && window->drawable.class == InputOnly)
        window = window->parent;
    return window ? wColormap(window) : None;
}

/* mwm knows only the size that it started with. Once it is alone, it makes way for another. */
static void retire(ClientPtr manager)
{
    for (int i = 1; i < currentMaxClients; i++)
        if (clients[i] && clients[i] != manager)
            return;
    manager_is_stale = false;
    kill(manager_pid, SIGKILL);
}

/* Each choice is made once, which leaves a program free to make another. */
void manage_windows(void)
{
    static Window focused;
    static Colormap installed;
    ClientPtr manager = window_manager();

    if (manager && manager_is_stale)
        retire(manager);
    if (manager)
        return;
    WindowPtr top = topmost();
    xResourceReq install = {.reqType = X_InstallColormap, .id = wanted_colormap(top)};
    if (install.id != installed && install.id != None)
        PERFORM(install);
    installed = install.id;
    if (frameless && top && top->drawable.id != focused)
        focus(top);
    focused = top ? top->drawable.id : None;
}

void screen_was_resized(void)
{
    for (WindowPtr window = THE_ROOT->firstChild; window; window = window->nextSib)
        refit(window);
    manager_is_stale = manager_lives();
}

/* A window manager gets these as the program's own requests. */
void activate_window(Window id)
{
    WindowPtr window = find_window(id);

    if (!window || !window->parent)
        return;
    MapWindow(window, serverClient);
    raise_window(window);
    if (window->viewable && (frameless || window_manager()))
        focus(window);
}

void close_window(Window id)
{
    WindowPtr window = find_window(id);

    if (!window || wClient(window) == serverClient)
        return;
    PropertyPtr protocols = find_property(window, atom("WM_PROTOCOLS"), 32);
    xEvent message = {.u.clientMessage = {.window = id,
                                          .u.l = {.type = atom("WM_PROTOCOLS"),
                                                  .longs0 = atom("WM_DELETE_WINDOW"),
                                                  .longs1 = currentTime.milliseconds}}};
    message.u.u.type = ClientMessage;
    message.u.u.detail = 32;
    for (size_t i = 0; protocols && i < protocols->size; i++)
        if (((INT32 *)protocols->data)[i] == message.u.clientMessage.u.l.longs0) {
            send_event(wClient(window), &message);
            return;
        }
    CloseDownClient(wClient(window));
}
