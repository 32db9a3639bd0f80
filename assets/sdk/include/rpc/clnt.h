/* The client's side of remote calls. Link with -lnsl. */
#ifndef _RPC_CLNT_H
#define _RPC_CLNT_H

#include <netconfig.h>
#include <rpc/rpc_msg.h>

enum clnt_stat {
    RPC_SUCCESS,
    RPC_CANTENCODEARGS,
    RPC_CANTDECODERES,
    RPC_CANTSEND,
    RPC_CANTRECV,
    RPC_TIMEDOUT,
    RPC_VERSMISMATCH,
    RPC_AUTHERROR,
    RPC_PROGUNAVAIL,
    RPC_PROGVERSMISMATCH,
    RPC_PROCUNAVAIL,
    RPC_CANTDECODEARGS,
    RPC_SYSTEMERROR,
    RPC_UNKNOWNHOST,
    RPC_PMAPFAILURE,
    RPC_PROGNOTREGISTERED,
    RPC_FAILED,
    RPC_UNKNOWNPROTO,
    RPC_INTR,
    RPC_UNKNOWNADDR,
    RPC_TLIERROR,
    RPC_NOBROADCAST,
    RPC_N2AXLATEFAILURE,
    RPC_UDERROR
};
#define RPC_RPCBFAILURE RPC_PMAPFAILURE

struct rpc_err {
    enum clnt_stat re_status;
    union {
        int RE_errno;
        enum auth_stat RE_why;
        struct __rpc_versions RE_vers;
    } ru;
};
#define re_errno ru.RE_errno
#define re_why ru.RE_why
#define re_vers ru.RE_vers

struct rpc_createerr {
    enum clnt_stat cf_stat;
    struct rpc_err cf_error;
};
extern struct rpc_createerr rpc_createerr;
struct rpc_createerr *__rpc_createerr(void);

typedef struct __client CLIENT;

struct clnt_ops {
    enum clnt_stat (*cl_call)(CLIENT *, u_long, xdrproc_t, void *, xdrproc_t, void *,
                              struct timeval);
    void (*cl_abort)(CLIENT *);
    void (*cl_geterr)(CLIENT *, struct rpc_err *);
    bool_t (*cl_freeres)(CLIENT *, xdrproc_t, void *);
    void (*cl_destroy)(CLIENT *);
    bool_t (*cl_control)(CLIENT *, int, void *);
};

struct __client {
    AUTH *cl_auth;
    const struct clnt_ops *cl_ops;
    char *cl_private;
    char *cl_netid, *cl_tp;
};

#define CLNT_CALL(client, procedure, encode, in, decode, out, timeout)                             \
    (client)->cl_ops->cl_call(client, procedure, encode, in, decode, out, timeout)
#define CLNT_ABORT(client) (client)->cl_ops->cl_abort(client)
#define CLNT_GETERR(client, error) (client)->cl_ops->cl_geterr(client, error)
#define CLNT_FREERES(client, decode, out) (client)->cl_ops->cl_freeres(client, decode, out)
#define CLNT_DESTROY(client) (client)->cl_ops->cl_destroy(client)
#define CLNT_CONTROL(client, request, data) (client)->cl_ops->cl_control(client, request, data)
#define clnt_call CLNT_CALL
#define clnt_abort CLNT_ABORT
#define clnt_geterr CLNT_GETERR
#define clnt_freeres CLNT_FREERES
#define clnt_destroy CLNT_DESTROY
#define clnt_control CLNT_CONTROL

#define CLSET_TIMEOUT 1
#define CLGET_TIMEOUT 2
#define CLGET_SERVER_ADDR 3
#define CLSET_RETRY_TIMEOUT 4
#define CLGET_RETRY_TIMEOUT 5
#define CLGET_FD 6
#define CLGET_SVC_ADDR 7
#define CLSET_FD_CLOSE 8
#define CLSET_FD_NCLOSE 9
#define CLGET_XID 10
#define CLSET_XID 11
#define CLGET_VERS 12
#define CLSET_VERS 13
#define CLGET_PROG 14
#define CLSET_PROG 15

#define NULLPROC 0UL
#define RPC_ANYSOCK (-1)
#define RPC_ANYFD (-1)
#define UDPMSGSIZE 8800
#define RPCSMALLMSGSIZE 400

CLIENT *clnt_create(const char *, u_long, u_long, const char *);
CLIENT *clnt_create_timed(const char *, u_long, u_long, const char *, const struct timeval *);
CLIENT *clnt_create_vers(const char *, u_long, u_long *, u_long, u_long, const char *);
CLIENT *clntudp_create(struct sockaddr_in *, u_long, u_long, struct timeval, int *);
CLIENT *clntudp_bufcreate(struct sockaddr_in *, u_long, u_long, struct timeval, int *, u_int,
                          u_int);
CLIENT *clnttcp_create(struct sockaddr_in *, u_long, u_long, int *, u_int, u_int);
CLIENT *clntraw_create(u_long, u_long);
int callrpc(const char *, u_long, u_long, u_long, xdrproc_t, void *, xdrproc_t, void *);
int getrpcport(const char *, u_long, u_long, u_int);

/* The transport-independent forms. */
CLIENT *clnt_tp_create(const char *, u_long, u_long, const struct netconfig *);
CLIENT *clnt_tli_create(int, const struct netconfig *, const struct netbuf *, u_long, u_long, u_int,
                        u_int);
CLIENT *clnt_dg_create(int, const struct netbuf *, u_long, u_long, u_int, u_int);
CLIENT *clnt_vc_create(int, const struct netbuf *, u_long, u_long, u_int, u_int);
CLIENT *clnt_raw_create(u_long, u_long);
enum clnt_stat rpc_call(const char *, u_long, u_long, u_long, xdrproc_t, void *, xdrproc_t, void *,
                        const char *);

/* Takes each result and its sender, and returns TRUE once it has seen enough. */
typedef bool_t (*resultproc_t)();
enum clnt_stat clnt_broadcast(u_long, u_long, u_long, xdrproc_t, void *, xdrproc_t, void *,
                              resultproc_t);
enum clnt_stat rpc_broadcast(u_long, u_long, u_long, xdrproc_t, void *, xdrproc_t, void *,
                             resultproc_t, const char *);

char *clnt_sperrno(enum clnt_stat);
char *clnt_sperror(CLIENT *, const char *);
char *clnt_spcreateerror(const char *);
void clnt_perrno(enum clnt_stat);
void clnt_perror(CLIENT *, const char *);
void clnt_pcreateerror(const char *);

int get_myaddress(struct sockaddr_in *);

#endif
