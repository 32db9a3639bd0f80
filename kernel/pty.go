package kernel

import (
	"fmt"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/ldisc"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// ttyGroup owns terminal devices.
const ttyGroup = 10

// A pty is a terminal. Programs use its slave side; its master is a program, or the embedder.
type pty struct {
	line       ldisc.Discipline `save:"line"`
	dev        uint32           `save:"dev"` // of the slave
	size       abi.Winsize      `save:"size"`
	session    *session         `save:"session"`
	foreground int32            `save:"foreground"`
	changed    waitQueue        `save:"changed"`
	heads      streamHeads      `save:"heads"`
	bare       bool             `save:"bare"` // ldterm has been popped

	slaves    int  `save:"slaves"`    // open files on the slave side
	abandoned bool `save:"abandoned"` // the slave side has been open, and is no longer
	hungUp    bool `save:"hungUp"`    // the master has closed
	host      bool `save:"host"`      // the master is a Terminal
	packets   bool `save:"packets"`   // TIOCPKT is on
	status    byte `save:"status"`    // what the master has yet to be told in packet mode
}

func (k *Kernel) newPty(dev uint32) *pty {
	p := &pty{line: ldisc.New(), dev: dev}
	k.ptys[dev] = p
	return p
}

func (p *pty) slavePath() string { return fmt.Sprintf("/dev/pts/%d", p.dev&minorMask) }

// clonePty makes the next free terminal, and its node in /dev/pts.
func (k *Kernel) clonePty(owner uint32) (*pty, error) {
	for dev := uint32(devPts); dev < devPts+maxPtys; dev++ {
		if k.ptys[dev] != nil {
			continue
		}
		p, root := k.newPty(dev), &vfs.Caller{}
		_ = k.fs.Unlink(root, p.slavePath())
		node, err := k.fs.Mknod(root, p.slavePath(), abi.S_IFCHR|0o620, dev)
		if err == nil {
			err = node.Chown(root, owner, ttyGroup)
		}
		if err != nil {
			delete(k.ptys, dev)
			return nil, err
		}
		return p, nil
	}
	return nil, abi.EAGAIN
}

// attach makes the terminal the controlling one of a session leader that has none.
func (p *pty) attach(leader *process) bool {
	if !leader.leadsSession() || leader.session.terminal != nil || p.session != nil {
		return false
	}
	p.session, p.foreground, leader.session.terminal = leader.session, leader.group, p
	return true
}

func (p *pty) detach() {
	p.session.terminal, p.session, p.foreground = nil, nil, 0
	p.changed.wake()
}

// hangUp ends the line when the master closes.
func (p *pty) hangUp(k *Kernel) {
	p.hungUp = true
	delete(k.ptys, p.dev)
	if p.dev&^minorMask == devPts {
		_ = k.fs.Unlink(&vfs.Caller{}, p.slavePath())
	}
	if k.console == p {
		k.console = nil
	}
	if p.session != nil {
		k.signalOwner(p.session.id, abi.SIGHUP)
		k.signalOwner(p.session.id, abi.SIGCONT)
	}
	p.changed.announce(k)
}

func (p *pty) raise(k *Kernel, sig abi.Signal) {
	if p.foreground != 0 {
		k.signalGroup(p.foreground, sig)
	}
}

// receive takes what was typed, and returns how much of it there was room for.
func (p *pty) receive(k *Kernel, data []byte) int {
	wasStopped := p.line.Stopped
	n := p.line.Receive(data, func(sig abi.Signal) {
		if p.line.Termios.Lflag&abi.NOFLSH == 0 {
			p.status |= abi.TIOCPKT_FLUSHREAD | abi.TIOCPKT_FLUSHWRITE
		}
		p.raise(k, sig)
	})
	if p.line.Stopped != wasStopped {
		p.setStopped(p.line.Stopped)
	}
	if n > 0 {
		p.changed.announce(k)
	}
	return n
}

func (p *pty) setStopped(stopped bool) {
	p.line.Stopped = stopped
	p.status &^= abi.TIOCPKT_STOP | abi.TIOCPKT_START
	if stopped {
		p.status |= abi.TIOCPKT_STOP
	} else {
		p.status |= abi.TIOCPKT_START
	}
	p.changed.wake()
}

func (p *pty) sent(n int) {
	if n > 0 {
		p.line.Sent(n)
		p.changed.wake()
	}
}

func (p *pty) resize(k *Kernel, size abi.Winsize) {
	if size != p.size {
		p.size = size
		p.raise(k, abi.SIGWINCH)
	}
}

// A ptyMaster is the fileObject of the side that plays the keyboard and the screen.
type ptyMaster struct {
	*pty `save:"pty"`
}

func (m ptyMaster) unread() int                  { return len(m.line.Output()) }
func (m ptyMaster) close(k *Kernel, _ *openFile) { m.hangUp(k) }

func (m ptyMaster) read(f *openFile, x *transfer) error {
	switch {
	case x.remaining() == 0:
		return nil
	case m.heads[masterEnd].waiting():
		return m.heads[masterEnd].read(x, &m.changed)
	case m.packets && m.status != 0:
		_, err := x.put([]byte{m.status})
		if err == nil {
			m.status = 0
		}
		return err
	case m.unread() == 0 && m.abandoned:
		return nil
	case m.unread() == 0:
		return f.wait(x.t, &m.changed)
	case m.packets && x.done() == 0:
		if _, err := x.put([]byte{abi.TIOCPKT_DATA}); err != nil {
			return err
		}
	}
	n, err := x.put(m.line.Output())
	m.sent(n)
	return err
}

func (m ptyMaster) write(f *openFile, x *transfer) error {
	for x.remaining() > 0 {
		data, err := x.peek(chunkSize)
		if err != nil {
			return err
		}
		n := m.send(x.t.k, data)
		if x.advance(n); n < len(data) {
			return f.wait(x.t, &m.changed)
		}
		if err := x.yield(); err != nil {
			return err
		}
	}
	return nil
}

// send is receive for a program that plays the keyboard. On HP-UX nothing can push ldterm before the slave is first
// opened, so a program may write at once, and count on its child turning the echo off in time.
func (m ptyMaster) send(k *Kernel, data []byte) int {
	if m.dev&^minorMask == devPts && m.slaves == 0 && !m.abandoned {
		modes := m.line.Termios.Lflag
		m.line.Termios.Lflag &^= abi.ECHO | abi.ECHONL
		defer func() { m.line.Termios.Lflag = modes }()
	}
	return m.receive(k, data)
}

func (m ptyMaster) poll(*openFile) (events int16, q *waitQueue) {
	if events = m.heads[masterEnd].events(); m.unread() > 0 {
		events |= pollRead
	}
	if m.packets && m.status != 0 {
		events |= pollRead | abi.POLLPRI
	}
	if m.line.Accepting() {
		events |= pollWrite
	}
	if m.abandoned {
		events |= abi.POLLHUP
	}
	return events, &m.changed
}
