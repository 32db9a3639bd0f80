/* Filters for text that was meant for a printer or another system: col, dos2ux and ux2dos. */
#include "utils.h"

enum { ESCAPE = '\033', TAB = 8, DOS_END = '\032', WIDEST_LINE = 4096 };

/* What has been struck at each place of one line. */
typedef struct {
    Text *places;
    size_t width;
} Row;

static void strike(Row *row, size_t column, char c)
{
    if (column >= row->width) {
        row->places = resize(row->places, column + 1, sizeof *row->places);
        memset(row->places + row->width, 0, (column + 1 - row->width) * sizeof *row->places);
        row->width = column + 1;
    }
    Text *place = &row->places[column];
    if (option('b'))
        place->length = 0;
    if (place->length)
        text_append(place, "\b", 1);
    text_append(place, &c, 1);
}

static void print_row(const Row *row)
{
    for (size_t column = 0, reached = 0; column < row->width; column++) {
        if (!row->places[column].length)
            continue;
        for (; !option('x') && reached / TAB < column / TAB && column - reached > 1;
             reached += TAB - reached % TAB)
            putchar('\t');
        printf("%*s%s", (int)(column - reached), "", row->places[column].data);
        reached = column + 1;
    }
    putchar('\n');
}

/* Text on a half line moves down to the next whole one. */
int col_main(char **argv)
{
    Row *rows = NULL;
    size_t count = 0, column = 0, halves = 0, ended = 0;
    if (*parse_options(argv, "bx", 0, "[-bx]"))
        usage();
    for (int c; (c = getchar()) != EOF;) {
        size_t row = (halves + 1) / 2;
        if (c == ESCAPE || c == '\v') {
            int code = c == '\v' ? '7' : getchar();
            size_t up = code == '7' ? 2 : code == '8';
            halves = (halves > up ? halves - up : 0) + (code == '9');
        } else if (c == '\n' || c == '\r') {
            halves += c == '\n' ? 2 : 0;
            column = 0;
        } else if (c == '\b') {
            column -= column > 0;
        } else if (c == ' ' || c == '\t') {
            column += c == ' ' ? 1 : TAB - column % TAB;
        } else if (!iscntrl(c)) {
            if (column >= WIDEST_LINE)
                die("a line is wider than the limit of %d columns", WIDEST_LINE);
            if (row >= count) {
                rows = resize(rows, 2 * row + 1, sizeof *rows);
                memset(rows + count, 0, (2 * row + 1 - count) * sizeof *rows);
                count = 2 * row + 1;
            }
            strike(&rows[row], column++, c);
            ended = ended > row ? ended : row + 1;
        }
        ended = ended > halves / 2 ? ended : halves / 2;
    }
    for (size_t row = 0; row < ended; row++)
        print_row(row < count ? &rows[row] : &(Row){0});
    return 0;
}

static void convert_line_ends(FILE *file, const char *path)
{
    bool to_dos = named("ux2dos");
    (void)path;
    for (int c, last = 0; (c = getc(file)) != EOF && (to_dos || c != DOS_END); last = c) {
        if (to_dos && c == '\n' && last != '\r')
            putchar('\r');
        if (to_dos || c != '\r' || ungetc(getc(file), file) != '\n')
            putchar(c);
    }
}

int dos2ux_main(char **argv)
{
    return each_input(parse_options(argv, "", 0, "[file ...]"), convert_line_ends);
}
