package kernel

import (
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// maxAsyncBytes bounds one asynchronous transfer, which runs without a break once it can.
const maxAsyncBytes = 64 << 20

// asyncSync is the operation of aio_fsync, beside LIO_READ and LIO_WRITE.
const asyncSync = abi.LIO_NOP + 1

// asyncState is the machine's asynchronous I/O.
type asyncState struct {
	requests []*asyncRequest `save:"requests"` // in order of arrival, until aio_return
	running  int             `save:"running"`
	finished wait.Queue      `save:"finished"`
}

// An asyncRequest is carried out by a thread that belongs to no scheduler queue and runs no guest code.
// It parks and is woken like any other, and advanceAsync tries it again.
type asyncRequest struct {
	p      *process    `save:"p"`
	addr   uint32      `save:"addr"` // of the control block, by which the program names it
	block  abi.Aiocb64 `save:"block"`
	worker *thread     `save:"worker"` // nil once it has finished
	list   *asyncList  `save:"list"`
	result int32       `save:"result"`
	errno  abi.Errno   `save:"errno"`
}

// An asyncList is the requests of one lio_listio, and what to tell the process when all have finished.
type asyncList struct {
	left  int          `save:"left"`
	event abi.Sigevent `save:"event"`
}

func (p *process) findAsync(addr uint32) *asyncRequest {
	for _, r := range p.k.async.requests {
		if r.p == p && r.addr == addr {
			return r
		}
	}
	return nil
}

// submitAsync queues a request. Most faults in it are reported later, as its result.
func (p *process) submitAsync(addr uint32, block abi.Aiocb64, list *asyncList) error {
	a := &p.k.async
	if old := p.findAsync(addr); old != nil && old.worker != nil {
		return abi.EEXIST
	} else if old != nil {
		a.requests = lists.Remove(a.requests, old)
	}
	own := 0
	for _, r := range a.requests {
		own += int(cvalue.Bool(r.p == p))
	}
	if len(a.requests) >= abi.AIO_MAX || int64(own) >= p.limit(abi.RLIMIT_AIO_OPS) {
		return abi.EAGAIN
	}
	r := &asyncRequest{p: p, addr: addr, block: block, list: list, worker: &thread{k: p.k, p: p, dead: true, mask: allSignals}}
	a.requests, a.running = append(a.requests, r), a.running+1
	if list != nil {
		list.left++
	}
	if f, err := p.files.get(block.Fildes); err == nil {
		r.worker.call.File = f.Hold()
	}
	return nil
}

// advanceAsync works on each request that is not waiting for something.
func (k *Kernel) advanceAsync() {
	for progress := k.async.running > 0; progress; {
		progress = false
		for i, r := range k.async.requests {
			if r.worker == nil || r.worker.sleeper.Parked || r.mustFollow(k.async.requests[:i]) {
				continue
			}
			progress, r.worker.budget = true, math.MaxInt32
			switch n, err := r.attempt(); {
			case err == nil:
				r.finish(int32(n), 0)
			case !wait.WillRetry(err):
				r.finish(-1, errnoOf(err))
			case !r.worker.sleeper.Parked:
				_ = r.worker.park(&k.storage)
			}
		}
	}
}

// mustFollow reports whether an earlier request on the same file has to finish first.
func (r *asyncRequest) mustFollow(earlier []*asyncRequest) bool {
	return slices.ContainsFunc(earlier, func(other *asyncRequest) bool {
		return other.worker != nil && other.worker.call.File == r.worker.call.File &&
			(r.block.Opcode == asyncSync || r.block.Opcode == other.block.Opcode)
	})
}

func (r *asyncRequest) attempt() (uint32, error) {
	t, b := r.worker, r.block
	f := t.call.File
	switch {
	case f == nil || b.Opcode == abi.LIO_READ && !f.Readable() || b.Opcode != abi.LIO_READ && !f.Writable():
		return 0, abi.EBADF
	case b.Opcode == asyncSync:
		return t.fsync(b.Fildes)
	case b.Reqprio < 0 || b.Reqprio > abi.AIO_PRIO_DELTA_MAX || b.Nbytes > maxAsyncBytes:
		return 0, abi.EINVAL
	}
	_, seeks := f.Object.(file.Seekable)
	request := ioRequest{write: b.Opcode == abi.LIO_WRITE, addr: b.Buf, size: b.Nbytes, offset: b.Offset}
	request.positioned = seeks && (!request.write || f.Flags&abi.O_APPEND == 0)
	return t.move(b.Fildes, request)
}

func (r *asyncRequest) stop() {
	if r.worker != nil {
		r.worker.end()
		r.worker = nil
		r.p.k.async.running--
	}
}

func (r *asyncRequest) finish(result int32, errno abi.Errno) {
	r.stop()
	r.result, r.errno = result, errno
	r.p.notify(r.block.Event, siAsyncIO)
	if list := r.list; list != nil {
		if list.left--; list.left == 0 {
			r.p.notify(list.event, siAsyncIO)
		}
	}
	r.p.k.async.finished.Wake()
}

// dropAsync abandons the requests of a process whose memory is going.
func (p *process) dropAsync() {
	a := &p.k.async
	a.requests = slices.DeleteFunc(a.requests, func(r *asyncRequest) bool {
		if r.p == p {
			r.stop()
		}
		return r.p == p
	})
}
