package guest_test

import (
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const keyViewer = `
#include <curses.h>
int main(void)
{
    initscr();
    cbreak();
    noecho();
    keypad(stdscr, TRUE);
    curs_set(0);
    addstr("ready");
    for (int key; (key = getch()) != ERR;) {
        clear();
        printw("%s:%dx%d", keyname(key), LINES, COLS);
    }
    return 1;
}`

func TestCursesUnderJobControl(t *testing.T) {
	const restored = `\x1b\[\?25h\x1b\[\?1l\x1b>\x1b\[\?1049l`
	m := guest.New(t, guest.Options{})
	m.WriteFile("/tmp/keys", guest.BuildSource(t, keyViewer, "-lcurses"), 0o755)
	s := m.Start(kernel.Command{Argv: []string{"sh", "-i"}})
	s.Resize(24, 80)
	s.Type("TERM=xterm /tmp/keys\r")
	s.Expect(`ready`)
	s.Type("\x1bOA")
	s.Expect(`KEY_UP:24x80`)
	s.Resize(30, 100)
	s.Expect(`KEY_RESIZE:30x100`)

	s.Type("\x1a")
	s.Expect(restored)
	s.Expect(`Stopped`)
	s.Resize(20, 60)
	s.Type("fg\r")
	s.Expect(`\x1b\[\?1049h\x1b\[\?25l\x1b\[\?1h`)
	s.Expect(`KEY_RESIZE:20x60`)
	s.Type("x")
	s.Expect(`x:20x60`)

	s.Type("\x03")
	s.Expect(restored)
	s.Type("echo status $?\r")
	s.Expect(`status 130`)
}

const alarmedReader = `
#include <curses.h>
#include <signal.h>
#include <unistd.h>
static void ring(int number) { write(1, "ring", number == SIGALRM ? 4 : 0); }
static void wait_for_key(int flags)
{
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ring, .sa_flags = flags}, NULL);
    alarm(1);
    int key = getch();
    printw("<%d>", key);
    refresh();
}
int main(void)
{
    initscr();
    cbreak();
    noecho();
    wait_for_key(SA_RESTART);
    wait_for_key(0);
    return endwin();
}`

func TestGetchIsRestartedLikeRead(t *testing.T) {
	m := guest.New(t, guest.Options{})
	m.WriteFile("/tmp/reader", guest.BuildSource(t, alarmedReader, "-lcurses"), 0o755)
	s := m.Start(kernel.Command{Argv: []string{"/tmp/reader"}})
	s.Expect(`ring`)
	s.Type("x")
	s.Expect(`<120>.*ring.*<-1>`)
}
