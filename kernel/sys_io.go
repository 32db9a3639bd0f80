package kernel

import (
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func sysRead(t *thread, a args) (uint32, error) {
	fd, addr, size := a.descriptor(0), a.pointer(1), a.size(2)
	return t.move(fd, ioRequest{addr: addr, size: size})
}

func sysReadv(t *thread, a args) (uint32, error) {
	fd, vectorAddr, count := a.descriptor(0), a.pointer(1), a.uint(2)
	return t.move(fd, ioRequest{vector: true, addr: vectorAddr, size: count})
}

func sysPread(t *thread, a args) (uint32, error) {
	fd, addr, size, offset := a.descriptor(0), a.pointer(1), a.size(2), a.offset(3)
	return t.move(fd, ioRequest{addr: addr, size: size, positioned: true, offset: offset})
}

func sysPreadv(t *thread, a args) (uint32, error) {
	fd, vectorAddr, count, offset := a.descriptor(0), a.pointer(1), a.uint(2), a.offset(3)
	return t.move(fd, ioRequest{vector: true, addr: vectorAddr, size: count, positioned: true, offset: offset})
}

func sysWrite(t *thread, a args) (uint32, error) {
	fd, addr, size := a.descriptor(0), a.pointer(1), a.size(2)
	return t.move(fd, ioRequest{write: true, addr: addr, size: size})
}

func sysWritev(t *thread, a args) (uint32, error) {
	fd, vectorAddr, count := a.descriptor(0), a.pointer(1), a.uint(2)
	return t.move(fd, ioRequest{write: true, vector: true, addr: vectorAddr, size: count})
}

func sysPwrite(t *thread, a args) (uint32, error) {
	fd, addr, size, offset := a.descriptor(0), a.pointer(1), a.size(2), a.offset(3)
	return t.move(fd, ioRequest{write: true, addr: addr, size: size, positioned: true, offset: offset})
}

func sysPwritev(t *thread, a args) (uint32, error) {
	fd, vectorAddr, count, offset := a.descriptor(0), a.pointer(1), a.uint(2), a.offset(3)
	return t.move(fd, ioRequest{write: true, vector: true, addr: vectorAddr, size: count, positioned: true, offset: offset})
}

// An ioRequest is what one of the reading and writing calls asks for.
type ioRequest struct {
	write, vector, positioned bool
	addr, size                uint32 // of the buffer, or of the vector and its count
	offset                    int64
}

func (t *thread) move(fd int32, r ioRequest) (uint32, error) {
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	if r.write && !f.Writable() || !r.write && !f.Readable() {
		return 0, abi.EBADF
	}
	var x *file.Transfer
	if r.vector {
		x, err = file.LoadTransfer(t, r.addr, r.size)
	} else {
		x, err = file.NewTransfer(t, abi.Iovec{Base: r.addr, Len: r.size})
	}
	if err != nil {
		return 0, err
	}
	if r.positioned {
		if _, ok := f.Object.(file.Seekable); !ok {
			return 0, abi.ESPIPE
		}
		if x.At, x.Positioned = r.offset, true; x.At < 0 || x.At > vfs.MaxFileSize {
			return 0, abi.EINVAL
		}
	}
	if r.write {
		return x.Result(f.Object.Write(f, x))
	}
	return x.Result(f.Object.Read(f, x))
}

func (t *thread) seek(fd int32, offset int64, whence uint32, limit int64) (int64, error) {
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	if offset, err = f.ResolveOffset(offset, whence); err != nil {
		return 0, err
	}
	if offset > limit {
		return 0, abi.EINVAL
	}
	f.Offset = offset
	return offset, nil
}

func sysLseek(t *thread, a args) (uint32, error) {
	fd, distance, whence := a.descriptor(0), a.long(1), a.uint(2)
	offset, err := t.seek(fd, int64(distance), whence, math.MaxInt32)
	return uint32(offset), err
}

func sysLseek64(t *thread, a args) (uint32, error) {
	fd, distance, whence := a.descriptor(0), a.wide(2), a.uint(4)
	offset, err := t.seek(fd, distance, whence, math.MaxInt64)
	if err != nil {
		return 0, err
	}
	return t.wideResult(offset)
}

func sysTruncate(t *thread, a args) (uint32, error) {
	pathAddr, size := a.pointer(0), a.offset(1)
	path, err := t.loadPath(pathAddr)
	if err != nil {
		return 0, err
	}
	node, err := t.k.fs.Open(t.p.caller(), path, vfs.OpenOptions{Write: true, Check: t.k.checkNotText})
	if err != nil {
		return 0, err
	}
	defer node.Release()
	return 0, t.truncate(node, size)
}

func sysFtruncate(t *thread, a args) (uint32, error) {
	fd, size := a.descriptor(0), a.offset(1)
	f, err := t.file(fd)
	switch {
	case err != nil:
		return 0, err
	case !f.Writable() || f.Node.IsZero():
		return 0, abi.EINVAL
	case size > f.MaxOffset():
		return 0, abi.EFBIG
	default:
		return 0, t.truncate(f.Node, size)
	}
}

func (t *thread) truncate(node vfs.Node, size int64) error {
	switch {
	case size < 0 || node.Type() != abi.S_IFREG:
		return abi.EINVAL
	case size > t.p.limit(abi.RLIMIT_FSIZE):
		t.signal(kernelSignal(abi.SIGXFSZ))
		return abi.EFBIG
	}
	return t.k.truncateFile(t.p.caller(), node, size)
}

func sysFsync(t *thread, a args) (uint32, error) {
	fd := a.descriptor(0)
	return t.fsync(fd)
}

func (t *thread) fsync(fd int32) (uint32, error) {
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	if _, ok := f.Object.(diskFile); !ok {
		return 0, abi.EINVAL
	}
	if mapped := t.k.pages.files[f.Node]; mapped != nil {
		if err := mapped.clean(); err != nil {
			return 0, err
		}
	}
	return 0, f.Node.Sync(&t.call.Ticket)
}

func sysSync(t *thread, _ args) (uint32, error) { return 0, t.k.Sync(&t.call.Ticket) }
