package unixfs

import (
	"fmt"
	"strings"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// MaxName is the length of the longest name.
const MaxName = 255

const (
	maxDirectory = 64 << 20
	// readAhead is a multiple of every block size. A large directory takes few reads of a slow source.
	readAhead = 256 << 10
)

// A Listing gathers a directory's entries, and holds them to the rules of [volume.Entry].
type Listing struct {
	entries []volume.Entry
	seen    map[string]bool
}

// Add takes the name in one record. Of two equal names the first counts, as it does in a search by the kernel.
func (l *Listing) Add(field []byte, id volume.ID) error {
	switch name := Text(field); {
	case name == "." || name == ".." || l.seen[name]:
	case name == "" || len(name) > MaxName || strings.Contains(name, "/"):
		return source.Damaged("the name %.40q is impossible", field)
	case len(l.entries) == volume.MaxEntries:
		return source.Unsupported("it has more than %d names", volume.MaxEntries)
	default:
		l.seen[name] = true
		l.entries = append(l.entries, volume.Entry{Name: name, ID: id})
	}
	return nil
}

// List reads a directory, giving parse a block at a time. The last block may be short.
func (f *File) List(blockSize int64, parse func(block []byte, into *Listing) error) ([]volume.Entry, error) {
	if err := f.mustBe(volume.TypeDir, "a directory"); err != nil {
		return nil, err
	}
	size := f.Attr.Size
	if size > f.Source.Size {
		return nil, source.Damaged("the directory in inode %d is larger than its volume", f.ID)
	}
	if size > maxDirectory {
		return nil, source.Unsupported("the directory in inode %d is larger than %d MB", f.ID, maxDirectory>>20)
	}
	listing := &Listing{seen: map[string]bool{}}
	buffer := make([]byte, min(size, readAhead))
	for offset := int64(0); offset < size; offset += readAhead {
		count := min(size-offset, readAhead)
		if err := f.Fill(buffer[:count], offset); err != nil {
			return nil, err
		}
		for start := int64(0); start < count; start += blockSize {
			if err := parse(buffer[start:min(start+blockSize, count)], listing); err != nil {
				return nil, fmt.Errorf("%w, in block %d of the directory in inode %d", err, (offset+start)/blockSize, f.ID)
			}
		}
	}
	return listing.entries, nil
}
