// Package wisp is the tunnel protocol: Wisp 1 and 2, and the extensions that docs/reference/relay.md
// describes. It holds what the client and the relay share: packets, the handshake and streams.
package wisp

import (
	"encoding/binary"
	"errors"
	"fmt"
	"net/netip"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// A Type is the kind of a packet.
type Type byte

// The types of Wisp itself, then those of the extensions.
const (
	Connect  Type = 0x01
	Data     Type = 0x02
	Continue Type = 0x03
	Close    Type = 0x04
	Info     Type = 0x05

	Lookup   Type = 0xa1
	Shutdown Type = 0xa2
	Listen   Type = 0xa3
	Incoming Type = 0xa4
	Window   Type = 0xa5
)

// The kinds of stream that Connect asks for.
const (
	TCP = 0x01
	UDP = 0x02
)

// HeaderSize is the length of the type and stream number that begin every packet.
const HeaderSize = 5

// RelayStreams is the bit that marks the streams which Incoming opens.
const RelayStreams = 1 << 31

// ErrProtocol is wrapped by every error that is the other side's fault.
var ErrProtocol = errors.New("protocol error")

// A Packet is one WebSocket message. Which fields have meaning depends on its type.
type Packet struct {
	Type   Type
	Stream uint32

	Kind     byte           // Connect
	Port     uint16         // Connect, Listen
	Host     string         // Connect, Lookup
	Data     []byte         // Data and unknown types; part of the message that was parsed
	Count    uint32         // Continue: packets. Window: bytes
	Closure  Closure        // Close
	Offer    Offer          // Info
	Listener uint32         // Incoming
	From     netip.AddrPort // Incoming
}

var order = binary.LittleEndian

var leastPayload = [256]int{Connect: 3, Continue: 4, Close: 1, Info: 2, Listen: 2, Incoming: 6, Window: 4}

// Parse decodes a message. Bytes after a packet's known fields are ignored, so that packets can grow.
func Parse(message []byte) (p Packet, err error) {
	if len(message) < HeaderSize || len(message) < HeaderSize+leastPayload[message[0]] {
		return p, fmt.Errorf("%w: a packet of %d bytes is too short", ErrProtocol, len(message))
	}
	p.Type, p.Stream = Type(message[0]), order.Uint32(message[1:])
	switch body := message[HeaderSize:]; p.Type {
	case Connect:
		p.Kind, p.Port, p.Host = body[0], order.Uint16(body[1:]), string(body[3:])
	case Continue, Window:
		p.Count = order.Uint32(body)
	case Close:
		if p.Closure.Reason = Reason(body[0]); len(body) > 1 {
			p.Closure.Errno, p.Closure.Text = abi.Errno(body[1]), string(body[2:min(len(body), 2+maxText)])
		}
	case Info:
		p.Offer, err = parseOffer(body)
	case Lookup:
		p.Host = string(body)
	case Listen:
		p.Port = order.Uint16(body)
	case Incoming:
		address, _ := netip.AddrFromSlice(body[6:])
		p.Listener, p.From = order.Uint32(body), netip.AddrPortFrom(address, order.Uint16(body[4:]))
	case Shutdown:
	default:
		p.Data = body
	}
	return p, err
}

// Append encodes the packet at the end of b.
func (p *Packet) Append(b []byte) []byte {
	b = order.AppendUint32(append(b, byte(p.Type)), p.Stream)
	switch p.Type {
	case Connect:
		return append(order.AppendUint16(append(b, p.Kind), p.Port), p.Host...)
	case Continue, Window:
		return order.AppendUint32(b, p.Count)
	case Close:
		if b = append(b, byte(p.Closure.Reason)); p.Closure.Errno == 0 && p.Closure.Text == "" {
			return b
		}
		return append(append(b, byte(p.Closure.Errno)), p.Closure.Text...)
	case Info:
		return p.Offer.append(b)
	case Lookup:
		return append(b, p.Host...)
	case Listen:
		return order.AppendUint16(b, p.Port)
	case Incoming:
		return append(order.AppendUint16(order.AppendUint32(b, p.Listener), p.From.Port()), p.From.Addr().AsSlice()...)
	}
	return append(b, p.Data...)
}
