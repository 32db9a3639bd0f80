/* The X Print extension. No server that Quadrant reaches is asked for it: there are no printers. */
#ifndef _XpPrint_H_
#define _XpPrint_H_

#include <X11/Xlib.h>

_XFUNCPROTOBEGIN

#define XP_PRINTNAME "XpExtension"

typedef XID XPContext;
typedef unsigned char XPSaveData, XPDocumentType, XPAttributes, XPAttrReplacement, XPGetDocStatus;

/* clang-format off */
enum { XPSpool = 1, XPGetData };
enum { XPDocNormal = 1, XPDocRaw };
enum { XPJobAttr = 1, XPDocAttr, XPPageAttr, XPPrinterAttr, XPServerAttr, XPMediumAttr, XPSpoolerAttr };
enum { XPAttrReplace = 1, XPAttrMerge };
enum { XPGetDocFinished, XPGetDocSecondConsumer, XPGetDocError };
enum { XPNoEventMask, XPPrintMask, XPAttributeMask };
enum { XPPrintNotify, XPAttributeNotify };
enum { XPStartJobNotify, XPEndJobNotify, XPStartDocNotify, XPEndDocNotify, XPStartPageNotify, XPEndPageNotify };
/* clang-format on */

typedef struct {
    char *name;
    char *desc;
} XPPrinterRec, *XPPrinterList;

typedef struct {
    int type;
    unsigned long serial;
    Bool send_event;
    Display *display;
    XPContext context;
    Bool cancel;
    int detail;
} XPPrintEvent;

typedef struct {
    int type;
    unsigned long serial;
    Bool send_event;
    Display *display;
    XPContext context;
    int detail;
} XPAttributeEvent;

typedef void (*XPSaveProc)(Display *, XPContext, unsigned char *, unsigned int, XPointer);
typedef void (*XPFinishProc)(Display *, XPContext, XPGetDocStatus, XPointer);

Bool XpQueryExtension(Display *, int *, int *);
Status XpQueryVersion(Display *, short *, short *);
Screen **XpQueryScreens(Display *, int *);
XPPrinterList XpGetPrinterList(Display *, char *, int *);
void XpFreePrinterList(XPPrinterList);
void XpRehashPrinterList(Display *);

XPContext XpCreateContext(Display *, char *);
XPContext XpGetContext(Display *);
void XpSetContext(Display *, XPContext);
void XpDestroyContext(Display *, XPContext);
Screen *XpGetScreenOfContext(Display *, XPContext);
Status XpGetPageDimensions(Display *, XPContext, unsigned short *, unsigned short *, XRectangle *);
int XpGetImageResolution(Display *, XPContext);
Bool XpSetImageResolution(Display *, XPContext, int, int *);
char *XpGetAttributes(Display *, XPContext, XPAttributes);
char *XpGetOneAttribute(Display *, XPContext, XPAttributes, char *);
void XpSetAttributes(Display *, XPContext, XPAttributes, char *, XPAttrReplacement);
void XpSelectInput(Display *, XPContext, unsigned long);
unsigned long XpInputSelected(Display *, XPContext, unsigned long *);
Status XpGetPdmStartParams(Display *, Window, XPContext, Display *, Window, Display **, Atom *,
                           Atom *, int *, unsigned char **, int *);

void XpStartJob(Display *, XPSaveData);
void XpEndJob(Display *);
void XpCancelJob(Display *, Bool);
void XpStartDoc(Display *, XPDocumentType);
void XpEndDoc(Display *);
void XpCancelDoc(Display *, Bool);
void XpStartPage(Display *, Window);
void XpEndPage(Display *);
void XpCancelPage(Display *, Bool);
void XpPutDocumentData(Display *, Drawable, unsigned char *, int, char *, char *);
Status XpGetDocumentData(Display *, XPContext, XPSaveProc, XPFinishProc, XPointer);

_XFUNCPROTOEND

#endif
