/* The words for a client's failures; see rpc_clnt_calls(3N). */
#include "private.h"

char *clnt_sperrno(enum clnt_stat status)
{
    static char *const texts[] = {
        [RPC_SUCCESS] = "RPC: Success",
        [RPC_CANTENCODEARGS] = "RPC: Can't encode arguments",
        [RPC_CANTDECODERES] = "RPC: Can't decode result",
        [RPC_CANTSEND] = "RPC: Unable to send",
        [RPC_CANTRECV] = "RPC: Unable to receive",
        [RPC_TIMEDOUT] = "RPC: Timed out",
        [RPC_VERSMISMATCH] = "RPC: Incompatible versions of RPC",
        [RPC_AUTHERROR] = "RPC: Authentication error",
        [RPC_PROGUNAVAIL] = "RPC: Program unavailable",
        [RPC_PROGVERSMISMATCH] = "RPC: Program/version mismatch",
        [RPC_PROCUNAVAIL] = "RPC: Procedure unavailable",
        [RPC_CANTDECODEARGS] = "RPC: Server can't decode arguments",
        [RPC_SYSTEMERROR] = "RPC: Remote system error",
        [RPC_UNKNOWNHOST] = "RPC: Unknown host",
        [RPC_PMAPFAILURE] = "RPC: Port mapper failure",
        [RPC_PROGNOTREGISTERED] = "RPC: Program not registered",
        [RPC_FAILED] = "RPC: Failed (unspecified error)",
        [RPC_UNKNOWNPROTO] = "RPC: Unknown protocol",
        [RPC_INTR] = "RPC: Interrupted",
        [RPC_UNKNOWNADDR] = "RPC: Remote address unknown",
        [RPC_TLIERROR] = "RPC: Miscellaneous transport error",
        [RPC_NOBROADCAST] = "RPC: Broadcast not supported",
        [RPC_N2AXLATEFAILURE] = "RPC: Name to address translation failed",
        [RPC_UDERROR] = "RPC: Datagram error",
    };
    return (unsigned)status < COUNT(texts) ? texts[status] : "RPC: (unknown error code)";
}

static const char *refusal(enum auth_stat why)
{
    static const char *const texts[] = {
        [AUTH_OK] = "Authentication OK",
        [AUTH_BADCRED] = "Invalid client credential",
        [AUTH_REJECTEDCRED] = "Server rejected credential",
        [AUTH_BADVERF] = "Invalid client verifier",
        [AUTH_REJECTEDVERF] = "Server rejected verifier",
        [AUTH_TOOWEAK] = "Client credential too weak",
        [AUTH_INVALIDRESP] = "Invalid server verifier",
    };
    return (unsigned)why < COUNT(texts) ? texts[why] : "Failed (unspecified error)";
}

static char message[512];

static char *compose(const char *prefix, enum clnt_stat status, const char *joint,
                     const char *detail)
{
    snprintf(message, sizeof message, "%.300s: %s%s%s", prefix, clnt_sperrno(status), joint,
             detail);
    return message;
}

static char *describe(const char *prefix, const struct rpc_err *error)
{
    char versions[64];

    switch (error->re_status) {
    case RPC_CANTSEND:
    case RPC_CANTRECV:
        return compose(prefix, error->re_status, "; errno = ", strerror(error->re_errno));
    case RPC_VERSMISMATCH:
    case RPC_PROGVERSMISMATCH:
        sprintf(versions, "low version = %lu, high version = %lu", error->re_vers.low,
                error->re_vers.high);
        return compose(prefix, error->re_status, "; ", versions);
    case RPC_AUTHERROR:
        return compose(prefix, error->re_status, "; why = ", refusal(error->re_why));
    default:
        return compose(prefix, error->re_status, "", "");
    }
}

char *clnt_sperror(CLIENT *client, const char *prefix)
{
    struct rpc_err error;
    CLNT_GETERR(client, &error);
    return describe(prefix, &error);
}

char *clnt_spcreateerror(const char *prefix)
{
    const struct rpc_err *cause = &rpc_createerr.cf_error;
    enum clnt_stat status = rpc_createerr.cf_stat;

    if (status == RPC_PMAPFAILURE)
        return compose(prefix, status, " - ", clnt_sperrno(cause->re_status));
    if (status == RPC_SYSTEMERROR)
        return compose(prefix, status, " - ", strerror(cause->re_errno));
    return status == cause->re_status ? describe(prefix, cause) : compose(prefix, status, "", "");
}

void clnt_perrno(enum clnt_stat status)
{
    fprintf(stderr, "%s\n", clnt_sperrno(status));
}

void clnt_perror(CLIENT *client, const char *prefix)
{
    fprintf(stderr, "%s\n", clnt_sperror(client, prefix));
}

void clnt_pcreateerror(const char *prefix)
{
    fprintf(stderr, "%s\n", clnt_spcreateerror(prefix));
}
