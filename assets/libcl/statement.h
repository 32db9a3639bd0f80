/* A READ or WRITE statement in progress. Compiled code starts it, passes each item, and ends it. */
#ifndef LIBCL_STATEMENT_H
#define LIBCL_STATEMENT_H

#include "format.h"
#include "unit.h"

enum style { FORMATTED_IO, UNFORMATTED_IO, LIST_IO };

struct internal_file {
    char *next;
    int record_length, records, stride;
};

struct request {
    unsigned flags;
    enum style style;
    bool writing;
    int number; /* of the unit, unless it is internal */
    bool is_internal, is_direct;
    struct internal_file internal;
    int record;
    const int32_t *compiled_format; /* if null, the format is format_text */
    struct text format_text;
};

struct buffer {
    char *bytes;
    int length, capacity;
};

/* How far the format has been run, and the modes that it has set. */
struct format_state {
    int next, repeats_done;
    int depth, passes_left[MAX_GROUP_DEPTH];
    bool took_item; /* since the start or the last reversion */
    int scale;
    bool plus, blank_is_zero, no_newline;
};

/* The constant that list-directed input read last. */
struct list_state {
    int repeats_left;
    bool started, ended, is_null, is_quoted;
};

struct statement {
    struct request request;
    enum iostat status; /* once it is not SUCCESS, the remaining items are ignored */
    struct unit *unit;  /* null for an internal file */
    struct buffer record, token;
    int position; /* in the record; it may be past the end */
    struct format format;
    struct format_state state;
    struct list_state list;
};

#pragma GCC visibility push(hidden)

/* statement.c */

int start_statement(const struct request *request);
/* Transfers count items, of which each is stride bytes after the one before. */
int transfer_items(struct item first, int count, int stride);
int end_statement(void);
/* Notes the statement's first failure. Returns false. */
bool fail(struct statement *s, enum iostat status);

/* record.c */

bool append(struct statement *s, struct buffer *buffer, const void *bytes, int length);
void read_record(struct statement *s);
void write_record(struct statement *s, bool newline);
void next_record(struct statement *s);
/* Returns the longest record that can be written, or 0 if there is no limit. */
int record_limit(const struct statement *s);
/* Returns the next width columns of the output record, filled with blanks, or null on failure. */
char *output_field(struct statement *s, int width);
void put_text(struct statement *s, struct text text);
/* Writes text at the right of a field, or stars if it is too long. Width 0 means as it is. */
void put_field(struct statement *s, int width, struct text text);
/* Returns as many of the next width columns as the input record has. */
struct text input_field(struct statement *s, int width);

/* format_run.c */

void transfer_formatted(struct statement *s, struct item item);
void finish_format(struct statement *s);

/* edit_output.c, edit_real.c and edit_input.c. The edit suits the item, and omits no width. */

void write_edited(struct statement *s, const struct edit *edit, struct item item);
void write_real(struct statement *s, const struct edit *edit, struct item item);
void read_edited(struct statement *s, const struct edit *edit, struct item item);

/* list_input.c and list_output.c */

void read_list_item(struct statement *s, struct item item);
void write_list_item(struct statement *s, struct item item);

#pragma GCC visibility pop

#endif
