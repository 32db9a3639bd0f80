/* The rpcb_ functions, which <rpc/pmap_clnt.h> declares. */
#include <rpc/pmap_clnt.h>
