package iso9660

// This file gives a file's attributes and its data.

import (
	"errors"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const (
	maxSections = 1024
	filesKept   = 256
	// With no extension to say otherwise, anyone may read and execute.
	usualPermissions = 0o555
)

// file is what cdnode(4) calls a cdnode.
type file struct {
	attr     volume.Attr
	target   string
	encoding string // of data that cannot be read as it is
	sections []section
	last     Record
}

// section is the data that one record describes.
type section struct {
	start     int64 // of the extent
	skip      int64 // bytes of extended attributes
	size      int64
	unit, gap int64 // bytes; no unit if the section is not interleaved
	sequence  uint16
}

func (v *Volume) file(id volume.ID) (*file, error) {
	if f := v.files[id]; f != nil {
		return f, nil
	}
	first, err := v.recordOf(id)
	if err != nil {
		return nil, err
	}
	f := &file{}
	if err := v.readSections(f, first); err != nil {
		return nil, err
	}
	// One link tells find(1) that a directory's count is not known.
	attr := &f.attr
	attr.Mode, attr.Links = volume.TypeRegular|usualPermissions, 1
	if kindOf(id) == byDirectory {
		attr.Mode = volume.TypeDir | usualPermissions
	}
	attr.Atime, attr.Mtime, attr.Ctime = first.Recorded, first.Recorded, first.Recorded
	if f.last.XARLength > 0 {
		if err := v.applyXAR(f.last, attr); err != nil {
			return nil, err
		}
	}
	budget := maxDirectory
	rock, err := v.extensionOf(first, &budget)
	if err == nil {
		err = rock.apply(f)
	}
	if err != nil {
		return nil, err
	}
	if len(v.files) == filesKept {
		clear(v.files)
	}
	v.files[id] = f
	return f, nil
}

func (v *Volume) recordOf(id volume.ID) (r Record, err error) {
	offset := placeOf(id)
	switch kindOf(id) {
	case byDirectory:
		return v.firstRecord(id)
	case byExtent, bySerial:
		if offset, err = v.findLinked(id); err != nil {
			return r, err
		}
	}
	return v.recordAt(offset)
}

func (v *Volume) readSections(f *file, r Record) (err error) {
	for name := r.Identifier; ; {
		s := section{start: int64(r.Extent) * v.blockSize, skip: int64(r.XARLength) * v.blockSize, size: int64(r.Size), sequence: r.Sequence}
		if r.Gap > 0 {
			s.unit, s.gap = int64(r.Unit)*v.blockSize, int64(r.Gap)*v.blockSize
		}
		f.sections, f.last = append(f.sections, s), r
		f.attr.Size += s.size
		f.attr.Allocated += s.skip + (s.size+v.blockSize-1)/v.blockSize*v.blockSize
		if r.Flags&flagMoreExtents == 0 || r.isSelf() {
			return nil
		}
		if len(f.sections) == maxSections {
			return source.Unsupported("%q has more than %d sections", name, maxSections)
		}
		if r, err = v.recordAfter(r); err != nil {
			return err
		}
		if r.Identifier != name {
			return source.Damaged("%q lacks its last section", name)
		}
	}
}

// Stat describes a file.
func (v *Volume) Stat(id volume.ID) (volume.Attr, error) {
	f, err := v.file(id)
	if err != nil {
		return volume.Attr{}, err
	}
	return f.attr, nil
}

// Readlink returns the target of a symbolic link.
func (v *Volume) Readlink(id volume.ID) (string, error) {
	f, err := v.file(id)
	if err != nil {
		return "", err
	} else if f.attr.Type() != volume.TypeSymlink {
		return "", errors.New("not a symbolic link")
	}
	return f.target, nil
}

// ReadAt reads a regular file.
func (v *Volume) ReadAt(id volume.ID, p []byte, offset int64) (int, error) {
	f, err := v.file(id)
	switch {
	case err != nil:
		return 0, err
	case f.attr.Type() != volume.TypeRegular:
		return 0, errors.New("not a regular file")
	case f.encoding != "":
		return 0, source.Unsupported("%q is recorded as %s", f.last.Identifier, f.encoding)
	}
	return source.ReadFile(p, offset, f.attr.Size, func(p []byte, offset int64) error {
		for _, s := range f.sections {
			if count := min(int64(len(p)), s.size-offset); count > 0 {
				if err := v.readSection(s, p[:count], offset); err != nil {
					return err
				}
				p, offset = p[count:], offset+count
			}
			offset -= s.size
		}
		return nil
	})
}

func (v *Volume) readSection(s section, p []byte, offset int64) error {
	if v.setSize > 1 && s.sequence != 0 && s.sequence != v.sequence {
		return source.Unsupported("the file is on disc %d of a set, and this is disc %d", s.sequence, v.sequence)
	}
	if offset += s.skip; s.unit == 0 {
		return v.data.Fill(p, s.start+offset)
	}
	for len(p) > 0 {
		count := min(int64(len(p)), s.unit-offset%s.unit)
		if err := v.data.Fill(p[:count], s.start+offset+offset/s.unit*s.gap); err != nil {
			return err
		}
		p, offset = p[count:], offset+count
	}
	return nil
}
