/*
 * Telling whether there is a match at all, at one table look-up a byte. The sets of threads that
 * searches meet are numbered as states, and the moves between them are remembered.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "../internal/libc.h"
#include "threads.h"

#define MAX_SIZE 2048 /* of an automaton that is worth it */
#define MAX_STATES 250

/* A move is one of these, or FIRST_STATE plus the number of a state. */
enum { UNTRIED, MATCHED, FAILED, GAVE_UP, FIRST_STATE };

/* All that assertions can know about the text before a position. */
enum context { AFTER_OTHER, AFTER_WORD, AT_LINE_START, CONTEXTS };

struct state {
    unsigned char moves[256];
    unsigned char key[]; /* the context, then a bit for each instruction that a thread is at */
};

struct states {
    struct lock lock;
    int count;
    unsigned char starts[CONTEXTS];
    struct state *list[FIRST_STATE + MAX_STATES];
};

struct states *__regex_new_states(const struct __regex *regex)
{
    return regex->size <= MAX_SIZE && !regex->has_back_references ? calloc(1, sizeof(struct states))
                                                                  : NULL;
}

void __regex_free_states(struct states *states)
{
    for (int i = 0; states && i < states->count; i++)
        free(states->list[FIRST_STATE + i]);
    free(states);
}

static int state_for(const struct __regex *regex, const unsigned char *key)
{
    struct states *states = regex->states;
    size_t key_size = 2 + regex->size / 8;
    int index = FIRST_STATE;

    for (; index < FIRST_STATE + states->count; index++) {
        if (!memcmp(states->list[index]->key, key, key_size))
            return index;
    }
    if (states->count == MAX_STATES ||
        !(states->list[index] = calloc(1, sizeof(struct state) + key_size)))
        return GAVE_UP;
    memcpy(states->list[index]->key, key, key_size);
    states->count++;
    return index;
}

static int work_out_move(const struct subject *subject, const struct state *state, int position)
{
    const struct __regex *regex = subject->regex;
    unsigned char byte = subject->text[position], key[2 + MAX_SIZE / 8] = {0};
    struct threads threads;
    int survivors = 0;

    if ((byte >= 128 && regex->encoding != ENCODING_BYTE) || __threads_init(&threads, subject))
        return GAVE_UP;
    __threads_begin(&threads, position);
    for (int at = 0; at <= regex->size; at++) {
        if (at == 0 || has_bit(state->key + 1, at))
            __threads_add(&threads, at, 0);
    }
    for (int i = 0; i < threads.count; i++) {
        int next = threads.list[i].at + 1;
        if (accepts(regex, &regex->code[next - 1], byte)) {
            key[1 + next / 8] |= 1 << (next & 7);
            survivors++;
        }
    }
    free(threads.visited);

    if (threads.exit_start >= 0)
        return MATCHED;
    if (!byte || (regex->anchored && !survivors))
        return FAILED;
    key[0] = byte == '\n' && regex->flags & REG_NEWLINE ? AT_LINE_START
             : byte == '_' || isalnum(byte)             ? AFTER_WORD
                                                        : AFTER_OTHER;
    return state_for(regex, key);
}

static int run(const struct subject *subject, struct states *states)
{
    const unsigned char *byte = (const unsigned char *)subject->text;
    enum context context = subject->flags & REG_NOTBOL ? AFTER_OTHER : AT_LINE_START;

    if (states->starts[context] == UNTRIED)
        states->starts[context] =
            state_for(subject->regex, (unsigned char[2 + MAX_SIZE / 8]){context});
    int move = states->starts[context];
    for (; move >= FIRST_STATE; byte++) {
        struct state *state = states->list[move];
        move = state->moves[*byte];
        if (move == UNTRIED)
            move = state->moves[*byte] =
                work_out_move(subject, state, (const char *)byte - subject->text);
    }
    return move;
}

int __regex_quick_test(const struct subject *subject)
{
    struct states *states = subject->regex->states;

    /* The remembered moves take the end of the text for the end of a line. */
    if (!states || subject->flags & REG_NOTEOL)
        return UNDECIDED;
    lock_acquire(&states->lock);
    int result = run(subject, states);
    lock_release(&states->lock);
    return result == MATCHED ? 0 : result == FAILED ? REG_NOMATCH : UNDECIDED;
}
