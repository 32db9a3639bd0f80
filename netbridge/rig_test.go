//go:build !js

package netbridge_test

// The servers, mocks and clients that this package's tests share. Nothing here leaves loopback.

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/netbridge"
	"github.com/quadrant-emu/quadrant/netbridge/internal/wisp"
	"github.com/quadrant-emu/quadrant/netbridge/relay"
)

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("it never happened that %s", what)
		}
	}
}

func wantErrno(t testing.TB, err error, errno abi.Errno, text string) {
	t.Helper()
	if !errors.Is(err, errno) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %#v, want %s and %q", err, errno.Name(), text)
	}
}

// serveTCP returns the port of a server that handles each connection and then closes it.
func serveTCP(t testing.TB, handle func(*net.TCPConn)) uint16 {
	listener := testkit.Must(net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			conn, err := listener.AcceptTCP()
			if err != nil {
				return
			}
			go func() {
				defer conn.Close()
				handle(conn)
			}()
		}
	}()
	return listener.Addr().(*net.TCPAddr).AddrPort().Port()
}

func echo(conn *net.TCPConn) {
	_, _ = io.Copy(struct{ io.Writer }{conn}, struct{ io.Reader }{conn}) // splicing would cost two more descriptors
}

func serveUDPEcho(t testing.TB) uint16 {
	conn := testkit.Must(net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	t.Cleanup(func() { conn.Close() })
	go func() {
		for buffer := make([]byte, 1<<16); ; {
			n, from, err := conn.ReadFromUDP(buffer)
			if err != nil {
				return
			}
			_, _ = conn.WriteToUDP(buffer[:n], from)
		}
	}()
	return conn.LocalAddr().(*net.UDPAddr).AddrPort().Port()
}

// freePort returns a port that was free a moment ago.
func freePort() uint16 {
	listener := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).AddrPort().Port()
}

// closedPort returns a port that the test holds, and on which nothing listens.
func closedPort(t testing.TB) uint16 {
	holder := testkit.Must(net.DialTCP("tcp", nil, &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: int(serveTCP(t, echo))}))
	t.Cleanup(func() { holder.Close() })
	return holder.LocalAddr().(*net.TCPAddr).AddrPort().Port()
}

// A world is a resolver and a dialer. It records what it is asked, and takes the addresses
// 192.0.2.1 and 127.0.0.1 to the test's own servers. Any other is unreachable.
type world struct {
	mutex sync.Mutex
	asked []string
}

var names = map[string][]string{
	"good.example": {"192.0.2.1"}, "inside.example": {"10.0.0.1"}, "mapped.example": {"::ffff:127.0.0.1"},
	"mixed.example": {"127.0.0.1", "192.0.2.9", "192.0.2.1"},
}

var failures = map[string]error{"192.0.2.2": syscall.ECONNREFUSED, "192.0.2.3": syscall.ENETUNREACH, "192.0.2.4": context.DeadlineExceeded}

func (w *world) record(what string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.asked = append(w.asked, what)
}

// history returns what was asked since it was last called.
func (w *world) history() string {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	defer func() { w.asked = nil }()
	return strings.Join(w.asked, " ")
}

func (w *world) LookupNetIP(_ context.Context, _, host string) (addresses []netip.Addr, err error) {
	w.record(host)
	for _, text := range names[host] {
		addresses = append(addresses, netip.MustParseAddr(text))
	}
	if addresses == nil {
		return nil, &net.DNSError{IsNotFound: host != "broken.example"}
	}
	return addresses, nil
}

func (w *world) DialContext(ctx context.Context, protocol, address string) (net.Conn, error) {
	host, port, _ := net.SplitHostPort(address)
	switch w.record(host); {
	case host == "192.0.2.1" || host == "127.0.0.1":
		return new(net.Dialer).DialContext(ctx, protocol, "127.0.0.1:"+port)
	case host == "192.0.2.5":
		<-ctx.Done()
		return nil, ctx.Err()
	case failures[host] != nil:
		return nil, &net.OpError{Op: "dial", Err: failures[host]}
	}
	return nil, syscall.EHOSTUNREACH
}

// A rig is a relay in a world.
type rig struct {
	*relay.Relay
	world  *world
	server *httptest.Server
	url    string

	mutex   sync.Mutex
	tunnels []net.Conn
}

// newRig allows good.example unless the configuration has rules. A client's X-From is its address.
func newRig(t testing.TB, config relay.Config) *rig {
	r := &rig{world: &world{}}
	if config.Resolver, config.Dialer = r.world, r.world; config.Allow == nil {
		config.Allow = []string{"good.example:*"}
	}
	r.Relay = testkit.Must(relay.New(config))
	r.server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if from := request.Header.Get("X-From"); from != "" {
			request.RemoteAddr = from
		}
		r.ServeHTTP(w, request)
	}))
	r.server.Config.ConnState = func(conn net.Conn, state http.ConnState) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		if state == http.StateHijacked {
			r.tunnels = append(r.tunnels, conn)
		}
	}
	r.server.Start()
	r.url = "ws" + strings.TrimPrefix(r.server.URL, "http") + "/"
	t.Cleanup(func() {
		r.drop()
		_ = r.Shutdown(t.Context())
		r.server.Close()
	})
	return r
}

// drop cuts every tunnel, as a failing network would.
func (r *rig) drop() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, conn := range r.tunnels {
		conn.Close()
	}
}

func (r *rig) get(path string, header ...string) (status int, body string) {
	request := testkit.Must(http.NewRequest(http.MethodGet, r.server.URL+path, nil))
	request.Header = headerOf(header)
	response := testkit.Must(r.server.Client().Do(request))
	defer response.Body.Close()
	return response.StatusCode, string(testkit.Must(io.ReadAll(response.Body)))
}

func (r *rig) awaitMetric(t testing.TB, line string) {
	t.Helper()
	eventually(t, line, func() bool {
		_, body := r.get("/metrics")
		return strings.Contains(body, "quadrant_relay_"+line+"\n")
	})
}

func headerOf(pairs []string) http.Header {
	header := http.Header{}
	for i := 0; i < len(pairs); i += 2 {
		header.Set(pairs[i], pairs[i+1])
	}
	return header
}

// A client remembers its status.
type client struct {
	*netbridge.Client
	mutex  sync.Mutex
	latest netbridge.Status
}

func newClient(t testing.TB, url string) *client {
	c := &client{}
	c.Client = testkit.Must(netbridge.NewClient(netbridge.Options{URL: url, OnStatus: func(s netbridge.Status) {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.latest = s
	}}))
	t.Cleanup(func() { c.Close() })
	return c
}

func (c *client) status() netbridge.Status {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.latest
}

func dial(t testing.TB, n network.Network, host string, port uint16) network.Conn {
	t.Helper()
	conn, err := n.Dial(t.Context(), network.TCP, host, port)
	if err != nil {
		t.Fatalf("dial %s: %v", host, err)
	}
	return conn
}

// exchange sends data to an echo server, and checks that it comes back.
func exchange(conn io.ReadWriter, data []byte) error {
	written := make(chan error, 1)
	go func() {
		_, err := conn.Write(data)
		written <- err
	}()
	got := make([]byte, len(data))
	if _, err := io.ReadFull(conn, got); err != nil {
		return err
	}
	if !bytes.Equal(got, data) {
		return errors.New("the echo differs")
	}
	return <-written
}

func checkEcho(t testing.TB, conn io.ReadWriter, size int) {
	t.Helper()
	if err := exchange(conn, testkit.Noise(1, size)); err != nil {
		t.Fatal(err)
	}
}

// A raw is a client that sends whatever packets a test likes.
type raw struct{ *websocket.Conn }

// newRaw speaks version 1 if it is to offer no features.
func newRaw(t testing.TB, url string, features wisp.Features) raw {
	var options websocket.DialOptions
	if features != 0 {
		options.Subprotocols = []string{"any"}
	}
	conn, _, err := websocket.Dial(t.Context(), url, &options)
	r := raw{testkit.Must(conn, err)}
	t.Cleanup(func() { _ = r.CloseNow() })
	if r.SetReadLimit(-1); features != 0 {
		testkit.Must(r.next())
		r.send(wisp.Packet{Type: wisp.Info, Offer: wisp.Offer{Major: 2, Features: features, Window: 1 << 16}})
	}
	testkit.Must(r.next())
	return r
}

func (r raw) send(p wisp.Packet) {
	_ = r.Write(context.Background(), websocket.MessageBinary, p.Append(nil))
}

func (r raw) connect(id uint32, host string, port uint16) {
	r.send(wisp.Packet{Type: wisp.Connect, Stream: id, Kind: wisp.TCP, Host: host, Port: port})
}

func (r raw) next() (wisp.Packet, error) {
	_, message, err := r.Read(context.Background())
	if err != nil {
		return wisp.Packet{}, err
	}
	return wisp.Parse(message)
}

// wantDismissal reads until the relay closes the WebSocket, and checks the reason that it gives.
func (r raw) wantDismissal(t testing.TB, reason string) {
	t.Helper()
	var err error
	for err == nil {
		_, err = r.next()
	}
	if !strings.Contains(err.Error(), reason) {
		t.Errorf("got %v, want %q", err, reason)
	}
}
