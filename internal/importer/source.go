package importer

// This file reads what is given to an import.

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"time"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A Source is a file or a folder to import.
type Source struct {
	name string
	open func(*Job) (contents, error)
}

// contents is what a Source holds: one file to look into, the entries of a folder, a directory depot, or
// a folder of the machine to search for depots.
type contents struct {
	name     string
	layers   []string // that have been removed already
	isJoined bool     // it was a later piece of another source, and holds nothing

	searched string
	single   *file
	entries  []entry
	depot    finder
}

// A File is one file of a Folder.
type File struct {
	Name    string      // below the folder, with slashes
	Data    io.ReaderAt // nil for a directory
	Size    int64
	ModTime time.Time
}

func (f File) file(j *Job) *file {
	if f.Data == nil {
		return newFile(abi.S_IFDIR)
	}
	result := newFile(abi.S_IFREG)
	result.data, result.modTime = &blob{ReaderAt: inputReader{j, f.Data}, size: f.Size}, f.ModTime
	return result
}

// Data is a file with the given content. The name matters only if it turns out not to be an archive.
func Data(name string, data io.ReaderAt, size int64) Source {
	return Source{name, func(j *Job) (contents, error) { return contents{single: File{Data: data, Size: size}.file(j)}, nil }}
}

// Folder is a folder with the given files. Archives among them stay as they are.
func Folder(name string, files []File) Source {
	return Source{name, func(j *Job) (contents, error) {
		c := contents{entries: []entry{{name, newFile(abi.S_IFDIR)}}}
		for _, f := range files {
			c.entries = append(c.entries, entry{name + "/" + f.Name, f.file(j)})
		}
		return c, j.countFiles(len(files))
	}}
}

// Host is a file or folder of the host. Its owners are not kept.
func Host(name string) Source {
	absolute, _ := filepath.Abs(name) // if there is no current folder, opening the name will say so
	base := filepath.Base(absolute)
	return Source{base, func(j *Job) (c contents, err error) {
		top, err := filepath.EvalSymlinks(name)
		if err != nil {
			return c, unreadable(err)
		}
		err = filepath.WalkDir(top, func(at string, found fs.DirEntry, err error) error {
			var f *file
			if err == nil {
				f, err = hostFile(j, at, found)
			}
			if err != nil {
				return unreadable(err)
			}
			if at == top && !found.IsDir() {
				c.single = f
				return nil
			}
			below, _ := filepath.Rel(top, at) // it is below
			c.entries = append(c.entries, entry{path.Join(base, filepath.ToSlash(below)), f})
			return j.countFiles(1)
		})
		return c, err
	}}
}

// IsPacked reports whether a file of the host is compressed or an archive, or a folder is a depot.
func IsPacked(name string) bool {
	if _, err := os.Stat(filepath.Join(name, filepath.FromSlash(depot.IndexPath))); err == nil {
		return true
	}
	return formatOf(hostStart(name)) != nil
}

func hostStart(name string) []byte {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	start := make([]byte, sniffSize)
	count, _ := hostReader(name).ReadAt(start, 0) // whoever reads it next will report a failure
	return start[:count]
}

func hostFile(j *Job, name string, found fs.DirEntry) (*file, error) {
	info, err := found.Info()
	if err != nil {
		return nil, err
	}
	f := newFile(abi.S_IFDIR)
	switch {
	case info.Mode().IsRegular():
		f = File{Data: hostReader(name), Size: info.Size()}.file(j)
	case info.Mode()&fs.ModeSymlink != 0:
		f.kind = abi.S_IFLNK
		f.target, err = os.Readlink(name)
	case !info.IsDir():
		return nil, errors.New(name + " is neither a regular file nor a folder")
	}
	f.mode, f.modTime = int64(info.Mode().Perm()), info.ModTime()
	return f, err
}

// A hostReader opens its file for each read, so that a folder of any size needs one descriptor.
type hostReader string

func (name hostReader) ReadAt(p []byte, offset int64) (int, error) {
	f, err := os.Open(string(name))
	if err != nil {
		return 0, err
	}
	defer f.Close()
	return f.ReadAt(p, offset)
}

func unreadable(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return refuse(Unreadable, "cannot read %s: %v", pathErr.Path, pathErr.Err)
	}
	return refuse(Unreadable, "cannot read it: %v", err)
}

// An inputReader keeps a failure to read from being taken for damage.
type inputReader struct {
	job *Job
	io.ReaderAt
}

func (r inputReader) ReadAt(p []byte, offset int64) (int, error) {
	if err := r.job.pause(); err != nil {
		return 0, err
	}
	count, err := r.ReaderAt.ReadAt(p, offset)
	if err != nil && !errors.Is(err, io.EOF) {
		err = unreadable(err)
	}
	return count, err
}

// Guest is a file or folder of the machine itself, such as a depot on a mounted disc.
func Guest(name string) Source {
	base := path.Base(path.Clean("/" + name))
	return Source{base, func(j *Job) (c contents, err error) {
		find := func(below string) (*file, error) { return j.guestFileAt(path.Join(name, below)) }
		top, err := find(".")
		switch {
		case err != nil:
			return c, err
		case top == nil:
			return c, abi.ENOENT
		case top.kind == abi.S_IFREG:
			return contents{single: top}, nil
		case top.kind != abi.S_IFDIR:
			return c, refuse(Unreadable, "it is neither a regular file nor a folder")
		}
		// A disc may hold hundreds of products, of which only the chosen ones need be looked at.
		if index, err := find(depot.IndexPath); err != nil || index != nil && j.isIndex(index) {
			return contents{depot: find}, err
		}
		c.entries, err = j.walkGuest(name, entry{base, top})
		return c, err
	}}
}

func (j *Job) walkGuest(dir string, top entry) ([]entry, error) {
	entries, linked := []entry{top}, map[vfs.Node]*file{}
	for i := 0; i < len(entries); i++ {
		if entries[i].kind != abi.S_IFDIR {
			continue
		}
		below := entries[i].name[len(top.name):]
		found, err := awaitValue(j, func() ([]vfs.File, error) { return j.fs.ReadDir(superuser, dir+"/"+below) })
		if err != nil {
			return nil, err
		}
		for _, f := range found {
			if linked[f.Node] == nil {
				linked[f.Node] = j.guestFile(f)
			}
			entries = append(entries, entry{entries[i].name + "/" + f.Name, linked[f.Node]})
		}
		if err := j.countFiles(len(found)); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// guestFileAt returns nil for a name that is missing.
func (j *Job) guestFileAt(name string) (*file, error) {
	var found vfs.File
	err := j.await(func() (err error) {
		if found.Node, err = j.fs.Lookup(superuser, name); err == nil {
			found.Stat, err = found.Node.Stat()
		}
		return err
	})
	if errors.Is(err, abi.ENOENT) || errors.Is(err, abi.ENOTDIR) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return j.guestFile(found), nil
}

func (j *Job) guestFile(found vfs.File) *file {
	f := newFile(found.Mode & abi.S_IFMT)
	f.mode, f.uid, f.gid = int64(found.Mode&permissionBits), int64(found.UID), int64(found.GID)
	f.modTime, f.device, f.target = time.Unix(0, found.Mtime), found.Rdev, found.Target
	if f.kind == abi.S_IFREG {
		f.data = &blob{ReaderAt: nodeReader{j, j.hold(found.Node)}, size: found.Size}
	}
	return f
}

// read turns the sources into batches.
func (j *Job) read(sources []Source) error {
	opened := make([]contents, len(sources))
	j.maxBytes = leastExpansion
	for i, source := range sources {
		c, err := source.open(j)
		if err != nil {
			return about(source.name, err)
		}
		c.name = source.name
		if opened[i] = c; c.depot != nil || c.searched != "" {
			j.maxBytes = mostExpansion // its size is not known
		}
		for _, e := range append(c.entries, entry{file: c.single}) {
			if e.file != nil && e.data != nil {
				j.progress.Total += e.data.size
			}
		}
	}
	if j.maxBytes = min(max(j.maxBytes, expansionRatio*j.progress.Total), mostExpansion); j.options.MaxBytes > 0 {
		j.maxBytes = j.options.MaxBytes
	}
	if err := joinSources(opened); err != nil {
		return err
	}
	for _, c := range opened {
		if c.isJoined {
			continue
		}
		if err := j.readSource(c); isFault(err) && isNumberedPiece(c.name) {
			return about(c.name+" (give all its pieces together)", err)
		} else if err != nil {
			return about(c.name, err)
		}
	}
	return j.checkChoices()
}

func (j *Job) readSource(c contents) (err error) {
	j.progress.Name = c.name
	u := &unpacking{Job: j, layers: c.layers}
	switch {
	case c.searched != "":
		u.layers = []string{"folder"}
		s := search{Job: j}
		if err = s.in(guestTree{j, c.searched}, c.searched); err == nil {
			err = u.addFound(s.found)
		}
	case c.depot != nil:
		u.layers = []string{"folder", depotLayer}
		err = j.addDepot(c.depot)
	case c.single != nil:
		before := j.progress.Done
		c.single.data.ReaderAt = progressReader{c.single.data.ReaderAt, &j.progress, before}
		if c.entries, err = u.unpackFile(entry{c.name, c.single}); err == nil {
			err = u.addGroups(c.entries)
		}
		j.progress.Done = before + c.single.data.size
	default:
		u.layers = []string{"folder"}
		err = u.addEntries(c.entries)
	}
	j.report.Sources = append(j.report.Sources, Imported{c.name, u.layers})
	return err
}

// A progressReader reports how far into a source the reading has come.
type progressReader struct {
	io.ReaderAt
	progress *Progress
	before   int64
}

func (r progressReader) ReadAt(p []byte, offset int64) (int, error) {
	if r.progress.Phase == Reading {
		r.progress.Done = r.before + offset
	}
	return r.ReaderAt.ReadAt(p, offset)
}
