package exhibit

// This file gives packing its places to read and write, which are the host's folders or lie in memory.

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"testing/fstest"
)

// largestInMemory bounds an exhibit that is packed or reopened in memory, of which WebAssembly has 4 GiB at most.
const largestInMemory = 1 << 30

var errTooLarge = fmt.Errorf("the studio holds at most %d GiB, compressed: use quadrant pack for a larger exhibit", largestInMemory>>30)

// A folder holds files by names with slashes. Its write does not keep the data.
type folder struct {
	fs.FS
	write func(name string, data []byte) error
}

func hostFolder(dir string) folder {
	return folder{os.DirFS(dir), func(name string, data []byte) error { return writeFile(dir, name, data) }}
}

func memoryFolder() folder {
	files, size := fstest.MapFS{}, 0
	return folder{files, func(name string, data []byte) error {
		if size += len(data); size > largestInMemory {
			return errTooLarge
		}
		files[name] = &fstest.MapFile{Data: bytes.Clone(data), Mode: 0o644}
		return nil
	}}
}

func (f folder) read(name string) ([]byte, error) { return fs.ReadFile(f.FS, name) }

func (f folder) below(dir string) folder {
	files, _ := fs.Sub(f.FS, dir) // only a bad name fails
	return folder{files, func(name string, data []byte) error { return f.write(path.Join(dir, name), data) }}
}

func writeFile(dir, name string, data []byte) error {
	file := filepath.Join(dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	return os.WriteFile(file, data, 0o666)
}

// open opens a file that the value at a place names.
func (d *Draft) open(place, name string) (fs.File, error) {
	if d.inputs != nil {
		return d.inputs.Open(path.Clean(name))
	}
	return os.Open(d.hostPath(place, name))
}

// readFile reads a file that the value at a place names.
func (d *Draft) readFile(place, name string) ([]byte, error) {
	if d.inputs != nil {
		return fs.ReadFile(d.inputs, path.Clean(name))
	}
	return os.ReadFile(d.hostPath(place, name))
}
