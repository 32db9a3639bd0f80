/*
 * Decoding the formats that HP's compilers make: arrays of words, each code followed by its
 * operands. docs/internals/fortran.md says which codes have been seen and which are inferred. A
 * format states the span of each group and the place to revert to, so a wrong reading seldom holds
 * up.
 */
#include "format.h"
#include <limits.h>

enum {
    CODE_E = 2,
    CODE_D = 3,
    CODE_G = 4,
    CODE_STRING = 7,
    CODE_REPEAT = 19,
    CODE_GROUP = 20,
    CODE_END_GROUP = 21,
    CODE_END = 22,
    CODE_Z = 32,
    CODE_LIMIT = 64,
};

static const struct meaning {
    enum edit_code code;
    int operands;
} meanings[] = {
    {EDIT_I, 2},         {EDIT_F, 2},   {EDIT_E, 2},  {EDIT_D, 2},
    {EDIT_G, 2},         {EDIT_L, 1},   {EDIT_A, 1},  {EDIT_STRING, 1},
    {EDIT_T, 1},         {EDIT_TL, 1},  {EDIT_TR, 1}, {EDIT_SLASH, 0},
    {EDIT_COLON, 0},     {EDIT_SS, 0},  {EDIT_SP, 0}, {EDIT_SS, 0},
    {EDIT_P, 1},         {EDIT_BN, 0},  {EDIT_BZ, 0}, [CODE_GROUP] = {EDIT_GROUP, 1},
    {EDIT_END_GROUP, 1}, {EDIT_END, 1},
};

/* Which of E, D and G have a third operand, the exponent's width, has not been seen. */
static const unsigned layouts[] = {
    1 << CODE_E | 1 << CODE_G,
    1 << CODE_E | 1 << CODE_G | 1 << CODE_D,
    0,
};

enum { USUAL_EXPONENT = 2, MAX_EXPONENT = 9 };

struct decoder {
    const int32_t *words;
    unsigned layout;
    bool writing;
    int next, limit;
    int group_starts[MAX_GROUP_DEPTH + 1], reversion;
    int code;         /* the last one read */
    bool used_layout; /* so that another may read it differently */
};

static bool in_range(int32_t value, int least)
{
    return value >= least && value <= MAX_FORMAT_NUMBER;
}

/* The only extension that has no operand and makes sense at the end of an output format is $. */
static bool is_final_dollar(const struct decoder *d)
{
    const int32_t *rest = d->words + d->next;
    return d->writing && d->code < CODE_LIMIT && rest[0] == CODE_END && rest[1] == d->reversion + 1;
}

static bool decode_exponent(struct decoder *d, struct edit *edit)
{
    d->used_layout = true;
    if (edit->width > 0 && edit->digits > edit->width)
        return false;
    if (!(d->layout >> d->code & 1))
        return true;
    int32_t width = d->words[d->next++];
    if (width > 0 && width != USUAL_EXPONENT)
        edit->exponent = width;
    return width >= OMITTED && width <= MAX_EXPONENT &&
           (d->code != CODE_D || edit->exponent == OMITTED);
}

/* Deals with what is special about a code, which stood at start. */
static bool complete_edit(struct decoder *d, struct edit *edit, int start, int depth)
{
    switch (d->code) {
    case CODE_E:
    case CODE_D:
    case CODE_G:
        return decode_exponent(d, edit);
    case CODE_STRING:
        edit->string = (const char *)(d->words + d->next);
        d->next += (edit->width + 3) / 4;
        return true;
    case CODE_GROUP:
        edit->repeat = edit->width;
        d->group_starts[depth] = start;
        if (depth == 0)
            d->reversion = start;
        return true;
    case CODE_END_GROUP:
        return depth > 0 && edit->width == start - d->group_starts[depth - 1];
    case CODE_END:
        return edit->width == d->reversion + 1;
    default:
        if ((edit->code == EDIT_A || edit->code == EDIT_L) && edit->width == 0)
            edit->width = OMITTED;
        return true;
    }
}

static bool decode_edit(struct decoder *d, struct edit *edit, int depth)
{
    *edit = (struct edit){.repeat = 1, .width = OMITTED, .digits = OMITTED, .exponent = OMITTED};
    if (d->words[d->next] == CODE_REPEAT) {
        edit->repeat = d->words[d->next + 1];
        d->next += 2;
    }
    int start = d->next++;
    d->code = d->words[start];
    struct meaning meaning;
    if (d->code >= 0 && d->code <= CODE_END && d->code != CODE_REPEAT)
        meaning = meanings[d->code];
    else if (d->code == CODE_Z)
        meaning = (struct meaning){EDIT_Z, 2};
    else if (d->code > CODE_END && is_final_dollar(d))
        meaning = (struct meaning){EDIT_NO_NEWLINE, 0};
    else
        return false;
    edit->code = meaning.code;
    if (meaning.operands > 0) {
        edit->width = d->words[d->next++];
        if (!in_range(edit->width, edit->code == EDIT_P ? -MAX_FORMAT_NUMBER : 0))
            return false;
    }
    if (meaning.operands > 1 && !in_range(edit->digits = d->words[d->next++], 0))
        return false;
    return complete_edit(d, edit, start, depth);
}

static bool decode_all(struct decoder *d, struct format *format)
{
    struct edit edit;
    clear_format(format);
    while (d->next < d->limit && decode_edit(d, &edit, format->depth) && add_edit(format, edit)) {
        if (edit.code == EDIT_END)
            return d->next < d->limit;
    }
    return false;
}

/* A wrong layout may run on into the next format and end there, so the shortest reading wins. */
void decode_format(struct format *format, const int32_t *words, bool writing)
{
    struct decoder best = {.next = INT_MAX}, first = {0};
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++) {
        struct decoder d = {words, layouts[i], writing, .limit = best.next};
        bool whole = decode_all(&d, format);
        if (whole && !d.used_layout)
            return;
        if (whole)
            best = d;
        if (i == 0)
            first = d;
    }
    if (!best.words)
        unsupported("the compiled format at %p, which has code %d before word %d", (void *)words,
                    first.code, first.next);
    decode_all(&(struct decoder){words, best.layout, writing, .limit = INT_MAX}, format);
}
