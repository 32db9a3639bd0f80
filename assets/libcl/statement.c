/* The start, the items and the end of READ and WRITE statements. */
#include "statement.h"
#include <string.h>

/* A function in an I/O list may do I/O of its own. */
enum { MAX_NESTING = 8 };
static struct statement statements[MAX_NESTING];
static int nesting;

bool fail(struct statement *s, enum iostat status)
{
    if (s->status == SUCCESS)
        s->status = status;
    return false;
}

static int outcome(const struct statement *s)
{
    const struct request *r = &s->request;
    return conclude_on_unit(r->flags, s->status, r->is_internal ? NO_UNIT : r->number);
}

static enum iostat attach_unit(struct statement *s)
{
    const struct request *r = &s->request;
    bool unformatted = r->style == UNFORMATTED_IO;
    if (r->is_direct && r->number >= 0 && !find_unit(r->number))
        return NOT_CONNECTED;
    enum iostat status = need_unit(r->number, unformatted, &s->unit);
    if (status != SUCCESS)
        return status;
    struct unit *unit = s->unit;
    if (unit->direct != r->is_direct)
        return unit->direct ? FILE_IS_DIRECT : FILE_IS_SEQUENTIAL;
    if (unit->unformatted != unformatted && !unit->standard)
        return unformatted ? FILE_IS_FORMATTED : FILE_IS_UNFORMATTED;
    s->state.blank_is_zero = unit->blank_is_zero;
    if (!unit->direct)
        return set_direction(unit, r->writing);
    if (r->record < 1)
        return BAD_RECORD_NUMBER;
    unit->next_record = r->record;
    return SUCCESS;
}

int start_statement(const struct request *request)
{
    if (nesting == MAX_NESTING)
        unsupported("more than %d I/O statements within one another", MAX_NESTING);
    struct statement *s = &statements[nesting++];
    s->request = *request;
    s->status = SUCCESS;
    s->unit = NULL;
    s->record.length = s->position = 0;
    s->state = (struct format_state){0};
    s->list = (struct list_state){0};
    if (request->style == FORMATTED_IO && request->compiled_format)
        decode_format(&s->format, request->compiled_format, request->writing);
    else if (request->style == FORMATTED_IO)
        s->status = parse_format(&s->format, request->format_text);
    if (s->status == SUCCESS && !request->is_internal)
        s->status = attach_unit(s);
    if (s->status == SUCCESS && !request->writing)
        read_record(s);
    return outcome(s);
}

static struct statement *current_statement(void)
{
    if (nesting == 0)
        unsupported("I/O outside a statement that it has started");
    return &statements[nesting - 1];
}

static void transfer_unformatted(struct statement *s, struct item item)
{
    if (s->request.writing) {
        put_text(s, (struct text){item.address, item.size});
        return;
    }
    struct text field = input_field(s, item.size);
    memcpy(item.address, field.start, field.length);
    if (field.length < item.size)
        fail(s, s->unit->direct ? RECORD_TOO_LONG : PAST_END_OF_RECORD);
}

static void transfer(struct statement *s, struct item item)
{
    if (s->request.style == UNFORMATTED_IO) {
        transfer_unformatted(s, item);
    } else if (s->request.style == LIST_IO) {
        (s->request.writing ? write_list_item : read_list_item)(s, item);
    } else if (item.type == COMPLEX) {
        transfer_formatted(s, complex_part(item, 0));
        transfer_formatted(s, complex_part(item, 1));
    } else {
        transfer_formatted(s, item);
    }
}

int transfer_items(struct item item, int count, int stride)
{
    struct statement *s = current_statement();
    if (s->request.style == UNFORMATTED_IO && stride == item.size && count > 1) {
        item.size *= count;
        count = 1;
    }
    for (; count > 0 && s->status == SUCCESS; count--, item.address += stride)
        transfer(s, item);
    return outcome(s);
}

int end_statement(void)
{
    struct statement *s = current_statement();
    if (s->request.style == FORMATTED_IO)
        finish_format(s);
    if (s->status == SUCCESS && s->request.writing)
        write_record(s, !s->state.no_newline);
    nesting--;
    return outcome(s);
}
