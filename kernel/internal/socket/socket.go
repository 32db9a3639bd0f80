// Package socket implements Unix-domain and Internet sockets, and their links to other hosts.
package socket

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	maxSockets     = 8192
	maxBacklog     = 128
	connectTimeout = 75 * time.Second
)

// A State is how far a socket has come in connecting.
type State uint8

// Snapshots hold these values.
const (
	Idle State = iota
	Listening
	Connecting
	Connected
)

// A Socket is the file.Object of an endpoint. What one sends goes straight into its peer's queue.
// The peer of a connection to another host is a proxy: a socket with a link in place of a program.
type Socket struct {
	net     *Stack           `save:"k"`
	domain  uint32           `save:"domain"`
	kind    uint32           `save:"kind"`
	xopen   bool             `save:"xopen"` // made by socket2, so errors follow X/Open where the two differ
	state   State            `save:"state"`
	local   Address          `save:"local"`
	remote  Address          `save:"remote"`
	peer    *Socket          `save:"peer"` // nil once it has closed
	err     abi.Errno        `save:"err"`
	options map[uint32]int32 `save:"options"` // by optionKey; those that were set
	info    vfs.Stat         `save:"info"`
	changed wait.Queue       `save:"changed"`
	file    *file.File       `save:"file"` // nil until accepted, and for a proxy

	receiveQueue `save:"receiveQueue"`
	noReads      bool `save:"noReads"`  // shutdown has closed the reading side
	noWrites     bool `save:"noWrites"` // sending fails with EPIPE
	atEnd        bool `save:"atEnd"`    // the peer will send no more

	backlog  int       `save:"backlog"`
	accepted []*Socket `save:"accepted"` // connections that accept has not yet returned
	knocking []*Socket `save:"knocking"` // sockets that wait for room in accepted

	proxy bool  `save:"proxy"`
	link  *link `save:"-"` // to the outside, if any
}

func (n *Stack) newSocket(domain, kind uint32, owner vfs.Caller) (*Socket, error) {
	if len(n.sockets) >= maxSockets {
		return nil, abi.ENOBUFS
	}
	s := &Socket{net: n, domain: domain, kind: kind, options: map[uint32]int32{}, info: file.AnonymousStat(n.machine, abi.S_IFSOCK|0o666, owner)}
	n.sockets = append(n.sockets, s)
	return s, nil
}

func (s *Socket) open() *file.File {
	s.file = file.New(s.net.machine, s, vfs.Node{}, abi.O_RDWR)
	return s.file
}

func (s *Socket) stream() bool   { return s.kind == abi.SOCK_STREAM }
func (s *Socket) inet() bool     { return s.domain == abi.AF_INET }
func (s *Socket) Stat() vfs.Stat { return s.info }

// notify tells whoever uses the socket that it has changed.
func (s *Socket) notify() {
	s.changed.Announce(s.net.machine)
	s.link.pump()
}

// takeError returns and clears the error that arrived in the background.
func (s *Socket) takeError() error {
	err := s.err
	if s.err = 0; err == 0 {
		return nil
	}
	return err
}

func join(a, b *Socket) {
	a.peer, a.remote, a.state = b, b.local.withoutNode(), Connected
	b.peer, b.remote, b.state = a, a.local.withoutNode(), Connected
}

// admit completes a connection to a listening socket, or makes the client wait for room.
func (s *Socket) admit(client *Socket) {
	if len(s.accepted) >= s.backlog {
		client.state, s.knocking = Connecting, append(s.knocking, client)
		return
	}
	server, err := s.net.newSocket(s.domain, s.kind, vfs.Caller{})
	if err != nil {
		client.refuse(abi.ECONNREFUSED)
		return
	}
	server.xopen, server.local = s.xopen, client.remote
	for key, value := range s.options {
		server.options[key] = value
	}
	if s.inet() {
		s.net.traffic.PassiveOpens++
	}
	join(client, server)
	s.accepted = append(s.accepted, server)
	s.notify()
	client.notify()
}

// refuse ends an attempt to connect.
func (s *Socket) refuse(reason abi.Errno) {
	if s.proxy { // it has nobody to tell
		s.destroy(false)
		return
	}
	if s.inet() {
		s.net.traffic.FailedOpens++
	}
	s.stopConnecting()
	s.err = reason
	s.notify()
}

func (s *Socket) stopConnecting() {
	s.state = Idle
	s.link.close()
	s.link = nil
	for _, listener := range s.net.sockets {
		listener.knocking = lists.Remove(listener.knocking, s)
	}
}

// nextConnection removes the oldest connection from a listening socket.
func (s *Socket) nextConnection() *Socket {
	server := s.accepted[0]
	s.accepted = slices.Delete(s.accepted, 0, 1)
	if len(s.knocking) > 0 {
		client := s.knocking[0]
		s.knocking = slices.Delete(s.knocking, 0, 1)
		s.admit(client)
	}
	s.link.pump()
	return server
}

// connect begins a connection, which ends with the state connected or with an error in s.err.
func (s *Socket) connect(c file.Caller, to Address) error {
	if s.stream() {
		if service, err := s.net.machine.Service(c, to); err != nil {
			return err
		} else if service != (Service{}) {
			return s.connectService(service, to)
		}
	}
	target, err := s.findPeer(c, &to)
	if err == nil && !s.local.bound() && s.inet() {
		err = s.bindPort(Address{}, false)
	}
	if err != nil {
		return err
	}
	if s.inet() && s.local.IP == abi.INADDR_ANY {
		s.local.IP = sourceFor(to.IP)
	}
	if s.inet() && s.stream() && slices.ContainsFunc(s.net.sockets, func(other *Socket) bool {
		return other.state == Connected && other.stream() && other.local == s.local && other.remote == to
	}) {
		return abi.EADDRINUSE
	}
	if s.inet() && s.stream() {
		s.net.traffic.ActiveOpens++
	}
	s.remote = to
	switch {
	case !s.stream():
		s.state, s.peer = Connected, nil
		if !s.inet() {
			s.peer = target
		}
	case s.inet() && !isLocal(to.IP):
		s.state = Connecting
		s.dialOutside()
	case target == nil || target.state != Listening:
		s.refuse(abi.ECONNREFUSED)
	default:
		target.admit(s)
	}
	return nil
}

func (s *Socket) shutdown(reading, writing bool) {
	if reading {
		s.noReads = true
		s.discard()
	}
	if writing {
		s.noWrites = true
	}
	if peer := s.peer; peer != nil && s.stream() {
		peer.atEnd = peer.atEnd || writing
		peer.noWrites = peer.noWrites || reading && !s.inet()
		peer.notify()
	}
	s.changed.Wake()
}

func (s *Socket) Close(file.Machine, *file.File) {
	abortive := s.option(abi.SOL_SOCKET, abi.SO_LINGER) != 0 && s.option(abi.SOL_SOCKET, lingerTime) == 0
	s.destroy(s.inet() && (s.queued > 0 || abortive))
}

// destroy ends the socket. With reset, its peer gets ECONNRESET in place of an end of file.
func (s *Socket) destroy(reset bool) {
	s.net.sockets, s.file = lists.Remove(s.net.sockets, s), nil
	if s.state == Connecting {
		s.stopConnecting()
	}
	s.link.close()
	s.link = nil
	for len(s.knocking) > 0 {
		client := s.knocking[0]
		s.knocking = s.knocking[1:]
		client.refuse(abi.ECONNREFUSED)
	}
	for _, server := range s.accepted {
		server.destroy(true)
	}
	if !s.local.node.IsZero() {
		s.local.node.Release()
	}
	peer := s.peer
	s.accepted, s.peer, s.local, s.noReads = nil, nil, Address{}, true
	s.discard()
	if s.stream() && peer != nil {
		peer.losePeer(reset)
	}
	if !s.stream() && !s.inet() {
		for _, other := range s.net.sockets {
			if other.peer == s {
				other.peer = nil
				other.changed.Wake()
			}
		}
	}
	s.changed.Wake()
}

func (s *Socket) losePeer(reset bool) {
	s.peer, s.atEnd = nil, true
	if reset {
		s.err = abi.ECONNRESET
	}
	s.noWrites = s.noWrites || reset || !s.inet()
	s.notify()
}

func (s *Socket) Poll(*file.File) (events int16, q *wait.Queue) {
	if len(s.accepted) > 0 || len(s.segments) > 0 || s.atEnd || s.noReads {
		events |= file.PollRead
	}
	if s.urgent.Unread {
		events |= abi.POLLPRI
	}
	if s.err != 0 {
		events |= file.PollRead | file.PollWrite | abi.POLLERR
	}
	if s.atEnd && s.noWrites {
		events |= abi.POLLHUP
	}
	if s.noWrites || (!s.stream() || s.state == Connected) && (s.peer == nil || s.sendRoom(s.peer) >= lowWater) {
		events |= file.PollWrite
	}
	return events, &s.changed
}

func (s *Socket) Read(_ *file.File, x *file.Transfer) error {
	_, err := s.Receive(x, 0)
	return err
}

func (s *Socket) Write(_ *file.File, x *file.Transfer) error { return s.Send(x, 0, nil, nil) }

func (s *Socket) Message(_ file.Machine, _ *file.File, text []byte) {
	if s.stream() && s.peer != nil && !s.noWrites && s.sendRoom(s.peer) > 0 {
		s.peer.deliver(segment{Data: text})
	}
}

func (s *Socket) connectService(service Service, to Address) error {
	if s.inet() {
		if to.IP == abi.INADDR_ANY {
			to.IP = abi.INADDR_LOOPBACK
		}
		if !s.local.bound() {
			_ = s.bindPort(Address{IP: sourceFor(to.IP)}, false) // there is always a free port
		}
	}
	switch s.remote = to; {
	case service.Conn != nil:
		proxy, err := s.net.newProxy(service.Conn, to)
		if err != nil {
			return err
		}
		join(s, proxy)
		proxy.notify()
	case service.Listener.file == nil:
		return abi.ECONNREFUSED
	default:
		service.Listener.admit(s)
	}
	return nil
}

// File returns the socket's open file, which is nil before it is accepted and after it is closed.
func (s *Socket) File() *file.File { return s.file }

// Peer returns the other end of a connection, or nil.
func (s *Socket) Peer() *Socket { return s.peer }

// Waiting returns the connections that a listening socket has yet to accept.
func (s *Socket) Waiting() []*Socket { return slices.Clone(s.accepted) }

// IsStream reports whether the socket carries bytes, and not datagrams.
func (s *Socket) IsStream() bool { return s.stream() }

// IsTCP reports whether it is a stream of the Internet domain.
func (s *Socket) IsTCP() bool { return s.stream() && s.inet() }
