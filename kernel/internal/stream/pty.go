package stream

import (
	"fmt"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ldisc"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	// TTYGroup owns terminal devices.
	TTYGroup = 10
	// DevPts is the driver of the slaves in /dev/pts.
	DevPts  = 157 << 24
	maxPtys = 256
)

// A Pty is a terminal. Programs use its slave side; its master is a program, or the embedder.
type Pty struct {
	Line       ldisc.Discipline `save:"line"`
	Dev        uint32           `save:"dev"` // of the slave
	Size       abi.Winsize      `save:"size"`
	session    *Session         `save:"session"`
	Foreground int32            `save:"foreground"`
	changed    wait.Queue       `save:"changed"`
	heads      streamHeads      `save:"heads"`
	bare       bool             `save:"bare"` // ldterm has been popped

	slaves    int  `save:"slaves"`    // open files on the slave side
	abandoned bool `save:"abandoned"` // the slave side has been open, and is no longer
	HungUp    bool `save:"hungUp"`    // the master has closed
	host      bool `save:"host"`      // the master is the embedder
	packets   bool `save:"packets"`   // TIOCPKT is on
	status    byte `save:"status"`    // what the master has yet to be told in packet mode
}

// NewPty makes the terminal whose slave has a device number.
func (table *Table) NewPty(dev uint32) *Pty {
	p := &Pty{Line: ldisc.New(), Dev: dev}
	table.ptys[dev] = p
	return p
}

// Pty returns the terminal whose slave has a device number, or nil.
func (table *Table) Pty(dev uint32) *Pty { return table.ptys[dev] }

// NewScreen makes a terminal of 24 rows and 80 columns whose master is the embedder. The first is also the console.
func NewScreen(machine file.Machine) (*Pty, error) {
	p, err := ClonePty(machine, 0)
	if err != nil {
		return nil, err
	}
	p.host, p.Size = true, abi.Winsize{Row: 24, Col: 80}
	if table := tableOf(machine); table.Console == nil {
		table.Console = p
	}
	return p, nil
}

// alertHost precedes a wait that only the embedder can end.
func (p *Pty) alertHost(machine file.Machine) {
	if p.host {
		machine.WantHost()
	}
}

// SlavePath is the name of a terminal that ClonePty made.
func (p *Pty) SlavePath() string { return fmt.Sprintf("/dev/pts/%d", p.Dev&file.MinorMask) }

// ClonePty makes the next free terminal, and its node in /dev/pts.
func ClonePty(machine file.Machine, owner uint32) (*Pty, error) {
	table := tableOf(machine)
	for dev := uint32(DevPts); dev < DevPts+maxPtys; dev++ {
		if table.ptys[dev] != nil {
			continue
		}
		p, root := table.NewPty(dev), &vfs.Caller{}
		_ = machine.FS().Unlink(root, p.SlavePath())
		node, err := machine.FS().Mknod(root, p.SlavePath(), abi.S_IFCHR|0o620, dev)
		if err == nil {
			err = node.Chown(root, owner, TTYGroup)
		}
		if err != nil {
			delete(table.ptys, dev)
			return nil, err
		}
		return p, nil
	}
	return nil, abi.EAGAIN
}

// Attach makes the terminal the controlling one of a session leader that has none.
func (p *Pty) Attach(job Job) bool {
	if !job.Leader || job.Session.Terminal != nil || p.session != nil {
		return false
	}
	p.session, p.Foreground, job.Session.Terminal = job.Session, job.Group, p
	return true
}

func (p *Pty) detach() {
	p.session.Terminal, p.session, p.Foreground = nil, nil, 0
	p.changed.Wake()
}

// HangUp ends the line when the master closes.
func (p *Pty) HangUp(machine file.Machine) {
	table := tableOf(machine)
	p.HungUp = true
	delete(table.ptys, p.Dev)
	if p.Dev&^file.MinorMask == DevPts {
		_ = machine.FS().Unlink(&vfs.Caller{}, p.SlavePath())
	}
	if table.Console == p {
		table.Console = nil
	}
	if p.session != nil {
		machine.SignalOwner(p.session.ID, abi.SIGHUP)
		machine.SignalOwner(p.session.ID, abi.SIGCONT)
	}
	p.changed.Announce(machine)
}

func (p *Pty) raise(machine file.Machine, sig abi.Signal) {
	if p.Foreground != 0 {
		machine.SignalOwner(-p.Foreground, sig)
	}
}

// Receive takes what was typed, and returns how much of it there was room for.
func (p *Pty) Receive(machine file.Machine, data []byte) int {
	wasStopped := p.Line.Stopped
	n := p.Line.Receive(data, func(sig abi.Signal) {
		if p.Line.Termios.Lflag&abi.NOFLSH == 0 {
			p.status |= abi.TIOCPKT_FLUSHREAD | abi.TIOCPKT_FLUSHWRITE
		}
		p.raise(machine, sig)
	})
	if p.Line.Stopped != wasStopped {
		p.setStopped(p.Line.Stopped)
	}
	if n > 0 {
		p.changed.Announce(machine)
	}
	return n
}

func (p *Pty) setStopped(stopped bool) {
	p.Line.Stopped = stopped
	p.status &^= abi.TIOCPKT_STOP | abi.TIOCPKT_START
	if stopped {
		p.status |= abi.TIOCPKT_STOP
	} else {
		p.status |= abi.TIOCPKT_START
	}
	p.changed.Wake()
}

// Sent drops the output that the master has taken.
func (p *Pty) Sent(n int) {
	if n > 0 {
		p.Line.Sent(n)
		p.changed.Wake()
	}
}

// Resize tells the foreground job of a new size.
func (p *Pty) Resize(machine file.Machine, size abi.Winsize) {
	if size != p.Size {
		p.Size = size
		p.raise(machine, abi.SIGWINCH)
	}
}

// A Master is the file.Object of the side that plays the keyboard and the screen.
type Master struct {
	*Pty `save:"pty"`
}

func (m Master) Unread() int                              { return len(m.Line.Output()) }
func (m Master) Close(machine file.Machine, _ *file.File) { m.HangUp(machine) }

func (m Master) Read(f *file.File, x *file.Transfer) error {
	switch {
	case x.Remaining() == 0:
		return nil
	case m.heads[masterEnd].waiting():
		return m.heads[masterEnd].read(x, &m.changed)
	case m.packets && m.status != 0:
		_, err := x.Put([]byte{m.status})
		if err == nil {
			m.status = 0
		}
		return err
	case m.Unread() == 0 && m.abandoned:
		return nil
	case m.Unread() == 0:
		return f.Wait(x.Caller, &m.changed)
	case m.packets && x.Done() == 0:
		if _, err := x.Put([]byte{abi.TIOCPKT_DATA}); err != nil {
			return err
		}
	}
	n, err := x.Put(m.Line.Output())
	m.Sent(n)
	return err
}

func (m Master) Write(f *file.File, x *file.Transfer) error {
	for x.Remaining() > 0 {
		data, err := x.Peek(file.ChunkSize)
		if err != nil {
			return err
		}
		n := m.send(x.Machine, data)
		if x.Advance(n); n < len(data) {
			return f.Wait(x.Caller, &m.changed)
		}
		if err := x.Yield(); err != nil {
			return err
		}
	}
	return nil
}

// send is receive for a program that plays the keyboard. On HP-UX nothing can push ldterm before the slave is first
// opened, so a program may write at once, and count on its child turning the echo off in time.
func (m Master) send(machine file.Machine, data []byte) int {
	if m.Dev&^file.MinorMask == DevPts && m.slaves == 0 && !m.abandoned {
		modes := m.Line.Termios.Lflag
		m.Line.Termios.Lflag &^= abi.ECHO | abi.ECHONL
		defer func() { m.Line.Termios.Lflag = modes }()
	}
	return m.Receive(machine, data)
}

func (m Master) Poll(*file.File) (events int16, q *wait.Queue) {
	if events = m.heads[masterEnd].events(); m.Unread() > 0 {
		events |= file.PollRead
	}
	if m.packets && m.status != 0 {
		events |= file.PollRead | abi.POLLPRI
	}
	if m.Line.Accepting() {
		events |= file.PollWrite
	}
	if m.abandoned {
		events |= abi.POLLHUP
	}
	return events, &m.changed
}
