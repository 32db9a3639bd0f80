/* more: a pager for ANSI terminals that can go back, also in a pipe. */
#include "utils.h"

#include <langinfo.h>
#include <signal.h>
#include <termios.h>

/* The file as far as it has been read, cut into rows of the screen. */
typedef struct {
    FILE *file;
    List rows;
    long long size, consumed;
    bool ended;
} Document;

static const char help[] =
    "space f  next page     return j  next line     d  half a page\n"
    "b        page back     k         line back     u  half a page back\n"
    "g G      start, end    /text n   search, again :n next file     q  quit\n";

static int keyboard, columns, page;
static struct termios saved_modes;
static char **remaining;

static void restore_terminal(void)
{
    tcsetattr(keyboard, TCSADRAIN, &saved_modes);
}

/* The interrupt and suspend keys are read as keys, so the modes are always put back. */
static int read_key(void)
{
    struct termios raw = saved_modes;
    unsigned char key;
    raw.c_lflag &= ~(ICANON | ECHO | ISIG);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    tcsetattr(keyboard, TCSADRAIN, &raw);
    fflush(stdout);
    ssize_t count = read(keyboard, &key, 1);
    restore_terminal();
    if (count == 1 && key == saved_modes.c_cc[VSUSP])
        kill(0, SIGTSTP);
    return count != 1 || key == saved_modes.c_cc[VINTR] || key == saved_modes.c_cc[VQUIT] ? 'q'
                                                                                          : key;
}

static void append_string(Text *row, const char *text)
{
    text_append(row, text, strlen(text));
}

/* Shows overstrikes as bold or underlined, and other control characters as ^X. */
static void add_rows(Document *document, const Text *line)
{
    Text row = {0};
    int column = 0;
    append_string(&row, "");
    for (const char *at = line->data, *end = at + line->length; at < end; at++) {
        const char *emphasis = NULL;
        for (; end - at > 2 && at[1] == '\b'; at += 2)
            emphasis = *at == '_' ? "\033[4m" : "\033[1m";
        unsigned char c = *at;
        if (c == '\r' && at + 1 == end)
            break;
        bool control = c != '\t' && (c < ' ' || c == 127);
        int width = c == '\t' ? 8 - column % 8
                    : control ? 2
                              : (c & 0xc0) != 0x80 || strcmp(nl_langinfo(CODESET), "utf8");
        if (column + width > columns) {
            list_add(&document->rows, row.data);
            row = (Text){0};
            column = 0;
        }
        if (emphasis)
            append_string(&row, emphasis);
        append_string(&row, control ? (char[]){'^', c ^ 0x40, '\0'} : (char[]){c, '\0'});
        if (emphasis)
            append_string(&row, "\033[m");
        column += width;
    }
    list_add(&document->rows, row.data);
}

static bool has_row(Document *document, size_t index)
{
    static Text line;
    const List *rows = &document->rows;
    while (index >= rows->count &&
           !(document->ended = document->ended || !read_line(document->file, &line))) {
        if (line.length || !option('s') || !rows->count || *rows->items[rows->count - 1])
            add_rows(document, &line);
        document->consumed += line.length + 1;
    }
    return index < rows->count;
}

/* Makes `wanted` the row after the last one shown, by scrolling if it is near; returns it. */
static size_t show_until(Document *document, size_t shown, long wanted)
{
    size_t end = wanted < page ? page : wanted;
    if (!has_row(document, end - 1))
        end = document->rows.count;
    if (end < shown || end > shown + page) {
        fputs("\033[H\033[2J", stdout);
        shown = end > (size_t)page ? end - page : 0;
    }
    while (shown < end)
        puts(document->rows.items[shown++]);
    return end;
}

static const char *search(Document *document, bool again, size_t shown, long *wanted)
{
    static regex_t pattern;
    static bool compiled;
    if (!again) {
        char text[256];
        putchar('/');
        fflush(stdout);
        ssize_t length = read(keyboard, text, sizeof text);
        fputs("\033[A\r\033[K", stdout);
        if (length > 1) {
            text[length - 1] = '\0';
            if (compiled)
                regfree(&pattern);
            compiled = regcomp(&pattern, text, REG_NOSUB | (option('i') ? REG_ICASE : 0)) == 0;
        }
    }
    if (!compiled)
        return "No valid pattern";
    for (size_t row = shown > (size_t)page ? shown - page + 1 : 1; has_row(document, row); row++)
        if (regexec(&pattern, document->rows.items[row], 0, NULL, 0) == 0) {
            *wanted = row + page;
            return NULL;
        }
    return "Pattern not found";
}

static int prompt(Document *document, size_t shown, const char *message, long *count)
{
    int key;
    fputs("\033[7m", stdout);
    if (message)
        fputs(message, stdout);
    else if (!has_row(document, shown))
        printf(*remaining ? "--More--(Next file: %s)" : "(END)", *remaining);
    else if (document->size)
        printf("--More--(%lld%%)",
               document->consumed * shown / document->rows.count * 100 / document->size);
    else
        fputs("--More--", stdout);
    fputs("\033[m", stdout);
    for (*count = 0; isdigit(key = read_key());)
        *count = *count % 10000000 * 10 + key - '0';
    if (key == ':')
        key = read_key() == 'n' ? ':' : 'q';
    if (key == '\033') {
        read_key();
        key = read_key();
        key = key == 'A' ? 'k' : key == 'B' ? 'j' : key == '5' ? 'b' : key == '6' ? 'f' : 0;
    }
    fputs("\r\033[K", stdout);
    return key;
}

static void page_file(FILE *file, const char *path)
{
    struct stat status;
    Document document = {
        .file = file,
        .size = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0};
    const char *message = NULL;
    while (*remaining && *remaining++ != path)
        continue;
    if (option('c'))
        fputs("\033[H\033[2J", stdout);
    bool linger = *remaining; /* after a jump, or before another file, wait at the end */
    long wanted = page, count;
    for (size_t shown = 0;
         shown = show_until(&document, shown, wanted), has_row(&document, shown) || linger;) {
        int key = prompt(&document, shown, message, &count);
        bool forward = key && strchr(" f\006\n\rjd\004", key);
        long step = count                       ? count
                    : strchr("\n\rjk", key)     ? 1
                    : strchr("du\004\025", key) ? page / 2
                                                : page;
        message = NULL;
        wanted = shown;
        if (key == 'q' || key == 'Q')
            exit(exit_status);
        if (key == ':' || (forward && !has_row(&document, shown)))
            break;
        linger = *remaining || !forward;
        if (forward)
            wanted += step;
        else if (key && strchr("bku\002\025", key))
            wanted -= step;
        else if (key == 'g' || key == 'G')
            wanted = count ? count - 1 + page : key == 'g' ? 0 : LONG_MAX;
        else if (key == '/' || key == 'n')
            message = search(&document, key == 'n', shown, &wanted);
        else if (key == 'h')
            fputs(help, stdout);
        else if (key != '~')
            message = "Press h for help";
    }
    list_free(&document.rows);
}

static void copy_file(FILE *file, const char *path)
{
    copy_data(fileno(file), path, STDOUT_FILENO, "cannot write");
}

int more_main(char **argv)
{
    accept_bare_number(argv, 'n');
    remaining = parse_options(argv, "cdein:s", 0, "[-cis] [-n lines] [file ...]");
    keyboard = open("/dev/tty", O_RDONLY);
    if (!isatty(STDOUT_FILENO) || tcgetattr(keyboard, &saved_modes) < 0)
        return each_input(remaining, copy_file);
    if (!*remaining && isatty(STDIN_FILENO))
        usage();
    columns = screen_columns();
    page = number_option('n', 1, screen_rows() > 1 ? screen_rows() - 1 : 1);
    return each_input(remaining, page_file);
}
