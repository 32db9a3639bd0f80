/* The messages of remote calls, RFC 1831. */
#ifndef _RPC_RPC_MSG_H
#define _RPC_RPC_MSG_H

#include <rpc/auth.h>

#define RPC_MSG_VERSION 2UL

enum msg_type { CALL, REPLY };
enum reply_stat { MSG_ACCEPTED, MSG_DENIED };
enum accept_stat { SUCCESS, PROG_UNAVAIL, PROG_MISMATCH, PROC_UNAVAIL, GARBAGE_ARGS, SYSTEM_ERR };
enum reject_stat { RPC_MISMATCH, AUTH_ERROR };

struct __rpc_versions {
    u_long low, high;
};

struct accepted_reply {
    struct opaque_auth ar_verf;
    enum accept_stat ar_stat;
    union {
        struct __rpc_versions AR_versions;
        struct {
            void *where;
            xdrproc_t proc;
        } AR_results;
    } ru;
};
#define ar_results ru.AR_results
#define ar_vers ru.AR_versions

struct rejected_reply {
    enum reject_stat rj_stat;
    union {
        struct __rpc_versions RJ_versions;
        enum auth_stat RJ_why;
    } ru;
};
#define rj_vers ru.RJ_versions
#define rj_why ru.RJ_why

struct reply_body {
    enum reply_stat rp_stat;
    union {
        struct accepted_reply RP_ar;
        struct rejected_reply RP_dr;
    } ru;
};
#define rp_acpt ru.RP_ar
#define rp_rjct ru.RP_dr

struct call_body {
    u_long cb_rpcvers, cb_prog, cb_vers, cb_proc;
    struct opaque_auth cb_cred, cb_verf;
};

struct rpc_msg {
    u_long rm_xid;
    enum msg_type rm_direction;
    union {
        struct call_body RM_cmb;
        struct reply_body RM_rmb;
    } ru;
};
#define rm_call ru.RM_cmb
#define rm_reply ru.RM_rmb
#define acpted_rply rm_reply.rp_acpt
#define rjcted_rply rm_reply.rp_rjct

bool_t xdr_callhdr(XDR *, struct rpc_msg *);
bool_t xdr_callmsg(XDR *, struct rpc_msg *);
bool_t xdr_replymsg(XDR *, struct rpc_msg *);
bool_t xdr_accepted_reply(XDR *, struct accepted_reply *);
bool_t xdr_rejected_reply(XDR *, struct rejected_reply *);

#endif
