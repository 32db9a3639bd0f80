/* XDR streams in memory and on files, and one that only measures; see xdr_create(3N). */
#include "stream.h"

#include <string.h>

bool_t get_word(XDR *xdrs, long *word)
{
    return XDR_GETBYTES(xdrs, (char *)word, sizeof *word);
}

bool_t put_word(XDR *xdrs, const long *word)
{
    return XDR_PUTBYTES(xdrs, (const char *)word, sizeof *word);
}

bool_t no_control(XDR *xdrs, int request, void *data)
{
    (void)xdrs, (void)request, (void)data;
    return FALSE;
}

static long *no_inline(XDR *xdrs, u_int size)
{
    (void)xdrs, (void)size;
    return NULL;
}

/* In memory, x_private is the next byte and x_handy the number left, as programs expect. */
static char *advance(XDR *xdrs, u_int size)
{
    if (size > xdrs->x_handy)
        return NULL;
    xdrs->x_handy -= size;
    return (xdrs->x_private += size) - size;
}

static bool_t memory_get(XDR *xdrs, char *data, u_int size)
{
    const char *place = advance(xdrs, size);
    return place && memmove(data, place, size);
}

static bool_t memory_put(XDR *xdrs, const char *data, u_int size)
{
    char *place = advance(xdrs, size);
    return place && memmove(place, data, size);
}

static u_int memory_position(XDR *xdrs)
{
    return xdrs->x_private - xdrs->x_base;
}

static bool_t memory_seek(XDR *xdrs, u_int position)
{
    u_int size = memory_position(xdrs) + xdrs->x_handy;
    if (position > size)
        return FALSE;
    xdrs->x_private = xdrs->x_base + position;
    xdrs->x_handy = size - position;
    return TRUE;
}

static long *memory_inline(XDR *xdrs, u_int size)
{
    return (u_long)xdrs->x_private % sizeof(long) ? NULL : (long *)advance(xdrs, size);
}

static void memory_destroy(XDR *xdrs)
{
    (void)xdrs; /* the buffer is the program's */
}

static bool_t memory_control(XDR *xdrs, int request, void *data)
{
    if (request == XDR_GET_BYTES_AVAIL)
        *(xdr_bytesrec *)data = (xdr_bytesrec){TRUE, xdrs->x_handy};
    return request == XDR_GET_BYTES_AVAIL;
}

void xdrmem_create(XDR *xdrs, char *buffer, u_int size, enum xdr_op operation)
{
    static const struct xdr_ops operations = {get_word,      put_word,        memory_get,
                                              memory_put,    memory_position, memory_seek,
                                              memory_inline, memory_destroy,  memory_control};
    xdrs->x_op = operation;
    xdrs->x_ops = &operations;
    xdrs->x_private = xdrs->x_base = buffer;
    xdrs->x_handy = size;
}

static bool_t file_get(XDR *xdrs, char *data, u_int size)
{
    return fread(data, 1, size, (FILE *)xdrs->x_private) == size;
}

static bool_t file_put(XDR *xdrs, const char *data, u_int size)
{
    return fwrite(data, 1, size, (FILE *)xdrs->x_private) == size;
}

static u_int file_position(XDR *xdrs)
{
    return ftell((FILE *)xdrs->x_private);
}

static bool_t file_seek(XDR *xdrs, u_int position)
{
    return fseek((FILE *)xdrs->x_private, position, SEEK_SET) == 0;
}

static void file_destroy(XDR *xdrs)
{
    fflush((FILE *)xdrs->x_private);
}

void xdrstdio_create(XDR *xdrs, FILE *file, enum xdr_op operation)
{
    static const struct xdr_ops operations = {get_word,  put_word,      file_get,
                                              file_put,  file_position, file_seek,
                                              no_inline, file_destroy,  no_control};
    *xdrs = (XDR){operation, &operations, xdrs->x_public, (char *)file, NULL, 0};
}

static bool_t count_bytes(XDR *xdrs, const char *data, u_int size)
{
    (void)data;
    xdrs->x_handy += size;
    return TRUE;
}

static u_int bytes_counted(XDR *xdrs)
{
    return xdrs->x_handy;
}

unsigned long xdr_sizeof(xdrproc_t filter, void *object)
{
    static const struct xdr_ops operations = {.x_putlong = put_word,
                                              .x_putbytes = count_bytes,
                                              .x_getpostn = bytes_counted,
                                              .x_inline = no_inline,
                                              .x_control = no_control};
    XDR counter = {.x_op = XDR_ENCODE, .x_ops = &operations};
    return filter(&counter, object) ? counter.x_handy : 0;
}
