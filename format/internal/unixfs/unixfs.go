// Package unixfs is the part of a reader that HFS and VxFS share: the calls of [volume.FS], over inodes.
package unixfs

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// Root is the number of the root directory's inode.
const Root = 2

// A Run is a stretch of a file whose bytes lie together on the volume.
type Run struct {
	At     int64 // or Hole
	Length int64 // at least 1
}

// Hole is the place of bytes that were never written, and read as zeros.
const Hole = -1

// A Map finds the run that starts at an offset in a file. It need not look further than wanted bytes.
type Map func(offset, wanted int64) (Run, error)

// A File is an inode that has been read. Its bytes are in Inline, unless it has a Map.
type File struct {
	ID     volume.ID
	Attr   volume.Attr
	Source source.Source
	Inline []byte
	Map    Map
}

// Check refuses an inode of no known type, and clears the fields that mean nothing for its type.
func (f *File) Check() error {
	attr := &f.Attr
	switch attr.Type() {
	case volume.TypeRegular, volume.TypeDir, volume.TypeSymlink:
		attr.Device = 0
	case volume.TypeChar, volume.TypeBlock:
		attr.Size = 0
	case volume.TypeFIFO, volume.TypeSocket:
		attr.Device, attr.Size = 0, 0
	case 0:
		return source.Damaged("inode %d has a name but is free", f.ID)
	default:
		return source.Damaged("inode %d has the mode %#o, which is no file's", f.ID, attr.Mode)
	}
	if attr.Size < 0 {
		return source.Damaged("inode %d has a negative size", f.ID)
	}
	return nil
}

// Fill reads all of p, which the caller has kept within the file's size.
func (f *File) Fill(p []byte, offset int64) error {
	if f.Map == nil {
		if offset+int64(len(p)) > int64(len(f.Inline)) {
			return source.Damaged("inode %d has %d bytes, but room for only %d", f.ID, f.Attr.Size, len(f.Inline))
		}
		copy(p, f.Inline[offset:])
		return nil
	}
	for len(p) > 0 {
		run, err := f.Map(offset, int64(len(p)))
		if err != nil {
			return err
		}
		count := min(run.Length, int64(len(p)))
		if run.At == Hole {
			clear(p[:count])
		} else if err := f.Source.Fill(p[:count], run.At); err != nil {
			return err
		}
		p, offset = p[count:], offset+count
	}
	return nil
}

func (f *File) mustBe(kind uint32, words string) error {
	if f.Attr.Type() != kind {
		return fmt.Errorf("inode %d is not %s", f.ID, words)
	}
	return nil
}

// ReadAt is [volume.FS.ReadAt].
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	if err := f.mustBe(volume.TypeRegular, "a regular file"); err != nil {
		return 0, err
	}
	return source.ReadFile(p, offset, f.Attr.Size, f.Fill)
}

// Readlink is [volume.FS.Readlink].
func (f *File) Readlink() (string, error) {
	if err := f.mustBe(volume.TypeSymlink, "a symbolic link"); err != nil {
		return "", err
	}
	if f.Attr.Size > volume.MaxLink {
		return "", source.Unsupported("the symbolic link in inode %d is longer than %d bytes", f.ID, volume.MaxLink)
	}
	target := make([]byte, f.Attr.Size)
	if err := f.Fill(target, 0); err != nil {
		return "", err
	}
	return Text(target), nil
}

// Text returns a field's bytes up to the first NUL.
func Text(field []byte) string {
	text, _, _ := bytes.Cut(field, []byte{0})
	return string(text)
}

// Label returns a volume's name and its pack's, which are neighbouring fields of six bytes.
func Label(fields []byte) string {
	return strings.TrimSpace(strings.TrimSpace(Text(fields[:6])) + " " + Text(fields[6:12]))
}
