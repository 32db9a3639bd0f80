/* The credentials of remote calls: none, and a claimed UNIX identity. */
#ifndef _RPC_AUTH_H
#define _RPC_AUTH_H

#include <rpc/xdr.h>

#define AUTH_NONE 0
#define AUTH_NULL 0
#define AUTH_UNIX 1
#define AUTH_SYS 1
#define AUTH_SHORT 2
#define AUTH_DES 3

#define MAX_AUTH_BYTES 400
#define MAXNETNAMELEN 255
#define MAX_MACHINE_NAME 255
#define NGRPS 16

enum auth_stat {
    AUTH_OK,
    AUTH_BADCRED,
    AUTH_REJECTEDCRED,
    AUTH_BADVERF,
    AUTH_REJECTEDVERF,
    AUTH_TOOWEAK,
    AUTH_INVALIDRESP,
    AUTH_FAILED
};

struct opaque_auth {
    enum_t oa_flavor;
    char *oa_base;
    u_int oa_length;
};

typedef union des_block {
    struct {
        u_long high, low;
    } key;
    char c[8];
} des_block;

typedef struct __auth AUTH;

struct auth_ops {
    void (*ah_nextverf)(AUTH *);
    bool_t (*ah_marshal)(AUTH *, XDR *);
    bool_t (*ah_validate)(AUTH *, struct opaque_auth *);
    bool_t (*ah_refresh)(AUTH *);
    void (*ah_destroy)(AUTH *);
};

struct __auth {
    struct opaque_auth ah_cred, ah_verf;
    des_block ah_key;
    const struct auth_ops *ah_ops;
    char *ah_private;
};

#define AUTH_NEXTVERF(auth) (auth)->ah_ops->ah_nextverf(auth)
#define AUTH_MARSHALL(auth, xdrs) (auth)->ah_ops->ah_marshal(auth, xdrs)
#define AUTH_VALIDATE(auth, verifier) (auth)->ah_ops->ah_validate(auth, verifier)
#define AUTH_REFRESH(auth) (auth)->ah_ops->ah_refresh(auth)
#define AUTH_DESTROY(auth) (auth)->ah_ops->ah_destroy(auth)
#define auth_destroy AUTH_DESTROY

struct authunix_parms {
    u_long aup_time;
    char *aup_machname;
    uid_t aup_uid;
    gid_t aup_gid;
    u_int aup_len;
    gid_t *aup_gids;
};
#define authsys_parms authunix_parms

extern struct opaque_auth _null_auth;

AUTH *authnone_create(void);
AUTH *authunix_create(const char *, uid_t, gid_t, int, const gid_t *);
AUTH *authunix_create_default(void);
AUTH *authsys_create(const char *, uid_t, gid_t, int, const gid_t *);
AUTH *authsys_create_default(void);

bool_t xdr_opaque_auth(XDR *, struct opaque_auth *);
bool_t xdr_des_block(XDR *, des_block *);
bool_t xdr_authunix_parms(XDR *, struct authunix_parms *);
bool_t xdr_authsys_parms(XDR *, struct authunix_parms *);

#endif
