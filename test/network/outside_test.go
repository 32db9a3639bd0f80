//go:build unix

// Package network_test runs guest programs against servers of its own, on loopback.
package network_test

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http/httptest"
	"net/netip"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/netbridge"
	"github.com/quadrant-emu/quadrant/netbridge/relay"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// world is a resolver and a dialer under which good.example is the test's own loopback.
type world struct{}

func (world) LookupNetIP(_ context.Context, _, host string) ([]netip.Addr, error) {
	if last := map[string]byte{"good.example": 1, "refusing.example": 2, "silent.example": 3}[host]; last != 0 {
		return []netip.Addr{netip.AddrFrom4([4]byte{192, 0, 2, last})}, nil
	}
	return nil, &net.DNSError{IsNotFound: host != "broken.example"}
}

func (world) DialContext(ctx context.Context, protocol, address string) (net.Conn, error) {
	switch host, port, _ := net.SplitHostPort(address); host {
	case "192.0.2.1", "127.0.0.1":
		return new(net.Dialer).DialContext(ctx, protocol, "127.0.0.1:"+port)
	case "192.0.2.3":
		<-ctx.Done()
	}
	return nil, syscall.ECONNREFUSED
}

func configuration(listen ...string) relay.Config {
	return relay.Config{Allow: []string{"*.example:*", "relayhost:*"}, Listen: listen, Resolver: world{}, Dialer: world{}}
}

func direct(_ *testing.T, config relay.Config) network.Network {
	return testkit.Must(relay.Direct(config))
}

func relayed(t *testing.T, config relay.Config) network.Network {
	server := httptest.NewServer(testkit.Must(relay.New(config)))
	client := testkit.Must(netbridge.NewClient(netbridge.Options{URL: "ws" + strings.TrimPrefix(server.URL, "http")}))
	t.Cleanup(func() {
		client.Close()
		server.Close()
	})
	return client
}

func boot(t *testing.T, outside network.Network) *guest.Machine {
	return guest.New(t, guest.Options{RealTime: true, Config: kernel.Config{Network: outside}})
}

// serve returns the port of a server that handles each connection and then closes it.
func serve(t *testing.T, handle func(*net.TCPConn)) int {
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
	return listener.Addr().(*net.TCPAddr).Port
}

func freePort() int {
	listener := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

// visit returns the greeting of a guest's server, trying until that is up.
func visit(ctx context.Context, port int) string {
	for ; ctx.Err() == nil; time.Sleep(5 * time.Millisecond) {
		if conn, err := net.Dial("tcp", fmt.Sprintf("127.0.0.1:%d", port)); err == nil {
			greeting, _ := io.ReadAll(conn)
			if conn.Close(); len(greeting) > 0 {
				return string(greeting)
			}
		}
	}
	return ""
}

func TestOutside(t *testing.T) {
	program := guest.Build(t, "-std=gnu11", "-O1", "-Wall", "-Wextra", "-Werror", "-I../guest/testdata", "testdata/outside.c")
	for name, open := range map[string]func(*testing.T, relay.Config) network.Network{"direct": direct, "relayed": relayed} {
		t.Run(name, func(t *testing.T) {
			offered := freePort()
			m := boot(t, open(t, configuration(fmt.Sprintf("%d=2323", offered))))
			m.WriteFile(guest.ProgramPath, program, 0o755)
			heard := make(chan string, 8)
			run := func(name string, port int, want ...string) {
				t.Helper()
				if result := m.Run(kernel.Command{Argv: []string{guest.ProgramPath, name, fmt.Sprint(port)}}, ""); result.Code != 0 {
					t.Fatalf("%s: status %d: %s", name, result.Code, result.Stderr)
				}
				m.Until(func() (moved, done bool) { return false, !m.Draining() })
				for _, text := range want {
					if got := <-heard; got != text {
						t.Errorf("%s: the host heard %q, want %q", name, got, text)
					}
				}
			}

			echo := serve(t, func(c *net.TCPConn) { _, _ = io.Copy(c, c) })
			run("names", echo)
			run("errors", echo)
			run("echo", echo)
			run("exit", serve(t, func(c *net.TCPConn) { heard <- fmt.Sprint(io.Copy(io.Discard, c)) }), "4194304 <nil>")
			run("reset", serve(t, func(c *net.TCPConn) {
				_, _ = c.Read(make([]byte, 1))
				_ = c.SetLinger(0)
			}))

			udp := testkit.Must(net.ListenPacket("udp", "127.0.0.1:0"))
			defer udp.Close()
			go func() {
				for buffer := make([]byte, 100); ; {
					n, from, err := udp.ReadFrom(buffer)
					if err != nil {
						return
					}
					heard <- string(buffer[:n])
					_, _ = udp.WriteTo(buffer[:n], from)
				}
			}()
			run("datagrams", udp.LocalAddr().(*net.UDPAddr).Port, "one", "two", "parting")

			go func() {
				heard <- visit(t.Context(), offered)
				heard <- visit(t.Context(), offered)
			}()
			run("serve", 0, "relayhost", "relayhost")
		})
	}
}
