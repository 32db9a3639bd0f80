package tree

// This file adds a layer to the base image of a tree that is in use.

import (
	"cmp"
	"slices"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
)

// Extend is documented as vfs.FS.Extend.
func (t *Tree) Extend(layer fsimage.Layer) error {
	image := layer.Image
	if int64(t.nextID)+int64(len(image.Inodes)) >= journal.MaxID-fsimage.MaxNames {
		return abi.ENOSPC
	}
	layers := append(t.layers, layer)
	merged, err := fsimage.Overlay(cmp.Or(t.options.Image, image), layers...)
	if err != nil {
		return err
	}
	t.layers = layers
	t.extended.Store(merged)

	inodes := make([]*Inode, len(image.Inodes)) // those that are in the tree
	inodes[0] = t.root
	for _, entry := range image.Entries {
		if dir := inodes[entry.Dir]; dir != nil {
			inodes[entry.Inode] = dir.takeUp(entry.Name, &image.Inodes[entry.Inode], inodes[entry.Inode])
		}
	}
	return nil
}

// image returns the base image with all that has been added to it. It may be called on any goroutine.
func (t *Tree) image() *fsimage.Image {
	if extended := t.extended.Load(); extended != nil {
		return extended
	}
	return t.options.Image
}

// takeUp gives n a name of the new layer, unless the user's changes cover it. It returns the inode
// that stands for base: known, if that has had another name, and nil if nothing does.
func (n *Inode) takeUp(name string, base *fsimage.Inode, known *Inode) *Inode {
	t, old := n.tree, n.dir.find(name)
	isDir := base.Mode&abi.S_IFMT == abi.S_IFDIR
	if old != nil && old.id != 0 {
		n.dir.cover(name)
	}
	switch {
	case old != nil && old.dir != nil:
		if !isDir || old.dir.opaque {
			return known
		}
		old.dir.merged = true
		return old
	case n.dir.covered[name]:
		return known
	case old != nil && old.shows(base):
		return old
	case old != nil:
		n.hide(name, old)
		t.baseNames--
		old.collect()
	}
	if known == nil {
		// The numbers below the disk's may belong to files that came from a snapshot.
		known = t.newBaseInode(t.nextID, base)
		t.nextID++
		known.setCounted(true)
	}
	n.addBaseName(name, known)
	t.baseNames++
	return known
}

// shows reports whether a file of the base image is the same as one of another image.
func (n *Inode) shows(base *fsimage.Inode) bool {
	return n.attr.Mode == base.Mode && n.attr.Size == base.Size && n.target == base.Target &&
		slices.EqualFunc(n.chunks, base.Extents, func(c *chunk, e fsimage.Extent) bool {
			return c.index == e.Index && c.base.Hash == e.Chunk.Hash
		})
}
