package hpterm

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"
)

// In these tests ~ stands for ESC, and so cannot be sent itself.
var toBytes, toText = strings.NewReplacer("~", "\x1b"), strings.NewReplacer("\x1b", "~")

func newTerminal(rows int) *Terminal {
	t := &Terminal{UTF8: true}
	t.Resize(rows, 80)
	return t
}

// write sends a byte at a time, and returns what the screen got.
func write(t *Terminal, output string) string {
	t.Shown = nil
	for _, c := range []byte(toBytes.Replace(output)) {
		t.Write([]byte{c})
	}
	return toText.Replace(string(t.Shown))
}

func TestANSIPassesUnchanged(t *testing.T) {
	const output = "é~[2J~[?1049h~(0lqk~(B~)0\x0e\x0f~7~8~M~D~E~H~[m~]0;title\a~P+q54~\\~=~>~[>c~#8~c\x05\x11"
	if got := write(newTerminal(24), output); got != output {
		t.Errorf("got %q", got)
	}
}

func TestHPSequences(t *testing.T) {
	for _, c := range []struct{ name, output, want string }{
		{"clear", "~H~J", "~[1;1H~[J"},
		{"address", "~&a5y10CMENU", "~[6;1H~[11GMENU"},
		{"column first", "~&a10c5R", "~[11G~[6;11H"},
		{"relative", "~[5;5H~&a+2c-1R", "~[5;5H~[7G~[1A"},
		{"beyond the screen", "~&a999y999C", "~[24;1H~[80G"},
		{"shared sequences follow the dialect", "~K~M~P~[m~M", "~[K~[M\r~[P~[m~M"},
		{"an enhancement ends with its line", "~&dBa\r\nb", "~[0;7ma\r~[0m\nb"},
		{"an enhancement stays in its place", "~&dDab~&d@c\rxyz", "~[0;4mab~[0mc\r~[0;4mxy~[0mz"},
		{"and applies to what is there", "~Kab\r~&dB", "~[Kab\r~[1G~[0;7mab~[1G"},
		{"until it is cleared", "~&dBa\r~Kb", "~[0;7ma\r~[0m~[Kb"},
		{"ANSI output is not enhanced", "~&dBa~[Kb", "~[0;7ma~[0m~[Kb"},
		{"colour", "~&v1Sa", "~[0;31ma"},
		{"insertion", "~Qa~Rb", "~[@ab"},
		{"lines", "~&d@~)B\x0eR,t.f/\x0fR", "┌─┐│└┼R"},
		{"the margin wraps at once", "~&a79Cab", "~[80Ga\r\nb"},
		{"memory lock", "~&a2Y~l~m", "~[3;1H~7~[3;24r~8~7~[r~8"},
		{"fields of forms are text", "~K~[name~]:", "~[Kname:"},
		{"what is unknown is skipped", "~&k0B~*pa10,10Zx", "x"},
	} {
		if got := write(newTerminal(24), c.output); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLinesWithoutUnicode(t *testing.T) {
	terminal := newTerminal(24)
	terminal.UTF8 = false
	if got := write(terminal, "~&d@\x0er,\x0f\xc5"); got != "~(0l~(B~(0q~(B\xc5" {
		t.Errorf("got %q", got)
	}
	if utf8.RuneCountInString(unicodeLines) != 64 || len(decLines) != 64 {
		t.Error("a table has the wrong length")
	}
}

func press(t *Terminal, key string) string {
	length, sent := t.Key([]byte(key + "x"))
	if length != len(key) {
		return "unchanged"
	}
	return toText.Replace(string(sent))
}

func TestKeys(t *testing.T) {
	terminal := newTerminal(24)
	for _, c := range []struct{ output, key, want string }{
		{"", "\x1bOP", "unchanged"},
		{"~K", "\x1bOP", "~p\r"},
		{"", "\x1b[A", "unchanged"},
		{"~&s1A", "\x1b[A", "~A"},
		{"~&f2a8k4d2LListls", "\x1b[19~", "ls\r"},
		{"~&f8k4d0LMore", "\x1b[19~", "ls\r"},
		{"~&f0a2k3Labc", "\x1bOQ", "abc"},
		{"~a", "\x1b[6;11R", "~&a010c005R\r"},
		{"~[m", "\x1b[A", "unchanged"},
		{"~&jB~[m", "\x1bOQ", "abc"},
		{"~K~E", "\x1bOQ", "~q\r"},
	} {
		write(terminal, c.output)
		if got := press(terminal, c.key); got != c.want {
			t.Errorf("after %q, %q sends %q, want %q", c.output, c.key, got, c.want)
		}
	}
	write(terminal, "~*s^\x11\x05")
	if got := string(terminal.Replies); got != "2392A\r\x06" {
		t.Errorf("replies %q", got)
	}
}

func TestLabelsGoWhereThereIsRoom(t *testing.T) {
	const define = "~&f1k12d0L  Save  a~\ab~&jB"
	tall, short, buttons := newTerminal(30), newTerminal(24), newTerminal(24)
	buttons.Buttons = true
	if got := write(tall, define); tall.Reserved() != 2 || !strings.Contains(got, "~[1;28r~8") ||
		!strings.Contains(got, "~[29H~[K~[7m  Save  ~[m ~[7m   f2   ") || !strings.Contains(got, "~[30H~[K~[7ma  b    ~[m") {
		t.Errorf("a tall screen got %q", got)
	}
	tall.Close()
	if tall.Reserved() != 0 || !strings.HasSuffix(string(tall.Shown), "\x1b[r\x1b8") {
		t.Errorf("closing sent %q", tall.Shown)
	}
	if got := write(short, define); short.Reserved() != 0 || !strings.HasPrefix(got, "~]2;F1 Save a b  F2 f2") {
		t.Errorf("a short screen got %q", got)
	}
	if got := write(buttons, define); !strings.HasPrefix(got, "~]2392;;20205361766520206120206220202020;") {
		t.Errorf("a screen with buttons got %q", got)
	}
}

func TestNoOutputBreaksIt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := strings.Fields("~ ~ ~ ~& ~&a ~&d ~&f ~&f1a1k3L ~&j ~&jB ~&j@ ~[ ~l ~Q ~E 1 30 -5 +300 a y k d L M S T P C B J K H E @ x é \x0e \x08")
	pieces = append(pieces, "\n", "\r", "\t", strings.Repeat("x", 90))
	for range 200 {
		terminal := newTerminal(random.IntN(40))
		for range 1000 {
			write(terminal, pieces[random.IntN(len(pieces))])
			switch random.IntN(200) {
			case 0:
				terminal.Resize(random.IntN(40), random.IntN(100))
			case 1:
				press(terminal, "\x1bOP")
			}
			if s := &terminal.screen; len(s.lines) != s.rows || s.row > s.bottom() || s.column >= s.columns {
				t.Fatalf("the model is inconsistent: %+v", s)
			}
		}
	}
}
