package volume

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
)

// File is one name that [Walk] has reached.
type File struct {
	Path string // from the root, with no leading slash; "." for the root
	ID   ID
	Attr Attr
}

// Walk visits every name, each directory before what it holds. A visit may return [fs.SkipDir] for a
// directory. A directory that is reached twice is damage, so a volume that loops is refused.
func Walk(v FS, visit func(File) error) error {
	w := walker{volume: v, visit: visit, seen: map[ID]bool{}}
	return w.walk(".", v.Root(), 0)
}

type walker struct {
	volume FS
	visit  func(File) error
	seen   map[ID]bool
	names  int
}

func (w *walker) walk(name string, id ID, depth int) error {
	attr, err := w.volume.Stat(id)
	if err != nil {
		return fmt.Errorf("%q: %w", name, err)
	}
	isDir := attr.Type() == TypeDir
	switch w.names++; {
	case w.names > MaxEntries:
		return fmt.Errorf("%w: it has more than %d names", ErrUnsupported, MaxEntries)
	case depth > MaxDepth:
		return fmt.Errorf("%w: its directories are more than %d deep", ErrUnsupported, MaxDepth)
	case isDir && w.seen[id]:
		return fmt.Errorf("%w: the directory %q is also in another place", ErrDamaged, name)
	}
	if err := w.visit(File{name, id, attr}); err != nil || !isDir {
		if errors.Is(err, fs.SkipDir) {
			return nil
		}
		return err
	}
	w.seen[id] = true
	entries, err := w.volume.ReadDir(id)
	if err != nil {
		return fmt.Errorf("%q: %w", name, err)
	}
	for _, entry := range entries {
		if err := w.walk(path.Join(name, entry.Name), entry.ID, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// Open returns a reader of a regular file.
func Open(v FS, file File) *io.SectionReader {
	return io.NewSectionReader(fileReader{v, file.ID}, 0, file.Attr.Size)
}

type fileReader struct {
	volume FS
	id     ID
}

func (r fileReader) ReadAt(p []byte, offset int64) (int, error) {
	return r.volume.ReadAt(r.id, p, offset)
}
