package importer

// This file describes what an import will make, whatever the format, and keeps its names within the target.

import (
	"cmp"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	absent         = depot.Absent
	permissionBits = 0o7777
	executeBits    = 0o111
)

// An entry is one name of a file. Hard links are entries with the same file.
type entry struct {
	name string
	*file
}

type file struct {
	kind           uint32 // the S_IFMT bits
	mode, uid, gid int64  // or absent
	owner, group   string // preferred to the numbers if the machine knows them
	modTime        time.Time
	device         uint32
	target         string // of a symbolic link
	data           *blob  // of a regular file
	// linkTo, if set, is the name of a file that the machine has already, of which this is a hard link.
	linkTo string

	content content  // once it has been prepared
	node    vfs.Node // once it has been installed
}

func newFile(kind uint32) *file { return &file{kind: kind, mode: absent, uid: absent, gid: absent} }

// A blob is the data of a file: a part of a source, or a file in the stage.
type blob struct {
	io.ReaderAt
	size   int64
	staged string // its path, if it is in the stage and no file has claimed it
	node   vfs.Node
}

func (b *blob) reader() *io.SectionReader { return io.NewSectionReader(b, 0, b.size) }

// start returns the first bytes.
func (b *blob) start(count int64) ([]byte, error) {
	data := make([]byte, min(count, b.size))
	_, err := io.ReadFull(b.reader(), data)
	return data, blame("file", err)
}

// A batch is entries that go below one directory.
type batch struct {
	dir     string
	entries []entry
	role    role
}

type role int

const (
	ordinary role = iota
	depotFiles
	depotCatalog // installed first, since it has the scripts
)

func (j *Job) countFiles(count int) error {
	if j.files += count; j.files > MaxFiles {
		return tooManyFiles()
	}
	return j.pause()
}

func tooManyFiles() error {
	return refuse(TooLarge, "it holds more than the limit of %d files", MaxFiles)
}

// cleanName returns a name relative to the target, which is itself ".".
func cleanName(name string) (string, error) {
	parts := strings.Split(name, "/")
	clean := path.Clean(strings.TrimLeft(name, "/"))
	switch {
	case len(name) > vfs.MaxPath || slices.ContainsFunc(parts, func(part string) bool { return len(part) > vfs.MaxName }):
		return "", refuse(TooLarge, "the name %.60q... is too long: the limit is %d bytes, and %d for each part", name, vfs.MaxPath, vfs.MaxName)
	case clean == ".." || strings.HasPrefix(clean, "../"):
		return "", refuse(Unsafe, "the path %q would leave the target folder", name)
	case name == "" || strings.Contains(name, "\x00"):
		return "", refuse(Damaged, "%q cannot be the name of a file", name)
	}
	return clean, nil
}

// addGroups queues the entries of a file, and of any archives that followed the first in it.
func (u *unpacking) addGroups(first []entry) error {
	for _, entries := range u.takeFurther(first) {
		if err := u.addEntries(entries); err != nil {
			return err
		}
		if last := len(u.layers) - 1; last > 0 && u.layers[last] == depotLayer && u.layers[last-1] == depotLayer {
			u.layers = u.layers[:last]
		}
	}
	return nil
}

// addEntries queues what a source held: its depots, and any files beside them.
func (u *unpacking) addEntries(entries []entry) (err error) {
	var absolute string
	for i, e := range entries {
		if entries[i].name, err = cleanName(e.name); err != nil {
			return err
		}
		if entries[i].name == "." && e.kind != abi.S_IFDIR {
			return refuse(Damaged, "%q cannot be the name of a file", e.name)
		}
		if path.IsAbs(e.name) && e.kind != abi.S_IFDIR {
			absolute = cmp.Or(absolute, e.name)
			u.noteMoved(e.name)
		}
	}
	layers := len(u.layers)
	if entries, err = u.takeDepots(entries); err != nil || len(entries) == 0 {
		return err
	}
	if u.isChoosing() && len(u.layers) == layers {
		if found, err := u.searchEntries(entries); found || err != nil {
			return err
		}
	}
	if absolute != "" && path.Clean(u.options.Dir) != "/" {
		u.report.Relocated = true
		u.note("Absolute paths such as %s were put below %s. Import into / to put them where they were.", absolute, u.options.Dir)
	}
	u.batches = append(u.batches, batch{u.options.Dir, entries, ordinary})
	return nil
}
