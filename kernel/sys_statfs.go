package kernel

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/ldisc"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func clampCount(n uint64) uint32 { return uint32(min(n, math.MaxInt32)) }

func (k *Kernel) statvfsOf(node vfs.Node) abi.Statvfs64 {
	fs := node.StatFS()
	total, free := uint64(fs.Total/statBlock), uint64(fs.Free/statBlock)
	s := abi.Statvfs64{
		Bsize: vfs.BlockSize, Frsize: statBlock, Blocks: total, Size: total, Bfree: free, Bavail: free,
		Files: uint64(fs.Files), Ffree: uint64(fs.FreeFiles), Favail: uint64(fs.FreeFiles),
		Namemax: vfs.MaxName, Magic: abi.FS_MAGIC_LFN, Flag: abi.ST_LARGEFILES, Fsid: fs.Dev,
		Fsindex: uint32(k.typeOfDevice(fs.Dev)),
	}
	if fs.ReadOnly {
		s.Flag |= abi.ST_RDONLY
	}
	if fs.NoSetID {
		s.Flag |= abi.ST_NOSUID
	}
	if !k.quotaFile(fs.Dev).IsZero() {
		s.Flag |= abi.ST_QUOTA
	}
	if reader, _ := node.Origin(); reader != nil {
		describeVolume(&s, reader.Info())
	}
	cvalue.SetString(s.Basetype[:], fs.Type)
	cvalue.SetString(s.Fstr[:], fs.Path)
	return s
}

// describeVolume corrects the description of a file system on a medium.
func describeVolume(s *abi.Statvfs64, info volume.Info) {
	s.Namemax = uint32(nameLimit(info))
	if info.BlockSize > 0 {
		s.Bsize = uint32(info.BlockSize)
	}
	switch {
	case info.Type == "cdfs": // fsctl(2) has programs learn the logical block size here
		blocks := s.Blocks * statBlock / uint64(s.Bsize)
		s.Frsize, s.Blocks, s.Size, s.Magic = s.Bsize, blocks, blocks, 0
	case info.Type != "hfs":
		s.Magic = 0
	case s.Namemax < vfs.MaxName:
		s.Magic = abi.FS_MAGIC
	}
}

func nameLimit(info volume.Info) int { return min(cmp.Or(info.MaxName, vfs.MaxName), vfs.MaxName) }

func sysStatvfs64(t *thread, a args) (uint32, error) {
	addr := a.pointer(1)
	node, err := t.subject(a, abi.EINVAL)
	if err != nil {
		return 0, err
	}
	return 0, t.Store(addr, t.k.statvfsOf(node))
}

func sysStatvfs(t *thread, a args) (uint32, error) {
	addr := a.pointer(1)
	node, err := t.subject(a, abi.EINVAL)
	if err != nil {
		return 0, err
	}
	s, n := t.k.statvfsOf(node), clampCount
	return 0, t.Store(addr, abi.Statvfs{
		Bsize: s.Bsize, Frsize: s.Frsize, Blocks: n(s.Blocks), Size: n(s.Size), Bfree: n(s.Bfree), Bavail: n(s.Bavail),
		Files: n(s.Files), Ffree: n(s.Ffree), Favail: n(s.Favail), Basetype: s.Basetype, Fstr: s.Fstr,
		Namemax: s.Namemax, Magic: s.Magic, Flag: s.Flag, Fsid: s.Fsid, Fsindex: s.Fsindex,
	})
}

func sysStatfs(t *thread, a args) (uint32, error) {
	addr := a.pointer(1)
	node, err := t.subject(a, abi.EINVAL)
	if err != nil {
		return 0, err
	}
	s, n := t.k.statvfsOf(node), func(count uint64) int32 { return int32(clampCount(count)) }
	return 0, t.Store(addr, abi.Statfs{
		Bsize: int32(s.Frsize), Blocks: n(s.Blocks), Bfree: n(s.Bfree), Bavail: n(s.Bavail), Files: n(s.Files), Ffree: n(s.Ffree),
		Fsid: [2]int32{int32(s.Fsid), int32(s.Fsindex)}, Magic: int32(s.Magic),
	})
}

func (t *thread) ustat(addr, dev uint32) error {
	root := t.k.mountedAs(dev)
	if root.IsZero() {
		return abi.EINVAL
	}
	s := t.k.statvfsOf(root)
	answer := abi.Ustat{Tfree: int32(clampCount(s.Bfree)), Tinode: clampCount(s.Ffree), Blksize: int32(s.Frsize)}
	if reader, _ := root.Origin(); reader != nil {
		answer.Tinode = math.MaxUint32 // -1, for a number that does not change
		copy(answer.Fname[:], reader.Info().Label)
	}
	return t.Store(addr, answer)
}

// notInEffect is the answer of sysconf and pathconf for an option that the system lacks.
const notInEffect = -1

var pathLimits = map[uint32]int32{
	abi.PC_LINK_MAX: vfs.MaxLinks, abi.PC_MAX_CANON: abi.MAX_CANON, abi.PC_MAX_INPUT: abi.MAX_INPUT,
	abi.PC_NAME_MAX: vfs.MaxName, abi.PC_PATH_MAX: vfs.MaxPath, abi.PC_PIPE_BUF: abi.PIPE_BUF,
	abi.PC_NO_TRUNC: 1, abi.PC_VDISABLE: ldisc.Disabled,
	abi.PC_SYNC_IO: 1, abi.PC_ASYNC_IO: 1, abi.PC_PRIO_IO: notInEffect, abi.PC_FILESIZEBITS: int32(bits.Len64(vfs.MaxFileSize)) + 1,
}

func sysPathconf(t *thread, a args) (uint32, error) {
	pathAddr, name := a.pointer(0), a.uint(1)
	node, err := t.lookup(pathAddr)
	if err != nil {
		return 0, err
	}
	return t.pathconf(node, name)
}

func (t *thread) pathconf(node vfs.Node, name uint32) (uint32, error) {
	switch name {
	case abi.PC_NAME_MAX, abi.PC_PATH_MAX, abi.PC_NO_TRUNC, abi.PC_FILESIZEBITS:
		if node.IsZero() || !node.IsDir() {
			return 0, abi.EINVAL
		}
		switch s := t.k.statvfsOf(node); {
		case name == abi.PC_NAME_MAX:
			return s.Namemax, nil
		case name == abi.PC_NO_TRUNC && s.Magic == abi.FS_MAGIC:
			return math.MaxUint32, nil // notInEffect
		}
	case abi.PC_CHOWN_RESTRICTED:
		if t.k.privilegeGroups()[0].Mask[0]&privilegeBit(abi.PRIV_CHOWN) == 0 {
			return 1, nil
		}
		return math.MaxUint32, nil // notInEffect
	}
	if value, ok := pathLimits[name]; ok {
		return uint32(value), nil
	}
	return 0, abi.EINVAL
}

func sysFpathconf(t *thread, a args) (uint32, error) {
	fd, name := a.descriptor(0), a.uint(1)
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	return t.pathconf(f.Node, name)
}
