package hostfs

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// noDevice is the device number of the host's special files, which no driver of the guest answers to.
const noDevice = 0xffffffff

// node is one file of the host.
type node struct {
	volume *Volume
	id     identity
	kind   uint32
	parent *node // with name, where it was last seen; nil for the root and after removal
	name   string

	holds    int
	file     *os.File // open while a regular file is held
	writable bool

	listing []driver.Entry // of a directory, as of the last read from its start

	version uint64
	seen    [3]int64 // the size and times at that version
}

// path returns the node's path inside the folder.
func (n *node) path() (string, error) {
	if n == n.volume.root {
		return ".", nil
	}
	var names []string
	for ; n != n.volume.root; n = n.parent {
		// The length also ends a loop, which moves by the host could leave among stale parents.
		if n.parent == nil || len(names) > driver.MaxPath {
			return "", abi.ENOENT
		}
		names = append(names, n.name)
	}
	slices.Reverse(names)
	return strings.Join(names, "/"), nil
}

// lstat returns the node's path, having checked that it still leads to this file.
func (n *node) lstat() (string, fs.FileInfo, error) {
	path, err := n.path()
	if err != nil {
		return "", nil, err
	}
	info, err := n.volume.folder.Lstat(path)
	if err != nil {
		return "", nil, errno(err)
	}
	if identify(info, path) != n.id {
		return "", nil, abi.ENOENT
	}
	return path, info, nil
}

func (n *node) Locate() (string, bool) {
	path, _, err := n.lstat()
	if n == n.volume.root {
		path = ""
	}
	return path, err == nil
}

func (n *node) guise() guise {
	if g, ok := n.volume.guises[n.id]; ok {
		return g
	}
	return n.volume.owner
}

func (n *node) setGuise(g guise) {
	if g == n.volume.owner {
		delete(n.volume.guises, n.id)
	} else {
		n.volume.guises[n.id] = g
	}
}

func (n *node) Type() uint32 { return n.kind }

func (n *node) Stat() (driver.Attr, error) {
	var info fs.FileInfo
	var err error
	if n.file != nil {
		info, err = n.file.Stat()
	} else {
		_, info, err = n.lstat()
	}
	g := n.guise()
	attr := driver.Attr{Ino: n.volume.ino(n.id), Mode: n.kind, UID: g.uid, GID: g.gid}
	if errors.Is(err, abi.ENOENT) && n.holds > 0 {
		return attr, nil // a working directory or a FIFO that has been removed
	}
	if err != nil {
		return driver.Attr{}, errno(err)
	}
	attr.Mode |= uint32(info.Mode().Perm()) | g.setID
	if info.Mode()&fs.ModeSticky != 0 {
		attr.Mode |= abi.S_ISVTX
	}
	if n.kind == abi.S_IFCHR || n.kind == abi.S_IFBLK {
		attr.Rdev = noDevice
	}
	stamp := info.ModTime().UnixNano()
	attr.Nlink, attr.Size, attr.Allocated = 1, info.Size(), info.Size()
	attr.Atime, attr.Mtime, attr.Ctime = stamp, stamp, stamp
	addDetails(&attr, info)
	return attr, nil
}

func (n *node) SetAttr(attr driver.Attr, fields driver.Fields) error {
	g := n.guise()
	if fields&driver.Permissions != 0 {
		if err := n.chmod(attr.Mode); err != nil {
			return err
		}
		g.setID = attr.Mode & (abi.S_ISUID | abi.S_ISGID)
	}
	if fields&driver.Owner != 0 {
		g.uid, g.gid = attr.UID, attr.GID
	}
	n.setGuise(g)
	if fields&driver.Times == 0 {
		return nil
	}
	if n.kind == abi.S_IFLNK {
		return abi.EPERM // the host would follow it
	}
	path, _, err := n.lstat()
	if err != nil {
		return err
	}
	return errno(n.volume.folder.Chtimes(path, time.Unix(0, attr.Atime), time.Unix(0, attr.Mtime)))
}

func (n *node) chmod(mode uint32) error {
	host := fs.FileMode(mode).Perm()
	if mode&abi.S_ISVTX != 0 {
		host |= fs.ModeSticky
	}
	if n.file != nil {
		return errno(n.file.Chmod(host))
	}
	if n.kind == abi.S_IFLNK {
		return abi.EPERM // the host would follow it
	}
	path, _, err := n.lstat()
	if err != nil {
		return err
	}
	return errno(n.volume.folder.Chmod(path, host))
}

// Accessed leaves access times to the host.
func (n *node) Accessed() {}

func (n *node) Hold(write bool) error {
	if n.kind == abi.S_IFREG && (n.file == nil || write && !n.writable) {
		if err := n.open(write); err != nil {
			return err
		}
	}
	n.holds++
	return nil
}

func (n *node) open(write bool) error {
	path, _, err := n.lstat()
	if err != nil {
		return err
	}
	flags := os.O_RDONLY
	if write {
		flags = os.O_RDWR
	}
	file, err := n.volume.folder.OpenFile(path, flags|neverBlock, 0)
	if write && n.file == nil && errors.Is(err, fs.ErrPermission) {
		file, err = n.volume.folder.OpenFile(path, os.O_WRONLY|neverBlock, 0)
	}
	if err != nil {
		return errno(err)
	}
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() || identify(info, path) != n.id {
		_ = file.Close()
		return abi.ENOENT // the host has just put something else there
	}
	n.closeFile()
	n.file, n.writable = file, write
	return nil
}

func (n *node) closeFile() {
	if n.file != nil {
		_ = n.file.Close() // close(2) reports nothing of the file
		n.file = nil
	}
}

func (n *node) Release() {
	if n.holds--; n.holds == 0 {
		n.closeFile()
		n.listing = nil
	}
}

// with runs an operation on the open file.
func (n *node) with(write bool, operation func(*os.File) error) error {
	if err := n.Hold(write); err != nil {
		return err
	}
	defer n.Release()
	if write {
		n.version++
	}
	return errno(operation(n.file))
}

func (n *node) Readlink() (string, error) {
	path, err := n.path()
	if err != nil {
		return "", err
	}
	target, err := n.volume.folder.Readlink(path)
	return target, errno(err)
}

func (n *node) ReadAt(p []byte, offset int64) (count int, err error) {
	if offset >= driver.MaxFileSize {
		return 0, nil
	}
	err = n.with(false, func(file *os.File) error {
		if count, err = file.ReadAt(p, offset); errors.Is(err, io.EOF) {
			return nil
		}
		return err
	})
	return count, err
}

func (n *node) WriteAt(p []byte, offset int64) (count int, err error) {
	err = n.with(true, func(file *os.File) error {
		if count, err = file.WriteAt(p, offset); count > 0 {
			return nil
		}
		return err
	})
	return count, err
}

func (n *node) Truncate(size int64) error {
	return n.with(true, func(file *os.File) error { return file.Truncate(size) })
}

// Replace first writes the part that makes the file longer, which is where room can run out.
func (n *node) Replace(data []byte) error {
	return n.with(true, func(file *os.File) error {
		info, err := file.Stat()
		if err != nil {
			return err
		}
		overlap := min(info.Size(), int64(len(data)))
		if _, err := file.WriteAt(data[overlap:], overlap); err != nil {
			return errors.Join(err, file.Truncate(info.Size()))
		}
		if _, err := file.WriteAt(data[:overlap], 0); err != nil {
			return err
		}
		return file.Truncate(int64(len(data)))
	})
}

// Version also notices what the host's own programs write.
func (n *node) Version() uint64 {
	attr, _ := n.Stat() // a file that has gone shows as changed
	if seen := [...]int64{attr.Size, attr.Mtime, attr.Ctime}; seen != n.seen {
		n.seen = seen
		n.version++
	}
	return n.version
}

func (n *node) Sync(*uint64) error {
	if n.file == nil || !n.writable {
		return nil
	}
	return errno(n.file.Sync())
}
