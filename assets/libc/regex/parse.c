/*
 * Parsing basic and extended regular expressions into a tree, see regexp(5). Escapes that POSIX
 * leaves undefined have their usual later meaning: \< \> \b \B \w \W \s \S, and \| \+ \? in basic
 * expressions.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "program.h"

struct parser {
    struct __regex *regex;
    const char *text;
    int extended, depth, error;
    unsigned closed_groups; /* a bit for each of 1 to 9 */
};

int __regex_grow(void *array_pointer, int count, size_t item_size)
{
    enum { SMALLEST = 8 };
    void **array = array_pointer;

    if (count && (count < SMALLEST || (count & (count - 1))))
        return 0;
    void *grown = realloc(*array, (count ? 2 * count : SMALLEST) * item_size);
    if (!grown)
        return REG_ESPACE;
    *array = grown;
    return 0;
}

static int fail(struct parser *parser, int error)
{
    if (!parser->error)
        parser->error = error;
    return NO_NODE;
}

/* Adds a node above its children, and works out how many instructions it needs. */
static int add(struct parser *parser, struct node node)
{
    struct __regex *regex = parser->regex;

    if (parser->error)
        return NO_NODE;
    node.next = NO_NODE;
    node.size = node.kind < SEQUENCE;
    node.first_group = node.kind == GROUP ? node.value : 0;
    for (int i = node.kind < SEQUENCE ? NO_NODE : node.child;
         i != NO_NODE && node.size <= MAX_INSTRUCTIONS; i = regex->nodes[i].next) {
        const struct node *child = &regex->nodes[i];
        node.size += child->size + (node.kind == CHOICE && child->next != NO_NODE ? 2 : 0);
        node.first_group = node.first_group ? node.first_group : child->first_group;
        node.height = child->height >= node.height ? child->height + 1 : node.height;
    }
    if (node.kind == GROUP)
        node.size += 2;
    if (node.kind == REPEAT && node.max != 0)
        node.size = copy_offset(&node, node.size, copy_count(&node) - 1) + node.size +
                    (node.max == UNBOUNDED);
    else if (node.kind == REPEAT)
        node.size = 0;

    /* A level of parentheses is up to four of the tree. */
    if (node.size > MAX_INSTRUCTIONS || regex->node_count > 2 * MAX_INSTRUCTIONS ||
        node.height > 4 * MAX_NESTING ||
        __regex_grow(&regex->nodes, regex->node_count, sizeof node))
        return fail(parser, REG_ESPACE);
    regex->nodes[regex->node_count] = node;
    return regex->node_count++;
}

static int leaf(struct parser *parser, enum kind kind, int value)
{
    return add(parser, (struct node){.kind = kind, .value = value});
}

/* The length of an operator that basic expressions write with a backslash, if it comes next. */
static int sees(const struct parser *parser, char operator)
{
    if (parser->extended)
        return *parser->text == operator;
    return *parser->text == '\\' && parser->text[1] == operator? 2 : 0;
}

static int takes(struct parser *parser, char operator)
{
    int length = sees(parser, operator);
    parser->text += length;
    return length;
}

static int at_branch_end(const struct parser *parser)
{
    return !*parser->text || sees(parser, '|') || (parser->depth && sees(parser, ')'));
}

static int parse_choice(struct parser *parser);

static int parse_group(struct parser *parser)
{
    int number = ++parser->regex->groups;

    if (++parser->depth > MAX_NESTING)
        return fail(parser, REG_ESPACE);
    int child = parse_choice(parser);
    parser->depth--;
    if (!takes(parser, ')'))
        return fail(parser, REG_EPAREN);
    parser->closed_groups |= number <= 9 ? 1 << number : 0;
    return add(parser, (struct node){.kind = GROUP, .value = number, .child = child});
}

static int parse_set(struct parser *parser, const char **text)
{
    int error = __regex_parse_set(parser->regex, text);
    return error ? fail(parser, error) : leaf(parser, SET, parser->regex->set_count - 1);
}

static int parse_literal(struct parser *parser)
{
    unsigned code;

    parser->text += next_character(parser->text, parser->regex->encoding, &code);
    return leaf(parser, CHARACTER, parser->regex->flags & REG_ICASE ? towlower(code) : code);
}

static int parse_escape(struct parser *parser)
{
    static const char assertions[] = "<>bB"; /* in the order of enum kind */
    char c = *parser->text;

    if (!c)
        return fail(parser, REG_EESCAPE);
    if (!strchr("123456789<>bBwWsS", c))
        return parse_literal(parser);
    parser->text++;
    if (isdigit(c)) {
        parser->regex->has_back_references = 1;
        return parser->closed_groups >> (c - '0') & 1 ? leaf(parser, BACK_REFERENCE, c - '0')
                                                      : fail(parser, REG_ESUBREG);
    }
    if (strchr(assertions, c))
        return leaf(parser, WORD_START + (strchr(assertions, c) - assertions), 0);
    const char *set = (tolower(c) == 'w' ? "^[:alnum:]_]" : "^[:space:]]") + !isupper(c);
    return parse_set(parser, &set);
}

static int parse_atom(struct parser *parser, int first_in_branch)
{
    if (takes(parser, '('))
        return parse_group(parser);
    if (parser->extended ? strchr("*+?{", *parser->text) != NULL : sees(parser, '{'))
        return fail(parser, REG_BADRPT);
    if (!parser->extended && sees(parser, ')'))
        return fail(parser, REG_EPAREN);

    switch (*parser->text++) {
    case '.':
        return leaf(parser, ANY, 0);
    case '[':
        return parse_set(parser, &parser->text);
    case '\\':
        return parse_escape(parser);
    case '^':
        if (parser->extended || first_in_branch)
            return leaf(parser, LINE_START, 0);
        break;
    case '$':
        if (parser->extended || at_branch_end(parser))
            return leaf(parser, LINE_END, 0);
        break;
    }
    parser->text--;
    return parse_literal(parser);
}

static int parse_count(struct parser *parser, int fallback)
{
    int count = isdigit((unsigned char)*parser->text) ? 0 : fallback;

    for (; isdigit((unsigned char)*parser->text); parser->text++)
        count = count > RE_DUP_MAX ? count : count * 10 + *parser->text - '0';
    return count;
}

static void parse_bounds(struct parser *parser, struct node *repeat)
{
    const char *start = parser->text;

    repeat->min = repeat->max = parse_count(parser, 0);
    if (*parser->text == ',') {
        parser->text++;
        repeat->max = parse_count(parser, UNBOUNDED);
    }
    int empty = parser->text == start;
    if (!takes(parser, '}'))
        fail(parser, strchr(parser->text, '}') ? REG_BADBR : REG_EBRACE);
    else if (empty || repeat->min > RE_DUP_MAX || repeat->max > RE_DUP_MAX ||
             (repeat->max != UNBOUNDED && repeat->max < repeat->min))
        fail(parser, REG_BADBR);
}

static int parse_piece(struct parser *parser, int first_in_branch)
{
    int node = parse_atom(parser, first_in_branch);

    /* After a leading ^, a star is an ordinary character in a basic expression. */
    if (parser->error || parser->regex->nodes[node].kind == LINE_START)
        return node;
    while (!parser->error) {
        struct node repeat = {.kind = REPEAT, .child = node, .max = UNBOUNDED};
        if (*parser->text == '*')
            parser->text++;
        else if (takes(parser, '+'))
            repeat.min = 1;
        else if (takes(parser, '?'))
            repeat.max = 1;
        else if (takes(parser, '{'))
            parse_bounds(parser, &repeat);
        else
            break;
        node = add(parser, repeat);
    }
    return node;
}

struct list {
    int first, last;
};

static void append(struct parser *parser, struct list *list, int node)
{
    if (parser->error)
        return;
    *(list->first == NO_NODE ? &list->first : &parser->regex->nodes[list->last].next) = node;
    list->last = node;
}

static int join(struct parser *parser, enum kind kind, struct list list)
{
    if (list.first != NO_NODE && list.first == list.last)
        return list.first;
    return add(parser, (struct node){.kind = kind, .child = list.first});
}

static int parse_choice(struct parser *parser)
{
    struct list branches = {NO_NODE, NO_NODE};

    do {
        struct list pieces = {NO_NODE, NO_NODE};
        while (!parser->error && !at_branch_end(parser))
            append(parser, &pieces, parse_piece(parser, pieces.first == NO_NODE));
        append(parser, &branches, join(parser, SEQUENCE, pieces));
    } while (!parser->error && takes(parser, '|'));
    return join(parser, CHOICE, branches);
}

int __regex_parse(struct __regex *regex, const char *pattern)
{
    struct parser parser = {
        .regex = regex, .text = pattern, .extended = regex->flags & REG_EXTENDED};

    regex->root = parse_choice(&parser);
    return parser.error;
}
