package importer

// This file reads archives that follow one another in a file, as they do after cat or on a tape.

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
)

// recordSize is the usual unit in which tar and cpio write. They fill the last record with zeros, or with
// whatever was in their buffer, which may look like more of the archive.
const recordSize = 20 * tarBlock

// A series is a kind of archive that is made of blocks and has a mark at its end.
type series struct {
	name  string
	match func(start []byte) bool
	// list returns the entries of one archive, and how many bytes it has read.
	list func(input) ([]entry, int64, error)
	// isStale, if set, recognises a header that the buffer has kept from earlier.
	isStale func(header []byte, earlier []entry) bool
}

func isBlank(data []byte) bool { return len(bytes.TrimLeft(data, "\x00")) == 0 }

// listSeries returns the entries of the first archive, and sets the others aside.
func (u *unpacking) listSeries(in input, s series) ([]entry, error) {
	first, size, err := s.list(in)
	for last := first; err == nil; {
		var skipped int64
		var found bool
		if in, skipped, found, err = u.findNext(in, size, s, last); !found {
			break
		}
		if err := u.countFiles(1); err != nil {
			return nil, err
		}
		isInRecord := skipped < paddingAfter(size, recordSize)
		last, size, err = s.list(in)
		if isInRecord && err != nil && isFault(blame(s.name, err)) {
			u.warn("What follows the end of the %s archive is not a whole archive, and was left out.", s.name)
			return first, nil
		}
		u.further = append(u.further, last)
	}
	return first, err
}

func paddingAfter(size, unit int64) int64 { return (unit - size%unit) % unit }

// findNext moves from the end of an archive of some size to the start of another.
func (u *unpacking) findNext(in input, size int64, s series, earlier []entry) (next input, skipped int64, found bool, err error) {
	from := func(offset int64) *blob {
		outer, base, left := in.whole.ReaderAt, int64(0), max(in.whole.size-offset, 0)
		// Sections of sections would be as deep as the series is long.
		if section, ok := outer.(*io.SectionReader); ok {
			outer, base, _ = section.Outer()
		}
		return &blob{ReaderAt: io.NewSectionReader(outer, base+offset, left), size: left}
	}
	if next = in; in.whole != nil {
		next.Reader = bufio.NewReaderSize(from(size).reader(), sniffSize)
	}
	for step := paddingAfter(size, tarBlock); ; step = tarBlock {
		_, err = next.Discard(int(step))
		skipped += step
		var start []byte
		if err == nil {
			start, err = next.Peek(4 * tarBlock) // a name in cpio may be longer than a block
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return next, 0, false, err
		}
		isInRecord := skipped < paddingAfter(size, recordSize)
		switch block := start[:min(len(start), tarBlock)]; {
		case len(block) == 0:
			return next, 0, false, nil
		case isBlank(block), isInRecord && s.isStale != nil && s.isStale(block, earlier):
		case s.match(start):
			if in.whole != nil {
				next.whole = from(size + skipped)
			}
			return next, skipped, true, nil
		case !isInRecord || formatOf(start) != nil && skipped == paddingAfter(size, tarBlock):
			u.warn("What follows the end of the %s archive is not another one, and was left out.", s.name)
			return next, 0, false, nil
		}
	}
}

// takeFurther returns a source's groups of entries, of which the given one is the first.
func (u *unpacking) takeFurther(first []entry) [][]entry {
	groups := slices.Insert(u.further, 0, first)
	u.further = nil
	return groups
}
