/* Reading configuration files, and saying where they are wrong. */
#include "system.h"

#include <stdarg.h>

enum { LARGEST_FILE = 1 << 20, MOST_MISTAKES = 20 };

#define BLANKS " \t\r"

/* A FIFO or a device in the file's place could keep its reader for ever, so it is refused. */
static FILE *open_plain(const char *path)
{
    struct stat status;
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY);

    if (fd < 0)
        return NULL;
    fstat(fd, &status);
    if (S_ISREG(status.st_mode) && status.st_size <= LARGEST_FILE) {
        close_on_exec(fd);
        return fdopen(fd, "r");
    }
    close(fd);
    errno = S_ISREG(status.st_mode) ? EFBIG : S_ISDIR(status.st_mode) ? EISDIR : EINVAL;
    return NULL;
}

/* Reports any failure but the file's absence, and leaves errno to tell which it was. */
bool open_config(Config *config)
{
    if ((config->file = open_plain(config->path)))
        return true;
    int error = errno;
    if (error != ENOENT)
        mistake(config, "%s",
                error == EINVAL  ? "it is not a plain file"
                : error == EFBIG ? "it is larger than 1 MB"
                                 : strerror(error));
    errno = error;
    return false;
}

/* Returns the next line with its continuations, until the next call; NULL at the end. */
char *next_entry(Config *config, size_t longest)
{
    Text *text = &config->text;

    for (;;) {
        int c;
        text->length = 0;
        text_append(text, "", 0);
        config->line = ++config->lines_read;
        while ((c = getc(config->file)) != EOF) {
            bool continued = text->length && text->data[text->length - 1] == '\\';
            if (c != '\n') {
                text_append(text, &(char){c}, 1);
            } else if (continued && !is_remark(text->data)) {
                text->data[--text->length] = '\0';
                config->lines_read++;
            } else {
                break;
            }
        }
        if (c == EOF && !text->length)
            return NULL;
        if (text->length && text->data[text->length - 1] == '\r')
            text->data[--text->length] = '\0';
        if (strlen(text->data) < text->length)
            mistake(config, "the line holds a NUL");
        else if (text->length > longest)
            mistake(config, "the entry is longer than %d characters", (int)longest);
        else
            return text->data;
    }
}

bool is_remark(const char *entry)
{
    return strchr("#", entry[strspn(entry, BLANKS)]);
}

/* Always false, so that a caller can return it. */
bool mistake(Config *config, const char *format, ...)
{
    char problem[256] = "there are more mistakes, which are not listed", place[24] = "";
    va_list arguments;

    if (++config->mistakes > MOST_MISTAKES + 1 || !config->say)
        return false;
    va_start(arguments, format);
    if (config->mistakes <= MOST_MISTAKES)
        vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    if (config->line)
        snprintf(place, sizeof place, ", line %d", config->line);
    char *message = format_string("%s%s: %s", config->path, place, problem);
    config->say(message);
    free(message);
    return false;
}

void close_config(Config *config)
{
    fclose(config->file);
    free(config->text.data);
}

void say_on_stderr(const char *message)
{
    complain("%s", message);
}

char *next_word(char **rest)
{
    return strtok_r(NULL, BLANKS, rest);
}

/* Copies a file to standard output, if there is one. */
bool show_file(const char *path)
{
    FILE *file = open_plain(path);

    if (!file)
        return false;
    for (int c; (c = getc(file)) != EOF;)
        putchar(c);
    fclose(file);
    fflush(stdout);
    return true;
}
