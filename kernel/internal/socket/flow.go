package socket

import (
	"bytes"
	"context"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/network"
)

const (
	// maxFlows is how many other hosts one UDP socket talks to at once. The oldest flow makes way.
	maxFlows     = 64
	maxLingering = 64
)

// A flow carries a UDP socket's datagrams to one address, and the answers back.
type flow struct {
	s       *Socket
	to      Address
	cancel  context.CancelFunc
	conn    network.Conn
	waiting [][]byte
	writing bool
	lingers bool // its socket has closed
	closed  bool
}

func (s *Socket) sendOutside(to Address, data []byte) {
	const maxWaiting = 64
	if s.link == nil {
		s.newLink()
	}
	l := s.link
	i := slices.IndexFunc(l.flows, func(f *flow) bool { return f.to == to })
	if i < 0 {
		if len(l.flows) == maxFlows {
			l.flows[0].end(0)
		}
		i, l.flows = len(l.flows), append(l.flows, s.newFlow(to))
	}
	if f := l.flows[i]; len(f.waiting) < maxWaiting {
		f.waiting = append(f.waiting, bytes.Clone(data))
		f.forward()
	}
}

func (s *Socket) newFlow(to Address) *flow {
	ctx, cancel := context.WithCancel(context.Background())
	f := &flow{s: s, to: to, cancel: cancel}
	s.net.dial(ctx, network.UDP, to, func(conn network.Conn, errno abi.Errno) {
		if f.conn = conn; errno != 0 {
			f.end(errno)
			return
		}
		f.forward()
		f.fetch(make([]byte, maxDatagram))
	})
	return f
}

func (f *flow) close() {
	f.closed = true
	f.cancel()
	closeLater(f.conn)
	if f.lingers {
		f.s.net.outside.lingering--
	}
}

// linger closes the flow once it has sent what it holds, since programs often send and close at once.
func (f *flow) linger() {
	o := &f.s.net.outside
	if f.lingers = (f.writing || len(f.waiting) > 0) && o.lingering < maxLingering; f.lingers {
		o.lingering++
	} else {
		f.close()
	}
}

// end drops the flow, so that the next datagram dials again. Only a connected socket hears of errors.
func (f *flow) end(errno abi.Errno) {
	if f.closed {
		return
	}
	s := f.s
	if f.close(); f.lingers {
		return
	}
	if s.link.flows = lists.Remove(s.link.flows, f); errno != 0 && s.state == Connected {
		s.err = errno
		s.notify()
	}
}

func (f *flow) forward() {
	if f.closed || f.writing || f.conn == nil || len(f.waiting) == 0 {
		return
	}
	batch, conn := f.waiting, f.conn
	f.waiting, f.writing = nil, true
	f.s.net.machine.InBackground(func() func() {
		var err error
		for i := 0; i < len(batch) && err == nil; i++ {
			_, err = conn.Write(batch[i])
		}
		return func() {
			if f.writing = false; err != nil {
				f.end(networkErrno(err, abi.ECONNREFUSED))
			} else if f.lingers && len(f.waiting) == 0 {
				f.end(0)
			}
			f.forward()
		}
	})
}

func (f *flow) fetch(buffer []byte) {
	s, conn := f.s, f.conn
	s.net.machine.InBackground(func() func() {
		n, err := conn.Read(buffer)
		return func() {
			switch {
			case f.closed:
			case err != nil:
				f.end(networkErrno(err, 0))
			default:
				if s.sendRoom(s) > 0 && (s.state != Connected || s.remote == f.to) {
					s.deliver(segment{Data: buffer[:n], From: f.to})
				}
				f.fetch(buffer)
			}
		}
	})
}
