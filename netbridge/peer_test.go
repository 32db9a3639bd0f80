//go:build !js

package netbridge_test

// Tests against programs of other people's: wisp-js, and Cloudflare's runtime under miniflare.

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/netbridge/internal/wisp"
	"github.com/quadrant-emu/quadrant/netbridge/relay"
)

func peerCommand(t testing.TB, script string, args ...any) *exec.Cmd {
	if _, err := os.Stat("internal/peers/node_modules"); err != nil {
		t.Skip("the peers are not installed: run make test-go")
	}
	command := exec.Command("node", filepath.Join("internal", "peers", script))
	for _, arg := range args {
		command.Args = append(command.Args, fmt.Sprint(arg))
	}
	command.Stderr = os.Stderr
	return command
}

// startPeer returns the URL and process of a relay that runs until the test ends.
func startPeer(t testing.TB, script string, args ...any) (url string, pid int) {
	command := peerCommand(t, script, args...)
	input, output := testkit.Must(command.StdinPipe()), bufio.NewReader(testkit.Must(command.StdoutPipe()))
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		input.Close()
		_ = command.Wait()
	})
	defer func() { go output.WriteTo(io.Discard) }() //nolint:errcheck // it ends with the peer
	return strings.TrimSpace(testkit.Must(output.ReadString('\n'))), command.Process.Pid
}

type outcome struct {
	Version, Received int
	Intact            bool
	CloseReason       wisp.Reason
	Seconds           float64
}

func runWispClient(t testing.TB, url string, version int, protocol network.Protocol, port uint16, size int) (o outcome) {
	if err := json.Unmarshal(testkit.Must(peerCommand(t, "wisp-client.js", url, version, protocol, port, size).Output()), &o); err != nil {
		t.Fatal(err)
	}
	return o
}

func TestAgainstTheServerOfWispJS(t *testing.T) {
	for _, version := range []int{1, 2} {
		t.Run(fmt.Sprint(version), func(t *testing.T) {
			t.Parallel()
			url, _ := startPeer(t, "wisp-server.js", version)
			c := newClient(t, url)
			conn := dial(t, c, "127.0.0.1", serveTCP(t, echo))
			checkEcho(t, conn, 12<<20)
			checkDatagrams(t, c, "127.0.0.1", 1, 1000)

			// The fallbacks: every name exists, half-close is not passed on, nothing listens, and a
			// failure to connect comes late.
			if err := errors.Join(c.Lookup(t.Context(), "absent.example"), conn.CloseWrite()); err != nil {
				t.Error(err)
			}
			_, err := c.Listen(t.Context(), 23)
			wantErrno(t, err, abi.EOPNOTSUPP, "no incoming")
			_, err = dial(t, c, "127.0.0.1", closedPort(t)).Read(make([]byte, 1))
			wantErrno(t, err, abi.ECONNRESET, "failed")
			if p := c.status().Problem; p.Errno != abi.ECONNRESET {
				t.Errorf("the status says %+v", p)
			}
		})
	}
}

func TestWithTheClientOfWispJS(t *testing.T) {
	t.Parallel()
	tcp, udp := serveTCP(t, echo), serveUDPEcho(t)
	r := newRig(t, relay.Config{Allow: []string{fmt.Sprintf("tcp:127.0.0.1:%d", tcp), fmt.Sprintf("udp:127.0.0.1:%d", udp)}})
	for _, c := range []struct {
		protocol network.Protocol
		port     uint16
		size     int
		want     outcome
	}{
		{network.TCP, tcp, 20 << 20, outcome{Version: 1, Received: 20 << 20, Intact: true}},
		{network.TCP, tcp, 20 << 20, outcome{Version: 2, Received: 20 << 20, Intact: true}},
		{network.UDP, udp, 1000, outcome{Version: 2, Received: 1000, Intact: true}},
		{network.UDP, tcp, 1, outcome{Version: 1, Intact: true, CloseReason: wisp.Blocked}},
	} {
		got := runWispClient(t, r.url, c.want.Version, c.protocol, c.port, c.size)
		if got.Seconds = 0; got != c.want {
			t.Errorf("got %+v, want %+v", got, c.want)
		}
	}
}

// serveDNS answers as a DNS-over-HTTPS server does. Both of its names lead to loopback.
func serveDNS(t *testing.T) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		address := map[string]string{"good.example": "127.0.0.1", "inside.example": "127.0.0.2"}[r.URL.Query().Get("name")]
		if address == "" {
			fmt.Fprint(w, `{"Status": 3}`)
		} else {
			fmt.Fprintf(w, `{"Status": 0, "Answer": [{"type": 5, "data": "alias.example."}, {"type": 1, "data": %q}]}`, address)
		}
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestWorker(t *testing.T) {
	t.Parallel()
	folder := testkit.Must(filepath.Abs("../build/worker"))
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the Worker is not built: run make worker")
	}
	url, _ := startPeer(t, "miniflare.js", folder, string(testkit.Must(json.Marshal(map[string]string{
		"ALLOW": "*.example:*, 127.0.0.1:*", "ORIGINS": "https://museum.example", "TOKEN": "secret", "RESOLVER": serveDNS(t),
	}))))
	checkAdmission(t, url)

	port := serveTCP(t, echo)
	c, other := newClient(t, url+"secret/"), newClient(t, url+"secret/")
	first, second := dial(t, c, "good.example", port), dial(t, other, "relayhost", port)
	checkEcho(t, first, 10)
	checkEcho(t, second, 4<<20)
	other.Close()
	checkEcho(t, first, 10)
	checkHalfClose(t, c, "good.example")
	if got := runWispClient(t, url+"secret/", 1, network.TCP, port, 1<<20); got.Received != 1<<20 || !got.Intact {
		t.Errorf("wisp-js: %+v", got)
	}

	if err := c.Lookup(t.Context(), "absent.example"); !errors.Is(err, network.ErrNoSuchHost) {
		t.Error(err)
	}
	_, err := c.Dial(t.Context(), network.TCP, "inside.example", port)
	wantErrno(t, err, abi.EACCES, "private or local")
	_, err = c.Dial(t.Context(), network.TCP, "good.example", closedPort(t))
	wantErrno(t, err, abi.EHOSTUNREACH, "cannot connect")
	_, err = c.Dial(t.Context(), network.UDP, "good.example", port)
	wantErrno(t, err, abi.ENETUNREACH, "does not carry UDP")
	_, err = c.Listen(t.Context(), 23)
	wantErrno(t, err, abi.EOPNOTSUPP, "")

	quiet := serveTCP(t, func(*net.TCPConn) { <-t.Context().Done() })
	for err = nil; err == nil; {
		_, err = c.Dial(t.Context(), network.TCP, "relayhost", quiet)
	}
	wantErrno(t, err, abi.ENOBUFS, "16 connections") // from wrangler.toml
}
