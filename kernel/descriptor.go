package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
)

// maxOpenFiles bounds the open files of the whole machine: nfile.
const maxOpenFiles = 8192

type descriptor struct {
	file        *file.File `save:"file"`
	closeOnExec bool       `save:"closeOnExec"`
}

// A fileTable is indexed by descriptor number. Its last entry is always open.
type fileTable []descriptor

func (table fileTable) get(fd int32) (*file.File, error) {
	if fd < 0 || int(fd) >= len(table) || table[fd].file == nil {
		return nil, abi.EBADF
	}
	return table[fd].file, nil
}

func (table fileTable) clone() fileTable {
	for _, d := range table {
		if d.file != nil {
			d.file.Hold()
		}
	}
	return slices.Clone(table)
}

// file returns the file of a call's descriptor. It stays the same for every try of the call,
// even if another thread closes the descriptor.
func (t *thread) file(fd int32) (*file.File, error) {
	if t.call.File == nil {
		f, err := t.p.files.get(fd)
		if err != nil {
			return nil, err
		}
		t.call.File = f.Hold()
	}
	return t.call.File, nil
}

// freeDescriptor returns the lowest unused descriptor that is at least from.
func (p *process) freeDescriptor(from int32) (int32, error) {
	fd := from
	for int(fd) < len(p.files) && p.files[fd].file != nil {
		fd++
	}
	if int64(fd) >= p.limit(abi.RLIMIT_NOFILE) {
		return 0, abi.EMFILE
	}
	return fd, nil
}

// roomForFiles checks, before a call makes them, that n new files can each be given a descriptor.
func (p *process) roomForFiles(n int) (err error) {
	if p.k.files.Count()+n > maxOpenFiles {
		return abi.ENFILE
	}
	for fd := int32(-1); n > 0 && err == nil; n-- {
		fd, err = p.freeDescriptor(fd + 1)
	}
	return err
}

// install gives the caller's reference to f the lowest descriptor. It follows roomForFiles.
func (p *process) install(f *file.File) uint32 {
	fd, _ := p.freeDescriptor(0)
	p.installAt(fd, f)
	return uint32(fd)
}

func (p *process) installAt(fd int32, f *file.File) {
	_ = p.closeDescriptor(fd)
	for int(fd) >= len(p.files) {
		p.files = append(p.files, descriptor{})
	}
	p.files[fd] = descriptor{file: f}
}

func (p *process) closeDescriptor(fd int32) error {
	f, err := p.files.get(fd)
	if err != nil {
		return err
	}
	p.files[fd] = descriptor{}
	for n := len(p.files); n > 0 && p.files[n-1].file == nil; n-- {
		p.files = p.files[:n-1]
	}
	p.dropLocks(f.Node)
	f.Release(p.k.machine())
	p.k.net.Collect()
	return nil
}

func (p *process) closeFiles(which func(descriptor) bool) {
	for fd := 0; fd < len(p.files); fd++ {
		if which(p.files[fd]) {
			_ = p.closeDescriptor(int32(fd))
		}
	}
}

func (p *process) installUntilExec(f *file.File) uint32 {
	fd := p.install(f)
	p.files[fd].closeOnExec = true
	return fd
}

// openNamed serves mq_open and sem_open: it checks the name and that a descriptor is free, and installs what open returns.
func (t *thread) openNamed(nameAddr uint32, open func(name string) (*file.File, error)) (uint32, error) {
	name, err := t.loadObjectName(nameAddr)
	if err == nil {
		err = t.p.roomForFiles(1)
	}
	if err != nil {
		return 0, err
	}
	f, err := open(name)
	if err != nil {
		return 0, err
	}
	return t.p.installUntilExec(f), nil
}

func (t *thread) loadObjectName(addr uint32) (string, error) {
	name, err := t.loadPath(addr)
	if err != nil {
		return "", err
	}
	return name, ipc.CheckName(name)
}
