/* Reads the device's events. They enter the server by XTEST's devices, so it needs no others. */
#include "server.h"

#include <fcntl.h>
#include <unistd.h>

#include "dispatch.h"
#include "inpututils.h"
#include "mi.h"

enum {
    BUTTONS = 7,
    /* Text is typed a little at a time, so that clients keep up. They must have read a key's
       meaning before it gets the next, hence the longer pause. */
    TYPED_AT_ONCE = 64,
    TYPING_PAUSE = 1,
    REBINDING_PAUSE = 20,
};

static uint32_t buttons_down;
static struct {
    char *text;
    const char *next, *end;
    OsTimerPtr timer;
} typing;

void ProcessInputEvents(void)
{
    mieqProcessInputEvents();
}

static void post_pointer(int type, int button, int flags, const ValuatorMask *position)
{
    QueuePointerEvents(GetXTestDevice(inputInfo.pointer), type, button, flags, position);
    ProcessInputEvents();
}

static void set_buttons(uint32_t buttons)
{
    uint32_t changed = buttons ^ buttons_down;

    buttons_down = buttons;
    for (int i = 0; i < BUTTONS; i++)
        if (changed >> i & 1)
            post_pointer(buttons >> i & 1 ? ButtonPress : ButtonRelease, i + 1, 0, NULL);
    if (changed & ~buttons & 1)
        refresh_primary();
}

static void move_pointer(int x, int y)
{
    ValuatorMask position;
    int old_x, old_y;

    GetSpritePosition(inputInfo.pointer, &old_x, &old_y);
    if (x == old_x && y == old_y)
        return;
    valuator_mask_set_range(&position, 0, 2, (int[]){x, y});
    post_pointer(MotionNotify, 0, POINTER_ABSOLUTE | POINTER_SCREEN, &position);
}

static char *read_text(size_t size)
{
    char *text = xnfalloc(size + 1);

    if (size && read(DEVICE_FD, text, size) != (ssize_t)size)
        FatalError("the display's text is cut short");
    return text;
}

static void read_events(int fd, int, void *);

static CARD32 type_some(OsTimerPtr, CARD32, void *)
{
    for (int i = 0; typing.next < typing.end; i++) {
        if (i == TYPED_AT_ONCE)
            return TYPING_PAUSE;
        if (type_character(next_character(&typing.next)))
            return REBINDING_PAUSE;
    }
    free(typing.text);
    typing.text = NULL;
    SetNotifyFd(DEVICE_FD, read_events, X_NOTIFY_READ, NULL);
    return 0;
}

/* Later events wait until it has been typed. */
static void start_typing(char *text, size_t size)
{
    typing.next = typing.text = text;
    typing.end = text + size;
    RemoveNotifyFd(DEVICE_FD);
    typing.timer = TimerSet(typing.timer, 0, TYPING_PAUSE, type_some, NULL);
}

static void handle(const struct event *event)
{
    switch (event->kind) {
    case EVENT_RESIZE:
        resize_screen(event->a, event->b);
        break;
    case EVENT_POINTER:
        move_pointer(event->a, event->b);
        set_buttons(event->c);
        break;
    case EVENT_KEY:
        handle_key(event->a, event->b, event->c);
        break;
    case EVENT_RELEASE_ALL:
        release_keys();
        set_buttons(0);
        break;
    case EVENT_PASTE:
        offer_text(read_text(event->a), event->a);
        break;
    case EVENT_TYPE:
        start_typing(read_text(event->a), event->a);
        break;
    case EVENT_ACTIVATE:
        activate_window(event->a);
        break;
    case EVENT_CLOSE:
        close_window(event->a);
        break;
    }
}

static void read_events(int fd, int, void *)
{
    struct event event;

    while (!typing.text && read(fd, &event, sizeof event) == sizeof event) {
        UpdateCurrentTimeIf();
        handle(&event);
    }
}

static int ring_bell(ClientPtr client)
{
    int status = ProcBell(client);

    if (status == Success && ((xBellReq *)client->requestBuffer)->percent > -100 &&
        inputInfo.keyboard->kbdfeed->ctrl.bell > 0)
        device_send(REQUEST_BELL, NULL, 0);
    return status;
}

void start_input(void)
{
    mieqInit();
    start_keyboard();
    ProcVector[X_Bell] = ring_bell;
    fcntl(DEVICE_FD, F_SETFL, O_NONBLOCK);
    SetNotifyFd(DEVICE_FD, read_events, X_NOTIFY_READ, NULL);
}
