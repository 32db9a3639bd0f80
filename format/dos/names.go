package dos

// This file turns short and long names into UTF-8.

import (
	"math/bits"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
)

const baseSize, shortNameSize = 8, 11

func fromCodePage(field []byte) string { return plaintext.FromDOS(source.Text(field)) }

// Fold lets a name be given in any case.
func (v *Volume) Fold(name string) string { return strings.ToUpper(name) }

func (e entry) shortName() string {
	const caseAt, lowerBase, lowerExtension, escapedFirst = 12, 0x08, 0x10, 0x05
	field := [shortNameSize]byte(e)
	if field[0] == escapedFirst {
		field[0] = deleted
	}
	base, extension := fromCodePage(field[:baseSize]), fromCodePage(field[baseSize:])
	if e[caseAt]&lowerBase != 0 {
		base = strings.ToLower(base)
	}
	if e[caseAt]&lowerExtension != 0 {
		extension = strings.ToLower(extension)
	}
	if extension == "" {
		return base
	}
	return base + "." + extension
}

// A longName gathers the entries that come before a file's own, the end of the name first.
type longName struct {
	units    []uint16
	awaited  byte // the number of the next part
	checksum byte
}

func (l *longName) add(e entry) {
	const isLast, mostParts, checksumAt = 0x40, 20, 13
	number := e[0] &^ isLast
	if e[0]&isLast != 0 {
		*l = longName{awaited: number, checksum: e[checksumAt]}
	}
	if number == 0 || number > mostParts || number != l.awaited || e[checksumAt] != l.checksum {
		*l = longName{}
		return
	}
	var part []uint16
	for pair := range slices.Chunk(slices.Concat(e[1:11], e[14:26], e[28:32]), 2) {
		part = append(part, uint16(uint16At(pair, 0)))
	}
	l.units, l.awaited = append(part, l.units...), number-1
}

// take returns the name of the entry that ends the parts. They are left over from another file if a system
// that knows no long names has been at the directory, which the checksum shows.
func (l *longName) take(e entry) string {
	units, awaited, checksum := l.units, l.awaited, l.checksum
	*l = longName{}
	var sum byte
	for _, c := range e[:shortNameSize] {
		sum = bits.RotateLeft8(sum, -1) + c
	}
	if end := slices.Index(units, 0); end >= 0 {
		units = units[:end]
	}
	if len(units) == 0 || awaited != 0 || sum != checksum {
		return e.shortName()
	}
	return string(utf16.Decode(units))
}
