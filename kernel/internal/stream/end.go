package stream

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// An End is an open file seen as a stream. It lasts for one try of a call.
type End struct {
	file       *file.File
	head, peer *streamHead
	changed    *wait.Queue
	hungUp     bool // the other end has closed
	pipe       *Pipe
	// A terminal's ordinary data stays in its line discipline, behind any messages in the head.
	terminal *Pty
	master   bool
}

// Of returns the stream behind a file. As on HP-UX, FIFOs and BSD terminals are not streams.
func Of(f *file.File) (*End, bool) {
	switch object := f.Object.(type) {
	case *Pipe:
		if object.host || !f.Node.IsZero() {
			return nil, false
		}
		object.becomeStream()
		side := cvalue.Bool(f.Writable())
		return &End{
			file: f, head: object.heads[side], peer: object.heads[side^1], changed: &object.changed,
			hungUp: object.readers == 0 || object.writers == 0, pipe: object,
		}, true
	case Slave:
		return object.streamEnd(f, slaveEnd, object.HungUp)
	case Master:
		return object.streamEnd(f, masterEnd, object.abandoned)
	}
	return nil, false
}

func (p *Pty) streamEnd(f *file.File, side int, hungUp bool) (*End, bool) {
	if p.Dev&^file.MinorMask != DevPts {
		return nil, false
	}
	if p.heads[side] == nil {
		if p.heads = newStreamHeads(); p.host {
			p.heads[slaveEnd].modules = []string{"ptem", "ldterm"}
		}
	}
	return &End{
		file: f, head: p.heads[side], peer: p.heads[side^1], changed: &p.changed,
		hungUp: hungUp, terminal: p, master: side == masterEnd,
	}, true
}

// dismantleStream pops the modules of a slave side that its last user has closed.
func (p *Pty) dismantleStream(machine file.Machine) {
	if head := p.heads[slaveEnd]; head != nil && !p.host {
		head.flush(machine, -1)
		p.heads[slaveEnd] = newStreamHeads()[slaveEnd]
		p.setDiscipline(true)
	}
}

// becomeStream turns what each write has left in a pipe into a message. Until then a pipe is a
// plain buffer, which is quicker.
func (p *Pipe) becomeStream() {
	if p.heads[readerEnd] != nil {
		return
	}
	p.heads = newStreamHeads()
	for _, size := range append(p.writes, len(p.data)) {
		if size = min(size, len(p.data)); size > 0 {
			p.heads[readerEnd].add(dataMessage(p.data[:size]))
			p.data = p.data[size:]
		}
	}
	p.data, p.writes = nil, nil
}

// forgetWrites keeps the lengths of the writes in step with the data, of which n bytes have been read.
func (p *Pipe) forgetWrites(n int) {
	if len(p.data) == 0 {
		p.writes = p.writes[:0]
	}
	for len(p.writes) > 0 && n >= p.writes[0] {
		n, p.writes = n-p.writes[0], p.writes[1:]
	}
	if len(p.writes) > 0 {
		p.writes[0] -= n
	}
}

// lineInput returns the data that a terminal has for this end.
func (e *End) lineInput() (data []byte, ok bool) {
	switch {
	case e.terminal == nil:
		return nil, false
	case e.master:
		data = e.terminal.Line.Output()
		return data, len(data) > 0
	}
	return e.terminal.Line.Readable()
}

// first returns the next message to be read, or nil.
func (e *End) first() *message {
	if e.head.waiting() {
		return e.head.messages[0]
	}
	if data, ok := e.lineInput(); ok {
		return &message{Data: messagePart{true, data}}
	}
	return nil
}

// leave replaces the parts of the first message, m, by what a reader has left of them.
func (e *End) leave(m *message, control, data messagePart) {
	switch taken := len(m.Data.Bytes) - len(data.Bytes); {
	case e.head.waiting():
		e.head.leave(control, data)
	case e.master:
		e.terminal.Sent(taken)
	case taken > 0 || !data.Present:
		e.terminal.Line.Consume(taken)
	}
	e.changed.Wake()
}

// wait is what a call on messages does when it cannot go on.
func (e *End) wait(c file.Caller) error {
	if e.file.Nonblocking() {
		return abi.EAGAIN
	}
	return c.Sleep(e.changed)
}

// send passes a message to the other end, once flow control allows.
func (e *End) send(c file.Caller, m *message) error {
	switch {
	case e.hungUp && e.pipe != nil:
		return file.BrokenPipe(c)
	case e.hungUp:
		return abi.ENXIO
	case e.terminal != nil && e.terminal.host: // a screen has no use for it
		return nil
	case !e.peer.hasRoom(m.Band):
		return e.wait(c)
	}
	e.peer.add(m)
	e.changed.Announce(c.Machine())
	return nil
}
