// Package vxfs reads the Veritas file system, which HP calls JFS, in disk layouts 1 to 4 as HP-UX writes
// them; see fs_vxfs(4) and inode_vxfs(4). It does not replay the intent log.
package vxfs

import (
	"encoding/binary"
	"fmt"
	"io"
	"time"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

var be = binary.BigEndian

const (
	superblockOffset = 8192
	superblockSize   = 512
	superblockMagic  = 0xa501fcf5
	lastLayout       = 4

	stateClean    = 0x5a
	flagFullCheck = 1
)

// Offsets in the superblock.
const (
	fsVersion  = 4
	fsCtime    = 8
	fsBsize    = 32
	fsSize     = 36
	fsNinode   = 44
	fsFistart  = 108
	fsAulen    = 120
	fsInopau   = 152
	fsFree     = 192
	fsFlags    = 328
	fsClean    = 333
	fsFname    = 348
	fsOltext   = 368
	fsOltsize  = 376
	fsDinosize = 388
)

// reader changes only while it is opened, so a call that its source fails can be repeated.
type reader struct {
	source            source.Source
	super             []byte
	blockSize, blocks int64
	inodeSize         int64
	inodes            *unixfs.File // the list of the fileset that users see
}

// word returns an unsigned field of 32 bits.
func word(raw []byte, offset int64) int64 { return int64(be.Uint32(raw[offset:])) }

// Open opens a volume's primary fileset. The error is [volume.ErrFormat] if r holds something else.
func Open(r io.ReaderAt, size int64) (volume.FS, error) {
	data := source.Source{Data: r, Size: size}
	super, err := data.Header(superblockOffset, superblockSize)
	if err != nil {
		return nil, err
	}
	if word(super, 0) != superblockMagic {
		return nil, volume.ErrFormat
	}
	v := &reader{source: data, super: super, blockSize: word(super, fsBsize), blocks: word(super, fsSize), inodeSize: smallInode}
	layout := word(super, fsVersion)
	if layout > 1 && word(super, fsDinosize) != 0 {
		v.inodeSize = word(super, fsDinosize)
	}
	switch {
	case layout < 1 || layout > lastLayout:
		return nil, source.Unsupported("it has VxFS disk layout %d, and only 1 to %d are read", layout, lastLayout)
	case v.blockSize != 1024 && v.blockSize != 2048 && v.blockSize != 4096 && v.blockSize != 8192:
		return nil, source.Damaged("the VxFS superblock gives a block size of %d", v.blockSize)
	case v.inodeSize != smallInode && v.inodeSize != largeInode:
		return nil, source.Damaged("the VxFS superblock gives an inode size of %d", v.inodeSize)
	case layout == 1:
		v.inodes, err = v.fixedInodeList()
	default:
		v.inodes, err = v.primaryInodeList()
	}
	if err != nil {
		return nil, err
	}
	if root, err := v.Stat(unixfs.Root); err != nil {
		return nil, err
	} else if root.Type() != volume.TypeDir {
		return nil, source.Damaged("the root of the VxFS volume is not a directory")
	}
	return v, nil
}

func (r *reader) Info() volume.Info {
	info := volume.Info{
		Type: "vxfs", Description: fmt.Sprintf("VxFS layout %d", word(r.super, fsVersion)),
		Label: unixfs.Label(r.super[fsFname:]), Created: time.Unix(word(r.super, fsCtime), 0).UTC(),
		BlockSize: int(r.blockSize), MaxName: unixfs.MaxName, Files: r.inodes.Attr.Size / r.inodeSize,
		Size: r.blocks * r.blockSize, Free: min(word(r.super, fsFree), r.blocks) * r.blockSize,
	}
	if word(r.super, fsFlags)&flagFullCheck != 0 {
		info.Description += ", marked as needing a full check"
	}
	if r.super[fsClean] != stateClean {
		info.Description += ", whose log needs replaying (its last changes may be missing)"
	}
	if info.Size > r.source.Size {
		info.Description += ", cut short"
	}
	return info
}

func (r *reader) Root() volume.ID { return unixfs.Root }

func (r *reader) Stat(id volume.ID) (attr volume.Attr, err error) {
	file, err := r.file(id)
	if err == nil {
		attr = file.Attr
	}
	return attr, err
}

func (r *reader) ReadDir(id volume.ID) ([]volume.Entry, error) {
	dir, err := r.file(id)
	if err != nil {
		return nil, err
	}
	return dir.List(r.blockSize, r.parseRecords)
}

func (r *reader) Readlink(id volume.ID) (string, error) {
	link, err := r.file(id)
	if err != nil {
		return "", err
	}
	return link.Readlink()
}

func (r *reader) ReadAt(id volume.ID, p []byte, offset int64) (int, error) {
	file, err := r.file(id)
	if err != nil {
		return 0, err
	}
	return file.ReadAt(p, offset)
}

// checkExtent refuses an extent that is not within the volume.
func (r *reader) checkExtent(start, blocks int64) error {
	if start+blocks > r.blocks {
		return source.Damaged("an extent of %d blocks at block %d lies outside the volume, which has %d", blocks, start, r.blocks)
	}
	return nil
}

// maxTable is eight times the size that VxFS gives an extent of addresses.
const maxTable = 64 << 10

// readTable reads a whole extent of the volume's own records.
func (r *reader) readTable(start, blocks int64) ([]byte, error) {
	if blocks == 0 || blocks*r.blockSize > maxTable {
		return nil, source.Damaged("the table at block %d is given %d blocks", start, blocks)
	}
	if err := r.checkExtent(start, blocks); err != nil {
		return nil, err
	}
	return r.source.Read(start*r.blockSize, int(blocks*r.blockSize))
}
