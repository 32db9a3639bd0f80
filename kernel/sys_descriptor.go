package kernel

import (
	"errors"
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ldisc"
	"github.com/quadrant-emu/quadrant/kernel/internal/socket"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// statusFlags are the flags of open that F_SETFL can change.
const statusFlags = abi.O_NDELAY | abi.O_NONBLOCK | abi.O_APPEND | abi.O_SYNC | abi.O_DSYNC | abi.O_RSYNC | abi.O_LARGEFILE

func sysCreat(t *thread, a args) (uint32, error) {
	pathAddr, mode := a.pointer(0), a.uint(1)
	return t.openDescriptor(pathAddr, abi.O_WRONLY|abi.O_CREAT|abi.O_TRUNC, mode)
}

func sysOpen(t *thread, a args) (uint32, error) {
	pathAddr, flags, mode := a.pointer(0), a.flags(1), a.uint(2)
	return t.openDescriptor(pathAddr, flags, mode)
}

// openDescriptor keeps the new file with the call until it is ready, because a FIFO must wait for its other end.
func (t *thread) openDescriptor(pathAddr, flags, mode uint32) (_ uint32, err error) {
	if t.call.File == nil {
		if t.call.File, err = t.open(pathAddr, flags, mode); err != nil {
			return 0, err
		}
	}
	f := t.call.File
	if fifo, ok := f.Object.(*stream.Pipe); ok {
		if err := fifo.AwaitPartner(t, f); err != nil {
			return 0, err
		}
		if _, err := t.p.freeDescriptor(0); err != nil {
			return 0, err
		}
	}
	return t.p.install(f.Hold()), nil
}

func (t *thread) open(pathAddr, flags, mode uint32) (*file.File, error) {
	path, err := t.loadPath(pathAddr)
	if err != nil {
		return nil, err
	}
	return t.openPath(path, flags, mode)
}

func (t *thread) openPath(path string, flags, mode uint32) (*file.File, error) {
	k, access := t.k, flags&abi.O_ACCMODE
	if access == abi.O_ACCMODE {
		return nil, abi.EINVAL
	}
	if err := t.p.roomForFiles(1); err != nil {
		return nil, err
	}
	options := vfs.OpenOptions{
		Read: access != abi.O_WRONLY, Write: access != abi.O_RDONLY, Mode: mode,
		Create: flags&abi.O_CREAT != 0, Exclusive: flags&abi.O_EXCL != 0, Truncate: flags&abi.O_TRUNC != 0,
	}
	options.Check = func(node vfs.Node) error {
		stat, err := node.Stat()
		switch {
		case err != nil:
			return err
		case stat.Size > math.MaxInt32 && flags&abi.O_LARGEFILE == 0:
			return abi.EOVERFLOW
		case options.Truncate && len(k.locks[node]) > 0 && enforcesLocks(stat):
			return abi.EAGAIN
		case options.Write || options.Truncate:
			return k.checkNotText(node)
		}
		return nil
	}
	node, err := k.fs.Open(t.p.caller(), path, options)
	if err != nil {
		return nil, err
	}
	if options.Truncate {
		k.truncatePages(node, 0)
	}
	f, err := t.openNode(node, flags)
	if err != nil {
		node.Release()
		return nil, err
	}
	f.Flags &= abi.O_ACCMODE | statusFlags
	return f, nil
}

// openNode gives a node the behaviour of its type.
func (t *thread) openNode(node vfs.Node, flags uint32) (*file.File, error) {
	switch node.Type() {
	case abi.S_IFREG, abi.S_IFDIR:
		return file.New(t.k.machine(), diskFile{}, node, flags), nil
	case abi.S_IFIFO:
		return stream.OpenFIFO(t, node, flags)
	case abi.S_IFSOCK:
		return nil, abi.EOPNOTSUPP
	case abi.S_IFCHR, abi.S_IFBLK:
		stat, err := node.Stat()
		if err != nil {
			return nil, err
		}
		device, err := t.k.openDisk(node.Type(), stat.Rdev, flags)
		if errors.Is(err, abi.ENXIO) && node.Type() == abi.S_IFCHR {
			device, err = t.openDevice(stat.Rdev, flags)
		}
		if err != nil {
			return nil, err
		}
		return file.New(t.k.machine(), device, node, flags), nil
	}
	return nil, abi.ENXIO
}

func sysClose(t *thread, a args) (uint32, error) {
	fd := a.descriptor(0)
	return 0, t.p.closeDescriptor(fd)
}

func sysPipe(t *thread, _ args) (uint32, error) {
	k, p := t.k, t.p
	if err := p.roomForFiles(2); err != nil {
		return 0, err
	}
	pipe := stream.NewPipe(k.machine(), t.Identity())
	reader := p.install(pipe.Open(k.machine(), vfs.Node{}, abi.O_RDONLY))
	t.setSecondResult(p.install(pipe.Open(k.machine(), vfs.Node{}, abi.O_WRONLY)))
	return reader, nil
}

func sysDup(t *thread, a args) (uint32, error) {
	fd := a.descriptor(0)
	return t.fcntl(fd, abi.F_DUPFD, 0)
}

func sysDup2(t *thread, a args) (uint32, error) {
	fd, newFD := a.descriptor(0), a.descriptor(1)
	f, err := t.file(fd)
	if err != nil || int64(uint32(newFD)) >= t.p.limit(abi.RLIMIT_NOFILE) {
		return 0, abi.EBADF
	}
	if fd != newFD {
		t.p.installAt(newFD, f.Hold())
	}
	return uint32(newFD), nil
}

func sysGetnumfds(t *thread, _ args) (uint32, error) { return uint32(len(t.p.files)), nil }

func sysFcntl(t *thread, a args) (uint32, error) {
	fd, command, arg := a.descriptor(0), a.uint(1), a.word(2)
	return t.fcntl(fd, command, arg)
}

func (t *thread) fcntl(fd int32, command, arg uint32) (uint32, error) {
	p := t.p
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	switch command {
	case abi.F_DUPFD:
		if arg != 0 && int64(arg) >= p.limit(abi.RLIMIT_NOFILE) {
			return 0, abi.EINVAL
		}
		free, err := p.freeDescriptor(int32(arg))
		if err == nil {
			p.installAt(free, f.Hold())
		}
		return uint32(free), err
	case abi.F_GETFD:
		return cvalue.Bool(p.files[fd].closeOnExec), nil
	case abi.F_SETFD:
		p.files[fd].closeOnExec = arg&abi.FD_CLOEXEC != 0
	case abi.F_GETFL:
		return f.Flags &^ file.FlagNBIO, nil
	case abi.F_SETFL:
		if arg&abi.O_NONBLOCK != 0 && arg&abi.O_NDELAY != 0 {
			return 0, abi.EINVAL
		}
		f.Flags = f.Flags&(^uint32(statusFlags)|abi.O_LARGEFILE) | arg&statusFlags
	case abi.F_GETOWN, abi.F_SETOWN:
		if socket.Of(f) == nil {
			return 0, abi.ENOTSOCK
		}
		if command == abi.F_GETOWN {
			return uint32(f.Owner), nil
		}
		return 0, t.setOwner(f, int32(arg))
	case abi.F_GETLK, abi.F_SETLK, abi.F_SETLKW:
		return 0, t.fcntlLock(f, command, arg, narrow)
	case abi.F_GETLK64, abi.F_SETLK64, abi.F_SETLKW64:
		return 0, t.fcntlLock(f, command-abi.F_GETLK64+abi.F_GETLK, arg, wide)
	default:
		return 0, abi.EINVAL
	}
	return 0, nil
}

// setOwner chooses who gets the file's signals, which must be someone that the caller may signal.
func (t *thread) setOwner(f *file.File, owner int32) error {
	if owner != 0 {
		targets := t.k.matching(func(p *process) bool { return p.pid == owner || p.group == -owner })
		if err := t.p.signalAll(targets, abi.Siginfo{}); err != nil {
			return err
		}
	}
	f.Owner = owner
	return nil
}

func sysIoctl(t *thread, a args) (uint32, error) {
	fd, request, arg := a.descriptor(0), a.uint(1), a.word(2)
	return t.ioctl(fd, request, arg)
}

func (t *thread) ioctl(fd int32, request, arg uint32) (uint32, error) {
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	switch request {
	case abi.FIONREAD:
		if object, ok := f.Object.(file.Countable); ok {
			return 0, t.Store(arg, int32(object.Unread()))
		}
		if object, ok := f.Object.(file.Seekable); ok {
			size, err := object.Size(f)
			if err != nil {
				return 0, err
			}
			return 0, t.Store(arg, int32(min(max(size-f.Offset, 0), math.MaxInt32)))
		}
	case abi.FIOGNBIO:
		return 0, t.Store(arg, cvalue.Bool(f.Flags&file.FlagNBIO != 0))
	case abi.FIOGSAIOSTAT:
		return 0, t.Store(arg, cvalue.Bool(f.Async()))
	case abi.FIOGSAIOOWN:
		return 0, t.Store(arg, f.Owner)
	case abi.SIOCSPGRP:
		if socket.Of(f) != nil {
			return 0, t.setFileMode(f, abi.FIOSSAIOOWN, arg)
		}
	case abi.FIONBIO, abi.FIOSNBIO, abi.FIOASYNC, abi.FIOSSAIOSTAT, abi.FIOSSAIOOWN:
		return 0, t.setFileMode(f, request, arg)
	}
	if stream.IsRequest(request) {
		return stream.Ioctl(t, f, request, arg)
	}
	if object, ok := f.Object.(file.Controllable); ok {
		return object.Ioctl(t, f, request, arg)
	}
	return 0, abi.ENOTTY
}

func (t *thread) setFileMode(f *file.File, request, arg uint32) error {
	var value int32
	if err := t.Load(arg, &value); err != nil {
		return err
	}
	switch request {
	case abi.FIONBIO, abi.FIOSNBIO:
		ldisc.Set(&f.Flags, file.FlagNBIO, value != 0)
	case abi.FIOSSAIOOWN:
		return t.setOwner(f, value)
	default:
		if f.SetAsync(value != 0); f.Owner == 0 {
			f.Owner = t.p.pid
		}
	}
	return nil
}

func sysStty(t *thread, a args) (uint32, error) {
	fd, addr := a.descriptor(0), a.pointer(1)
	return t.ioctl(fd, abi.TIOCSETP, addr)
}

func sysGtty(t *thread, a args) (uint32, error) {
	fd, addr := a.descriptor(0), a.pointer(1)
	return t.ioctl(fd, abi.TIOCGETP, addr)
}
