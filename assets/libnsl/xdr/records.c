/*
 * XDR streams of records, over any byte stream; see xdr_admin(3N). A record is made of fragments,
 * each led by a word that has its length, and the top bit set if it is the last.
 */
#include "stream.h"

#include <string.h>
#include <sys/param.h>

#define LAST_FRAGMENT 0x80000000UL
enum { HEADER = 4, LEAST_BUFFER = 100, USUAL_BUFFER = 4000, LARGEST_BUFFER = 1 << 24 };

struct records {
    void *handle;
    int (*read)(), (*write)();

    char *out;
    u_int out_size, out_used;
    u_int header;   /* where the open fragment begins in `out` */
    u_int put;      /* bytes of the record so far */
    bool_t partial; /* some of it has been sent */

    char *in;
    u_int in_size, in_next, in_end;
    u_int fragment_left, got;
    bool_t last_fragment;
    bool_t awaited; /* reading failed, as on a time-out, before any of the record came */
};

#define RECORDS(xdrs) ((struct records *)(xdrs)->x_private)

static void close_fragment(struct records *r, u_long flags)
{
    u_long word = flags | (r->out_used - r->header - HEADER);
    memcpy(r->out + r->header, &word, HEADER);
}

static bool_t send_buffer(struct records *r)
{
    int size = r->out_used;
    r->header = 0;
    r->out_used = HEADER;
    return r->write(r->handle, r->out, size) == size;
}

static bool_t put_bytes(XDR *xdrs, const char *data, u_int size)
{
    struct records *r = RECORDS(xdrs);
    for (u_int part; r && size > 0; data += part, size -= part) {
        if (r->out_used == r->out_size) {
            close_fragment(r, 0);
            r->partial = TRUE;
            if (!send_buffer(r))
                return FALSE;
        }
        part = MIN(size, r->out_size - r->out_used);
        memcpy(r->out + r->out_used, data, part);
        r->out_used += part;
        r->put += part;
    }
    return r != NULL;
}

bool_t xdrrec_endofrecord(XDR *xdrs, bool_t send_now)
{
    struct records *r = RECORDS(xdrs);
    if (!r)
        return FALSE;
    close_fragment(r, LAST_FRAGMENT);
    send_now = send_now || r->partial || r->out_used + HEADER >= r->out_size;
    r->partial = r->put = 0;
    if (send_now)
        return send_buffer(r);
    r->header = r->out_used;
    r->out_used += HEADER;
    return TRUE;
}

/* Reads until the buffer holds `wanted` bytes. A failure loses none that have come. */
static bool_t fill(struct records *r, u_int wanted)
{
    while (r->in_end - r->in_next < wanted) {
        r->in_end -= r->in_next;
        memmove(r->in, r->in + r->in_next, r->in_end);
        r->in_next = 0;
        int count = r->read(r->handle, r->in + r->in_end, r->in_size - r->in_end);
        if (count <= 0)
            return FALSE;
        r->in_end += count;
    }
    return TRUE;
}

/* Takes up to `size` bytes of the record, or drops them. Gives 0 at its end, and -1 on failure. */
static int take(struct records *r, char *data, u_int size)
{
    while (r->fragment_left == 0 && !r->last_fragment) {
        u_long word;
        bool_t came = fill(r, HEADER);
        r->awaited = !came && r->got == 0;
        if (!came)
            return -1;
        memcpy(&word, r->in + r->in_next, HEADER);
        r->in_next += HEADER;
        r->last_fragment = (word & LAST_FRAGMENT) != 0;
        r->fragment_left = word & ~LAST_FRAGMENT;
    }
    if (r->fragment_left > 0 && !fill(r, 1))
        return -1;
    size = MIN(size, MIN(r->fragment_left, r->in_end - r->in_next));
    if (data)
        memcpy(data, r->in + r->in_next, size);
    r->in_next += size;
    r->fragment_left -= size;
    r->got += size;
    return size;
}

int xdrrec_readbytes(XDR *xdrs, char *data, u_int size)
{
    u_int done = 0;
    for (int part = 1; part > 0 && done < size; done += part) {
        if (!RECORDS(xdrs) || (part = take(RECORDS(xdrs), data + done, size - done)) < 0)
            return -1;
    }
    return done;
}

static bool_t get_bytes(XDR *xdrs, char *data, u_int size)
{
    int count = xdrrec_readbytes(xdrs, data, size);
    return count >= 0 && (u_int)count == size;
}

static bool_t finish_record(struct records *r)
{
    int part = r ? 1 : -1;
    while (part > 0)
        part = take(r, NULL, r->in_size);
    return part == 0;
}

bool_t xdrrec_skiprecord(XDR *xdrs)
{
    struct records *r = RECORDS(xdrs);
    if (r && r->awaited)
        return TRUE;
    if (!finish_record(r))
        return FALSE;
    r->last_fragment = r->got = 0;
    return TRUE;
}

bool_t xdrrec_eof(XDR *xdrs)
{
    struct records *r = RECORDS(xdrs);
    return !finish_record(r) || r->in_next == r->in_end;
}

/* A position counts the bytes of the record. */
static u_int position(XDR *xdrs)
{
    struct records *r = RECORDS(xdrs);
    return !r ? -1U : xdrs->x_op == XDR_ENCODE ? r->put : r->got;
}

/* Only within the fragment that is being written, or forwards through what is being read. */
static bool_t seek(XDR *xdrs, u_int target)
{
    struct records *r = RECORDS(xdrs);
    if (r && xdrs->x_op == XDR_ENCODE) {
        u_int used = r->out_used + (target - r->put);
        if (used < r->header + HEADER || used > r->out_size)
            return FALSE;
        r->out_used = used;
        r->put = target;
    }
    while (r && position(xdrs) < target && take(r, NULL, target - r->got) > 0)
        continue;
    return r && position(xdrs) == target;
}

static long *in_buffer(XDR *xdrs, u_int size)
{
    struct records *r = RECORDS(xdrs);
    if (!r || xdrs->x_op == XDR_FREE)
        return NULL;
    bool_t writing = xdrs->x_op == XDR_ENCODE;
    char *place = writing ? r->out + r->out_used : r->in + r->in_next;
    u_int room =
        writing ? r->out_size - r->out_used : MIN(r->fragment_left, r->in_end - r->in_next);
    if (size > room || (u_long)place % sizeof(long) || !seek(xdrs, position(xdrs) + size))
        return NULL;
    return (long *)place;
}

static void destroy(XDR *xdrs)
{
    free(xdrs->x_private);
    xdrs->x_private = NULL;
}

static u_int buffer_size(u_int wanted)
{
    return wanted < LEAST_BUFFER ? USUAL_BUFFER : RNDUP(MIN(wanted, LARGEST_BUFFER));
}

/* Without memory x_private stays null, and every operation fails. */
void xdrrec_create(XDR *xdrs, u_int out_size, u_int in_size, void *handle, int (*read)(),
                   int (*write)())
{
    static const struct xdr_ops operations = {get_word, put_word,  get_bytes, put_bytes, position,
                                              seek,     in_buffer, destroy,   no_control};
    out_size = buffer_size(out_size);
    in_size = buffer_size(in_size);
    struct records *r = malloc(sizeof *r + out_size + in_size);
    if (r) {
        *r = (struct records){.handle = handle,
                              .read = read,
                              .write = write,
                              .out = (char *)(r + 1),
                              .out_size = out_size,
                              .out_used = HEADER,
                              .in = (char *)(r + 1) + out_size,
                              .in_size = in_size,
                              .last_fragment = TRUE};
    }
    xdrs->x_ops = &operations;
    xdrs->x_private = (char *)r;
}
