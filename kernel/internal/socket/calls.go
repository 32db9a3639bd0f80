package socket

import (
	"cmp"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// This file has the calls that set up and end connections.

// Listen makes the socket accept connections, or changes its backlog.
func (s *Socket) Listen(backlog int32) error {
	switch {
	case !s.stream():
		return abi.EOPNOTSUPP
	case s.state == Connecting || s.state == Connected || s.noReads:
		return abi.EINVAL
	case !s.local.bound() && !s.inet():
		return abi.EDESTADDRREQ
	case !s.local.bound():
		_ = s.bindPort(Address{}, false)
	}
	if s.backlog = int(min(max(backlog, 1), maxBacklog)); s.state == Idle {
		s.state = Listening
		s.listenOutside()
	}
	return nil
}

// CheckListening refuses a socket on which accept makes no sense.
func (s *Socket) CheckListening() error {
	switch {
	case !s.stream():
		return abi.EOPNOTSUPP
	case s.state != Listening || s.noReads:
		return abi.EINVAL
	}
	return nil
}

// AwaitConnection returns nil once Accept has something to return.
func (s *Socket) AwaitConnection(c file.Caller) error {
	if len(s.accepted) > 0 {
		return nil
	}
	return cmp.Or[error](s.file.Wait(c, &s.changed), abi.EWOULDBLOCK)
}

// Accept opens the oldest connection, and returns it with the sockaddr of its client.
func (s *Socket) Accept() (*file.File, []byte) {
	server := s.nextConnection()
	f := server.open()
	f.Flags, f.Owner = s.file.Flags, s.file.Owner
	f.SetAsync(s.file.Async())
	return f, s.Encode(server.remote)
}

// Connect notes as its progress that it has begun the connection, and reads the sockaddr only until then.
func (s *Socket) Connect(c file.Caller, addr, length uint32) error {
	if *c.Progress() == 0 {
		to, err := s.LoadAddress(c, addr, length)
		if !s.stream() && !wait.WillRetry(err) {
			s.state, s.peer, s.remote = Idle, nil, Address{}
		}
		switch {
		case err != nil:
			return err
		case !s.stream() && s.inet() && to == Address{}:
			return nil // the way to end an association
		case s.err != 0:
			return s.takeError()
		case s.state == Connected:
			return abi.EISCONN
		case s.state == Listening || s.noReads || s.noWrites:
			return abi.EINVAL
		case s.state == Connecting && s.file.Nonblocking():
			return abi.EALREADY
		case s.state == Idle:
			if err := s.connect(c, to); err != nil {
				return err
			}
		}
		*c.Progress() = 1
	}
	switch {
	case s.err != 0 && s.inet() && s.file.Nonblocking():
		return abi.EINPROGRESS // a refusal takes a round trip, even within the machine
	case s.state != Connecting:
		return s.takeError()
	case s.file.Nonblocking():
		return abi.EINPROGRESS
	case c.TimedOut(connectTimeout):
		s.stopConnecting()
		return abi.ETIMEDOUT
	}
	return c.Sleep(&s.changed)
}

// Shutdown closes one side of the socket, or both.
func (s *Socket) Shutdown(how uint32) error {
	switch unconnected := s.stream() && (s.state == Idle || s.state == Connecting); {
	case how > abi.SHUT_RDWR || unconnected && !s.xopen:
		return abi.EINVAL
	case unconnected:
		return abi.ENOTCONN
	}
	s.shutdown(how != abi.SHUT_WR, how != abi.SHUT_RD)
	return nil
}

// Disconnect closes both sides, whatever the socket's state.
func (s *Socket) Disconnect() { s.shutdown(true, true) }

// Name returns the socket's own sockaddr.
func (s *Socket) Name() []byte { return s.Encode(s.local) }

// PeerName returns the sockaddr of what it is connected to.
func (s *Socket) PeerName() ([]byte, error) {
	if s.state != Connected {
		return nil, abi.ENOTCONN
	}
	return s.Encode(s.remote), nil
}
