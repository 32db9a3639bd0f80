/* UNIX credentials, which <rpc/auth.h> declares. */
#include <rpc/auth.h>
