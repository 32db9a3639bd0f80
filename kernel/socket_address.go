package kernel

import (
	"bytes"
	"encoding/binary"
	"errors"
	"net/netip"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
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

// An address is that of an Internet socket or of a Unix-domain one.
type address struct {
	IP   uint32   `save:"IP"`
	Port uint16   `save:"Port"`
	Path string   `save:"Path"`
	node vfs.Node `save:"node"` // held by the socket that is bound to it
}

func (a address) bound() bool { return a.Port != 0 || a.Path != "" }

func (a address) withoutNode() address { return address{IP: a.IP, Port: a.Port, Path: a.Path} }

func isLoopback(ip uint32) bool { return ip>>24 == 127 }
func isBroadcast(ip uint32) bool {
	return ip == abi.INADDR_BROADCAST || ip == lanNetwork|^uint32(lanMask)
}
func isLocal(ip uint32) bool { return isLoopback(ip) || ip == machineIP || isBroadcast(ip) }

// sourceFor returns the machine's own address as a destination sees it.
func sourceFor(destination uint32) uint32 {
	if isLoopback(destination) {
		return abi.INADDR_LOOPBACK
	}
	return machineIP
}

// standIn returns the address that the guest uses for a name.
func (n *netState) standIn(name string) (uint32, error) {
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
func (n *netState) nameOf(ip uint32) string {
	if ip == relayIP {
		return network.RelayHost
	}
	if i := ip - firstStandIn; i < uint32(len(n.standIns)) {
		return n.standIns[i]
	}
	return ""
}

// hostFor returns what the Network is asked to dial for an address.
func (n *netState) hostFor(ip uint32) string {
	if name := n.nameOf(ip); name != "" {
		return name
	}
	return netip.AddrFrom4([4]byte(binary.BigEndian.AppendUint32(nil, ip))).String()
}

const familySize = 2

func (t *thread) loadAddress(s *socket, addr, length uint32) (address, error) {
	const longest = 256
	switch {
	case addr == 0:
		return address{}, abi.EDESTADDRREQ
	case length <= familySize || length > longest || s.inet() && int(length) < binary.Size(abi.SockaddrIn{}):
		return address{}, abi.EINVAL
	}
	data := make([]byte, length)
	if err := t.readBytes(addr, data); err != nil {
		return address{}, err
	}
	// Old programs often leave the family of an Internet address zero.
	if family := uint32(binary.BigEndian.Uint16(data)); family != s.domain && (family != abi.AF_UNSPEC || !s.inet()) {
		return address{}, abi.EAFNOSUPPORT
	}
	if s.inet() {
		return address{Port: binary.BigEndian.Uint16(data[2:]), IP: binary.BigEndian.Uint32(data[4:])}, nil
	}
	path, _, _ := bytes.Cut(data[familySize:], []byte{0})
	if len(path) == 0 || len(path) > len(abi.SockaddrUn{}.Path) {
		return address{}, abi.EINVAL
	}
	return address{Path: string(path)}, nil
}

func (s *socket) encode(a address) []byte {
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

// A resultBuffer is a buffer whose size the guest passes by reference, and gets back as the length used.
type resultBuffer struct {
	t                  *thread
	addr, sizeAt, size uint32
}

// loadResultBuffer checks the buffer first, so that a later store cannot lose what the call took.
func (t *thread) loadResultBuffer(addr, sizeAt uint32) (resultBuffer, error) {
	const longest = 256
	b := resultBuffer{t: t, addr: addr, sizeAt: sizeAt}
	if addr == 0 {
		return b, nil
	}
	if err := t.load(sizeAt, &b.size); err != nil {
		return b, err
	}
	if int32(b.size) < 0 {
		return b, abi.EINVAL
	}
	return b, errors.Join(t.writable(sizeAt, 4), t.writable(addr, int(min(b.size, longest))))
}

func (b resultBuffer) store(data []byte) error {
	if b.addr == 0 {
		return nil
	}
	data = data[:min(len(data), int(b.size))]
	return errors.Join(b.t.writeBytes(b.addr, data), b.t.store(b.sizeAt, uint32(len(data))))
}

func (t *thread) bind(s *socket, to address) error {
	switch {
	case s.local.bound() || s.noReads || s.noWrites || s.state != socketIdle && s.stream():
		return abi.EINVAL
	case s.inet() && to.IP != abi.INADDR_ANY && !isLocal(to.IP):
		return abi.EADDRNOTAVAIL
	case s.inet():
		return s.bindPort(to, t.superuser())
	}
	node, err := t.k.fs.Mknod(t.p.caller(), to.Path, abi.S_IFSOCK|0o777, 0)
	if errors.Is(err, abi.EEXIST) {
		return abi.EADDRINUSE
	} else if err != nil {
		return err
	}
	node.Hold()
	s.local = address{Path: to.Path, node: node}
	return nil
}

// bindPort gives an Internet socket its port, choosing one for port 0.
func (s *socket) bindPort(to address, privileged bool) error {
	n := &s.k.net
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
	} else if slices.ContainsFunc(n.sockets, func(other *socket) bool { return s.clashes(other, to) }) {
		return abi.EADDRINUSE
	}
	s.local = to
	return nil
}

func (s *socket) clashes(other *socket, to address) bool {
	same := other.local.IP == to.IP
	switch {
	case other.kind != s.kind || other.local.Port != to.Port || !isLocal(other.local.IP) && other.local.IP != abi.INADDR_ANY:
		return false
	case !same && other.local.IP != abi.INADDR_ANY && to.IP != abi.INADDR_ANY:
		return false
	case s.flag(abi.SO_REUSEPORT) && other.flag(abi.SO_REUSEPORT):
		return false
	case s.flag(abi.SO_REUSEADDR):
		return same && other.state != socketConnected
	}
	return true
}

// findPeer returns the socket of this machine that s reaches at an address, if there is one.
func (t *thread) findPeer(s *socket, to *address) (*socket, error) {
	if s.inet() {
		if to.IP == abi.INADDR_ANY {
			to.IP = abi.INADDR_LOOPBACK
		}
		switch {
		case to.Port == 0:
			return nil, abi.EADDRNOTAVAIL
		case isBroadcast(to.IP) && (s.stream() || !s.flag(abi.SO_BROADCAST)):
			return nil, abi.EACCES
		case !isLocal(to.IP) && t.k.net.outside.network == nil:
			return nil, abi.ENETUNREACH
		}
		return s.findPort(*to), nil
	}
	node, err := t.k.fs.Lookup(t.p.caller(), to.Path)
	if err != nil {
		return nil, err
	}
	if node.Type() != abi.S_IFSOCK {
		return nil, abi.ENOTSOCK
	}
	if err := node.Access(t.p.caller(), vfs.MayWrite); err != nil {
		return nil, err
	}
	for _, other := range t.k.net.sockets {
		if other.local.node == node && other.kind != s.kind {
			return nil, abi.EPROTOTYPE
		} else if other.local.node == node {
			return other, nil
		}
	}
	return nil, abi.ECONNREFUSED
}

// findPort prefers a socket bound to the very address to one bound to any.
func (s *socket) findPort(to address) (found *socket) {
	if !isLocal(to.IP) {
		return nil
	}
	for _, other := range s.k.net.sockets {
		switch {
		case other.kind != s.kind || other.local.Port != to.Port || other.file == nil:
		case s.stream() && other.state != socketListening:
		case !s.stream() && other.state == socketConnected && other.remote.Port != s.local.Port:
		case other.local.IP == to.IP:
			return other
		case other.local.IP == abi.INADDR_ANY:
			found = other
		}
	}
	return found
}
