package tree

import (
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
)

// Inode is one file. Until it is first changed it belongs to the base image and has no id.
type Inode struct {
	tree    *Tree
	attr    driver.Attr
	id      uint32 // its number on the disk
	holds   int32
	version uint64

	dir    *directory
	target string
	chunks []*chunk // sorted by index

	baseNames  []link // where the base image names it, while it has no id
	nextRead   int64  // where a sequential reader will go on
	askedUntil int64  // how far reading ahead has come

	dirty     bool
	keep      int64 // chunks from this index on have been discarded since the last commit
	counted   bool  // it is in its owner's share
	discarded bool  // it was removed to make room on a full disk
}

// link is a name in a directory.
type link struct {
	dir  *Inode
	name string
}

func (t *Tree) newInode(attr driver.Attr) *Inode {
	n := &Inode{tree: t, attr: attr, keep: journal.MaxChunks}
	if n.Type() == abi.S_IFDIR {
		n.dir = &directory{}
	}
	return n
}

// Type returns the file type.
func (n *Inode) Type() uint32 { return n.attr.Mode & abi.S_IFMT }

// Stat returns the attributes.
func (n *Inode) Stat() (driver.Attr, error) {
	attr := n.attr
	switch n.Type() {
	case abi.S_IFDIR:
		// As on HFS: whole fragments, at about 32 bytes a name.
		attr.Size = roundUp(int64(2+len(n.dir.index)) * 32)
		attr.Allocated = attr.Size
	case abi.S_IFLNK:
		attr.Size = int64(len(n.target))
	}
	return attr, nil
}

// SetAttr changes attributes.
func (n *Inode) SetAttr(attr driver.Attr, fields driver.Fields) error {
	if fields&driver.Permissions != 0 {
		n.attr.Mode, n.attr.ACL = n.Type()|attr.Mode&driver.PermMask, attr.ACL
	}
	if fields&driver.Owner != 0 {
		n.setCounted(false)
		n.attr.UID, n.attr.GID = attr.UID, attr.GID
		n.setCounted(true)
	}
	if fields&driver.Times != 0 {
		n.attr.Atime, n.attr.Mtime = attr.Atime, attr.Mtime
	}
	n.changed()
	return nil
}

// Accessed sets the access time. So that reading does not mean writing, that is worth a commit only
// on the first read after a change and once a day, and never for a file of the base image.
func (n *Inode) Accessed() {
	const day = int64(24 * time.Hour)
	now, previous := n.tree.options.Now(), n.attr.Atime
	n.attr.Atime = now
	if n.id != 0 && now != previous && (previous <= n.attr.Mtime && now > n.attr.Mtime || now/day != previous/day) {
		n.markDirty()
	}
}

// changed stamps a change of attributes.
func (n *Inode) changed() {
	n.attr.Ctime = n.tree.options.Now()
	n.markDirty()
}

// modified stamps a change of content.
func (n *Inode) modified() {
	n.version++
	n.changed()
	n.attr.Mtime = n.attr.Ctime
}

// markDirty has the next commit record the inode.
func (n *Inode) markDirty() {
	if n.id == 0 {
		n.copyUp()
	}
	if t := n.tree; !n.dirty && t.saving() {
		n.dirty = true
		t.disk.add(n)
	}
}

// copyUp takes an inode over from the base image, with the directories above it. Its data follows
// during write-back, so that the disk does not depend on which base image it is later laid over.
func (n *Inode) copyUp() {
	t := n.tree
	if n == t.root {
		n.id = journal.RootID
		return
	}
	n.id = t.nextID
	t.nextID++
	for _, l := range n.baseNames {
		if l.dir.dir.find(l.name) == n {
			l.dir.dir.cover(l.name)
			l.dir.markName(l.name)
		}
	}
	n.baseNames = nil
}

// Hold keeps the file's data while it has no name.
func (n *Inode) Hold(bool) error {
	n.holds++
	return nil
}

// Release undoes Hold.
func (n *Inode) Release() {
	n.holds--
	n.collect()
}

// collect frees a file that has neither names nor holders.
func (n *Inode) collect() {
	if n.attr.Nlink > 0 || n.holds > 0 {
		return
	}
	n.setCounted(false)
	freed := len(n.chunks) > 0
	n.cut(0)
	n.attr.Size = 0
	n.version++
	if freed && n.tree.saving() {
		n.tree.disk.relieve()
	}
}

// Readlink returns the target of a symbolic link.
func (n *Inode) Readlink() (string, error) { return n.target, nil }

// Version changes with the content.
func (n *Inode) Version() uint64 { return n.version }

// Sync saves the whole tree, since commits are all or nothing.
func (n *Inode) Sync(ticket *uint64) error { return n.tree.Sync(ticket) }
