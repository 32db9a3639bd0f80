package kernel

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
)

func (t *thread) loadAiocb(addr uint32, wide bool) (b abi.Aiocb64, err error) {
	if wide {
		err = t.Load(addr, &b)
	} else {
		var n abi.Aiocb
		err = t.Load(addr, &n)
		b = abi.Aiocb64{Fildes: n.Fildes, Offset: int64(n.Offset), Buf: n.Buf, Nbytes: n.Nbytes, Reqprio: n.Reqprio, Event: n.Event, Opcode: n.Opcode}
	}
	// A control block that was only zeroed asks for no signal.
	if e := b.Event; err == nil && e.Notify != 0 && e.Notify != abi.SIGEV_NONE && (e.Notify != abi.SIGEV_SIGNAL || e.Signo != 0 && !validSignal(e.Signo)) {
		err = abi.EINVAL
	}
	return b, faultAsInvalid(err)
}

func (t *thread) startAsync(addr uint32, wide bool, opcode int32) error {
	block, err := t.loadAiocb(addr, wide)
	if err != nil {
		return err
	}
	if block.Opcode = opcode; opcode == asyncSync {
		f, err := t.p.files.get(block.Fildes)
		if err != nil || !f.Writable() {
			return abi.EBADF
		}
		if _, ok := f.Object.(diskFile); !ok {
			return abi.EINVAL
		}
	}
	defer t.k.advanceAsync()
	return t.p.submitAsync(addr, block, nil)
}

func sysAioRead(t *thread, a args) (uint32, error) {
	blockAddr := a.pointer(0)
	return 0, t.startAsync(blockAddr, a.has(large), abi.LIO_READ)
}

func sysAioWrite(t *thread, a args) (uint32, error) {
	blockAddr := a.pointer(0)
	return 0, t.startAsync(blockAddr, a.has(large), abi.LIO_WRITE)
}

func sysAioFsync(t *thread, a args) (uint32, error) {
	operation, blockAddr := a.flags(0), a.pointer(1)
	if operation != abi.O_SYNC && operation != abi.O_DSYNC {
		return 0, abi.EINVAL
	}
	return 0, t.startAsync(blockAddr, a.has(large), asyncSync)
}

// loadAsyncList reads a list of control blocks, leaving out the null ones.
func (t *thread) loadAsyncList(addr, count, limit uint32) ([]uint32, error) {
	if count > limit {
		return nil, abi.EINVAL
	}
	list := make([]uint32, count)
	err := t.Load(addr, list)
	return slices.DeleteFunc(list, func(entry uint32) bool { return entry == 0 }), err
}

// sysLioListio keeps as its progress that the requests are queued: 1, plus the errno if some could not be.
func sysLioListio(t *thread, a args) (uint32, error) {
	mode, listAddr, count, eventAddr := a.uint(0), a.pointer(1), a.uint(2), a.pointer(3)
	addrs, err := t.loadAsyncList(listAddr, count, abi.AIO_LISTIO_MAX)
	switch {
	case err != nil:
		return 0, err
	case mode != abi.LIO_WAIT && mode != abi.LIO_NOWAIT:
		return 0, abi.EINVAL
	case t.call.Done == 0:
		if err := t.submitList(addrs, mode, eventAddr, a.has(large)); err != nil {
			return 0, err
		}
	}
	failure := abi.Errno(t.call.Done - 1)
	for _, addr := range addrs {
		switch r := t.p.findAsync(addr); {
		case r == nil || mode == abi.LIO_NOWAIT:
		case r.worker != nil:
			return 0, t.Sleep(&t.k.async.finished)
		case r.errno != 0 && failure == 0:
			failure = abi.EIO
		}
	}
	if failure != 0 {
		return 0, failure
	}
	return 0, nil
}

func (t *thread) submitList(addrs []uint32, mode, eventAddr uint32, wide bool) (err error) {
	list := &asyncList{}
	if mode == abi.LIO_NOWAIT && eventAddr != 0 {
		if list.event, err = t.loadSigevent(eventAddr); err != nil {
			return faultAsInvalid(err)
		}
	}
	blocks := make([]abi.Aiocb64, len(addrs))
	for i, addr := range addrs {
		if blocks[i], err = t.loadAiocb(addr, wide); err != nil {
			return err
		}
	}
	t.call.Done = 1
	for i, block := range blocks {
		switch block.Opcode {
		case abi.LIO_NOP:
		case abi.LIO_READ, abi.LIO_WRITE:
			if t.p.submitAsync(addrs[i], block, list) != nil {
				t.call.Done = 1 + uint32(abi.EAGAIN)
			}
		default:
			t.call.Done = 1 + uint32(abi.EIO)
		}
	}
	if list.left == 0 {
		t.p.notify(list.event, siAsyncIO)
	}
	t.k.advanceAsync()
	return nil
}

// pollAsync returns a request, having given it the chance to finish.
func (t *thread) pollAsync(addr uint32) (*asyncRequest, error) {
	t.k.advanceAsync()
	if r := t.p.findAsync(addr); r != nil {
		return r, nil
	}
	return nil, abi.EINVAL
}

func sysAioError(t *thread, a args) (uint32, error) {
	blockAddr := a.pointer(0)
	switch r, err := t.pollAsync(blockAddr); {
	case err != nil:
		return 0, err
	case r.worker != nil:
		return uint32(abi.EINPROGRESS), nil
	default:
		return uint32(r.errno), nil
	}
}

func sysAioReturn(t *thread, a args) (uint32, error) {
	blockAddr := a.pointer(0)
	r, err := t.pollAsync(blockAddr)
	switch {
	case err != nil:
		return 0, err
	case r.worker != nil:
		return 0, abi.EINPROGRESS
	}
	if t.k.async.requests = lists.Remove(t.k.async.requests, r); r.errno != 0 {
		return 0, r.errno
	}
	return uint32(r.result), nil
}

func sysAioCancel(t *thread, a args) (uint32, error) {
	fd, blockAddr := a.descriptor(0), a.pointer(1)
	if blockAddr == 0 {
		if _, err := t.p.files.get(fd); err != nil {
			return 0, err
		}
	} else if t.p.findAsync(blockAddr) == nil {
		return 0, abi.EINVAL
	}
	outcome := uint32(abi.AIO_ALLDONE)
	for _, r := range t.k.async.requests {
		switch {
		case r.p != t.p || r.worker == nil || blockAddr != r.addr && (blockAddr != 0 || r.block.Fildes != fd):
		case r.worker.call.Done > 0:
			outcome = abi.AIO_NOTCANCELED
		default:
			if r.finish(-1, abi.ECANCELED); outcome == abi.AIO_ALLDONE {
				outcome = abi.AIO_CANCELED
			}
		}
	}
	return outcome, nil
}

func sysAioSuspend(t *thread, a args) (uint32, error) {
	listAddr, count, timeoutAddr := a.pointer(0), a.uint(1), a.pointer(2)
	addrs, err := t.loadAsyncList(listAddr, count, abi.AIO_MAX)
	if err != nil {
		return 0, err
	}
	for _, addr := range addrs {
		if r := t.p.findAsync(addr); r == nil {
			return 0, abi.EINVAL
		} else if r.worker == nil {
			return 0, nil
		}
	}
	if timeoutAddr != 0 {
		timeout, err := t.loadDuration(timeoutAddr, time.Nanosecond)
		if err != nil {
			return 0, err
		}
		if t.TimedOut(timeout) {
			return 0, abi.EAGAIN
		}
	}
	return 0, t.Sleep(&t.k.async.finished)
}
