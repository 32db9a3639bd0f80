/* Terminal descriptions, windows, pads, keys and line input. */
/* cc: -lcurses */
#include <curses.h>
#include <sys/stat.h>
#include <term.h>
#include <unistd.h>

#include "text.h"

static int keyboard[2];

static const char *row(WINDOW *win, int y)
{
    static char text[128];
    int length = mvwinnstr(win, y, 0, text, sizeof text - 1);

    while (length > 0 && text[length - 1] == ' ')
        text[--length] = 0;
    return text;
}

static void type(const char *keys)
{
    CHECK_EQ(write(keyboard[1], keys, strlen(keys)), (ssize_t)strlen(keys));
}

static void descriptions(void)
{
    char buffer[1024], area[64], *next = area;
    int status;

    CHECK(tgetent(buffer, "nonesuch") == 0 && tgetent(buffer, "hpterm") == 1);
    CHECK(tgetflag("am") && tgetflag("bs") && tgetnum("it") == 8 && tgetnum("Co") == -1);
    CHECK_STR(tgoto(tgetstr("cm", &next), 7, 3), "\033&a3y7C");
    CHECK(next == area + strlen(area) + 1);
    CHECK_STR(tparm(set_attributes, 0, 1, 1, 0, 0, 0, 0, 0, 0), "\033&dF\017");

    CHECK_EQ(setupterm("xterm-256color", 1, &status), OK);
    CHECK(tigetnum("colors") == 256 && tigetflag("cols") == -1 && tigetstr("am") == (char *)-1);
    CHECK_STR(tparm(set_a_foreground, 200), "\033[38;5;200m");
    CHECK_STR(tparm("%p1%Pa%ga%ga%*%03d %p2%:-4s|%p2%l%x", 5, "ab"), "025 ab  |2");
    CHECK_STR(tparm("%?%p1%{1}%=%ta%e%p1%{2}%=%tb%ec%;%{1}%{0}%/%d%", 2), "b0%");

    CHECK(!mkdir("b", 0777));
    write_file("b/bad", "\032\001\004\000\377\177\377\177\377\177\377\177bad", 16);
    putenv("TERMINFO=.");
    CHECK(setupterm("bad", 1, &status) == ERR && status == 0);
}

static void windows(void)
{
    WINDOW *win = newwin(4, 10, 2, 5), *inner = derwin(win, 2, 8, 1, 1), *pad = newpad(100, 100);

    wborder(win, '|', '|', '-', '-', '+', '+', '+', '+');
    CHECK_EQ(waddstr(inner, "0123456789abcdefg"), ERR);
    CHECK_STR(row(win, 2), "|89abcdef|");
    CHECK(delwin(win) == ERR && wmove(inner, 2, 0) == ERR && !derwin(win, 5, 5, 0, 0));
    scrollok(inner, TRUE);
    mvwaddstr(inner, 1, 4, "\nnew");
    mvwaddstr(pad, 50, 50, "from the pad");
    wnoutrefresh(stdscr);
    wnoutrefresh(win);
    CHECK_EQ(prefresh(pad, 50, 55, 3, 11, 3, 17), OK);
    CHECK_STR(row(curscr, 3), "     |89ab the pad");
    CHECK_STR(row(curscr, 4), "     |new     |");

    wbkgd(win, '.' | A_BOLD);
    CHECK_EQ(mvwinch(inner, 1, 7), '.' | A_BOLD);
    FILE *file = fopen("window", "w+");
    CHECK_EQ(putwin(win, file), OK);
    rewind(file);
    CHECK_STR(row(getwin(file), 2), "|new.....|");
    CHECK_EQ(wresize(win, 2, 4), OK);
    CHECK_STR(row(inner, 0), "89a");
    CHECK(delwin(inner) == OK && delwin(win) == OK && !newpad(30000, 30000));

    CHECK(slk_set(2, "Help", 1) == OK && slk_refresh() == OK);
    CHECK_STR(row(curscr, LINES), "           Help");
    CHECK(resizeterm(30, 100) == OK && LINES == 29 && getmaxy(stdscr) == 29 &&
          getmaxx(stdscr) == 100);
    slk_refresh();
    CHECK_STR(row(curscr, 29), "           Help");
}

static void input(void)
{
    char line[8];
    int number;

    noecho();
    keypad(stdscr, TRUE);
    ESCDELAY = 1;
    type("\033OA\033[15~\r\033[x\033");
    CHECK(getch() == KEY_UP && getch() == KEY_F(5) && getch() == '\n');
    CHECK(getch() == 033 && getch() == '[' && getch() == 'x' && getch() == 033);
    nodelay(stdscr, TRUE);
    CHECK(getch() == ERR && ungetch(KEY_HOME) == OK && getch() == KEY_HOME);
    CHECK_STR(keyname(KEY_NPAGE), "KEY_NPAGE");
    CHECK_STR(keyname(0x83), "M-^C");

    echo();
    type("abx\177cdefgh\n42\n");
    CHECK_EQ(mvgetnstr(0, 0, line, 5), OK);
    CHECK(scanw("%d", &number) == 1 && number == 42);
    CHECK_STR(line, "abcde");
    CHECK_STR(row(stdscr, 0), "abcde");
}

/* An HP terminal's highlights outlast overwriting, so the row is erased and written again. */
static void hp_terminal(void)
{
    FILE *out = fopen("hp-output", "w+");
    char text[128] = "";

    CHECK(newterm("hp", out, stdin) != NULL);
    addstr("ab");
    refresh();
    mvaddch(0, 0, 'c' | A_REVERSE | A_UNDERLINE);
    refresh();
    rewind(out);
    CHECK(fgets(text, sizeof text, out) != NULL);
    CHECK_STR(text, "\033&a0y0C\033Jab\r\033K\033&dF\017c\033&d@\017b\b");
}

int main(void)
{
    descriptions();
    CHECK(!pipe(keyboard) && slk_init(0) == OK);
    CHECK(newterm("xterm", fopen("/dev/null", "w"), fdopen(keyboard[0], "r")) != NULL);
    windows();
    input();
    CHECK(endwin() == OK && isendwin());
    hp_terminal();
    return 0;
}
