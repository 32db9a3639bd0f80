package importer

// This file unpacks each file of a tape's image.

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/quadrant-emu/quadrant/internal/archive/simh"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const tapeLayer = "SIMH tape"

func isTape(start []byte) bool {
	record, confirmed := simh.First(start)
	return confirmed || len(record) > 0 && streamFormatOf(record) != nil
}

// A tapeFile ends where its tape is damaged, so that what came before can be salvaged.
type tapeFile struct {
	*simh.Reader
	damage error
}

func (f *tapeFile) Read(p []byte) (int, error) {
	count, err := f.Reader.Read(p)
	if !errors.Is(err, io.EOF) && isFault(blame("tape", err)) {
		f.damage, err = err, io.EOF
	}
	return count, err
}

func (u *unpacking) listTape(in input) (entries []entry, err error) {
	start, _ := in.Peek(sniffSize) // it has been seen
	record, _ := simh.First(start)
	// Fortran on a PC frames its records in the same way, so the original may be needed again.
	isDoubtful := streamFormatOf(record) == nil
	if isDoubtful && in.whole == nil {
		if in.whole, err = u.store(in); err != nil {
			return nil, err
		}
		in.Reader = bufio.NewReaderSize(in.whole.reader(), sniffSize)
	}
	tape := &tapeFile{Reader: simh.NewReader(in.Reader)}
	var files []entry
	for tape.damage == nil {
		if tape.damage = tape.Next(); tape.damage != nil {
			break
		}
		e := entry{fmt.Sprintf("%s.file%d", in.name, len(files)+1), newFile(abi.S_IFREG)}
		if err := u.readContent(e, tape, 0); err != nil {
			return nil, err
		}
		files = append(files, e)
	}
	if errors.Is(tape.damage, io.EOF) {
		tape.damage = nil
	} else if !isFault(blame("tape", tape.damage)) {
		return nil, tape.damage
	}
	if isDoubtful && !tape.Marked {
		u.warn("%s has records like those of a SIMH tape but no tape mark, so it was copied as it is.", in.name)
		return u.keepWhole(in), nil
	}
	if entries, err = u.unpackEach(files); err != nil {
		return nil, err
	}
	return entries, tape.damage
}

// unpackEach returns what the first file holds, and sets aside what the others do. The layers are those of
// the most deeply packed.
func (u *unpacking) unpackEach(files []entry) (first []entry, err error) {
	outer, deepest := u.layers, u.layers
	for i, e := range files {
		u.layers = slices.Clone(outer)
		before := len(u.further)
		entries, err := u.unpackFile(e)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			first = entries
		} else {
			u.further = slices.Insert(u.further, before, entries)
		}
		if len(u.layers) > len(deepest) {
			deepest = u.layers
		}
	}
	u.layers = deepest
	return first, nil
}
