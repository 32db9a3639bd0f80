/* List-directed input. */
#include "number.h"
#include "statement.h"
#include <ctype.h>
#include <limits.h>
#include <string.h>

enum { END_OF_RECORD = -1 };

static int peek(const struct statement *s)
{
    if (s->position >= s->record.length)
        return END_OF_RECORD;
    return (unsigned char)s->record.bytes[s->position];
}

static bool is_blank(int c)
{
    return c == ' ' || c == '\t' || c == '\r' || c == END_OF_RECORD;
}

static bool is_separator(int c)
{
    return is_blank(c) || c == ',' || c == '/';
}

/* Returns the next character that is not blank, in this record or a later one. */
static int skip_blanks(struct statement *s)
{
    while (s->status == SUCCESS && is_blank(peek(s))) {
        if (peek(s) == END_OF_RECORD)
            read_record(s);
        else
            s->position++;
    }
    return peek(s);
}

/* Moves a character from the record to the token. */
static void take(struct statement *s)
{
    append(s, &s->token, &s->record.bytes[s->position++], 1);
}

static void scan_quoted(struct statement *s, int quote)
{
    s->position++;
    while (s->status == SUCCESS) {
        if (peek(s) == END_OF_RECORD) {
            read_record(s);
            continue;
        }
        if (peek(s) == quote) {
            s->position++;
            if (peek(s) != quote)
                return;
        }
        take(s);
    }
}

/* Blanks and ends of records may surround either part. */
static void scan_complex(struct statement *s)
{
    for (int c = 0; c != ')';) {
        c = skip_blanks(s);
        if (s->status != SUCCESS)
            return;
        take(s);
    }
}

/* Returns the r of r*c, or 1. */
static int scan_repeat(struct statement *s)
{
    int start = s->position, count = 0;
    for (; isdigit(peek(s)) && count < INT_MAX / 10; s->position++)
        count = 10 * count + peek(s) - '0';
    if (count > 0 && peek(s) == '*') {
        s->position++;
        return count;
    }
    s->position = start;
    return 1;
}

/* The separator after a constant is left for the next, so that the last reads no further. */
static void scan_constant(struct statement *s, enum item_type type)
{
    struct list_state *list = &s->list;
    if (skip_blanks(s) == ',' && list->started) {
        s->position++;
        skip_blanks(s);
    }
    list->started = true;
    list->ended = peek(s) == '/';
    list->repeats_left = scan_repeat(s);
    int c = peek(s);
    list->is_null = is_separator(c);
    list->is_quoted = c == '\'' || c == '"';
    s->token.length = 0;
    if (list->is_quoted)
        scan_quoted(s, c);
    else if (c == '(' && type == COMPLEX)
        scan_complex(s);
    else
        while (s->status == SUCCESS && !is_separator(peek(s)))
            take(s);
}

/* Unlike a field, a constant needs a digit, or the N of INF or NAN. */
static bool has_value(struct text text)
{
    for (int i = 0; i < text.length; i++) {
        if (isdigit((unsigned char)text.start[i]) || toupper((unsigned char)text.start[i]) == 'N')
            return true;
    }
    return false;
}

static bool store_number(struct item item, struct text text)
{
    return has_value(text) && scan_integer(item, text, false);
}

static bool store_complex(struct item item, struct text text)
{
    char *comma = memchr(text.start, ',', text.length), *last = text.start + text.length - 1;
    return comma && *text.start == '(' &&
           store_number(complex_part(item, 0),
                        (struct text){text.start + 1, comma - text.start - 1}) &&
           store_number(complex_part(item, 1), (struct text){comma + 1, last - comma - 1});
}

static enum iostat store_constant(struct item item, struct text text, bool is_quoted)
{
    if (item.type == CHARACTER) {
        assign_text((struct text){item.address, item.size}, text);
        return SUCCESS;
    }
    if (is_quoted)
        return STRING_FOR_NUMBER;
    if (item.type == COMPLEX)
        return store_complex(item, text) ? SUCCESS : BAD_LIST_COMPLEX;
    if (item.type == LOGICAL)
        return scan_logical(item, text) || store_number(item, text) ? SUCCESS : BAD_LIST_LOGICAL;
    return store_number(item, text) ? SUCCESS : BAD_NUMBER;
}

void read_list_item(struct statement *s, struct item item)
{
    struct list_state *list = &s->list;
    if (list->ended)
        return;
    if (list->repeats_left == 0)
        scan_constant(s, item.type);
    list->repeats_left--;
    struct text token = {s->token.bytes, s->token.length};
    if (s->status == SUCCESS && !list->is_null)
        fail(s, store_constant(item, token, list->is_quoted));
}
