/* Operations that several kinds of XDR stream have in common. */
#ifndef XDR_STREAM_H
#define XDR_STREAM_H

#include <rpc/xdr.h>

#pragma GCC visibility push(hidden)

/* These move a word as four bytes. */
bool_t get_word(XDR *xdrs, long *word);
bool_t put_word(XDR *xdrs, const long *word);
bool_t no_control(XDR *xdrs, int request, void *data);

#pragma GCC visibility pop

#endif
