/* External data representation, RFC 1832. Link with -lnsl. */
#ifndef _RPC_XDR_H
#define _RPC_XDR_H

#include <netinet/in.h>
#include <rpc/types.h>
#include <stdio.h>

enum xdr_op { XDR_ENCODE, XDR_DECODE, XDR_FREE };

#define BYTES_PER_XDR_UNIT 4
#define RNDUP(size) (((size) + BYTES_PER_XDR_UNIT - 1) & ~(BYTES_PER_XDR_UNIT - 1))
#define MAX_NETOBJ_SZ 1024

typedef struct __xdr XDR;

/* A filter takes a stream and the address of an object. */
typedef bool_t (*xdrproc_t)();
#define NULL_xdrproc_t ((xdrproc_t)0)

struct xdr_ops {
    bool_t (*x_getlong)(XDR *, long *);
    bool_t (*x_putlong)(XDR *, const long *);
    bool_t (*x_getbytes)(XDR *, char *, u_int);
    bool_t (*x_putbytes)(XDR *, const char *, u_int);
    u_int (*x_getpostn)(XDR *);
    bool_t (*x_setpostn)(XDR *, u_int);
    long *(*x_inline)(XDR *, u_int);
    void (*x_destroy)(XDR *);
    bool_t (*x_control)(XDR *, int, void *);
};

struct __xdr {
    enum xdr_op x_op;
    const struct xdr_ops *x_ops;
    char *x_public; /* the program's */
    char *x_private, *x_base;
    u_int x_handy;
};

#define XDR_GETLONG(xdrs, value) (xdrs)->x_ops->x_getlong(xdrs, value)
#define XDR_PUTLONG(xdrs, value) (xdrs)->x_ops->x_putlong(xdrs, value)
#define XDR_GETBYTES(xdrs, data, size) (xdrs)->x_ops->x_getbytes(xdrs, data, size)
#define XDR_PUTBYTES(xdrs, data, size) (xdrs)->x_ops->x_putbytes(xdrs, data, size)
#define XDR_GETPOS(xdrs) (xdrs)->x_ops->x_getpostn(xdrs)
#define XDR_SETPOS(xdrs, position) (xdrs)->x_ops->x_setpostn(xdrs, position)
#define XDR_INLINE(xdrs, size) (xdrs)->x_ops->x_inline(xdrs, size)
#define XDR_DESTROY(xdrs) (xdrs)->x_ops->x_destroy(xdrs)
#define XDR_CONTROL(xdrs, request, data) (xdrs)->x_ops->x_control(xdrs, request, data)
#define xdr_getlong XDR_GETLONG
#define xdr_putlong XDR_PUTLONG
#define xdr_getbytes XDR_GETBYTES
#define xdr_putbytes XDR_PUTBYTES
#define xdr_getpos XDR_GETPOS
#define xdr_setpos XDR_SETPOS
#define xdr_inline XDR_INLINE
#define xdr_destroy XDR_DESTROY
#define xdr_control XDR_CONTROL

#define XDR_GET_BYTES_AVAIL 1
typedef struct xdr_bytesrec {
    bool_t xc_is_last_record;
    size_t xc_num_avail;
} xdr_bytesrec;

/* For the words that XDR_INLINE gives. The machine's byte order is the network's. */
#define IXDR_GET_LONG(next) ((long)*(next)++)
#define IXDR_PUT_LONG(next, value) (*(next)++ = (long)(value))
#define IXDR_GET_ENUM(next, type) ((type)IXDR_GET_LONG(next))
#define IXDR_GET_BOOL(next) IXDR_GET_ENUM(next, bool_t)
#define IXDR_GET_INT32(next) IXDR_GET_ENUM(next, int)
#define IXDR_GET_U_INT32(next) IXDR_GET_ENUM(next, u_int)
#define IXDR_GET_U_LONG(next) IXDR_GET_ENUM(next, u_long)
#define IXDR_GET_SHORT(next) IXDR_GET_ENUM(next, short)
#define IXDR_GET_U_SHORT(next) IXDR_GET_ENUM(next, u_short)
#define IXDR_PUT_ENUM IXDR_PUT_LONG
#define IXDR_PUT_BOOL IXDR_PUT_LONG
#define IXDR_PUT_INT32 IXDR_PUT_LONG
#define IXDR_PUT_U_INT32 IXDR_PUT_LONG
#define IXDR_PUT_U_LONG IXDR_PUT_LONG
#define IXDR_PUT_SHORT IXDR_PUT_LONG
#define IXDR_PUT_U_SHORT IXDR_PUT_LONG

/* An arm of a union. A null filter ends the list. */
struct xdr_discrim {
    int value;
    xdrproc_t proc;
};

typedef struct netobj {
    u_int n_len;
    char *n_bytes;
} netobj;

bool_t xdr_void(void);
bool_t xdr_char(XDR *, char *);
bool_t xdr_u_char(XDR *, u_char *);
bool_t xdr_short(XDR *, short *);
bool_t xdr_u_short(XDR *, u_short *);
bool_t xdr_int(XDR *, int *);
bool_t xdr_u_int(XDR *, u_int *);
bool_t xdr_long(XDR *, long *);
bool_t xdr_u_long(XDR *, u_long *);
bool_t xdr_hyper(XDR *, longlong_t *);
bool_t xdr_u_hyper(XDR *, u_longlong_t *);
bool_t xdr_longlong_t(XDR *, longlong_t *);
bool_t xdr_u_longlong_t(XDR *, u_longlong_t *);
bool_t xdr_int8_t(XDR *, int8_t *);
bool_t xdr_uint8_t(XDR *, uint8_t *);
bool_t xdr_int16_t(XDR *, int16_t *);
bool_t xdr_uint16_t(XDR *, uint16_t *);
bool_t xdr_int32_t(XDR *, int32_t *);
bool_t xdr_uint32_t(XDR *, uint32_t *);
bool_t xdr_int64_t(XDR *, int64_t *);
bool_t xdr_uint64_t(XDR *, uint64_t *);
bool_t xdr_bool(XDR *, bool_t *);
bool_t xdr_enum(XDR *, enum_t *);
bool_t xdr_float(XDR *, float *);
bool_t xdr_double(XDR *, double *);
bool_t xdr_quadruple(XDR *, void *); /* HP's long double, of 16 bytes */

bool_t xdr_opaque(XDR *, char *, u_int);
bool_t xdr_bytes(XDR *, char **, u_int *, u_int);
bool_t xdr_netobj(XDR *, struct netobj *);
bool_t xdr_string(XDR *, char **, u_int);
bool_t xdr_wrapstring(XDR *, char **);
bool_t xdr_vector(XDR *, char *, u_int, u_int, xdrproc_t);
bool_t xdr_array(XDR *, char **, u_int *, u_int, u_int, xdrproc_t);
bool_t xdr_union(XDR *, enum_t *, char *, const struct xdr_discrim *, xdrproc_t);
bool_t xdr_reference(XDR *, char **, u_int, xdrproc_t);
bool_t xdr_pointer(XDR *, char **, u_int, xdrproc_t);
void xdr_free(xdrproc_t, void *);
unsigned long xdr_sizeof(xdrproc_t, void *);

void xdrmem_create(XDR *, char *, u_int, enum xdr_op);
void xdrstdio_create(XDR *, FILE *, enum xdr_op);
/* The last two read and write, and take the handle, a buffer and its size. */
void xdrrec_create(XDR *, u_int, u_int, void *, int (*)(), int (*)());
bool_t xdrrec_endofrecord(XDR *, bool_t);
bool_t xdrrec_skiprecord(XDR *);
bool_t xdrrec_eof(XDR *);
int xdrrec_readbytes(XDR *, char *, u_int);

#endif
