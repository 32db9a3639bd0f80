package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const pipeCapacity = 64 << 10

// A pipe is the fileObject of both ends of a pipe or a FIFO.
type pipe struct {
	data    []byte      `save:"data"`
	writes  []int       `save:"writes"` // the lengths of the writes in data, should it become a stream
	heads   streamHeads `save:"heads"`  // once it is a stream, these hold its data
	readers int         `save:"readers"`
	writers int         `save:"writers"`
	opens   [2]uint32   `save:"opens"` // how many readers and writers there have been, for a FIFO's open to wait on
	changed waitQueue   `save:"changed"`
	info    vfs.Stat    `save:"info"`
	host    bool        `save:"host"`   // the embedder holds one end
	wanted  bool        `save:"wanted"` // a reader has found it empty
}

func (k *Kernel) newPipe(owner credentials) *pipe {
	return &pipe{info: k.anonymousStat(abi.S_IFIFO|0o600, owner)}
}

// open returns a new end of the pipe.
func (p *pipe) open(k *Kernel, node vfs.Node, flags uint32) *openFile {
	f := k.newFile(p, node, flags)
	if f.readable() {
		p.readers++
		p.opens[abi.O_RDONLY]++
	}
	if f.writable() {
		p.writers++
		p.opens[abi.O_WRONLY]++
	}
	p.changed.wake()
	return f
}

func (p *pipe) close(k *Kernel, f *openFile) {
	if f.readable() {
		p.readers--
	}
	if f.writable() {
		p.writers--
	}
	if p.readers == 0 {
		p.heads[readerEnd].flush(k, -1)
	}
	if p.readers+p.writers == 0 {
		delete(k.fifos, f.node)
	}
	p.changed.announce(k)
}

func (p *pipe) room() int {
	if head := p.heads[readerEnd]; head != nil {
		return max(pipeCapacity-head.used[0], 0)
	}
	return max(pipeCapacity-len(p.data), 0)
}

func (p *pipe) unread() int { return len(p.data) + p.heads[readerEnd].unread() }

func (p *pipe) stat() vfs.Stat {
	stat := p.info
	stat.Size = int64(p.unread())
	return stat
}

func (p *pipe) consume(n int) {
	if n == len(p.data) {
		p.data = p.data[:0]
	} else {
		p.data = p.data[n:]
	}
	p.forgetWrites(n)
	p.changed.wake()
}

func (p *pipe) produce(k *Kernel, data []byte) {
	if head := p.heads[readerEnd]; head != nil {
		head.add(dataMessage(data))
	} else {
		p.data, p.writes, p.wanted = append(p.data, data...), append(p.writes, len(data)), false
	}
	p.changed.announce(k)
}

func (p *pipe) read(f *openFile, x *transfer) error {
	if head := p.heads[readerEnd]; head.waiting() {
		return head.read(x, &p.changed)
	}
	if x.remaining() == 0 || len(p.data) == 0 && p.writers == 0 {
		return nil
	}
	if len(p.data) == 0 {
		p.wanted = true
		x.t.k.hostWanted = x.t.k.hostWanted || p.host
		return f.wait(x.t, &p.changed)
	}
	n, err := x.put(p.data)
	p.consume(n)
	return err
}

func (p *pipe) write(f *openFile, x *transfer) error {
	t := x.t
	if head := p.heads[writerEnd]; x.total == 0 && head != nil && head.writeOptions&abi.SNDZERO != 0 {
		e, _ := streamOf(f)
		return e.send(t, dataMessage(nil))
	}
	for x.remaining() > 0 {
		if p.readers == 0 {
			return t.brokenPipe()
		}
		// A write of up to PIPE_BUF bytes is never split.
		if p.room() == 0 || x.total <= abi.PIPE_BUF && p.room() < x.remaining() {
			t.k.hostWanted = t.k.hostWanted || p.host
			return f.wait(t, &p.changed)
		}
		data, err := x.take(p.room())
		if err != nil {
			return err
		}
		p.produce(t.k, data)
	}
	return nil
}

func (p *pipe) message(k *Kernel, _ *openFile, text []byte) {
	if p.unread() < 2*pipeCapacity {
		p.produce(k, text)
	}
}

func (p *pipe) poll(f *openFile) (events int16, q *waitQueue) {
	if f.readable() {
		if events = p.heads[readerEnd].events(); len(p.data) > 0 {
			events |= pollRead
		} else {
			p.wanted = true
		}
		if p.writers == 0 && p.opens[abi.O_WRONLY] > 0 {
			events |= abi.POLLHUP
		}
	}
	if f.writable() {
		if p.room() >= abi.PIPE_BUF {
			events |= pollWrite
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

// openFIFO opens one end of a named pipe. It takes over the caller's hold on the node.
func (t *thread) openFIFO(node vfs.Node, flags uint32) (*openFile, error) {
	k := t.k
	p := k.fifos[node]
	if flags&abi.O_ACCMODE == abi.O_WRONLY && flags&(abi.O_NONBLOCK|abi.O_NDELAY) != 0 && (p == nil || p.readers == 0) {
		return nil, abi.ENXIO
	}
	if p == nil {
		p = &pipe{}
		k.fifos[node] = p
	}
	t.call.Done = p.opens[abi.O_RDONLY] + p.opens[abi.O_WRONLY] + 1
	return p.open(k, node, flags), nil
}

// awaitPartner parks the open of a FIFO until its other end is open, or has been since the call
// began. The call's progress is the count of opens that it began with, its own included.
func (p *pipe) awaitPartner(t *thread, f *openFile) error {
	mode := f.flags & abi.O_ACCMODE
	if f.nonblocking() || p.readers > 0 && p.writers > 0 ||
		p.opens[mode^1] > 0 && p.opens[abi.O_RDONLY]+p.opens[abi.O_WRONLY] > t.call.Done {
		return nil
	}
	return t.sleep(&p.changed)
}
