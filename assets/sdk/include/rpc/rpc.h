/* All of Sun's remote procedure calls. Link with -lnsl. */
#ifndef _RPC_RPC_H
#define _RPC_RPC_H

#include <rpc/netdb.h>
#include <rpc/pmap_clnt.h>
#include <rpc/svc.h>

#endif
