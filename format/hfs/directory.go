package hfs

import (
	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// Offsets in struct direct, which starts with the inode's number.
const (
	recordLength = 4
	// nameLength is the low half of d_namlen. The high half is zero, or 4.4BSD's file type.
	nameLength   = 7
	recordHeader = 8

	shortRecord = 32
	shortName   = 14
)

// parseRecords reads one block of a directory. Records for short names differ from those for long ones
// only in that all have one size.
func (r *reader) parseRecords(block []byte, into *unixfs.Listing) error {
	for at := 0; at+recordHeader <= len(block); {
		record := block[at:]
		id, length := volume.ID(be.Uint32(record)), int(be.Uint16(record[recordLength:]))
		if r.shortNames && id == 0 && length == 0 { // a slot that has never been used
			length = shortRecord
		}
		// The last record may reach past the directory's size, though not past its block.
		if length < recordHeader || length%4 != 0 || int64(at+length) > r.blockSize {
			return source.Damaged("a record has the length %d", length)
		}
		if at += length; id == 0 {
			continue
		}
		end := recordHeader + int(record[nameLength])
		if end > min(length, len(record)) {
			return source.Damaged("a name is longer than its record")
		}
		if err := into.Add(record[recordHeader:end], id); err != nil {
			return err
		}
	}
	return nil
}
