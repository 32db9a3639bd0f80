/* The Inter-Client Exchange, on a system where no client listens and none may. */
#include <X11/ICE/ICElib.h>

#include "absent.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

static const char reason[] = "ICE connections are not supported";

IceConn IceOpenConnection(char *addresses, IcePointer context, Bool authenticate, int opcode,
                          int size, char *error)
{
    explain(error, size, reason);
    return NULL;
}

Status IceListenForConnections(int *count, IceListenObj **listeners, int size, char *error)
{
    *count = 0;
    *listeners = NULL;
    explain(error, size, reason);
    return 0;
}

Status IceListenForWellKnownConnections(char *port, int *count, IceListenObj **listeners, int size,
                                        char *error)
{
    return IceListenForConnections(count, listeners, size, error);
}

void IceFreeListenObjs(int count, IceListenObj *listeners)
{
}

int IceRegisterForProtocolSetup(const char *name, const char *vendor, const char *release,
                                int version_count, IcePoVersionRec *versions, int scheme_count,
                                const char **schemes, IcePoAuthProc *authenticators,
                                IceIOErrorProc on_error)
{
    return -1;
}

int IceRegisterForProtocolReply(const char *name, const char *vendor, const char *release,
                                int version_count, IcePaVersionRec *versions, int scheme_count,
                                const char **schemes, IcePaAuthProc *authenticators,
                                IceHostBasedAuthProc by_host, IceProtocolSetupProc on_setup,
                                IceProtocolActivateProc on_activation, IceIOErrorProc on_error)
{
    return -1;
}

/* With no connection ever made, there is nothing to lock and nothing to tell a watcher. */

Status IceInitThreads(void)
{
    return 1;
}

Status IceAddConnectionWatch(IceWatchProc watcher, IcePointer data)
{
    return 1;
}

void IceRemoveConnectionWatch(IceWatchProc watcher, IcePointer data)
{
}

HANDLER_SETTER(IceSetErrorHandler, IceErrorHandler)
HANDLER_SETTER(IceSetIOErrorHandler, IceIOErrorHandler)

NEEDS("ICE connection", IceGetListenConnectionNumber)
NEEDS("ICE connection", IceGetListenConnectionString)
NEEDS("ICE connection", IceComposeNetworkIdList)
NEEDS("ICE connection", IceSetHostBasedAuthProc)
NEEDS("ICE connection", IceAcceptConnection)
NEEDS("ICE connection", IceGetConnectionContext)
NEEDS("ICE connection", IceSetShutdownNegotiation)
NEEDS("ICE connection", IceCheckShutdownNegotiation)
NEEDS("ICE connection", IceCloseConnection)
NEEDS("ICE connection", IceProtocolSetup)
NEEDS("ICE connection", IceProtocolShutdown)
NEEDS("ICE connection", IceProcessMessages)
NEEDS("ICE connection", IcePing)
NEEDS("ICE connection", IceAllocScratch)
NEEDS("ICE connection", IceFlush)
NEEDS("ICE connection", IceGetOutBufSize)
NEEDS("ICE connection", IceGetInBufSize)
NEEDS("ICE connection", IceConnectionStatus)
NEEDS("ICE connection", IceVendor)
NEEDS("ICE connection", IceRelease)
NEEDS("ICE connection", IceProtocolVersion)
NEEDS("ICE connection", IceProtocolRevision)
NEEDS("ICE connection", IceConnectionNumber)
NEEDS("ICE connection", IceConnectionString)
NEEDS("ICE connection", IceLastSentSequenceNumber)
NEEDS("ICE connection", IceLastReceivedSequenceNumber)
NEEDS("ICE connection", IceSwapping)
NEEDS("ICE connection", IceAppLockConn)
NEEDS("ICE connection", IceAppUnlockConn)
