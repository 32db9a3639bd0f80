package vxfs

import (
	"fmt"
	"time"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// Offsets in an inode.
const (
	iMode    = 0
	iNlink   = 4
	iUID     = 8
	iGID     = 12
	iSize    = 16
	iAtime   = 24
	iMtime   = 32
	iCtime   = 40
	iOrgtype = 49
	iRdev    = 56
	iBlocks  = 64
	iOrg     = 80
	iOrgEnd  = 176

	smallInode = 256
	largeInode = 512 // which only has more room for attributes
)

// The values of i_orgtype.
const (
	orgExt4      = 1
	orgImmediate = 2
	orgTyped     = 3
)

// file reads an inode of the primary fileset.
func (r *reader) file(id volume.ID) (*unixfs.File, error) {
	raw, err := r.readInode(r.inodes, id)
	if err != nil {
		return nil, err
	}
	file := r.parseInode(id, raw)
	return file, file.Check()
}

func (r *reader) readInode(list *unixfs.File, id volume.ID) ([]byte, error) {
	if count := list.Attr.Size / r.inodeSize; id >= volume.ID(count) {
		return nil, source.Damaged("there is no inode %d: the fileset has %d", id, count)
	}
	raw := make([]byte, smallInode)
	return raw, list.Fill(raw, int64(id)*r.inodeSize)
}

func (r *reader) parseInode(id volume.ID, raw []byte) *unixfs.File {
	stamp := func(offset int64) time.Time {
		microseconds := word(raw, offset+4)
		if microseconds >= 1e6 {
			microseconds = 0
		}
		return time.Unix(int64(int32(word(raw, offset))), microseconds*1e3).UTC()
	}
	file := &unixfs.File{ID: id, Source: r.source, Attr: volume.Attr{
		Mode: be.Uint32(raw[iMode:]) & 0xffff, Links: be.Uint32(raw[iNlink:]), UID: be.Uint32(raw[iUID:]), GID: be.Uint32(raw[iGID:]),
		Device: be.Uint32(raw[iRdev:]), Size: int64(be.Uint64(raw[iSize:])), Allocated: word(raw, iBlocks) * r.blockSize,
		Atime: stamp(iAtime), Mtime: stamp(iMtime), Ctime: stamp(iCtime),
	}}
	area, organisation := raw[iOrg:iOrgEnd], raw[iOrgtype]
	if organisation == orgImmediate && file.Attr.Size <= int64(len(area)) {
		file.Inline = area
		return file
	}
	file.Map = func(offset, wanted int64) (unixfs.Run, error) {
		run, err := r.locate(organisation, area, offset, wanted)
		if volume.IsVerdict(err) {
			err = fmt.Errorf("%w, in inode %d", err, id)
		}
		return run, err
	}
	return file
}

func (r *reader) locate(organisation byte, area []byte, offset, wanted int64) (run unixfs.Run, err error) {
	block, within := offset/r.blockSize, offset%r.blockSize
	var found extent
	switch organisation {
	case orgExt4:
		found, err = r.findExt4(area, block)
	case orgTyped:
		found, err = r.findTyped(area, block)
	case orgImmediate:
		err = source.Unsupported("the file's data continues among its extended attributes")
	default:
		err = source.Damaged("a file with data has the mapping type %d", organisation)
	}
	if err != nil {
		return run, err
	}
	blocks := min(found.blocks, (within+wanted-1)/r.blockSize+1)
	run = unixfs.Run{At: unixfs.Hole, Length: blocks*r.blockSize - within}
	if found.start == 0 {
		return run, nil
	}
	run.At = found.start*r.blockSize + within
	return run, r.checkExtent(found.start, blocks)
}
