// Package ldisc is the terminal line discipline: it edits and echoes input and post-processes output
// as a termios structure directs. It holds plain data and knows nothing of processes.
package ldisc

import (
	"bytes"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	// Disabled turns a control character off: _POSIX_VDISABLE.
	Disabled = 0xff

	inputLimit  = 4096     // unread bytes, and the length of one line
	outputLimit = 16 << 10 // bytes that a writer may queue
	echoLimit   = 64 << 10 // echo may queue more, so that typing works while a program floods the screen
)

// A Discipline is the state of one terminal line.
type Discipline struct {
	Termios abi.Termios `save:"Termios"`
	UTF8    bool        `save:"UTF8"` // erase removes a whole UTF-8 sequence

	Ready   []byte `save:"Ready"`   // input that a read may take
	Lines   []int  `save:"Lines"`   // in canonical mode, the lengths of the lines in Ready; 0 is an end of file
	Edit    []byte `save:"Edit"`    // the line being typed
	Literal bool   `save:"Literal"` // the next character has no special meaning

	Out        []byte `save:"Out"`
	Stopped    bool   `save:"Stopped"` // output is held, by the STOP character or tcflow
	Column     int    `save:"Column"`
	EditColumn int    `save:"EditColumn"` // the column at which Edit began
}

// New returns a discipline with the settings that a login session starts with.
func New() Discipline {
	t := abi.Termios{
		Iflag: abi.BRKINT | abi.ICRNL | abi.IXON | abi.IMAXBEL,
		Oflag: abi.OPOST | abi.ONLCR,
		Cflag: abi.B38400 | abi.CS8 | abi.CREAD | abi.HUPCL,
		Lflag: abi.ISIG | abi.ICANON | abi.IEXTEN | abi.ECHO | abi.ECHOE | abi.ECHOK | abi.ECHOKE | abi.ECHOCTL,
	}
	t.CC = [abi.NCCS]byte{
		abi.VINTR: control('C'), abi.VQUIT: control('\\'), abi.VERASE: 0x7f, abi.VKILL: control('U'),
		abi.VEOF: control('D'), abi.VEOL: Disabled, abi.VEOL2: Disabled, abi.VSWTCH: Disabled,
		abi.VWERASE: control('W'), abi.VLNEXT: control('V'), abi.VDSUSP: Disabled, abi.VMIN: 1,
		abi.VSUSP: control('Z'), abi.VSTART: control('Q'), abi.VSTOP: control('S'),
	}
	return Discipline{Termios: t}
}

func control(c byte) byte { return c ^ 0x40 }

func (d *Discipline) local(flag uint32) bool { return d.Termios.Lflag&flag != 0 }
func (d *Discipline) input(flag uint32) bool { return d.Termios.Iflag&flag != 0 }

// Canonical reports whether input is read a line at a time.
func (d *Discipline) Canonical() bool { return d.local(abi.ICANON) }

// Configure changes the settings. Input typed ahead survives a change of mode.
func (d *Discipline) Configure(t abi.Termios) {
	was := d.Canonical()
	d.Termios = t
	if !d.input(abi.IXON) {
		d.Stopped = false
	}
	switch {
	case was && !d.Canonical():
		d.Ready, d.Lines, d.Edit = append(d.Ready, d.Edit...), nil, nil
	case !was && d.Canonical():
		end := bytes.LastIndexByte(d.Ready, '\n') + 1
		d.Ready, d.Edit = d.Ready[:end], bytes.Clone(d.Ready[end:])
		for line := range bytes.Lines(d.Ready) {
			d.Lines = append(d.Lines, len(line))
		}
	}
}

// Readable returns what one read may take, and whether a read would return at once with it.
func (d *Discipline) Readable() (data []byte, ok bool) {
	if !d.Canonical() {
		return d.Ready, len(d.Ready) > 0
	}
	if len(d.Lines) == 0 {
		return nil, false
	}
	return d.Ready[:d.Lines[0]], true
}

// Consume removes the first n bytes of what Readable returned.
func (d *Discipline) Consume(n int) {
	d.Ready = d.Ready[n:]
	if len(d.Lines) > 0 {
		if d.Lines[0] -= n; d.Lines[0] == 0 {
			d.Lines = d.Lines[1:]
		}
	}
}

// FlushInput discards unread input.
func (d *Discipline) FlushInput() {
	d.Ready, d.Lines, d.Edit, d.Literal = nil, nil, nil, false
}
