/* Asking the port mapper where a program listens, and telling it. */
#ifndef _RPC_PMAP_CLNT_H
#define _RPC_PMAP_CLNT_H

#include <rpc/clnt.h>
#include <rpc/pmap_prot.h>

bool_t pmap_set(u_long, u_long, int, int);
bool_t pmap_unset(u_long, u_long);
u_short pmap_getport(const struct sockaddr_in *, u_long, u_long, u_int);
struct pmaplist *pmap_getmaps(const struct sockaddr_in *);
enum clnt_stat pmap_rmtcall(const struct sockaddr_in *, u_long, u_long, u_long, xdrproc_t, void *,
                            xdrproc_t, void *, struct timeval, u_long *);

/* The transport-independent forms, which speak the same protocol. */
bool_t rpcb_set(u_long, u_long, const struct netconfig *, const struct netbuf *);
bool_t rpcb_unset(u_long, u_long, const struct netconfig *);
bool_t rpcb_getaddr(u_long, u_long, const struct netconfig *, struct netbuf *, const char *);

#endif
