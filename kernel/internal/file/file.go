// Package file holds open files, and the reads and writes that reach the objects behind them.
//
// Its Caller and Machine are all that such an object knows of the rest of the kernel.
package file

import (
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// FlagNBIO is the third way not to block, which FIOSNBIO sets and F_GETFL does not show.
const FlagNBIO = 1 << 30

// An Object is what reads and writes reach: a file on a disk, a pipe, a device.
type Object interface {
	// Read and Write move data, and return nil once the call is complete. They park the call
	// themselves, through File.Wait, and are called again with the same transfer.
	Read(f *File, x *Transfer) error
	Write(f *File, x *Transfer) error
	// Poll returns the POLL events that hold now, and the queue that is woken when they may change.
	Poll(f *File) (int16, *wait.Queue)
	// Close is called when the last descriptor for f has gone.
	Close(machine Machine, f *File)
}

// What an Object may offer besides.
type (
	// A Controllable object has requests of ioctl.
	Controllable interface {
		Ioctl(c Caller, f *File, request, arg uint32) (uint32, error)
	}
	// A Countable object knows how many bytes a read would return.
	Countable interface{ Unread() int }
	// A Seekable object has an offset.
	Seekable interface {
		Size(f *File) (int64, error)
	}
	// An Anonymous object has no node, and describes itself to fstat.
	Anonymous interface{ Stat() vfs.Stat }
	// A MessageSink takes a line from the kernel at once, whatever its flow control says.
	MessageSink interface {
		Message(machine Machine, f *File, text []byte)
	}
)

// The events of poll(2) for ordinary data.
const (
	PollRead  = abi.POLLIN | abi.POLLRDNORM
	PollWrite = abi.POLLOUT | abi.POLLWRNORM
)

// AlwaysReady is the part of an Object that never makes anyone wait.
type AlwaysReady struct{}

func (AlwaysReady) Poll(*File) (int16, *wait.Queue) { return PollRead | PollWrite, nil }
func (AlwaysReady) Close(Machine, *File)            {}

// A File is the result of one open, which dup and fork share.
type File struct {
	Object Object   `save:"object"`
	Node   vfs.Node `save:"node"` // held; zero for an anonymous object
	Flags  uint32   `save:"flags"`
	Offset int64    `save:"offset"`
	Owner  int32    `save:"owner"` // who gets SIGIO: a pid, or if negative a group
	refs   int      `save:"refs"`
}

// A Table is what a machine's open files have in common.
type Table struct {
	open      int    `save:"openFiles"`
	lastInode uint32 `save:"lastInode"` // of objects that have no name
	// One call runs at a time, so all can share these.
	scratch  []byte   `save:"-"`
	transfer Transfer `save:"-"`
}

// Count returns how many files are open.
func (table *Table) Count() int { return table.open }

// Scratch returns ChunkSize bytes, for use within one try of a call.
func (table *Table) Scratch() []byte {
	if table.scratch == nil {
		table.scratch = make([]byte, ChunkSize)
	}
	return table.scratch
}

// New opens an object, and takes over the caller's hold on the node.
func New(machine Machine, object Object, node vfs.Node, flags uint32) *File {
	machine.Files().open++
	return &File{Object: object, Node: node, Flags: flags, refs: 1}
}

// Refs counts the descriptors, calls and messages that hold the file.
func (f *File) Refs() int { return f.refs }

// SignalTarget returns the file's owner.
func (f *File) SignalTarget() int32 { return f.Owner }

// Hold adds a reference.
func (f *File) Hold() *File {
	f.refs++
	return f
}

// Release drops a reference, and with the last closes the file.
func (f *File) Release(machine Machine) {
	if f.refs--; f.refs > 0 {
		return
	}
	machine.Files().open--
	f.SetAsync(false)
	f.Object.Close(machine, f)
	if !f.Node.IsZero() {
		f.Node.Release()
	}
}

func (f *File) Readable() bool    { return f.Flags&abi.O_ACCMODE != abi.O_WRONLY }
func (f *File) Writable() bool    { return f.Flags&abi.O_ACCMODE != abi.O_RDONLY }
func (f *File) Nonblocking() bool { return f.Flags&(abi.O_NONBLOCK|abi.O_NDELAY|FlagNBIO) != 0 }

// MaxOffset is the largest offset that the program which opened the file can represent.
func (f *File) MaxOffset() int64 {
	if f.Flags&abi.O_LARGEFILE != 0 {
		return vfs.MaxFileSize
	}
	return math.MaxInt32
}

// Wait is what a read or write does when it cannot go on. Under O_NDELAY it ends with what it has,
// even if that is nothing.
func (f *File) Wait(c Caller, q *wait.Queue) error {
	switch {
	case f.Flags&abi.O_NONBLOCK != 0:
		return abi.EAGAIN
	case f.Flags&abi.O_NDELAY != 0:
		return nil
	case f.Flags&FlagNBIO != 0:
		return abi.EWOULDBLOCK
	}
	return c.Sleep(q)
}

// Async reports whether the file's owner gets SIGIO.
func (f *File) Async() bool {
	_, q := f.Object.Poll(f)
	return q != nil && q.Listening(f)
}

func (f *File) SetAsync(on bool) {
	if _, q := f.Object.Poll(f); q != nil {
		q.Listen(f, on)
	}
}

func (f *File) Stat() (vfs.Stat, error) {
	if object, ok := f.Object.(Anonymous); ok && f.Node.IsZero() {
		return object.Stat(), nil
	}
	return f.Node.Stat()
}

// AnonymousStat describes a new object that is in no file system.
func AnonymousStat(machine Machine, mode uint32, owner vfs.Caller) vfs.Stat {
	table := machine.Files()
	table.lastInode++
	now := machine.Now().UnixNano()
	return vfs.Stat{
		Dev: math.MaxUint32, Ino: table.lastInode, Mode: mode, UID: owner.UID, GID: owner.GID,
		Atime: now, Mtime: now, Ctime: now,
	}
}

// Position returns the offset at which a transfer goes on, and a way to move it.
func (f *File) Position(x *Transfer) *int64 {
	if x.Positioned {
		return new(x.At + int64(x.Done()))
	}
	return &f.Offset
}

// ResolveOffset applies the whence of lseek(2) and of a record lock.
func (f *File) ResolveOffset(offset int64, whence uint32) (int64, error) {
	object, ok := f.Object.(Seekable)
	if !ok {
		return 0, abi.ESPIPE
	}
	var base int64
	switch whence {
	case abi.SEEK_SET:
	case abi.SEEK_CUR:
		base = f.Offset
	case abi.SEEK_END:
		var err error
		if base, err = object.Size(f); err != nil {
			return 0, err
		}
	default:
		return 0, abi.EINVAL
	}
	if offset += base; offset < 0 || offset > vfs.MaxFileSize {
		return 0, abi.EINVAL
	}
	return offset, nil
}

// ReleaseAll releases each of the files.
func ReleaseAll(machine Machine, files []*File) {
	for _, f := range files {
		f.Release(machine)
	}
}
