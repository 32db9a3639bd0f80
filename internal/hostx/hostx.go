// Package hostx carries a guest's X connections to the host's X server. The host's cookie is added
// on the way, so the guest never sees it.
package hostx

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/network"
)

const (
	firstPort   = 6000
	dialTimeout = 10 * time.Second
	// setupSize is that of the fixed part of a client's first message.
	setupSize = 12
)

// A Server is the X server that a value of DISPLAY names.
type Server struct {
	network, address string
	number           string
	cookie           []byte
}

// Open finds a server and its cookie in an authority file, which need not exist, and checks that the server answers.
func Open(display, authorityFile string) (*Server, error) {
	s, err := parse(display)
	if err != nil {
		return nil, err
	}
	conn, err := s.dial()
	if err != nil {
		return nil, fmt.Errorf("cannot reach the X server %s: %w", display, err)
	}
	defer conn.Close()
	s.cookie, err = findCookie(authorityFile, conn.RemoteAddr(), s.number)
	return s, err
}

func parse(display string) (*Server, error) {
	colon := strings.LastIndexByte(display, ':')
	number, _, _ := strings.Cut(display[colon+1:], ".")
	n, err := strconv.ParseUint(number, 10, 16)
	if colon < 0 || err != nil {
		return nil, fmt.Errorf("DISPLAY is %q, which is not of the form HOST:NUMBER", display)
	}
	switch host := display[:colon]; {
	case host == "" || host == "unix":
		return &Server{network: "unix", address: "/tmp/.X11-unix/X" + number, number: number}, nil
	case host[0] == '/': // as XQuartz sets it
		return &Server{network: "unix", address: host + ":" + number, number: number}, nil
	default:
		address := net.JoinHostPort(strings.Trim(host, "[]"), strconv.Itoa(firstPort+int(n)))
		return &Server{network: "tcp", address: address, number: number}, nil
	}
}

func (s *Server) dial() (net.Conn, error) { return net.DialTimeout(s.network, s.address, dialTimeout) }

// A guestEnd is a connection as the kernel sees it.
type guestEnd struct {
	*io.PipeReader
	*io.PipeWriter
}

func (g guestEnd) CloseWrite() error { return g.PipeWriter.Close() }
func (g guestEnd) Close() error      { return errors.Join(g.PipeWriter.Close(), g.PipeReader.Close()) }

// Connect returns at once. A failure reaches the client as the server's refusal would.
func (s *Server) Connect() network.Conn {
	requests, fromGuest := io.Pipe()
	toGuest, replies := io.Pipe()
	go func() {
		s.serve(bufio.NewReader(requests), replies)
		requests.Close()
		replies.Close()
	}()
	return guestEnd{toGuest, fromGuest}
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

func padded(n int) int { return (n + 3) &^ 3 }

func appendPadded(to, data []byte) []byte {
	return append(append(to, data...), make([]byte, padded(len(data))-len(data))...)
}

func (s *Server) serve(requests *bufio.Reader, replies io.Writer) {
	setup := make([]byte, setupSize)
	if _, err := io.ReadFull(requests, setup); err != nil || setup[0] != 'B' && setup[0] != 'l' {
		return
	}
	var order byteOrder = binary.BigEndian
	if setup[0] == 'l' {
		order = binary.LittleEndian
	}
	if _, err := requests.Discard(padded(int(order.Uint16(setup[6:]))) + padded(int(order.Uint16(setup[8:])))); err != nil {
		return
	}
	conn, err := s.dial()
	if err != nil {
		_, _ = replies.Write(refusal(order, err.Error())) // the client may have gone
		return
	}
	defer conn.Close()
	go func() {
		if _, err := conn.Write(s.authorized(order, setup)); err == nil {
			forwardRequests(conn, requests, order)
		}
		_ = conn.(interface{ CloseWrite() error }).CloseWrite() // a failure ends the replies too
	}()
	_, _ = io.Copy(replies, conn) // either side's end is the connection's
}

// authorized returns a client's first message with the host's cookie in place of its own.
func (s *Server) authorized(order byteOrder, setup []byte) []byte {
	var name []byte
	if s.cookie != nil {
		name = []byte(cookieName)
	}
	order.PutUint16(setup[6:], uint16(len(name)))
	order.PutUint16(setup[8:], uint16(len(s.cookie)))
	return appendPadded(appendPadded(setup, name), s.cookie)
}

func refusal(order byteOrder, reason string) []byte {
	const protocolVersion, longest = 11, 255
	text := []byte(reason[:min(len(reason), longest)])
	reply := order.AppendUint16([]byte{0, byte(len(text))}, protocolVersion)
	reply = order.AppendUint16(order.AppendUint16(reply, 0), uint16(padded(len(text))/4))
	return appendPadded(reply, text)
}

// forwardRequests makes the server deny that it has MIT-SHM, since a guest's segments are not the host's.
func forwardRequests(to io.Writer, from *bufio.Reader, order byteOrder) {
	const queryExtension, nameAt, hidden = 98, 8, "MIT-SHM"
	out := bufio.NewWriter(to)
	defer out.Flush()
	for {
		head, err := from.Peek(4)
		if err != nil {
			return
		}
		opcode, size := head[0], 4*int64(order.Uint16(head[2:]))
		if size == 0 { // by BIG-REQUESTS
			if head, err = from.Peek(8); err != nil {
				return
			}
			size = 4 * max(int64(order.Uint32(head[4:])), 2)
		}
		if opcode == queryExtension && size == int64(nameAt+padded(len(hidden))) {
			if request, err := from.Peek(int(size)); err == nil && bytes.HasPrefix(request[nameAt:], []byte(hidden)) {
				request[nameAt] = '-'
			}
		}
		if _, err := io.CopyN(out, from, size); err != nil || from.Buffered() == 0 && out.Flush() != nil {
			return
		}
	}
}
