/* Reading gettydefs(4). */
#include "getty.h"

#include <stddef.h>

enum { LABEL, INITIAL, FINAL, PROMPT, NEXT_LABEL, FIELDS, LONGEST_ENTRY = 4096 };

#define SPACE " \t\r\n"

/* clang-format off */
#define CHOICE(word, mask, name) {#name, offsetof(struct termios, c_##word##flag), mask, name}
#define FLAG(word, name) {#name, offsetof(struct termios, c_##word##flag), name, name}
static const struct Flag {
    const char *name;
    size_t offset;
    tcflag_t mask, value;
} flags[] = {
    FLAG(i, IGNBRK), FLAG(i, BRKINT), FLAG(i, IGNPAR), FLAG(i, PARMRK), FLAG(i, INPCK),
    FLAG(i, ISTRIP), FLAG(i, INLCR), FLAG(i, IGNCR), FLAG(i, ICRNL), FLAG(i, IUCLC), FLAG(i, IXON),
    FLAG(i, IXANY), FLAG(i, IXOFF), FLAG(i, IENQAK), FLAG(i, IMAXBEL),
    FLAG(o, OPOST), FLAG(o, OLCUC), FLAG(o, ONLCR), FLAG(o, OCRNL), FLAG(o, ONOCR), FLAG(o, ONLRET),
    FLAG(o, OFILL), FLAG(o, OFDEL),
    CHOICE(o, NLDLY, NL0), CHOICE(o, NLDLY, NL1), CHOICE(o, BSDLY, BS0), CHOICE(o, BSDLY, BS1),
    CHOICE(o, VTDLY, VT0), CHOICE(o, VTDLY, VT1), CHOICE(o, FFDLY, FF0), CHOICE(o, FFDLY, FF1),
    CHOICE(o, CRDLY, CR0), CHOICE(o, CRDLY, CR1), CHOICE(o, CRDLY, CR2), CHOICE(o, CRDLY, CR3),
    CHOICE(o, TABDLY, TAB0), CHOICE(o, TABDLY, TAB1), CHOICE(o, TABDLY, TAB2),
    CHOICE(o, TABDLY, TAB3),
    CHOICE(c, CSIZE, CS5), CHOICE(c, CSIZE, CS6), CHOICE(c, CSIZE, CS7), CHOICE(c, CSIZE, CS8),
    CHOICE(c, CBAUD, EXTA), CHOICE(c, CBAUD, EXTB),
    FLAG(c, CSTOPB), FLAG(c, CREAD), FLAG(c, PARENB), FLAG(c, PARODD), FLAG(c, HUPCL),
    FLAG(c, CLOCAL), FLAG(c, LOBLK),
    FLAG(l, ISIG), FLAG(l, ICANON), FLAG(l, XCASE), FLAG(l, ECHO), FLAG(l, ECHOE), FLAG(l, ECHOK),
    FLAG(l, ECHONL), FLAG(l, NOFLSH), FLAG(l, ECHOCTL), FLAG(l, ECHOPRT), FLAG(l, ECHOKE),
    FLAG(l, TOSTOP), FLAG(l, IEXTEN),
};
/* clang-format on */

static bool set_speed(struct termios *modes, const char *word)
{
    for (speed_t speed = B0; baud_rate(speed) >= 0; speed++) {
        char name[16];
        snprintf(name, sizeof name, "B%ld", baud_rate(speed));
        if (strcmp(word, name) == 0) {
            modes->c_cflag = (modes->c_cflag & ~CBAUD) | speed;
            return true;
        }
    }
    return false;
}

/* A minus sign turns a flag off, as it does for stty. */
static bool set_flag(struct termios *modes, const char *word)
{
    bool off = *word == '-';

    for (const struct Flag *flag = flags; flag < flags + COUNT(flags); flag++) {
        if (strcmp(word + off, flag->name) == 0) {
            tcflag_t *bits = (tcflag_t *)((char *)modes + flag->offset);
            *bits = (*bits & ~flag->mask) | (off ? 0 : flag->value);
            return true;
        }
    }
    return false;
}

static struct termios parse_modes(Config *config, char *text)
{
    struct termios modes = {0};

    make_sane(&modes); /* for its control characters */
    modes.c_iflag = modes.c_oflag = modes.c_lflag = 0;
    modes.c_cflag = CREAD | CS8;
    for (const char *word; (word = strtok_r(NULL, SPACE, &text));) {
        if (strcmp(word, "SANE") == 0)
            make_sane(&modes);
        else if (!set_speed(&modes, word) && !set_flag(&modes, word))
            mistake(config, "%s is not a flag", word);
    }
    if ((modes.c_cflag & CBAUD) == B0) {
        mistake(config, "the flags give no speed");
        modes.c_cflag |= B300;
    }
    return modes;
}

/* Decodes what follows a backslash, and moves past it. \c stands for nothing, and gives -1. */
static int unquote(const char **text)
{
    static const char letters[] = "bfnrtv", meanings[] = "\b\f\n\r\t\v";
    int value = 0, digits = 0;

    for (; digits < 3 && **text >= '0' && **text <= '7'; digits++)
        value = value * 8 + *(*text)++ - '0';
    if (digits)
        return value & UCHAR_MAX;
    const char c = *(*text)++, *letter = strchr(letters, c);
    return c == 'c' ? -1 : letter ? meanings[letter - letters] : (unsigned char)c;
}

static char *next_field(const char **text)
{
    Text field = {0};

    text_append(&field, "", 0);
    while (**text && **text != '#') {
        int c = (unsigned char)*(*text)++;
        if (c == '\\' && **text)
            c = unquote(text);
        if (c > 0)
            text_append(&field, &(char){c}, 1);
    }
    return field.data;
}

static char *label_in(char *field)
{
    char *label = strtok_r(NULL, SPACE, &field);
    return label ? label : "";
}

static Definition *parse(Config *config, const char *text)
{
    char *fields[FIELDS];

    for (int i = 0; i < FIELDS; i++) {
        fields[i] = next_field(&text);
        if (*text++ != (i < NEXT_LABEL ? '#' : '\0')) {
            mistake(config, "write label# initial-flags # final-flags #prompt#next-label, "
                            "and then an empty line");
            return NULL;
        }
    }
    Definition *definition = allocate(1, sizeof *definition);
    definition->label = label_in(fields[LABEL]);
    definition->next_label = label_in(fields[NEXT_LABEL]);
    definition->prompt = fields[PROMPT];
    definition->initial = parse_modes(config, fields[INITIAL]);
    definition->final = parse_modes(config, fields[FINAL]);
    definition->line = config->line;
    return definition;
}

/* An entry runs to an empty line. Where none has begun, a line that begins with # is a comment. */
static bool read_paragraph(Config *config, Text *paragraph)
{
    int first = 0;

    paragraph->length = 0;
    for (const char *line; (line = next_entry(config, LONGEST_ENTRY));) {
        if (!first && is_remark(line))
            continue;
        if (!line[strspn(line, SPACE)])
            break;
        if (first)
            text_append(paragraph, "\n", 1);
        else
            first = config->line;
        text_append(paragraph, line, strlen(line));
    }
    config->line = first;
    return first;
}

Definition *read_definitions(Config *config)
{
    Definition *list = NULL, **end = &list;
    Text paragraph = {0};

    if (open_config(config)) {
        while (read_paragraph(config, &paragraph))
            if ((*end = parse(config, paragraph.data)))
                end = &(*end)->next;
        close_config(config);
    }
    for (const Definition *entry = list; entry; entry = entry->next) {
        config->line = entry->line;
        if (!find_definition(list, entry->next_label))
            mistake(config, "no entry has the label \"%s\"", entry->next_label);
    }
    return list ? list : parse(config, "300# B300 HUPCL # B300 SANE HUPCL #login: #300");
}

const Definition *find_definition(const Definition *list, const char *label)
{
    while (list && strcmp(list->label, label) != 0)
        list = list->next;
    return list;
}
