package fortran_test

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strings"
)

const omitted = -1

// An edit is a descriptor or a group of a format.
type edit struct {
	name            string // "(" for a group, and "'" or "H" for a string
	repeat, w, d, e int
	text            string
	group           []edit
}

func (e edit) takesItem() bool {
	return strings.Contains(" I B O Z F E D EN ES G L A ", " "+e.name+" ")
}

func (e edit) String() string {
	switch e.name {
	case "'":
		return "'" + strings.ReplaceAll(e.text, "'", "''") + "'"
	case "H":
		return fmt.Sprint(len(e.text), "H", e.text)
	case "X", "P":
		return fmt.Sprint(e.w, e.name)
	}
	text := e.name
	if e.name == "(" {
		text = formatText(e.group)
	}
	if e.repeat > 1 {
		text = fmt.Sprint(e.repeat, text)
	}
	for i, number := range []int{e.w, e.d, e.e} {
		if number != omitted {
			text += fmt.Sprint([]string{"", ".", "E"}[i], number)
		}
	}
	return text
}

func formatText(edits []edit) string {
	var parts []string
	for _, e := range edits {
		parts = append(parts, e.String())
	}
	return "(" + strings.Join(parts, ",") + ")"
}

// reversion returns the index of the edit at which a format starts again.
func reversion(edits []edit) (index int) {
	for i, e := range edits {
		if e.name == "(" {
			index = i
		}
	}
	return index
}

// unrolled returns the edits in the order in which they are run.
func unrolled(edits []edit) (flat []edit) {
	for _, e := range edits {
		for range e.repeat {
			if e.name == "(" {
				flat = append(flat, unrolled(e.group)...)
			} else {
				flat = append(flat, e)
			}
		}
	}
	return flat
}

var codes = map[string]int{
	"I": 0, "F": 1, "E": 2, "D": 3, "G": 4, "L": 5, "A": 6, "'": 7, "H": 7, "T": 8, "TL": 9, "TR": 10, "X": 10,
	"/": 11, ":": 12, "S": 13, "SP": 14, "SS": 15, "P": 16, "BN": 17, "BZ": 18, "(": 20, "Z": 32,
}

func or(number, usual int) int {
	if number == omitted {
		return usual
	}
	return number
}

// compileEdits gives the words of docs/internals/fortran.md, or false if an edit has none.
func compileEdits(edits []edit) (words []int, ok bool) {
	for _, e := range edits {
		code, known := codes[e.name]
		if !known {
			return nil, false
		}
		if e.repeat > 1 && e.name != "(" {
			words = append(words, 19, e.repeat)
		}
		words = append(words, code)
		switch e.name {
		case "(":
			inner, ok := compileEdits(e.group)
			if !ok {
				return nil, false
			}
			words = append(append(append(words, e.repeat), inner...), 21, len(inner)+2)
		case "'", "H":
			words = append(words, len(e.text))
			for padded := []byte(e.text + "\x00\x00\x00"); len(padded) >= 4; padded = padded[4:] {
				words = append(words, int(binary.BigEndian.Uint32(padded)))
			}
		case "I", "Z", "F", "D":
			words = append(words, e.w, or(e.d, 1))
		case "E", "G":
			words = append(words, e.w, e.d, or(e.e, 2))
		case "A":
			words = append(words, or(e.w, 0))
		case "L", "T", "TL", "TR", "X", "P":
			words = append(words, e.w)
		}
	}
	return words, true
}

func compileFormat(edits []edit) []int {
	words, ok := compileEdits(edits)
	if !ok {
		return nil
	}
	before, _ := compileEdits(edits[:reversion(edits)])
	return append(words, 22, len(before)+1)
}

// A chance makes the parts of random cases.
type chance struct{ *rand.Rand }

func (c chance) oneIn(n int) bool            { return c.IntN(n) == 0 }
func (c chance) between(least, most int) int { return least + c.IntN(most-least+1) }

func (c chance) pick(choices string) string {
	list := strings.Fields(choices)
	return list[c.IntN(len(list))]
}

func (c chance) letters(alphabet string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = alphabet[c.IntN(len(alphabet))]
	}
	return string(text)
}

// dataEdit makes a descriptor that suits any of the scale factors of controlEdit.
func (c chance) dataEdit(reading bool) edit {
	e := edit{name: c.pick("I I I B O Z F F F F E E D EN ES G G L A A"), repeat: 1, w: c.between(1, 14), d: omitted, e: omitted}
	if c.oneIn(5) {
		e.repeat = c.between(2, 3)
	}
	switch e.name {
	case "I", "B", "O", "Z":
		if c.oneIn(3) {
			e.d = c.IntN(e.w + 1)
		} else if !reading && c.oneIn(8) {
			e.w = 0
		}
	case "F":
		if e.d = c.IntN(e.w); c.oneIn(4) {
			e.w += 30
			e.d += c.IntN(20)
		} else if !reading && c.oneIn(10) {
			e.w = 0
		}
	case "E", "D", "EN", "ES", "G":
		e.d = c.between(3, 18)
		if e.name == "EN" || e.name == "ES" {
			e.d -= 3
		}
		if e.w = e.d + c.between(4, 11); e.name != "D" && c.oneIn(3) {
			e.e = []int{1, 3, 4}[c.IntN(3)]
		}
	case "A":
		if c.oneIn(2) {
			e.w = omitted
		}
	}
	return e
}

func (c chance) controlEdit(reading bool) edit {
	e := edit{name: c.pick("X X TR / : S SP SS P P BN BZ"), repeat: 1, w: omitted, d: omitted, e: omitted}
	if !reading && c.oneIn(2) {
		e.name = c.pick("' ' H T TL")
	}
	switch e.name {
	case "X", "TR", "T", "TL":
		e.w = c.between(1, 12)
	case "P":
		e.w = []int{-2, 0, 1, 1, 2, 3}[c.IntN(6)]
	case "'", "H":
		e.text = c.letters("ab '(),/", c.between(1, 9))
	}
	return e
}

// edits makes a list that has a data descriptor, as does each group in it.
func (c chance) edits(reading bool, depth int) []edit {
	list := []edit{c.dataEdit(reading)}
	for range c.IntN(4) {
		switch {
		case depth < 2 && c.oneIn(5):
			list = append(list, edit{name: "(", repeat: c.between(1, 3), w: omitted, d: omitted, e: omitted, group: c.edits(reading, depth+1)})
		case c.oneIn(3):
			list = append(list, c.dataEdit(reading))
		default:
			list = append(list, c.controlEdit(reading))
		}
	}
	c.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}
