package vfs

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// Node is a handle on one file. Two Nodes are equal exactly when they are the same file, so a Node
// can key a map. The zero Node is no file. Hold a Node that is kept beyond one operation.
type Node struct {
	mount *mount
	inode driver.Inode
}

// Stat describes a file; see stat(2).
type Stat struct {
	Dev       uint32 `save:"Dev"`
	Ino       uint32 `save:"Ino"`
	Mode      uint32 `save:"Mode"`
	Nlink     uint32 `save:"Nlink"`
	UID       uint32 `save:"UID"`
	GID       uint32 `save:"GID"`
	Rdev      uint32 `save:"Rdev"`
	Size      int64  `save:"Size"`
	Allocated int64  `save:"Allocated"` // bytes that are not holes
	Atime     int64  `save:"Atime"`
	Mtime     int64  `save:"Mtime"`
	Ctime     int64  `save:"Ctime"` // nanoseconds since 1970

	acl driver.ACL `save:"acl"`
}

// Stat returns the file's attributes.
func (n Node) Stat() (Stat, error) {
	a, err := n.inode.Stat()
	return Stat{
		Dev: n.mount.Dev, Ino: a.Ino, Mode: a.Mode, Nlink: a.Nlink, UID: a.UID, GID: a.GID, Rdev: a.Rdev,
		Size: a.Size, Allocated: a.Allocated, Atime: a.Atime, Mtime: a.Mtime, Ctime: a.Ctime, acl: a.ACL,
	}, err
}

// IsZero reports whether n is no file.
func (n Node) IsZero() bool { return n.inode == nil }

// Type returns the S_IFMT bits of the file's mode.
func (n Node) Type() uint32 { return n.inode.Type() }

// IsDir reports whether the file is a directory.
func (n Node) IsDir() bool { return n.inode.Type() == abi.S_IFDIR }

// Hold keeps the file alive after its last name is gone, and its file system mounted, until Release.
func (n Node) Hold() {
	if n.hold(false) != nil {
		// The host refuses to open the file, which reads will report. The count must still balance.
		n.mount.holds++
		n.mount.unopened[n.inode]++
	}
}

func (n Node) hold(write bool) error {
	err := n.inode.Hold(write)
	if err == nil {
		n.mount.holds++
	}
	return err
}

// Release undoes one Hold or [FS.Open].
func (n Node) Release() {
	n.mount.holds--
	if !decrement(n.mount.unopened, n.inode) {
		n.inode.Release()
	}
}

// HoldText is Hold for a program that is running: until ReleaseText, opening the file for writing
// or removing its last name fails with ETXTBSY.
func (n Node) HoldText() {
	n.Hold()
	n.mount.texts[n.inode]++
}

// ReleaseText undoes one HoldText.
func (n Node) ReleaseText() {
	decrement(n.mount.texts, n.inode)
	n.Release()
}

func (n Node) executing() bool { return n.mount.texts[n.inode] > 0 }

// decrement lowers a count, and reports whether there was one to lower.
func decrement(counts map[driver.Inode]int, inode driver.Inode) bool {
	count := counts[inode]
	if count > 1 {
		counts[inode]--
	} else {
		delete(counts, inode)
	}
	return count > 0
}

// Version returns a number that changes whenever the file's content does.
func (n Node) Version() uint64 { return n.inode.Version() }

// Readlink returns the target of a symbolic link.
func (n Node) Readlink() (string, error) {
	if n.Type() != abi.S_IFLNK {
		return "", abi.EINVAL
	}
	return n.inode.Readlink()
}

// checkData rejects a transfer on anything but a regular file, or at a negative offset.
func (n Node) checkData(offset int64) error {
	switch {
	case n.IsDir():
		return abi.EISDIR
	case n.Type() != abi.S_IFREG || offset < 0:
		return abi.EINVAL
	}
	return nil
}

// ReadAt fills p from a regular file. The count is short, with no error, only at the end of the file.
func (n Node) ReadAt(p []byte, offset int64) (int, error) {
	if err := n.checkData(offset); err != nil {
		return 0, err
	}
	return n.inode.ReadAt(p, offset)
}

// Read is ReadAt that also marks the file as accessed, as read(2) does.
func (n Node) Read(p []byte, offset int64) (int, error) {
	count, err := n.ReadAt(p, offset)
	if err == nil && len(p) > 0 {
		n.accessed()
	}
	return count, err
}

func (n Node) accessed() {
	if !n.mount.ReadOnly {
		n.inode.Accessed()
	}
}

// WriteAt stores p in a regular file; a gap becomes a hole. The count is short, with no error, when
// only a part fits.
func (n Node) WriteAt(p []byte, offset int64) (int, error) {
	switch err := n.checkData(offset); {
	case err != nil:
		return 0, err
	case n.mount.ReadOnly:
		return 0, abi.EROFS
	case len(p) == 0:
		return 0, nil
	case offset >= MaxFileSize:
		return 0, abi.EFBIG
	}
	return n.inode.WriteAt(p[:min(int64(len(p)), MaxFileSize-offset)], offset)
}

// Write is WriteAt that also clears the set-id bits of someone else's file, as write(2) does.
func (n Node) Write(c *Caller, p []byte, offset int64) (int, error) {
	if err := n.admitWrite(c, offset, len(p)); err != nil {
		return 0, err
	}
	count, err := n.WriteAt(p, offset)
	if count > 0 {
		n.dropPrivileges(c)
	}
	return count, err
}

// Truncate sets the size of a regular file. The caller has been checked already, by [FS.Open] or
// by Access.
func (n Node) Truncate(c *Caller, size int64) error {
	switch err := n.checkData(size); {
	case err != nil:
		return err
	case n.mount.ReadOnly:
		return abi.EROFS
	case size > MaxFileSize:
		return abi.EFBIG
	}
	if err := n.inode.Truncate(size); err != nil {
		return err
	}
	n.dropPrivileges(c)
	return nil
}

func (n Node) dropPrivileges(c *Caller) {
	const special = abi.S_ISUID | abi.S_ISGID | abi.S_ISVTX
	if c.privileged() {
		return
	}
	if attr, err := n.inode.Stat(); err == nil && attr.Mode&special != 0 && !c.owns(attr) {
		attr.Mode &^= special
		_ = n.inode.SetAttr(attr, driver.Permissions) // the data is written, and that is what the caller hears of
	}
}

// Sync is [FS.Sync] for one file; see fsync(2).
func (n Node) Sync(ticket *uint64) error { return n.inode.Sync(ticket) }

// DirEntry is one name in a directory.
type DirEntry struct {
	Name string
	Ino  uint32
	Next int64 // the cookie that resumes reading after this entry
}

// ReadDir yields a directory's entries from a cookie on, until yield returns false. Cookie 0 starts
// with "." and "..". Cookies are small, and stay valid while other names come and go.
func (n Node) ReadDir(cookie int64, yield func(DirEntry) bool) error {
	if !n.IsDir() {
		return abi.ENOTDIR
	}
	if cookie < 0 {
		return abi.EINVAL
	}
	if n.removed() {
		return nil
	}
	dots := [...]string{".", ".."}
	for ; cookie < int64(len(dots)); cookie++ {
		dir := n.inode
		if parent, _ := dir.Parent(); cookie == 1 && parent != nil {
			dir = parent
		}
		attr, err := dir.Stat()
		if err != nil || !yield(DirEntry{Name: dots[cookie], Ino: attr.Ino, Next: cookie + 1}) {
			return err
		}
	}
	n.accessed()
	return n.inode.ReadDir(cookie-int64(len(dots)), func(e driver.Entry) bool {
		return yield(DirEntry{Name: e.Name, Ino: e.Ino, Next: e.Next + int64(len(dots))})
	})
}

// removed reports whether the directory n has lost its name.
func (n Node) removed() bool {
	parent, _ := n.inode.Parent()
	return parent == nil && n != n.mount.root
}
