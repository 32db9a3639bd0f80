/* Moving whole records between a statement and its file, and the fields within them. */
#include "statement.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool reserve(struct statement *s, struct buffer *buffer, int64_t size)
{
    if (size <= buffer->capacity && buffer->bytes)
        return true;
    int64_t capacity = size + size / 2 + 128;
    char *bytes = capacity <= INT_MAX ? realloc(buffer->bytes, capacity) : NULL;
    if (!bytes)
        return fail(s, OUT_OF_MEMORY);
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

bool append(struct statement *s, struct buffer *buffer, const void *bytes, int length)
{
    if (!reserve(s, buffer, (int64_t)buffer->length + length))
        return false;
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    return true;
}

/* Takes room only as data arrives, since length may come from a file that is not Fortran's. */
static void read_bytes(struct statement *s, int length)
{
    enum { PIECE = 1 << 16 };
    struct buffer *record = &s->record;
    while (record->length < length) {
        int wanted = length - record->length < PIECE ? length - record->length : PIECE;
        if (!reserve(s, record, (int64_t)record->length + wanted))
            return;
        int got = fread(record->bytes + record->length, 1, wanted, s->unit->stream);
        record->length += got;
        if (got < wanted)
            return;
    }
}

/* Fills the record up to a length. */
static bool pad_record(struct statement *s, int64_t length)
{
    struct buffer *record = &s->record;
    if (!reserve(s, record, length))
        return false;
    if (length > record->length) {
        memset(record->bytes + record->length, s->request.style == UNFORMATTED_IO ? 0 : ' ',
               length - record->length);
        record->length = length;
    }
    return true;
}

static bool seek_direct(struct statement *s)
{
    struct unit *unit = s->unit;
    int64_t end = (int64_t)unit->next_record * unit->record_length;
    if (end >= LONG_MAX)
        return fail(s, BAD_RECORD_NUMBER);
    unit->next_record++;
    return fseek(unit->stream, end - unit->record_length, SEEK_SET) == 0 || fail(s, SYSTEM_ERROR);
}

static enum iostat read_direct(struct statement *s)
{
    if (seek_direct(s))
        read_bytes(s, s->unit->record_length);
    if (s->record.length == 0)
        return NO_SUCH_RECORD;
    pad_record(s, s->unit->record_length);
    return SUCCESS;
}

static enum iostat read_unformatted(struct statement *s)
{
    FILE *stream = s->unit->stream;
    record_marker before, after;
    size_t got = fread(&before, 1, sizeof before, stream);
    if (got < sizeof before)
        return got == 0 ? END_OF_FILE : NO_SUCH_RECORD;
    read_bytes(s, before);
    bool whole = s->record.length == before && fread(&after, sizeof after, 1, stream) == 1;
    return whole && after == before ? SUCCESS : NO_SUCH_RECORD;
}

static enum iostat read_line(struct statement *s)
{
    struct buffer *record = &s->record;
    FILE *stream = s->unit->stream;
    int c;
    while ((c = getc(stream)) != EOF && c != '\n') {
        if (record->length == record->capacity && !reserve(s, record, record->length + 1))
            break;
        record->bytes[record->length++] = c;
    }
    return c == EOF && record->length == 0 ? END_OF_FILE : SUCCESS;
}

/* Returns the next record of an internal file, whose start is null if there is none. */
static struct text next_internal(struct internal_file *file)
{
    if (file->records < 1)
        return (struct text){0};
    struct text record = {file->next, file->record_length};
    file->next += file->stride;
    file->records--;
    return record;
}

void read_record(struct statement *s)
{
    struct unit *unit = s->unit;
    s->record.length = s->position = 0;
    if (!unit) {
        struct text record = next_internal(&s->request.internal);
        if (record.start)
            append(s, &s->record, record.start, record.length);
        else
            fail(s, END_OF_FILE);
        return;
    }
    clearerr(unit->stream);
    enum iostat status = unit->direct                         ? read_direct(s)
                         : s->request.style == UNFORMATTED_IO ? read_unformatted(s)
                                                              : read_line(s);
    unit->after_end = status == END_OF_FILE;
    fail(s, ferror(unit->stream) ? SYSTEM_ERROR : status);
}

static void write_bytes(struct statement *s, const void *bytes, size_t length)
{
    if (s->status == SUCCESS && fwrite(bytes, 1, length, s->unit->stream) != length)
        fail(s, SYSTEM_ERROR);
}

void write_record(struct statement *s, bool newline)
{
    struct buffer *record = &s->record;
    if (!s->unit) {
        struct text target = next_internal(&s->request.internal);
        if (!target.start)
            fail(s, PAST_INTERNAL_FILE);
        assign_text(target, (struct text){record->bytes, record->length});
    } else if (s->unit->direct) {
        if (pad_record(s, s->unit->record_length) && seek_direct(s))
            write_bytes(s, record->bytes, record->length);
    } else if (s->request.style == UNFORMATTED_IO) {
        record_marker length = record->length;
        write_bytes(s, &length, sizeof length);
        write_bytes(s, record->bytes, length);
        write_bytes(s, &length, sizeof length);
    } else if (newline) {
        append(s, record, "\n", 1);
        write_bytes(s, record->bytes, record->length);
    } else {
        pad_record(s, s->position);
        write_bytes(s, record->bytes, record->length);
        fflush(s->unit->stream);
    }
    record->length = s->position = 0;
}

void next_record(struct statement *s)
{
    if (s->request.writing)
        write_record(s, true);
    else
        read_record(s);
}

int record_limit(const struct statement *s)
{
    if (!s->unit)
        return s->request.internal.record_length;
    return s->unit->direct ? s->unit->record_length : 0;
}

char *output_field(struct statement *s, int width)
{
    int64_t end = (int64_t)s->position + width;
    if ((!s->unit || s->unit->direct) && end > record_limit(s) && width > 0)
        fail(s, s->unit ? RECORD_TOO_LONG : PAST_INTERNAL_FILE);
    if (s->status != SUCCESS || !pad_record(s, width > 0 ? end : 0))
        return NULL;
    char *field = s->record.bytes + s->position;
    s->position = end;
    return memset(field, ' ', width);
}

void put_text(struct statement *s, struct text text)
{
    char *field = output_field(s, text.length);
    if (field)
        memcpy(field, text.start, text.length);
}

void put_field(struct statement *s, int width, struct text text)
{
    if (width == 0)
        width = text.length;
    char *field = output_field(s, width);
    if (field && text.length > width)
        memset(field, '*', width);
    else if (field)
        memcpy(field + width - text.length, text.start, text.length);
}

struct text input_field(struct statement *s, int width)
{
    int start = s->position < s->record.length ? s->position : s->record.length;
    int left = s->record.length - start;
    if (width > left && s->unit && s->unit->unpadded)
        fail(s, PAST_END_OF_RECORD);
    s->position = width < INT_MAX - s->position ? s->position + width : INT_MAX;
    return (struct text){s->record.bytes + start, width < left ? width : left};
}
