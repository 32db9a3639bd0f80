package display_test

import (
	"image"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/hostx"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// forwardTCP offers a server on the loopback interface, as ssh does, and returns its number there.
func forwardTCP(t *testing.T, number string) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Check(t, err)
	t.Cleanup(func() { listener.Close() })
	pass := func(to, from net.Conn) {
		_, _ = io.Copy(to, from)
		to.Close()
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			if server, err := net.Dial("unix", "/tmp/.X11-unix/X"+number); err == nil {
				go pass(client, server)
				go pass(server, client)
			}
		}
	}()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port - 6000)
}

func TestHostDisplay(t *testing.T) {
	const local, protocol, cookie = 256, "MIT-MAGIC-COOKIE-1", "0123456789abcdef"
	host, err := os.Hostname()
	testkit.Check(t, err)
	entry := func(number, cookie string) []byte {
		return encode(local, len(host), host, len(number), number, len(protocol), protocol, len(cookie), cookie)
	}
	authority := filepath.Join(t.TempDir(), "authority")
	testkit.Check(t, os.WriteFile(authority, entry("", cookie), 0o600))
	number := startXvfb(t, "-screen", "0", "321x123x24", "-auth", authority)
	forwarded := forwardTCP(t, number)
	testkit.Check(t, os.WriteFile(authority, slices.Concat(entry("9"+number, "another display."), entry(number, cookie), entry(forwarded, cookie)), 0o600))
	open := func(display, authority string) *machine {
		server, err := hostx.Open(display, authority)
		testkit.Check(t, err)
		return newMachine(t, guest.Options{RealTime: true, Config: kernel.Config{Display: &kernel.DisplayConfig{Remote: server.Connect}}})
	}

	for _, display := range []string{":" + number, "127.0.0.1:" + forwarded + ".0"} {
		m := open(display, authority)
		for _, address := range addresses {
			c := newClient(t, m.dial(address))
			if c.size != image.Pt(321, 123) || c.extension("SHAPE") == 0 || c.extension("MIT-SHM") != 0 || m.Display() != nil {
				t.Errorf("%s by %s: the screen is %v, or its extensions are wrong", display, address, c.size)
			}
			long := strings.Repeat("0123456789", 20000)
			if c.setText(c.root, c.atom("LONG"), "STRING", long); c.text(c.root, c.atom("LONG")) != long {
				t.Errorf("%s by %s: a long property was changed", display, address)
			}
		}
	}

	stranger := open(":"+number, authority+".absent").dial(socketPath)
	stranger.unsent = greeting
	if answer, _ := io.ReadAll(stranger); len(answer) == 0 || answer[0] != 0 || !strings.Contains(string(answer), "Authorization") {
		t.Errorf("without the cookie, the answer is %q", answer)
	}
}
