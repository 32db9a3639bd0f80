// Package stream implements pipes, terminals and STREAMS, which are one package because each pipe and terminal is
// also a stream.
package stream

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A Table is a machine's terminals and FIFOs, and the requests for SIGPOLL.
type Table struct {
	Console *Pty               `save:"console"`
	ptys    map[uint32]*Pty    `save:"ptys"` // by the device number of the slave
	fifos   map[vfs.Node]*Pipe `save:"fifos"`
	watches []*Watch           `save:"streamWatches"`
}

// NewTable returns a table with nothing in it.
func NewTable() Table { return Table{ptys: map[uint32]*Pty{}, fifos: map[vfs.Node]*Pipe{}} }

// FIFOs counts the named pipes that are open.
func (table *Table) FIFOs() int { return len(table.fifos) }

// A Machine is what every file.Machine that is given to this package must also be.
type Machine interface {
	file.Machine
	Streams() *Table
}

func tableOf(machine file.Machine) *Table { return machine.(Machine).Streams() }

// A Caller is what a file.Caller must also be to use a terminal, or to pass a file along a pipe.
type Caller interface {
	file.Caller
	Job() Job
	// StopInBackground sends SIGTTIN or SIGTTOU to the caller's group, and returns the outcome for the call.
	StopInBackground(sig abi.Signal) error
	// GroupInSession reports whether the caller's session has a group.
	GroupInSession(group int32) bool
	// RestartTimeout makes the next TimedOut count afresh.
	RestartTimeout()
	// Descriptor returns the file that a descriptor refers to.
	Descriptor(fd int32) (*file.File, error)
	// Install gives a file the lowest free descriptor, unless there is none or announce refuses it.
	Install(f *file.File, announce func(fd int32) error) error
}

// A Job is a caller's place in job control.
type Job struct {
	Session *Session
	Group   int32
	Leader  bool // of the session
}

// A Session is a set of groups that may share a controlling terminal.
type Session struct {
	ID       int32 `save:"id"`
	Terminal *Pty  `save:"terminal"`
}

// End detaches the terminal when the session's leader exits.
func (s *Session) End(machine file.Machine) {
	if terminal := s.Terminal; terminal != nil {
		group := terminal.Foreground
		terminal.detach()
		machine.SignalOwner(-group, abi.SIGHUP)
		machine.SignalOwner(-group, abi.SIGCONT)
	}
}
