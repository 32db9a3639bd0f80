/* Reading and laying out the base system's pages. Each has a heading of names and a line of
 * summary, and then indented examples, paragraphs, lists and tables. The first example is its
 * synopsis. */
#include "man.h"

#define PAGE_MARK "## "
#define PART_MARK "### "
#define EXAMPLE_MARK "    "

enum { WIDEST = 79, NARROWEST = 30, TAG_WIDTH = 14, MARGIN = 5, SMALL_MARGIN = 2 };

static FILE *output;
static int column, margin;

static bool starts(const char *line, const char *mark)
{
    return strncmp(line, mark, strlen(mark)) == 0;
}

const Page *own_pages(void)
{
    static Page *pages;
    size_t count = 0;
    List lines = {0};
    FILE *file = pages ? NULL : open_input(MANUAL);
    if (!file)
        return pages ? pages : allocate(1, sizeof *pages);
    for (char *rest = read_all(file).data; rest;)
        list_add(&lines, strsep(&rest, "\n"));
    close_input(file, MANUAL);
    for (size_t i = 0; i < lines.count; i++)
        count += starts(lines.items[i], PAGE_MARK);
    Page *page = NULL, *next = pages = allocate(count + 1, sizeof *pages);
    for (char **line = lines.items; *line; line++)
        if (starts(*line, PAGE_MARK)) {
            page = next++;
            *page = (Page){split_list(*line + strlen(PAGE_MARK), ", `"), "", line, 0};
        } else if (page && !*page->summary) {
            page->summary = *line;
            page->lines = line + 1;
        } else if (page) {
            page->count++;
        }
    return pages;
}

const Page *own_page(const char *name)
{
    for (const Page *page = own_pages(); page->names.count; page++)
        for (char **own = page->names.items; *own; own++)
            if (strcmp(*own, name) == 0)
                return page;
    return NULL;
}

int manual_width(void)
{
    int width = screen_columns() - 1;
    return width > WIDEST ? WIDEST : width < NARROWEST ? NARROWEST : width;
}

static void end_line(void)
{
    if (column)
        putc('\n', output);
    column = 0;
}

static void move_to(int wanted)
{
    for (; column < wanted; column++)
        putc(' ', output);
}

/* Bold type is an overstrike, as nroff makes it, and is only for the pager. */
static void put_character(char c, bool bold)
{
    if (bold && output != stdout && c != ' ')
        fprintf(output, "%c\b", c);
    putc(c, output);
    column++;
}

/* Backticks make text bold, and a link keeps only its text. */
static void put_text(const char *text, int indent)
{
    static bool bold;
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        Text word = {0}, weights = {0};
        for (; *text && *text != ' '; text++)
            if (*text == '`')
                bold = !bold;
            else if (!bold && starts(text, "](") && strchr(text, ')'))
                text = strchr(text, ')');
            else if (!starts(text, "\\|") && (bold || *text != '[' || !strstr(text, "]("))) {
                text_append(&word, text, 1);
                text_append(&weights, &(char){bold}, 1);
            }
        if (column > indent && column + 1 + (int)word.length > manual_width())
            end_line();
        move_to(column > indent ? column + 1 : indent);
        for (size_t i = 0; i < word.length; i++)
            put_character(word.data[i], weights.data[i]);
    }
}

static void put_heading(const char *title)
{
    end_line();
    move_to(margin ? 1 : 0);
    for (; *title; title++)
        put_character(toupper((unsigned char)*title), true);
    end_line();
}

/* The first cell is a tag, beside which the others run on. */
static void put_row(const char *row)
{
    char *cells = replace_all(format_string("%.*s", (int)strlen(row) - 2, row + 1), " | ", "\n");
    int indent = margin + (manual_width() > 4 * TAG_WIDTH ? TAG_WIDTH : SMALL_MARGIN);
    end_line();
    put_text(strsep(&cells, "\n"), margin);
    if (column + 1 >= indent)
        end_line();
    put_text(replace_all(cells ? cells : "", "\n", ": "), indent);
}

static void put_lines(char **lines, size_t count)
{
    int indent = margin;
    for (size_t i = 0; i < count; i++) {
        const char *line = lines[i];
        if (!*line) {
            end_line();
            if (i + 1 < count && (!i || !starts(lines[i - 1], PART_MARK)))
                putc('\n', output);
            indent = margin;
        } else if (starts(line, PART_MARK)) {
            put_heading(line + strlen(PART_MARK));
        } else if (starts(line, EXAMPLE_MARK)) {
            fprintf(output, "%*s%s\n", margin + SMALL_MARGIN, "", line + strlen(EXAMPLE_MARK));
        } else if (starts(line, "| ")) {
            if (i + 1 == count || !starts(lines[i + 1], "|-"))
                put_row(line);
        } else if (starts(line, "- ")) {
            end_line();
            put_text("-", margin);
            put_text(line + 1, indent = margin + SMALL_MARGIN);
        } else if (!starts(line, "|-")) {
            put_text(line, indent);
        }
    }
    end_line();
}

void print_page_body(FILE *out, const Page *page)
{
    output = out;
    put_lines(page->lines + 1, page->count ? page->count - 1 : 0);
}

void print_page(FILE *out, const Page *page, const char *name)
{
    char **line = page->lines, **end = line + page->count;
    output = out;
    margin = manual_width() > 4 * TAG_WIDTH ? MARGIN : SMALL_MARGIN;
    fprintf(out, " %s(1)%*s(1)\n\n", name,
            manual_width() - (int)strlen(name) - (int)strlen(" (1)(1)"), name);
    put_heading("name");
    for (char **own = page->names.items; *own; own++)
        put_text(format_string("%s%s", *own, own[1] ? "," : " -"), margin);
    put_text(page->summary, margin);
    end_line();
    if (end - line > 1 && starts(line[1], EXAMPLE_MARK)) {
        putc('\n', out);
        put_heading("synopsis");
        for (line++; line < end && starts(*line, EXAMPLE_MARK); line++) {
            put_text(*line, margin);
            end_line();
        }
    }
    if (end - line > 1) {
        putc('\n', out);
        put_heading("description");
        put_lines(line + 1, end - line - 1);
    }
}
