/* The types that XDR and RPC share. */
#ifndef _RPC_TYPES_H
#define _RPC_TYPES_H

#include <stdlib.h>
#include <sys/_netbuf.h>
#include <sys/time.h>
#include <sys/types.h>

typedef int bool_t, enum_t;
__extension__ typedef long long longlong_t;
__extension__ typedef unsigned long long u_longlong_t;
typedef unsigned long rpcprog_t, rpcvers_t, rpcproc_t, rpcprot_t, rpcport_t;
typedef long rpc_inline_t;

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

#define mem_alloc(size) malloc(size)
#define mem_free(pointer, size) free(pointer)

#endif
