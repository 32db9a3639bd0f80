/* Tells libnsl which SVCXPRT a program's macros expect: 10.20's has a socket's address in it. */
#include "internal/libc.h"

int __rpc_has_socket_layout(void)
{
    return 0;
}

int LIBC1(__rpc_has_socket_layout)(void)
{
    return 1;
}
