/* uuencode and uudecode: a file as printable text, and back; see uuencode(4). */
#include "system.h"

enum { LINE_BYTES = 45, GROUP_BYTES = 3, GROUP_DIGITS = 4, DIGIT_BITS = 6, DIGIT_MASK = 63 };

/* Zero is a backquote, which decodes as a space does and survives mailers that trim lines. */
static void put_digit(unsigned value)
{
    putchar(value & DIGIT_MASK ? (value & DIGIT_MASK) + ' ' : '`');
}

static unsigned digit_at(const Text *line, size_t index)
{
    return index < line->length ? (line->data[index] - ' ') & DIGIT_MASK : 0;
}

static int encode(char **argv)
{
    char **operands = parse_options(argv, "", 1, "[file] name");
    const char *path = operands[1] ? *operands++ : NULL;
    FILE *file = path ? fopen(path, "r") : stdin;
    struct stat status;
    size_t count;

    if (operands[1])
        usage();
    if (!file || fstat(fileno(file), &status) < 0)
        die_of(path);
    mode_t mask = umask(0);
    printf("begin %o %s\n", (int)(path ? status.st_mode & 0777 : 0666 & ~mask), *operands);
    do {
        unsigned char bytes[LINE_BYTES] = {0};
        put_digit(count = fread(bytes, 1, sizeof bytes, file));
        for (size_t i = 0; i < count; i += GROUP_BYTES)
            for (int digit = GROUP_DIGITS - 1; digit >= 0; digit--)
                put_digit((bytes[i] << 16 | bytes[i + 1] << 8 | bytes[i + 2]) >>
                          DIGIT_BITS * digit);
        putchar('\n');
    } while (count);
    if (ferror(file))
        die_of(path ? path : "standard input");
    puts("end");
    return 0;
}

/* Gives the bytes of the body, or exits if it is cut short. */
static Text decode_body(FILE *file)
{
    Text line = {0}, body = {0};

    for (size_t count; read_line(file, &line) &&
                       (count = line.length && *line.data != '\r' ? digit_at(&line, 0) : 0);) {
        for (size_t i = 0; i < count; i++) {
            size_t first = 1 + i / GROUP_BYTES * GROUP_DIGITS;
            unsigned long group = 0;
            for (int digit = 0; digit < GROUP_DIGITS; digit++)
                group = group << DIGIT_BITS | digit_at(&line, first + digit);
            text_append(&body, &(char){group >> 8 * (GROUP_BYTES - 1 - i % GROUP_BYTES)}, 1);
        }
    }
    if (!read_line(file, &line) || strncmp(line.data, "end", strlen("end")) != 0)
        die("there is no \"end\" line");
    return body;
}

static int decode(char **argv)
{
    const char *path = *parse_options(argv, "o:", 0, "[-o output] [file]");
    FILE *file = path ? fopen(path, "r") : stdin;
    Text line = {0};
    unsigned mode;
    int name_at = 0;

    if (!file)
        die_of(path);
    while (!name_at || !line.data[name_at]) {
        if (!read_line(file, &line))
            die("there is no \"begin\" line");
        line.data[strcspn(line.data, "\r")] = '\0';
        name_at = 0;
        sscanf(line.data, "begin %o %n", &mode, &name_at);
    }
    const char *name = option('o') ? option('o') : line.data + name_at;
    Text body = decode_body(file);
    bool to_output = strcmp(name, "/dev/stdout") == 0;
    int fd = to_output ? STDOUT_FILENO : open(name, O_WRONLY | O_CREAT | O_TRUNC, mode & 0777);
    if (fd < 0 || write_fully(fd, body.data, body.length) != body.length)
        die_of(name);
    struct stat status;
    if (!to_output && fstat(fd, &status) == 0 && S_ISREG(status.st_mode))
        fchmod(fd, mode & 0777);
    return 0;
}

int run(char **argv)
{
    return named("uudecode") ? decode(argv) : encode(argv);
}
