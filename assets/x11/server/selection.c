/*
 * Joins the selections CLIPBOARD and PRIMARY to the user's clipboard. The server owns them for text
 * that comes in, and asks their owners for the text that goes out, by the rules of the ICCCM.
 */
#include "server.h"

#include "dispatch.h"
#include "dixevents.h"
#include "property.h"
#include "selection.h"

/* Text is asked for into the property that is named after its selection. */
static struct transfer {
    Atom selection;
    enum request request;
    bool in_pieces;
    struct buffer text;
} transfers[] = {{.request = REQUEST_CLIPBOARD},
                 {.selection = XA_PRIMARY, .request = REQUEST_PRIMARY}};

static Window window_id;
static struct buffer offered, offered_latin1;
static Atom utf8_string;

/* Any client can destroy the server's window, so it is made whenever it is missing. */
static WindowPtr own_window(void)
{
    WindowPtr window = find_window(window_id);
    int error;

    if (window)
        return window;
    window_id = FakeClientID(0);
    window = CreateWindow(window_id, THE_ROOT, -1, -1, 1, 1, 0, InputOnly, CWOverrideRedirect,
                          &(XID){xTrue}, 0, serverClient, CopyFromParent, &error);
    if (!window || !AddResource(window_id, RT_WINDOW, window))
        FatalError("there is no memory for the clipboard's window");
    return window;
}

static void put(WindowPtr on, Atom name, Atom type, int format, size_t count, void *data)
{
    dixChangeWindowProperty(serverClient, on, name, type, format, PropModeReplace, count, data,
                            TRUE);
}

void offer_text(char *text, size_t size)
{
    free(offered.data);
    offered = (struct buffer){text, size, size};
    offered_latin1.size = 0;
    for (const char *next = text; next < text + size;) {
        uint32_t c = next_character(&next);
        append(&offered_latin1, &(char){c > 0xff ? '?' : c}, 1);
    }
    put(THE_ROOT, XA_CUT_BUFFER0, XA_STRING, 8, offered_latin1.size, offered_latin1.data);
    for (size_t i = 0; i < ARRAY_SIZE(transfers); i++) {
        xSetSelectionOwnerReq own = {.reqType = X_SetSelectionOwner,
                                     .window = own_window()->drawable.id,
                                     .selection = transfers[i].selection};
        PERFORM(own);
    }
}

static bool convert(const Selection *selection, Atom target, WindowPtr to, Atom property)
{
    Atom targets[] = {atom("TARGETS"), atom("TIMESTAMP"),     utf8_string,
                      XA_STRING,       atom("COMPOUND_TEXT"), atom("TEXT")};

    if (target == atom("TARGETS"))
        put(to, property, XA_ATOM, 32, ARRAY_SIZE(targets), targets);
    else if (target == atom("TIMESTAMP"))
        put(to, property, XA_INTEGER, 32, 1, &(CARD32){selection->lastTimeChanged.milliseconds});
    else if (target == utf8_string)
        put(to, property, target, 8, offered.size, offered.data);
    else if (target == XA_STRING || target == atom("COMPOUND_TEXT") || target == atom("TEXT"))
        put(to, property, target == atom("TEXT") ? XA_STRING : target, 8, offered_latin1.size,
            offered_latin1.data);
    else
        return false;
    return true;
}

static Selection *owned(Atom name)
{
    Selection *selection;

    if (dixLookupSelection(&selection, name, serverClient, DixReadAccess) != Success)
        return NULL;
    return selection->window == None ? NULL : selection;
}

static int convert_selection(ClientPtr client)
{
    REQUEST(xConvertSelectionReq);
    REQUEST_SIZE_MATCH(xConvertSelectionReq);
    Selection *selection = owned(stuff->selection);
    WindowPtr requestor = find_window(stuff->requestor);
    Atom property = stuff->property == None ? stuff->target : stuff->property;

    if (!selection || selection->client != serverClient || !requestor || !ValidAtom(property))
        return ProcConvertSelection(client);
    if (!convert(selection, stuff->target, requestor, property))
        property = None;
    xEvent answer = {.u.selectionNotify = {.time = stuff->time,
                                           .requestor = stuff->requestor,
                                           .selection = stuff->selection,
                                           .target = stuff->target,
                                           .property = property}};
    answer.u.u.type = SelectionNotify;
    send_event(wClient(requestor) == serverClient ? client : wClient(requestor), &answer);
    return Success;
}

static struct transfer *transfer_of(Atom selection)
{
    for (size_t i = 0; i < ARRAY_SIZE(transfers); i++)
        if (transfers[i].selection == selection)
            return &transfers[i];
    return NULL;
}

static void ask(Atom name, Atom target)
{
    Selection *selection = owned(name);

    if (!selection || selection->client == serverClient)
        return;
    xEvent request = {.u.selectionRequest = {.time = selection->lastTimeChanged.milliseconds,
                                             .owner = selection->window,
                                             .requestor = own_window()->drawable.id,
                                             .selection = name,
                                             .target = target,
                                             .property = name}};
    request.u.u.type = SelectionRequest;
    WriteEventsToClient(selection->client, 1, &request);
}

/* A program takes PRIMARY when a drag begins, and says nothing as the selection grows. */
void refresh_primary(void)
{
    ask(XA_PRIMARY, utf8_string);
}

static void owner_changed(CallbackListPtr *, void *, void *data)
{
    SelectionInfoRec *change = data;

    if (change->kind == SelectionSetOwner && transfer_of(change->selection->selection))
        ask(change->selection->selection, utf8_string);
}

/* Deleting the property asks for the next piece. Text beyond the limit is not passed on. */
static void take_piece(struct transfer *transfer)
{
    PropertyPtr piece = find_property(own_window(), transfer->selection, 8);
    struct buffer *text = &transfer->text;

    if (piece) {
        append_text(text, piece, MAX_TEXT + 2 - text->size);
        transfer->in_pieces &= piece->size > 0;
        if (!transfer->in_pieces && text->size > 0 && text->size <= MAX_TEXT)
            device_send(transfer->request, text->data, text->size);
    }
    DeleteProperty(serverClient, own_window(), transfer->selection);
}

static int change_property(ClientPtr client)
{
    REQUEST(xChangePropertyReq);
    int status = ProcChangeProperty(client);

    if (status == Success && stuff->window == window_id) {
        struct transfer *transfer = transfer_of(stuff->property);
        if (transfer && transfer->in_pieces)
            take_piece(transfer);
    }
    return status;
}

static void take_answer(struct transfer *transfer, Atom target, Atom property)
{
    PropertyPtr announcement = find_property(own_window(), transfer->selection, 32);

    if (property == None) {
        if (target == utf8_string)
            ask(transfer->selection, XA_STRING);
        return;
    }
    transfer->text.size = 0;
    transfer->in_pieces = announcement && announcement->type == atom("INCR");
    take_piece(transfer);
}

static int forward_event(ClientPtr client)
{
    REQUEST(xSendEventReq);
    int status = ProcSendEvent(client);

    if (status == Success && stuff->destination == window_id &&
        (stuff->event.u.u.type & 0x7f) == SelectionNotify) {
        struct transfer *transfer = transfer_of(stuff->event.u.selectionNotify.selection);
        if (transfer)
            take_answer(transfer, stuff->event.u.selectionNotify.target,
                        stuff->event.u.selectionNotify.property);
    }
    return status;
}

void start_selections(void)
{
    utf8_string = atom("UTF8_STRING");
    transfers[0].selection = atom("CLIPBOARD");
    AddCallback(&SelectionCallback, owner_changed, NULL);
    ProcVector[X_ConvertSelection] = convert_selection;
    ProcVector[X_ChangeProperty] = change_property;
    ProcVector[X_SendEvent] = forward_event;
}
