package stream

import (
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A Slave is the file.Object of the side of a terminal that ordinary programs use.
type Slave struct {
	*Pty `save:"pty"`
}

// OpenSlave opens a terminal, which may be nil or have hung up.
func OpenSlave(c Caller, p *Pty, flags uint32) (file.Object, error) {
	if p == nil || p.HungUp {
		return nil, abi.ENXIO
	}
	if flags&abi.O_NOCTTY == 0 {
		p.Attach(c.Job())
	}
	p.abandoned = false
	return p.AddSlave(), nil
}

// AddSlave returns the object for one more open file on the slave side.
func (p *Pty) AddSlave() Slave {
	p.slaves++
	return Slave{p}
}

func (s Slave) Close(machine file.Machine, _ *file.File) {
	if s.slaves--; s.slaves == 0 {
		s.abandoned = true
		s.dismantleStream(machine)
		s.changed.Announce(machine)
	}
}

func (s Slave) Unread() int { return len(s.Line.Ready) }

func (s Slave) Read(f *file.File, x *file.Transfer) error {
	if s.HungUp || x.Remaining() == 0 {
		return nil
	}
	if err := s.requireForeground(x.Caller, abi.SIGTTIN); err != nil {
		return err
	}
	if head := s.heads[slaveEnd]; head.waiting() {
		return head.read(x, &s.changed)
	}
	data, ok := s.Line.Readable()
	if ok {
		n, err := x.Put(data)
		if err != nil {
			return err
		}
		s.Line.Consume(n)
		_ = f.Node.Utimes(&vfs.Caller{}, nil) // from which who and finger tell how long a user has been idle
		s.changed.Wake()
	}
	if s.Line.Canonical() && ok || !s.Line.Canonical() && s.rawReadDone(x, ok) {
		return nil
	}
	return f.Wait(x.Caller, &s.changed)
}

// rawReadDone applies MIN and TIME. With a MIN, TIME counts from the latest byte; without, from the call.
func (s Slave) rawReadDone(x *file.Transfer, gotMore bool) bool {
	const timeUnit = 100 * time.Millisecond
	least, timeout := int(s.Line.Termios.CC[abi.VMIN]), time.Duration(s.Line.Termios.CC[abi.VTIME])*timeUnit
	switch {
	case x.Done() >= max(least, 1) || x.Remaining() == 0:
		return true
	case least == 0:
		return x.Caller.TimedOut(timeout)
	case timeout == 0 || x.Done() == 0:
		x.Caller.(Caller).RestartTimeout()
		return false
	case gotMore:
		x.Caller.(Caller).RestartTimeout()
	}
	return x.Caller.TimedOut(timeout)
}

func (s Slave) Write(f *file.File, x *file.Transfer) error {
	c := x.Caller
	if s.HungUp {
		return abi.EIO
	}
	if s.Line.Termios.Lflag&abi.TOSTOP != 0 {
		if err := s.requireForeground(c, abi.SIGTTOU); err != nil {
			return err
		}
	}
	for x.Remaining() > 0 {
		if s.Line.Room() == 0 {
			s.alertHost(x.Machine)
			return f.Wait(c, &s.changed)
		}
		data, err := x.Take(s.Line.Room())
		if err != nil {
			return err
		}
		s.Line.Write(data)
		s.changed.Announce(x.Machine)
	}
	return nil
}

func (s Slave) Message(machine file.Machine, _ *file.File, text []byte) {
	if len(s.Line.Out) < 2*pipeCapacity {
		s.Line.Write(text)
		s.changed.Announce(machine)
	}
}

func (s Slave) Poll(*file.File) (events int16, q *wait.Queue) {
	events = s.heads[slaveEnd].events()
	if _, ok := s.Line.Readable(); ok {
		events |= file.PollRead
	}
	if s.Line.Room() > 0 {
		events |= file.PollWrite
	}
	if s.HungUp {
		events |= abi.POLLHUP
	}
	return events, &s.changed
}

// requireForeground stops a background job that uses its terminal. When it is continued, the call is tried again.
func (p *Pty) requireForeground(c file.Caller, sig abi.Signal) error {
	caller := c.(Caller)
	if job := caller.Job(); job.Session != p.session || job.Group == p.Foreground {
		return nil
	}
	return caller.StopInBackground(sig)
}
