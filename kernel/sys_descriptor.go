package kernel

import (
	"errors"
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/ldisc"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	register([]row{
		{abi.SYS_open, "open", "sxo", sysOpen, full},
		{abi.SYS_creat, "creat", "so", sysCreat, full},
		{abi.SYS_close, "close", "d", sysClose, full},
		{abi.SYS_pipe, "pipe", "", sysPipe, full},
		{abi.SYS_dup, "dup", "d", sysDup, full},
		{abi.SYS_dup2, "dup2", "dd", sysDup2, full},
		{abi.SYS_getnumfds, "getnumfds", "", sysGetnumfds, full},
		{abi.SYS_fcntl, "fcntl", "ddx", sysFcntl, full},
		{abi.SYS_fcntl64, "fcntl64", "ddx", sysFcntl, full},
		{abi.SYS_ioctl, "ioctl", "dxx", sysIoctl, partial("terminals, pipes, sockets and files; no tape, disk or modem requests")},
		{abi.SYS_stty, "stty", "dx", variant[uint32](abi.TIOCSETP, sysStty), full},
		{abi.SYS_gtty, "gtty", "dx", variant[uint32](abi.TIOCGETP, sysStty), full},
	})
}

// statusFlags are the flags of open that F_SETFL can change.
const statusFlags = abi.O_NDELAY | abi.O_NONBLOCK | abi.O_APPEND | abi.O_SYNC | abi.O_DSYNC | abi.O_RSYNC | abi.O_LARGEFILE

func sysCreat(t *thread, a args) (uint32, error) {
	return sysOpen(t, args{a[0], abi.O_WRONLY | abi.O_CREAT | abi.O_TRUNC, a[1]})
}

// sysOpen keeps the new file with the call until it is ready, because a FIFO must wait for its other end.
func sysOpen(t *thread, a args) (_ uint32, err error) {
	if t.call.File == nil {
		if t.call.File, err = t.open(a[0], a[1], a[2]); err != nil {
			return 0, err
		}
	}
	f := t.call.File
	if fifo, ok := f.object.(*pipe); ok {
		if err := fifo.awaitPartner(t, f); err != nil {
			return 0, err
		}
		if _, err := t.p.freeDescriptor(0); err != nil {
			return 0, err
		}
	}
	return t.p.install(f.hold()), nil
}

func (t *thread) open(pathAddr, flags, mode uint32) (*openFile, error) {
	path, err := t.loadPath(pathAddr)
	if err != nil {
		return nil, err
	}
	return t.openPath(path, flags, mode)
}

func (t *thread) openPath(path string, flags, mode uint32) (*openFile, error) {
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
	f.flags &= abi.O_ACCMODE | statusFlags
	return f, nil
}

// openNode gives a node the behaviour of its type.
func (t *thread) openNode(node vfs.Node, flags uint32) (*openFile, error) {
	switch node.Type() {
	case abi.S_IFREG, abi.S_IFDIR:
		return t.k.newFile(diskFile{}, node, flags), nil
	case abi.S_IFIFO:
		return t.openFIFO(node, flags)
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
		return t.k.newFile(device, node, flags), nil
	}
	return nil, abi.ENXIO
}

func sysClose(t *thread, a args) (uint32, error) { return 0, t.p.closeDescriptor(a.int(0)) }

func sysPipe(t *thread, _ args) (uint32, error) {
	k, p := t.k, t.p
	if err := p.roomForFiles(2); err != nil {
		return 0, err
	}
	pipe := k.newPipe(p.creds)
	reader := p.install(pipe.open(k, vfs.Node{}, abi.O_RDONLY))
	t.setSecondResult(p.install(pipe.open(k, vfs.Node{}, abi.O_WRONLY)))
	return reader, nil
}

func sysDup(t *thread, a args) (uint32, error) { return sysFcntl(t, args{a[0], abi.F_DUPFD, 0}) }

func sysDup2(t *thread, a args) (uint32, error) {
	f, err := t.file(a[0])
	if err != nil || int64(a[1]) >= t.p.limit(abi.RLIMIT_NOFILE) {
		return 0, abi.EBADF
	}
	if a[0] != a[1] {
		t.p.installAt(a.int(1), f.hold())
	}
	return a[1], nil
}

func sysGetnumfds(t *thread, _ args) (uint32, error) { return uint32(len(t.p.files)), nil }

func sysFcntl(t *thread, a args) (uint32, error) {
	p, command, arg := t.p, a[1], a[2]
	f, err := t.file(a[0])
	if err != nil {
		return 0, err
	}
	switch command {
	case abi.F_DUPFD:
		if arg != 0 && int64(arg) >= p.limit(abi.RLIMIT_NOFILE) {
			return 0, abi.EINVAL
		}
		fd, err := p.freeDescriptor(int32(arg))
		if err == nil {
			p.installAt(fd, f.hold())
		}
		return uint32(fd), err
	case abi.F_GETFD:
		return boolWord(p.files[a[0]].closeOnExec), nil
	case abi.F_SETFD:
		p.files[a[0]].closeOnExec = arg&abi.FD_CLOEXEC != 0
	case abi.F_GETFL:
		return f.flags &^ flagNBIO, nil
	case abi.F_SETFL:
		if arg&abi.O_NONBLOCK != 0 && arg&abi.O_NDELAY != 0 {
			return 0, abi.EINVAL
		}
		f.flags = f.flags&(^uint32(statusFlags)|abi.O_LARGEFILE) | arg&statusFlags
	case abi.F_GETOWN, abi.F_SETOWN:
		if _, ok := f.object.(*socket); !ok {
			return 0, abi.ENOTSOCK
		}
		if command == abi.F_GETOWN {
			return uint32(f.owner), nil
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
func (t *thread) setOwner(f *openFile, owner int32) error {
	if owner != 0 {
		targets := t.k.matching(func(p *process) bool { return p.pid == owner || p.group == -owner })
		if err := t.p.signalAll(targets, abi.Siginfo{}); err != nil {
			return err
		}
	}
	f.owner = owner
	return nil
}

func boolWord(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

func sysIoctl(t *thread, a args) (uint32, error) {
	request, arg := a[1], a[2]
	f, err := t.file(a[0])
	if err != nil {
		return 0, err
	}
	switch request {
	case abi.FIONREAD:
		if object, ok := f.object.(countable); ok {
			return 0, t.store(arg, int32(object.unread()))
		}
		if object, ok := f.object.(seekable); ok {
			size, err := object.size(f)
			if err != nil {
				return 0, err
			}
			return 0, t.store(arg, int32(min(max(size-f.offset, 0), math.MaxInt32)))
		}
	case abi.FIOGNBIO:
		return 0, t.store(arg, boolWord(f.flags&flagNBIO != 0))
	case abi.FIOGSAIOSTAT:
		return 0, t.store(arg, boolWord(f.async()))
	case abi.FIOGSAIOOWN:
		return 0, t.store(arg, f.owner)
	case abi.FIONBIO, abi.FIOSNBIO, abi.FIOASYNC, abi.FIOSSAIOSTAT, abi.FIOSSAIOOWN:
		return 0, t.setFileMode(f, request, arg)
	}
	if isStreamRequest(request) {
		return t.streamIoctl(f, request, arg)
	}
	if object, ok := f.object.(controllable); ok {
		return object.ioctl(t, f, request, arg)
	}
	return 0, abi.ENOTTY
}

func (t *thread) setFileMode(f *openFile, request, arg uint32) error {
	var value int32
	if err := t.load(arg, &value); err != nil {
		return err
	}
	switch request {
	case abi.FIONBIO, abi.FIOSNBIO:
		ldisc.Set(&f.flags, flagNBIO, value != 0)
	case abi.FIOSSAIOOWN:
		return t.setOwner(f, value)
	default:
		if f.setAsync(value != 0); f.owner == 0 {
			f.owner = t.p.pid
		}
	}
	return nil
}

func sysStty(t *thread, a args, request uint32) (uint32, error) {
	return sysIoctl(t, args{a[0], request, a[1]})
}
