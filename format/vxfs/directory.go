package vxfs

import (
	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// A directory's block, or its immediate data, has a header and a hash table before the records.
const (
	blockHashCount = 2
	blockHeader    = 4
	hashSize       = 2

	recordLength = 4 // after the inode's number
	nameLength   = 6
	recordHeader = 10
)

func (r *reader) parseRecords(block []byte, into *unixfs.Listing) error {
	if len(block) < blockHeader {
		return nil
	}
	start := blockHeader + hashSize*int(be.Uint16(block[blockHashCount:]))
	if start > len(block) {
		return source.Damaged("a hash table is larger than its block")
	}
	for rest := block[start:]; len(rest) >= recordHeader; {
		id, length := volume.ID(be.Uint32(rest)), int(be.Uint16(rest[recordLength:]))
		if length == 0 {
			break
		}
		// The last record may reach past the directory's size, though not past its block.
		if length < recordHeader || int64(len(block)-len(rest)+length) > r.blockSize {
			return source.Damaged("a record has the length %d", length)
		}
		length = min(length, len(rest))
		if end := recordHeader + int(be.Uint16(rest[nameLength:])); id != 0 {
			if end > length {
				return source.Damaged("a name is longer than its record")
			}
			if err := into.Add(rest[recordHeader:end], id); err != nil {
				return err
			}
		}
		rest = rest[length:]
	}
	return nil
}
