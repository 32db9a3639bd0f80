package kernel

import (
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// maxOpenFiles bounds the open files of the whole machine: nfile.
const maxOpenFiles = 8192

// flagNBIO is the third way not to block, which FIOSNBIO sets and F_GETFL does not show.
const flagNBIO = 1 << 30

// A fileObject is what reads and writes reach: a file on a disk, a pipe, a device.
type fileObject interface {
	// read and write move data, and return nil once the call is complete. They park the thread
	// themselves, through openFile.wait, and are called again with the same transfer.
	read(f *openFile, x *transfer) error
	write(f *openFile, x *transfer) error
	// poll returns the POLL events that hold now, and the queue that is woken when they may change.
	poll(f *openFile) (int16, *waitQueue)
	// close is called when the last descriptor for f has gone.
	close(k *Kernel, f *openFile)
}

// What a fileObject may offer besides.
type (
	controllable interface {
		ioctl(t *thread, f *openFile, request, arg uint32) (uint32, error)
	}
	// A countable object knows how many bytes a read would return.
	countable interface{ unread() int }
	// A seekable object has an offset.
	seekable interface {
		size(f *openFile) (int64, error)
	}
	// An anonymous object has no node, and describes itself to fstat.
	anonymous interface{ stat() vfs.Stat }
	// A messageSink takes a line from the kernel at once, whatever its flow control says.
	messageSink interface {
		message(k *Kernel, f *openFile, text []byte)
	}
)

const (
	pollRead  = abi.POLLIN | abi.POLLRDNORM
	pollWrite = abi.POLLOUT | abi.POLLWRNORM
)

// alwaysReady is the part of a fileObject that never makes anyone wait.
type alwaysReady struct{}

func (alwaysReady) poll(*openFile) (int16, *waitQueue) { return pollRead | pollWrite, nil }
func (alwaysReady) close(*Kernel, *openFile)           {}

// An openFile is the result of one open, which dup and fork share.
type openFile struct {
	object fileObject `save:"object"`
	node   vfs.Node   `save:"node"` // held; zero for an anonymous object
	flags  uint32     `save:"flags"`
	offset int64      `save:"offset"`
	owner  int32      `save:"owner"` // who gets SIGIO: a process, or if negative a group
	refs   int        `save:"refs"`
}

func (k *Kernel) newFile(object fileObject, node vfs.Node, flags uint32) *openFile {
	k.openFiles++
	return &openFile{object: object, node: node, flags: flags, refs: 1}
}

func (f *openFile) hold() *openFile {
	f.refs++
	return f
}

func (f *openFile) release(k *Kernel) {
	if f.refs--; f.refs > 0 {
		return
	}
	k.openFiles--
	f.setAsync(false)
	f.object.close(k, f)
	if !f.node.IsZero() {
		f.node.Release()
	}
}

func (f *openFile) readable() bool    { return f.flags&abi.O_ACCMODE != abi.O_WRONLY }
func (f *openFile) writable() bool    { return f.flags&abi.O_ACCMODE != abi.O_RDONLY }
func (f *openFile) nonblocking() bool { return f.flags&(abi.O_NONBLOCK|abi.O_NDELAY|flagNBIO) != 0 }

// maxOffset is the largest offset that the program which opened the file can represent.
func (f *openFile) maxOffset() int64 {
	if f.flags&abi.O_LARGEFILE != 0 {
		return vfs.MaxFileSize
	}
	return math.MaxInt32
}

// wait is what a read or write does when it cannot go on. Under O_NDELAY it ends with what it has,
// even if that is nothing.
func (f *openFile) wait(t *thread, q *waitQueue) error {
	switch {
	case f.flags&abi.O_NONBLOCK != 0:
		return abi.EAGAIN
	case f.flags&abi.O_NDELAY != 0:
		return nil
	case f.flags&flagNBIO != 0:
		return abi.EWOULDBLOCK
	}
	return t.sleep(q)
}

func (f *openFile) async() bool {
	_, q := f.object.poll(f)
	return q != nil && slices.Contains(q.async, f)
}

func (f *openFile) setAsync(on bool) {
	if _, q := f.object.poll(f); q != nil {
		if q.async = remove(q.async, f); on {
			q.async = append(q.async, f)
		}
	}
}

func (f *openFile) stat() (vfs.Stat, error) {
	if object, ok := f.object.(anonymous); ok && f.node.IsZero() {
		return object.stat(), nil
	}
	return f.node.Stat()
}

// anonymousStat describes a new object that is in no file system.
func (k *Kernel) anonymousStat(mode uint32, owner credentials) vfs.Stat {
	k.lastInode++
	now := k.timeOfDay().UnixNano()
	return vfs.Stat{
		Dev: math.MaxUint32, Ino: k.lastInode, Mode: mode, UID: owner.UID.Effective, GID: owner.GID.Effective,
		Atime: now, Mtime: now, Ctime: now,
	}
}
