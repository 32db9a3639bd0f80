/* Session management, on a system that has no session manager. */
#include <X11/SM/SMlib.h>

#include "absent.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

SmcConn SmcOpenConnection(char *addresses, SmPointer context, int major, int minor,
                          unsigned long mask, SmcCallbacks *callbacks, const char *previous_id,
                          char **id, int size, char *error)
{
    *id = NULL;
    explain(error, size, "There is no session manager");
    return NULL;
}

Status SmsInitialize(const char *vendor, const char *release, SmsNewClientProc on_client,
                     SmPointer data, IceHostBasedAuthProc by_host, int size, char *error)
{
    explain(error, size, "Session managers are not supported");
    return 0;
}

void SmFreeProperty(SmProp *property)
{
    if (!property)
        return;
    for (int i = 0; property->vals && i < property->num_vals; i++)
        free(property->vals[i].value);
    free(property->vals);
    free(property->name);
    free(property->type);
    free(property);
}

void SmFreeReasons(int count, char **reasons)
{
    for (int i = 0; reasons && i < count; i++)
        free(reasons[i]);
    free(reasons);
}

HANDLER_SETTER(SmcSetErrorHandler, SmcErrorHandler)
HANDLER_SETTER(SmsSetErrorHandler, SmsErrorHandler)

NEEDS("session", SmcCloseConnection)
NEEDS("session", SmcModifyCallbacks)
NEEDS("session", SmcSetProperties)
NEEDS("session", SmcDeleteProperties)
NEEDS("session", SmcGetProperties)
NEEDS("session", SmcInteractRequest)
NEEDS("session", SmcInteractDone)
NEEDS("session", SmcRequestSaveYourself)
NEEDS("session", SmcRequestSaveYourselfPhase2)
NEEDS("session", SmcSaveYourselfDone)
NEEDS("session", SmcProtocolVersion)
NEEDS("session", SmcProtocolRevision)
NEEDS("session", SmcVendor)
NEEDS("session", SmcRelease)
NEEDS("session", SmcClientID)
NEEDS("session", SmcGetIceConnection)
NEEDS("session", SmsClientHostName)
NEEDS("session", SmsGenerateClientID)
NEEDS("session", SmsRegisterClientReply)
NEEDS("session", SmsSaveYourself)
NEEDS("session", SmsSaveYourselfPhase2)
NEEDS("session", SmsInteract)
NEEDS("session", SmsDie)
NEEDS("session", SmsSaveComplete)
NEEDS("session", SmsShutdownCancelled)
NEEDS("session", SmsReturnProperties)
NEEDS("session", SmsCleanUp)
NEEDS("session", SmsProtocolVersion)
NEEDS("session", SmsProtocolRevision)
NEEDS("session", SmsClientID)
NEEDS("session", SmsGetIceConnection)
