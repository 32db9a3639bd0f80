// Package display_test talks the X protocol to a machine's display, and to a native Xvfb as its oracle.
// Most of its tests need the port xserver.
package display_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const (
	builtPorts  = "../../build/ports/site"
	serverPath  = "/usr/bin/X11/X"
	managerPath = "/usr/bin/X11/mwm"
	relayPath   = "/tmp/relay"
	socketPath  = "/tmp/.X11-unix/X0"
)

// A machine has the relay, by which a test is one of its X clients.
type machine struct {
	*guest.Machine
	t      *testing.T
	relays []*relay
}

var relayProgram []byte

func newMachine(t *testing.T, options guest.Options) *machine {
	t.Helper()
	if relayProgram == nil {
		relayProgram = guest.Build(t, "-O2", "-Wall", "-Wextra", "-Werror", "testdata/relay.c")
	}
	m := &machine{Machine: guest.New(t, options), t: t}
	m.WriteFile(relayPath, relayProgram, 0o755)
	return m
}

// withPorts skips the test unless the programs have been built.
func withPorts(t *testing.T, config kernel.DisplayConfig, programs ...string) *machine {
	t.Helper()
	if _, err := os.Stat(builtPorts); err != nil {
		t.Skip("the ports are not built: run make ports")
	}
	t.Setenv("QUADRANT_PORTS", builtPorts)
	base, err := image.Base()
	testkit.Check(t, err)
	base, err = ports.Over(base)
	testkit.Check(t, err)
	m := newMachine(t, guest.Options{Image: base, Config: kernel.Config{Display: &config}})
	for _, program := range append(programs, serverPath) {
		if _, err := m.FS().Lookup(&vfs.Caller{}, program); err != nil {
			t.Skipf("%s is not built: run make ports", program)
		}
	}
	return m
}

// withServer returns a machine that has no window manager.
func withServer(t *testing.T, config kernel.DisplayConfig) *machine {
	t.Helper()
	m := withPorts(t, config)
	if _, err := m.FS().Lookup(&vfs.Caller{}, managerPath); err == nil {
		testkit.Check(t, m.FS().Unlink(&vfs.Caller{}, managerPath))
	}
	return m
}

// until runs the machine until something holds.
func (m *machine) until(what string, holds func() bool) {
	m.t.Helper()
	if !holds() && !m.Until(func() (moved, done bool) {
		for _, r := range m.relays {
			moved = r.pump() || moved
		}
		return moved, holds()
	}) {
		m.t.Fatalf("the machine never got to this: %s", what)
	}
}

// pidOf returns the process with a command line, or 0.
func (m *machine) pidOf(command string) int {
	for _, p := range m.Processes() {
		if p.Command == command && p.State != "zombie" {
			return p.Pid
		}
	}
	return 0
}

// A relay is a connection that a program of the machine makes.
type relay struct {
	*kernel.Process
	m              *machine
	unsent, unread []byte
	messages       []byte // its standard error
	deaf           bool   // the test reads nothing from it
}

func (m *machine) dial(address string) *relay {
	m.t.Helper()
	process, err := m.Spawn(kernel.Command{
		Argv: []string{relayPath, address}, Stdin: m.NewInput(), Stdout: m.NewOutput(), Stderr: m.NewOutput(),
	})
	testkit.Check(m.t, err)
	r := &relay{Process: process, m: m}
	m.relays = append(m.relays, r)
	return r
}

func (m *machine) connect() *client {
	m.t.Helper()
	return newClient(m.t, m.dial(socketPath))
}

func (r *relay) pump() bool {
	var buffer [16 << 10]byte
	sent, _ := r.Stdin.Put(r.unsent)
	r.unsent = r.unsent[sent:]
	moved := sent > 0
	for output, into := range map[*kernel.Output]*[]byte{r.Stdout: &r.unread, r.Stderr: &r.messages} {
		for !r.deaf {
			n, _ := output.Get(buffer[:])
			if n == 0 {
				break
			}
			*into, moved = append(*into, buffer[:n]...), true
		}
	}
	return moved
}

func (r *relay) ended() bool {
	_, ended := r.Exited()
	return ended
}

func (r *relay) Write(data []byte) (int, error) {
	r.unsent = append(r.unsent, data...)
	return len(data), nil
}

func (r *relay) Read(data []byte) (int, error) {
	r.m.t.Helper()
	r.m.until("an answer from the X server", func() bool { return len(r.unread) > 0 || r.ended() && !r.pump() })
	if len(r.unread) == 0 {
		return 0, errors.Join(io.EOF, fmt.Errorf("the relay said %q", r.messages))
	}
	n := copy(data, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// startXvfb returns the number of a native server that lasts as long as the test.
func startXvfb(t *testing.T, args ...string) string {
	t.Helper()
	command := exec.Command("Xvfb", append([]string{"-displayfd", "1", "-noreset", "-nocursor", "-nolisten", "tcp"}, args...)...)
	output, err := command.StdoutPipe()
	testkit.Check(t, err)
	if err := command.Start(); err != nil {
		t.Fatalf("Xvfb is missing: run make deps (%v)", err)
	}
	t.Cleanup(func() { _ = errors.Join(command.Process.Signal(syscall.SIGTERM), command.Wait()) })
	number, err := bufio.NewReader(output).ReadString('\n')
	testkit.Check(t, err)
	return strings.TrimSpace(number)
}

func connectXvfb(t *testing.T, number string) *client {
	t.Helper()
	conn, err := net.Dial("unix", "/tmp/.X11-unix/X"+number)
	testkit.Check(t, err)
	t.Cleanup(func() { conn.Close() })
	return newClient(t, conn)
}
