package lvm

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

var be = binary.BigEndian

const (
	sector            = 1024
	recordSector      = 8
	spareRecordSector = 72
	recordMagic       = "LVMREC"
	recordVersion     = "01"
	idSize            = 8

	minExtent = 1 << 20
	maxExtent = 256 << 20
)

// Offsets in the record. Places and lengths count sectors.
const (
	recordDiskID      = 8
	recordGroupID     = 16
	recordNumbers     = 24 // where the IDs end
	recordGroupLength = 40
	recordGroupAt     = 48 // and the second copy's place after it
	recordDataAt      = 72
	recordExtentSize  = 76
	recordExtentSpace = 80
	recordSize        = 128
)

// record describes one disk.
type record []byte

func (r record) word(offset int) int64 { return int64(be.Uint32(r[offset:])) }
func (r record) diskID() []byte        { return r[recordDiskID:][:idSize] }

func findRecord(data source.Source) (record, error) {
	raw, err := data.Header(recordSector*sector, recordSize)
	if err == nil && !bytes.HasPrefix(raw, []byte(recordMagic)) {
		raw, err = spareRecord(data)
	}
	switch {
	case err != nil:
		return nil, err
	case !bytes.HasPrefix(raw, []byte(recordMagic+recordVersion)):
		return nil, source.Unsupported("the LVM disk is marked %q, and only version 1 is read", raw[:recordDiskID])
	case be.Uint64(raw[recordGroupID:]) == 0:
		return nil, source.Unsupported("the LVM disk belongs to no volume group, so it has no volumes")
	}
	return raw, nil
}

func spareRecord(data source.Source) ([]byte, error) {
	raw, err := data.Header(spareRecordSector*sector, recordSize)
	if err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(raw, []byte(recordMagic)) {
		return nil, volume.ErrFormat
	}
	// A file system made on a former LVM disk overwrites the first record, and may leave the second.
	if reused, err := isFileSystem(data); err != nil {
		return nil, err
	} else if reused {
		return nil, volume.ErrFormat
	}
	return raw, nil
}

// extentBytes reads an extent's size, or returns 0. Its possible units give ranges that do not overlap.
func extentBytes(value int64) int64 {
	for _, size := range []int64{value * sector, value, 1 << min(value, 62)} {
		if size >= minExtent && size <= maxExtent && bits.OnesCount64(uint64(size)) == 1 {
			return size
		}
	}
	return 0
}

// layout follows the record's pointers.
func (r record) layout(data source.Source) (*layout, error) {
	l := &layout{start: r.word(recordDataAt) * sector, extentSize: extentBytes(r.word(recordExtentSize))}
	if l.extentSize == 0 {
		return nil, source.Damaged("the LVM record gives an extent size of %d", r.word(recordExtentSize))
	}
	// Extents may be set a little apart, to start on a track.
	if l.extentSpace = r.word(recordExtentSpace) * sector; l.extentSpace < l.extentSize || l.extentSpace >= 2*l.extentSize {
		l.extentSpace = l.extentSize
	}
	var best *group
	var failure error
	for replica := range 2 {
		at, length := r.word(recordGroupAt+4*replica)*sector, r.word(recordGroupLength)*sector
		found, err := readGroup(data, at, length, r.diskID())
		switch {
		case err != nil && !volume.IsVerdict(err):
			return nil, err
		case err != nil:
			failure = err
		case at+length > l.start:
			failure = source.Damaged("the LVM record puts the volume group's description among the extents")
		case best == nil || found.supersedes(best):
			best = found
		}
	}
	if best == nil {
		return nil, failure
	}
	l.group = *best
	return l, nil
}
