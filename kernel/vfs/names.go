package vfs

import (
	"errors"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// OpenOptions are the parts of open(2) that concern the file rather than the descriptor.
type OpenOptions struct {
	Read, Write bool
	Create      bool
	Exclusive   bool
	Truncate    bool
	Mode        uint32 // of a new file, before the caller's mask
	// Check, if set, sees an existing file after the permission checks and before it is truncated,
	// and may refuse it: for EOVERFLOW and enforced locks.
	Check func(Node) error
}

// Open finds or creates a file and checks the caller's access to it; see open(2).
// The Node is returned held: Release it on the last close.
func (fs *FS) Open(c *Caller, path string, options OpenOptions) (Node, error) {
	exclusive := options.Create && options.Exclusive
	last := followLink
	if exclusive {
		last = keepLink
	}
	p, err := fs.walk(c, path, last)
	switch {
	case err != nil:
		return Node{}, err
	case p.node.IsZero() && !options.Create:
		return Node{}, abi.ENOENT
	case p.node.IsZero() && p.slash:
		return Node{}, abi.EISDIR
	case p.node.IsZero():
		return p.create(c, abi.S_IFREG|options.Mode&driver.PermMask&^abi.S_ISVTX, 0, "")
	case exclusive:
		return Node{}, abi.EEXIST
	case p.slash && !p.node.IsDir():
		return Node{}, abi.ENOTDIR
	}
	if err := p.node.open(c, options); err != nil {
		return Node{}, err
	}
	return p.node, nil
}

func (n Node) open(c *Caller, options OpenOptions) error {
	var want uint32
	if options.Read {
		want |= MayRead
	}
	writes := options.Write || options.Truncate
	if writes {
		want |= MayWrite
	}
	if writes && n.IsDir() {
		return abi.EISDIR
	}
	if kind := n.Type(); n.mount.NoDevices && (kind == abi.S_IFCHR || kind == abi.S_IFBLK) {
		return abi.EACCES
	}
	if err := n.Access(c, want); err != nil {
		return err
	}
	if options.Check != nil {
		if err := options.Check(n); err != nil {
			return err
		}
	}
	if err := n.hold(writes); err != nil {
		return err
	}
	if options.Truncate && n.Type() == abi.S_IFREG {
		if err := n.Truncate(c, 0); err != nil {
			n.Release()
			return err
		}
	}
	return nil
}

// create makes a file at a free place, and returns it held.
func (p place) create(c *Caller, mode, rdev uint32, target string) (Node, error) {
	if err := p.dir.Access(c, MayWrite); err != nil {
		return Node{}, err
	}
	parent, err := p.dir.inode.Stat()
	if err != nil {
		return Node{}, err
	}
	attr := driver.Attr{Mode: mode &^ (c.Umask & 0o777), UID: c.UID, GID: c.GID, Rdev: rdev}
	if parent.Mode&abi.S_ISGID != 0 {
		attr.GID = parent.GID
	}
	switch {
	case mode&abi.S_IFMT == abi.S_IFDIR:
		if parent.Nlink >= MaxLinks {
			return Node{}, abi.EMLINK
		}
		attr.Mode = attr.Mode&^(abi.S_ISUID|abi.S_ISGID) | parent.Mode&abi.S_ISGID
	case !c.privileged() && !c.inGroup(attr.GID):
		attr.Mode &^= abi.S_ISGID
	}
	if err := p.dir.admit(c, c.UID, Share{Files: 1}); err != nil {
		return Node{}, err
	}
	inode, err := p.dir.inode.Create(p.name, attr, target)
	if err != nil {
		return Node{}, err
	}
	node := p.dir.mount.node(inode)
	node.mount.holds++
	return node, nil
}

// vacant resolves a path whose last component must not exist.
func (fs *FS) vacant(c *Caller, path string, forDir bool) (place, error) {
	p, err := fs.walk(c, path, keepLink)
	switch {
	case err != nil:
		return place{}, err
	case !p.node.IsZero():
		return place{}, abi.EEXIST
	case p.slash && !forDir:
		return place{}, abi.ENOENT
	}
	return p, nil
}

func (fs *FS) createAt(c *Caller, path string, mode, rdev uint32, target string) (Node, error) {
	p, err := fs.vacant(c, path, mode&abi.S_IFMT == abi.S_IFDIR)
	if err != nil {
		return Node{}, err
	}
	node, err := p.create(c, mode, rdev, target)
	if err == nil {
		node.Release()
	}
	return node, err
}

// Mkdir makes a directory; see mkdir(2).
func (fs *FS) Mkdir(c *Caller, path string, mode uint32) error {
	_, err := fs.createAt(c, path, abi.S_IFDIR|mode&driver.PermMask, 0, "")
	return err
}

// Mknod makes a file of the type that mode gives; see mknod(2). FIFOs, and sockets as bind(2) makes
// them, take no privilege.
func (fs *FS) Mknod(c *Caller, path string, mode, rdev uint32) (Node, error) {
	kind := mode & abi.S_IFMT
	if !c.privileged() && kind != abi.S_IFIFO && kind != abi.S_IFSOCK {
		return Node{}, abi.EPERM
	}
	switch kind {
	case abi.S_IFCHR, abi.S_IFBLK:
	case 0:
		kind, rdev = abi.S_IFREG, 0
	case abi.S_IFREG, abi.S_IFDIR, abi.S_IFIFO, abi.S_IFSOCK:
		rdev = 0
	default:
		return Node{}, abi.EINVAL
	}
	return fs.createAt(c, path, kind|mode&driver.PermMask, rdev, "")
}

// Symlink makes path a symbolic link to target; see symlink(2).
func (fs *FS) Symlink(c *Caller, target, path string) error {
	if err := checkPath(target); err != nil {
		return err
	}
	_, err := fs.createAt(c, path, abi.S_IFLNK|0o777, 0, target)
	return err
}

// Link gives the file at oldPath, following symbolic links, another name; see link(2).
func (fs *FS) Link(c *Caller, oldPath, newPath string) error {
	file, err := fs.Lookup(c, oldPath)
	if err != nil {
		return err
	}
	return fs.LinkNode(c, file, newPath)
}

// LinkNode gives a file another name.
func (fs *FS) LinkNode(c *Caller, file Node, path string) error {
	p, err := fs.vacant(c, path, false)
	switch {
	case err != nil:
		return err
	case file.IsDir():
		return abi.EPERM
	case file.mount != p.dir.mount.home():
		return abi.EXDEV
	}
	if err := p.dir.Access(c, MayWrite); err != nil {
		return err
	}
	switch attr, err := file.inode.Stat(); {
	case err != nil:
		return err
	case attr.Nlink == 0:
		return abi.ENOENT
	case attr.Nlink >= MaxLinks:
		return abi.EMLINK
	}
	return p.dir.inode.Link(p.name, file.inode)
}

// Unlink removes a name; see unlink(2). Not even the superuser may unlink a directory.
func (fs *FS) Unlink(c *Caller, path string) error {
	p, err := fs.existing(c, path, keepLink)
	if err != nil {
		return err
	}
	if err := p.dir.mayDestroy(c, p.node); err != nil {
		return err
	}
	if p.node.IsDir() {
		return abi.EPERM
	}
	return p.dir.inode.Remove(p.name)
}

// Rmdir removes an empty directory; see rmdir(2).
func (fs *FS) Rmdir(c *Caller, path string) error {
	p, err := fs.existing(c, path, keepLink)
	switch {
	case err != nil:
		return err
	case !p.node.IsDir():
		return abi.ENOTDIR
	case p.node == c.Dir || p.node == fs.rootOf(c):
		return abi.EBUSY
	case p.name == ".":
		return abi.EINVAL
	case p.name == "..":
		return abi.EEXIST
	}
	if err := p.dir.mayRemove(c, p.node); err != nil {
		return err
	}
	return p.dir.inode.Remove(p.name)
}

// Rename moves a name, replacing what the new one named; see rename(2).
func (fs *FS) Rename(c *Caller, oldPath, newPath string) error {
	from, err := fs.existing(c, oldPath, keepLink)
	if err != nil {
		return err
	}
	to, err := fs.walk(c, newPath, keepLink)
	switch {
	case err != nil:
		return err
	case from.isDots() || to.isDots():
		return abi.EINVAL
	case from.dir.mount != to.dir.mount:
		return abi.EXDEV
	case to.slash && !from.node.IsDir():
		return abi.ENOTDIR
	case from.node == to.node:
		return nil
	}
	if err := from.dir.mayRemove(c, from.node); err != nil {
		return err
	}
	if err := to.mayReceive(c, from); err != nil {
		return err
	}
	return from.dir.inode.Rename(from.name, to.dir.inode, to.name)
}

// mayReceive checks the destination of a rename.
func (p place) mayReceive(c *Caller, from place) error {
	if from.node.IsDir() {
		for dir := p.dir.inode; dir != nil; dir, _ = dir.Parent() {
			if dir == from.node.inode {
				return abi.EINVAL
			}
		}
	}
	if !p.node.IsZero() {
		switch err := p.dir.mayDestroy(c, p.node); {
		case err != nil:
			return err
		case p.node.IsDir() && !from.node.IsDir():
			return abi.EISDIR
		case !p.node.IsDir() && from.node.IsDir():
			return abi.ENOTDIR
		}
		return nil
	}
	if err := p.dir.Access(c, MayWrite); err != nil || !from.node.IsDir() || p.dir == from.dir {
		return err
	}
	attr, err := p.dir.inode.Stat()
	if err == nil && attr.Nlink >= MaxLinks {
		return abi.EMLINK
	}
	return err
}

func isMissing(err error) bool { return errors.Is(err, abi.ENOENT) }
