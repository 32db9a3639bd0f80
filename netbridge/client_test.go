//go:build !js

package netbridge_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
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

// bothWays runs a test through a relay, and on the network that applies its rules directly.
func bothWays(t *testing.T, config relay.Config, test func(*testing.T, network.Network, *world)) {
	if config.Allow == nil {
		config.Allow = []string{"good.example:*"}
	}
	t.Run("relay", func(t *testing.T) {
		r := newRig(t, config)
		test(t, newClient(t, r.url), r.world)
	})
	t.Run("direct", func(t *testing.T) {
		w := &world{}
		config.Resolver, config.Dialer = w, w
		test(t, testkit.Must(relay.Direct(config)), w)
	})
}

func TestTCP(t *testing.T) {
	port := serveTCP(t, echo)
	bothWays(t, relay.Config{}, func(t *testing.T, n network.Network, _ *world) {
		conn := dial(t, n, "good.example", port)
		defer conn.Close()
		for _, size := range []int{1, 2047, 2049, 65536, 65537, 5 << 20} {
			checkEcho(t, conn, size)
		}
	})
}

func checkDatagrams(t *testing.T, n network.Network, host string, sizes ...int) {
	conn := testkit.Must(n.Dial(t.Context(), network.UDP, host, serveUDPEcho(t)))
	defer conn.Close()
	for _, size := range sizes {
		testkit.Must(conn.Write(testkit.Noise(1, size)))
		got := make([]byte, 1<<16)
		if got = got[:testkit.Must(conn.Read(got))]; !bytes.Equal(got, testkit.Noise(1, size)) {
			t.Errorf("a datagram of %d bytes came back as %d", size, len(got))
		}
	}
}

func TestUDP(t *testing.T) {
	bothWays(t, relay.Config{}, func(t *testing.T, n network.Network, _ *world) {
		checkDatagrams(t, n, "good.example", 1, 0, 65507, 100)
	})
}

func checkHalfClose(t *testing.T, n network.Network, host string) {
	// The client finishes first.
	conn := dial(t, n, host, serveTCP(t, func(c *net.TCPConn) { fmt.Fprint(c, len(testkit.Must(io.ReadAll(c)))) }))
	testkit.Must(conn.Write(testkit.Noise(1, 1<<20)))
	err := conn.CloseWrite()
	if got := string(testkit.Must(io.ReadAll(conn))); err != nil || got != "1048576" {
		t.Errorf("the server counted %q (%v)", got, err)
	}
	conn.Close()

	// The server does, and Close still delivers what was written.
	counted := make(chan int)
	conn = dial(t, n, host, serveTCP(t, func(c *net.TCPConn) {
		_ = c.CloseWrite()
		data, _ := io.ReadAll(c)
		counted <- len(data)
	}))
	testkit.Must(io.ReadAll(conn))
	testkit.Must(conn.Write(testkit.Noise(1, 1<<20)))
	conn.Close()
	if got := <-counted; got != 1<<20 {
		t.Errorf("the server got %d bytes", got)
	}
}

func TestHalfClose(t *testing.T) {
	bothWays(t, relay.Config{}, func(t *testing.T, n network.Network, _ *world) { checkHalfClose(t, n, "good.example") })
}

func TestResetByTheServer(t *testing.T) {
	port := serveTCP(t, func(c *net.TCPConn) {
		testkit.Must(c.Read(make([]byte, 1)))
		_ = c.SetLinger(0)
	})
	bothWays(t, relay.Config{}, func(t *testing.T, n network.Network, _ *world) {
		conn := dial(t, n, "good.example", port)
		testkit.Must(conn.Write([]byte{0}))
		_, err := io.ReadAll(conn)
		wantErrno(t, err, abi.ECONNRESET, "reset")
	})
}

func TestWritingToAClosedServerFails(t *testing.T) {
	port := serveTCP(t, func(*net.TCPConn) {})
	bothWays(t, relay.Config{}, func(t *testing.T, n network.Network, _ *world) {
		conn := dial(t, n, "good.example", port)
		testkit.Must(io.ReadAll(conn))
		eventually(t, "a write failed", func() bool {
			_, err := conn.Write([]byte("anyone?"))
			return errors.Is(err, abi.ECONNRESET)
		})
	})
}

// flood writes until it fails, and counts what was taken.
func flood(w io.Writer, count *atomic.Int64) {
	for block := make([]byte, 1<<16); ; count.Add(1 << 16) {
		if _, err := w.Write(block); err != nil {
			return
		}
	}
}

func TestASlowReaderHoldsUpOnlyItself(t *testing.T) {
	var down, up atomic.Int64
	c := newClient(t, newRig(t, relay.Config{}).url)
	unread := dial(t, c, "good.example", serveTCP(t, func(conn *net.TCPConn) {
		_ = conn.SetWriteBuffer(1 << 16)
		flood(conn, &down)
	}))
	go flood(dial(t, c, "good.example", serveTCP(t, func(*net.TCPConn) { <-t.Context().Done() })), &up)
	eventually(t, "both floods began", func() bool { return down.Load() >= 1<<20 && up.Load() >= 256<<10 })

	checkEcho(t, dial(t, c, "good.example", serveTCP(t, echo)), 48<<20)
	// Most of this is the host's socket buffers.
	if most := int64(16 << 20); down.Load() > most || up.Load() > most {
		t.Errorf("%d and %d bytes were taken for readers that had stopped", down.Load(), up.Load())
	}
	testkit.Must(io.CopyN(io.Discard, unread, 20<<20))
}

func TestADroppedRelayResetsAndIsRedialled(t *testing.T) {
	r, ended := newRig(t, relay.Config{}), make(chan error, 2)
	c := newClient(t, r.url)
	port := serveTCP(t, func(conn *net.TCPConn) {
		_, err := io.Copy(conn, conn)
		ended <- err
	})
	conn := dial(t, c, "good.example", port)
	checkEcho(t, conn, 10)
	if s := c.status(); s.State != netbridge.Connected || s.Connections != 1 {
		t.Errorf("status %+v", s)
	}
	r.drop()
	_, err := conn.Read(make([]byte, 1))
	wantErrno(t, err, abi.ECONNRESET, "lost")
	if <-ended == nil {
		t.Error("the server took the end for an orderly one")
	}
	if s := c.status(); s.State != netbridge.Idle || s.Problem.Errno != abi.ECONNRESET {
		t.Errorf("status %+v", s)
	}
	checkEcho(t, dial(t, c, "good.example", port), 10)
}

func TestAnAbandonedDialFreesItsStream(t *testing.T) {
	r := newRig(t, relay.Config{Allow: []string{"192.0.2.5:*"}})
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		r.awaitMetric(t, "streams 1")
		cancel()
	}()
	if _, err := newClient(t, r.url).Dial(ctx, network.TCP, "192.0.2.5", 80); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	r.awaitMetric(t, "streams 0")
}

func TestListen(t *testing.T) {
	port := freePort()
	bothWays(t, relay.Config{Listen: []string{fmt.Sprintf("%d=23", port)}}, func(t *testing.T, n network.Network, _ *world) {
		_, err := n.Listen(t.Context(), port)
		wantErrno(t, err, abi.EACCES, "--listen")
		var listener network.Listener
		eventually(t, "the port was free", func() bool {
			listener, err = n.Listen(t.Context(), 23)
			return err == nil
		})
		_, err = n.Listen(t.Context(), 23)
		wantErrno(t, err, abi.EADDRINUSE, "has that port")

		visitor := testkit.Must(net.Dial("tcp", fmt.Sprintf("127.0.0.1:%d", port)))
		defer visitor.Close()
		conn, from, err := listener.Accept()
		if err != nil || from.String() != visitor.LocalAddr().String() {
			t.Fatalf("accepted %v, %v", from, err)
		}
		defer conn.Close()
		listener.Close()
		if _, _, err := listener.Accept(); err == nil {
			t.Error("a closed listener accepts")
		}
		go func() { _, _ = io.Copy(conn, conn) }()
		checkEcho(t, visitor, 1<<20)
	})
}

func TestWithoutARelay(t *testing.T) {
	notRelay := httptest.NewServer(http.NotFoundHandler())
	defer notRelay.Close()
	for url, want := range map[string]string{"": "has no relay", "ws" + strings.TrimPrefix(notRelay.URL, "http"): "no relay is there"} {
		c := newClient(t, url)
		_, err := c.Dial(t.Context(), network.TCP, "good.example", 80)
		wantErrno(t, err, abi.ENETUNREACH, want)
		if p := c.status().Problem; p.Destination != "good.example:80" || !strings.Contains(p.Reason, want) {
			t.Errorf("the status says %+v", p)
		}
	}
	if _, err := netbridge.NewClient(netbridge.Options{URL: "relay.example"}); err == nil {
		t.Error("an address with no scheme is accepted")
	}
}

// A plain relay cannot be told to slow down, so the client must not keep all that it sends.
func TestAPlainRelayCannotFillTheClient(t *testing.T) {
	t.Parallel()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		peer := raw{testkit.Must(websocket.Accept(w, r, nil))}
		defer peer.CloseNow() //nolint:errcheck // the test is over
		peer.send(wisp.Packet{Type: wisp.Continue, Count: 1})
		first, second := testkit.Must(peer.next()), testkit.Must(peer.next())
		for range wisp.MaxBuffered>>20 + 1 {
			peer.send(wisp.Packet{Type: wisp.Data, Stream: first.Stream, Data: make([]byte, 1<<20)})
		}
		peer.send(wisp.Packet{Type: wisp.Data, Stream: second.Stream, Data: []byte("after")})
		_, _ = peer.next()
		time.Sleep(time.Second)
	}))
	defer server.Close()
	c := newClient(t, "ws"+strings.TrimPrefix(server.URL, "http"))
	flooded, other := dial(t, c, "good.example", 1), dial(t, c, "good.example", 2)
	testkit.Must(io.ReadFull(other, make([]byte, len("after"))))
	_, err := flooded.Read(make([]byte, 1))
	wantErrno(t, err, abi.ENOBUFS, "was not read")
}
