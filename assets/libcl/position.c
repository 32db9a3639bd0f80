/* Positioning sequential files: REWIND, BACKSPACE and ENDFILE. */
#include "unit.h"
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

enum iostat set_direction(struct unit *unit, bool writing)
{
    bool turning = unit->writing != writing;
    unit->writing = writing;
    unit->after_end = false;
    if (!turning || unit->standard)
        return SUCCESS;
    struct stat status;
    int file = fileno(unit->stream);
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode)) {
        fflush(unit->stream);
        return SUCCESS;
    }
    long position = ftell(unit->stream);
    if (fseek(unit->stream, position, SEEK_SET) != 0 ||
        (writing && position < status.st_size && ftruncate(file, position) != 0)) {
        unit->writing = false;
        return SYSTEM_ERROR;
    }
    return SUCCESS;
}

static bool read_at(FILE *stream, long position, void *into, size_t size)
{
    return fseek(stream, position, SEEK_SET) == 0 && fread(into, 1, size, stream) == size;
}

/* Each of these returns the start of the record that ends at a position, or -1. */

static long previous_line(FILE *stream, long end)
{
    char block[256];
    for (end--; end > 0;) {
        int size = end < (long)sizeof block ? end : (long)sizeof block;
        if (!read_at(stream, end - size, block, size))
            return -1;
        for (; size > 0; size--, end--) {
            if (block[size - 1] == '\n')
                return end;
        }
    }
    return 0;
}

static long previous_unformatted(FILE *stream, long end)
{
    record_marker length;
    long room = end - 2 * (long)sizeof length;
    if (room < 0 || !read_at(stream, end - sizeof length, &length, sizeof length))
        return -1;
    return length >= 0 && length <= room ? room - length : -1;
}

static enum iostat backspace_unit(struct unit *unit)
{
    bool was_after_end = unit->after_end;
    enum iostat status = set_direction(unit, false);
    if (status != SUCCESS || was_after_end)
        return status;
    long end = ftell(unit->stream);
    if (end <= 0)
        return end == 0 ? SUCCESS : SYSTEM_ERROR;
    long start = (unit->unformatted ? previous_unformatted : previous_line)(unit->stream, end);
    if (start < 0)
        return unit->unformatted ? NO_SUCH_RECORD : SYSTEM_ERROR;
    return fseek(unit->stream, start, SEEK_SET) == 0 ? SUCCESS : SYSTEM_ERROR;
}

/* Programs rewind a terminal or a pipe to read on after an end of file. */
static enum iostat rewind_unit(struct unit *unit)
{
    enum iostat status = set_direction(unit, false);
    if (fseek(unit->stream, 0, SEEK_SET) != 0 && errno != ESPIPE)
        return SYSTEM_ERROR;
    return status;
}

static enum iostat end_unit(struct unit *unit)
{
    enum iostat status = set_direction(unit, true);
    unit->after_end = true;
    return fflush(unit->stream) == 0 ? status : SYSTEM_ERROR;
}

static int position(unsigned flags, int number, enum iostat (*move)(struct unit *))
{
    struct unit *unit = find_unit(number);
    enum iostat status = number < 0 ? NEGATIVE_UNIT : SUCCESS;
    if (!unit && move == end_unit)
        status = need_unit(number, false, &unit);
    if (unit && unit->direct && move == rewind_unit)
        unit->next_record = 1;
    else if (unit)
        status = unit->direct ? FILE_IS_DIRECT : move(unit);
    return conclude_on_unit(flags, status, number);
}

int rewind_statement(unsigned flags, int number)
{
    return position(flags, number, rewind_unit);
}

int backspace_statement(unsigned flags, int number)
{
    return position(flags, number, backspace_unit);
}

int endfile_statement(unsigned flags, int number)
{
    return position(flags, number, end_unit);
}
