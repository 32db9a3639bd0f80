//go:build !js

package netbridge_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/netbridge/internal/wisp"
	"github.com/quadrant-emu/quadrant/netbridge/relay"
)

func TestClientLimits(t *testing.T) {
	r := newRig(t, relay.Config{Limits: relay.Limits{Clients: 4, ClientsPerAddress: 1}})
	wantAnswer(t, 101, "", r.url, "X-From", "[2001:db8::1]:1")
	wantAnswer(t, 429, "this address", r.url, "X-From", "[2001:db8::2]:1")
	wantAnswer(t, 101, "", r.url, "X-From", "192.0.2.7:1")
	wantAnswer(t, 101, "", r.url)
	wantAnswer(t, 101, "", r.url)
	wantAnswer(t, 503, "as many clients", r.url)
	r.awaitMetric(t, "clients 4")
	eventually(t, "the clients were gone", func() bool {
		r.drop()
		status, _ := knock(t, r.url, "X-From", "192.0.2.7:1")
		return status == http.StatusSwitchingProtocols
	})
}

func TestStreamLimit(t *testing.T) {
	port, offered := serveTCP(t, echo), freePort()
	config := relay.Config{Listen: []string{fmt.Sprint(offered)}, Limits: relay.Limits{Streams: 2}}
	bothWays(t, config, func(t *testing.T, n network.Network, _ *world) {
		first, second := dial(t, n, "good.example", port), dial(t, n, "good.example", port)
		_, err := n.Dial(t.Context(), network.TCP, "good.example", port)
		wantErrno(t, err, abi.ENOBUFS, "2 connections")
		first.Close()
		defer second.Close()

		// A visitor beyond the limit is turned away. Through a relay, the port itself takes a stream.
		var listener network.Listener
		eventually(t, "a stream was free", func() bool {
			listener, err = n.Listen(t.Context(), offered)
			return err == nil
		})
		defer listener.Close()
		if _, relayed := n.(*client); !relayed {
			defer dial(t, n, "good.example", port).Close()
		}
		go func() { _, _, _ = listener.Accept() }()
		if visitor, err := net.Dial("tcp", fmt.Sprintf("127.0.0.1:%d", offered)); err == nil {
			defer visitor.Close()
			if _, err := visitor.Read(make([]byte, 1)); err == nil {
				t.Error("the visitor was served")
			}
		}
	})
}

func TestRequestRate(t *testing.T) {
	c := newClient(t, newRig(t, relay.Config{Limits: relay.Limits{RequestsPerSecond: 1}}).url)
	err := errors.Join(c.Lookup(t.Context(), "good.example"), c.Lookup(t.Context(), "good.example"))
	if err != nil {
		t.Fatalf("within the burst: %v", err)
	}
	for i := 0; i < 100 && err == nil; i++ {
		err = c.Lookup(t.Context(), "good.example")
	}
	wantErrno(t, err, abi.ENOBUFS, "a second")
}

// Only a lower bound is checked, which no load on the machine can upset.
func TestByteRate(t *testing.T) {
	t.Parallel()
	c := newClient(t, newRig(t, relay.Config{Limits: relay.Limits{BytesPerSecond: 1 << 20}}).url)
	start := time.Now()
	checkEcho(t, dial(t, c, "good.example", serveTCP(t, echo)), 1<<20)
	if taken := time.Since(start); taken < 800*time.Millisecond {
		t.Errorf("2 MB at 1 MB/s, with a burst of 1 MB, took %v", taken)
	}
}

func TestIdleLimit(t *testing.T) {
	t.Parallel()
	r := newRig(t, relay.Config{Limits: relay.Limits{Idle: time.Second}})
	busy, port := newClient(t, r.url), serveTCP(t, echo)
	quiet, conn := dial(t, newClient(t, r.url), "good.example", port), dial(t, busy, "good.example", port)
	ended := make(chan error, 1)
	go func() {
		_, err := io.ReadAll(quiet)
		ended <- err
	}()
	eventually(t, "the quiet client was dropped", func() bool {
		checkEcho(t, conn, 1)
		return len(ended) > 0
	})
	wantErrno(t, <-ended, abi.ECONNRESET, "nothing was sent for 1s")

	silent, _, err := websocket.Dial(t.Context(), r.url, &websocket.DialOptions{Subprotocols: []string{wisp.Subprotocol}})
	raw{testkit.Must(silent, err)}.wantDismissal(t, "handshake took too long")
}

func TestProtocolErrorsEndTheTunnel(t *testing.T) {
	r := newRig(t, relay.Config{Allow: []string{"192.0.2.5:*"}, Limits: relay.Limits{FrameSize: 300_000}})
	for reason, misbehave := range map[string]func(raw){
		"too short":    func(peer raw) { _ = peer.Write(t.Context(), websocket.MessageBinary, []byte{2}) },
		"text message": func(peer raw) { _ = peer.Write(t.Context(), websocket.MessageText, []byte("hello")) },
		"TooBig":       func(peer raw) { peer.send(wisp.Packet{Type: wisp.Data, Stream: 9, Data: make([]byte, 300_000)}) },
		"1 is in use":  func(peer raw) { peer.connect(1, "192.0.2.5", 80) },
		"its window":   func(peer raw) { peer.send(wisp.Packet{Type: wisp.Data, Stream: 1, Data: make([]byte, 256<<10+1)}) },
	} {
		peer := newRaw(t, r.url, wisp.AllFeatures)
		peer.connect(1, "192.0.2.5", 80)
		misbehave(peer)
		peer.wantDismissal(t, reason)
	}
	r.awaitMetric(t, `events_total{subject="client",outcome="protocol"} 5`)
	r.awaitMetric(t, "streams 0")
}

// A plain client gets no new count while its data waits, and loses the stream if it sends regardless.
func TestAPlainClientCannotFillTheRelay(t *testing.T) {
	t.Parallel()
	peer := newRaw(t, newRig(t, relay.Config{Allow: []string{"192.0.2.0/24:*"}}).url, 0)
	peer.connect(1, "192.0.2.5", 80)
	for range wisp.MaxBuffered>>16 + 1 {
		peer.send(wisp.Packet{Type: wisp.Data, Stream: 1, Data: make([]byte, 1<<16)})
	}
	if p := testkit.Must(peer.next()); p.Type != wisp.Close || p.Closure.Reason != wisp.Throttled {
		t.Errorf("got %+v", p)
	}
	peer.connect(2, "192.0.2.1", serveTCP(t, func(c *net.TCPConn) { fmt.Fprint(c, "alive") }))
	if p := testkit.Must(peer.next()); string(p.Data) != "alive" {
		t.Errorf("got %+v", p)
	}
}

func TestGracefulStop(t *testing.T) {
	r, port := newRig(t, relay.Config{}), serveTCP(t, echo)
	c, idle := newClient(t, r.url), newRaw(t, r.url, 0)
	conn := dial(t, c, "good.example", port)
	stopped := make(chan error)
	go func() { stopped <- r.Shutdown(t.Context()) }()

	idle.wantDismissal(t, "stopping")
	wantAnswer(t, 503, "stopping", r.url)
	if status, _ := r.get("/healthz"); status != http.StatusServiceUnavailable {
		t.Errorf("health: %d", status)
	}
	_, err := c.Dial(t.Context(), network.TCP, "good.example", port)
	wantErrno(t, err, abi.ENETDOWN, "stopping")
	checkEcho(t, conn, 100_000)
	conn.Close()
	if err := <-stopped; err != nil {
		t.Error(err)
	}
	r.awaitMetric(t, "sent_bytes_total 100000")
	r.awaitMetric(t, "received_bytes_total 100000")
}

func TestStopCutsWhatOutlastsTheGrace(t *testing.T) {
	r := newRig(t, relay.Config{})
	conn := dial(t, newClient(t, r.url), "good.example", serveTCP(t, echo))
	grace, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if err := r.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
	_, err := io.ReadAll(conn)
	wantErrno(t, err, abi.ECONNRESET, "")
}
