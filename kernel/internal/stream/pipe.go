package stream

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const pipeCapacity = 64 << 10

// A Pipe is the file.Object of both ends of a pipe or a FIFO.
type Pipe struct {
	data    []byte      `save:"data"`
	writes  []int       `save:"writes"` // the lengths of the writes in data, should it become a stream
	heads   streamHeads `save:"heads"`  // once it is a stream, these hold its data
	readers int         `save:"readers"`
	writers int         `save:"writers"`
	opens   [2]uint32   `save:"opens"` // how many readers and writers there have been, for a FIFO's open to wait on
	changed wait.Queue  `save:"changed"`
	info    vfs.Stat    `save:"info"`
	host    bool        `save:"host"`   // the embedder holds one end
	wanted  bool        `save:"wanted"` // a reader has found it empty
}

// NewPipe returns a pipe that has no name, and no open end.
func NewPipe(machine file.Machine, owner vfs.Caller) *Pipe {
	return &Pipe{info: file.AnonymousStat(machine, abi.S_IFIFO|0o600, owner)}
}

// Open returns a new end of the pipe.
func (p *Pipe) Open(machine file.Machine, node vfs.Node, flags uint32) *file.File {
	f := file.New(machine, p, node, flags)
	if f.Readable() {
		p.readers++
		p.opens[abi.O_RDONLY]++
	}
	if f.Writable() {
		p.writers++
		p.opens[abi.O_WRONLY]++
	}
	p.changed.Wake()
	return f
}

func (p *Pipe) Close(machine file.Machine, f *file.File) {
	if f.Readable() {
		p.readers--
	}
	if f.Writable() {
		p.writers--
	}
	if p.readers == 0 {
		p.heads[readerEnd].flush(machine, -1)
	}
	if p.readers+p.writers == 0 {
		delete(tableOf(machine).fifos, f.Node)
	}
	p.changed.Announce(machine)
}

func (p *Pipe) room() int {
	if head := p.heads[readerEnd]; head != nil {
		return max(pipeCapacity-head.used[0], 0)
	}
	return max(pipeCapacity-len(p.data), 0)
}

func (p *Pipe) Unread() int { return len(p.data) + p.heads[readerEnd].unread() }

func (p *Pipe) Stat() vfs.Stat {
	stat := p.info
	stat.Size = int64(p.Unread())
	return stat
}

func (p *Pipe) consume(n int) {
	if n == len(p.data) {
		p.data = p.data[:0]
	} else {
		p.data = p.data[n:]
	}
	p.forgetWrites(n)
	p.changed.Wake()
}

func (p *Pipe) produce(machine file.Machine, data []byte) {
	if head := p.heads[readerEnd]; head != nil {
		head.add(dataMessage(data))
	} else {
		p.data, p.writes, p.wanted = append(p.data, data...), append(p.writes, len(data)), false
	}
	p.changed.Announce(machine)
}

func (p *Pipe) Read(f *file.File, x *file.Transfer) error {
	if head := p.heads[readerEnd]; head.waiting() {
		return head.read(x, &p.changed)
	}
	if x.Remaining() == 0 || len(p.data) == 0 && p.writers == 0 {
		return nil
	}
	if len(p.data) == 0 {
		p.wanted = true
		p.alertHost(x.Machine)
		return f.Wait(x.Caller, &p.changed)
	}
	n, err := x.Put(p.data)
	p.consume(n)
	return err
}

func (p *Pipe) Write(f *file.File, x *file.Transfer) error {
	c := x.Caller
	if head := p.heads[writerEnd]; x.Total == 0 && head != nil && head.writeOptions&abi.SNDZERO != 0 {
		e, _ := Of(f)
		return e.send(c, dataMessage(nil))
	}
	for x.Remaining() > 0 {
		if p.readers == 0 {
			return file.BrokenPipe(c)
		}
		// A write of up to PIPE_BUF bytes is never split.
		if p.room() == 0 || x.Total <= abi.PIPE_BUF && p.room() < x.Remaining() {
			p.alertHost(x.Machine)
			return f.Wait(c, &p.changed)
		}
		data, err := x.Take(p.room())
		if err != nil {
			return err
		}
		p.produce(x.Machine, data)
	}
	return nil
}

func (p *Pipe) Message(machine file.Machine, _ *file.File, text []byte) {
	if p.Unread() < 2*pipeCapacity {
		p.produce(machine, text)
	}
}

func (p *Pipe) Poll(f *file.File) (events int16, q *wait.Queue) {
	if f.Readable() {
		if events = p.heads[readerEnd].events(); len(p.data) > 0 {
			events |= file.PollRead
		} else {
			p.wanted = true
		}
		if p.writers == 0 && p.opens[abi.O_WRONLY] > 0 {
			events |= abi.POLLHUP
		}
	}
	if f.Writable() {
		if p.room() >= abi.PIPE_BUF {
			events |= file.PollWrite
		}
		if head := p.heads[readerEnd]; head != nil && head.hasRoom(1) {
			events |= abi.POLLWRBAND
		}
		if p.readers == 0 {
			events |= abi.POLLERR
		}
	}
	return events, &p.changed
}

// OpenFIFO opens one end of a named pipe. It takes over the caller's hold on the node.
func OpenFIFO(c file.Caller, node vfs.Node, flags uint32) (*file.File, error) {
	fifos := tableOf(c.Machine()).fifos
	p := fifos[node]
	if flags&abi.O_ACCMODE == abi.O_WRONLY && flags&(abi.O_NONBLOCK|abi.O_NDELAY) != 0 && (p == nil || p.readers == 0) {
		return nil, abi.ENXIO
	}
	if p == nil {
		p = &Pipe{}
		fifos[node] = p
	}
	*c.Progress() = p.opens[abi.O_RDONLY] + p.opens[abi.O_WRONLY] + 1
	return p.Open(c.Machine(), node, flags), nil
}

// AwaitPartner parks the open of a FIFO until its other end is open, or has been since the call
// began. The call's progress is the count of opens that it began with, its own included.
func (p *Pipe) AwaitPartner(c file.Caller, f *file.File) error {
	mode := f.Flags & abi.O_ACCMODE
	if f.Nonblocking() || p.readers > 0 && p.writers > 0 ||
		p.opens[mode^1] > 0 && p.opens[abi.O_RDONLY]+p.opens[abi.O_WRONLY] > *c.Progress() {
		return nil
	}
	return c.Sleep(&p.changed)
}
