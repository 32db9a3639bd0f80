package mediafs

import (
	"fmt"
	"path"
	"slices"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// A dir is the inode of a directory. Its parent is the one that it was reached from, whatever the volume says.
type dir struct {
	file
	parent *dir
	name   string
	depth  int
}

// A listing is the content of a directory.
type listing struct {
	entries []volume.Entry
	byName  map[string]int
	byFold  map[string]int // nil until a name is not found as it is spelled
}

func (d *dir) Parent() (driver.Inode, string) {
	if d.parent == nil {
		return nil, ""
	}
	return d.parent, d.name
}

func (d *dir) Locate() (string, bool) { return d.path(), true }

func (d *dir) path() string {
	var names []string
	for ; d.parent != nil; d = d.parent {
		names = append(names, d.name)
	}
	slices.Reverse(names)
	return "/" + path.Join(names...)
}

func (d *dir) list() (*listing, error) {
	const entryOverhead = 128
	v := d.volume
	if known, ok := v.cache.listings.get(fileKey{v, d.id}); ok {
		return known, nil
	}
	entries, err := v.reader.ReadDir(d.id)
	if err != nil {
		return nil, v.fail(err, "%q", d.path())
	}
	l, weight := &listing{entries: entries, byName: make(map[string]int, len(entries))}, entryOverhead
	for i, entry := range entries {
		l.byName[entry.Name] = i
		weight += entryOverhead + len(entry.Name)
	}
	v.cache.listings.put(fileKey{v, d.id}, l, weight, maxListings)
	return l, nil
}

func (l *listing) find(reader volume.FS, name string) (index int, found bool) {
	folder, folds := reader.(volume.Folder)
	if index, found = l.byName[name]; found || !folds {
		return index, found
	}
	if l.byFold == nil {
		l.byFold = make(map[string]int, len(l.entries))
		for i, entry := range slices.Backward(l.entries) {
			l.byFold[folder.Fold(entry.Name)] = i
		}
	}
	index, found = l.byFold[folder.Fold(name)]
	return index, found
}

func (d *dir) ReadDir(position int64, yield func(driver.Entry) bool) error {
	l, err := d.list()
	if err != nil {
		return err
	}
	for ; position < int64(len(l.entries)); position++ {
		entry := l.entries[position]
		if !yield(driver.Entry{Name: entry.Name, Ino: d.volume.number(entry.ID), Next: position + 1}) {
			break
		}
	}
	return nil
}

func (d *dir) Lookup(name string) (driver.Inode, error) {
	l, err := d.list()
	if err != nil {
		return nil, err
	}
	// HFS with short names ignores the rest of a longer one; see fs(4).
	if info := d.volume.info; info.Type == "hfs" && info.MaxName > 0 {
		name = name[:min(len(name), info.MaxName)]
	}
	index, found := l.find(d.volume.reader, name)
	if !found {
		return nil, abi.ENOENT
	}
	inode, err := d.child(l.entries[index])
	if err != nil {
		return nil, d.volume.fail(err, "%q", path.Join(d.path(), l.entries[index].Name))
	}
	return inode, nil
}

func (d *dir) child(entry volume.Entry) (driver.Inode, error) {
	v := d.volume
	if known := v.dirs[entry.ID]; known != nil {
		if known.parent != d || known.name != entry.Name {
			return nil, fmt.Errorf("%w: it is a second name for the directory %q", volume.ErrDamaged, known.path())
		}
		return known, nil
	}
	attr, err := v.stat(entry.ID)
	self := file{v, entry.ID, attr.Type()}
	switch {
	case err != nil || self.kind != volume.TypeDir:
		return self, err
	case d.depth >= volume.MaxDepth:
		return nil, fmt.Errorf("%w: its directories are more than %d deep", volume.ErrUnsupported, volume.MaxDepth)
	case len(v.dirs) >= volume.MaxEntries:
		return nil, fmt.Errorf("%w: it has more than %d directories", volume.ErrUnsupported, volume.MaxEntries)
	}
	v.dirs[entry.ID] = &dir{file: self, parent: d, name: entry.Name, depth: d.depth + 1}
	return v.dirs[entry.ID], nil
}
