package vfs

// This file builds the tree of mounts that restore.go has read, and finds the open files in it.

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

func (s *restorer) graftAll() error {
	for _, saved := range s.mounts {
		var err error
		if saved.volume != nil {
			err = s.openVolume(saved.mount, saved.volume)
		}
		switch {
		case err != nil:
		case saved.mount.Type == loopbackType:
			err = s.graftLoopback(saved)
		case saved.mount.volume != nil:
			err = s.graft(saved.mount)
		default:
			continue
		}
		if err != nil {
			return err
		}
		saved.grafted = true
	}
	for _, m := range s.fs.mounts {
		carried := func(other *mount) bool { return other.volume == m.volume }
		if m.Type == hostType && !slices.ContainsFunc(s.next.mounts, carried) {
			if err := s.carry(m); err != nil {
				return err
			}
		}
	}
	return s.carrySpare()
}

// carry gives the new tree a mount of the old one.
func (s *restorer) carry(m *mount) error {
	description := m.Mount
	description.Dev = 0
	return s.graft(newMount(m.volume, description))
}

func (s *restorer) graft(m *mount) error {
	var point Node
	if len(s.next.mounts) > 0 {
		err := s.fs.Await(func() (err error) {
			point, err = s.next.mountPoint(m.Path)
			return err
		})
		if err != nil {
			return fmt.Errorf("cannot mount %s again: %w", m.Path, err)
		}
	}
	s.next.graft(m, point)
	return nil
}

func (s *restorer) graftLoopback(saved *savedMount) error {
	return s.fs.Await(func() error {
		source, sourceErr := s.next.LookupDir(&Caller{}, saved.source)
		point, err := s.next.mountPoint(saved.mount.Path)
		if errors.Is(sourceErr, ErrPending) || errors.Is(err, ErrPending) {
			return ErrPending
		}
		home := slices.IndexFunc(s.mounts, func(m *savedMount) bool { return m.mount == source.mount })
		if err != nil || home < 0 || source.mount.Type == hostType || source.mount.Type == loopbackType {
			return errBadSnapshot
		}
		saved.draft = s.mounts[home].draft
		return s.next.graftLoopback(saved.mount, point, source)
	})
}

func (s *restorer) resolveAll() error {
	for _, saved := range s.media {
		if err := s.bindFile(saved); err != nil {
			return err
		}
	}
	for _, ref := range s.refs {
		node, err := s.resolve(ref)
		if err != nil {
			return err
		}
		if dir, ok := node.inode.(*tree.Inode); ok {
			dir.SetLayout(ref.layout)
		}
	}
	return nil
}

func (s *restorer) resolve(ref *savedRef) (_ Node, err error) {
	switch {
	case !ref.node.IsZero():
	case ref.flags&refOnMedium != 0:
		ref.node, err = s.findOnMedium(ref)
	case ref.copied != nil:
		ref.node, err = s.findOrCopy(ref)
	case ref.mount.grafted && ref.mount.draft != nil && ref.mount.draft.Inode(uint32(ref.id)) != nil:
		ref.node = Node{ref.mount.mount, ref.mount.draft.Inode(uint32(ref.id))}
	default:
		err = errBadSnapshot
	}
	return ref.node, err
}

// findOrCopy prefers the file at a reference's path to its copy, unless they differ.
func (s *restorer) findOrCopy(ref *savedRef) (Node, error) {
	m, copied := ref.mount.mount, Node{s.mounts[0].mount, ref.copied}
	if ref.mount.draft != nil {
		copied.mount = m
	}
	if ref.flags&refHasPath == 0 {
		return copied, nil
	}
	if ref.mount.grafted {
		inode, err := findIn(m.volume, ref.path)
		if err == nil && inode.Type() == copied.Type() && (ref.flags&refHasData == 0 || s.sameContent(Node{m, inode}, copied)) {
			return Node{m, inode}, nil
		}
	}
	// A copy that lacks the data, or the place in the host's tree, would fake the file.
	if copied.Type() == abi.S_IFREG && ref.flags&refHasData == 0 || copied.IsDir() && ref.mount.draft == nil {
		return Node{}, fmt.Errorf("the snapshot has %s open: %w", path.Join(m.Path, ref.path), abi.ENOENT)
	}
	return copied, nil
}

// findIn follows a path that an inode's Locate gave.
func findIn(volume driver.Volume, path string) (inode driver.Inode, err error) {
	inode = volume.Root()
	for name := range strings.FieldsFuncSeq(path, func(c rune) bool { return c == '/' }) {
		if inode.Type() != abi.S_IFDIR || name == "." || name == ".." {
			return nil, abi.ENOENT
		}
		if inode, err = inode.Lookup(name); err != nil {
			return nil, err
		}
	}
	return inode, nil
}

func (s *restorer) sameContent(found, copied Node) bool {
	ours, theirs := make([]byte, journal.ChunkSize), make([]byte, journal.ChunkSize)
	for offset := int64(0); ; offset += journal.ChunkSize {
		var count int
		err := s.fs.Await(func() (err error) {
			count, err = found.ReadAt(theirs, offset)
			return err
		})
		want, _ := copied.ReadAt(ours, offset) // it is in memory
		if err != nil || !bytes.Equal(theirs[:count], ours[:want]) {
			return false
		}
		if count == 0 {
			return true
		}
	}
}

// install cannot fail.
func (s *restorer) install() {
	fs, root := s.fs, s.mounts[0].draft
	_ = fs.Await(func() error { return root.Succeed(fs.disk) }) // it is only ever pending
	fs.disk, fs.mounts, fs.lastDev = root.Tree, s.next.mounts, s.next.lastDev
	fs.mountVersion++
	for _, m := range fs.mounts {
		m.fs = fs
	}
	for _, m := range s.mounts {
		if m.draft != nil && m.mount.source.IsZero() {
			m.draft.Finish()
		}
	}
	s.installMedia()
}
