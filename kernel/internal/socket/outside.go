package socket

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// outsideNetwork is the part of the network state that does not outlive the running machine.
type outsideNetwork struct {
	network network.Network
	lookups map[string]*lookup
	looked  wait.Queue
	// lingering counts the flows that still have datagrams of a closed socket to send.
	lingering int
}

// A link ties a socket to the outside: a proxy to its connection, a connecting socket to its dial,
// a listening one to its port, or a UDP socket to its flows. Its methods accept a nil link.
//
// Each link has at most one read and one write under way, and reads only while the guest's queue
// has room, so a slow guest holds back the sender and costs no memory.
type link struct {
	s        *Socket
	cancel   context.CancelFunc
	conn     network.Conn
	listener network.Listener
	flows    []*flow
	buffer   []byte

	reading, writing bool
	readEnded        bool
	writeEnded       bool
	closed           bool
}

func (s *Socket) newLink() (*link, context.Context) {
	ctx, cancel := context.WithCancel(context.Background())
	s.link = &link{s: s, cancel: cancel}
	return s.link, ctx
}

func (l *link) close() {
	if l == nil || l.closed {
		return
	}
	l.closed = true
	l.cancel()
	closeLater(l.conn)
	closeLater(l.listener)
	for _, f := range l.flows {
		f.linger()
	}
}

func closeLater(c io.Closer) {
	if c != nil {
		go c.Close()
	}
}

// networkErrno is the errno in a Network's error, or else the given one.
func networkErrno(err error, otherwise abi.Errno) abi.Errno {
	if errno, ok := errors.AsType[abi.Errno](err); ok {
		return errno
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return abi.ETIMEDOUT
	}
	return otherwise
}

func (n *Stack) dial(ctx context.Context, protocol network.Protocol, to Address, finish func(network.Conn, abi.Errno)) {
	outside, host := n.outside.network, n.hostFor(to.IP)
	n.machine.InBackground(func() func() {
		limited, cancel := context.WithTimeout(ctx, connectTimeout)
		defer cancel()
		conn, err := outside.Dial(limited, protocol, host, to.Port)
		return func() {
			switch {
			case ctx.Err() != nil && err == nil:
				closeLater(conn)
			case ctx.Err() != nil:
			case err != nil:
				finish(nil, networkErrno(err, abi.EHOSTUNREACH))
			default:
				finish(conn, 0)
			}
		}
	})
}

func (n *Stack) newProxy(conn network.Conn, of Address) (*Socket, error) {
	proxy, err := n.newSocket(abi.AF_INET, abi.SOCK_STREAM, vfs.Caller{})
	if err != nil {
		closeLater(conn)
		return nil, err
	}
	l, _ := proxy.newLink()
	l.conn, proxy.local, proxy.proxy = conn, of, true
	return proxy, nil
}

func (s *Socket) dialOutside() {
	_, ctx := s.newLink()
	s.net.dial(ctx, network.TCP, s.remote, func(conn network.Conn, errno abi.Errno) {
		if errno != 0 {
			s.refuse(errno)
			return
		}
		proxy, err := s.net.newProxy(conn, s.remote)
		if err != nil {
			s.refuse(abi.ENOBUFS)
			return
		}
		s.stopConnecting()
		join(s, proxy)
		s.notify()
		proxy.notify()
	})
}

// listenOutside offers a listening socket's port to other hosts, if the Network grants it.
func (s *Socket) listenOutside() {
	outside, port := s.net.outside.network, s.local.Port
	if outside == nil || !s.inet() || isLoopback(s.local.IP) {
		return
	}
	l, ctx := s.newLink()
	s.net.machine.InBackground(func() func() {
		listener, err := keepListening(ctx, outside, port)
		return func() {
			if err == nil && l.closed {
				closeLater(listener)
			} else if err == nil {
				l.listener = listener
				l.pump()
			}
		}
	})
}

// keepListening waits for a relay that is away, or a port that is taken, for as long as the guest listens.
func keepListening(ctx context.Context, outside network.Network, port uint16) (network.Listener, error) {
	const firstPause, longestPause = 50 * time.Millisecond, 30 * time.Second
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		listener, err := outside.Listen(ctx, port)
		if err == nil || errors.Is(err, abi.EACCES) || errors.Is(err, abi.EOPNOTSUPP) {
			return listener, err
		}
		select {
		case <-ctx.Done():
			return nil, err
		case <-time.After(pause):
		}
	}
}

// pump starts whatever transfer the state of the link's socket allows.
func (l *link) pump() {
	switch {
	case l == nil || l.closed:
	case l.listener != nil:
		l.accept()
	case l.conn != nil && l.s.state == Connected:
		l.forward()
		l.fetch()
	}
}

func (l *link) accept() {
	s, listener := l.s, l.listener
	if l.reading || len(s.accepted) >= s.backlog {
		return
	}
	l.reading = true
	s.net.machine.InBackground(func() func() {
		conn, from, err := listener.Accept()
		return func() {
			l.reading = false
			switch {
			case err != nil && !l.closed:
				// The relay has gone. Listening again waits for it to come back, or fails for good.
				l.close()
				s.listenOutside()
			case err != nil:
			case l.closed:
				closeLater(conn)
			default:
				client := Address{IP: relayIP, Port: from.Port()}
				if ip := from.Addr().Unmap(); ip.Is4() && !isLocal(binary.BigEndian.Uint32(ip.AsSlice())) {
					client.IP = binary.BigEndian.Uint32(ip.AsSlice())
				}
				if proxy, err := s.net.newProxy(conn, client); err == nil {
					proxy.remote = Address{IP: machineIP, Port: s.local.Port}
					s.admit(proxy)
				}
				l.pump()
			}
		}
	})
}

// forward sends the proxy's queue out, and after it the guest's shutdown or close.
func (l *link) forward() {
	proxy, conn := l.s, l.conn
	switch {
	case l.writing:
	case len(proxy.segments) > 0 && proxy.err == 0:
		data := proxy.segments[0].Data
		l.writing = true
		proxy.net.machine.InBackground(func() func() {
			_, err := conn.Write(data)
			return func() {
				if l.closed {
					return
				}
				if err != nil {
					l.stopWriting()
				} else {
					proxy.consume(len(data))
				}
				l.writing = false
				l.pump()
			}
		})
	case proxy.peer == nil:
		proxy.destroy(false)
	case proxy.atEnd && !l.writeEnded:
		l.writeEnded, l.writing = true, true
		proxy.net.machine.InBackground(func() func() {
			_ = conn.CloseWrite() // a failure shows in the next Read
			return func() {
				l.writing = false
				l.pump()
			}
		})
	}
}

// stopWriting gives the guest EPIPE, but lets it read what the other host sent before it closed.
func (l *link) stopWriting() {
	proxy := l.s
	l.writeEnded, proxy.noReads = true, true
	proxy.discard()
	if guest := proxy.peer; guest != nil {
		guest.noWrites = true
		guest.notify()
	}
}

// fetch reads from the outside into the guest's queue.
func (l *link) fetch() {
	proxy, conn := l.s, l.conn
	if l.closed || l.reading || l.readEnded || proxy.peer == nil || proxy.sendRoom(proxy.peer) == 0 {
		return
	}
	l.reading = true
	// An idle connection waits with a small buffer; one that fills its buffer gets a larger.
	if l.buffer == nil {
		l.buffer = make([]byte, leastBuffer)
	}
	buffer := l.buffer
	proxy.net.machine.InBackground(func() func() {
		n, err := conn.Read(buffer)
		return func() {
			if l.closed || proxy.peer == nil {
				return
			}
			if n > 0 {
				proxy.peer.deliver(segment{Data: buffer[:n]})
			}
			if n == len(buffer) && n < streamSegments {
				l.buffer = make([]byte, 4*n)
			}
			l.reading, l.readEnded = false, err != nil
			switch {
			case err == nil:
				l.pump()
			case errors.Is(err, io.EOF):
				proxy.shutdown(false, true)
			default:
				guest := proxy.peer
				proxy.destroy(true)
				guest.err = networkErrno(err, abi.ECONNRESET)
			}
		}
	})
}
