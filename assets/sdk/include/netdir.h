/* Names and addresses, whatever the transport. Link with -lnsl. */
#ifndef _NETDIR_H
#define _NETDIR_H

#include <netconfig.h>
#include <sys/_netbuf.h>

struct nd_hostserv {
    char *h_host, *h_serv;
};

struct nd_addrlist {
    int n_cnt;
    struct netbuf *n_addrs;
};

struct nd_hostservlist {
    int h_cnt;
    struct nd_hostserv *h_hostservs;
};

#define HOST_SELF "\\1"
#define HOST_ANY "\\2"
#define HOST_BROADCAST "\\3"
#define HOST_SELF_CONNECT "\\4"

/* What netdir_free frees. */
#define ND_HOSTSERV 0
#define ND_HOSTSERVLIST 1
#define ND_ADDR 2
#define ND_ADDRLIST 3

/* The requests of netdir_options. */
#define ND_SET_BROADCAST 1
#define ND_SET_RESERVEDPORT 2
#define ND_CHECK_RESERVEDPORT 3

#define ND_BADARG (-2)
#define ND_NOMEM (-1)
#define ND_OK 0
#define ND_NOHOST 1
#define ND_NOSERV 2
#define ND_NOCTRL 7
#define ND_FAILCTRL 8

int netdir_getbyname(const struct netconfig *, const struct nd_hostserv *, struct nd_addrlist **);
int netdir_getbyaddr(const struct netconfig *, struct nd_hostservlist **, const struct netbuf *);
int netdir_options(const struct netconfig *, int, int, void *);
void netdir_free(void *, int);
char *netdir_sperror(void);
void netdir_perror(const char *);
char *taddr2uaddr(const struct netconfig *, const struct netbuf *);
struct netbuf *uaddr2taddr(const struct netconfig *, const char *);

#endif
