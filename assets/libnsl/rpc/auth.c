/* A client's credentials; see rpc_clnt_auth(3N). */
#include "private.h"

#include <limits.h>
#include <time.h>

struct opaque_auth _null_auth;

bool_t xdr_authunix_parms(XDR *xdrs, struct authunix_parms *who)
{
    return xdr_u_long(xdrs, &who->aup_time) &&
           xdr_string(xdrs, &who->aup_machname, MAX_MACHINE_NAME) &&
           xdr_long(xdrs, (long *)&who->aup_uid) && xdr_long(xdrs, (long *)&who->aup_gid) &&
           xdr_array(xdrs, (char **)&who->aup_gids, &who->aup_len, NGRPS, sizeof(gid_t), xdr_long);
}
ALIAS(xdr_authsys_parms, xdr_authunix_parms);

/* Neither kind ever changes its credentials, or has a verifier to check. */
static void unchanging(AUTH *auth)
{
    (void)auth;
}

static bool_t marshal(AUTH *auth, XDR *xdrs)
{
    return xdr_opaque_auth(xdrs, &auth->ah_cred) && xdr_opaque_auth(xdrs, &auth->ah_verf);
}

static bool_t validate(AUTH *auth, struct opaque_auth *verifier)
{
    (void)auth, (void)verifier;
    return TRUE;
}

static bool_t refresh(AUTH *auth)
{
    (void)auth;
    return FALSE;
}

static void destroy(AUTH *auth)
{
    free(auth);
}

AUTH *authnone_create(void)
{
    static const struct auth_ops operations = {unchanging, marshal, validate, refresh, unchanging};
    static AUTH none = {.ah_ops = &operations};
    return &none;
}

AUTH *authunix_create(const char *host, uid_t user, gid_t group, int count, const gid_t *groups)
{
    static const struct auth_ops operations = {unchanging, marshal, validate, refresh, destroy};
    struct authunix_parms who = {time(NULL), (char *)host, user, group, count, (gid_t *)groups};
    AUTH *auth = malloc(sizeof *auth + MAX_AUTH_BYTES);
    XDR xdrs;

    if (!auth)
        return NULL;
    xdrmem_create(&xdrs, (char *)(auth + 1), MAX_AUTH_BYTES, XDR_ENCODE);
    if (!xdr_authunix_parms(&xdrs, &who)) {
        free(auth);
        return fail_null(EINVAL);
    }
    *auth = (AUTH){.ah_cred = {AUTH_UNIX, (char *)(auth + 1), XDR_GETPOS(&xdrs)},
                   .ah_ops = &operations};
    return auth;
}
ALIAS(authsys_create, authunix_create);

AUTH *authunix_create_default(void)
{
    char host[MAXHOSTNAMELEN + 1] = "";
    gid_t groups[NGROUPS_MAX];
    int count = getgroups(NGROUPS_MAX, groups);

    gethostname(host, MAXHOSTNAMELEN);
    return authunix_create(host, geteuid(), getegid(), MIN(count, NGRPS), groups);
}
ALIAS(authsys_create_default, authunix_create_default);
