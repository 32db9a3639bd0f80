//go:build !js

package netbridge_test

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/netbridge/internal/wisp"
	"github.com/quadrant-emu/quadrant/netbridge/relay"
)

func TestDestinations(t *testing.T) {
	port := serveTCP(t, echo)
	for _, c := range []struct {
		rules, host string
		errno       abi.Errno
		text        string
		asked       string // of the resolver and the dialer
	}{
		{"", "good.example", abi.EACCES, "no --allow rule", ""},
		{"", "relayhost", abi.EACCES, "no --allow rule", ""},
		{"good.example:1", "good.example", abi.EACCES, "no --allow rule", ""},
		{"udp:good.example:*", "good.example", abi.EACCES, "no --allow rule", ""},
		{"good.example:*", "secret.example", abi.EACCES, "no --allow rule", ""},
		{"good.example:*", "192.0.2.1", abi.EACCES, "no --allow rule", ""},
		{"*:*", "inside.example", abi.EACCES, "private or local", "inside.example"},
		{"*:*", "mapped.example", abi.EACCES, "private or local", "mapped.example"},
		{"*:*", "127.0.0.1", abi.EACCES, "private or local", ""},
		{"*:*", "::ffff:127.0.0.1", abi.EACCES, "private or local", ""},
		{"*:*", "169.254.0.1", abi.EACCES, "private or local", ""},
		{"*:*", "localhost", abi.EACCES, "no --allow rule", ""},
		{"*:*", "2130706433", abi.EADDRNOTAVAIL, "not a valid host", ""},
		{"*:*", "", abi.EADDRNOTAVAIL, "not a valid host", ""},
		{"*:*", "absent.example", abi.EHOSTUNREACH, "no such host", "absent.example"},
		{"*:*", "broken.example", abi.EHOSTUNREACH, "name server", "broken.example"},
		{"*:*", "192.0.2.2", abi.ECONNREFUSED, "refused", "192.0.2.2"},
		{"*:*", "192.0.2.3", abi.ENETUNREACH, "no route", "192.0.2.3"},
		{"*:*", "192.0.2.4", abi.ETIMEDOUT, "in time", "192.0.2.4"},
		{"10.0.0.0/8:*", "inside.example", abi.EHOSTUNREACH, "no route", "inside.example 10.0.0.1"},
		{"*.example:*", "Good.Example.", 0, "", "good.example 192.0.2.1"},
		{"*:*", "mixed.example", 0, "", "mixed.example 192.0.2.9 192.0.2.1"},
		{"relayhost:*", "relayhost", 0, "", "127.0.0.1"},
	} {
		t.Run(c.rules+" "+c.host, func(t *testing.T) {
			bothWays(t, relay.Config{Allow: strings.Fields(c.rules)}, func(t *testing.T, n network.Network, w *world) {
				conn, err := n.Dial(t.Context(), network.TCP, c.host, port)
				if c.errno != 0 {
					wantErrno(t, err, c.errno, c.text)
				} else {
					checkEcho(t, testkit.Must(conn, err), 10)
					conn.Close()
				}
				if asked := w.history(); asked != c.asked {
					t.Errorf("asked %q, want %q", asked, c.asked)
				}
				if bridge, ok := n.(*client); ok && bridge.status().Problem.Errno != c.errno {
					t.Errorf("the status says %+v", bridge.status())
				}
			})
		})
	}
}

func TestLookup(t *testing.T) {
	bothWays(t, relay.Config{Allow: []string{"*.example:80"}}, func(t *testing.T, n network.Network, w *world) {
		for name, want := range map[string]error{
			"good.example": nil, "absent.example": network.ErrNoSuchHost, "broken.example": abi.EHOSTUNREACH, "secret.test": nil,
		} {
			if err := n.Lookup(t.Context(), name); !errors.Is(err, want) {
				t.Errorf("%s: got %v, want %v", name, err, want)
			}
		}
		if asked := w.history(); strings.Contains(asked, "secret") {
			t.Errorf("a name that no rule covers was looked up: %s", asked)
		}
	})
}

func TestRefusedDatagrams(t *testing.T) {
	c := newClient(t, newRig(t, relay.Config{Allow: []string{"tcp:*:*"}}).url)
	_, err := testkit.Must(c.Dial(t.Context(), network.UDP, "good.example", 53)).Read(make([]byte, 1))
	wantErrno(t, err, abi.EACCES, "no --allow rule")
	if p := c.status().Problem; p.Destination != "good.example:53" {
		t.Errorf("the status says %+v", p)
	}
}

func TestAPlainClientGetsPlainReasons(t *testing.T) {
	peer := newRaw(t, newRig(t, relay.Config{Allow: []string{"192.0.2.0/24:*"}}).url, 0)
	for _, c := range []struct {
		kind byte
		host string
		port uint16
		want wisp.Reason
	}{
		{wisp.TCP, "10.0.0.1", 80, wisp.Blocked}, {wisp.TCP, "192.0.2.2", 80, wisp.Refused},
		{wisp.TCP, "192.0.2.3", 80, wisp.Unreachable}, {wisp.TCP, "192.0.2.4", 80, wisp.TimedOut},
		{wisp.TCP, "192.0.2.2", 0, wisp.Invalid}, {9, "192.0.2.2", 80, wisp.Invalid},
	} {
		peer.send(wisp.Packet{Type: wisp.Lookup, Stream: 2, Host: "good.example"}) // not agreed, so ignored
		peer.send(wisp.Packet{Type: wisp.Connect, Stream: 1, Kind: c.kind, Host: c.host, Port: c.port})
		if p := testkit.Must(peer.next()); p.Stream != 1 || p.Closure != (wisp.Closure{Reason: c.want}) {
			t.Errorf("%+v: got %#v", c, p.Closure)
		}
	}
}

// knock returns the status and text with which a WebSocket is answered. One that opens stays open.
func knock(t *testing.T, url string, header ...string) (int, string) {
	conn, response, err := websocket.Dial(t.Context(), url, &websocket.DialOptions{HTTPHeader: headerOf(header)})
	if err == nil {
		t.Cleanup(func() { _ = conn.CloseNow() })
		return response.StatusCode, ""
	}
	return response.StatusCode, string(testkit.Must(io.ReadAll(response.Body)))
}

func wantAnswer(t *testing.T, status int, text, url string, header ...string) {
	t.Helper()
	if got, body := knock(t, url, header...); got != status || !strings.Contains(body, text) {
		t.Errorf("%s %q: got %d %q, want %d %q", url, header, got, body, status, text)
	}
}

func checkAdmission(t *testing.T, url string) {
	wantAnswer(t, 101, "", url+"secret/", "Origin", "https://museum.example")
	wantAnswer(t, 101, "", url, "Authorization", "Bearer secret")
	wantAnswer(t, 403, "origin", url+"secret/", "Origin", "https://other.example")
	wantAnswer(t, 401, "token", url)
	wantAnswer(t, 401, "token", url+"secre/", "Authorization", "Bearer ")
	wantErrno(t, newClient(t, url).Lookup(t.Context(), "good.example"), abi.ENETUNREACH, "needs its token")
}

func TestOriginAndToken(t *testing.T) {
	r := newRig(t, relay.Config{Origins: []string{"https://museum.example"}, Token: "secret"})
	checkAdmission(t, r.url)
	if status, _ := r.get("/metrics"); status != http.StatusUnauthorized {
		t.Errorf("metrics without the token: %d", status)
	}
	if _, body := r.get("/metrics", "Authorization", "Bearer secret"); !strings.Contains(body, `{subject="client",outcome="origin"} 1`) {
		t.Errorf("metrics: %s", body)
	}
	if status, _ := r.get("/healthz"); status != http.StatusOK {
		t.Errorf("health: %d", status)
	}
	if status, _ := r.get("/secret/"); status != http.StatusUpgradeRequired {
		t.Errorf("a plain request: %d", status)
	}
}

func TestBadConfigurations(t *testing.T) {
	for want, config := range map[string]relay.Config{
		"HOST:PORT": {Allow: []string{"a.example"}}, "GUEST_PORT": {Listen: []string{"x"}}, "https://HOST": {Origins: []string{"a"}},
		"token": {Token: "a/b"}, "negative": {Limits: relay.Limits{Streams: -1}}, "at least": {Limits: relay.Limits{FrameSize: 100}},
	} {
		if _, err := relay.New(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v", config, err)
		}
	}
}
