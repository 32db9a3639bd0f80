/* The server's side of remote calls. Link with -lnsl. */
#ifndef _RPC_SVC_H
#define _RPC_SVC_H

#include <poll.h>
#include <rpc/clnt.h>

enum xprt_stat { XPRT_DIED, XPRT_MOREREQS, XPRT_IDLE };

typedef struct __svcxprt SVCXPRT;

struct xp_ops {
    bool_t (*xp_recv)(SVCXPRT *, struct rpc_msg *);
    enum xprt_stat (*xp_stat)(SVCXPRT *);
    bool_t (*xp_getargs)(SVCXPRT *, xdrproc_t, void *);
    bool_t (*xp_reply)(SVCXPRT *, struct rpc_msg *);
    bool_t (*xp_freeargs)(SVCXPRT *, xdrproc_t, void *);
    void (*xp_destroy)(SVCXPRT *);
    bool_t (*xp_control)(SVCXPRT *, u_int, void *);
};

/* Beside libc.1, the 16 bytes from xp_tp on hold the caller's address, as on HP-UX 10.20. */
struct __svcxprt {
    int xp_fd;
    u_short xp_port;
    const struct xp_ops *xp_ops;
    int xp_addrlen;
    char *xp_tp, *xp_netid;
    struct netbuf xp_ltaddr, xp_rtaddr;
    struct sockaddr_in xp_raddr;
    struct opaque_auth xp_verf;
    char *xp_p1, *xp_p2, *xp_p3;
};
#define xp_sock xp_fd

#define svc_getcaller(xprt) (&(xprt)->xp_raddr)
#define svc_getrpccaller(xprt) (&(xprt)->xp_rtaddr)
#define SVC_RECV(xprt, message) (xprt)->xp_ops->xp_recv(xprt, message)
#define SVC_STAT(xprt) (xprt)->xp_ops->xp_stat(xprt)
#define SVC_GETARGS(xprt, decode, in) (xprt)->xp_ops->xp_getargs(xprt, decode, in)
#define SVC_REPLY(xprt, message) (xprt)->xp_ops->xp_reply(xprt, message)
#define SVC_FREEARGS(xprt, decode, in) (xprt)->xp_ops->xp_freeargs(xprt, decode, in)
#define SVC_DESTROY(xprt) (xprt)->xp_ops->xp_destroy(xprt)
#define SVC_CONTROL(xprt, request, data) (xprt)->xp_ops->xp_control(xprt, request, data)
#define svc_getargs SVC_GETARGS
#define svc_freeargs SVC_FREEARGS
#define svc_destroy SVC_DESTROY
#define svc_control SVC_CONTROL

#define SVCGET_XID 4

struct svc_req {
    u_long rq_prog, rq_vers, rq_proc;
    struct opaque_auth rq_cred;
    void *rq_clntcred; /* a struct authunix_parms, for AUTH_UNIX */
    SVCXPRT *rq_xprt;
};

typedef void (*__svc_dispatch_t)(struct svc_req *, SVCXPRT *);

extern fd_set svc_fdset;
#define svc_fds (svc_fdset.fds_bits[0])
extern struct pollfd *svc_pollfd;
extern int svc_max_pollfd;

SVCXPRT *svcudp_create(int);
SVCXPRT *svcudp_bufcreate(int, u_int, u_int);
int svcudp_enablecache(SVCXPRT *, u_long);
SVCXPRT *svctcp_create(int, u_int, u_int);
SVCXPRT *svcfd_create(int, u_int, u_int);
SVCXPRT *svcraw_create(void);
bool_t svc_register(SVCXPRT *, u_long, u_long, __svc_dispatch_t, int);
void svc_unregister(u_long, u_long);
int registerrpc(u_long, u_long, u_long, char *(*)(), xdrproc_t, xdrproc_t);
void xprt_register(SVCXPRT *);
void xprt_unregister(SVCXPRT *);

/* The transport-independent forms. */
int svc_create(__svc_dispatch_t, u_long, u_long, const char *);
SVCXPRT *svc_tp_create(__svc_dispatch_t, u_long, u_long, const struct netconfig *);
SVCXPRT *svc_tli_create(int, const struct netconfig *, const struct t_bind *, u_int, u_int);
SVCXPRT *svc_dg_create(int, u_int, u_int);
int svc_dg_enablecache(SVCXPRT *, u_long);
SVCXPRT *svc_vc_create(int, u_int, u_int);
SVCXPRT *svc_fd_create(int, u_int, u_int);
SVCXPRT *svc_raw_create(void);
bool_t svc_reg(SVCXPRT *, u_long, u_long, __svc_dispatch_t, const struct netconfig *);
void svc_unreg(u_long, u_long);
int rpc_reg(u_long, u_long, u_long, char *(*)(), xdrproc_t, xdrproc_t, const char *);

#define RPC_SVC_MTMODE_SET 1
#define RPC_SVC_MTMODE_GET 2
#define RPC_SVC_MT_NONE 0
#define RPC_SVC_MT_AUTO 1
#define RPC_SVC_MT_USER 2
bool_t rpc_control(int, void *);

void svc_run(void);
void svc_exit(void);
void svc_getreq(int);
void svc_getreqset(fd_set *);
void svc_getreq_poll(struct pollfd *, int);
void svc_getreq_common(int);

bool_t svc_sendreply(SVCXPRT *, xdrproc_t, void *);
void svcerr_auth(SVCXPRT *, enum auth_stat);
void svcerr_weakauth(SVCXPRT *);
void svcerr_decode(SVCXPRT *);
void svcerr_noproc(SVCXPRT *);
void svcerr_noprog(SVCXPRT *);
void svcerr_progvers(SVCXPRT *, u_long, u_long);
void svcerr_systemerr(SVCXPRT *);

#endif
