/* Parsing the text of a format. */
#include "format.h"
#include <ctype.h>

struct scanner {
    const char *next, *end;
    bool failed;
};

/* Blanks mean nothing outside strings. Returns 0 at the end. */
static int peek(struct scanner *s)
{
    while (s->next < s->end && (*s->next == ' ' || *s->next == '\t'))
        s->next++;
    return s->next < s->end ? toupper((unsigned char)*s->next) : 0;
}

static bool accept(struct scanner *s, int wanted)
{
    bool found = peek(s) == wanted;
    s->next += found;
    return found;
}

static int optional_number(struct scanner *s)
{
    if (!isdigit(peek(s)))
        return OMITTED;
    int value = 0;
    for (; isdigit(peek(s)); s->next++) {
        value = 10 * value + *s->next - '0';
        if (value > MAX_FORMAT_NUMBER)
            s->failed = true, value = 0;
    }
    return value;
}

static int number(struct scanner *s)
{
    int value = optional_number(s);
    s->failed |= value == OMITTED;
    return value;
}

static void scan_string(struct scanner *s, struct edit *edit, char quote)
{
    edit->string = s->next;
    edit->quote = quote;
    for (; s->next < s->end; s->next++) {
        if (*s->next != quote)
            continue;
        if (s->next + 1 == s->end || s->next[1] != quote) {
            edit->width = s->next++ - edit->string;
            return;
        }
        s->next++;
    }
    s->failed = true;
}

static void scan_hollerith(struct scanner *s, struct edit *edit, int length)
{
    s->failed |= length < 1 || length > s->end - s->next;
    edit->string = s->next;
    edit->width = length;
    if (!s->failed)
        s->next += length;
}

/* An E after Ew.d begins an exponent's width, unless that turns out to be another Ew.d. */
static void scan_exponent(struct scanner *s, struct edit *edit)
{
    struct scanner ahead = *s;
    int width = accept(&ahead, 'E') ? optional_number(&ahead) : OMITTED;
    if (width > 0 && peek(&ahead) != '.') {
        edit->exponent = width;
        *s = ahead;
    }
}

static enum edit_code scan_field(struct scanner *s, struct edit *edit, enum edit_code code)
{
    edit->width = optional_number(s);
    if (edit->width == OMITTED)
        return code == EDIT_Q ? EDIT_REMAINING : code;
    if (code <= EDIT_G && accept(s, '.'))
        edit->digits = number(s);
    if (code >= EDIT_E && code <= EDIT_G)
        scan_exponent(s, edit);
    return code;
}

/* Scans what follows a descriptor's first letter, given the number before that letter. */
static enum edit_code scan_descriptor(struct scanner *s, struct edit *edit, int letter, int count)
{
    switch (letter) {
    case '\'':
    case '"':
        scan_string(s, edit, letter);
        return EDIT_STRING;
    case 'H':
        edit->repeat = 1;
        scan_hollerith(s, edit, count);
        return EDIT_STRING;
    case 'P':
        s->failed |= count == OMITTED;
        edit->repeat = 1;
        edit->width = count;
        return EDIT_P;
    case 'X':
        edit->width = edit->repeat;
        edit->repeat = 1;
        return EDIT_TR;
    case 'T': {
        enum edit_code code = accept(s, 'L') ? EDIT_TL : accept(s, 'R') ? EDIT_TR : EDIT_T;
        edit->width = number(s);
        return code;
    }
    case '(':
        return EDIT_GROUP;
    case '/':
        return EDIT_SLASH;
    case ':':
        return EDIT_COLON;
    case '$':
        return EDIT_NO_NEWLINE;
    case 'S':
        if (accept(s, 'P'))
            return EDIT_SP;
        accept(s, 'S');
        return EDIT_SS;
    case 'B':
        return accept(s, 'N') ? EDIT_BN : accept(s, 'Z') ? EDIT_BZ : scan_field(s, edit, EDIT_B);
    case 'E':
        return scan_field(s, edit, accept(s, 'N') ? EDIT_EN : accept(s, 'S') ? EDIT_ES : EDIT_E);
    case 'I':
        return scan_field(s, edit, EDIT_I);
    case 'O':
    case 'K':
    case '@':
        return scan_field(s, edit, EDIT_O);
    case 'Z':
        return scan_field(s, edit, EDIT_Z);
    case 'F':
        return scan_field(s, edit, EDIT_F);
    case 'D':
        return scan_field(s, edit, EDIT_D);
    case 'Q':
        return scan_field(s, edit, EDIT_Q);
    case 'G':
        return scan_field(s, edit, EDIT_G);
    case 'L':
        return scan_field(s, edit, EDIT_L);
    case 'A':
        return scan_field(s, edit, EDIT_A);
    case 'R':
        return scan_field(s, edit, EDIT_R);
    case 'N':
        if (accept(s, 'N'))
            return EDIT_NO_NEWLINE;
        if (accept(s, 'L'))
            return EDIT_NEWLINE;
        /* fall through */
    case 'M':
        if (isdigit(peek(s)))
            unsupported("the %c edit descriptor", letter);
        /* fall through */
    default:
        s->failed = true;
        return EDIT_END;
    }
}

static struct edit scan_edit(struct scanner *s, int depth)
{
    struct edit edit = {.repeat = 1, .width = OMITTED, .digits = OMITTED, .exponent = OMITTED};
    if (accept(s, ')')) {
        edit.code = depth > 0 ? EDIT_END_GROUP : EDIT_END;
        return edit;
    }
    bool negative = accept(s, '-'), is_signed = negative || accept(s, '+');
    int count = optional_number(s), letter = peek(s);
    if (count != OMITTED)
        edit.repeat = count;
    s->next += letter != 0;
    edit.code = scan_descriptor(s, &edit, letter, count);
    s->failed |= is_signed && edit.code != EDIT_P;
    if (negative)
        edit.width = -edit.width;
    return edit;
}

enum iostat parse_format(struct format *format, struct text text)
{
    struct scanner s = {text.start, text.start + text.length, false};
    clear_format(format);
    if (!accept(&s, '('))
        return BAD_FORMAT;
    for (;;) {
        if (accept(&s, ','))
            continue;
        struct edit edit = scan_edit(&s, format->depth);
        if (s.failed || !add_edit(format, edit))
            return BAD_FORMAT;
        if (edit.code == EDIT_END)
            return SUCCESS;
    }
}
