/* A buffer with its size and its length, in which XTI and RPC pass addresses and data. */
#ifndef _SYS_NETBUF_H
#define _SYS_NETBUF_H

struct netbuf {
    unsigned int maxlen, len;
    char *buf;
};

struct t_bind {
    struct netbuf addr;
    unsigned int qlen;
};

#endif
