package socket

import "github.com/quadrant-emu/quadrant/kernel/abi"

// This file keeps the network's figures, and gives them to libnm; see assets/libnm/machine.h.

// traffic counts what Internet sockets have done. A packet is one delivery, of any length.
type traffic struct {
	Lan          packetCounts `save:"lan"`
	Loopback     packetCounts `save:"loopback"`
	TCP          packetCounts `save:"tcp"`
	UDP          packetCounts `save:"udp"`
	ActiveOpens  uint32       `save:"activeOpens"`
	PassiveOpens uint32       `save:"passiveOpens"`
	FailedOpens  uint32       `save:"failedOpens"`
	NoPorts      uint32       `save:"noPorts"`
}

type packetCounts struct {
	InOctets   uint32 `save:"inOctets"`
	InPackets  uint32 `save:"inPackets"`
	OutOctets  uint32 `save:"outOctets"`
	OutPackets uint32 `save:"outPackets"`
}

// countPacket notes data that this machine has sent, or received, or both.
func (s *Socket) countPacket(size int, sent, received bool) {
	all := &s.net.traffic
	device, protocol := &all.Lan, &all.UDP
	if sent && received {
		device = &all.Loopback
	}
	if s.stream() {
		protocol = &all.TCP
	}
	for _, c := range [...]*packetCounts{device, protocol} {
		if sent {
			c.OutOctets, c.OutPackets = c.OutOctets+uint32(size), c.OutPackets+1
		}
		if received {
			c.InOctets, c.InPackets = c.InOctets+uint32(size), c.InPackets+1
		}
	}
}

// countDelivery notes a segment that has reached an Internet socket.
func (s *Socket) countDelivery(seg segment) {
	fromOutside := s.stream() && s.peer != nil && s.peer.proxy || !s.stream() && !isLocal(seg.From.IP)
	s.countPacket(len(seg.Data), !fromOutside, !s.proxy)
}

// The states of a connection in RFC 1213.
const (
	tcpClosed      = 1
	tcpListen      = 2
	tcpSynSent     = 3
	tcpEstablished = 5
	tcpFinWait2    = 7
	tcpCloseWait   = 8
)

// Traffic returns the figures, as a structure of 32-bit counts.
func (n *Stack) Traffic() any { return n.traffic }

// Connections lists the Internet sockets that have a port: the state, then the local and remote address and port.
func (n *Stack) Connections() (all [][5]uint32) {
	for _, s := range n.sockets {
		if !s.inet() || s.proxy || !s.local.bound() {
			continue
		}
		var state uint32
		switch {
		case s.kind != abi.SOCK_STREAM:
		case s.state == Listening:
			state = tcpListen
		case s.state == Connecting:
			state = tcpSynSent
		case s.state != Connected || s.atEnd && s.noWrites:
			state = tcpClosed
		case s.atEnd:
			state = tcpCloseWait
		case s.noWrites:
			state = tcpFinWait2
		default:
			state = tcpEstablished
		}
		all = append(all, [...]uint32{state, s.local.IP, uint32(s.local.Port), s.remote.IP, uint32(s.remote.Port)})
	}
	return all
}
