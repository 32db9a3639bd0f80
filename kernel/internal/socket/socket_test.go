package socket

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/file/filetest"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

type machine struct {
	filetest.Machine
	net Stack
}

func (*machine) InBackground(work func() func())               { work()() }
func (*machine) Service(file.Caller, Address) (Service, error) { return Service{}, nil }

var (
	tcp    = Kind{Domain: abi.AF_INET, Type: abi.SOCK_STREAM}
	udp    = Kind{Domain: abi.AF_INET, Type: abi.SOCK_DGRAM}
	local  = Kind{Domain: abi.AF_UNIX, Type: abi.SOCK_STREAM}
	server = Address{IP: abi.INADDR_LOOPBACK, Port: 7000}
)

func boot() (*machine, *filetest.Caller) {
	m := &machine{}
	m.net = NewStack(m, nil)
	return m, &filetest.Caller{On: m, Who: vfs.Caller{UID: 100}}
}

func (m *machine) open(kind Kind) *Socket { return Of(testkit.Must(m.net.Open(kind, vfs.Caller{}))) }

func dial(c *filetest.Caller, s *Socket, to Address) error {
	name := s.Encode(to)
	copy(c.Bytes(filetest.Second, len(name)), name)
	return c.End(s.Connect(c, filetest.Second, uint32(len(name))))
}

func TestConnectionFromListenToClose(t *testing.T) {
	m, c := boot()
	listener, client := m.open(tcp), m.open(tcp)
	filetest.Want(t, dial(c, m.open(tcp), server), abi.ECONNREFUSED)
	testkit.Check(t, listener.Bind(c, server), listener.Listen(1))
	filetest.Want(t, listener.AwaitConnection(c), wait.ErrParked)
	if testkit.Check(t, dial(c, client, server)); c.Sleeper.Parked {
		t.Fatal("a connection did not wake accept")
	}
	accepted, from := listener.Accept()
	if !bytes.Equal(from, client.Name()) {
		t.Errorf("the client is %x, but was accepted as %x", client.Name(), from)
	}
	filetest.WantWrite(t, c, client.File(), "hello", nil)
	filetest.WantRead(t, c, accepted, "hello", nil)
	filetest.WantRead(t, c, accepted, "", wait.ErrParked)
	filetest.WantWrite(t, c, accepted, "never read", nil)
	client.File().Release(m)
	filetest.WantRead(t, c, accepted, "", abi.ECONNRESET)
	if filetest.WantWrite(t, c, accepted, "x", abi.EPIPE); !slices.Equal(c.Raised, []abi.Signal{abi.SIGPIPE}) {
		t.Errorf("raised %v", c.Raised)
	}
}

func TestFullBacklogMakesAClientWait(t *testing.T) {
	m, c := boot()
	listener, late := m.open(tcp), m.open(tcp)
	testkit.Check(t, listener.Bind(c, server), listener.Listen(1), dial(c, m.open(tcp), server))
	filetest.Want(t, dial(c, late, server), wait.ErrParked)
	listener.Accept()
	filetest.Want(t, dial(c, late, server), nil)
}

func TestBindRefuses(t *testing.T) {
	m, c := boot()
	testkit.Check(t, m.open(tcp).Bind(c, server), m.open(udp).Bind(c, server))
	for to, want := range map[Address]error{{Port: server.Port}: abi.EADDRINUSE, {Port: 80}: abi.EACCES, {IP: 8 << 24}: abi.EADDRNOTAVAIL} {
		filetest.Want(t, m.open(tcp).Bind(c, to), want)
	}
}

func TestDatagramsKeepTheirBounds(t *testing.T) {
	m, c := boot()
	receiver, sender := m.open(udp), m.open(udp)
	testkit.Check(t, receiver.Bind(c, server), dial(c, sender, server))
	filetest.WantWrite(t, c, sender.File(), "one", nil)
	filetest.WantWrite(t, c, sender.File(), "two", nil)
	if got, _ := filetest.Read(c, receiver.File(), 2); got != "on" {
		t.Errorf("read %q", got)
	}
	filetest.WantRead(t, c, receiver.File(), "two", nil)
	filetest.WantWrite(t, c, sender.File(), strings.Repeat("x", maxDatagram+1), abi.EMSGSIZE)
}

func TestSocketThatHoldsItselfIsCollected(t *testing.T) {
	m, c := boot()
	pair := testkit.Must(m.net.OpenPair(local, c.Who))
	x := testkit.Must(file.NewTransfer(c, abi.Iovec{Base: filetest.First, Len: 1}))
	testkit.Check(t, Of(pair[0]).Send(x, 0, nil, pair[1:]))
	if file.ReleaseAll(m, pair[:]); m.Files().Count() != 1 {
		t.Fatalf("%d files are open, want the one in flight", m.Files().Count())
	}
	if m.net.Collect(); m.Files().Count() != 0 || len(m.net.sockets) != 0 || m.net.buffered != 0 {
		t.Errorf("%d files, %d sockets and %d bytes are left", m.Files().Count(), len(m.net.sockets), m.net.buffered)
	}
}

type oneHost struct{ network.Network }

func (oneHost) Lookup(_ context.Context, name string) error {
	if name != "example.test" {
		return network.ErrNoSuchHost
	}
	return nil
}

func TestNamesGetStandIns(t *testing.T) {
	m, c := boot()
	_, err := m.net.Resolve(c, "example.test", "own")
	filetest.Want(t, err, abi.ENETUNREACH)
	m.net = NewStack(m, oneHost{})
	for _, name := range []string{"example.test", "own", network.RelayHost} {
		if got := m.net.Unresolve(testkit.Must(m.net.Resolve(c, strings.ToUpper(name)+".", "own")), "own"); got != name {
			t.Errorf("%s comes back as %q", name, got)
		}
	}
	_, err = m.net.Resolve(c, "other.test", "own")
	filetest.Want(t, err, abi.ENOENT)
}
