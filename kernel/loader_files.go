package kernel

import (
	"io"
	"io/fs"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/loader"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// loaderFiles is the file tree as the loader sees it, on behalf of one process.
type loaderFiles struct {
	k      *Kernel
	caller *vfs.Caller
}

func (p *process) loaderFiles() loaderFiles { return loaderFiles{p.k, p.caller()} }

func (l loaderFiles) Open(path string) (loader.File, error) {
	node, err := l.k.fs.Lookup(l.caller, path)
	switch {
	case wait.WillRetry(err):
		return nil, err
	case err != nil || node.Type() != abi.S_IFREG:
		return nil, fs.ErrNotExist
	case node.Access(l.caller, vfs.MayRead) != nil:
		return nil, fs.ErrPermission
	}
	return l.k.loaderFile(node)
}

type loaderFile struct {
	k    *Kernel
	node vfs.Node
	stat vfs.Stat
}

func (k *Kernel) loaderFile(node vfs.Node) (loader.File, error) {
	stat, err := node.Stat()
	return loaderFile{k, node, stat}, err
}

func (f loaderFile) Size() int64 { return f.stat.Size }

func (f loaderFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.node.ReadAt(p, offset)
	if err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

func (f loaderFile) Identity() loader.Identity {
	return loader.Identity{Device: uint64(f.stat.Dev), Inode: uint64(f.stat.Ino), Version: f.node.Version()}
}

func (f loaderFile) Object() *mem.Object {
	m := f.k.mapFile(f.node)
	m.text = true
	return m.pages
}

func (t *thread) symbolize(addr uint32) string {
	return t.p.memory.program.Symbolize(t.p.loaderFiles(), addr)
}
