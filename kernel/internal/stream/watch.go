package stream

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
)

// maxStreamWatches bounds the uses of I_SETSIG in the whole machine, since each is looked at after every call.
const maxStreamWatches = 256

// A Watch is a program's request for SIGPOLL. It lasts while the program has the stream open.
type Watch struct {
	Pid    int32       `save:"pid"`
	head   *streamHead `save:"head"`
	wanted uint32      `save:"wanted"` // S_ events
	last   int16       `save:"last"`   // what poll said at the latest look
}

// streamEvents pairs the events of I_SETSIG with those of poll(2), most urgent first.
var streamEvents = []struct {
	wanted uint32
	polled int16
	code   int32
}{
	{abi.S_HIPRI, abi.POLLPRI, abi.POLL_PRI},
	{abi.S_INPUT | abi.S_RDBAND, abi.POLLRDBAND, abi.POLL_IN},
	{abi.S_INPUT | abi.S_RDNORM, abi.POLLRDNORM, abi.POLL_IN},
	{abi.S_HANGUP, abi.POLLHUP | abi.POLLERR, abi.POLL_HUP},
	{abi.S_OUTPUT, abi.POLLOUT, abi.POLL_OUT},
	{abi.S_WRBAND, abi.POLLWRBAND, abi.POLL_OUT},
}

func (e *End) watchOf(c file.Caller) *Watch {
	for _, w := range tableOf(c.Machine()).watches {
		if w.Pid == c.Pid() && w.head == e.head {
			return w
		}
	}
	return nil
}

func (e *End) watch(c file.Caller, wanted uint32) error {
	table, w := tableOf(c.Machine()), e.watchOf(c)
	switch {
	case wanted >= 2*abi.S_BANDURG || wanted == 0 && w == nil:
		return abi.EINVAL
	case wanted == 0:
		table.watches = lists.Remove(table.watches, w)
	case w != nil:
		w.wanted = wanted
	case len(table.watches) == maxStreamWatches:
		return abi.EAGAIN
	default:
		events, _ := e.file.Object.Poll(e.file)
		table.watches = append(table.watches, &Watch{c.Pid(), e.head, wanted, events})
	}
	return nil
}

// headOf returns the head that a file has already been given, if any.
func headOf(f *file.File) *streamHead {
	switch object := f.Object.(type) {
	case *Pipe:
		return object.heads[cvalue.Bool(f.Writable())]
	case Slave:
		return object.heads[slaveEnd]
	case Master:
		return object.heads[masterEnd]
	}
	return nil
}

// Watched reports whether there is any Watch.
func (table *Table) Watched() bool { return len(table.watches) > 0 }

// Sweep visits each Watch, and drops those for which closed returns true.
func (table *Table) Sweep(closed func(*Watch) bool) {
	table.watches = slices.DeleteFunc(table.watches, closed)
}

// Covers reports whether a file, which may be nil, is the stream that is watched.
func (w *Watch) Covers(f *file.File) bool { return f != nil && headOf(f) == w.head }

// Look returns the signal for a condition that has come about since the latest look, if any has.
func (w *Watch) Look(f *file.File, fd int) (info abi.Siginfo, due bool) {
	events, _ := f.Object.Poll(f)
	arisen := events &^ w.last
	w.last = events
	for _, e := range streamEvents {
		if w.wanted&e.wanted == 0 || arisen&e.polled == 0 {
			continue
		}
		info = abi.Siginfo{Signo: abi.SIGPOLL, Code: e.code, Pid: uint32(events), Status: uint32(fd)}
		if e.polled == abi.POLLRDBAND && w.wanted&abi.S_BANDURG != 0 {
			info.Signo = abi.SIGURG
		}
		return info, true
	}
	return info, false
}
