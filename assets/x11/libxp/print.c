/* Printing, as on a server that lacks the extension. */
#include <X11/extensions/Print.h>

#include "absent.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

Bool XpQueryExtension(Display *display, int *first_event, int *first_error)
{
    *first_event = *first_error = 0;
    return False;
}

Status XpQueryVersion(Display *display, short *major, short *minor)
{
    *major = *minor = 0;
    return 0;
}

Screen **XpQueryScreens(Display *display, int *count)
{
    *count = 0;
    return NULL;
}

XPPrinterList XpGetPrinterList(Display *display, char *name, int *count)
{
    *count = 0;
    return NULL;
}

void XpFreePrinterList(XPPrinterList list)
{
}

void XpRehashPrinterList(Display *display)
{
}

XPContext XpCreateContext(Display *display, char *printer)
{
    return None;
}

XPContext XpGetContext(Display *display)
{
    return None;
}

NEEDS("print context", XpSetContext)
NEEDS("print context", XpDestroyContext)
NEEDS("print context", XpGetScreenOfContext)
NEEDS("print context", XpGetPageDimensions)
NEEDS("print context", XpGetImageResolution)
NEEDS("print context", XpSetImageResolution)
NEEDS("print context", XpGetAttributes)
NEEDS("print context", XpGetOneAttribute)
NEEDS("print context", XpSetAttributes)
NEEDS("print context", XpSelectInput)
NEEDS("print context", XpInputSelected)
NEEDS("print context", XpGetPdmStartParams)
NEEDS("print context", XpStartJob)
NEEDS("print context", XpEndJob)
NEEDS("print context", XpCancelJob)
NEEDS("print context", XpStartDoc)
NEEDS("print context", XpEndDoc)
NEEDS("print context", XpCancelDoc)
NEEDS("print context", XpStartPage)
NEEDS("print context", XpEndPage)
NEEDS("print context", XpCancelPage)
NEEDS("print context", XpPutDocumentData)
NEEDS("print context", XpGetDocumentData)
