/* What the server needs in order to act as a client of its own. */
#include "server.h"

#include "property.h"

Atom atom(const char *name)
{
    return MakeAtom(name, strlen(name), TRUE);
}

int perform(void *request, size_t size)
{
    serverClient->requestBuffer = request;
    serverClient->req_len = bytes_to_int32(size);
    return ProcVector[((xReq *)request)->reqType](serverClient);
}

WindowPtr find_window(Window id)
{
    WindowPtr window;

    return dixLookupWindow(&window, id, serverClient, DixReadAccess) == Success ? window : NULL;
}

PropertyPtr find_property(WindowPtr window, Atom name, int format)
{
    for (PropertyPtr property = wUserProps(window); property; property = property->next)
        if (property->propertyName == name && property->format == (uint32_t)format)
            return property;
    return NULL;
}

/* The event is marked as one of SendEvent. */
void send_event(ClientPtr client, xEvent *event)
{
    event->u.u.type |= 0x80;
    WriteEventsToClient(client, 1, event);
}
