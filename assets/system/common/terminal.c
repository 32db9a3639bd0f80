/* The usual modes of a terminal, its speed and its type. */
#include "system.h"

#define CONTROL(letter) ((letter) ^ 0x40)

/* Adds the modes that a terminal needs, and puts back the usual control characters. */
void make_sane(struct termios *modes)
{
    static const cc_t characters[][2] = {{VINTR, CONTROL('C')},
                                         {VQUIT, CONTROL('\\')},
                                         {VERASE, CONTROL('?')},
                                         {VKILL, CONTROL('U')},
                                         {VEOF, CONTROL('D')},
                                         {VWERASE, CONTROL('W')},
                                         {VLNEXT, CONTROL('V')},
                                         {VSUSP, CONTROL('Z')},
                                         {VSTART, CONTROL('Q')},
                                         {VSTOP, CONTROL('S')},
                                         {VMIN, 1},
                                         {VTIME, 0}};

    modes->c_iflag |= BRKINT | ICRNL | IXON | IMAXBEL;
    modes->c_oflag |= OPOST | ONLCR;
    modes->c_cflag |= CREAD;
    modes->c_lflag |= ISIG | ICANON | IEXTEN | ECHO | ECHOE | ECHOK | ECHOKE | ECHOCTL;
    memset(modes->c_cc, _POSIX_VDISABLE, sizeof modes->c_cc);
    for (size_t i = 0; i < COUNT(characters); i++)
        modes->c_cc[characters[i][0]] = characters[i][1];
}

/* -1 for a code that is no speed. */
long baud_rate(speed_t speed)
{
    static const long rates[] = {0,    50,    75,    110,   134,    150,   200,  300,
                                 600,  900,   1200,  1800,  2400,   3600,  4800, 7200,
                                 9600, 19200, 38400, 57600, 115200, 230400};
    return speed < COUNT(rates) ? rates[speed] : -1;
}

/* What ttytype(4) says is attached to a line, or NULL. */
char *type_of_line(const char *line)
{
    Config config = {.path = "/etc/ttytype"};
    char *found = NULL;

    if (!line || !open_config(&config))
        return NULL;
    for (char *rest; !found && (rest = next_entry(&config, LINE_MAX));) {
        const char *type = next_word(&rest), *port = next_word(&rest);
        if (port && *type != '#' && strcmp(port, line) == 0)
            found = copy_string(type);
    }
    close_config(&config);
    return found;
}
