// Package plaintext cleans text from outside: it undoes what editors and transfers do to a Unix text file, and
// makes names safe to print.
package plaintext

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
)

// BOM is the byte order mark of UTF-8.
const BOM = "\xef\xbb\xbf"

// Normalize returns text without a byte order mark, out of UTF-16, and with lines that end in LF. If most
// lines already do, a CR is taken to be content and stays. The result may share memory with text.
func Normalize(text []byte) []byte {
	if order, found := utf16Order(text); found {
		units := make([]uint16, len(text)/2)
		for i := range units {
			units[i] = order.Uint16(text[2*i:])
		}
		text = []byte(string(utf16.Decode(units)))
	}
	for bytes.HasPrefix(text, []byte(BOM)) {
		text = text[len(BOM):]
	}
	lines := bytes.Count(text, []byte("\n"))
	if lines == 0 {
		return bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	// The longer ending is what a second conversion to CR LF leaves.
	for _, ending := range [][]byte{[]byte("\r\r\n"), []byte("\r\n")} {
		if all := bytes.Count(text, ending); all == lines || 2*all > lines && bytes.HasSuffix(firstLine(text), ending) {
			return bytes.ReplaceAll(text, ending, []byte("\n"))
		}
	}
	return text
}

func firstLine(text []byte) []byte { return text[:bytes.IndexByte(text, '\n')+1] }

// utf16Order goes by the byte order mark, or else by the zeros beside the first two characters.
func utf16Order(text []byte) (binary.ByteOrder, bool) {
	if len(text) < 4 {
		return nil, false
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		first, second := order.Uint16(text), order.Uint16(text[2:])
		if first == 0xfeff || min(first, second) >= '\t' && max(first, second) <= '~' {
			return order, true
		}
	}
	return nil, false
}
