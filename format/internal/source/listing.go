package source

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/quadrant-emu/quadrant/format/volume"
)

const maxName = 255

// Listing gathers a directory of a format whose names need not suit Unix. No file is lost to its name.
type Listing struct {
	Entries []volume.Entry
	// Fold, if set, says which names are the same.
	Fold func(string) string
	uses map[string]int
}

func (l *Listing) key(name string) string {
	if l.Fold != nil {
		return l.Fold(name)
	}
	return name
}

// Has says whether a name is taken.
func (l *Listing) Has(name string) bool { return l.uses[l.key(name)] > 0 }

// Add adds a file. What a name cannot hold becomes an underscore, and a name that is taken gets a number.
func (l *Listing) Add(name string, id volume.ID) error {
	if len(l.Entries) == volume.MaxEntries {
		return Unsupported("a directory has more than %d names", volume.MaxEntries)
	}
	if l.uses == nil {
		l.uses = map[string]int{}
	}
	name = shorten(strings.ReplaceAll(strings.ReplaceAll(name, "/", "_"), "\x00", "_"), maxName)
	if name == "" || name == "." || name == ".." {
		name = "_" + name
	}
	for wanted := name; l.Has(name); {
		l.uses[l.key(wanted)]++
		suffix := "~" + strconv.Itoa(l.uses[l.key(wanted)])
		name = shorten(wanted, maxName-len(suffix)) + suffix
		if len(wanted)+len(suffix) > maxName && l.Has(name) { // many long names may share a beginning
			wanted = "_"
		}
	}
	l.uses[l.key(name)] = 1
	l.Entries = append(l.Entries, volume.Entry{Name: name, ID: id})
	return nil
}

// shorten cuts a name between characters.
func shorten(name string, length int) string {
	if len(name) <= length {
		return name
	}
	for back := 1; back < utf8.UTFMax && !utf8.RuneStart(name[length]); back++ {
		length--
	}
	return name[:length]
}

// Lower changes only the letters of ASCII, since a name may be in any character set.
func Lower(name string) string {
	lower := []byte(name)
	for i, c := range lower {
		if 'A' <= c && c <= 'Z' {
			lower[i] = c - 'A' + 'a'
		}
	}
	return string(lower)
}

// Text returns a field that is padded with spaces or NULs.
func Text(field []byte) string {
	text, _, _ := strings.Cut(string(field), "\x00")
	return strings.TrimRight(text, " ")
}
