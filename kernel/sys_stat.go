package kernel

import (
	"math"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// statBlock is the unit of st_blocks: DEV_BSIZE.
const statBlock = 1024

func (t *thread) storeStat(addr uint32, s vfs.Stat, wide bool) error {
	seconds := func(ns int64) int32 { return int32(min(max(ns/int64(time.Second), math.MinInt32), math.MaxInt32)) }
	w := abi.Stat64{
		Dev: s.Dev, Realdev: s.Dev, Ino: s.Ino, Mode: uint16(s.Mode), Basemode: uint16(s.Mode), Nlink: uint16(s.Nlink),
		UID: s.UID, GID: s.GID, OldUID: uint16(s.UID), OldGID: uint16(s.GID), Rdev: s.Rdev, Size: s.Size,
		Atime: seconds(s.Atime), Mtime: seconds(s.Mtime), Ctime: seconds(s.Ctime),
		Fstype: t.k.typeOfDevice(s.Dev), Blksize: vfs.BlockSize, Blocks: (s.Allocated + statBlock - 1) / statBlock,
	}
	if s.Extended() {
		const aclBit = 2 // st_acl
		w.Mode, w.Bits = uint16(s.ModeFor(t.p.caller())), aclBit
	}
	switch {
	case wide:
		return t.Store(addr, &w)
	case s.Size > math.MaxInt32:
		return abi.EOVERFLOW
	}
	return t.Store(addr, &abi.Stat{
		Dev: w.Dev, Realdev: w.Dev, Ino: w.Ino, Mode: w.Mode, Basemode: w.Basemode, Bits: w.Bits, Fstype: w.Fstype, Nlink: w.Nlink,
		UID: w.UID, GID: w.GID, OldUID: w.OldUID, OldGID: w.OldGID, Rdev: w.Rdev, Size: int32(w.Size),
		Atime: w.Atime, Mtime: w.Mtime, Ctime: w.Ctime, Blksize: w.Blksize, Blocks: int32(w.Blocks),
	})
}

func sysStat(t *thread, a args) (uint32, error) {
	addr := a.pointer(1)
	node, err := t.subject(a, abi.EINVAL)
	if err != nil {
		return 0, err
	}
	stat, err := node.Stat()
	if err != nil {
		return 0, err
	}
	return 0, t.storeStat(addr, stat, a.has(large))
}

func sysFstat(t *thread, a args) (uint32, error) {
	fd, addr := a.descriptor(0), a.pointer(1)
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	stat, err := f.Stat()
	if err != nil {
		return 0, err
	}
	return 0, t.storeStat(addr, stat, a.has(large))
}

func sysAccess(t *thread, a args) (uint32, error) {
	pathAddr, rights := a.pointer(0), a.flags(1)
	if rights > abi.R_OK|abi.W_OK|abi.X_OK {
		return 0, abi.EINVAL
	}
	path, err := t.loadPath(pathAddr)
	if err != nil {
		return 0, err
	}
	caller := t.p.caller()
	caller.UID, caller.GID = t.p.creds.UID.Real, t.p.creds.GID.Real
	node, err := t.k.fs.Lookup(caller, path)
	if err != nil {
		return 0, err
	}
	return 0, node.Access(caller, rights)
}

func sysChmod(t *thread, a args) (uint32, error) {
	mode := a.uint(1)
	node, err := t.subject(a, abi.EINVAL)
	if err != nil {
		return 0, err
	}
	return 0, node.Chmod(t.p.caller(), mode)
}

func sysChown(t *thread, a args) (uint32, error) {
	uid, gid := a.uint(1), a.uint(2)
	node, err := t.subject(a, abi.EINVAL)
	if err != nil {
		return 0, err
	}
	return 0, node.Chown(t.p.caller(), uid, gid)
}

func sysUtime(t *thread, a args) (uint32, error) {
	pathAddr, timesAddr := a.pointer(0), a.pointer(1)
	node, err := t.lookup(pathAddr)
	if err != nil {
		return 0, err
	}
	var times *vfs.Times
	if timesAddr != 0 {
		var given abi.Utimbuf
		if err := t.Load(timesAddr, &given); err != nil {
			return 0, err
		}
		times = &vfs.Times{Atime: int64(given.Actime) * int64(time.Second), Mtime: int64(given.Modtime) * int64(time.Second)}
	}
	return 0, node.Utimes(t.p.caller(), times)
}
