/*
 * Dividing a known match among the groups by the POSIX rule: each part, from left to right, takes
 * as much as it can. A backward pass over a node's text marks the instructions from which its end
 * can still be reached; a forward pass through those alone then finds where each child ends.
 */
#include <stdlib.h>

#include "threads.h"

#define MAX_TABLE_SIZE (64 << 20)

/* A node, its first instruction, and the text it is known to match. */
struct part {
    int node, at, from, to;
};

struct divider {
    struct threads threads;
    size_t count;
    regmatch_t *matches;
    struct part *work; /* parts still to be divided */
    int work_count;

    struct part part;
    unsigned char *table; /* for each position in the part, a row of live instructions */
    size_t row_size;
};

static unsigned char *row(const struct divider *divider, int position)
{
    return divider->table + (position - divider->part.from) * divider->row_size;
}

static int is_live(const struct divider *divider, int at, int position)
{
    return has_bit(row(divider, position), at - divider->part.at);
}

static void mark_row(struct divider *divider, int size, int position)
{
    const struct subject *subject = divider->threads.subject;
    const struct instruction *code = subject->regex->code + divider->part.at;
    unsigned char *live = row(divider, position);
    unsigned character;
    int next =
        position + next_character(subject->text + position, subject->regex->encoding, &character);
    const unsigned char *next_live = next <= divider->part.to ? row(divider, next) : NULL;

    /* Only a loop's backward branch can need another pass. */
    for (int again = 1; again--;) {
        int waiting_from = size;
        for (int at = size - 1; at >= 0; at--) {
            enum kind kind = code[at].kind;
            int reaches;
            if (has_bit(live, at))
                continue;
            if (takes_character(kind))
                reaches = next_live && has_bit(next_live, at + 1) &&
                          accepts(subject->regex, &code[at], character);
            else if (kind >= JUMP)
                reaches =
                    has_bit(live, at + code[at].value) || (kind == FORK && has_bit(live, at + 1));
            else
                reaches = has_bit(live, at + 1) &&
                          (kind == SAVE || __regex_holds(subject, kind, position));
            live[at >> 3] |= reaches << (at & 7);
            again |= reaches && at >= waiting_from;
            if (!reaches && kind == FORK && code[at].value < 0 &&
                at + code[at].value < waiting_from)
                waiting_from = at + code[at].value;
        }
    }
}

static int mark_live(struct divider *divider, int size)
{
    size_t rows = divider->part.to - divider->part.from + 1;

    free(divider->table);
    divider->row_size = size / 8 + 1;
    divider->table =
        rows <= MAX_TABLE_SIZE / divider->row_size ? calloc(rows, divider->row_size) : NULL;
    if (!divider->table)
        return REG_ESPACE;
    row(divider, divider->part.to)[size >> 3] = 1 << (size & 7);
    for (int position = divider->part.to; position >= divider->part.from; position--)
        mark_row(divider, size, position);
    return 0;
}

/* The longest text that a child can take from a position, if the rest is still to match. */
static struct part longest(struct divider *divider, int node, int at, int from)
{
    struct threads *threads = &divider->threads;
    const struct subject *subject = threads->subject;
    struct part child = {node, at, from, from};

    threads->exit = at + subject->regex->nodes[node].size;
    threads->live_base = divider->part.at;
    threads->live = row(divider, from);
    __threads_begin(threads, from);
    __threads_add(threads, at, 0);
    while (threads->count) {
        unsigned code;
        int length =
            next_character(subject->text + threads->position, subject->regex->encoding, &code);
        threads->live = row(divider, threads->position + length);
        __threads_step(threads, code, length, 0);
        if (threads->exit_start >= 0)
            child.to = threads->position;
    }
    return child;
}

/* Each node is queued at most once, and only if the caller asked for a group within it. */
static void queue(struct divider *divider, struct part part)
{
    size_t first_group = divider->threads.subject->regex->nodes[part.node].first_group;

    if (first_group && first_group < divider->count)
        divider->work[divider->work_count++] = part;
}

static void divide_sequence(struct divider *divider, const struct node *nodes, struct part part)
{
    for (int i = nodes[part.node].child; i != NO_NODE; i = nodes[i].next) {
        struct part child = longest(divider, i, part.at, part.from);
        queue(divider, child);
        part.at += nodes[i].size;
        part.from = child.to;
    }
}

static void divide_choice(struct divider *divider, const struct node *nodes, struct part part)
{
    part.node = nodes[part.node].child;
    while (nodes[part.node].next != NO_NODE && !is_live(divider, part.at + 1, part.from)) {
        part.at += nodes[part.node].size + 2;
        part.node = nodes[part.node].next;
    }
    part.at += nodes[part.node].next != NO_NODE;
    queue(divider, part);
}

/* Only the last turn is reported. An empty turn is taken if it is required, or the only one. */
static void divide_repeat(struct divider *divider, const struct node *nodes, struct part part)
{
    const struct node *repeat = &nodes[part.node];
    struct part turn = {NO_NODE, 0, part.from, part.from};

    for (int count = 0; count != repeat->max; count++) {
        int copy = count < copy_count(repeat) ? count : copy_count(repeat) - 1;
        int at = part.at + copy_offset(repeat, nodes[repeat->child].size, copy);
        if (turn.to == part.to && count >= repeat->min &&
            (count > 0 || !is_live(divider, at, turn.to)))
            break;
        turn = longest(divider, repeat->child, at, turn.to);
    }
    if (turn.node != NO_NODE)
        queue(divider, turn);
}

static int divide(struct divider *divider, struct part part)
{
    const struct node *nodes = divider->threads.subject->regex->nodes, *node = &nodes[part.node];

    if (node->kind == GROUP) {
        divider->matches[node->value] = (regmatch_t){part.from, part.to};
        queue(divider, (struct part){node->child, part.at + 1, part.from, part.to});
        return 0;
    }
    divider->part = part;
    if (mark_live(divider, node->size))
        return REG_ESPACE;
    if (node->kind == SEQUENCE)
        divide_sequence(divider, nodes, part);
    else if (node->kind == CHOICE)
        divide_choice(divider, nodes, part);
    else
        divide_repeat(divider, nodes, part);
    return 0;
}

int __regex_find_groups(const struct subject *subject, size_t count, regmatch_t *matches)
{
    const struct __regex *regex = subject->regex;
    struct divider divider = {.count = count, .matches = matches};

    for (size_t i = 1; i < count; i++)
        matches[i] = (regmatch_t){-1, -1};
    if (count == 1 || regex->groups == 0)
        return 0;
    divider.work = malloc(regex->node_count * sizeof *divider.work);
    int error = divider.work ? __threads_init(&divider.threads, subject) : REG_ESPACE;
    if (!error)
        queue(&divider, (struct part){regex->root, 0, matches->rm_so, matches->rm_eo});
    while (!error && divider.work_count)
        error = divide(&divider, divider.work[--divider.work_count]);
    free(divider.table);
    free(divider.work);
    free(divider.threads.visited);
    return error;
}
