package hpterm

// This file turns an ANSI keyboard's keys into HP's.

import (
	"bytes"
	"fmt"
	"slices"
)

// Backspace is what an ANSI keyboard sends for that key.
const Backspace = 0x7f

// Each ANSI sequence, less its ESC, and the letter of the HP key: a function key's, or a cursor or editing key's.
var ansiKeys = [...]struct {
	sequence string
	letter   byte
}{
	{"OP", 'p'}, {"OQ", 'q'}, {"OR", 'r'}, {"OS", 's'}, {"[11~", 'p'}, {"[12~", 'q'}, {"[13~", 'r'}, {"[14~", 's'},
	{"[15~", 't'}, {"[17~", 'u'}, {"[18~", 'v'}, {"[19~", 'w'},
	{"[A", 'A'}, {"[B", 'B'}, {"[C", 'C'}, {"[D", 'D'}, {"OA", 'A'}, {"OB", 'B'}, {"OC", 'C'}, {"OD", 'D'},
	{"[H", 'h'}, {"OH", 'h'}, {"[1~", 'h'}, {"[F", 'F'}, {"OF", 'F'}, {"[4~", 'F'},
	{"[2~", 'Q'}, {"[3~", 'P'}, {"[5~", 'V'}, {"[6~", 'U'}, {"[Z", 'i'}, {"[1;2A", 'T'}, {"[1;2B", 'S'},
}

// Key takes one key from the start of the input, and returns its length and what the program gets for it.
// The length is 0 for a key that needs no translation.
func (t *Terminal) Key(input []byte) (length int, sent []byte) {
	if input[0] != escape || !t.isHP && !t.keys.visible && len(t.senses) == 0 {
		return 0, nil
	}
	if length, sent = t.cursorReport(input); length > 0 {
		return length, sent
	}
	for _, key := range ansiKeys {
		switch length := 1 + len(key.sequence); {
		case !bytes.HasPrefix(input[1:], []byte(key.sequence)):
		case key.letter >= 'p':
			return length, t.press(int(key.letter - 'p'))
		case t.transmit && t.isHP:
			return length, []byte{escape, key.letter}
		}
	}
	// A real terminal would move its own cursor. The shell can do more with the key.
	return 0, nil
}

// cursorReport translates the real screen's answer to senseCursor.
func (t *Terminal) cursorReport(input []byte) (length int, sent []byte) {
	text, isControl := bytes.CutPrefix(input, []byte("\x1b["))
	end := slices.IndexFunc(text, func(c byte) bool { return c >= '@' })
	if len(t.senses) == 0 || !isControl || end < 0 || text[end] != 'R' {
		return 0, nil
	}
	row, column, _ := bytes.Cut(text[:end], []byte{';'})
	sent = fmt.Appendf(nil, "\x1b&a%03dc%03d%c\r", max(number(column)-1, 0), max(number(row)-1, 0), t.senses[0])
	t.senses = t.senses[1:]
	return len(input) - len(text) + end + 1, sent
}

// Transmitting reports whether a program has taken over HP's keyboard, whose Backspace is the control character.
func (t *Terminal) Transmitting() bool { return t.isHP && t.transmit }
