package stream

import (
	"io"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// This file has the pipes of which the embedder holds one end.

// NewInput returns a pipe that the embedder writes.
func NewInput(machine file.Machine) *Pipe {
	p := NewPipe(machine, vfs.Caller{})
	p.host, p.writers, p.opens[abi.O_WRONLY] = true, 1, 1
	return p
}

// Put returns how many of the bytes there was room for, or io.ErrClosedPipe once no program can read them.
func (p *Pipe) Put(machine file.Machine, data []byte) (int, error) {
	if p.readers == 0 && p.opens[abi.O_RDONLY] > 0 {
		return 0, io.ErrClosedPipe
	}
	n := min(len(data), p.room())
	if n > 0 {
		p.produce(machine, data[:n])
	}
	return n, nil
}

// Wanted reports whether a reader has found the pipe empty since the last write.
func (p *Pipe) Wanted() bool { return p.wanted }

// CloseInput gives the readers an end of file after what has been put.
func (p *Pipe) CloseInput(machine file.Machine) {
	p.writers = 0
	p.changed.Announce(machine)
}

// NewOutput returns a pipe that the embedder reads.
func NewOutput(machine file.Machine) *Pipe {
	p := NewPipe(machine, vfs.Caller{})
	p.host, p.readers = true, 1
	return p
}

// Get moves what has been written into buffer. It returns io.EOF once every writer has gone and the pipe is empty.
func (p *Pipe) Get(buffer []byte) (int, error) {
	if len(p.data) == 0 && p.writers == 0 && p.opens[abi.O_WRONLY] > 0 {
		return 0, io.EOF
	}
	n := copy(buffer, p.data)
	if n > 0 {
		p.consume(n)
	}
	return n, nil
}

// CloseOutput makes further writes fail.
func (p *Pipe) CloseOutput() {
	p.readers = 0
	p.changed.Wake()
}

// alertHost precedes a wait that only the embedder can end.
func (p *Pipe) alertHost(machine file.Machine) {
	if p.host {
		machine.WantHost()
	}
}
