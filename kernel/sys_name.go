package kernel

import (
	"encoding/binary"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// lookup finds the file whose path is at addr.
func (t *thread) lookup(addr uint32) (vfs.Node, error) {
	path, err := t.loadPath(addr)
	if err != nil {
		return vfs.Node{}, err
	}
	return t.k.fs.Lookup(t.p.caller(), path)
}

// lookupLink is lookup that does not follow a last symbolic link.
func (t *thread) lookupLink(addr uint32) (vfs.Node, error) {
	path, err := t.loadPath(addr)
	if err != nil {
		return vfs.Node{}, err
	}
	return t.k.fs.LookupLink(t.p.caller(), path)
}

// subject finds the file in the first argument, for a handler that serves calls such as chmod, lchmod and fchmod.
// It fails with the given error for an open file that is in no file system.
func (t *thread) subject(a args, anonymous abi.Errno) (vfs.Node, error) {
	switch {
	case a.has(noFollow):
		return t.lookupLink(a.pointer(0))
	case !a.has(byDescriptor):
		return t.lookup(a.pointer(0))
	}
	f, err := t.file(a.descriptor(0))
	switch {
	case err != nil:
		return vfs.Node{}, err
	case f.Node.IsZero():
		return vfs.Node{}, anonymous
	}
	return f.Node, nil
}

func sysLink(t *thread, a args) (uint32, error) {
	fromAddr, toAddr := a.pointer(0), a.pointer(1)
	return t.onTwoPaths(fromAddr, toAddr, (*vfs.FS).Link)
}

func sysSymlink(t *thread, a args) (uint32, error) {
	fromAddr, toAddr := a.pointer(0), a.pointer(1)
	return t.onTwoPaths(fromAddr, toAddr, (*vfs.FS).Symlink)
}

func sysRename(t *thread, a args) (uint32, error) {
	fromAddr, toAddr := a.pointer(0), a.pointer(1)
	return t.onTwoPaths(fromAddr, toAddr, (*vfs.FS).Rename)
}

func (t *thread) onTwoPaths(fromAddr, toAddr uint32, operation func(*vfs.FS, *vfs.Caller, string, string) error) (uint32, error) {
	from, err := t.loadPath(fromAddr)
	if err != nil {
		return 0, err
	}
	to, err := t.loadPath(toAddr)
	if err != nil {
		return 0, err
	}
	defer t.k.forgetUnlinked()
	return 0, operation(t.k.fs, t.p.caller(), from, to)
}

func sysUnlink(t *thread, a args) (uint32, error) {
	pathAddr := a.pointer(0)
	return t.removeName(pathAddr, (*vfs.FS).Unlink)
}

func sysRmdir(t *thread, a args) (uint32, error) {
	pathAddr := a.pointer(0)
	return t.removeName(pathAddr, (*vfs.FS).Rmdir)
}

func (t *thread) removeName(pathAddr uint32, operation func(*vfs.FS, *vfs.Caller, string) error) (uint32, error) {
	path, err := t.loadPath(pathAddr)
	if err != nil {
		return 0, err
	}
	defer t.k.forgetUnlinked()
	return 0, operation(t.k.fs, t.p.caller(), path)
}

func sysMkdir(t *thread, a args) (uint32, error) {
	pathAddr, mode := a.pointer(0), a.uint(1)
	path, err := t.loadPath(pathAddr)
	if err != nil {
		return 0, err
	}
	return 0, t.k.fs.Mkdir(t.p.caller(), path, mode)
}

func sysMknod(t *thread, a args) (uint32, error) {
	pathAddr, mode, dev := a.pointer(0), a.uint(1), a.uint(2)
	path, err := t.loadPath(pathAddr)
	if err == nil {
		_, err = t.k.fs.Mknod(t.p.caller(), path, mode, dev)
	}
	return 0, err
}

func sysReadlink(t *thread, a args) (uint32, error) {
	pathAddr, addr, size := a.pointer(0), a.pointer(1), a.size(2)
	node, err := t.lookupLink(pathAddr)
	if err != nil {
		return 0, err
	}
	target, err := node.Readlink()
	switch {
	case err != nil:
		return 0, err
	case int32(size) < 0:
		return 0, abi.EINVAL
	}
	target = target[:min(len(target), int(size))]
	return uint32(len(target)), t.WriteBytes(addr, []byte(target))
}

func setDirectory(field *vfs.Node, dir vfs.Node) {
	dir.Hold()
	field.Release()
	*field = dir
}

func (t *thread) enter(field *vfs.Node, dir vfs.Node) error {
	if !dir.IsDir() {
		return abi.ENOTDIR
	}
	err := dir.Access(t.p.caller(), vfs.MayExecute)
	if err == nil {
		setDirectory(field, dir)
	}
	return err
}

func sysChdir(t *thread, a args) (uint32, error) {
	dir, err := t.subject(a, abi.ENOTDIR)
	if err != nil {
		return 0, err
	}
	return 0, t.enter(&t.p.cwd, dir)
}

func sysChroot(t *thread, a args) (uint32, error) {
	pathAddr := a.pointer(0)
	dir, err := t.lookup(pathAddr)
	if err != nil {
		return 0, err
	}
	if !t.Superuser() {
		return 0, abi.EPERM
	}
	return 0, t.enter(&t.p.root, dir)
}

func sysUmask(t *thread, a args) (uint32, error) {
	mask := a.flags(0)
	old := t.p.umask
	t.p.umask = mask & 0o777
	return old, nil
}

// readDirectory fills a guest buffer with as many records as fit.
func (t *thread) readDirectory(f *file.File, addr, size uint32, record func(vfs.DirEntry) []byte) (uint32, error) {
	if f.Node.IsZero() || !f.Node.IsDir() {
		return 0, abi.ENOTDIR
	}
	data, next, overflowed := t.k.files.Scratch()[:0], f.Offset, false
	err := f.Node.ReadDir(f.Offset, func(entry vfs.DirEntry) bool {
		r := record(entry)
		if overflowed = len(data)+len(r) > int(min(size, file.ChunkSize)); !overflowed {
			data, next = append(data, r...), entry.Next
		}
		return !overflowed
	})
	switch {
	case err != nil:
		return 0, err
	case overflowed && len(data) == 0:
		return 0, abi.EINVAL
	}
	if err := t.WriteBytes(addr, data); err != nil {
		return 0, err
	}
	f.Offset = next
	t.budget -= int64(len(data))
	return uint32(len(data)), nil
}

// directoryRecord appends the fields that both kinds of record end with, and pads the whole.
func directoryRecord(head []byte, entry vfs.DirEntry, alignment uint32) []byte {
	const fixed = 8 // the inode number and the two lengths
	length := alignUp(uint32(len(head)+fixed+len(entry.Name)+1), alignment)
	record := append(make([]byte, 0, length), head...)
	record = binary.BigEndian.AppendUint32(record, entry.Ino)
	record = binary.BigEndian.AppendUint16(record, uint16(length))
	record = binary.BigEndian.AppendUint16(record, uint16(len(entry.Name)))
	return append(record, entry.Name...)[:length]
}

func sysGetdents(t *thread, a args) (uint32, error) {
	fd, addr, size := a.descriptor(0), a.pointer(1), a.size(2)
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	return t.readDirectory(f, addr, size, func(entry vfs.DirEntry) []byte {
		return directoryRecord(binary.BigEndian.AppendUint64(nil, uint64(entry.Next)), entry, 8)
	})
}

func sysGetdirentries(t *thread, a args) (uint32, error) {
	fd, addr, size, baseAddr := a.descriptor(0), a.pointer(1), a.size(2), a.pointer(3)
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	if size > file.ChunkSize {
		return 0, abi.EINVAL
	}
	var base any = int32(f.Offset)
	if a.has(large) {
		base = f.Offset
	}
	if err := t.Store(baseAddr, base); err != nil {
		return 0, err
	}
	return t.readDirectory(f, addr, size, func(entry vfs.DirEntry) []byte { return directoryRecord(nil, entry, 4) })
}
