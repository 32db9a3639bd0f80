/* The filters of numbers; see xdr_simple(3N). PA-RISC's own formats are those of the wire. */
#include "internal/libc.h"

#include <rpc/xdr.h>

bool_t xdr_void(void)
{
    return TRUE;
}

bool_t xdr_long(XDR *xdrs, long *value)
{
    if (xdrs->x_op == XDR_ENCODE)
        return XDR_PUTLONG(xdrs, value);
    return xdrs->x_op == XDR_DECODE ? XDR_GETLONG(xdrs, value) : xdrs->x_op == XDR_FREE;
}
ALIAS(xdr_u_long, xdr_long);
ALIAS(xdr_int, xdr_long);
ALIAS(xdr_u_int, xdr_long);
ALIAS(xdr_int32_t, xdr_long);
ALIAS(xdr_uint32_t, xdr_long);
ALIAS(xdr_enum, xdr_long);
ALIAS(xdr_float, xdr_long);

/* A value that is only being encoded may be constant, so it is not stored back. */
#define THROUGH_WORD(name, type, convert)                                                          \
    bool_t name(XDR *xdrs, type *value)                                                            \
    {                                                                                              \
        long word = xdrs->x_op == XDR_ENCODE ? convert * value : 0;                                \
        if (!xdr_long(xdrs, &word))                                                                \
            return FALSE;                                                                          \
        if (xdrs->x_op == XDR_DECODE)                                                              \
            *value = convert word;                                                                 \
        return TRUE;                                                                               \
    }

THROUGH_WORD(xdr_char, char, +)
THROUGH_WORD(xdr_u_char, u_char, +)
THROUGH_WORD(xdr_short, short, +)
THROUGH_WORD(xdr_u_short, u_short, +)
THROUGH_WORD(xdr_bool, bool_t, !!)
ALIAS(xdr_int8_t, xdr_char);
ALIAS(xdr_uint8_t, xdr_u_char);
ALIAS(xdr_int16_t, xdr_short);
ALIAS(xdr_uint16_t, xdr_u_short);

static bool_t xdr_words(XDR *xdrs, void *words, int count)
{
    for (int i = 0; i < count; i++) {
        if (!xdr_long(xdrs, (long *)words + i))
            return FALSE;
    }
    return TRUE;
}

bool_t xdr_hyper(XDR *xdrs, longlong_t *value)
{
    return xdr_words(xdrs, value, 2);
}
ALIAS(xdr_u_hyper, xdr_hyper);
ALIAS(xdr_longlong_t, xdr_hyper);
ALIAS(xdr_u_longlong_t, xdr_hyper);
ALIAS(xdr_int64_t, xdr_hyper);
ALIAS(xdr_uint64_t, xdr_hyper);
ALIAS(xdr_double, xdr_hyper);

bool_t xdr_quadruple(XDR *xdrs, void *value)
{
    return xdr_words(xdrs, value, 4);
}
