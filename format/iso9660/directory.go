package iso9660

// This file lists directories, and gives each file its ID.

import (
	"errors"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const maxDirectory = 32 << 20 // bytes

// An ID is a number and, in its low bits, one of these. A CD has no inodes, so the number is a place.
const (
	byRecord    = iota // the offset of the file's first record
	byDirectory        // the offset of the directory's own records
	byExtent           // the first block of a file that has several names, each with its own record
	bySerial           // the Rock Ridge serial number of such a file, if it has no data

	kindBits = 2
)

func makeID(kind int, number int64) volume.ID { return volume.ID(number)<<kindBits | volume.ID(kind) }
func kindOf(id volume.ID) int                 { return int(id % (1 << kindBits)) }
func placeOf(id volume.ID) int64              { return int64(id >> kindBits) }

func (v *Volume) directoryID(block int64) volume.ID { return makeID(byDirectory, block*v.blockSize) }

func (v *Volume) idOf(r Record, rock *extension) volume.ID {
	switch {
	case rock.child != 0:
		return v.directoryID(int64(rock.child))
	case r.Flags&flagDirectory != 0:
		return v.directoryID(int64(r.Extent) + int64(r.XARLength))
	case rock.links > 1 && r.Size > 0:
		return makeID(byExtent, int64(r.Extent))
	case rock.links > 1 && rock.serial != 0:
		return makeID(bySerial, int64(rock.serial))
	}
	return makeID(byRecord, r.offset)
}

// eachFile visits the first record of each file in a directory.
func (v *Volume) eachFile(dir volume.ID, visit func(Record, *extension) error) error {
	if kindOf(dir) != byDirectory {
		return errors.New("not a directory")
	}
	self, err := v.firstRecord(dir)
	if err != nil {
		return err
	}
	if self.Size > maxDirectory {
		return source.Unsupported("a directory has %d bytes, and the limit is %d", self.Size, maxDirectory)
	}
	if err := v.ledger.Check(dir); err != nil {
		return err
	}
	data, err := v.data.Read(self.offset, int(self.Size))
	if err != nil {
		return err
	}
	budget, continued := maxDirectory, false
	for offset := self.offset; offset < self.offset+int64(len(data)); {
		rest := data[offset-self.offset:]
		if rest[0] == 0 {
			offset = nextSector(offset)
			continue
		}
		r, err := v.parseRecord(rest, offset)
		if err != nil {
			return err
		}
		skipped := continued || r.isSelf() || r.isParent() || r.Flags&flagAssociated != 0
		if offset, continued = r.end(), r.Flags&flagMoreExtents != 0; skipped {
			continue
		}
		rock, err := v.extensionOf(r, &budget)
		if err == nil {
			err = visit(r, rock)
		}
		if err != nil {
			return err
		}
	}
	v.ledger.Claim(dir, int64(len(data)+maxDirectory-budget))
	return nil
}

// ReadDir lists a directory.
func (v *Volume) ReadDir(dir volume.ID) ([]volume.Entry, error) {
	var listing source.Listing
	lookedForMoved := false
	err := v.eachFile(dir, func(r Record, rock *extension) error {
		id, name := v.idOf(r, rock), v.nameOf(r, rock, &listing)
		if rock.relocated {
			return nil
		}
		if dir == v.root && v.rockRidge && kindOf(id) == byDirectory && (name == "rr_moved" || name == ".rr_moved") && !lookedForMoved {
			lookedForMoved = true
			if hidden, err := v.holdsOnlyRelocated(id); hidden || err != nil {
				return err
			}
		}
		if err := v.links.note(id, r); err != nil {
			return err
		}
		return listing.Add(name, id)
	})
	if err != nil {
		return nil, err
	}
	return listing.Entries, nil
}

func (v *Volume) nameOf(r Record, rock *extension, taken *source.Listing) string {
	if len(rock.name) > 0 {
		return string(rock.name)
	}
	name := r.Identifier
	switch {
	case v.joliet:
		name = jolietName(name)
	case v.cdCase || v.rockRidge:
		name = source.Lower(name)
	default:
		return name
	}
	if bare := bareName(name); !taken.Has(bare) {
		return bare
	}
	return name // an older version
}

// holdsOnlyRelocated recognises the directory that a writer adds for those more than eight deep.
func (v *Volume) holdsOnlyRelocated(dir volume.ID) (bool, error) {
	relocated, others := 0, 0
	err := v.eachFile(dir, func(_ Record, rock *extension) error {
		if rock.relocated {
			relocated++
		} else {
			others++
		}
		return nil
	})
	return relocated > 0 && others == 0, err
}

// A linkIndex finds a record of each file that has several names. Listing a directory fills it, so the volume
// is searched only for an ID that was kept from an earlier opening.
type linkIndex struct {
	records map[volume.ID]int64
	unread  []volume.ID // directories
	queued  map[volume.ID]bool
}

func (l *linkIndex) note(id volume.ID, r Record) error {
	if _, known := l.records[id]; known || kindOf(id) < byExtent {
		return nil
	}
	if len(l.records) == volume.MaxEntries {
		return source.Unsupported("more than %d files have hard links", volume.MaxEntries)
	}
	l.records[id] = r.offset
	return nil
}

// findLinked returns the offset of a record. After an error of the source, the search goes on where it stopped.
func (v *Volume) findLinked(id volume.ID) (int64, error) {
	l := &v.links
	for budget := int64(8 * maxDirectory); ; l.unread = l.unread[1:] {
		if offset, found := l.records[id]; found {
			return offset, nil
		}
		if len(l.unread) == 0 {
			return 0, source.Damaged("no file has the number %d", id)
		}
		if budget < 0 || len(l.queued) > volume.MaxEntries {
			return 0, source.Unsupported("the directories are too large to search for the file %d", id)
		}
		dir, err := v.file(l.unread[0])
		if err == nil {
			budget -= dir.attr.Size
			entries, listErr := v.ReadDir(l.unread[0])
			for _, entry := range entries {
				if kindOf(entry.ID) == byDirectory && !l.queued[entry.ID] {
					l.queued[entry.ID], l.unread = true, append(l.unread, entry.ID)
				}
			}
			err = listErr
		}
		// The file was found once, so it does not lie in a directory that cannot be read.
		if err != nil && !errors.Is(err, volume.ErrDamaged) && !errors.Is(err, volume.ErrUnsupported) {
			return 0, err
		}
	}
}
