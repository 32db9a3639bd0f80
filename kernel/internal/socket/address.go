package socket

import (
	"bytes"
	"encoding/binary"
	"errors"
	"net/netip"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// The machine's network is 198.18.0.0/15, which is set aside for tests and so is no real host's.
const (
	lanNetwork   = 198<<24 | 18<<16
	lanMask      = 0xfffe0000
	relayIP      = lanNetwork | 1
	machineIP    = lanNetwork | 2
	firstStandIn = lanNetwork | 0x100
	maxStandIns  = 0xffff

	firstEphemeralPort = 49152
)

// An Address is that of an Internet socket or of a Unix-domain one.
type Address struct {
	IP   uint32   `save:"IP"`
	Port uint16   `save:"Port"`
	Path string   `save:"Path"`
	node vfs.Node `save:"node"` // held by the socket that is bound to it
}

func (a Address) bound() bool { return a.Port != 0 || a.Path != "" }

func (a Address) withoutNode() Address { return Address{IP: a.IP, Port: a.Port, Path: a.Path} }

func isLoopback(ip uint32) bool { return ip>>24 == 127 }
func isBroadcast(ip uint32) bool {
	return ip == abi.INADDR_BROADCAST || ip == lanNetwork|^uint32(lanMask)
}
func isLocal(ip uint32) bool { return isLoopback(ip) || ip == machineIP || isBroadcast(ip) }

// IsThisHost reports whether an address names the machine alone.
func IsThisHost(ip uint32) bool { return ip == abi.INADDR_ANY || isLoopback(ip) || ip == machineIP }

// sourceFor returns the machine's own address as a destination sees it.
func sourceFor(destination uint32) uint32 {
	if isLoopback(destination) {
		return abi.INADDR_LOOPBACK
	}
	return machineIP
}

// standIn returns the address that the guest uses for a name.
func (n *Stack) standIn(name string) (uint32, error) {
	i := slices.Index(n.standIns, name)
	if i < 0 {
		if i = len(n.standIns); i == maxStandIns {
			return 0, abi.ENOBUFS
		}
		n.standIns = append(n.standIns, name)
	}
	return firstStandIn + uint32(i), nil
}

// nameOf returns the name that an address stands in for, or "".
func (n *Stack) nameOf(ip uint32) string {
	if ip == relayIP {
		return network.RelayHost
	}
	if i := ip - firstStandIn; i < uint32(len(n.standIns)) {
		return n.standIns[i]
	}
	return ""
}

// hostFor returns what the Network is asked to dial for an address.
func (n *Stack) hostFor(ip uint32) string {
	if name := n.nameOf(ip); name != "" {
		return name
	}
	return netip.AddrFrom4([4]byte(binary.BigEndian.AppendUint32(nil, ip))).String()
}

const familySize = 2

// LoadAddress reads a sockaddr of the socket's domain.
func (s *Socket) LoadAddress(c file.Memory, addr, length uint32) (Address, error) {
	const longest = 256
	switch {
	case addr == 0:
		return Address{}, abi.EDESTADDRREQ
	case length <= familySize || length > longest || s.inet() && int(length) < binary.Size(abi.SockaddrIn{}):
		return Address{}, abi.EINVAL
	}
	data := make([]byte, length)
	if err := c.ReadBytes(addr, data); err != nil {
		return Address{}, err
	}
	// Old programs often leave the family of an Internet address zero.
	if family := uint32(binary.BigEndian.Uint16(data)); family != s.domain && (family != abi.AF_UNSPEC || !s.inet()) {
		return Address{}, abi.EAFNOSUPPORT
	}
	if s.inet() {
		return Address{Port: binary.BigEndian.Uint16(data[2:]), IP: binary.BigEndian.Uint32(data[4:])}, nil
	}
	path, _, _ := bytes.Cut(data[familySize:], []byte{0})
	if len(path) == 0 || len(path) > len(abi.SockaddrUn{}.Path) {
		return Address{}, abi.EINVAL
	}
	return Address{Path: string(path)}, nil
}

// Encode is the reverse of LoadAddress.
func (s *Socket) Encode(a Address) []byte {
	if s.inet() {
		data, _ := binary.Append(nil, binary.BigEndian, abi.SockaddrIn{Family: abi.AF_INET, Port: a.Port, Addr: abi.InAddr{Addr: a.IP}})
		return data
	}
	data := binary.BigEndian.AppendUint16(nil, abi.AF_UNIX)
	if a.Path != "" {
		data = append(append(data, a.Path...), 0)
	}
	return data
}

// Bind gives the socket its address.
func (s *Socket) Bind(c file.Caller, to Address) error {
	switch {
	case s.local.bound() || s.noReads || s.noWrites || s.state != Idle && s.stream():
		return abi.EINVAL
	case s.inet() && to.IP != abi.INADDR_ANY && !isLocal(to.IP):
		return abi.EADDRNOTAVAIL
	case s.inet():
		return s.bindPort(to, c.Superuser())
	}
	node, err := s.net.machine.FS().Mknod(new(c.Identity()), to.Path, abi.S_IFSOCK|0o777, 0)
	if errors.Is(err, abi.EEXIST) {
		return abi.EADDRINUSE
	} else if err != nil {
		return err
	}
	node.Hold()
	s.local = Address{Path: to.Path, node: node}
	return nil
}

// bindPort gives an Internet socket its port, choosing one for port 0.
func (s *Socket) bindPort(to Address, privileged bool) error {
	n := s.net
	if to.Port == 0 {
		used := map[uint16]bool{}
		for _, other := range n.sockets {
			used[other.local.Port] = true
		}
		for to.Port == 0 || used[to.Port] { // there are more ports than sockets
			n.lastPort = max(n.lastPort+1, firstEphemeralPort)
			to.Port = n.lastPort
		}
	} else if to.Port < abi.IPPORT_RESERVED && !privileged {
		return abi.EACCES
	} else if slices.ContainsFunc(n.sockets, func(other *Socket) bool { return s.clashes(other, to) }) {
		return abi.EADDRINUSE
	}
	s.local = to
	return nil
}

func (s *Socket) clashes(other *Socket, to Address) bool {
	same := other.local.IP == to.IP
	switch {
	case other.kind != s.kind || other.local.Port != to.Port || !isLocal(other.local.IP) && other.local.IP != abi.INADDR_ANY:
		return false
	case !same && other.local.IP != abi.INADDR_ANY && to.IP != abi.INADDR_ANY:
		return false
	case s.flag(abi.SO_REUSEPORT) && other.flag(abi.SO_REUSEPORT):
		return false
	case s.flag(abi.SO_REUSEADDR):
		return same && other.state != Connected
	}
	return true
}

// findPeer returns the socket of this machine that s reaches at an address, if there is one.
func (s *Socket) findPeer(c file.Caller, to *Address) (*Socket, error) {
	if s.inet() {
		if to.IP == abi.INADDR_ANY {
			to.IP = abi.INADDR_LOOPBACK
		}
		switch {
		case to.Port == 0:
			return nil, abi.EADDRNOTAVAIL
		case isBroadcast(to.IP) && (s.stream() || !s.flag(abi.SO_BROADCAST)):
			return nil, abi.EACCES
		case !isLocal(to.IP) && s.net.outside.network == nil:
			return nil, abi.ENETUNREACH
		}
		return s.findPort(*to), nil
	}
	node, err := s.net.machine.FS().Lookup(new(c.Identity()), to.Path)
	if err != nil {
		return nil, err
	}
	if node.Type() != abi.S_IFSOCK {
		return nil, abi.ENOTSOCK
	}
	if err := node.Access(new(c.Identity()), vfs.MayWrite); err != nil {
		return nil, err
	}
	for _, other := range s.net.sockets {
		if other.local.node == node && other.kind != s.kind {
			return nil, abi.EPROTOTYPE
		} else if other.local.node == node {
			return other, nil
		}
	}
	return nil, abi.ECONNREFUSED
}

// findPort prefers a socket bound to the very address to one bound to any.
func (s *Socket) findPort(to Address) (found *Socket) {
	if !isLocal(to.IP) {
		return nil
	}
	for _, other := range s.net.sockets {
		switch {
		case other.kind != s.kind || other.local.Port != to.Port || other.file == nil:
		case s.stream() && other.state != Listening:
		case !s.stream() && other.state == Connected && other.remote.Port != s.local.Port:
		case other.local.IP == to.IP:
			return other
		case other.local.IP == abi.INADDR_ANY:
			found = other
		}
	}
	return found
}
