/* Running a format: its groups, repeats and reversion, and the edits that take no item. */
#include "statement.h"
#include <limits.h>

static void put_string(struct statement *s, const struct edit *edit)
{
    const char *next = edit->string, *end = next + edit->width;
    while (next < end) {
        const char *start = next;
        while (next < end && (*next++ != edit->quote || !edit->quote))
            continue;
        put_text(s, (struct text){(char *)start, next - start});
        next += edit->quote != 0; /* the second of a doubled quote */
    }
}

static void move_to(struct statement *s, int64_t position)
{
    s->position = position < 0 ? 0 : position > INT_MAX ? INT_MAX : position;
}

static void run_control(struct statement *s, const struct edit *edit)
{
    struct format_state *state = &s->state;
    switch (edit->code) {
    case EDIT_STRING:
        if (s->request.writing)
            put_string(s, edit);
        else
            input_field(s, edit->width);
        break;
    case EDIT_T:
        move_to(s, edit->width - 1);
        break;
    case EDIT_TL:
        move_to(s, s->position - edit->width);
        break;
    case EDIT_TR:
        move_to(s, (int64_t)s->position + edit->width);
        break;
    case EDIT_SLASH:
        next_record(s);
        break;
    case EDIT_SS:
    case EDIT_SP:
        state->plus = edit->code == EDIT_SP;
        break;
    case EDIT_P:
        state->scale = edit->width;
        break;
    case EDIT_BN:
    case EDIT_BZ:
        state->blank_is_zero = edit->code == EDIT_BZ;
        break;
    case EDIT_NO_NEWLINE:
    case EDIT_NEWLINE:
        state->no_newline = edit->code == EDIT_NO_NEWLINE;
        break;
    default:
        break;
    }
}

/* Returns the next edit other than a parenthesis, and counts one use of it. */
static const struct edit *next_edit(struct statement *s)
{
    struct format_state *state = &s->state;
    for (;;) {
        const struct edit *edit = &s->format.edits[state->next];
        if (edit->code == EDIT_GROUP) {
            state->passes_left[state->depth++] = edit->repeat;
            state->next++;
        } else if (edit->code != EDIT_END_GROUP) {
            if (++state->repeats_done >= edit->repeat)
                state->repeats_done = 0, state->next++;
            return edit;
        } else if (--state->passes_left[state->depth - 1] > 0) {
            state->next = edit->width;
        } else {
            state->depth--;
            state->next++;
        }
    }
}

/* Runs up to the edit for the next item. Returns null on failure. */
static const struct edit *next_data_edit(struct statement *s)
{
    while (s->status == SUCCESS) {
        const struct edit *edit = next_edit(s);
        if (takes_item(edit->code)) {
            s->state.took_item = true;
            return edit;
        }
        if (edit->code != EDIT_END) {
            run_control(s, edit);
        } else if (s->state.took_item) {
            s->state.took_item = false;
            s->state.next = s->format.reversion;
            next_record(s);
        } else {
            fail(s, NO_DATA_DESCRIPTOR);
        }
    }
    return NULL;
}

void finish_format(struct statement *s)
{
    while (s->status == SUCCESS) {
        const struct edit *edit = next_edit(s);
        if (takes_item(edit->code) || edit->code == EDIT_COLON || edit->code == EDIT_END)
            return;
        run_control(s, edit);
    }
}

/* As on HP-UX, integers and reals may use each other's descriptors. */
static enum iostat check_type(enum edit_code code, enum item_type type)
{
    bool numeric = code == EDIT_I || (code >= EDIT_F && code <= EDIT_G);
    if (type == CHARACTER && (numeric || code == EDIT_L || code == EDIT_REMAINING))
        return WRONG_FOR_CHARACTER;
    if (type == LOGICAL && numeric && code != EDIT_I)
        return WRONG_FOR_LOGICAL;
    if (type == REAL && (code == EDIT_L || code == EDIT_REMAINING))
        return WRONG_FOR_NUMBER;
    return SUCCESS;
}

static void supply_width(struct edit *edit, int size)
{
    if (edit->code == EDIT_A || edit->code == EDIT_R) {
        edit->width = size;
    } else if (edit->code == EDIT_L) {
        edit->width = 2;
    } else if (edit->code <= EDIT_Z) {
        edit->width = size <= 2 ? 7 : size <= 4 ? 12 : 23;
    } else {
        edit->width = size <= 4 ? 15 : size <= 8 ? 25 : 42;
        edit->digits = size <= 4 ? 7 : size <= 8 ? 16 : 33;
    }
}

void transfer_formatted(struct statement *s, struct item item)
{
    const struct edit *next = next_data_edit(s);
    if (!next)
        return;
    struct edit edit = *next;
    if (edit.code == EDIT_G && item.type != REAL) {
        edit.code = item.type == INTEGER ? EDIT_I : item.type == LOGICAL ? EDIT_L : EDIT_A;
        edit.digits = OMITTED;
    }
    bool has_least_width = s->request.writing && edit.code <= EDIT_F;
    if (edit.width == OMITTED || (edit.width == 0 && !has_least_width))
        supply_width(&edit, item.size);
    if (edit.digits == OMITTED)
        edit.digits = edit.code <= EDIT_Z ? 1 : 0;
    fail(s, check_type(edit.code, item.type));
    if (s->status == SUCCESS)
        (s->request.writing ? write_edited : read_edited)(s, &edit, item);
}
