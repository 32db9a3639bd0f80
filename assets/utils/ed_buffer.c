/* The lines that ed is editing: changing, printing, reading and writing them. */
#include "ed.h"

#include <signal.h>

EdBuffer ed_buffer;
EdLine *ed_marks['z' - 'a' + 1];

/* The buffer as it was before the last command that changed it. */
static EdBuffer earlier;
static bool can_undo, saved;
static int current_at_start;

void ed_begin_command(void)
{
    saved = false;
    current_at_start = ed_buffer.current;
}

static void reserve(EdBuffer *buffer, int last)
{
    if (last >= buffer->capacity)
        buffer->lines =
            resize(buffer->lines, buffer->capacity = last * 2 + 64, sizeof *buffer->lines);
}

static void prepare_change(void)
{
    if (!saved) {
        reserve(&ed_buffer, 0);
        reserve(&earlier, ed_buffer.last);
        memcpy(earlier.lines, ed_buffer.lines, (ed_buffer.last + 1) * sizeof *earlier.lines);
        earlier.last = ed_buffer.last;
        earlier.current = current_at_start;
        saved = can_undo = true;
    }
    ed_buffer.modified = true;
}

void ed_undo(void)
{
    if (!can_undo)
        ed_fail("nothing to undo");
    EdBuffer undone = ed_buffer;
    ed_buffer = earlier;
    ed_buffer.modified = true;
    earlier = undone;
}

void ed_forget_undo(void)
{
    can_undo = ed_buffer.modified = false;
}

void ed_insert(int after, const char *text, size_t length)
{
    EdLine *line = allocate(1, sizeof *line + length + 1);
    memcpy(line->text, text, line->length = length);
    prepare_change();
    reserve(&ed_buffer, ed_buffer.last + 1);
    EdLine **place = ed_buffer.lines + after + 1;
    memmove(place + 1, place, (ed_buffer.last++ - after) * sizeof *place);
    *place = line;
    ed_buffer.current = after + 1;
}

void ed_delete(int first, int last)
{
    prepare_change();
    EdLine **lines = ed_buffer.lines;
    for (int number = first; number <= last; number++)
        lines[number]->selected = false;
    memmove(lines + first, lines + last + 1, (ed_buffer.last - last) * sizeof *lines);
    ed_buffer.last -= last - first + 1;
    ed_buffer.current = first <= ed_buffer.last ? first : ed_buffer.last;
}

static void reverse(int first, int last)
{
    for (EdLine **lines = ed_buffer.lines; first < last; first++, last--) {
        EdLine *line = lines[first];
        lines[first] = lines[last];
        lines[last] = line;
    }
}

/* Exchanges two adjacent runs of lines, the first of which ends at `middle`. */
static void exchange(int first, int middle, int last)
{
    reverse(first, middle);
    reverse(middle + 1, last);
    reverse(first, last);
}

void ed_move(int first, int last, int after)
{
    if (after >= first && after < last)
        ed_fail("cannot move lines into themselves");
    prepare_change();
    if (after < first)
        exchange(after + 1, first - 1, last);
    else
        exchange(first, last, after);
    ed_buffer.current = after < first ? after + last - first + 1 : after;
}

void ed_join(int first, int last)
{
    Text joined = {0};
    for (int number = first; number <= last; number++)
        text_append(&joined, ed_buffer.lines[number]->text, ed_buffer.lines[number]->length);
    ed_delete(first, last);
    ed_insert(first - 1, joined.data, joined.length);
    free(joined.data);
}

/* Returns the number of a line, looking first just after `from`, or 0 if it has been deleted. */
int ed_find(const EdLine *line, int from)
{
    for (int i = 0; i < ed_buffer.last; i++)
        if (ed_buffer.lines[(from + i) % ed_buffer.last + 1] == line)
            return (from + i) % ed_buffer.last + 1;
    return 0;
}

static void print_unambiguously(const EdLine *line)
{
    enum { WIDTH = 72 };
    static const char specials[] = "\\\a\b\f\r\t\v$", letters[] = "\\abfrtv$";
    int column = 0;
    for (size_t i = 0; i < line->length; i++) {
        unsigned char c = line->text[i];
        const char *special = c ? strchr(specials, c) : NULL;
        if (column >= WIDTH) {
            puts("\\");
            column = 0;
        }
        column += special ? printf("\\%c", letters[special - specials])
                          : printf(isprint(c) ? "%c" : "\\%03o", c);
    }
    puts("$");
}

/* The style is any of the letters l, n and p. */
void ed_print(int number, const char *style)
{
    if (number == 0)
        ed_fail("no such line");
    EdLine *line = ed_buffer.lines[ed_buffer.current = number];
    if (strchr(style, 'n'))
        printf("%d\t", number);
    if (strchr(style, 'l'))
        print_unambiguously(line);
    else
        put_line(&(Text){.data = line->text, .length = line->length});
}

/* A name that begins with ! is a command. */
static FILE *open_file(const char *name, const char *mode)
{
    fflush(stdout);
    FILE *file = *name == '!' ? popen(name + 1, mode) : fopen(name, mode);
    if (!file)
        ed_fail(format_string("%s: %s", name, strerror(errno)));
    return file;
}

static void close_file(FILE *file, const char *name)
{
    bool failed = ferror(file);
    if (*name == '!')
        pclose(file);
    else if (fclose(file) == EOF || failed)
        ed_fail(format_string("%s: %s", name, strerror(errno)));
}

/* This and ed_write return the number of bytes. */
long long ed_read(const char *name, int after)
{
    static Text line;
    long long bytes = 0;
    FILE *file = open_file(name, "r");
    for (; read_line(file, &line); bytes += line.length + 1)
        ed_insert(after++, line.data, line.length);
    close_file(file, name);
    return bytes;
}

long long ed_write(const char *name, int first, int last)
{
    long long bytes = 0;
    FILE *file = open_file(name, "w");
    /* A command that stops reading must not cost the user the buffer. */
    void (*on_broken_pipe)(int) = signal(SIGPIPE, SIG_IGN);
    for (int number = first; number <= last; number++) {
        bytes +=
            fwrite(ed_buffer.lines[number]->text, 1, ed_buffer.lines[number]->length, file) + 1;
        putc('\n', file);
    }
    fflush(file);
    signal(SIGPIPE, on_broken_pipe);
    close_file(file, name);
    return bytes;
}
