package hpterm

// This file models the screen. HP's terminals attach an enhancement, such as inverse video, to a place: it holds
// from there to the next one or the end of the line, for whatever is or will be written.

import (
	"bytes"
	"slices"
	"strconv"
	"unicode/utf8"
)

const tabWidth = 8

// The bits of an enhancement, as in the letter of ESC & d, and one for ESC & d S.
const (
	blink = 1 << iota
	inverse
	underline
	halfBright
	hidden
)

type style struct {
	enhancement byte `save:"enhancement"`
	colours     byte `save:"colours"` // the number of a pair
}

type cell struct {
	text   string `save:"text"` // as it was sent to the screen; empty if nothing is known to be there
	marked bool   `save:"marked"`
	mark   style  `save:"mark"`
}

type screen struct {
	rows     int `save:"rows"`
	columns  int `save:"columns"`
	reserved int `save:"reserved"` // rows at the bottom
	locked   int `save:"locked"`   // rows at the top, which do not scroll
	row      int `save:"row"`
	column   int `save:"column"`
	// lines has what was written in HP's dialect.
	lines   [][]cell `save:"lines"`
	style   style    `save:"style"`   // that the real screen is writing in
	shifted bool     `save:"shifted"` // into the line-drawing set
	noLines bool     `save:"noLines"` // another alternate set has been chosen
	noWrap  bool     `save:"noWrap"`
	inserts bool     `save:"inserts"`
	partial []byte   `save:"partial"` // the start of a UTF-8 character
}

func (s *screen) bottom() int { return s.rows - s.reserved - 1 }

func (s *screen) resize(rows, columns int) {
	s.rows, s.columns, s.reserved, s.locked = rows, columns, 0, 0
	s.place(s.row, s.column)
	s.wipe()
}

func (s *screen) wipe() { s.lines = make([][]cell, s.rows) }

func (s *screen) place(row, column int) {
	s.row, s.column = max(min(row, s.bottom()), 0), max(min(column, s.columns-1), 0)
}

// line returns the cursor's line, which it extends to the cursor.
func (s *screen) line() []cell {
	if short := s.column + 1 - len(s.lines[s.row]); short > 0 {
		s.lines[s.row] = append(s.lines[s.row], make([]cell, short)...)
	}
	return s.lines[s.row]
}

func styleAt(line []cell, column int) style {
	for ; column >= 0; column-- {
		if line[column].marked {
			return line[column].mark
		}
	}
	return style{}
}

func (s *screen) deleteLine(row int) {
	s.lines = slices.Insert(slices.Delete(s.lines, row, row+1), s.bottom(), nil)
}

func (s *screen) insertLine(row int) {
	s.lines = slices.Insert(slices.Delete(s.lines, s.bottom(), s.bottom()+1), row, nil)
}

// followText keeps track of the cursor through ANSI output.
func (s *screen) followText(text []byte, isUTF8 bool) {
	s.row += bytes.Count(text, []byte{'\n'})
	if i := bytes.LastIndexByte(text, '\r'); i >= 0 {
		s.column, text = 0, text[i:]
	}
	for _, c := range text {
		switch {
		case c == '\b':
			s.column--
		case c == '\t':
			s.column += tabWidth - s.column%tabWidth
		case c >= ' ' && (!isUTF8 || utf8.RuneStart(c)):
			s.column++
		}
	}
	s.place(s.row, s.column)
}

// followControl does the same for what follows ESC [.
func (s *screen) followControl(sequence []byte) {
	final := sequence[len(sequence)-1]
	if !isAmong(final, "ABCDGHdf") {
		return
	}
	before, after, _ := bytes.Cut(sequence[:len(sequence)-1], []byte{';'})
	first, second := max(number(before), 1), max(number(after), 1)
	switch final {
	case 'A':
		s.row -= first
	case 'B':
		s.row += first
	case 'C':
		s.column += first
	case 'D':
		s.column -= first
	case 'G':
		s.column = first - 1
	case 'd':
		s.row = first - 1
	default:
		s.row, s.column = first-1, second-1
	}
	s.place(s.row, s.column)
}

// number reads a parameter, which is 0 if it is missing or absurd.
func number(digits []byte) int {
	n, err := strconv.ParseInt(string(bytes.TrimSpace(digits)), 10, 16)
	if err != nil {
		return 0
	}
	return int(n)
}

// The ANSI colours of hpterm's eight pairs.
var colourPairs = [8][]int{1: {31}, {32}, {33}, {34}, {35}, {36}, {30, 43}}

func (t *Terminal) useStyle(wanted style) {
	if wanted == t.screen.style {
		return
	}
	t.screen.style = wanted
	parameters := []int{0}
	for bit, parameter := range [...]int{5, 7, 4, 2, 8} {
		if wanted.enhancement&(1<<bit) != 0 {
			parameters = append(parameters, parameter)
		}
	}
	t.control('m', append(parameters, colourPairs[wanted.colours%8]...)...)
}

// enhance changes the style at the cursor, and so of the text that is there.
func (t *Terminal) enhance(change func(*style)) {
	line, column := t.screen.line(), t.screen.column
	before := styleAt(line, column)
	line[column].mark, line[column].marked = before, true
	if change(&line[column].mark); line[column].mark != before {
		t.repaint()
	}
}

// repaint writes the text from the cursor to the next enhancement again.
func (t *Terminal) repaint() {
	s := &t.screen
	line, moved := s.line(), false
	for x := s.column; x < len(line) && (x == s.column || !line[x].marked); x++ {
		if line[x].text == "" {
			continue
		}
		if !moved || line[x-1].text == "" {
			t.control('G', x+1)
		}
		t.useStyle(styleAt(line, x))
		t.send(line[x].text)
		moved = true
	}
	if moved {
		t.control('G', s.column+1)
	}
}

func (t *Terminal) moveTo(row, column int) {
	t.screen.place(row, column)
	t.control('H', t.screen.row+1, t.screen.column+1)
}

func (t *Terminal) moveToColumn(column int) {
	t.screen.place(t.screen.row, column)
	t.control('G', t.screen.column+1)
}

// moveBy is relative on the real screen too, whose cursor need not have begun on the first row.
func (t *Terminal) moveBy(rows int) {
	t.screen.place(t.screen.row+rows, t.screen.column)
	if rows < 0 {
		t.control('A', -rows)
	} else if rows > 0 {
		t.control('B', rows)
	}
}

func (t *Terminal) lineFeed() {
	s := &t.screen
	t.useStyle(style{}) // or a new line would take the background
	t.send("\n")
	if s.shifted = false; s.row < s.bottom() {
		s.row++
	} else {
		s.deleteLine(s.locked)
	}
}

func (t *Terminal) print(c byte) {
	const enquire, acknowledge, bell, shiftOut, shiftIn, rubOut = 5, 6, 7, 14, 15, 0x7f
	s := &t.screen
	switch {
	case c == '\r':
		s.column = 0
		t.send("\r")
	case c == '\n':
		t.lineFeed()
	case c == '\b':
		s.place(s.row, s.column-1)
		t.send("\b")
	case c == '\t':
		s.followText([]byte{c}, false)
		t.send("\t")
	case c == bell:
		t.send("\a")
	case c == enquire:
		t.Replies = append(t.Replies, acknowledge)
	case c == shiftOut || c == shiftIn:
		s.shifted = c == shiftOut
	case c < ' ' || c == rubOut:
	case c < rubOut && s.shifted && !s.noLines:
		t.put(lineCharacter(c, t.UTF8))
	default:
		if s.partial = append(s.partial, c); !t.UTF8 || utf8.FullRune(s.partial) {
			t.put(string(s.partial))
			s.partial = s.partial[:0]
		}
	}
}

func (t *Terminal) put(text string) {
	s := &t.screen
	line := s.line()
	if s.inserts {
		// The enhancement at the cursor stays, and so applies to the new character.
		line = slices.Insert(line, s.column+1, cell{text: line[s.column].text})
		line = line[:min(len(line), s.columns)]
		s.lines[s.row] = line
		t.control('@')
	}
	line[s.column].text = text
	t.useStyle(styleAt(line, s.column))
	t.send(text)
	switch {
	case s.column < s.columns-1:
		s.column++
	case s.noWrap:
		t.moveToColumn(s.column)
	default: // at once, where an ANSI terminal waits for the next character
		t.print('\r')
		t.lineFeed()
	}
}

func (t *Terminal) deleteCharacter() {
	s := &t.screen
	line := s.line()
	if gone := line[s.column]; gone.marked && s.column+1 < len(line) && !line[s.column+1].marked {
		line[s.column+1].marked, line[s.column+1].mark = true, gone.mark
	}
	s.lines[s.row] = slices.Delete(line, s.column, s.column+1)
	t.erase('P')
}

// erase sends a sequence that leaves blanks, which would take a background colour.
func (t *Terminal) erase(final byte) {
	t.useStyle(style{})
	t.control(final)
}

func (t *Terminal) clearLine() {
	t.screen.lines[t.screen.row] = t.screen.line()[:t.screen.column]
	t.erase('K')
}

func (t *Terminal) clearBelow() {
	s := &t.screen
	s.lines[s.row] = s.line()[:s.column]
	clear(s.lines[s.row+1:])
	if t.erase('J'); s.reserved > 0 {
		t.drawKeys()
	}
}

// setRegion tells the real screen which rows scroll. That moves its cursor, which is put back.
func (t *Terminal) setRegion() {
	s := &t.screen
	s.locked = max(min(s.locked, s.bottom()-1), 0)
	t.send("\x1b7")
	if s.locked == 0 && s.reserved == 0 {
		t.control('r')
	} else {
		t.control('r', s.locked+1, s.bottom()+1)
	}
	t.send("\x1b8")
}
