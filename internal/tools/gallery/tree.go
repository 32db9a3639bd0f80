package main

// This file brings the output folder up to date, changing only what differs.

import (
	"bytes"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

// A tree is the next edition of a folder. Until commit, the folder gains only files that nothing names.
type tree struct {
	folder string
	files  map[string]func() error // each puts one in place
}

func newTree(folder string) tree { return tree{folder, map[string]func() error{}} }

func (t tree) path(name string) string { return filepath.Join(t.folder, filepath.FromSlash(name)) }

func (t tree) write(name string, data []byte) error {
	t.files[name] = func() error {
		if old, err := os.ReadFile(t.path(name)); err == nil && bytes.Equal(old, data) {
			return nil
		}
		return t.replace(name, data)
	}
	return nil
}

func (t tree) copy(name, from string) error {
	data, err := os.ReadFile(from)
	return errors.Join(err, t.write(name, data))
}

// copyPinned is copy for a large file whose name stands for its content.
func (t tree) copyPinned(name, from string) error {
	info, err := os.Stat(from)
	if err == nil && int64(t.keep(name)) != info.Size() {
		return t.copy(name, from)
	}
	return err
}

// keep carries a file over from the last edition, and returns its size, or 0 if it is not there.
func (t tree) keep(name string) int {
	t.files[name] = func() error { return nil }
	info, err := os.Stat(t.path(name))
	if err != nil {
		return 0
	}
	return int(info.Size())
}

// replace never lets a part of a file be seen, not even after an interruption.
func (t tree) replace(name string, data []byte) error {
	file := t.path(name)
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(file+".new", data, 0o666); err != nil {
		return err
	}
	return os.Rename(file+".new", file)
}

func (t tree) commit() error {
	// What names other files arrives last.
	for _, name := range append(slices.Sorted(maps.Keys(t.files)), ports.OutlineFile, ports.CatalogueFile) {
		if err := t.files[name](); err != nil {
			return err
		}
	}
	for _, folder := range []string{ports.Folder, "gallery"} {
		err := fs.WalkDir(os.DirFS(t.folder), folder, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || t.files[name] != nil {
				return err
			}
			return os.Remove(t.path(name))
		})
		if err != nil {
			return err
		}
	}
	return nil
}
