package vfs

// This file holds loopback mounts, which show a directory at a second place. Only directories
// belong to such a mount. Any other file is the same Node by either path, so it has one set of
// locks and of mapped pages.

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

const loopbackType = "lofs"

// borrowedVolume is a volume that another mount owns.
type borrowedVolume struct{ driver.Volume }

func (borrowedVolume) Close() error { return nil }

// MountLoopback shows the directory source at point too, with the flags of source's file system and
// without what is mounted below it. A folder of the host cannot be the source.
func (fs *FS) MountLoopback(point, source Node) (root Node, err error) {
	if _, ok := source.inode.(*tree.Inode); !ok && source.mount.home().Medium == nil {
		return Node{}, abi.EINVAL
	}
	if !source.IsDir() {
		return Node{}, abi.ENOTDIR
	}
	description, err := fs.describePoint(point)
	if err != nil {
		return Node{}, err
	}
	m := newMount(nil, description)
	if err := fs.graftLoopback(m, point, Node{source.mount.home(), source.inode}); err != nil {
		return Node{}, err
	}
	return m.root, nil
}

func (fs *FS) graftLoopback(m *mount, point, source Node) (err error) {
	if m.Source, err = fs.visiblePath(source); err != nil {
		return err
	}
	m.Type, m.ReadOnly, m.NoSetID, m.NoDevices = loopbackType, source.mount.ReadOnly, source.mount.NoSetID, source.mount.NoDevices
	m.volume = borrowedVolume{source.mount.volume}
	fs.graft(m, point)
	m.source, m.root.inode = source, source.inode
	source.Hold()
	return nil
}

// home returns the mount that owns m's volume.
func (m *mount) home() *mount {
	if m.source.IsZero() {
		return m
	}
	return m.source.mount
}

// node returns the Node of an inode that was reached through m.
func (m *mount) node(inode driver.Inode) Node {
	if !m.source.IsZero() && inode.Type() != abi.S_IFDIR {
		return Node{m.source.mount, inode}
	}
	return Node{m, inode}
}

// anchorsMount reports whether a mount covers n or starts at it, by whichever path n was reached.
func (n Node) anchorsMount() bool {
	return n.IsDir() && slices.ContainsFunc(n.mount.fs.mounts, func(m *mount) bool {
		return m.point.inode == n.inode || m.root.inode == n.inode
	})
}
