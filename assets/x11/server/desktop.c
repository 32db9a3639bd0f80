/* Tells the kernel where the windows are, whose they are, and who holds a grab. */
#include "server.h"

#include "osdep.h"
#include "property.h"

enum { ICONIC_STATE = 3, FRAME_DEPTH = 4 };

extern int GrabInProgress;

static bool changed = true;
static Atom wm_state, net_wm_name;

static void tree_changed(WindowPtr parent, WindowPtr child, VTKind)
{
    if (!parent)
        parent = child->parent;
    changed |= !parent || !parent->parent;
}

static void property_changed(CallbackListPtr *, void *, void *data)
{
    Atom name = ((PropertyStateRec *)data)->prop->propertyName;

    changed |= name == XA_WM_NAME || name == net_wm_name || name == wm_state;
}

void start_desktop(void)
{
    wm_state = atom("WM_STATE");
    net_wm_name = atom("_NET_WM_NAME");
    THE_SCREEN->PostValidateTree = tree_changed;
    AddCallback(&PropertyStateCallback, property_changed, NULL);
}

static int descriptor_of(ClientPtr client)
{
    return client && client->osPrivate ? ((OsCommPtr)client->osPrivate)->fd : -1;
}

static ClientPtr grabber_of(DeviceIntPtr device)
{
    GrabInfoPtr info = &device->deviceGrab;

    return info->grab && !info->implicitGrab ? rClient(info->grab) : NULL;
}

static ClientPtr grabber(void)
{
    ClientPtr client = grabber_of(inputInfo.pointer);

    if (GrabInProgress)
        return clients[GrabInProgress];
    return client ? client : grabber_of(inputInfo.keyboard);
}

static void append_covered(struct buffer *message)
{
    RegionRec covered;

    RegionNull(&covered);
    RegionSubtract(&covered, &THE_ROOT->winSize, &THE_ROOT->clipList);
    if (RegionNumRects(&covered) * sizeof(BoxRec) > MAX_TEXT / 2)
        RegionReset(&covered, &(BoxRec){0, 0, THE_SCREEN->width, THE_SCREEN->height});
    append_word(message, RegionNumRects(&covered));
    append(message, RegionRects(&covered), RegionNumRects(&covered) * sizeof(BoxRec));
    RegionUninit(&covered);
}

/* Returns what the window manager says of a window, or 0. */
static CARD32 state_of(WindowPtr window)
{
    PropertyPtr state = find_property(window, wm_state, 32);

    return state && state->size > 0 ? *(CARD32 *)state->data : 0;
}

static WindowPtr managed_within(WindowPtr window, int depth)
{
    WindowPtr found = state_of(window) ? window : NULL;

    for (WindowPtr child = window->firstChild; child && !found && depth; child = child->nextSib)
        found = managed_within(child, depth - 1);
    return found;
}

/* Returns the program's window that a child of the root is or frames, if any. */
static WindowPtr program_window(WindowPtr top, ClientPtr manager)
{
    if (wClient(top) == manager) {
        WindowPtr framed = managed_within(top, FRAME_DEPTH);
        return framed && wClient(framed) != manager ? framed : NULL;
    }
    return is_top_level(top) ? top : NULL;
}

static void append_window(struct buffer *message, WindowPtr window)
{
    const DrawableRec *d = &window->drawable;
    PropertyPtr name = find_property(window, net_wm_name, 8);
    struct buffer title = {0};

    if (name || (name = find_property(window, XA_WM_NAME, 8)))
        append_text(&title, name, MAX_TITLE / 4);
    append_word(message, d->id);
    append_word(message, descriptor_of(wClient(window)));
    append(message, &(BoxRec){d->x, d->y, d->x + d->width, d->y + d->height}, sizeof(BoxRec));
    append_word(message, state_of(window) == ICONIC_STATE);
    append_word(message, title.size);
    append(message, title.data, title.size);
    append(message, "\0\0", -title.size & 3);
    free(title.data);
}

static void append_windows(struct buffer *message)
{
    ClientPtr manager = window_manager();
    size_t count_at = message->size;
    uint32_t count = 0;

    append_word(message, count);
    for (WindowPtr top = THE_ROOT->firstChild; top && count < MAX_WINDOWS; top = top->nextSib) {
        WindowPtr window = program_window(top, manager);
        if (window)
            append_window(message, window), count++;
    }
    memcpy(message->data + count_at, &count, sizeof count);
}

void report_desktop(void)
{
    static struct buffer message;
    static ClientPtr last_grabber;
    ClientPtr grabbing = grabber();

    if (!changed && grabbing == last_grabber)
        return;
    changed = false, last_grabber = grabbing, message.size = 0;
    append_word(&message, descriptor_of(grabbing));
    append_covered(&message);
    append_windows(&message);
    device_send(REQUEST_DESKTOP, message.data, message.size);
}
