package importer

// This file reads a source as a tree of files, and installs nothing.

import (
	"math"
	"path"
	"time"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// MaxListed bounds the data that List holds in memory.
const MaxListed = 2 << 30

// List returns the files that a source holds, or for a depot those that it would install. Files with no owner
// are bin's. It blocks. Data that lies whole in the source stays there, and the rest is kept in memory; either
// way it may be read by one goroutine at a time.
func List(source Source) ([]fsimage.File, error) {
	scratch, err := vfs.New(vfs.Options{MemoryLimit: MaxListed})
	if err != nil {
		return nil, err
	}
	j := &Job{fs: scratch, options: Options{Dir: "/", Root: "/", UID: binUID, GID: binGID}, maxBytes: mostExpansion}
	// Nothing in memory is ever pending, and nobody waits for a turn.
	j.deadline, j.yield = time.Now().Add(math.MaxInt64), func(error) bool { return true }
	entries, err := j.listEntries(source)
	if err != nil {
		return nil, about(source.name, err)
	}
	files, err := j.imageFiles(entries)
	return files, about(source.name, err)
}

func (j *Job) listEntries(source Source) (entries []entry, err error) {
	c, err := source.open(j)
	if err == nil && c.single != nil {
		c.entries, err = (&unpacking{Job: j}).unpackFile(entry{source.name, c.single})
	}
	if err != nil {
		return nil, err
	}
	byName := make(map[string]*file, len(c.entries))
	for i, e := range c.entries {
		if c.entries[i].name, err = cleanName(e.name); err != nil {
			return nil, err
		}
		byName[c.entries[i].name] = e.file
	}
	// A depot further down, such as in /var/spool/sw, is part of the tree.
	for _, top := range []string{".", source.name} {
		if index := byName[path.Join(top, depot.IndexPath)]; c.depot == nil && index != nil && j.isIndex(index) {
			c.depot = func(name string) (*file, error) { return byName[path.Join(top, name)], nil }
		}
	}
	if c.depot == nil {
		return c.entries, nil
	}
	err = j.addDepot(c.depot)
	for _, b := range j.batches {
		entries = append(entries, b.entries...)
	}
	return entries, err
}

func (j *Job) imageFiles(entries []entry) ([]fsimage.File, error) {
	files := make([]fsimage.File, 0, len(entries))
	last := make(map[string]*file, len(entries))
	for _, e := range entries {
		last[e.name] = e.file
	}
	firstName, modesKept := map[*file]string{}, keptModes(entries)
	for _, e := range entries {
		if last[e.name] != e.file || firstName[e.file] == e.name || e.linkTo != "" {
			continue
		}
		if first, linked := firstName[e.file]; linked {
			files = append(files, fsimage.File{Path: e.name, Link: first})
			continue
		}
		firstName[e.file] = e.name
		described := fsimage.File{Path: e.name, Rdev: e.device, Target: e.target}
		if e.data != nil {
			described.Content = e.data.reader()
			if !modesKept {
				start, err := e.data.start(headSize)
				if err != nil {
					return nil, about(e.name, err)
				}
				e.content = contentOf(start)
			}
		}
		e.settleMode(modesKept, ordinary)
		j.settleOwner(e.file, ordinary, nil, nil)
		described.Mode, described.UID, described.GID = e.kind|uint32(e.mode), uint32(e.uid), uint32(e.gid)
		if !e.modTime.IsZero() {
			described.Mtime = e.modTime.Unix()
		}
		files = append(files, described)
	}
	return files, nil
}
