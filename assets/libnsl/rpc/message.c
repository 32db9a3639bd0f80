/* The filters of calls and replies; see rpc_xdr(3N). */
#include "private.h"

#define XDR_ENUM(xdrs, member) xdr_enum(xdrs, (enum_t *)&(member))

bool_t xdr_opaque_auth(XDR *xdrs, struct opaque_auth *auth)
{
    return xdr_enum(xdrs, &auth->oa_flavor) &&
           xdr_bytes(xdrs, &auth->oa_base, &auth->oa_length, MAX_AUTH_BYTES);
}

bool_t xdr_des_block(XDR *xdrs, des_block *block)
{
    return xdr_opaque(xdrs, block->c, sizeof block->c);
}

static bool_t xdr_call_start(XDR *xdrs, struct rpc_msg *message)
{
    struct call_body *call = &message->rm_call;
    return xdr_u_long(xdrs, &message->rm_xid) && XDR_ENUM(xdrs, message->rm_direction) &&
           message->rm_direction == CALL && xdr_u_long(xdrs, &call->cb_rpcvers) &&
           xdr_u_long(xdrs, &call->cb_prog) && xdr_u_long(xdrs, &call->cb_vers);
}

/* The part of a call that comes before its procedure. */
bool_t xdr_callhdr(XDR *xdrs, struct rpc_msg *message)
{
    message->rm_direction = CALL;
    message->rm_call.cb_rpcvers = RPC_MSG_VERSION;
    return xdrs->x_op == XDR_ENCODE && xdr_call_start(xdrs, message);
}

bool_t xdr_callmsg(XDR *xdrs, struct rpc_msg *message)
{
    struct call_body *call = &message->rm_call;
    return xdr_call_start(xdrs, message) && xdr_u_long(xdrs, &call->cb_proc) &&
           xdr_opaque_auth(xdrs, &call->cb_cred) && xdr_opaque_auth(xdrs, &call->cb_verf);
}

static bool_t xdr_versions(XDR *xdrs, struct __rpc_versions *versions)
{
    return xdr_u_long(xdrs, &versions->low) && xdr_u_long(xdrs, &versions->high);
}

bool_t xdr_accepted_reply(XDR *xdrs, struct accepted_reply *reply)
{
    if (!xdr_opaque_auth(xdrs, &reply->ar_verf) || !XDR_ENUM(xdrs, reply->ar_stat))
        return FALSE;
    if (reply->ar_stat == SUCCESS)
        return !reply->ar_results.proc || reply->ar_results.proc(xdrs, reply->ar_results.where);
    return reply->ar_stat != PROG_MISMATCH || xdr_versions(xdrs, &reply->ar_vers);
}

bool_t xdr_rejected_reply(XDR *xdrs, struct rejected_reply *reply)
{
    if (!XDR_ENUM(xdrs, reply->rj_stat))
        return FALSE;
    if (reply->rj_stat == RPC_MISMATCH)
        return xdr_versions(xdrs, &reply->rj_vers);
    return reply->rj_stat == AUTH_ERROR && XDR_ENUM(xdrs, reply->rj_why);
}

bool_t xdr_replymsg(XDR *xdrs, struct rpc_msg *message)
{
    struct reply_body *reply = &message->rm_reply;
    if (!xdr_u_long(xdrs, &message->rm_xid) || !XDR_ENUM(xdrs, message->rm_direction) ||
        message->rm_direction != REPLY || !XDR_ENUM(xdrs, reply->rp_stat))
        return FALSE;
    if (reply->rp_stat == MSG_ACCEPTED)
        return xdr_accepted_reply(xdrs, &reply->rp_acpt);
    return reply->rp_stat == MSG_DENIED && xdr_rejected_reply(xdrs, &reply->rp_rjct);
}
