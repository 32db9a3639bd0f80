// Package simh reads the image of a magnetic tape in the format of the SIMH simulators. Each record lies between
// two copies of its length, and a length of zero is a tape mark, which ends a file.
package simh

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

const (
	wordSize = 4

	tapeMark    = 0
	eraseGap    = 0xfffffffe
	endOfMedium = 0xffffffff
	misread     = 1 << 31 // in a length: the drive reported an error

	// A record is at least a label, and no longer than a drive could write.
	shortestFirst, longest = 80, 1<<24 - 1
)

// First returns as much of a tape's first record as its start has, or nil if it is no tape.
// The record is confirmed if the second copy of its length is in sight.
func First(start []byte) (record []byte, confirmed bool) {
	const mostMarks = 2
	for i := 0; i < mostMarks && len(start) >= wordSize && binary.LittleEndian.Uint32(start) == tapeMark; i++ {
		start = start[wordSize:]
	}
	if len(start) < wordSize {
		return nil, false
	}
	length, rest := binary.LittleEndian.Uint32(start), start[wordSize:]
	switch {
	case length < shortestFirst || length > longest:
		return nil, false
	case len(rest) < int(length+length%2)+wordSize:
		return rest, false
	case trailerSize(rest[length:], length) == 0:
		return nil, false
	}
	return rest[:length], true
}

// trailerSize returns 0 if a record is not followed by its length. SIMH pads a record to an even size; E11 does not.
func trailerSize(after []byte, length uint32) int {
	for padding := range int(length%2) + 1 {
		if len(after) >= padding+wordSize && binary.LittleEndian.Uint32(after[padding:]) == length {
			return padding + wordSize
		}
	}
	return 0
}

// A Reader reads the files of a tape in turn.
type Reader struct {
	// Marked says that a tape mark, or the end of the medium, has been met.
	Marked bool

	source       *bufio.Reader
	length, left uint32 // of the record at hand
	records      int
	atEnd        bool
}

// NewReader starts before the first file.
func NewReader(source *bufio.Reader) *Reader { return &Reader{source: source} }

// Next moves to the next file that is not empty, once the last has been read to its end. At the end of the tape
// it returns io.EOF. Two marks in a row do not end it, since a tape may have more after them.
func (r *Reader) Next() error {
	for r.left == 0 {
		if r.atEnd {
			return io.EOF
		} else if err := r.startRecord(); err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) startRecord() error {
	for r.length = eraseGap; r.length == eraseGap; {
		word, err := r.source.Peek(wordSize)
		if r.atEnd = errors.Is(err, io.EOF); r.atEnd && len(word) == 0 {
			return nil
		} else if err != nil {
			return cutShort(err)
		}
		r.length = binary.LittleEndian.Uint32(word)
		_, _ = r.source.Discard(wordSize) // it has been seen
	}
	switch {
	case r.length == tapeMark || r.length == endOfMedium:
		r.Marked, r.atEnd = true, r.length == endOfMedium
		return nil
	case r.length&^longest == misread:
		return fmt.Errorf("record %d is marked as misread", r.records+1)
	case r.length > longest:
		return fmt.Errorf("record %d has an impossible length", r.records+1)
	}
	r.left = r.length
	r.records++
	return nil
}

// Read reads the file at hand.
func (r *Reader) Read(p []byte) (int, error) {
	if r.left == 0 {
		return 0, io.EOF
	}
	count, err := r.source.Read(p[:min(len(p), int(r.left))])
	if r.left -= uint32(count); r.left > 0 || err != nil {
		return count, cutShort(err)
	}
	after, err := r.source.Peek(wordSize + int(r.length%2))
	size := trailerSize(after, r.length)
	if size == 0 && err != nil {
		return count, cutShort(err)
	} else if size == 0 {
		return count, fmt.Errorf("the two lengths of record %d differ", r.records)
	}
	_, _ = r.source.Discard(size) // it has been seen
	return count, r.startRecord()
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
