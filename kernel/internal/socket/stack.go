package socket

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A Machine is what sockets need of the kernel.
type Machine interface {
	file.Machine
	// InBackground runs work on a goroutine of its own, and then within a step the function that it returns.
	InBackground(work func() (finish func()))
	// Service returns what the kernel itself offers to a stream at an address, or else the zero Service.
	Service(c file.Caller, to Address) (Service, error)
}

// A Service is a listening socket that needs no name, or a connection that leads out of the machine.
type Service struct {
	Listener *Socket
	Conn     network.Conn
}

// A Stack is the machine's sockets, and what it knows of other hosts.
type Stack struct {
	sockets  []*Socket      `save:"sockets"`
	lastPort uint16         `save:"lastPort"`
	buffered int            `save:"buffered"` // bytes in all receive queues
	inFlight int            `save:"inFlight"` // descriptors in all receive queues
	standIns []string       `save:"standIns"` // the names that stand-in addresses refer to, in order of address
	traffic  traffic        `save:"traffic"`
	outside  outsideNetwork `save:"-"`
	machine  Machine        `save:"-"`
}

// NewStack returns a machine's stack. Without a network, its sockets reach only each other.
func NewStack(machine Machine, outside network.Network) Stack {
	return Stack{machine: machine, outside: outsideNetwork{network: outside, lookups: map[string]*lookup{}}}
}

// Machine returns the machine that NewStack was given.
func (n *Stack) Machine() Machine { return n.machine }

// A Kind is what socket(2) asks for.
type Kind struct {
	Domain, Type, Protocol uint32
	XOpen                  bool
}

// Check refuses the kinds that do not exist here.
func (kind Kind) Check() error {
	natural := map[uint32]uint32{abi.SOCK_STREAM: abi.IPPROTO_TCP, abi.SOCK_DGRAM: abi.IPPROTO_UDP}[kind.Type]
	switch {
	case kind.Domain != abi.AF_UNIX && kind.Domain != abi.AF_INET:
		return abi.EAFNOSUPPORT
	case natural == 0:
		return abi.ESOCKTNOSUPPORT
	case kind.Protocol == 0 || kind.Domain == abi.AF_INET && kind.Protocol == natural:
		return nil
	case kind.Domain == abi.AF_INET && (kind.Protocol == abi.IPPROTO_TCP || kind.Protocol == abi.IPPROTO_UDP):
		return abi.EPROTOTYPE
	}
	return abi.EPROTONOSUPPORT
}

// Open makes a socket of a kind that has been checked.
func (n *Stack) Open(kind Kind, owner vfs.Caller) (*file.File, error) {
	s, err := n.newSocket(kind.Domain, kind.Type, owner)
	if err != nil {
		return nil, err
	}
	s.xopen = kind.XOpen
	return s.open(), nil
}

// OpenPair makes two sockets that are connected to each other.
func (n *Stack) OpenPair(kind Kind, owner vfs.Caller) (pair [2]*file.File, err error) {
	if len(n.sockets)+len(pair) > maxSockets {
		return pair, abi.ENOBUFS
	}
	for i := range pair {
		pair[i], _ = n.Open(kind, owner) // there is room
	}
	join(Of(pair[0]), Of(pair[1]))
	return pair, nil
}

// OpenService makes the listening socket of a Service.
func (n *Stack) OpenService() (*file.File, error) {
	f, err := n.Open(Kind{Domain: abi.AF_UNIX, Type: abi.SOCK_STREAM}, vfs.Caller{})
	if s := Of(f); s != nil {
		s.state, s.backlog = Listening, maxBacklog
	}
	return f, err
}

// Of returns the socket behind a file, or nil if there is no file or it is something else.
func Of(f *file.File) (s *Socket) {
	if f != nil {
		s, _ = f.Object.(*Socket)
	}
	return s
}

// Draining reports whether data that was sent before its socket closed has yet to leave the machine.
func (n *Stack) Draining() bool {
	return n.outside.lingering > 0 ||
		slices.ContainsFunc(n.sockets, func(s *Socket) bool { return s.file == nil && s.link != nil && s.peer == nil })
}

// CloseAll ends every socket.
func (n *Stack) CloseAll() {
	for len(n.sockets) > 0 {
		n.sockets[0].destroy(false)
	}
}

// ResetOutside follows a restore. It ends what led to other hosts, and offers the listening ports again.
func (n *Stack) ResetOutside() {
	for _, s := range slices.Clone(n.sockets) {
		switch {
		case s.proxy:
			s.destroy(true)
		case s.state == Connecting && s.inet() && !isLocal(s.remote.IP):
			s.refuse(abi.ECONNRESET)
		case s.state == Listening:
			s.listenOutside()
		}
	}
}
