/* The messages with which a program stops. */
#include "libcl.h"
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* HP's libisamstub, which is linked into programs, reports this number for every indexed file. */
enum { NO_INDEXED_FILES = 988 };

static const struct {
    int status;
    const char *meaning;
} meanings[] = {
    {END_OF_FILE, "end of file"},
    {BAD_FORMAT, "the format is malformed"},
    {NEGATIVE_UNIT, "the unit number is negative"},
    {FILE_IS_UNFORMATTED, "formatted transfer on an unformatted file"},
    {FILE_IS_FORMATTED, "unformatted transfer on a formatted file"},
    {FILE_IS_SEQUENTIAL, "direct access to a sequential file"},
    {BAD_LIST_LOGICAL, "the input is not a logical value"},
    {CANNOT_OPEN, "the file cannot be opened"},
    {FILE_IS_DIRECT, "sequential access to a direct file"},
    {PAST_END_OF_RECORD, "the record is shorter than the list"},
    {BAD_LIST_COMPLEX, "the input is not a complex number"},
    {OUT_OF_MEMORY, "out of memory"},
    {NOT_CONNECTED, "the unit is not connected"},
    {BAD_NUMBER, "the input is not a number that fits the variable"},
    {BAD_LOGICAL, "the field is not a logical value"},
    {NAMED_SCRATCH, "a scratch file cannot have a name"},
    {NEW_FILE_EXISTS, "the file exists, and its STATUS is NEW"},
    {NO_SUCH_RECORD, "the record is missing or damaged"},
    {BAD_FORM, "unknown FORM"},
    {KEEPING_SCRATCH, "a scratch file cannot be kept"},
    {BAD_OPEN_STATUS, "unknown STATUS in OPEN"},
    {BAD_CLOSE_STATUS, "unknown STATUS in CLOSE"},
    {BAD_ACCESS, "unknown ACCESS"},
    {NO_RECORD_LENGTH, "a direct file needs RECL"},
    {BAD_RECORD_LENGTH, "RECL is negative"},
    {BAD_SPECIFIER, "unknown ACTION, BLANK, DELIM, PAD or POSITION"},
    {BAD_RECORD_NUMBER, "REC is out of range"},
    {STRING_FOR_NUMBER, "the input is a string, and the variable is not"},
    {RECORD_TOO_LONG, "the list is longer than RECL"},
    {NO_DATA_DESCRIPTOR, "the format has no descriptor for an item"},
    {SYSTEM_ERROR, "a system call failed"},
    {WRONG_FOR_NUMBER, "the descriptor does not suit a number"},
    {WRONG_FOR_CHARACTER, "the descriptor does not suit a string"},
    {WRONG_FOR_LOGICAL, "the descriptor does not suit a logical value"},
    {PAST_INTERNAL_FILE, "the output does not fit the internal file"},
    {NO_INDEXED_FILES, "indexed files are not available"},
};

static const char *meaning_of(int status)
{
    for (size_t i = 0; i < sizeof meanings / sizeof *meanings; i++) {
        if (meanings[i].status == status)
            return meanings[i].meaning;
    }
    return "unknown error";
}

int conclude(unsigned flags, enum iostat status, int unit, struct text file)
{
    if (status == SUCCESS || !(flags & (status == END_OF_FILE ? STOP_AT_END : STOP_ON_ERROR)))
        return status;
    int cause = errno;
    fflush(NULL);
    fprintf(stderr, "*** FORTRAN I/O ERROR %d: %s", status, meaning_of(status));
    if (status == CANNOT_OPEN || status == SYSTEM_ERROR)
        fprintf(stderr, ": %s", strerror(cause));
    if (unit != NO_UNIT)
        fprintf(stderr, ", unit %d", unit);
    if ((file = trimmed(file)).length > 0)
        fprintf(stderr, ", file %.*s", file.length, file.start);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

void __io_ded(int status)
{
    conclude(STOP_ON_ERROR | STOP_AT_END, status, NO_UNIT, text_of(""));
}

/* It ends as dld.sl does for a function that is missing. */
void unsupported(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fflush(NULL);
    fputs("libcl: Quadrant's Fortran runtime does not support ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    abort();
}

/* Our libraries have no unwind tables, so the trace ends after the caller. */
void U_STACK_TRACE(void)
{
    fprintf(stderr, "( 0)  0x%08x  (no further frames are known)\n",
            (unsigned)__builtin_return_address(0) & ~3u);
}
