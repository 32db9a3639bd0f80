/*
 * A compiled regular expression: a syntax tree, and the automaton laid out from it. Each node is
 * a contiguous run of instructions that is entered at its first and left just after its last, so
 * any part of the expression can be run by itself.
 */
#ifndef REGEX_PROGRAM_H
#define REGEX_PROGRAM_H

#include <regex.h>
#include <wctype.h>

#include "../locale/charset.h"

#pragma GCC visibility push(hidden)

#define MAX_INSTRUCTIONS 100000
#define MAX_NESTING 200
#define NO_NODE (-1)
#define UNBOUNDED (-1)
#define UNDECIDED (-1)

enum kind {
    /* Nodes that are also instructions, and take one character. */
    CHARACTER,
    ANY,
    SET,
    /* Nodes that are also instructions, and test the position. */
    LINE_START,
    LINE_END,
    WORD_START,
    WORD_END,
    WORD_EDGE,
    NOT_WORD_EDGE,
    /* Only the backtracking matcher meets these two. */
    BACK_REFERENCE,
    SAVE,
    /* Instructions whose value is a distance. A fork also goes on to the next instruction. */
    JUMP,
    FORK,
    /* Nodes with children. */
    SEQUENCE,
    CHOICE,
    REPEAT,
    GROUP,
};

struct node {
    enum kind kind;
    int value;    /* character, set or group number */
    int min, max; /* of a REPEAT */
    int child, next;
    int size;        /* in instructions */
    int first_group; /* the lowest group number within; 0 if there is none */
    int height;
};

struct instruction {
    enum kind kind;
    int value;
};

struct range {
    unsigned first, last;
};

struct set {
    unsigned char bytes[32]; /* the answer for codes below 256 */
    unsigned classes;
    int negated, first_range, range_count;
};

struct __regex {
    int flags, groups, has_back_references;
    enum encoding encoding;
    struct node *nodes;
    struct set *sets;
    struct range *ranges;
    int node_count, set_count, range_count, root;
    struct instruction *code;
    int size;
    struct states *states;    /* null if the quick test does not apply */
    int anchored;             /* matches only at the start of the text */
    unsigned char first[256]; /* whether a match can begin at this byte, the final zero included */
};

struct subject {
    const struct __regex *regex;
    const char *text;
    int flags;
};

/* Those that return int give 0 or a REG_ code. */
int __regex_parse(struct __regex *regex, const char *pattern);
int __regex_parse_set(struct __regex *regex, const char **pattern);
int __regex_search(const struct subject *subject, int any_match, regmatch_t *match);
int __regex_find_groups(const struct subject *subject, size_t count, regmatch_t *matches);
int __regex_backtrack(const struct subject *subject, size_t count, regmatch_t *matches);

/* Gives 0, REG_NOMATCH or UNDECIDED. */
int __regex_quick_test(const struct subject *subject);
struct states *__regex_new_states(const struct __regex *regex);
void __regex_free_states(struct states *states);

/* Gives an array room for one item more than count; the capacity is the next power of two. */
int __regex_grow(void *array_pointer, int count, size_t item_size);
int __regex_set_has(const struct __regex *regex, const struct set *set, unsigned code);
int __regex_holds(const struct subject *subject, enum kind assertion, int position);

#pragma GCC visibility pop

/* Where the automaton of a REPEAT has its numbered copy of the child, and whether it loops. */
static inline int copy_count(const struct node *repeat)
{
    return repeat->max != UNBOUNDED ? repeat->max : repeat->min ? repeat->min : 1;
}

static inline int copy_offset(const struct node *repeat, int child_size, int copy)
{
    return copy * child_size + (copy < repeat->min ? 0 : copy - repeat->min + 1);
}

static inline int takes_character(enum kind kind)
{
    return kind <= SET;
}

static inline int accepts(const struct __regex *regex, const struct instruction *step,
                          unsigned code)
{
    if (step->kind == CHARACTER)
        return (unsigned)step->value == (regex->flags & REG_ICASE ? towlower(code) : code);
    if (step->kind == ANY)
        return code && (code != '\n' || !(regex->flags & REG_NEWLINE));
    const struct set *set = &regex->sets[step->value];
    return code < 256 ? set->bytes[code >> 3] >> (code & 7) & 1 : __regex_set_has(regex, set, code);
}

#endif
