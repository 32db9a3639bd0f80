/* Formats, in the form that is run. They come as text, or compiled by HP's compilers. */
#ifndef LIBCL_FORMAT_H
#define LIBCL_FORMAT_H

#include "libcl.h"

enum edit_code {
    /* These take an item. */
    EDIT_I,
    EDIT_B,
    EDIT_O,
    EDIT_Z,
    EDIT_F,
    EDIT_E,
    EDIT_D,
    EDIT_Q,
    EDIT_EN,
    EDIT_ES,
    EDIT_G,
    EDIT_L,
    EDIT_A,
    EDIT_R,
    EDIT_REMAINING,
    /* These do not. */
    EDIT_STRING,
    EDIT_T,
    EDIT_TL,
    EDIT_TR,
    EDIT_SLASH,
    EDIT_COLON,
    EDIT_SS,
    EDIT_SP,
    EDIT_P,
    EDIT_BN,
    EDIT_BZ,
    EDIT_NO_NEWLINE,
    EDIT_NEWLINE,
    EDIT_GROUP,
    EDIT_END_GROUP,
    EDIT_END,
};

enum {
    OMITTED = -1,
    MAX_GROUP_DEPTH = 32,
    MAX_FORMAT_NUMBER = 32767, /* of a width, a count or a position */
};

struct edit {
    enum edit_code code;
    int repeat;
    int width;    /* also a position, a scale factor, a string's length, or a group's first edit */
    int digits;   /* the d of Fw.d, or the m of Iw.m */
    int exponent; /* the e of Ew.dEe */
    const char *string;
    char quote; /* a character that the string has doubled, or 0 */
};

struct format {
    struct edit *edits;
    int count, capacity;
    int reversion; /* where to go on, when there are more items than descriptors */
    int depth, open_groups[MAX_GROUP_DEPTH]; /* while it is being built */
};

static inline bool takes_item(enum edit_code code)
{
    return code < EDIT_STRING;
}

#pragma GCC visibility push(hidden)

/* format.c */

void clear_format(struct format *format);
/* Appends an edit, and pairs the ends of groups. Returns false if it cannot stand there. */
bool add_edit(struct format *format, struct edit edit);

/* format_text.c and format_compiled.c. The result points into their argument. */

enum iostat parse_format(struct format *format, struct text text);
void decode_format(struct format *format, const int32_t *words, bool writing);

#pragma GCC visibility pop

#endif
