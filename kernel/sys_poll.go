package kernel

import (
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// A pollRound is one look at a set of descriptors.
type pollRound struct {
	t      *thread
	queues []*wait.Queue
	ready  uint32
}

func (r *pollRound) events(fd int32) int16 {
	r.t.budget -= 10
	f, err := r.t.p.files.get(fd)
	if err != nil {
		return abi.POLLNVAL
	}
	events, q := f.Object.Poll(f)
	if q != nil {
		r.queues = append(r.queues, q)
	}
	return events
}

// wait returns nil if the round is the last. A negative timeout is none.
func (r *pollRound) wait(timeout time.Duration) error {
	if r.ready > 0 || timeout >= 0 && r.t.TimedOut(timeout) {
		return nil
	}
	return r.t.sleepOn(r.queues...)
}

func sysPoll(t *thread, a args) (uint32, error) {
	addr, count, milliseconds := a.pointer(0), a.size(1), a.int(2)
	const unmaskable = abi.POLLERR | abi.POLLHUP | abi.POLLNVAL
	if count > maxDescriptors || milliseconds < -1 {
		return 0, abi.EINVAL
	}
	fds := make([]abi.Pollfd, count)
	if err := t.Load(addr, fds); err != nil {
		return 0, err
	}
	round := pollRound{t: t}
	for i := range fds {
		fd := &fds[i]
		if fd.Revents = 0; fd.Fd >= 0 {
			fd.Revents = round.events(fd.Fd) & (fd.Events | unmaskable)
		}
		round.ready += cvalue.Bool(fd.Revents != 0)
	}
	if err := round.wait(time.Duration(milliseconds) * time.Millisecond); err != nil {
		return 0, err
	}
	return round.ready, t.Store(addr, fds)
}

// selectEvents are the events that satisfy each of the three sets of select.
var selectEvents = [3]int16{file.PollRead | abi.POLLHUP | abi.POLLERR, file.PollWrite | abi.POLLERR, abi.POLLPRI}

func sysSelect(t *thread, a args) (_ uint32, err error) {
	limit, readAddr, writeAddr, errorAddr, timeoutAddr := a.int(0), a.pointer(1), a.pointer(2), a.pointer(3), a.pointer(4)
	count, timeout := min(limit, maxDescriptors), time.Duration(-1)
	if count < 0 {
		return 0, abi.EINVAL
	}
	if timeoutAddr != 0 {
		if timeout, err = t.loadDuration(timeoutAddr, time.Microsecond); err != nil {
			return 0, err
		}
	}
	round, setAddrs := pollRound{t: t}, [len(selectEvents)]uint32{readAddr, writeAddr, errorAddr}
	var results [len(selectEvents)][]uint32
	for i, wanted := range selectEvents {
		if setAddrs[i] == 0 {
			continue
		}
		set := make([]uint32, (count+31)/32)
		if err := t.Load(setAddrs[i], set); err != nil {
			return 0, err
		}
		results[i] = make([]uint32, len(set))
		for fd := range count {
			if set[fd/32]>>(fd%32)&1 == 0 {
				continue
			}
			if events := round.events(fd); events == abi.POLLNVAL {
				return 0, abi.EBADF
			} else if events&wanted != 0 {
				results[i][fd/32] |= 1 << (fd % 32)
				round.ready++
			}
		}
	}
	if err := round.wait(timeout); err != nil {
		return 0, err
	}
	// The sets are arguments too, so none may change unless all can.
	for i, set := range results {
		if err := t.writable(setAddrs[i], 4*len(set)); err != nil {
			return 0, err
		}
	}
	for i, set := range results {
		if err := t.StoreOptional(setAddrs[i], set); err != nil {
			return 0, err
		}
	}
	return round.ready, nil
}
