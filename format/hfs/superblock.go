package hfs

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

var be = binary.BigEndian

const (
	superblockOffset = 8192
	superblockSize   = 2048
	minBlockSize     = 4096
	maxBlockSize     = 65536
	minFragmentSize  = 512
)

// The values of fs_magic.
const (
	magicPlain     = 0x00011954 // HP's with short names, and Berkeley's
	magicLongNames = 0x00095014
	magicFeatures  = 0x00195612 // with feature bits: long names, large files, large user IDs
	magicSecure    = 0x00612195 // the same, on a B1 system
	magicLarge     = 0x05231994 // the same, and larger than 4 GB
	magicUFS2      = 0x19540119
)

// The values of fs_clean other than clean.
const (
	stateMounted    = 0x53
	stateNeedsCheck = 0x31
)

// Offsets in struct fs.
const (
	fsSblkno    = 8
	fsIblkno    = 16
	fsCgoffset  = 24
	fsCgmask    = 28
	fsSize      = 36
	fsNcg       = 44
	fsBsize     = 48
	fsFsize     = 52
	fsFrag      = 56
	fsFsbtodb   = 100
	fsIpg       = 184
	fsFpg       = 188
	fsFreeBlock = 196
	fsFreeFrag  = 204
	fsClean     = 209
	fsFsmnt     = 212
	fsFsmntEnd  = 724
	fsInodefmt  = 1324 // of 4.4BSD only
	fsMagic     = 1372
	fsFname     = 1376
)

// superblock is what a reader needs of struct fs. Addresses count fragments.
type superblock struct {
	magic                          uint32
	blockSize, fragmentSize        int64
	sectorSize                     int64 // the unit of di_blocks: 1024 on HP-UX, 512 on Berkeley systems
	fragments, groups              int64
	groupFragments, inodesPerGroup int64
	inodesAt                       int64 // in a group
	stagger, staggerMask           int64 // spread the groups' tables over the platters
	spareAt, free                  int64 // bytes
	state                          byte
	is44BSD                        bool
	mountPoint, label              string
}

func isOtherFormat(raw []byte) bool {
	const vxfsMagic = 0xa501fcf5
	return be.Uint32(raw) == vxfsMagic || bytes.HasPrefix(raw, []byte("LVMREC"))
}

func parseSuperblock(raw []byte) (superblock, error) {
	field := func(offset int) int64 { return int64(be.Uint32(raw[offset:])) }
	s := superblock{
		magic: be.Uint32(raw[fsMagic:]), blockSize: field(fsBsize), fragmentSize: field(fsFsize),
		fragments: field(fsSize), groups: field(fsNcg), groupFragments: field(fsFpg), inodesPerGroup: field(fsIpg),
		inodesAt: field(fsIblkno), stagger: field(fsCgoffset), staggerMask: field(fsCgmask),
		state: raw[fsClean], mountPoint: unixfs.Text(raw[fsFsmnt:fsFsmntEnd]), label: unixfs.Label(raw[fsFname:]),
	}
	switch s.magic {
	case magicPlain, magicLongNames, magicFeatures, magicSecure, magicLarge:
	case magicUFS2, bits.ReverseBytes32(magicUFS2):
		return s, source.Unsupported("it is BSD's UFS2, which HP-UX does not use")
	case bits.ReverseBytes32(magicPlain):
		return s, source.Unsupported("it is a little-endian FFS, which HP-UX does not use")
	default:
		return s, volume.ErrFormat
	}
	if err := s.check(field(fsFrag)); err != nil {
		return s, err
	}
	const format44BSD = 2
	s.is44BSD = s.magic == magicPlain && field(fsInodefmt) == format44BSD
	s.sectorSize = max(s.fragmentSize>>field(fsFsbtodb), minFragmentSize)
	s.spareAt = field(fsSblkno) * s.fragmentSize
	s.free = min(field(fsFreeBlock)*s.blockSize+field(fsFreeFrag)*s.fragmentSize, s.fragments*s.fragmentSize)
	return s, nil
}

// check makes sure that no address computed from the superblock overflows.
func (s *superblock) check(fragmentsPerBlock int64) error {
	const most = 1<<31 - 1
	switch {
	case s.blockSize < minBlockSize || s.blockSize > maxBlockSize || bits.OnesCount64(uint64(s.blockSize)) != 1:
		return source.Damaged("the HFS superblock gives a block size of %d", s.blockSize)
	case s.fragmentSize < minFragmentSize || s.fragmentSize > s.blockSize || s.fragmentSize*fragmentsPerBlock != s.blockSize:
		return source.Damaged("the HFS superblock gives %d fragments of %d bytes to a block of %d", fragmentsPerBlock, s.fragmentSize, s.blockSize)
	case s.fragments > most || s.groups == 0 || s.groupFragments == 0 || s.groupFragments > most || s.stagger > most ||
		(s.groups-1)*s.groupFragments >= s.fragments:
		return source.Damaged("the HFS superblock gives %d cylinder groups of %d fragments to a volume of %d", s.groups, s.groupFragments, s.fragments)
	case s.inodesPerGroup == 0 || s.inodesAt+s.inodesPerGroup*inodeSize/s.fragmentSize > s.groupFragments:
		return source.Damaged("the HFS superblock gives a cylinder group %d inodes, for which it has no room", s.inodesPerGroup)
	}
	return nil
}

// hasLargeIDs says whether inodes have the top halves of owners. Older releases had other uses for that word.
func (s *superblock) hasLargeIDs() bool { return s.magic != magicPlain && s.magic != magicLongNames }
