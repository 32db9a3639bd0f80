package tree

// This file is the tree's part in snapshots of a whole machine.

import (
	"maps"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
)

// maxRestored bounds the data of a snapshot, all of which is in memory until it has been saved.
const maxRestored = 2 << 30

// Dump is a tree's changes to its base image, without file data.
type Dump struct {
	Record *journal.Record
	Inos   []uint32 // of Record.Inodes
}

// Dump describes the changes, and the given files that have lost their names. It also returns the
// files whose data belongs with that.
func (t *Tree) Dump(nameless []*Inode) (Dump, []*Inode) {
	b := &batch{}
	b.Record = &journal.Record{NextID: t.nextID}
	files := append(b.addTree(t.root), nameless...)
	for _, n := range nameless {
		b.addInode(n, 0)
	}
	dump := Dump{Record: b.Record}
	for _, n := range files {
		dump.Inos = append(dump.Inos, n.attr.Ino)
	}
	return dump, files
}

// Limit returns the most data that the tree may hold in memory.
func (t *Tree) Limit() int64 { return t.options.MemoryLimit }

// ID returns the file's number in a Dump, or 0 if it is the base image's.
func (n *Inode) ID() uint32 { return n.id }

// Locate returns the path in the tree of a file of the base image, if it still has one.
func (n *Inode) Locate() (string, bool) {
	var names []string
	for n != n.tree.root {
		var at link
		if n.dir != nil {
			at = n.dir.link
		} else if i := slices.IndexFunc(n.baseNames, func(l link) bool { return l.dir.dir.find(l.name) == n }); i >= 0 {
			at = n.baseNames[i]
		}
		if at.dir == nil {
			return "", false
		}
		names, n = append(names, at.name), at.dir
	}
	slices.Reverse(names)
	return strings.Join(names, "/"), true
}

// NextChunk returns the offset and length of the first chunk at or after an offset. The length is 0 if there is none.
func (n *Inode) NextChunk(offset int64) (int64, int) {
	i, _ := n.search((offset + chunkSize - 1) / chunkSize)
	if i == len(n.chunks) {
		return 0, 0
	}
	return n.chunks[i].index * chunkSize, int(n.chunks[i].valid)
}

// Layout returns the name at each position of a directory, with gaps empty.
func (n *Inode) Layout() []string {
	if n.dir == nil {
		return nil
	}
	names := make([]string, len(n.dir.slots))
	for i, s := range n.dir.slots {
		names[i] = s.name
	}
	return names
}

// SetLayout moves a directory's entries to the positions that Layout gave. Other names follow them.
func (n *Inode) SetLayout(names []string) {
	d := n.dir
	if d == nil || len(d.index) == 0 {
		return
	}
	old := *d
	d.slots, d.index, d.free = make([]slot, len(names)), make(map[string]int, len(old.index)), nil
	for i, name := range names {
		if child := old.find(name); child != nil && d.find(name) == nil {
			d.slots[i], d.index[name] = slot{name, child}, i
		}
	}
	for _, s := range old.slots {
		if s.inode != nil {
			d.set(s.name, s.inode)
		}
	}
	for i, s := range d.slots {
		if s.inode == nil {
			d.free = append(d.free, i)
		}
	}
}

// Draft is a tree being restored from a Dump. It is in memory, and has no effect on any other.
type Draft struct {
	*Tree
	inodes map[uint32]*Inode
	taken  map[uint32]bool // inode numbers
}

// NewDraft builds a tree from a dump, with empty files. Options has no Store.
func NewDraft(options Options, dump Dump) (*Draft, error) {
	t, err := New(options)
	if err != nil {
		return nil, err
	}
	r := dump.Record
	if len(r.Packs)+len(r.Chunks)+len(r.Dropped) > 0 || len(dump.Inos) != len(r.Inodes) {
		return nil, damaged("its record is not a snapshot's")
	}
	l := loader{tree: t, inodes: map[uint32]*Inode{}}
	if err := l.apply(r); err != nil {
		return nil, err
	}
	if err := l.graft(); err != nil {
		return nil, err
	}
	d := &Draft{Tree: t, inodes: l.inodes, taken: t.baseInos()}
	for i, saved := range r.Inodes {
		n := l.inodes[saved.ID]
		d.renumber(n, dump.Inos[i])
		if n.dir != nil && n.attr.Nlink == 0 {
			n.dir = &directory{}
		}
	}
	return d, nil
}

// renumber gives a file the number that it had in the base image, unless this image has given that to
// another. The loader tells programs apart by their numbers.
func (d *Draft) renumber(n *Inode, ino uint32) {
	if ino > journal.RootID && ino < journal.FirstID && !d.taken[ino] && n != d.root {
		n.attr.Ino, d.taken[ino] = ino, true
	}
}

func (t *Tree) baseInos() map[uint32]bool {
	inos := map[uint32]bool{}
	for queue := []*Inode{t.root}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		if n.id == 0 {
			inos[n.attr.Ino] = true
		}
		if n.dir == nil || !n.dir.merged {
			continue
		}
		for _, s := range n.dir.slots {
			if s.inode != nil {
				queue = append(queue, s.inode)
			}
		}
	}
	return inos
}

// DraftOptions returns the options for a draft that is to succeed t.
func (t *Tree) DraftOptions() Options {
	options := t.options
	options.Image = t.image()
	if options.Store = nil; t.saving() {
		options.MemoryLimit = min(options.DiskLimit, maxRestored)
	}
	return options
}

// Inode returns the file that has an ID in the dump, or nil.
func (d *Draft) Inode(id uint32) *Inode { return d.inodes[id] }

// AddNameless makes a file that has no name, or returns nil if the attributes make no sense.
func (d *Draft) AddNameless(r journal.Inode, ino uint32) *Inode {
	if d.nextID >= journal.MaxID {
		return nil
	}
	r.ID = d.nextID
	d.nextID++
	if l := (loader{tree: d.Tree, inodes: d.inodes}); !l.applyInode(&r) {
		return nil
	}
	d.renumber(d.inodes[r.ID], ino)
	return d.inodes[r.ID]
}

// Fill gives a file of a draft its next chunk, and keeps data.
func (n *Inode) Fill(index int64, data []byte) error {
	switch {
	case len(n.chunks) > 0 && n.chunks[len(n.chunks)-1].index >= index || index*chunkSize+int64(len(data)) > n.attr.Size:
		return damaged("inode %d has data out of place", n.id)
	case roundUp(int64(len(data))) > n.tree.room():
		return abi.ENOSPC
	}
	c := &chunk{owner: n, index: index, valid: int32(len(data)), data: data}
	c.account(1)
	n.chunks = append(n.chunks, c)
	return nil
}

// Finish frees the files that have neither a name nor a holder, and has the others saved.
func (d *Draft) Finish() {
	for _, id := range slices.Sorted(maps.Keys(d.inodes)) {
		d.inodes[id].collect()
		d.inodes[id].markDirty()
	}
}

// Succeed takes over the store of another tree, whose content the next commit replaces in one step.
// It is pending while that tree is being written.
func (d *Draft) Succeed(old *Tree) error {
	disk := old.disk
	if disk != nil && disk.running != nil {
		return driver.ErrPending
	}
	d.options = old.options
	d.options.Image = old.image()
	if disk == nil {
		return nil
	}
	old.disk, d.disk, disk.tree = nil, disk, d.Tree
	disk.dirty, disk.discarded, disk.emptied, disk.liveBytes = nil, nil, disk.sortedPacks(), 0
	for _, p := range disk.emptied {
		p.live, p.chunks, p.neededUntil = 0, nil, disk.started+1
	}
	if disk.saving {
		disk.replacing = true
		d.root.markDirty()
		disk.relieve()
	}
	return nil
}
