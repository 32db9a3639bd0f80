// Package source reads the bytes of a volume, telling a volume that is cut short from a source that fails.
package source

import (
	"errors"
	"fmt"
	"io"

	"github.com/quadrant-emu/quadrant/format/volume"
)

// Source is the bytes of a volume.
type Source struct {
	Data io.ReaderAt
	Size int64
}

// Holds says whether the bytes are within the volume.
func (s Source) Holds(offset, length int64) bool {
	return offset >= 0 && length >= 0 && offset <= s.Size && length <= s.Size-offset
}

// Fill reads all of p. What lies beyond the end is damage, and any other error is the source's own.
func (s Source) Fill(p []byte, offset int64) error {
	if !s.Holds(offset, int64(len(p))) {
		return s.beyond(offset, len(p))
	}
	if len(p) == 0 {
		return nil
	}
	n, err := s.Data.ReadAt(p, offset)
	switch {
	case n == len(p):
		return nil
	case err == nil || errors.Is(err, io.EOF):
		return Damaged("the image ends at byte %d, though its size is given as %d", offset+int64(n), s.Size)
	}
	return err
}

// Read returns bytes of the volume. The caller limits the length.
func (s Source) Read(offset int64, length int) ([]byte, error) {
	if !s.Holds(offset, int64(length)) {
		return nil, s.beyond(offset, length)
	}
	p := make([]byte, length)
	if err := s.Fill(p, offset); err != nil {
		return nil, err
	}
	return p, nil
}

// Header is like Read for the bytes that identify a format: a volume too small for them is of another.
func (s Source) Header(offset int64, length int) ([]byte, error) {
	if !s.Holds(offset, int64(length)) {
		return nil, volume.ErrFormat
	}
	return s.Read(offset, length)
}

func (s Source) beyond(offset int64, length int) error {
	return Damaged("%d bytes at %d lie outside the image, which has %d: it may be cut short", length, offset, s.Size)
}

// Damaged returns a [volume.ErrDamaged] with its cause.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", volume.ErrDamaged, fmt.Sprintf(format, args...))
}

// Unsupported returns a [volume.ErrUnsupported] with its cause.
func Unsupported(format string, args ...any) error {
	return fmt.Errorf("%w: %s", volume.ErrUnsupported, fmt.Sprintf(format, args...))
}

// ReadFile gives fill the part of p that lies within a file, and answers as [io.ReaderAt] does.
func ReadFile(p []byte, offset, size int64, fill func(p []byte, offset int64) error) (int, error) {
	if offset < 0 {
		return 0, errors.New("a read at a negative offset")
	}
	if offset >= size {
		return 0, io.EOF
	}
	n := int(min(int64(len(p)), size-offset))
	if err := fill(p[:n], offset); err != nil {
		return 0, err
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}
