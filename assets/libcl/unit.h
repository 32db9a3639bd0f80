/* Units: the connections between numbers and files. */
#ifndef LIBCL_UNIT_H
#define LIBCL_UNIT_H

#include "libcl.h"
#include <stdarg.h>
#include <stdio.h>

/* Units use stdio, so that their output keeps its order with that of C code in the program. */
struct unit {
    struct unit *next;
    int number;
    FILE *stream;
    char *name; /* null for a scratch file and a standard stream */
    bool standard, scratch, direct, unformatted;
    bool blank_is_zero, unpadded;
    char delimiter; /* of strings in list-directed output, or 0 */
    int record_length, next_record;
    bool writing;   /* the stream's last transfer was output */
    bool after_end; /* the position is after the endfile record */
};

struct open_request {
    int number, record_length;
    struct text file, status, access, form, blank, action, delim, pad, position;
};

/* The variables of an INQUIRE statement, in the order in which they are passed. */
struct inquiry {
    int *exist, *opened, *number, *named;
    struct text name, access, sequential, direct, form, formatted, unformatted;
    int *record_length, *next_record;
    struct text blank;
};

/* An unformatted sequential record lies between two copies of its length. */
typedef int32_t record_marker;

#pragma GCC visibility push(hidden)

/* unit.c */

/* Returns null if the unit is not connected. The standard streams always are. */
struct unit *find_unit(int number);
struct unit *find_unit_of_file(const char *name);
/* Finds a unit, and connects it to its default file if need be. */
enum iostat need_unit(int number, bool unformatted, struct unit **unit);
int open_statement(unsigned flags, const struct open_request *request);
int close_statement(unsigned flags, int number, struct text status);
void close_all_units(void);
/* Is conclude, for a unit that may be connected. */
int conclude_on_unit(unsigned flags, enum iostat status, int number);

/* position.c */

/* Readies a sequential file for a transfer. Output ends the file at the current position. */
enum iostat set_direction(struct unit *unit, bool writing);
int rewind_statement(unsigned flags, int number);
int backspace_statement(unsigned flags, int number);
int endfile_statement(unsigned flags, int number);

/* inquire.c */

/* Collects the variables from an entry's arguments, given how its compiler passes a string. */
void take_inquiry(struct inquiry *answers, va_list *arguments, struct text (*next_text)(va_list *));
/* Asks about the file if one is given, and otherwise about the unit. */
void inquire_statement(int number, struct text file, const struct inquiry *answers);

#pragma GCC visibility pop

#endif
