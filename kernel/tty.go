package kernel

import (
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A ptySlave is the fileObject of the side of a terminal that ordinary programs use.
type ptySlave struct {
	*pty `save:"pty"`
}

func (t *thread) openSlave(p *pty, flags uint32) (fileObject, error) {
	if p == nil || p.hungUp {
		return nil, abi.ENXIO
	}
	if flags&abi.O_NOCTTY == 0 {
		p.attach(t.p)
	}
	p.slaves++
	p.abandoned = false
	return ptySlave{p}, nil
}

func (s ptySlave) close(k *Kernel, _ *openFile) {
	if s.slaves--; s.slaves == 0 {
		s.abandoned = true
		s.dismantleStream(k)
		s.changed.announce(k)
	}
}

func (s ptySlave) unread() int { return len(s.line.Ready) }

// requireForeground stops a background job that uses its terminal. When it is continued, the call is tried again.
func (p *pty) requireForeground(t *thread, sig abi.Signal) error {
	process := t.p
	if process.session != p.session || process.group == p.foreground {
		return nil
	}
	refuses := process.actions[sig].Handler == abi.SIG_IGN || t.mask.has(sig) || t.inhibited > 0
	switch {
	case refuses && sig == abi.SIGTTOU:
		return nil
	case refuses || t.k.orphaned(process.group):
		return abi.EIO
	}
	t.k.signalGroup(process.group, sig)
	if t.handlerWaiting() {
		return errInterrupted
	}
	return errParked // not asleep: the scheduler stops the process first
}

func (s ptySlave) read(f *openFile, x *transfer) error {
	if s.hungUp || x.remaining() == 0 {
		return nil
	}
	if err := s.requireForeground(x.t, abi.SIGTTIN); err != nil {
		return err
	}
	if head := s.heads[slaveEnd]; head.waiting() {
		return head.read(x, &s.changed)
	}
	data, ok := s.line.Readable()
	if ok {
		n, err := x.put(data)
		if err != nil {
			return err
		}
		s.line.Consume(n)
		_ = f.node.Utimes(&vfs.Caller{}, nil) // from which who and finger tell how long a user has been idle
		s.changed.wake()
	}
	if s.line.Canonical() && ok || !s.line.Canonical() && s.rawReadDone(x, ok) {
		return nil
	}
	return f.wait(x.t, &s.changed)
}

// rawReadDone applies MIN and TIME. With a MIN, TIME counts from the latest byte; without, from the call.
func (s ptySlave) rawReadDone(x *transfer, gotMore bool) bool {
	const timeUnit = 100 * time.Millisecond
	least, timeout := int(s.line.Termios.CC[abi.VMIN]), time.Duration(s.line.Termios.CC[abi.VTIME])*timeUnit
	switch {
	case x.done() >= max(least, 1) || x.remaining() == 0:
		return true
	case least == 0:
		return x.t.timedOut(timeout)
	case timeout == 0 || x.done() == 0:
		x.t.call.Deadline = 0
		return false
	case gotMore:
		x.t.call.Deadline = 0
	}
	return x.t.timedOut(timeout)
}

func (s ptySlave) write(f *openFile, x *transfer) error {
	t := x.t
	if s.hungUp {
		return abi.EIO
	}
	if s.line.Termios.Lflag&abi.TOSTOP != 0 {
		if err := s.requireForeground(t, abi.SIGTTOU); err != nil {
			return err
		}
	}
	for x.remaining() > 0 {
		if s.line.Room() == 0 {
			t.k.hostWanted = t.k.hostWanted || s.host
			return f.wait(t, &s.changed)
		}
		data, err := x.take(s.line.Room())
		if err != nil {
			return err
		}
		s.line.Write(data)
		s.changed.announce(t.k)
	}
	return nil
}

func (s ptySlave) message(k *Kernel, _ *openFile, text []byte) {
	if len(s.line.Out) < 2*pipeCapacity {
		s.line.Write(text)
		s.changed.announce(k)
	}
}

func (s ptySlave) poll(*openFile) (events int16, q *waitQueue) {
	events = s.heads[slaveEnd].events()
	if _, ok := s.line.Readable(); ok {
		events |= pollRead
	}
	if s.line.Room() > 0 {
		events |= pollWrite
	}
	if s.hungUp {
		events |= abi.POLLHUP
	}
	return events, &s.changed
}
