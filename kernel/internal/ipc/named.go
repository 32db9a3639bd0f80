package ipc

import (
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// named is what POSIX message queues and named semaphores share. A program holds one by a
// descriptor, which cannot be read or written.
type named struct {
	file.AlwaysReady `save:"alwaysReady"`
	Name             string      `save:"Name"`
	Perm             abi.IpcPerm `save:"Perm"`
	Info             vfs.Stat    `save:"Info"`
}

func (n *named) entry() *named                        { return n }
func (n *named) Stat() vfs.Stat                       { return n.Info }
func (*named) Read(*file.File, *file.Transfer) error  { return abi.EINVAL }
func (*named) Write(*file.File, *file.Transfer) error { return abi.EINVAL }

type namedObject interface {
	comparable
	file.Object
	entry() *named
}

// CheckName refuses a name for a POSIX object unless it is a path from the root with no . or .. in it.
func CheckName(name string) error {
	parts := strings.Split(name, "/")
	for _, part := range parts[1:] {
		if len(part) > vfs.MaxName {
			return abi.ENAMETOOLONG
		} else if part == "" || part == "." || part == ".." {
			return abi.EINVAL
		}
	}
	if parts[0] != "" || len(parts) == 1 {
		return abi.EINVAL
	}
	return nil
}

func findNamed[T namedObject](table []T, name string) int {
	return slices.IndexFunc(table, func(o T) bool { return o.entry().Name == name })
}

// openNamed serves mq_open and sem_open, whose flags and mode are those of open(2).
func openNamed[T namedObject](c file.Caller, table *[]T, name string, flags, mode uint32, create func(named) (T, error)) (object T, f *file.File, err error) {
	i := findNamed(*table, name)
	want := map[uint32]uint32{abi.O_RDONLY: vfs.MayRead, abi.O_WRONLY: vfs.MayWrite, abi.O_RDWR: vfs.MayRead | vfs.MayWrite}[flags&abi.O_ACCMODE]
	switch {
	case want == 0:
		err = abi.EINVAL
	case i >= 0 && flags&abi.O_CREAT != 0 && flags&abi.O_EXCL != 0:
		err = abi.EEXIST
	case i >= 0:
		object = (*table)[i]
		err = check(c, object.entry().Perm, want)
	case flags&abi.O_CREAT == 0:
		err = abi.ENOENT
	case len(*table) >= maxObjects:
		err = abi.ENOSPC
	default:
		who := c.Identity()
		mode &= 0o777 &^ who.Umask
		if object, err = create(named{Name: name, Perm: newPerm(who, mode), Info: file.AnonymousStat(c.Machine(), mode, who)}); err == nil {
			*table = append(*table, object)
		}
	}
	if err != nil {
		return object, nil, err
	}
	return object, file.New(c.Machine(), object, vfs.Node{}, flags&(abi.O_ACCMODE|abi.O_NONBLOCK)), nil
}

func unlinkNamed[T namedObject](c file.Caller, table *[]T, name string) (object T, err error) {
	switch i := findNamed(*table, name); {
	case i < 0:
		return object, abi.ENOENT
	case !owns(c, (*table)[i].entry().Perm):
		return object, abi.EACCES
	default:
		object = (*table)[i]
	}
	*table, object.entry().Name = lists.Remove(*table, object), ""
	return object, nil
}
