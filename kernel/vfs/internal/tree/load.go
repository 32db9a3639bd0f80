package tree

// This file builds the tree: first the base image, then the disk's records laid over it.

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
)

// loadBase returns the root of the base image's tree.
func (t *Tree) loadBase() *Inode {
	image := t.options.Image
	if image == nil {
		now := t.options.Now()
		return t.newInode(driver.Attr{Ino: journal.RootID, Mode: abi.S_IFDIR | 0o755, Nlink: 2, Atime: now, Mtime: now, Ctime: now})
	}
	inodes := make([]*Inode, len(image.Inodes))
	for i := range image.Inodes {
		inodes[i] = t.newBaseInode(journal.RootID+uint32(i), &image.Inodes[i])
	}
	inodes[0].attr.Nlink = 2
	for _, entry := range image.Entries {
		inodes[entry.Dir].addBaseName(entry.Name, inodes[entry.Inode])
	}
	return inodes[0]
}

func (t *Tree) newBaseInode(ino uint32, base *fsimage.Inode) *Inode {
	stamp := base.Mtime * int64(time.Second)
	n := t.newInode(driver.Attr{
		Ino: ino, Mode: base.Mode, UID: base.UID, GID: base.GID, Rdev: base.Rdev,
		Size: base.Size, Atime: stamp, Mtime: stamp, Ctime: stamp,
	})
	if n.target = base.Target; n.dir != nil {
		n.dir.merged = true
	}
	for _, extent := range base.Extents {
		c := &chunk{owner: n, index: extent.Index, valid: int32(extent.Chunk.Size), base: extent.Chunk}
		c.account(1)
		n.chunks = append(n.chunks, c)
	}
	return n
}

func (n *Inode) addBaseName(name string, child *Inode) {
	n.dir.set(name, child)
	n.count(name, child)
	child.baseNames = append(child.baseNames, link{n, name})
}

// loader is the state of reading a disk.
type loader struct {
	tree      *Tree
	inodes    map[uint32]*Inode
	packSizes map[uint64]int
	borrowers []*Inode // files whose data is still to be copied from the base image
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", journal.ErrDamaged, fmt.Sprintf(format, args...))
}

func (t *Tree) loadDisk() error {
	o := &t.options
	log, records, err := journal.Open(o.Store, journal.Options{ReadOnly: o.NoSave, PackSize: o.PackSize, MaxLogs: o.MaxLogs, Parallel: o.Parallel})
	if err != nil {
		return err
	}
	d := &disk{tree: t, journal: log, packs: map[uint64]*pack{}, saving: !o.NoSave, journalSize: log.Size()}
	t.disk = d
	count := 0
	for _, record := range records {
		count += len(record.Inodes)
	}
	l := loader{tree: t, inodes: make(map[uint32]*Inode, count), packSizes: map[uint64]int{}}
	for _, record := range records {
		if err := l.apply(record); err != nil {
			return err
		}
	}
	if err := l.graft(); err != nil {
		return err
	}
	log.Sweep(func(id uint64) bool { return d.packs[id] != nil })
	d.untidy = log.Untidy()
	d.reported = d.status()
	for _, n := range l.borrowers {
		n.markDirty()
	}
	if d.saving && d.untidy {
		d.schedule(o.Delay)
	}
	return nil
}

func (l *loader) apply(record *journal.Record) error {
	l.tree.nextID = max(l.tree.nextID, record.NextID)
	for _, p := range record.Packs {
		l.packSizes[p.ID] = p.Size
	}
	for i := range record.Inodes {
		if r := &record.Inodes[i]; !l.applyInode(r) {
			return damaged("inode %d makes no sense", r.ID)
		}
	}
	// One allocation for all, since start-up waits for this.
	chunks, lists := make([]chunk, len(record.Chunks)), make([]*chunk, len(record.Chunks))
	for i := range record.Chunks {
		r := &record.Chunks[i]
		n := l.inodes[r.Inode]
		if n == nil || r.Valid == 0 || r.Valid > r.Size {
			return damaged("a chunk of inode %d makes no sense", r.Inode)
		}
		c := &chunks[i]
		*c = chunk{owner: n, index: r.Index, valid: r.Valid, logged: true, base: r.Base, location: r.Location}
		if n.chunks == nil {
			n.chunks = lists[i : i : i+1]
		}
		if at, exists := n.search(r.Index); exists {
			n.chunks[at] = c
		} else {
			n.chunks = slices.Insert(n.chunks, at, c)
		}
	}
	for rest := record.Entries; len(rest) > 0; {
		id, count := rest[0].Dir, 1
		for count < len(rest) && rest[count].Dir == id {
			count++
		}
		if !l.applyEntries(l.inodes[id], rest[:count]) {
			return damaged("directory %d makes no sense", id)
		}
		rest = rest[count:]
	}
	for _, id := range record.Dropped {
		if n := l.inodes[id]; n != nil && n.dir == nil {
			n.discarded = true
		}
	}
	return nil
}

func (l *loader) applyInode(r *journal.Inode) bool {
	kind := r.Mode & abi.S_IFMT
	switch kind {
	case abi.S_IFREG:
	case abi.S_IFDIR, abi.S_IFLNK, abi.S_IFIFO, abi.S_IFCHR, abi.S_IFBLK, abi.S_IFSOCK:
		if r.Size != 0 {
			return false
		}
	default:
		return false
	}
	attr := driver.Attr{
		Ino: r.ID, Mode: r.Mode, UID: r.UID, GID: r.GID, Rdev: r.Rdev,
		Size: r.Size, Atime: r.Atime, Mtime: r.Mtime, Ctime: r.Ctime, ACL: r.ACL,
	}
	n := l.inodes[r.ID]
	if n == nil {
		n = l.tree.newInode(attr)
		n.id, l.inodes[r.ID] = r.ID, n
	}
	if n.Type() != kind {
		return false
	}
	n.attr, n.target = attr, r.Target
	if n.dir != nil {
		n.dir.opaque = r.Opaque
	}
	keep, _ := n.search(r.Keep)
	n.chunks = n.chunks[:keep]
	return r.ID == journal.RootID && n.dir != nil || r.ID >= journal.FirstID && r.ID < l.tree.nextID
}

func (l *loader) applyEntries(dir *Inode, entries []journal.Entry) bool {
	if dir == nil || dir.dir == nil {
		return false
	}
	if dir.dir.index == nil {
		dir.dir.index, dir.dir.slots = make(map[string]int, len(entries)), make([]slot, 0, len(entries))
	}
	return !slices.ContainsFunc(entries, func(entry journal.Entry) bool { return !l.applyEntry(dir, entry) })
}

func (l *loader) applyEntry(dir *Inode, entry journal.Entry) bool {
	name := entry.Name
	if name == "" || name == "." || name == ".." || strings.IndexByte(name, '/') >= 0 || strings.IndexByte(name, 0) >= 0 {
		return false
	}
	switch entry.ID {
	case journal.Whiteout:
		dir.dir.cover(name)
		fallthrough
	case journal.NoEntry:
		dir.dir.unset(name)
		return true
	}
	child := l.inodes[entry.ID]
	dir.dir.set(name, child)
	return child != nil && entry.ID != journal.RootID
}

// graft makes the disk's root the tree's, and fills each of its directories in from the base
// image's directory of the same path. Inodes that no name leads to are left behind.
func (l *loader) graft() error {
	t := l.tree
	root := l.inodes[journal.RootID]
	if root == nil {
		return nil
	}
	type pair struct{ upper, lower *Inode }
	stack := []pair{{root, t.root}}
	root.attr.Nlink, t.root = 2, root
	for len(stack) > 0 {
		dir, lower := stack[len(stack)-1].upper, stack[len(stack)-1].lower
		stack = stack[:len(stack)-1]
		for _, s := range dir.dir.slots {
			if s.inode == nil {
				continue
			}
			var below *Inode
			if lower != nil {
				below = lower.dir.find(s.name)
			}
			if below != nil {
				dir.dir.cover(s.name)
			}
			if s.inode.discarded {
				dir.dir.unset(s.name)
				continue
			}
			if err := l.adopt(s.inode); err != nil {
				return err
			}
			dir.count(s.name, s.inode)
			if s.inode.dir == nil {
				continue
			}
			if below != nil && below.dir != nil && !s.inode.dir.opaque {
				lower.hide(s.name, below) // its content is judged name by name in its own turn
			} else {
				below = nil
			}
			stack = append(stack, pair{s.inode, below})
		}
		if lower != nil {
			dir.merge(lower)
		}
	}
	return nil
}

// adopt checks an inode that a name leads to, and on the first such name accounts for its data.
func (l *loader) adopt(n *Inode) error {
	if n.attr.Nlink > 0 {
		if n.dir != nil {
			return damaged("directory %d has two names", n.id)
		}
		return nil
	}
	d, image, borrows := l.tree.disk, l.tree.options.Image, false
	for _, c := range n.chunks {
		if c.index*chunkSize+int64(c.valid) > n.attr.Size {
			return damaged("inode %d has data past its end", n.id)
		}
		c.account(1)
		if c.base != nil {
			c.logged = image == nil || !image.Has(c.base.Hash)
			borrows = borrows || !c.logged
			continue
		}
		id := c.location.Pack
		if int(c.location.Offset+c.location.Size) > l.packSizes[id] {
			return damaged("inode %d has data outside pack %d", n.id, id)
		}
		if d.packs[id] == nil {
			d.addPack(journal.Pack{ID: id, Size: l.packSizes[id]})
		}
		d.join(c, d.packs[id])
	}
	if borrows {
		l.borrowers = append(l.borrowers, n)
	}
	return nil
}

// hide takes a name out of a directory of the base image.
func (n *Inode) hide(name string, child *Inode) {
	n.dir.unset(name)
	n.tree.names--
	child.attr.Nlink--
}

// hideAll is hide for a name and everything below it, which may have other names that still show.
func (n *Inode) hideAll(name string, child *Inode) {
	if child.dir != nil {
		for _, s := range child.dir.slots {
			if s.inode != nil {
				child.hideAll(s.name, s.inode)
			}
		}
	}
	n.hide(name, child)
}

// merge moves the entries of a base directory into n, except those that n covers.
func (n *Inode) merge(lower *Inode) {
	n.dir.merged = true
	for _, s := range lower.dir.slots {
		switch {
		case s.inode == nil:
		case n.dir.covered[s.name]:
			lower.hideAll(s.name, s.inode)
		default:
			n.dir.set(s.name, s.inode)
			s.inode.baseNames[slices.Index(s.inode.baseNames, link{lower, s.name})].dir = n
			if s.inode.dir != nil {
				s.inode.dir.dir = n
				n.attr.Nlink++
			}
		}
	}
}
