package exhibit

// This file turns what was installed in a machine into the files of a layer.

import (
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

var superuser = &vfs.Caller{}

// changes lists how one tree differs from another that has the same image and no changes.
type changes struct {
	changed, pristine *vfs.FS
	outside           map[vfs.Node]*io.SectionReader
	files             []fsimage.File
	firstNames        map[vfs.Node]string
	progress          importer.Progress
	watch             func(importer.Progress)
}

// changedFiles returns files whose content is read from changed, which must stay open and unchanged.
// Outside has the content of files that are empty there, to save copying it.
// Unless watch is nil, it hears how much of that content has been read.
func changedFiles(changed, pristine *vfs.FS, outside map[vfs.Node]*io.SectionReader, watch func(importer.Progress)) ([]fsimage.File, error) {
	root, err := changed.Lookup(superuser, "/")
	if err != nil {
		return nil, err
	}
	stat, err := root.Stat()
	if err != nil {
		return nil, err
	}
	c := changes{changed: changed, pristine: pristine, outside: outside, firstNames: map[vfs.Node]string{}, watch: watch}
	c.progress.Phase = "compressing"
	err = c.add("/", vfs.File{Node: root, Stat: stat})
	return c.files, err
}

func (c *changes) add(name string, found vfs.File) error {
	if first, linked := c.firstNames[found.Node]; linked {
		c.files = append(c.files, fsimage.File{Path: name, Link: first})
		return nil
	}
	c.firstNames[found.Node] = name
	file := fsimage.File{
		Path: name, Mode: found.Mode, UID: found.UID, GID: found.GID, Rdev: found.Rdev,
		Mtime: max(1, found.Mtime/int64(time.Second)), Target: found.Target,
	}
	if found.Mode&abi.S_IFMT == abi.S_IFREG {
		content := cmp.Or(c.outside[found.Node], io.NewSectionReader(waitingReader{c.changed, found.Node}, 0, found.Size))
		file.Content = io.NewSectionReader(watchedReader{c, content}, 0, content.Size())
		c.progress.Total += content.Size()
	}
	if c.files = append(c.files, file); !found.Node.IsDir() {
		return nil
	}
	children, err := c.changed.ReadDir(superuser, name)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	for _, child := range children {
		// What the kernel mounts, such as /dev, is its own.
		if child.Dev == found.Dev && child.Node.Difference().Changed {
			if err := c.add(path.Join(name, child.Name), child); err != nil {
				return err
			}
		}
	}
	// With no directory of this name before, nothing has been removed from it.
	if before, err := c.pristine.LookupLink(superuser, name); err == nil && before.IsDir() {
		return c.addRemovals(name, children)
	}
	return nil
}

func (c *changes) addRemovals(dir string, now []vfs.File) error {
	before, err := c.pristine.ReadDir(superuser, dir)
	for _, old := range before {
		if !slices.ContainsFunc(now, func(f vfs.File) bool { return f.Name == old.Name }) {
			c.files = append(c.files, fsimage.Removal(path.Join(dir, old.Name)))
		}
	}
	return err
}

// A waitingReader blocks while a file's data is on its way.
type waitingReader struct {
	fs   *vfs.FS
	node vfs.Node
}

func (r waitingReader) ReadAt(p []byte, offset int64) (count int, err error) {
	err = r.fs.Await(func() (err error) {
		count, err = r.node.ReadAt(p, offset)
		return err
	})
	if err == nil && count < len(p) {
		err = io.EOF
	}
	return count, err
}

// A watchedReader counts what is read as progress.
type watchedReader struct {
	*changes
	content io.ReaderAt
}

func (r watchedReader) ReadAt(p []byte, offset int64) (int, error) {
	count, err := r.content.ReadAt(p, offset)
	if r.progress.Done += int64(count); r.watch != nil {
		r.watch(r.progress)
	}
	return count, err
}
