/* What the core of the server expects of the parts that are left out of it, and of a device layer.
 */
#include "server.h"

#include "exevents.h"
#include "exglobals.h"
#include "xkbsrv.h"

/* Defines a function that returns 0, whatever its arguments. */
#define DOES_NOTHING(name) int absent_##name(void) __asm__(#name) __attribute__((alias("nothing")))

static int nothing(void)
{
    return 0;
}

/* XInput and XKB carry the core's input, but clients are not offered them. */
int XkbEventBase, XkbReqCode, XkbKeyboardErrorCode;

void start_without_extensions(void)
{
    static DeviceIntRec all = {.id = XIAllDevices}, all_masters = {.id = XIAllMasterDevices};

    inputInfo.all_devices = &all;
    inputInfo.all_master_devices = &all_masters;
    if (!dixRegisterPrivateKey(XIClientPrivateKey, PRIVATE_CLIENT, sizeof(XIClientRec)) ||
        !XkbInitPrivates())
        FatalError("there is no memory for the input devices");
}

void input_constrain_cursor(DeviceIntPtr, ScreenPtr, int, int, int x, int y, int *to_x, int *to_y,
                            int *events, InternalEvent *)
{
    *to_x = x, *to_y = y;
    if (events)
        *events = 0;
}

DOES_NOTHING(DeleteInputDeviceRequest);
DOES_NOTHING(XISendDeviceHierarchyEvent);
DOES_NOTHING(XkbCompileKeymapFromString);
DOES_NOTHING(XkbDDXChangeControls);
DOES_NOTHING(XkbDDXKeybdCtrlProc);
/* Keys repeat because the user's own keyboard does. */
DOES_NOTHING(XkbDDXUsesSoftRepeat);
/* The bell is rung by input.c. */
DOES_NOTHING(DDXRingBell);

/* XFIXES, SYNC, RENDER and Present */
Bool CursorVisible, EnableCursor;
int PictureCmapPolicy;
uint32_t FakeScreenFps;
DOES_NOTHING(fbDestroyGlyphCache);
DOES_NOTHING(PictureParseCmapPolicy);
DOES_NOTHING(SyncInitDeviceIdleTime);
DOES_NOTHING(SyncRemoveDeviceIdleTime);
DOES_NOTHING(XFixesShouldDisconnectClient);

/* Only the machine's own programs can connect, and all of them may. */
DOES_NOTHING(CheckAuthorization);
DOES_NOTHING(InitAuthorization);
DOES_NOTHING(ResetAuthorization);

/* Of pixman there are only the regions; fb does without its fills and copies. */
DOES_NOTHING(pixman_blt);
DOES_NOTHING(pixman_fill);
DOES_NOTHING(BuiltinRegisterFpeFunctions);

/* There are no options. */
DOES_NOTHING(ddxProcessArgument);
DOES_NOTHING(ddxUseMsg);
DOES_NOTHING(EnableDisableExtension);
DOES_NOTHING(EnableDisableExtensionError);
DOES_NOTHING(ListStaticExtensions);

/* The kernel cleans up after the server. */
DOES_NOTHING(CloseInput);
DOES_NOTHING(ddxGiveUp);
DOES_NOTHING(OsVendorFatalError);
DOES_NOTHING(OsVendorInit);
