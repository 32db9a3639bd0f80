package vxfs

import (
	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// The object location table: a header, then records that each start with their type and size.
const (
	tableMagic    = 0xa504fcf5
	tableHeadSize = 4
	tableNext     = 40
	tableNextSize = 48
	maxTableChain = 16

	objectFilesets  = 2
	objectInodeList = 4
	objectSize      = 4
	objectHeader    = 8
	objectWithPair  = 16
)

// The modes of the structural fileset's inodes.
const (
	structuralMask = 0xfffff000
	typeFilesets   = 0x10000000
	typeInodeList  = 0x20000000
)

const (
	// filesetInodeList is the offset, in a fileset's header, of the inodes that hold its inode list.
	filesetInodeList = 48
	// initialExtent is the size of the first piece of the structural inode list, and of its replica.
	initialExtent = 8192
)

// A pair is the address or the inode of a structure, and that of its replica.
type pair [2]int64

func pairAt(raw []byte, offset int64) pair { return pair{word(raw, offset), word(raw, offset+4)} }

// either reads a structure, or its replica if it is damaged. If both are, the error is the first's.
func either[T any](read func(replica int) (T, error)) (T, error) {
	value, err := read(0)
	if volume.IsVerdict(err) {
		if spare, spareErr := read(1); !volume.IsVerdict(spareErr) {
			return spare, spareErr
		}
	}
	return value, err
}

// fixedInodeList makes a file of layout 1's inodes, of which each allocation unit has an equal share.
func (r *reader) fixedInodeList() (*unixfs.File, error) {
	first, unit, share := word(r.super, fsFistart), word(r.super, fsAulen), word(r.super, fsInopau)*r.inodeSize
	size := word(r.super, fsNinode) * r.inodeSize
	if share == 0 || share > unit*r.blockSize || unit == 0 || (size-1)/share > r.blocks/unit {
		return nil, source.Damaged("the VxFS superblock gives more inodes than its allocation units hold")
	}
	return &unixfs.File{Source: r.source, Attr: volume.Attr{Size: size}, Map: func(offset, _ int64) (unixfs.Run, error) {
		return unixfs.Run{At: (first+offset/share*unit)*r.blockSize + offset%share, Length: share - offset%share}, nil
	}}, nil
}

// primaryInodeList follows the chain of later layouts. The object location table leads to the first few
// structural inodes. Among them are the file of fileset headers and the whole list of structural inodes,
// and in that list is the file that holds the users' inodes.
func (r *reader) primaryInodeList() (*unixfs.File, error) {
	initial, filesets, err := r.locateObjects()
	if err != nil {
		return nil, err
	}
	early := func(replica int, number, kind int64) (*unixfs.File, error) {
		index := number
		if replica == 1 {
			index %= initialExtent / r.inodeSize
		}
		raw, err := r.source.Read(initial[replica]*r.blockSize+index*r.inodeSize, smallInode)
		if err != nil {
			return nil, err
		}
		return r.structural(number, raw, kind)
	}
	// The structural fileset's header is in the first block, and the primary one's in the second.
	lists, err := either(func(replica int) (lists [2]pair, err error) {
		file, err := early(replica, filesets[replica], typeFilesets)
		if err != nil {
			return lists, err
		}
		headers := make([]byte, r.blockSize+filesetInodeList+8)
		if err := file.Fill(headers, 0); err != nil {
			return lists, err
		}
		lists = [2]pair{pairAt(headers, filesetInodeList), pairAt(headers, r.blockSize+filesetInodeList)}
		if lists[0][0] == 0 || lists[1][0] == 0 {
			err = source.Damaged("a VxFS fileset has no inode list")
		}
		return lists, err
	})
	if err != nil {
		return nil, err
	}
	structure, err := either(func(replica int) (*unixfs.File, error) { return early(replica, lists[0][replica], typeInodeList) })
	if err != nil {
		return nil, err
	}
	return either(func(replica int) (*unixfs.File, error) {
		raw, err := r.readInode(structure, volume.ID(lists[1][replica]))
		if err != nil {
			return nil, err
		}
		return r.structural(lists[1][replica], raw, typeInodeList)
	})
}

func (r *reader) structural(number int64, raw []byte, kind int64) (*unixfs.File, error) {
	file := r.parseInode(volume.ID(number), raw)
	if word(raw, iMode)&structuralMask != kind || file.Attr.Size < 0 || file.Attr.Size > r.blocks*r.blockSize {
		return nil, source.Damaged("structural inode %d of the VxFS volume is not what it should be", number)
	}
	return file, nil
}

// locateObjects returns the addresses of the first structural inodes, and the inodes of the fileset headers.
func (r *reader) locateObjects() (initial, filesets pair, err error) {
	at, blocks := pairAt(r.super, fsOltext), max(word(r.super, fsOltsize), 1)
	for range maxTableChain {
		table, err := either(func(replica int) ([]byte, error) {
			table, err := r.readTable(at[replica], blocks)
			if err == nil && word(table, 0) != tableMagic {
				err = source.Damaged("block %d is not the VxFS object location table that it should be", at[replica])
			}
			return table, err
		})
		if err != nil {
			return initial, filesets, err
		}
		for offset := word(table, tableHeadSize); offset+objectWithPair <= int64(len(table)); {
			switch word(table, offset) {
			case objectInodeList:
				initial = pairAt(table, offset+objectHeader)
			case objectFilesets:
				filesets = pairAt(table, offset+objectHeader)
			}
			size := word(table, offset+objectSize)
			if size < objectHeader {
				break
			}
			offset += size
		}
		if initial[0] != 0 && filesets[0] != 0 {
			return initial, filesets, nil
		}
		if at, blocks = pairAt(table, tableNext), word(table, tableNextSize); at[0] == 0 {
			break
		}
	}
	return initial, filesets, source.Damaged("the VxFS object location table does not lead to the filesets")
}
