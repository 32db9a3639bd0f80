package kernel

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	maxSockets     = 8192
	maxBacklog     = 128
	connectTimeout = 75 * time.Second
)

// netState is the machine's sockets, and what it knows of other hosts.
type netState struct {
	sockets  []*socket      `save:"sockets"`
	lastPort uint16         `save:"lastPort"`
	buffered int            `save:"buffered"` // bytes in all receive queues
	inFlight int            `save:"inFlight"` // descriptors in all receive queues
	standIns []string       `save:"standIns"` // the names that stand-in addresses refer to, in order of address
	traffic  traffic        `save:"traffic"`
	outside  outsideNetwork `save:"-"`
}

type socketState uint8

const (
	socketIdle socketState = iota
	socketListening
	socketConnecting
	socketConnected
)

// A socket is the fileObject of an endpoint. What one sends goes straight into its peer's queue.
// The peer of a connection to another host is a proxy: a socket with a link in place of a program.
type socket struct {
	k       *Kernel          `save:"k"`
	domain  uint32           `save:"domain"`
	kind    uint32           `save:"kind"`
	xopen   bool             `save:"xopen"` // made by socket2, so errors follow X/Open where the two differ
	state   socketState      `save:"state"`
	local   address          `save:"local"`
	remote  address          `save:"remote"`
	peer    *socket          `save:"peer"` // nil once it has closed
	err     abi.Errno        `save:"err"`
	options map[uint32]int32 `save:"options"` // by optionKey; those that were set
	info    vfs.Stat         `save:"info"`
	changed waitQueue        `save:"changed"`
	file    *openFile        `save:"file"` // nil until accepted, and for a proxy

	receiveQueue `save:"receiveQueue"`
	noReads      bool `save:"noReads"`  // shutdown has closed the reading side
	noWrites     bool `save:"noWrites"` // sending fails with EPIPE
	atEnd        bool `save:"atEnd"`    // the peer will send no more

	backlog  int       `save:"backlog"`
	accepted []*socket `save:"accepted"` // connections that accept has not yet returned
	knocking []*socket `save:"knocking"` // sockets that wait for room in accepted

	proxy bool  `save:"proxy"`
	link  *link `save:"-"` // to the outside, if any
}

func (k *Kernel) newSocket(domain, kind uint32, owner credentials) (*socket, error) {
	if len(k.net.sockets) >= maxSockets {
		return nil, abi.ENOBUFS
	}
	s := &socket{k: k, domain: domain, kind: kind, options: map[uint32]int32{}, info: k.anonymousStat(abi.S_IFSOCK|0o666, owner)}
	k.net.sockets = append(k.net.sockets, s)
	return s, nil
}

func (s *socket) open() *openFile {
	s.file = s.k.newFile(s, vfs.Node{}, abi.O_RDWR)
	return s.file
}

func (s *socket) stream() bool   { return s.kind == abi.SOCK_STREAM }
func (s *socket) inet() bool     { return s.domain == abi.AF_INET }
func (s *socket) stat() vfs.Stat { return s.info }

// notify tells whoever uses the socket that it has changed.
func (s *socket) notify() {
	s.changed.announce(s.k)
	s.link.pump()
}

// takeError returns and clears the error that arrived in the background.
func (s *socket) takeError() error {
	err := s.err
	if s.err = 0; err == 0 {
		return nil
	}
	return err
}

func join(a, b *socket) {
	a.peer, a.remote, a.state = b, b.local.withoutNode(), socketConnected
	b.peer, b.remote, b.state = a, a.local.withoutNode(), socketConnected
}

// admit completes a connection to a listening socket, or makes the client wait for room.
func (s *socket) admit(client *socket) {
	if len(s.accepted) >= s.backlog {
		client.state, s.knocking = socketConnecting, append(s.knocking, client)
		return
	}
	server, err := s.k.newSocket(s.domain, s.kind, credentials{})
	if err != nil {
		client.refuse(abi.ECONNREFUSED)
		return
	}
	server.xopen, server.local = s.xopen, client.remote
	for key, value := range s.options {
		server.options[key] = value
	}
	if s.inet() {
		s.k.net.traffic.PassiveOpens++
	}
	join(client, server)
	s.accepted = append(s.accepted, server)
	s.notify()
	client.notify()
}

// refuse ends an attempt to connect.
func (s *socket) refuse(reason abi.Errno) {
	if s.proxy { // it has nobody to tell
		s.destroy(false)
		return
	}
	if s.inet() {
		s.k.net.traffic.FailedOpens++
	}
	s.stopConnecting()
	s.err = reason
	s.notify()
}

func (s *socket) stopConnecting() {
	s.state = socketIdle
	s.link.close()
	s.link = nil
	for _, listener := range s.k.net.sockets {
		listener.knocking = remove(listener.knocking, s)
	}
}

// nextConnection removes the oldest connection from a listening socket.
func (s *socket) nextConnection() *socket {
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
func (s *socket) connect(t *thread, to address) error {
	if s.leadsToDisplay(to) {
		return s.connectDisplay(t, to)
	}
	target, err := t.findPeer(s, &to)
	if err == nil && !s.local.bound() && s.inet() {
		err = s.bindPort(address{}, false)
	}
	if err != nil {
		return err
	}
	if s.inet() && s.local.IP == abi.INADDR_ANY {
		s.local.IP = sourceFor(to.IP)
	}
	if s.inet() && s.stream() && slices.ContainsFunc(s.k.net.sockets, func(other *socket) bool {
		return other.state == socketConnected && other.stream() && other.local == s.local && other.remote == to
	}) {
		return abi.EADDRINUSE
	}
	if s.inet() && s.stream() {
		s.k.net.traffic.ActiveOpens++
	}
	s.remote = to
	switch {
	case !s.stream():
		s.state, s.peer = socketConnected, nil
		if !s.inet() {
			s.peer = target
		}
	case s.inet() && !isLocal(to.IP):
		s.state = socketConnecting
		s.dialOutside()
	case target == nil || target.state != socketListening:
		s.refuse(abi.ECONNREFUSED)
	default:
		target.admit(s)
	}
	return nil
}

func (s *socket) shutdown(reading, writing bool) {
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
	s.changed.wake()
}

func (s *socket) close(*Kernel, *openFile) {
	abortive := s.option(abi.SOL_SOCKET, abi.SO_LINGER) != 0 && s.option(abi.SOL_SOCKET, lingerTime) == 0
	s.destroy(s.inet() && (s.queued > 0 || abortive))
}

// destroy ends the socket. With reset, its peer gets ECONNRESET in place of an end of file.
func (s *socket) destroy(reset bool) {
	k := s.k
	k.net.sockets, s.file = remove(k.net.sockets, s), nil
	if s.state == socketConnecting {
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
	s.accepted, s.peer, s.local, s.noReads = nil, nil, address{}, true
	s.discard()
	if s.stream() && peer != nil {
		peer.losePeer(reset)
	}
	if !s.stream() && !s.inet() {
		for _, other := range k.net.sockets {
			if other.peer == s {
				other.peer = nil
				other.changed.wake()
			}
		}
	}
	s.changed.wake()
}

func (s *socket) losePeer(reset bool) {
	s.peer, s.atEnd = nil, true
	if reset {
		s.err = abi.ECONNRESET
	}
	s.noWrites = s.noWrites || reset || !s.inet()
	s.notify()
}

func (s *socket) poll(*openFile) (events int16, q *waitQueue) {
	if len(s.accepted) > 0 || len(s.segments) > 0 || s.atEnd || s.noReads {
		events |= pollRead
	}
	if s.urgent.Unread {
		events |= abi.POLLPRI
	}
	if s.err != 0 {
		events |= pollRead | pollWrite | abi.POLLERR
	}
	if s.atEnd && s.noWrites {
		events |= abi.POLLHUP
	}
	if s.noWrites || (!s.stream() || s.state == socketConnected) && (s.peer == nil || s.sendRoom(s.peer) >= lowWater) {
		events |= pollWrite
	}
	return events, &s.changed
}

func (s *socket) read(f *openFile, x *transfer) error {
	_, err := s.receive(f, x, 0)
	return err
}

func (s *socket) write(f *openFile, x *transfer) error { return s.send(f, x, 0, nil, nil) }

func (s *socket) message(_ *Kernel, _ *openFile, text []byte) {
	if s.stream() && s.peer != nil && !s.noWrites && s.sendRoom(s.peer) > 0 {
		s.peer.deliver(segment{Data: text})
	}
}
