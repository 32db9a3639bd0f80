// Package hpterm makes an ANSI terminal understand HP's as well: hpterm, the 2392 and their kin.
//
// Nothing says which of the two a program was written for, and a few sequences mean different things to each. So the
// terminal speaks HP's dialect from the first sequence that only HP has, until the next that only ANSI has.
package hpterm

import (
	"bytes"
	"strconv"
)

const (
	escape = 0x1b
	// longestSequence bounds what is held of a sequence that never ends.
	longestSequence = 256
	// Larger screens are modelled as if they had this many rows and columns.
	longestSide = 512
)

// A Terminal translates in both directions. Call Resize before anything else.
type Terminal struct {
	// UTF8 says that the screen has Unicode's line-drawing characters, and that text is in UTF-8.
	UTF8 bool `save:"utf8"`
	// Buttons says that the screen shows the function keys' labels itself, when told them by an OSC sequence.
	Buttons bool `save:"buttons"`
	// Shown is what the screen is yet to be sent, and Replies what the program is.
	Shown   []byte `save:"shown"`
	Replies []byte `save:"replies"`

	isHP      bool   `save:"isHP"`
	sequence  []byte `save:"sequence"`  // what has come of one, from its ESC
	homeOrTab bool   `save:"homeOrTab"` // ESC H has come, and only what follows can tell what it meant

	screen   screen  `save:"screen"`
	keys     keyBank `save:"keys"`
	transmit bool    `save:"transmit"` // the cursor keys go to the program
	senses   []byte  `save:"senses"`   // the letter that ends each cursor report that is due
}

// Resize takes the size of the real screen.
func (t *Terminal) Resize(rows, columns int) {
	t.screen.resize(min(max(rows, 1), longestSide), min(max(columns, 1), longestSide))
	if t.keys.visible {
		t.showKeys()
	}
}

// Reserved returns how many rows the labels take from the program.
func (t *Terminal) Reserved() int { return t.screen.reserved }

func (t *Terminal) send(text string) { t.Shown = append(t.Shown, text...) }

// control sends an ANSI control sequence.
func (t *Terminal) control(final byte, parameters ...int) {
	t.send("\x1b[")
	for i, p := range parameters {
		if i > 0 {
			t.send(";")
		}
		t.send(strconv.Itoa(p))
	}
	t.Shown = append(t.Shown, final)
}

// Write takes a program's output.
func (t *Terminal) Write(output []byte) {
	for len(output) > 0 {
		n := 1
		switch c := output[0]; {
		case t.keys.wanted > 0:
			t.takeKeyText(c)
		case c == escape && len(t.sequence) > 0:
			t.abandonSequence()
			fallthrough
		case c == escape || len(t.sequence) > 0:
			if t.sequence = append(t.sequence, c); t.interpret(t.sequence) {
				t.sequence = t.sequence[:0]
			} else if len(t.sequence) > longestSequence {
				t.abandonSequence()
			}
		case t.isHP:
			t.print(c)
		default:
			if n = bytes.IndexByte(output, escape); n < 0 {
				n = len(output)
			}
			t.pass(output[:n])
			t.screen.followText(output[:n], t.UTF8)
		}
		output = output[n:]
	}
}

func (t *Terminal) abandonSequence() {
	if !t.isHP {
		t.pass(t.sequence)
	}
	t.sequence = t.sequence[:0]
}

// pass sends ANSI output as it is.
func (t *Terminal) pass(output []byte) {
	if t.isHP {
		t.useStyle(style{})
		t.isHP = false
	}
	if t.homeOrTab {
		t.homeOrTab = false
		t.send("\x1bH")
	}
	t.Shown = append(t.Shown, output...)
}

func isAmong(c byte, set string) bool { return bytes.IndexByte([]byte(set), c) >= 0 }

// interpret acts on a sequence, and reports false if there is more of it to come.
func (t *Terminal) interpret(sequence []byte) (whole bool) {
	if len(sequence) < 2 {
		return false
	}
	kind, rest := sequence[1], sequence[2:]
	switch {
	case isAmong(kind, "[]()*") && len(rest) == 0:
		return false
	case t.belongsToHP(kind, rest):
		t.enterHP()
		return t.interpretHP(kind, rest)
	case kind == '[':
		if last := rest[len(rest)-1]; last >= ' ' && last < '@' {
			return false
		}
		t.pass(sequence)
		t.screen.followControl(rest)
	case kind == 'H':
		t.pass(nil)
		t.homeOrTab = true
	default:
		t.pass(sequence)
		if kind == 'c' {
			t.forget()
		}
	}
	return true
}

// belongsToHP settles the dialect of a sequence by its first two characters.
func (t *Terminal) belongsToHP(kind byte, rest []byte) bool {
	switch kind {
	case '[': // HP's starts a field of a form
		return t.isHP && !isAmong(rest[0], "0123456789;?>!=@ABCDGHJKLMPSTXZcdfgmrsu")
	case ']':
		return t.isHP && !isAmong(rest[0], "0123456789")
	case '(':
		return rest[0] == '@'
	case ')':
		return rest[0] == '@' || t.isHP && rest[0] != '0'
	case '*':
		return rest[0] >= 'a'
	}
	return isAmong(kind, "&ABCJKLQRhijkpqrstuvw123`a") || t.isHP && kind >= ' ' && !isAmong(kind, "78=>#% c\\")
}

func (t *Terminal) enterHP() {
	if t.isHP {
		return
	}
	t.isHP = true
	t.screen.wipe()
	if t.homeOrTab {
		t.homeOrTab = false
		t.moveTo(0, 0)
	}
}

// forget returns to the state at power-on, as the real screen has just done.
func (t *Terminal) forget() {
	t.hideKeys()
	t.keys, t.transmit = keyBank{}, false
	t.screen = screen{rows: t.screen.rows, columns: t.screen.columns}
	t.screen.wipe()
}

// Close gives the rows of the labels back to the real screen, and leaves its text plain.
func (t *Terminal) Close() {
	t.pass(nil)
	t.hideKeys()
}
