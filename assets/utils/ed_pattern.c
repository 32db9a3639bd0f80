/* The addresses, patterns and substitutions in ed's commands. */
#include "ed.h"

enum { GROUPS = 10 };

const char *ed_cursor;
static regex_t pattern;
static bool have_pattern;
static char *replacement;

bool ed_skip(char c)
{
    return *ed_cursor == c && ed_cursor++;
}

void ed_skip_blanks(void)
{
    ed_cursor += strspn(ed_cursor, " \t");
}

char ed_read_delimiter(void)
{
    if (!*ed_cursor || *ed_cursor == ' ')
        ed_fail("a pattern's delimiter is missing");
    return *ed_cursor++;
}

/* The length of the bracket expression, escape or plain byte at the start of a pattern. */
static size_t element_length(const char *text)
{
    if (*text != '[')
        return *text == '\\' && text[1] ? 2 : 1;
    const char *end = text + 1 + (text[1] == '^');
    for (end += *end == ']'; *end && *end != ']'; end++) {
        bool opens_name = *end == '[' && end[1] && strchr(":.=", end[1]);
        const char *name_end = opens_name ? strstr(end + 2, (char[]){end[1], ']', 0}) : NULL;
        if (name_end)
            end = name_end + 1;
    }
    return end - text + (*end != 0);
}

/* An empty pattern stands for the last one. The closing delimiter is left unread. */
void ed_read_pattern(char delimiter)
{
    static Text text;
    static char message[128];
    text.length = 0;
    while (*ed_cursor && *ed_cursor != delimiter) {
        size_t length = element_length(ed_cursor);
        bool quoted =
            *ed_cursor == '\\' && ed_cursor[1] == delimiter && !strchr(".*[^$", delimiter);
        text_append(&text, ed_cursor + quoted, length - quoted);
        ed_cursor += length;
    }
    if (text.length) {
        regex_t compiled;
        int error = regcomp(&compiled, text.data, 0);
        if (error) {
            regerror(error, &compiled, message, sizeof message);
            ed_fail(message);
        }
        if (have_pattern)
            regfree(&pattern);
        pattern = compiled;
        have_pattern = true;
    }
    if (!have_pattern)
        ed_fail("no previous pattern");
}

static bool match(const char *text, size_t count, regmatch_t *groups, int flags)
{
    int result = regexec(&pattern, text, count, groups, flags);
    if (result && result != REG_NOMATCH)
        ed_fail("the pattern is too complex");
    return !result;
}

bool ed_matches(int number)
{
    return match(ed_buffer.lines[number]->text, 0, NULL, 0);
}

static int search(char delimiter)
{
    ed_read_pattern(delimiter);
    ed_skip(delimiter);
    for (int i = 0, number = ed_buffer.current; i < ed_buffer.last; i++) {
        number = delimiter == '/' ? number % ed_buffer.last + 1
                 : number > 1     ? number - 1
                                  : ed_buffer.last;
        if (ed_matches(number))
            return number;
    }
    ed_fail("no line matches");
}

static int read_number(void)
{
    char *end;
    unsigned long number = strtoul(ed_cursor, &end, 10);
    ed_cursor = end;
    return number < INT_MAX ? number : INT_MAX;
}

/* Returns -1 if there is none. */
static int read_address(void)
{
    long long number = ed_buffer.current;
    ed_skip_blanks();
    const char *start = ed_cursor;
    if (isdigit((unsigned char)*ed_cursor)) {
        number = read_number();
    } else if (*ed_cursor == '/' || *ed_cursor == '?') {
        number = search(*ed_cursor++);
    } else if (ed_skip('\'')) {
        if (*ed_cursor < 'a' || *ed_cursor > 'z' ||
            !(number = ed_find(ed_marks[*ed_cursor++ - 'a'], 0)))
            ed_fail("no such mark");
    } else if (ed_skip('$')) {
        number = ed_buffer.last;
    } else {
        ed_skip('.');
    }
    for (;;) {
        ed_skip_blanks();
        int sign = ed_skip('+') ? 1 : ed_skip('-') || ed_skip('^') ? -1 : 0;
        if (isdigit((unsigned char)*ed_cursor))
            number += (sign ? sign : 1) * read_number();
        else if (sign)
            number += sign;
        else
            break;
    }
    if (number < 0 || number > ed_buffer.last)
        ed_fail("no such line");
    return ed_cursor == start ? -1 : number;
}

EdRange ed_read_range(void)
{
    int last = read_address();
    EdRange range = {last, last, last >= 0};
    while (*ed_cursor == ',' || *ed_cursor == ';') {
        bool from_current = *ed_cursor++ == ';';
        range.first = last >= 0 ? last : from_current ? ed_buffer.current : 1;
        if (from_current)
            ed_buffer.current = range.first;
        int next = read_address();
        range.last = last = next >= 0 ? next : last >= 0 ? last : ed_buffer.last;
        range.given = 2;
    }
    return range;
}

/* Tells whether the closing delimiter was there. After a final backslash it goes on in the next
 * line. */
bool ed_read_replacement(char delimiter, bool (*read_more)(void))
{
    Text text = {0};
    text_append(&text, "", 0);
    while (*ed_cursor && *ed_cursor != delimiter) {
        size_t length = *ed_cursor == '\\' ? 2 : 1;
        if (length == 1 || ed_cursor[1]) {
            text_append(&text, ed_cursor, length);
            ed_cursor += length;
        } else if (read_more()) {
            text_append(&text, "\n", 1);
        } else {
            ed_fail("the replacement is unfinished");
        }
    }
    if (strcmp(text.data, "%") != 0) {
        free(replacement);
        replacement = text.data;
    } else if (!replacement) {
        ed_fail("no previous replacement");
    }
    return ed_skip(delimiter);
}

static void append_replacement(Text *result, const char *text, const regmatch_t *groups)
{
    for (const char *at = replacement; *at; at++) {
        int group = *at == '&' ? 0 : -1;
        if (*at == '\\' && *++at >= '1' && *at <= '9')
            group = *at - '0';
        if (group < 0)
            text_append(result, at, 1);
        else if (groups[group].rm_so >= 0)
            text_append(result, text + groups[group].rm_so,
                        groups[group].rm_eo - groups[group].rm_so);
    }
}

/* Replaces one match in a line, or with `all` those after it too. Tells whether there was one. */
bool ed_substitute(int number, int occurrence, bool all)
{
    static Text result;
    const EdLine *line = ed_buffer.lines[number];
    const char *text = line->text, *copied = text, *previous_end = NULL;
    regmatch_t groups[GROUPS];
    int count = 0;
    result.length = 0;
    while ((all || count < occurrence) &&
           match(text, GROUPS, groups, text > line->text ? REG_NOTBOL : 0)) {
        const char *start = text + groups->rm_so, *end = text + groups->rm_eo;
        /* An empty match just after another is not one. */
        if (end != previous_end && ++count >= occurrence) {
            text_append(&result, copied, start - copied);
            append_replacement(&result, text, groups);
            copied = end;
        }
        if (!*end)
            break;
        text = previous_end = end;
        if (start == end)
            text += mblen(text, MB_CUR_MAX) > 1 ? mblen(text, MB_CUR_MAX) : 1;
    }
    if (count < occurrence)
        return false;

    text_append(&result, copied, line->text + line->length - copied);
    text_append(&result, "\n", 1);
    ed_delete(number, number);
    for (char *rest = result.data, *end;
         (end = memchr(rest, '\n', result.data + result.length - rest)); rest = end + 1)
        ed_insert(number++ - 1, rest, end - rest);
    for (size_t i = 0; i < COUNT(ed_marks); i++)
        if (ed_marks[i] == line)
            ed_marks[i] = ed_buffer.lines[ed_buffer.current];
    return true;
}
