/* The POSIX interface, and laying out the automaton of a parsed expression, see regcomp(3C). */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "program.h"

static void emit(struct __regex *regex, int index, int at);

static void emit_branch(struct __regex *regex, enum kind kind, int at, int target)
{
    regex->code[at] = (struct instruction){kind, target - at};
}

static void emit_repeat(struct __regex *regex, const struct node *node, int at)
{
    int end = at + node->size, start = at;

    for (int copy = 0; copy < copy_count(node); copy++) {
        start = at + copy_offset(node, regex->nodes[node->child].size, copy);
        if (copy >= node->min)
            emit_branch(regex, FORK, start - 1, end);
        emit(regex, node->child, start);
    }
    if (node->max == UNBOUNDED)
        emit_branch(regex, FORK, end - 1, start);
}

static void emit(struct __regex *regex, int index, int at)
{
    const struct node *node = &regex->nodes[index];
    int end = at + node->size;

    if (node->size == 0)
        return;
    if (node->kind < SEQUENCE) {
        regex->code[at] = (struct instruction){node->kind, node->value};
    } else if (node->kind == GROUP) {
        regex->code[at] = (struct instruction){SAVE, 2 * node->value};
        emit(regex, node->child, at + 1);
        regex->code[end - 1] = (struct instruction){SAVE, 2 * node->value + 1};
    } else if (node->kind == REPEAT) {
        emit_repeat(regex, node, at);
    } else {
        for (int i = node->child; i != NO_NODE; i = regex->nodes[i].next) {
            int forks = node->kind == CHOICE && regex->nodes[i].next != NO_NODE;
            int after = at + regex->nodes[i].size + 2 * forks;
            emit(regex, i, at + forks);
            if (forks) {
                emit_branch(regex, FORK, at, after);
                emit_branch(regex, JUMP, after - 1, end);
            }
            at = after;
        }
    }
}

static void allow_first(struct __regex *regex, const struct instruction *step)
{
    if (step->kind == CHARACTER && step->value < 128 && !(regex->flags & REG_ICASE)) {
        regex->first[step->value] = 1;
        return;
    }
    for (unsigned byte = 1; byte < 256; byte++)
        regex->first[byte] |=
            (regex->encoding != ENCODING_BYTE && byte >= 128) || accepts(regex, step, byte);
}

/* Finds the bytes at which a match can begin, so that a search passes quickly over the others. */
static int find_first_bytes(struct __regex *regex)
{
    /* Backward branches only lead to where the automaton has been, so one pass is enough. */
    char *reached = calloc(regex->size + 1, 1);

    if (!reached)
        return REG_ESPACE;
    reached[0] = 1;
    for (int at = 0; at < regex->size; at++) {
        const struct instruction *step = &regex->code[at];
        if (!reached[at])
            continue;
        if (takes_character(step->kind))
            allow_first(regex, step);
        if (step->kind == JUMP || step->kind == FORK)
            reached[at + step->value] = 1;
        if (!takes_character(step->kind) && step->kind != JUMP)
            reached[at + 1] = 1;
    }
    if (reached[regex->size])
        memset(regex->first, 1, sizeof regex->first);
    free(reached);
    return 0;
}

static int compile(struct __regex *regex, const char *pattern)
{
    int error = __regex_parse(regex, pattern);

    if (error)
        return error;
    regex->size = regex->nodes[regex->root].size;
    regex->code = calloc(regex->size + 1, sizeof *regex->code);
    if (!regex->code)
        return REG_ESPACE;
    emit(regex, regex->root, 0);
    regex->anchored = regex->code[0].kind == LINE_START && !(regex->flags & REG_NEWLINE);
    regex->states = __regex_new_states(regex);
    return find_first_bytes(regex);
}

int regcomp(regex_t *out, const char *pattern, int flags)
{
    struct __regex *regex = calloc(1, sizeof *regex);

    out->__compiled = regex;
    if (!regex)
        return REG_ESPACE;
    regex->flags = flags;
    regex->encoding = __ctype_encoding;
    int error = compile(regex, pattern);
    out->re_nsub = regex->groups;
    if (error)
        regfree(out);
    return error;
}

void regfree(regex_t *compiled)
{
    struct __regex *regex = compiled->__compiled;

    if (!regex)
        return;
    __regex_free_states(regex->states);
    free(regex->nodes);
    free(regex->sets);
    free(regex->ranges);
    free(regex->code);
    free(regex);
    compiled->__compiled = NULL;
}

int regexec(const regex_t *compiled, const char *text, size_t count, regmatch_t *matches, int flags)
{
    const struct __regex *regex = compiled->__compiled;
    struct subject subject = {regex, text, flags};
    regmatch_t whole;

    if (!regex)
        return REG_BADPAT;
    if (regex->flags & REG_NOSUB || !matches)
        count = 0;
    if (regex->has_back_references)
        return __regex_backtrack(&subject, count, matches);

    int error = __regex_quick_test(&subject);
    if (error == REG_NOMATCH || (!error && count == 0))
        return error;
    error = __regex_search(&subject, count == 0, &whole);
    if (error || count == 0)
        return error;
    matches[0] = whole;
    return __regex_find_groups(&subject, count, matches);
}

static const char *message(int code)
{
    switch (code) {
    case 0:
        return "no error";
    case REG_NOMATCH:
        return "no match";
    case REG_ECOLLATE:
        return "unknown collating element";
    case REG_EESCAPE:
        return "pattern ends in a backslash";
    case REG_ESUBREG:
        return "back-reference to a group that is not complete";
    case REG_EBRACK:
        return "[ without ]";
    case REG_EPAREN:
        return "unbalanced parentheses";
    case REG_EBRACE:
        return "{ without }";
    case REG_ERANGE:
        return "invalid end of a range";
    case REG_ESPACE:
        return "pattern needs too much memory or time";
    case REG_BADBR:
        return "invalid repeat count";
    case REG_ECTYPE:
        return "unknown character class";
    case REG_BADRPT:
        return "nothing to repeat";
    default:
        return "invalid regular expression";
    }
}

size_t regerror(int code, const regex_t *compiled, char *text, size_t size)
{
    (void)compiled;
    return snprintf(text, size, "%s", message(code)) + 1;
}
