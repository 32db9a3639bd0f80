package hpterm

// This file has HP's escape sequences. Those that it does not name are read to their end, and do nothing.

import "slices"

func (t *Terminal) interpretHP(kind byte, rest []byte) (whole bool) {
	switch kind {
	case '&', '*':
		// Each parameter is a value and a letter, of which the last is a capital.
		if len(rest) < 2 {
			return false
		}
		if last := rest[len(rest)-1]; last >= ' ' && (last < '@' || last > '^') {
			return false
		}
		t.applyParameters(string([]byte{kind, rest[0]}), rest[1:])
	case ')':
		t.screen.noLines = rest[0] != 'B'
	case '(':
	case '[', ']':
		t.print(rest[0]) // it was read only to tell the dialect
	default:
		t.applyLetter(kind)
	}
	return true
}

func (t *Terminal) applyLetter(letter byte) {
	s := &t.screen
	switch letter {
	case 'A':
		t.moveBy(-1)
	case 'B':
		t.moveBy(1)
	case 'C':
		t.moveAlong(1)
	case 'D':
		t.moveAlong(-1)
	case 'F':
		t.moveTo(s.bottom(), 0)
	case 'G':
		t.print('\r')
	case 'H', 'h':
		t.moveTo(0, 0)
	case 'I':
		t.print('\t')
	case 'i':
		s.place(s.row, (s.column-1)/tabWidth*tabWidth)
		t.control('Z')
	case '1':
		t.send("\x1bH")
	case '2':
		t.control('g')
	case '3':
		t.control('g', 3)
	case 'J':
		t.clearBelow()
	case 'K':
		t.clearLine()
	case 'L':
		s.insertLine(s.row)
		t.erase('L')
		t.print('\r')
	case 'M':
		s.deleteLine(s.row)
		t.erase('M')
		t.print('\r')
	case 'P', 'O':
		t.deleteCharacter()
	case 'Q', 'N', 'R':
		s.inserts = letter != 'R'
	case 'S':
		s.deleteLine(s.locked)
		t.erase('S')
	case 'T':
		s.insertLine(s.locked)
		t.erase('T')
	case 'l', 'm':
		if s.locked = s.row; letter == 'm' {
			s.locked = 0
		}
		t.setRegion()
	case 'j', 'k':
		t.keys.visible = true
		t.showKeys()
	case 'g':
		s.inserts, s.shifted = false, false
	case 'E':
		t.send("\x1bc")
		t.forget()
	case 'a':
		t.senseCursor('R')
	case '`':
		t.senseCursor('Y')
	case '^':
		t.reply("\x1b\\4008000\r") // 4 kB of memory, and no error or special mode
	case '~':
		t.reply("\x1b|4000000\r")
	}
}

func (t *Terminal) reply(text string) { t.Replies = append(t.Replies, text...) }

// senseCursor asks the real screen, whose answer comes with the keys.
func (t *Terminal) senseCursor(final byte) {
	if len(t.senses) < longestSequence {
		t.senses = append(t.senses, final)
		t.control('n', 6)
	}
}

// moveAlong goes on to the next or the previous line at an edge.
func (t *Terminal) moveAlong(step int) {
	s := &t.screen
	column := s.column + step
	if column < 0 || column >= s.columns {
		t.moveBy(step)
	}
	t.moveToColumn((column + s.columns) % s.columns)
}

type parameter struct {
	letter   byte // a capital
	value    int
	relative bool // it has a sign
}

func parseParameters(text []byte) (list []parameter) {
	for {
		end := slices.IndexFunc(text, func(c byte) bool { return c >= '@' })
		if end < 0 {
			return list
		}
		value := text[:end]
		list = append(list, parameter{text[end] &^ ' ', number(value), slices.Contains(value, '+') || slices.Contains(value, '-')})
		text = text[end+1:]
	}
}

func (t *Terminal) applyParameters(group string, text []byte) {
	list := parseParameters(text)
	switch group {
	case "&d":
		t.enhance(func(s *style) { s.enhancement = enhancementOf(list) })
	case "&f":
		t.defineKey(list)
	default:
		for _, p := range list {
			t.applyParameter(group+string(rune(p.letter)), p)
		}
	}
}

func enhancementOf(list []parameter) (bits byte) {
	for _, p := range list {
		if p.letter == 'S' {
			bits |= hidden
		} else if p.letter <= 'O' {
			bits |= p.letter & (blink | inverse | underline | halfBright)
		}
	}
	return bits
}

func (t *Terminal) applyParameter(name string, p parameter) {
	s := &t.screen
	switch name {
	case "&aC", "&aX":
		if p.relative {
			p.value += s.column
		}
		t.moveToColumn(p.value)
	case "&aY", "&aR": // a row of the screen or of the memory, which here are the same
		if p.relative {
			t.moveBy(p.value)
		} else {
			t.moveTo(p.value, s.column)
		}
	case "&vS":
		t.enhance(func(s *style) { s.colours = byte(p.value) })
	case "&sA":
		t.transmit = p.value == 1
	case "&sC":
		s.noWrap = p.value == 1
	case "&j@":
		t.hideKeys()
	case "&jB", "&jC":
		t.keys.visible, t.keys.message = t.keys.visible || p.letter == 'B', nil
		t.showKeys()
	case "&jL":
		t.keys.expect(messageKey, p.value, 0)
	case "*dQ":
		t.send("\x1b[?25h")
	case "*dR":
		t.send("\x1b[?25l")
	case "*s^":
		t.reply("2392A\r")
	}
}
