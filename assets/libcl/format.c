/* Building formats. */
#include "format.h"
#include <stdlib.h>

void clear_format(struct format *format)
{
    format->count = format->reversion = format->depth = 0;
}

static bool pair_groups(struct format *format, struct edit *edit)
{
    switch (edit->code) {
    case EDIT_GROUP:
        if (format->depth == MAX_GROUP_DEPTH)
            return false;
        if (format->depth == 0)
            format->reversion = format->count;
        format->open_groups[format->depth++] = format->count;
        return true;
    case EDIT_END_GROUP:
        if (format->depth == 0)
            return false;
        edit->width = format->open_groups[--format->depth] + 1;
        return true;
    case EDIT_END:
        return format->depth == 0;
    default:
        return true;
    }
}

bool add_edit(struct format *format, struct edit edit)
{
    if (edit.repeat < 1 || !pair_groups(format, &edit))
        return false;
    if (format->count == format->capacity) {
        format->capacity = 2 * format->capacity + 16;
        format->edits = realloc(format->edits, format->capacity * sizeof edit);
        if (!format->edits)
            conclude(STOP_ON_ERROR, OUT_OF_MEMORY, NO_UNIT, text_of(""));
    }
    format->edits[format->count++] = edit;
    return true;
}
