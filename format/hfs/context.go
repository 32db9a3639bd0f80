package hfs

import (
	"slices"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// Up to release 9, a directory with the set-user-ID bit is hidden: its name stands for the first of its
// elements that is named in the machine's context, and the directory itself is reached by adding a plus.
// See cdf(4) and context(5) of those releases.
const (
	hiddenBit     = 0o4000
	maxHiddenSize = 16 << 10 // a cluster has at most 255 nodes
	maxHiddenNest = 4
	maxHidden     = 4096 // in one directory
)

// context is that of a Series 700 which is in no cluster.
func context() []string {
	return []string{"standalone", "PA-RISC1.1", "HP-PA", "localroot", "default"}
}

func isHidden(file *unixfs.File) bool {
	return file.Attr.Type() == volume.TypeDir && file.Attr.Mode&hiddenBit != 0 && file.Attr.Size <= maxHiddenSize && file.ID != unixfs.Root
}

// applyContext lists each hidden directory as NAME, its chosen element, and as NAME+. One that has no
// element for this context keeps its name, which also suits later releases, where the bit means nothing.
func (r *reader) applyContext(dir *unixfs.File, entries []volume.Entry) ([]volume.Entry, error) {
	var revealed []volume.Entry
	// Each subdirectory adds a link, so most directories need none of their inodes read.
	subdirectories, hidden := int(dir.Attr.Links)-2, 0
	for i := 0; i < len(entries) && subdirectories > 0; i++ {
		entry := &entries[i]
		file, err := r.inode(entry.ID)
		if volume.IsVerdict(err) { // which is for Stat to report
			continue
		} else if err != nil {
			return nil, err
		}
		if file.Attr.Type() == volume.TypeDir {
			subdirectories--
		}
		if !isHidden(file) {
			continue
		}
		if hidden++; hidden > maxHidden {
			return nil, source.Unsupported("the directory in inode %d has more than %d context-dependent files", dir.ID, maxHidden)
		}
		element, err := r.choose(file)
		if err != nil {
			return nil, err
		}
		if element != nil {
			revealed = append(revealed, volume.Entry{Name: entry.Name + "+", ID: entry.ID})
			entry.ID = element.ID
		}
	}
	entries = appendUnlessTaken(entries, revealed)
	if !isHidden(dir) {
		return entries, nil
	}
	// A directory has one place in a volume's tree, and the chosen one's is under the plain name.
	element, err := r.choose(dir)
	if element != nil && element.Attr.Type() == volume.TypeDir {
		entries = slices.DeleteFunc(entries, func(entry volume.Entry) bool { return entry.ID == element.ID })
	}
	return entries, err
}

func appendUnlessTaken(entries, more []volume.Entry) []volume.Entry {
	if len(more) == 0 {
		return entries
	}
	taken := map[string]bool{}
	for _, entry := range entries {
		taken[entry.Name] = true
	}
	return append(entries, slices.DeleteFunc(more, func(entry volume.Entry) bool {
		return taken[entry.Name] || len(entry.Name) > unixfs.MaxName
	})...)
}

// choose returns the file that a hidden directory stands for, or nil. An element may be hidden in turn.
func (r *reader) choose(dir *unixfs.File) (chosen *unixfs.File, err error) {
	for range maxHiddenNest {
		element, err := r.firstInContext(dir)
		if err != nil && !volume.IsVerdict(err) {
			return nil, err
		}
		if element == nil {
			return chosen, nil
		}
		if chosen, dir = element, element; !isHidden(element) {
			return chosen, nil
		}
	}
	return nil, nil
}

func (r *reader) firstInContext(dir *unixfs.File) (*unixfs.File, error) {
	elements, err := dir.List(r.blockSize, r.parseRecords)
	for _, name := range context() {
		if i := slices.IndexFunc(elements, func(entry volume.Entry) bool { return entry.Name == name }); i >= 0 {
			return r.inode(elements[i].ID)
		}
	}
	return nil, err
}
