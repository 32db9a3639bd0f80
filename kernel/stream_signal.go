package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// maxStreamWatches bounds the uses of I_SETSIG in the whole machine, since each is looked at after every call.
const maxStreamWatches = 256

// A streamWatch is a process's request for SIGPOLL. It lasts while the process has the stream open.
type streamWatch struct {
	pid    int32       `save:"pid"`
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

func (p *process) watchOf(head *streamHead) *streamWatch {
	for _, w := range p.k.streamWatches {
		if w.pid == p.pid && w.head == head {
			return w
		}
	}
	return nil
}

func (t *thread) watchStream(e *streamEnd, wanted uint32) error {
	k, w := t.k, t.p.watchOf(e.head)
	switch {
	case wanted >= 2*abi.S_BANDURG || wanted == 0 && w == nil:
		return abi.EINVAL
	case wanted == 0:
		k.streamWatches = remove(k.streamWatches, w)
	case w != nil:
		w.wanted = wanted
	case len(k.streamWatches) == maxStreamWatches:
		return abi.EAGAIN
	default:
		events, _ := e.file.object.poll(e.file)
		k.streamWatches = append(k.streamWatches, &streamWatch{t.p.pid, e.head, wanted, events})
	}
	return nil
}

// headOf returns the head that a file has already been given, if any.
func headOf(f *openFile) *streamHead {
	switch object := f.object.(type) {
	case *pipe:
		return object.heads[boolWord(f.writable())]
	case ptySlave:
		return object.heads[slaveEnd]
	case ptyMaster:
		return object.heads[masterEnd]
	}
	return nil
}

// signalStreams sends SIGPOLL for the conditions that have come about since the latest look, and
// drops the watches of streams that were closed.
func (k *Kernel) signalStreams() {
	k.streamWatches = slices.DeleteFunc(k.streamWatches, func(w *streamWatch) bool {
		p := k.find(w.pid)
		if p == nil {
			return true
		}
		fd := slices.IndexFunc(p.files, func(d descriptor) bool { return d.file != nil && headOf(d.file) == w.head })
		if fd >= 0 {
			w.look(p, fd)
		}
		return fd < 0
	})
}

func (w *streamWatch) look(p *process, fd int) {
	f := p.files[fd].file
	events, _ := f.object.poll(f)
	arisen := events &^ w.last
	w.last = events
	for _, e := range streamEvents {
		if w.wanted&e.wanted == 0 || arisen&e.polled == 0 {
			continue
		}
		info := abi.Siginfo{Signo: abi.SIGPOLL, Code: e.code, Pid: uint32(events), Status: uint32(fd)}
		if e.polled == abi.POLLRDBAND && w.wanted&abi.S_BANDURG != 0 {
			info.Signo = abi.SIGURG
		}
		p.signal(info)
		return
	}
}
