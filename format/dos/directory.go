package dos

// This file reads directories, whose entries are all that describes a file.

import (
	"errors"
	"time"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const (
	entrySize    = 32
	maxDirectory = 65536 * entrySize // the format's own limit

	// The first byte of an entry.
	endOfDirectory, deleted = 0x00, 0xe5

	// The attributes.
	readOnly, label, directory, longNamePart = 0x01, 0x08, 0x10, 0x0f
)

// The ID of a file is the offset of its entry, in entries. No entry lies in the boot sector.
const rootID volume.ID = 1

type entry []byte

func (e entry) attributes() byte { return e[11] }
func (e entry) isLongName() bool { return e.attributes()&0x3f == longNamePart }
func (e entry) isDir() bool      { return e.attributes()&directory != 0 }
func (e entry) size() int64      { return uint32At(e, 28) }
func (e entry) modified() time.Time {
	return date(uint16At(e, 24), uint16At(e, 22))
}

func (v *Volume) clusterOf(e entry) uint32 {
	if v.width == 32 {
		return uint32(uint16At(e, 20)<<16 | uint16At(e, 26))
	}
	return uint32(uint16At(e, 26))
}

// date takes a time as UTC: DOS records the local time, and not the zone.
func date(day, clock int64) time.Time {
	if day == 0 {
		return time.Time{}
	}
	return time.Date(1980+int(day>>9), time.Month(day>>5&15), int(day&31), int(clock>>11), int(clock>>5&63), int(clock&31)*2, 0, time.UTC)
}

// Root returns the root directory.
func (v *Volume) Root() volume.ID { return rootID }

func (v *Volume) entryOf(id volume.ID) (entry, error) {
	if id == rootID {
		root := make(entry, entrySize)
		root[11] = directory
		return root, nil
	}
	return v.data.Read(int64(id)*entrySize, entrySize)
}

// extent is a stretch of the volume.
type extent struct{ start, size int64 }

func (v *Volume) extentsOf(dir volume.ID) (extents []extent, err error) {
	first := v.rootCluster
	if dir != rootID {
		e, err := v.entryOf(dir)
		if err != nil {
			return nil, err
		} else if !e.isDir() {
			return nil, errors.New("not a directory")
		}
		first = v.clusterOf(e)
	} else if v.width != 32 {
		return []extent{{v.rootStart, v.rootSize}}, nil
	}
	c, err := v.chainFrom(first, maxDirectory)
	if err != nil {
		return nil, err
	}
	if int64(c.length)*v.clusterSize > max(maxDirectory, v.clusterSize) {
		return nil, source.Damaged("the directory at cluster %d is larger than %d bytes", first, maxDirectory)
	}
	for _, r := range c.runs {
		extents = append(extents, extent{v.offsetOf(r.cluster), int64(r.count) * v.clusterSize})
	}
	return extents, nil
}

// eachEntry visits the entries of a directory, deleted ones too.
func (v *Volume) eachEntry(dir volume.ID, visit func(volume.ID, entry) error) (err error) {
	extents, err := v.extentsOf(dir)
	if err != nil {
		return err
	}
	if err := v.ledger.Check(dir); err != nil {
		return err
	}
	var read int64
	defer func() {
		if err == nil {
			v.ledger.Claim(dir, read)
		}
	}()
	for _, x := range extents {
		data, err := v.data.Read(x.start, int(x.size))
		if err != nil {
			return err
		}
		read += x.size
		for at := int64(0); at < x.size; at += entrySize {
			if data[at] == endOfDirectory {
				return nil
			}
			if err := visit(volume.ID((x.start+at)/entrySize), data[at:at+entrySize]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *Volume) findLabel() error {
	return v.eachEntry(rootID, func(_ volume.ID, e entry) error {
		if e[0] != deleted && !e.isLongName() && e.attributes()&label != 0 && v.info.Label == "" {
			v.info.Label, v.info.Created = fromCodePage(e[:shortNameSize]), e.modified()
		}
		return nil
	})
}

// ReadDir lists a directory.
func (v *Volume) ReadDir(dir volume.ID) ([]volume.Entry, error) {
	listing := source.Listing{Fold: v.Fold}
	var long longName
	err := v.eachEntry(dir, func(id volume.ID, e entry) error {
		if e[0] != deleted && e.isLongName() {
			long.add(e)
			return nil
		}
		name := long.take(e)
		if e[0] == deleted || e[0] == '.' || e.attributes()&label != 0 {
			return nil
		}
		return listing.Add(name, id)
	})
	if err != nil {
		return nil, err
	}
	return listing.Entries, nil
}

// Stat describes a file. DOS has no owners, and anyone may execute what they may read.
func (v *Volume) Stat(id volume.ID) (volume.Attr, error) {
	e, err := v.entryOf(id)
	if err != nil {
		return volume.Attr{}, err
	}
	attr := volume.Attr{Mode: volume.TypeRegular | 0o755, Links: 1, Size: e.size(), Mtime: e.modified()}
	switch {
	case id == rootID:
		attr.Mtime = v.info.Created
		fallthrough
	case e.isDir():
		attr.Mode, attr.Size = volume.TypeDir|0o755, v.clusterSize
	case e.attributes()&readOnly != 0:
		attr.Mode &^= 0o200
	}
	attr.Allocated = (attr.Size + v.clusterSize - 1) / v.clusterSize * v.clusterSize
	if attr.Ctime, attr.Atime = attr.Mtime, date(uint16At(e, 18), 0); attr.Atime.Before(attr.Mtime) {
		attr.Atime = attr.Mtime
	}
	return attr, nil
}

// Readlink fails: DOS has no symbolic links.
func (v *Volume) Readlink(volume.ID) (string, error) { return "", errors.New("not a symbolic link") }

// ReadAt reads a regular file.
func (v *Volume) ReadAt(id volume.ID, p []byte, offset int64) (int, error) {
	e, err := v.entryOf(id)
	if err != nil {
		return 0, err
	} else if e.isDir() {
		return 0, errors.New("not a regular file")
	}
	return source.ReadFile(p, offset, e.size(), func(p []byte, offset int64) error {
		c, err := v.chainFrom(v.clusterOf(e), e.size())
		if err != nil {
			return err
		}
		if held := int64(c.length) * v.clusterSize; offset+int64(len(p)) > held {
			return source.Damaged("%q has %d bytes, and its clusters hold %d", e.shortName(), e.size(), held)
		}
		return v.readChain(c, p, offset)
	})
}
