package vfs

// This file holds whole-file operations for programs that embed a machine. Like everything else
// here they may return ErrPending, and are then simply repeated; see [FS.Await].

import (
	"errors"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

// MaxReadFile is the size of the largest file that [FS.ReadFile] and [Node.ReadAll] return.
const MaxReadFile = 1 << 30

// ReadFile returns the content of a regular file.
func (fs *FS) ReadFile(c *Caller, path string) ([]byte, error) {
	file, err := fs.Open(c, path, OpenOptions{Read: true})
	if err != nil {
		return nil, err
	}
	defer file.Release()
	return file.ReadAll()
}

// A piecemeal inode keeps what it has read of its content from one try to the next.
type piecemeal interface {
	ReadAll(size int64) ([]byte, error)
}

// ReadAll returns the content of a regular file.
func (n Node) ReadAll() ([]byte, error) {
	if err := n.checkData(0); err != nil {
		return nil, err
	}
	attr, err := n.inode.Stat()
	if err != nil {
		return nil, err
	}
	if attr.Size > MaxReadFile {
		return nil, abi.EFBIG
	}
	if file, ok := n.inode.(piecemeal); ok {
		return file.ReadAll(attr.Size)
	}
	// Waiting comes before allocating, or each retry would cost a buffer the size of the file.
	if file, ok := n.inode.(*tree.Inode); ok {
		if err := file.Fetch(0, attr.Size); err != nil {
			return nil, err
		}
	}
	data := make([]byte, attr.Size)
	count, err := n.inode.ReadAt(data, 0)
	if err != nil {
		return nil, err
	}
	return data[:count], nil
}

// WriteFile sets the content of a regular file, creating it with the given mode if it is missing.
// If the data does not fit, the file stays as it was.
func (fs *FS) WriteFile(c *Caller, path string, data []byte, mode uint32) error {
	p, err := fs.walk(c, path, followLink)
	if err != nil {
		return err
	}
	// Any waiting comes first, so that a crash cannot catch the file made but still empty.
	if dir, ok := p.dir.inode.(*tree.Inode); ok && len(data) > 0 {
		if err := dir.AdmitData(); err != nil {
			return err
		}
	}
	isRegular := func(n Node) error { return n.checkData(0) }
	file, err := fs.Open(c, path, OpenOptions{Write: true, Create: true, Mode: mode, Check: isRegular})
	if err != nil {
		return err
	}
	defer file.Release()
	if err := file.inode.Replace(data); err != nil {
		if p.node.IsZero() {
			_ = p.dir.inode.Remove(p.name) // the error worth reporting is the first
		}
		return err
	}
	file.dropPrivileges(c)
	return nil
}

// MkdirAll makes a directory and those above it that are missing.
func (fs *FS) MkdirAll(c *Caller, path string, mode uint32) error {
	if err := checkPath(path); err != nil {
		return err
	}
	for end := 1; end <= len(path); end++ {
		if end < len(path) && path[end] != '/' {
			continue
		}
		if err := fs.Mkdir(c, path[:end], mode); err != nil && !errors.Is(err, abi.EEXIST) {
			return err
		}
	}
	dir, err := fs.Lookup(c, path)
	if err == nil && !dir.IsDir() {
		return abi.ENOTDIR
	}
	return err
}

// File is a directory entry with its attributes.
type File struct {
	Name string
	Node Node
	Stat
	Target string // of a symbolic link
}

// ReadDir returns what a directory holds, sorted by name, without "." and "..".
func (fs *FS) ReadDir(c *Caller, path string) ([]File, error) {
	dir, err := fs.Lookup(c, path)
	if err != nil {
		return nil, err
	}
	names, err := dir.names(c)
	if err != nil {
		return nil, err
	}
	slices.Sort(names)
	files := make([]File, 0, len(names))
	for _, name := range names {
		file, err := dir.describe(c, name)
		if isMissing(err) {
			continue // the host has removed it meanwhile
		}
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

func (n Node) describe(c *Caller, name string) (file File, err error) {
	file.Name = name
	if file.Node, err = n.step(c, Node{}, name); err != nil {
		return file, err
	}
	if file.Stat, err = file.Node.Stat(); err == nil && file.Node.Type() == abi.S_IFLNK {
		file.Target, err = file.Node.Readlink()
	}
	return file, err
}

func (n Node) names(c *Caller) ([]string, error) {
	if !n.IsDir() {
		return nil, abi.ENOTDIR
	}
	if err := n.permits(c, MayRead); err != nil {
		return nil, err
	}
	var names []string
	err := n.inode.ReadDir(0, func(e driver.Entry) bool {
		names = append(names, e.Name)
		return true
	})
	return names, err
}

// RemoveAll removes a file, or a directory and all that it holds. A missing path is no error.
// It follows no symbolic link, and stops with EBUSY at a mount point.
func (fs *FS) RemoveAll(c *Caller, path string) error {
	top, err := fs.existing(c, strings.TrimRight(path, "/"), keepLink)
	switch {
	case path != "" && strings.Trim(path, "/") == "" || err == nil && top.isDots():
		return abi.EINVAL
	case isMissing(err):
		return nil
	case err != nil:
		return err
	}
	// A stack, not recursion: a guest can nest directories deeper than a browser nests calls.
	for stack := []place{top}; len(stack) > 0; {
		p := stack[len(stack)-1]
		if err := p.dir.mayDestroy(c, p.node); err != nil {
			return err
		}
		err := p.dir.inode.Remove(p.name)
		if err == nil {
			stack = stack[:len(stack)-1]
			continue
		}
		if !errors.Is(err, abi.EEXIST) {
			return err
		}
		if stack, err = p.node.appendChildren(c, stack); err != nil {
			return err
		}
	}
	return nil
}

func (n Node) appendChildren(c *Caller, places []place) ([]place, error) {
	names, err := n.names(c)
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		return nil, abi.EEXIST // a host folder holds something that the guest cannot name
	}
	for _, name := range names {
		child, err := n.step(c, Node{}, name)
		if err != nil {
			return nil, err
		}
		places = append(places, place{dir: n, name: name, node: child})
	}
	return places, nil
}

// Difference tells how a file stands to the base image.
type Difference struct {
	Changed bool     // it is not simply the base image's file
	Opaque  bool     // a directory that shows nothing of the base image's at the same path
	Removed []string // names of the base image that have been removed from this directory
}

// Difference compares the file with the base image.
func (n Node) Difference() Difference {
	file, ok := n.inode.(*tree.Inode)
	if !ok {
		return Difference{Changed: true}
	}
	changed, opaque, removed := file.Difference()
	return Difference{Changed: changed, Opaque: opaque, Removed: removed}
}
