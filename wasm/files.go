//go:build js

package main

// This file serves the calls on files. The embedding page is the machine's owner, so they have the
// superuser's rights; what they create belongs to the default account, so that its programs can use it.

import (
	"errors"
	"io"
	"path"
	"strconv"
	"strings"
	"syscall/js"
	"time"

	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	permissionBits    = 0o7777
	defaultFileMode   = 0o644
	defaultFolderMode = 0o755
)

var superuser = &vfs.Caller{}

// absolute resolves a name against a folder, leaving dots for the file system to follow.
func absolute(folder, name string) string {
	if name == "" || path.IsAbs(name) {
		return name
	}
	return strings.TrimSuffix(folder, "/") + "/" + name
}

// onPath makes a method of an operation on the path that a call names.
func onPath(operation func(m *machine, name string) (any, error)) method {
	return func(m *machine, params js.Value) task {
		name := absolute(m.user.home, nameIn(params, "path"))
		return func() (any, error) {
			result, err := operation(m, name)
			return result, about(name, err)
		}
	}
}

func describe(name string, stat vfs.Stat) object {
	kind := "special"
	switch stat.Mode & abi.S_IFMT {
	case abi.S_IFREG:
		kind = "file"
	case abi.S_IFDIR:
		kind = "directory"
	case abi.S_IFLNK:
		kind = "symlink"
	}
	return object{
		"name": toName(name), "type": kind, "size": stat.Size, "mode": stat.Mode & permissionBits,
		"uid": stat.UID, "gid": stat.GID, "modified": stat.Mtime / int64(time.Millisecond),
	}
}

func (m *machine) stat(name string) (any, error) {
	node, err := m.fs.Lookup(superuser, name)
	if err != nil {
		return nil, err
	}
	stat, err := node.Stat()
	return describe(path.Base(name), stat), err
}

func (m *machine) readDir(name string) (any, error) {
	files, err := m.fs.ReadDir(superuser, name)
	entries := make([]any, len(files))
	for i, file := range files {
		entries[i] = describe(file.Name, file.Stat)
	}
	return entries, err
}

func (m *machine) inspect(name string) (any, error) {
	report, err := inspect.File(m.fs, name, inspect.Options{})
	if err != nil {
		return nil, err
	}
	return object{
		"kind": string(report.Kind), "description": report.Description, "problems": texts(report.Problems), "warnings": texts(report.Warnings),
	}, nil
}

func (m *machine) remove(name string) (any, error) {
	if _, err := m.fs.LookupLink(superuser, name); err != nil {
		return nil, err
	}
	return nil, m.fs.RemoveAll(superuser, name)
}

func (m *machine) mkdir(name string) (any, error) {
	for end := 1; end <= len(name); end++ {
		if end < len(name) && name[end] != '/' {
			continue
		}
		err := m.fs.Mkdir(superuser, name[:end], defaultFolderMode)
		if err == nil {
			err = m.giveToUser(name[:end])
		}
		if err != nil && !errors.Is(err, abi.EEXIST) {
			return nil, err
		}
	}
	_, err := m.fs.LookupDir(superuser, name)
	return nil, err
}

func (m *machine) giveToUser(name string) error {
	node, err := m.fs.Lookup(superuser, name)
	if err != nil {
		return err
	}
	return node.Chown(superuser, m.user.uid, m.user.gid)
}

// checkRegular refuses anything that has no contents of its own to transfer.
func checkRegular(node vfs.Node) error {
	switch node.Type() {
	case abi.S_IFREG:
		return nil
	case abi.S_IFDIR:
		return abi.EISDIR
	}
	return about("not a regular file", abi.EINVAL)
}

func (m *machine) openFile(name string) (any, error) {
	node, err := m.fs.Open(superuser, name, vfs.OpenOptions{Read: true, Check: checkRegular})
	if err != nil {
		return nil, err
	}
	return m.handles.add(&fileReader{name: name, node: node}), nil
}

type fileReader struct {
	name   string
	node   vfs.Node
	offset int64
}

func (r *fileReader) Read(p []byte) (int, error) {
	count, err := r.node.ReadAt(p, r.offset)
	r.offset += int64(count)
	if count == 0 && err == nil {
		return 0, io.EOF
	}
	return count, about(r.name, err)
}

func (r *fileReader) Close() error {
	r.node.Release()
	return nil
}

func (m *machine) createFile(params js.Value) task {
	mode := params.Get("mode")
	return onPath(func(m *machine, name string) (any, error) {
		name, attributes, err := m.destination(name)
		if err != nil {
			return nil, err
		}
		if !mode.IsUndefined() {
			attributes.Mode = uint32(mode.Int())
		}
		writer := &fileWriter{fs: m.fs, name: name, attributes: attributes}
		if err := writer.open(); err != nil {
			return nil, err
		}
		return m.handles.add(writer), nil
	})(m, params)
}

// destination follows symbolic links to the name that a write would replace, and makes its folder.
// It also returns the owner and mode that the file there has, or that a new one gets.
func (m *machine) destination(name string) (string, vfs.Stat, error) {
	fresh := vfs.Stat{Mode: defaultFileMode, UID: m.user.uid, GID: m.user.gid}
	for range vfs.MaxSymlinks {
		folder, base := path.Split(name)
		node, err := m.fs.LookupLink(superuser, name)
		if errors.Is(err, abi.ENOENT) && base != "" {
			_, err = m.mkdir(folder)
			return name, fresh, err
		}
		if err != nil {
			return name, fresh, err
		}
		if node.Type() != abi.S_IFLNK {
			existing, err := node.Stat()
			return name, existing, errors.Join(err, checkRegular(node))
		}
		target, err := node.Readlink()
		if err != nil {
			return name, fresh, err
		}
		name = absolute(folder, target)
	}
	return name, fresh, abi.ELOOP
}

// A fileWriter fills a draft beside its destination, which only takes the name once it is whole.
type fileWriter struct {
	fs         *vfs.FS
	name       string
	attributes vfs.Stat
	draft      string // empty once it has been renamed
	node       vfs.Node
	offset     int64
}

func (w *fileWriter) open() (err error) {
	folder, _ := path.Split(w.name)
	for serial := 0; ; serial++ {
		w.draft = folder + ".incoming" + strconv.Itoa(serial)
		w.node, err = w.fs.Open(superuser, w.draft, vfs.OpenOptions{Write: true, Create: true, Exclusive: true, Mode: 0o600})
		if !errors.Is(err, abi.EEXIST) {
			return err
		}
	}
}

func (w *fileWriter) Write(p []byte) (int, error) {
	count, err := w.node.WriteAt(p, w.offset)
	w.offset += int64(count)
	return count, about(w.name, err)
}

func (w *fileWriter) Finish() error {
	err := w.node.Chown(superuser, w.attributes.UID, w.attributes.GID)
	if err == nil {
		err = w.node.Chmod(superuser, w.attributes.Mode&permissionBits)
	}
	if err == nil {
		err = w.fs.Rename(superuser, w.draft, w.name)
	}
	if err == nil {
		w.draft = ""
	}
	return about(w.name, err)
}

func (w *fileWriter) Close() (err error) {
	if w.draft != "" {
		if err = w.fs.Unlink(superuser, w.draft); mustWait(err) {
			return err
		}
	}
	w.node.Release()
	return err
}
