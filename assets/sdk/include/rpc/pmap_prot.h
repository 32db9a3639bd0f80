/* The protocol of the port mapper, RFC 1833, version 2. */
#ifndef _RPC_PMAP_PROT_H
#define _RPC_PMAP_PROT_H

#include <rpc/xdr.h>

#define PMAPPORT 111
#define PMAPPROG 100000UL
#define PMAPVERS 2UL

#define PMAPPROC_NULL 0UL
#define PMAPPROC_SET 1UL
#define PMAPPROC_UNSET 2UL
#define PMAPPROC_GETPORT 3UL
#define PMAPPROC_DUMP 4UL
#define PMAPPROC_CALLIT 5UL

struct pmap {
    u_long pm_prog, pm_vers, pm_prot, pm_port;
};

struct pmaplist {
    struct pmap pml_map;
    struct pmaplist *pml_next;
};

bool_t xdr_pmap(XDR *, struct pmap *);
bool_t xdr_pmaplist(XDR *, struct pmaplist **);

#endif
