package importer

// This file reads a source as a tree of files, and installs nothing.

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// MaxListed bounds the data that List holds in memory.
const MaxListed = 2 << 30

// A Listing is the tree that a source holds.
type Listing struct {
	Name  string // of the source
	Files []fsimage.File
	Notes []string
}

// List reads the files that a source holds, or for a depot those that it would install, with the owners that
// base has for their names. Files with no owner are bin's. It blocks. Data that lies whole in the source stays
// there, and the rest is kept in memory; either way it may be read by one goroutine at a time.
func List(base *fsimage.Image, source Source) (listing Listing, err error) {
	scratch, err := vfs.New(vfs.Options{Image: base, MemoryLimit: MaxListed})
	if err != nil {
		return listing, err
	}
	j := &Job{fs: scratch, options: Options{Dir: "/", Root: "/", UID: binUID, GID: binGID}, maxBytes: mostExpansion}
	j.deadline, j.yield = time.Now().Add(math.MaxInt64), func(status error) bool {
		_ = scratch.Await(func() (once error) { // it is only ever pending
			once, status = status, nil
			return once
		})
		return true
	}
	entries, err := j.listEntries(source)
	if err == nil {
		listing.Files, err = j.imageFiles(entries)
	}
	listing.Name, listing.Notes = source.name, j.report.Notes
	return listing, about(source.name, err)
}

func (j *Job) listEntries(source Source) (entries []entry, err error) {
	u := &unpacking{Job: j}
	c, err := source.open(j)
	if err == nil && c.single != nil {
		c.entries, err = u.unpackFile(entry{source.name, c.single})
		c.entries = slices.Concat(u.takeFurther(c.entries)...)
	}
	isDepot := false
	for i := 0; i < len(c.entries) && err == nil; i++ {
		c.entries[i].name, err = cleanName(c.entries[i].name)
		// A depot further down, such as in /var/spool/sw, is part of the tree.
		top, found := strings.CutSuffix("/"+strings.ToLower(c.entries[i].name), "/"+strings.ToLower(depot.IndexPath))
		isDepot = isDepot || found && strings.Count(top, "/") <= 1
	}
	if err == nil && isDepot {
		c.entries, err = u.takeDepots(c.entries)
	}
	if err != nil || len(j.batches) == 0 {
		return c.entries, err
	}
	users, groups, err := j.readOwners()
	for _, b := range j.batches {
		for _, e := range b.entries {
			j.settleOwner(e.file, b.role, users, groups)
		}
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
