package kernel

import (
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// named is what POSIX message queues and named semaphores share. A program holds one by a
// descriptor, which cannot be read or written.
type named struct {
	alwaysReady `save:"alwaysReady"`
	Name        string      `save:"Name"`
	Perm        abi.IpcPerm `save:"Perm"`
	Info        vfs.Stat    `save:"Info"`
}

func (n *named) entry() *named                  { return n }
func (n *named) stat() vfs.Stat                 { return n.Info }
func (*named) read(*openFile, *transfer) error  { return abi.EINVAL }
func (*named) write(*openFile, *transfer) error { return abi.EINVAL }

type namedObject interface {
	comparable
	fileObject
	entry() *named
}

// loadObjectName reads the name of a POSIX object: a path from the root with no . or .. in it.
func (t *thread) loadObjectName(addr uint32) (string, error) {
	name, err := t.loadPath(addr)
	if err != nil {
		return "", err
	}
	parts := strings.Split(name, "/")
	for _, part := range parts[1:] {
		if len(part) > vfs.MaxName {
			return "", abi.ENAMETOOLONG
		} else if part == "" || part == "." || part == ".." {
			return "", abi.EINVAL
		}
	}
	if parts[0] != "" || len(parts) == 1 {
		return "", abi.EINVAL
	}
	return name, nil
}

func findNamed[T namedObject](t *thread, table []T, nameAddr uint32) (name string, i int, err error) {
	name, err = t.loadObjectName(nameAddr)
	return name, slices.IndexFunc(table, func(o T) bool { return o.entry().Name == name }), err
}

// openNamed serves mq_open and sem_open, whose first three arguments are those of open(2).
func openNamed[T namedObject](t *thread, table *[]T, a args, create func(named) (T, error)) (object T, fd uint32, err error) {
	flags := a[1]
	name, i, err := findNamed(t, *table, a[0])
	if err == nil {
		err = t.p.roomForFiles(1)
	}
	want := map[uint32]uint32{abi.O_RDONLY: vfs.MayRead, abi.O_WRONLY: vfs.MayWrite, abi.O_RDWR: vfs.MayRead | vfs.MayWrite}[flags&abi.O_ACCMODE]
	switch {
	case err != nil:
	case want == 0:
		err = abi.EINVAL
	case i >= 0 && flags&abi.O_CREAT != 0 && flags&abi.O_EXCL != 0:
		err = abi.EEXIST
	case i >= 0:
		object = (*table)[i]
		err = t.checkIPC(object.entry().Perm, want)
	case flags&abi.O_CREAT == 0:
		err = abi.ENOENT
	case len(*table) >= maxIPCObjects:
		err = abi.ENOSPC
	default:
		mode := a[2] & 0o777 &^ t.p.umask
		if object, err = create(named{Name: name, Perm: t.newPerm(mode), Info: t.k.anonymousStat(mode, t.p.creds)}); err == nil {
			*table = append(*table, object)
		}
	}
	if err != nil {
		return object, 0, err
	}
	return object, t.p.installUntilExec(t.k.newFile(object, vfs.Node{}, flags&(abi.O_ACCMODE|abi.O_NONBLOCK))), nil
}

func unlinkNamed[T namedObject](t *thread, table *[]T, nameAddr uint32) (object T, err error) {
	switch _, i, err := findNamed(t, *table, nameAddr); {
	case err != nil:
		return object, err
	case i < 0:
		return object, abi.ENOENT
	case !t.owns((*table)[i].entry().Perm):
		return object, abi.EACCES
	default:
		object = (*table)[i]
	}
	*table, object.entry().Name = remove(*table, object), ""
	return object, nil
}

func (p *process) installUntilExec(f *openFile) uint32 {
	fd := p.install(f)
	p.files[fd].closeOnExec = true
	return fd
}
