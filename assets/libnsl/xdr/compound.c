/* The filters of strings, arrays, unions and pointers; see xdr_complex(3N). */
#include <limits.h>
#include <rpc/xdr.h>
#include <string.h>

/* Filters are also given a limit, so that xdr_string can be one. */
#define NO_LIMIT UINT_MAX

bool_t xdr_opaque(XDR *xdrs, char *data, u_int size)
{
    char padding[BYTES_PER_XDR_UNIT] = {0};
    u_int extra = -size % BYTES_PER_XDR_UNIT;

    if (size == 0 || xdrs->x_op == XDR_FREE)
        return TRUE;
    if (xdrs->x_op == XDR_ENCODE)
        return XDR_PUTBYTES(xdrs, data, size) && (!extra || XDR_PUTBYTES(xdrs, padding, extra));
    return XDR_GETBYTES(xdrs, data, size) && (!extra || XDR_GETBYTES(xdrs, padding, extra));
}

/* Decoding makes the object unless the program has. Zeros let a half-decoded one be freed. */
static bool_t provide(XDR *xdrs, char **object, u_int count, u_int size)
{
    if (!*object && xdrs->x_op == XDR_DECODE)
        *object = calloc(count, size);
    return *object != NULL;
}

/* Freeing ends with the object itself. */
static bool_t finish(XDR *xdrs, char **object, bool_t result)
{
    if (xdrs->x_op == XDR_FREE) {
        free(*object);
        *object = NULL;
    }
    return result;
}

static bool_t xdr_count(XDR *xdrs, u_int *count, u_int limit)
{
    return xdr_u_int(xdrs, count) && (*count <= limit || xdrs->x_op == XDR_FREE);
}

bool_t xdr_bytes(XDR *xdrs, char **data, u_int *size, u_int limit)
{
    if (xdrs->x_op == XDR_FREE)
        return finish(xdrs, data, TRUE);
    return xdr_count(xdrs, size, limit) &&
           (*size == 0 || (provide(xdrs, data, *size, 1) && xdr_opaque(xdrs, *data, *size)));
}

bool_t xdr_netobj(XDR *xdrs, struct netobj *object)
{
    return xdr_bytes(xdrs, &object->n_bytes, &object->n_len, MAX_NETOBJ_SZ);
}

/* As everywhere on HP-UX, a null string is an empty one. */
bool_t xdr_string(XDR *xdrs, char **text, u_int limit)
{
    if (xdrs->x_op == XDR_FREE)
        return finish(xdrs, text, TRUE);
    u_int size = xdrs->x_op == XDR_ENCODE && *text ? strlen(*text) : 0;
    if (!xdr_count(xdrs, &size, limit) || size == UINT_MAX)
        return FALSE;
    if (xdrs->x_op == XDR_DECODE) {
        if (!provide(xdrs, text, size + 1, 1))
            return FALSE;
        (*text)[size] = '\0';
    }
    return xdr_opaque(xdrs, *text, size);
}

bool_t xdr_wrapstring(XDR *xdrs, char **text)
{
    return xdr_string(xdrs, text, NO_LIMIT);
}

bool_t xdr_vector(XDR *xdrs, char *elements, u_int count, u_int size, xdrproc_t filter)
{
    for (u_int i = 0; i < count; i++) {
        if (!filter(xdrs, elements + i * size, NO_LIMIT))
            return FALSE;
    }
    return TRUE;
}

bool_t xdr_array(XDR *xdrs, char **elements, u_int *count, u_int limit, u_int size,
                 xdrproc_t filter)
{
    if (!xdr_count(xdrs, count, limit))
        return FALSE;
    if (*count > 0 && !provide(xdrs, elements, *count, size))
        return xdrs->x_op == XDR_FREE;
    return finish(xdrs, elements, xdr_vector(xdrs, *elements, *count, size, filter));
}

bool_t xdr_union(XDR *xdrs, enum_t *choice, char *object, const struct xdr_discrim *arms,
                 xdrproc_t otherwise)
{
    if (!xdr_enum(xdrs, choice))
        return FALSE;
    while (arms->proc && arms->value != *choice)
        arms++;
    xdrproc_t filter = arms->proc ? arms->proc : otherwise;
    return filter && filter(xdrs, object, NO_LIMIT);
}

bool_t xdr_reference(XDR *xdrs, char **object, u_int size, xdrproc_t filter)
{
    if (!provide(xdrs, object, 1, size))
        return xdrs->x_op == XDR_FREE;
    return finish(xdrs, object, filter(xdrs, *object, NO_LIMIT));
}

bool_t xdr_pointer(XDR *xdrs, char **object, u_int size, xdrproc_t filter)
{
    bool_t present = *object != NULL;

    if (!xdr_bool(xdrs, &present))
        return FALSE;
    if (!present && xdrs->x_op == XDR_DECODE)
        *object = NULL;
    return !present || xdr_reference(xdrs, object, size, filter);
}

void xdr_free(xdrproc_t filter, void *object)
{
    filter(&(XDR){.x_op = XDR_FREE}, object);
}
