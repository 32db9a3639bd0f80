package stream

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ldisc"
)

func (m Master) Ioctl(c file.Caller, _ *file.File, request, arg uint32) (uint32, error) {
	switch request {
	case abi.ISPTM:
		return m.Dev, nil
	case abi.UNLKPT: // the slave's owner and mode protect it, so it is never locked
	case abi.TIOCPKT:
		var on int32
		if err := c.Load(arg, &on); err != nil {
			return 0, err
		}
		m.packets, m.status = on != 0, 0
	case abi.TIOCSIGSEND:
		if arg == 0 || arg >= uint32(abi.NSIG) {
			return 0, abi.EINVAL
		}
		m.raise(c.Machine(), abi.Signal(arg))
	case abi.TIOCSTOP, abi.TIOCSTART:
		m.setStopped(request == abi.TIOCSTOP)
	case abi.TIOCGPGRP:
		return 0, c.Store(arg, m.Foreground)
	default:
		if value := m.setting(request); value != nil {
			return 0, c.Store(arg, value)
		}
		return 0, m.change(c, request, arg)
	}
	return 0, nil
}

func (s Slave) Ioctl(c file.Caller, _ *file.File, request, arg uint32) (uint32, error) {
	if s.HungUp {
		return 0, abi.EIO
	}
	if value := s.setting(request); value != nil {
		return 0, c.Store(arg, value)
	}
	switch request {
	case abi.ISPTS:
		return s.Dev, nil
	case abi.TIOCSCTTY:
		if job := c.(Caller).Job(); job.Session != s.session && !s.Attach(job) {
			return 0, abi.EPERM
		}
		return 0, nil
	case abi.TIOCGPGRP, abi.TIOCGSID, abi.TIOCSPGRP, abi.TIOCNOTTY:
		return 0, s.jobControl(c.(Caller), request, arg)
	case abi.TIOCSWINSZ:
		return 0, s.change(c, request, arg)
	}
	drains, known := terminalChanges[request]
	if !known {
		return 0, abi.EINVAL
	}
	if err := s.requireForeground(c, abi.SIGTTOU); err != nil {
		return 0, err
	}
	// Output is processed as it is written, so a program at the master need not have read it yet.
	if drains && len(s.Line.Out) > 0 && (s.host || s.Line.Stopped) {
		s.alertHost(c.Machine())
		return 0, c.Sleep(&s.changed)
	}
	return 0, s.change(c, request, arg)
}

// terminalChanges lists the requests that alter a terminal, and whether each first waits for output to drain.
var terminalChanges = map[uint32]bool{
	abi.TCSETATTR: false, abi.TCSETATTRD: true, abi.TCSETATTRF: true,
	abi.TCSETA: false, abi.TCSETAW: true, abi.TCSETAF: true, abi.TIOCSETP: true,
	abi.TIOCSLTC: false, abi.TIOCLSET: false, abi.TIOCLBIS: false, abi.TIOCLBIC: false,
	abi.TCSBRK: true, abi.TCFLSH: false, abi.TCXONC: false,
}

func (s Slave) jobControl(c Caller, request, arg uint32) error {
	job := c.Job()
	if job.Session != s.session {
		return abi.ENOTTY
	}
	switch request {
	case abi.TIOCGPGRP:
		return c.Store(arg, s.Foreground)
	case abi.TIOCGSID:
		return c.Store(arg, s.session.ID)
	case abi.TIOCNOTTY:
		if !job.Leader {
			return abi.EPERM
		}
		s.detach()
		return nil
	}
	var group int32
	if err := s.requireForeground(c, abi.SIGTTOU); err != nil {
		return err
	}
	switch err := c.Load(arg, &group); {
	case err != nil:
		return err
	case group <= 0:
		return abi.EINVAL
	case !c.GroupInSession(group):
		return abi.EPERM
	}
	s.Foreground = group
	s.changed.Wake()
	return nil
}

// setting returns the answer to a request that only reads, or nil for any other request.
func (p *Pty) setting(request uint32) any {
	termios := p.Line.Termios
	switch request {
	case abi.TCGETATTR:
		return termios
	case abi.TCGETA:
		return ldisc.ToTermio(termios)
	case abi.TIOCGETP:
		return ldisc.ToSgtty(termios)
	case abi.TIOCGWINSZ:
		return p.Size
	case abi.TIOCGLTC:
		cc := termios.CC
		return abi.Ltchars{
			Susp: cc[abi.VSUSP], Dsusp: cc[abi.VDSUSP], Rprnt: ldisc.Disabled, Flush: ldisc.Disabled,
			Weras: cc[abi.VWERASE], Lnext: cc[abi.VLNEXT],
		}
	case abi.TIOCLGET:
		var mode uint32
		ldisc.Set(&mode, abi.LTOSTOP, termios.Lflag&abi.TOSTOP != 0)
		return mode
	}
	return nil
}

func (p *Pty) change(c file.Caller, request, arg uint32) error {
	switch request {
	case abi.TIOCSWINSZ:
		var size abi.Winsize
		err := c.Load(arg, &size)
		if err == nil {
			p.Resize(c.Machine(), size)
		}
		return err
	case abi.TCSBRK: // no line carries a break to the master, so draining is all there is to do
		return nil
	case abi.TCFLSH:
		return p.flush(arg)
	case abi.TCXONC:
		return p.flow(arg)
	}
	termios, err := loadTermios(c, p.Line.Termios, request, arg)
	if err != nil {
		return err
	}
	if request == abi.TCSETATTRF || request == abi.TCSETAF || request == abi.TIOCSETP {
		p.Line.FlushInput()
	}
	p.Line.Configure(termios)
	p.changed.Wake()
	return nil
}

// loadTermios returns the settings that a request asks for, in whichever dialect it speaks.
func loadTermios(c file.Memory, termios abi.Termios, request, arg uint32) (_ abi.Termios, err error) {
	switch request {
	case abi.TCSETATTR, abi.TCSETATTRD, abi.TCSETATTRF:
		err = c.Load(arg, &termios)
	case abi.TCSETA, abi.TCSETAW, abi.TCSETAF:
		var old abi.Termio
		err = c.Load(arg, &old)
		termios = ldisc.FromTermio(termios, old)
	case abi.TIOCSETP:
		var old abi.Sgttyb
		err = c.Load(arg, &old)
		termios = ldisc.FromSgtty(termios, old)
	case abi.TIOCSLTC:
		var chars abi.Ltchars
		err = c.Load(arg, &chars)
		cc := &termios.CC
		cc[abi.VSUSP], cc[abi.VDSUSP], cc[abi.VWERASE], cc[abi.VLNEXT] = chars.Susp, chars.Dsusp, chars.Weras, chars.Lnext
	case abi.TIOCLSET, abi.TIOCLBIS, abi.TIOCLBIC:
		var mode uint32
		err = c.Load(arg, &mode)
		if named := mode&abi.LTOSTOP != 0; named || request == abi.TIOCLSET {
			ldisc.Set(&termios.Lflag, abi.TOSTOP, named && request != abi.TIOCLBIC)
		}
	default:
		err = abi.EINVAL
	}
	return termios, err
}

func (p *Pty) flush(which uint32) error {
	if which > abi.TCIOFLUSH {
		return abi.EINVAL
	}
	if which != abi.TCOFLUSH {
		p.Line.FlushInput()
		p.status |= abi.TIOCPKT_FLUSHREAD
	}
	if which != abi.TCIFLUSH {
		p.Line.Out = nil
		p.status |= abi.TIOCPKT_FLUSHWRITE
	}
	p.changed.Wake()
	return nil
}

func (p *Pty) flow(action uint32) error {
	switch action {
	case abi.TCOOFF, abi.TCOON:
		p.setStopped(action == abi.TCOOFF)
	case abi.TCIOFF, abi.TCION:
		c := p.Line.Termios.CC[abi.VSTART]
		if action == abi.TCIOFF {
			c = p.Line.Termios.CC[abi.VSTOP]
		}
		if p.Line.Room() > 0 {
			p.Line.Out = append(p.Line.Out, c)
			p.changed.Wake()
		}
	default:
		return abi.EINVAL
	}
	return nil
}
