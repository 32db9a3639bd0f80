/*
 * Matching expressions with back-references, by trying every path in turn. Among the longest
 * matches, the one with the greediest repeats wins.
 */
#include <stdlib.h>
#include <string.h>

#include "program.h"

/* Paths tried from one starting position before giving up with REG_ESPACE. */
#define MAX_RETRIES 2000000
#define MAX_STACK (4 << 20)
#define FAILED (-1)

/* A path still to try (slot is FAILED), or a slot to restore on the way back to one. */
struct entry {
    int slot, at, value;
};

struct matcher {
    const struct subject *subject;
    int *slots; /* the ends of each group, then for each instruction where its loop last began */
    int group_slots;
    struct entry *stack;
    int depth, capacity, error;
};

static void push(struct matcher *matcher, struct entry entry)
{
    if (matcher->depth == matcher->capacity) {
        if (matcher->depth == MAX_STACK ||
            __regex_grow(&matcher->stack, matcher->capacity, sizeof entry)) {
            matcher->error = REG_ESPACE;
            return;
        }
        matcher->capacity++;
    }
    matcher->stack[matcher->depth++] = entry;
}

static void assign(struct matcher *matcher, int slot, int value)
{
    push(matcher, (struct entry){slot, 0, matcher->slots[slot]});
    matcher->slots[slot] = value;
}

static int after_repetition(const struct matcher *matcher, int group, int position)
{
    const struct __regex *regex = matcher->subject->regex;
    const char *text = matcher->subject->text;
    int from = matcher->slots[2 * group], to = matcher->slots[2 * group + 1];

    if (to < 0)
        return FAILED;
    while (from < to) {
        unsigned wanted, code;
        from += next_character(text + from, regex->encoding, &wanted);
        position += next_character(text + position, regex->encoding, &code);
        if (code != wanted && !(regex->flags & REG_ICASE && towlower(code) == towlower(wanted)))
            return FAILED;
    }
    return position;
}

/* Takes the greedy side of a fork, and keeps the other for later. */
static int fork_at(struct matcher *matcher, int at, int distance, int position)
{
    int loop_slot = matcher->group_slots + at;

    if (distance > 0) {
        push(matcher, (struct entry){FAILED, at + distance, position});
        return at + 1;
    }
    if (matcher->slots[loop_slot] == position) /* the last turn was empty */
        return at + 1;
    push(matcher, (struct entry){FAILED, at + 1, position});
    assign(matcher, loop_slot, position);
    return at + distance;
}

/* Follows one path, and gives the end of its match or FAILED. */
static int follow(struct matcher *matcher, int at, int position)
{
    const struct subject *subject = matcher->subject;
    const struct __regex *regex = subject->regex;

    while (at < regex->size && position != FAILED && !matcher->error) {
        const struct instruction *step = &regex->code[at++];
        if (takes_character(step->kind)) {
            unsigned code;
            int length = next_character(subject->text + position, regex->encoding, &code);
            position = accepts(regex, step, code) ? position + length : FAILED;
        } else if (step->kind == BACK_REFERENCE) {
            position = after_repetition(matcher, step->value, position);
        } else if (step->kind == SAVE) {
            assign(matcher, step->value, position);
        } else if (step->kind == JUMP) {
            at += step->value - 1;
        } else if (step->kind == FORK) {
            at = fork_at(matcher, at - 1, step->value, position);
        } else if (!__regex_holds(subject, step->kind, position)) {
            position = FAILED;
        }
    }
    return position;
}

static void report(struct matcher *matcher, int start, int end, size_t count, regmatch_t *matches)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && 2 * i < (size_t)matcher->group_slots)
            matches[i] = (regmatch_t){matcher->slots[2 * i], matcher->slots[2 * i + 1]};
        else
            matches[i] = i ? (regmatch_t){-1, -1} : (regmatch_t){start, end};
    }
}

static int match_from(struct matcher *matcher, int start, size_t count, regmatch_t *matches)
{
    int best = FAILED, retries = 0;

    push(matcher, (struct entry){FAILED, 0, start});
    while (matcher->depth && !matcher->error) {
        struct entry entry = matcher->stack[--matcher->depth];
        if (entry.slot != FAILED) {
            matcher->slots[entry.slot] = entry.value;
            continue;
        }
        int end = follow(matcher, entry.at, entry.value);
        if (++retries > MAX_RETRIES)
            matcher->error = REG_ESPACE;
        if (end > best && !matcher->error) {
            best = end;
            report(matcher, start, end, count, matches);
            if (count == 0 || !matcher->subject->text[end])
                break;
        }
    }
    return matcher->error ? matcher->error : best == FAILED ? REG_NOMATCH : 0;
}

int __regex_backtrack(const struct subject *subject, size_t count, regmatch_t *matches)
{
    const struct __regex *regex = subject->regex;
    struct matcher matcher = {.subject = subject, .group_slots = 2 * (regex->groups + 1)};
    size_t size = (matcher.group_slots + regex->size) * sizeof *matcher.slots;
    int result = REG_NOMATCH;
    unsigned code = 1;

    matcher.slots = malloc(size);
    if (!matcher.slots)
        return REG_ESPACE;
    memset(matcher.slots, FAILED, size);
    for (int start = 0; code && result == REG_NOMATCH;) {
        if (regex->first[(unsigned char)subject->text[start]])
            result = match_from(&matcher, start, count, matches);
        start += next_character(subject->text + start, regex->encoding, &code);
    }
    free(matcher.slots);
    free(matcher.stack);
    return result;
}
