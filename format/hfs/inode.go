package hfs

import (
	"time"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// Offsets in struct dinode.
const (
	diMode    = 0
	diNlink   = 2
	diUID     = 4
	diGID     = 6
	diSize    = 8
	diAtime   = 16
	diMtime   = 24
	diCtime   = 32
	diDB      = 40
	diIB      = 88
	diFlags   = 100
	diBlocks  = 104
	diUIDHigh = 112 // 4.4BSD has the whole user ID here,
	diGIDHigh = 114
	diGID44   = 116 // and the group ID here
	inodeSize = 128
)

const (
	addressSize    = 4
	directBlocks   = 12
	indirectLevels = 3
	flagFastLink   = 1

	typeContinuation = 0o070000 // holds another inode's access control list
	typeNetwork      = 0o110000 // names a host, for the remote file access of early releases
)

func (r *reader) inode(id volume.ID) (*unixfs.File, error) {
	if id < unixfs.Root || id >= volume.ID(r.groups*r.inodesPerGroup) {
		return nil, source.Damaged("there is no inode %d: the volume has %d", id, r.groups*r.inodesPerGroup)
	}
	group, index := int64(id)/r.inodesPerGroup, int64(id)%r.inodesPerGroup
	table := group*r.groupFragments + r.stagger*(group&^r.staggerMask) + r.inodesAt
	if table >= r.fragments {
		return nil, source.Damaged("inode %d lies outside the volume", id)
	}
	raw, err := r.source.Read(table*r.fragmentSize+index*inodeSize, inodeSize)
	if err != nil {
		return nil, err
	}
	file := &unixfs.File{ID: id, Attr: r.attributes(raw), Source: r.source}
	switch file.Attr.Type() {
	case typeContinuation:
		return nil, source.Damaged("inode %d has a name, but is the continuation of another", id)
	case typeNetwork:
		file.Attr.Mode = file.Attr.Mode&^volume.TypeMask | volume.TypeRegular
	}
	if err := file.Check(); err != nil {
		return nil, err
	}
	if perBlock := r.blockSize / addressSize; file.Attr.Size/r.blockSize > directBlocks+perBlock*(1+perBlock*(1+perBlock)) {
		return nil, source.Damaged("inode %d has %d bytes, more than it can address", id, file.Attr.Size)
	}
	if addresses := raw[diDB:diFlags]; r.isFastLink(file.Attr, raw) {
		file.Inline = addresses
	} else {
		file.Map = func(offset, wanted int64) (unixfs.Run, error) { return r.locate(id, addresses, offset, wanted) }
	}
	return file, nil
}

func (r *reader) attributes(raw []byte) volume.Attr {
	half := func(offset int) uint32 { return uint32(be.Uint16(raw[offset:])) }
	stamp := func(offset int) time.Time {
		nanoseconds := int64(be.Uint32(raw[offset+4:]))
		if !r.is44BSD || nanoseconds >= int64(time.Second) {
			nanoseconds = 0
		}
		return time.Unix(int64(int32(be.Uint32(raw[offset:]))), nanoseconds).UTC()
	}
	attr := volume.Attr{
		Mode: half(diMode), Links: half(diNlink), UID: half(diUID), GID: half(diGID), Device: be.Uint32(raw[diDB:]),
		Size: int64(be.Uint64(raw[diSize:])), Allocated: int64(be.Uint32(raw[diBlocks:])) * r.sectorSize,
		Atime: stamp(diAtime), Mtime: stamp(diMtime), Ctime: stamp(diCtime),
	}
	if r.is44BSD {
		attr.UID, attr.GID = be.Uint32(raw[diUIDHigh:]), be.Uint32(raw[diGID44:])
	} else if r.hasLargeIDs() {
		attr.UID |= half(diUIDHigh) << 16
		attr.GID |= half(diGIDHigh) << 16
	}
	return attr
}

// isFastLink says whether an inode holds a link's target in place of block addresses. HP-UX marks
// that with a flag; elsewhere it shows in the lack of blocks.
func (r *reader) isFastLink(attr volume.Attr, raw []byte) bool {
	return attr.Type() == volume.TypeSymlink && attr.Size <= diFlags-diDB &&
		(attr.Allocated == 0 || r.isHP() && be.Uint32(raw[diFlags:])&flagFastLink != 0)
}

// locate is the [unixfs.Map] of an inode with the given direct and indirect addresses.
func (r *reader) locate(id volume.ID, addresses []byte, offset, wanted int64) (unixfs.Run, error) {
	block, within := offset/r.blockSize, offset%r.blockSize
	list, err := r.addressesFrom(id, addresses, block, (within+wanted-1)/r.blockSize+1)
	if err != nil {
		return unixfs.Run{}, err
	}
	first, step := int64(be.Uint32(list)), r.blockSize/r.fragmentSize
	if first == 0 {
		step = 0
	}
	count := int64(1)
	for count*addressSize < int64(len(list)) && int64(be.Uint32(list[count*addressSize:])) == first+count*step {
		count++
	}
	run := unixfs.Run{At: unixfs.Hole, Length: min(count*r.blockSize-within, wanted)}
	if first != 0 {
		run.At = first*r.fragmentSize + within
		err = r.checkWithin(id, run.At, run.Length)
	}
	return run, err
}

// addressesFrom returns the addresses of a file's blocks from the given one on: at least one, and as
// many of the wanted number as are listed together.
func (r *reader) addressesFrom(id volume.ID, addresses []byte, block, wanted int64) ([]byte, error) {
	if block < directBlocks {
		return addresses[block*addressSize : diIB-diDB], nil
	}
	block -= directBlocks
	perBlock := r.blockSize / addressSize
	level, span := 0, perBlock // span is the number of blocks that one address leads to
	for ; block >= span; level++ {
		if level == indirectLevels-1 {
			return nil, source.Damaged("inode %d is larger than it can address", id)
		}
		block, span = block-span, span*perBlock
	}
	list := addresses[diIB-diDB+level*addressSize:]
	for span > 1 {
		span /= perBlock
		table, index, count := int64(be.Uint32(list))*r.fragmentSize, block/span, int64(1)
		if block %= span; span == 1 {
			count = min(wanted, perBlock-index)
		}
		if list = make([]byte, count*addressSize); table == 0 {
			continue
		}
		if err := r.checkWithin(id, table, r.blockSize); err != nil {
			return nil, err
		}
		if err := r.source.Fill(list, table+index*addressSize); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// checkWithin keeps a file out of what follows its volume, which on a whole disk is the swap area.
func (r *reader) checkWithin(id volume.ID, offset, length int64) error {
	if offset+length > r.fragments*r.fragmentSize {
		return source.Damaged("inode %d has a block at byte %d, outside the volume", id, offset)
	}
	return nil
}
