/* The client's side of NIS, on a machine that is bound to no domain; see ypclnt(3C). */
#include "internal/libc.h"

#include <limits.h>
#include <rpcsvc/ypclnt.h>
#include <unistd.h>

int yp_get_default_domain(char **domain)
{
    static char name[MAXHOSTNAMELEN + 1];

    *domain = name;
    return getdomainname(name, MAXHOSTNAMELEN) == 0 && name[0] ? 0 : YPERR_NODOM;
}

/* Even if a domain has been named, no ypbind runs to find its server. */
int yp_bind(const char *domain)
{
    return domain && domain[0] ? YPERR_YPBIND : YPERR_BADARGS;
}

void yp_unbind(const char *domain)
{
    (void)domain; /* there is no binding to drop */
}

/* Each of these binds to the domain in its first argument before it looks at another. */
ALIAS(yp_match, yp_bind);
ALIAS(yp_first, yp_bind);
ALIAS(yp_next, yp_bind);
ALIAS(yp_all, yp_bind);
ALIAS(yp_order, yp_bind);
ALIAS(yp_master, yp_bind);
ALIAS(yp_update, yp_bind);

char *yperr_string(int error)
{
    static char *const texts[] = {
        [0] = "NIS operation succeeded",
        [YPERR_BADARGS] = "args to NIS function are bad",
        [YPERR_RPC] = "RPC failure on NIS operation",
        [YPERR_DOMAIN] = "can't bind to a server which serves domain",
        [YPERR_MAP] = "no such map in server's domain",
        [YPERR_KEY] = "no such key in map",
        [YPERR_YPERR] = "internal NIS server or client error",
        [YPERR_RESRC] = "local resource allocation failure",
        [YPERR_NOMORE] = "no more records in map database",
        [YPERR_PMAP] = "can't communicate with portmapper",
        [YPERR_YPBIND] = "can't communicate with ypbind",
        [YPERR_YPSERV] = "can't communicate with ypserv",
        [YPERR_NODOM] = "local domain name not set",
        [YPERR_BADDB] = "NIS map database is bad",
        [YPERR_VERS] = "NIS client/server version mismatch",
        [YPERR_ACCESS] = "permission denied",
        [YPERR_BUSY] = "database is busy",
    };
    return (unsigned)error < COUNT(texts) ? texts[error] : "unknown NIS client error code";
}

/* A server's statuses count down from 2. */
int ypprot_err(int status)
{
    static const char errors[] = {
        YPERR_NOMORE, 0,           YPERR_YPERR, YPERR_MAP,     YPERR_DOMAIN, YPERR_KEY,
        YPERR_YPERR,  YPERR_BADDB, YPERR_YPERR, YPERR_BADARGS, YPERR_VERS};
    return 2U - status < COUNT(errors) ? errors[2 - status] : YPERR_YPERR;
}
