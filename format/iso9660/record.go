package iso9660

// This file decodes directory records and extended attribute records.

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// The places in a directory record.
const (
	xarLengthAt   = 1
	extentAt      = 2
	sizeAt        = 10
	timeAt        = 18
	sierraFlagsAt = 24
	flagsAt       = 25
	unitAt        = 26
	gapAt         = 27
	sequenceAt    = 28
	nameLengthAt  = 32
	nameAt        = 33
)

// The flags of a directory record.
const (
	flagDirectory   = 0x02
	flagAssociated  = 0x04 // such as the resource fork of a Macintosh file
	flagProtection  = 0x10 // the extended attribute record has an owner and permissions
	flagMoreExtents = 0x80
)

// Record is a directory record, which describes one section of a file.
type Record struct {
	Bytes      []byte // as recorded
	XARLength  uint8  // blocks of extended attributes, which come before the data
	Extent     uint32 // the first block
	Size       uint32
	Recorded   time.Time
	Flags      uint8
	Unit, Gap  uint8  // blocks, if the file is interleaved
	Sequence   uint16 // the disc of a set that has the data
	Identifier string // "\x00" for a directory's record of itself, and "\x01" for that of its parent

	offset int64
}

func (r Record) isSelf() bool   { return r.Identifier == "\x00" }
func (r Record) isParent() bool { return r.Identifier == "\x01" }
func (r Record) end() int64     { return r.offset + int64(len(r.Bytes)) }

// systemArea is what follows the name and its padding.
func (r Record) systemArea() []byte {
	return r.Bytes[min(len(r.Bytes), (nameAt+len(r.Identifier)+1)&^1):]
}

// parseRecord decodes the record at the start of data, which lies at an offset in the volume.
func (v *Volume) parseRecord(data []byte, offset int64) (Record, error) {
	length := int(data[0])
	if length <= nameAt || length > len(data) || data[nameLengthAt] == 0 || nameAt+int(data[nameLengthAt]) > length {
		return Record{}, source.Damaged("the directory record at byte %d has a length, %d, that does not fit its name or its directory", offset, length)
	}
	flags, zone := data[flagsAt], data[timeAt+shortTimeSize-1]
	if v.descriptor.HighSierra {
		flags, zone = data[sierraFlagsAt], 0
	}
	return Record{
		Bytes: data[:length], XARLength: data[xarLengthAt], Extent: uint32At(data, extentAt), Size: uint32At(data, sizeAt),
		Recorded: shortTime(data[timeAt:], zone), Flags: flags, Unit: data[unitAt], Gap: data[gapAt],
		Sequence: uint16At(data, sequenceAt), Identifier: string(data[nameAt:][:data[nameLengthAt]]), offset: offset,
	}, nil
}

func (v *Volume) recordAt(offset int64) (Record, error) {
	const longest = 255
	data, err := v.data.Read(offset, int(max(1, min(longest, v.data.Size-offset))))
	if err != nil {
		return Record{}, err
	}
	return v.parseRecord(data, offset)
}

// nextSector is where records go on after padding: none is split between two sectors.
func nextSector(offset int64) int64 { return (offset/sectorSize + 1) * sectorSize }

// recordAfter returns the next record of a directory, which must have one.
func (v *Volume) recordAfter(r Record) (Record, error) {
	length, err := v.data.Read(r.end(), 1)
	if err != nil {
		return Record{}, err
	} else if length[0] == 0 {
		return v.recordAt(nextSector(r.end()))
	}
	return v.recordAt(r.end())
}

// firstRecord returns the record in which a directory describes itself.
func (v *Volume) firstRecord(dir volume.ID) (Record, error) {
	r, err := v.recordAt(placeOf(dir))
	if err == nil && (!r.isSelf() || r.Flags&flagDirectory == 0) {
		err = source.Damaged("the directory at byte %d does not begin with a record of itself", placeOf(dir))
	}
	return r, err
}

// Record returns a file's directory record, for fsctl(2). For a file in sections it is the last, and for a
// directory the one in which it describes itself.
func (v *Volume) Record(id volume.ID) (Record, error) {
	f, err := v.file(id)
	if err != nil {
		return Record{}, err
	}
	r := f.last
	r.Bytes = slices.Clone(r.Bytes)
	return r, nil
}

// ExtendedAttributes returns the blocks of a file's extended attribute record, or nil if it has none.
func (v *Volume) ExtendedAttributes(id volume.ID) ([]byte, error) {
	f, err := v.file(id)
	if err != nil || f.last.XARLength == 0 {
		return nil, err
	}
	return v.data.Read(int64(f.last.Extent)*v.blockSize, int(f.last.XARLength)*int(v.blockSize))
}

// applyXAR takes the owner, the permissions and the times from an extended attribute record.
func (v *Volume) applyXAR(r Record, attr *volume.Attr) error {
	const ownerAt, groupAt, permissionsAt, createdAt = 0, 4, 8, 10
	xar, err := v.data.Read(int64(r.Extent)*v.blockSize, createdAt+2*longTimeSize)
	if err != nil {
		return err
	}
	modifiedAt := createdAt + longTimeSize
	if v.descriptor.HighSierra {
		modifiedAt--
	}
	if created := v.longTime(xar[createdAt:]); !created.IsZero() {
		attr.Ctime = created
	}
	if modified := v.longTime(xar[modifiedAt:]); !modified.IsZero() {
		attr.Mtime, attr.Atime = modified, modified
	}
	if r.Flags&flagProtection == 0 {
		return nil
	}
	attr.UID, attr.GID = uint32(uint16At(xar, ownerAt)), uint32(uint16At(xar, groupAt))
	// Four bits for each of the system, the owner, the group and others: the first forbids reading, the third executing.
	forbidden := binary.BigEndian.Uint16(xar[permissionsAt:])
	for _, shift := range []int{6, 3, 0} {
		forbidden >>= 4
		attr.Mode &^= uint32(forbidden&1<<2|forbidden>>2&1) << shift
	}
	return nil
}
