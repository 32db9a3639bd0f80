package display_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

var addresses = []string{socketPath, "/usr/spool/sockets/X11/0", "/var/spool/sockets/X11/0", "6000"}

func TestWithoutADisplay(t *testing.T) {
	m := newMachine(t, guest.Options{})
	result := m.Shell("echo ${DISPLAY-unset}; " + relayPath + " 6000; " + relayPath + " " + socketPath)
	if want := "6000: Connection refused\n" + socketPath + ": No such file or directory\n"; result.Stdout != "unset\n" || result.Stderr != want || m.Display() != nil {
		t.Errorf("got %+v", result)
	}
}

func TestWithoutTheServer(t *testing.T) {
	m := newMachine(t, guest.Options{Config: kernel.Config{Display: &kernel.DisplayConfig{}}})
	result := m.Shell("echo $DISPLAY; " + relayPath + " " + socketPath)
	if result.Stdout != ":0.0\n" || !strings.Contains(result.Stderr, "make ports") || !strings.Contains(result.Stderr, "refused") {
		t.Errorf("got %+v", result)
	}
	if shot := m.Display().Screenshot(); shot.Rect != image.Rect(0, 0, 1024, 768) || shot.RGBAAt(5, 5) != (color.RGBA{A: 255}) {
		t.Errorf("the screenshot is %v and has %v", shot.Rect, shot.RGBAAt(5, 5))
	}
}

func TestEveryAddressStartsAServer(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{Width: 300, Height: 200})
	for _, address := range addresses {
		if m.Shell("true"); m.Display().Running() {
			t.Fatal("the server runs without a client")
		}
		c := newClient(t, m.dial(address))
		if c.size != image.Pt(300, 200) || c.depth != 8 {
			t.Errorf("%s: the screen is %v x %d", address, c.size, c.depth)
		}
		if update := m.Display().Update(); !update.Running || len(update.Patches) != 1 || update.Patches[0].Rect.Max != c.size {
			t.Errorf("%s: the first update is %+v", address, update)
		}
		m.Shell(fmt.Sprint("kill -9 ", m.pidOf("X")))
		m.until("the end of the client", c.relay().ended)
		if m.Display().Update().Running {
			t.Error("the update shows a dead server")
		}
	}
}

func TestIdleDesktopSleeps(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{})
	m.connect().show("idle", image.Rect(0, 0, 50, 50), 1)
	m.until("rest", func() bool { return m.Step(time.Millisecond) == kernel.Forever })
	if m.Display().Update(); m.Step(time.Second) != kernel.Forever || m.Display().Changed() {
		t.Error("an idle server has run")
	}
}

func TestExtensionsColoursAndFonts(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{})
	c := m.connect()
	for _, name := range []string{"SHAPE", "XTEST", "BIG-REQUESTS", "MIT-SHM"} {
		if c.extension(name) == 0 {
			t.Errorf("%s is missing", name)
		}
	}
	const name = "LightSteelBlue"
	if got := c.ask(lookupColor, 0, c.colors, len(name), 0, name); got[8] != 176 || got[10] != 196 || got[12] != 222 ||
		!bytes.Contains(m.ReadFile("/usr/lib/X11/rgb.txt"), []byte("176 196 222\t\t"+name+"\n")) {
		t.Errorf("%s is % x, or is not in rgb.txt", name, got[8:14])
	}
	fonts := []string{
		"variable", "hp8.8x16", "hp8.10x20b", "user8x16", "-hp-*-medium-r-*-hp-roman8", "-adobe-courier-bold-r-normal--14-*-hp-roman8",
		"-dt-interface system-medium-r-normal-m*-*-*-*-*-*-*-*-*", "-dt-interface user-bold-r-normal-xl*-*-*-*-*-*-*-*-*",
		"-dt-application-bold-i-normal-sans-*-140-*-*-p-*-iso8859-1", "-*-swiss 742-bold-r-normal-*-*-140-*-*-p-*-*-*",
		"-adobe-helvetica-bold-r-normal--17-120-100-100-*-*-iso8859-1",
	}
	if guest.Full() { // every alias leads to a font
		for _, folder := range []string{"misc", "75dpi"} {
			for line := range strings.Lines(string(m.ReadFile("/usr/lib/X11/fonts/" + folder + "/fonts.alias"))) {
				if quoted := strings.Split(line, `"`); len(quoted) > 1 && quoted[0] == "" {
					fonts = append(fonts, quoted[1])
				}
			}
		}
	}
	for _, font := range fonts {
		t.Run(font, func(t *testing.T) {
			c.t = t
			c.font(font)
			c.sync()
		})
	}
}

func TestPrivateColormap(t *testing.T) {
	const allocateAll, rgb = 1, 7 << 8
	m := withServer(t, kernel.DisplayConfig{Width: 200, Height: 100})
	c, d := m.connect(), m.Display()
	window, colors := c.show("own colours", image.Rect(20, 20, 60, 40), 200), c.newID()
	c.send(createColormap, allocateAll, colors, window, c.visual)
	c.send(changeWindowSettings, 0, window, uint32(colormap), colors)
	for _, want := range []color.RGBA{{255, 128, 0, 255}, {1, 2, 3, 255}} {
		d.Update()
		c.send(storeColors, 0, colors, uint32(200), int(want.R)<<8, int(want.G)<<8, int(want.B)<<8, rgb)
		m.until("the window's own colour", func() bool { return d.Screenshot().RGBAAt(30, 30) == want })
	}
	if patches := d.Update().Patches; len(patches) != 1 || patches[0].Rect != image.Rect(20, 20, 60, 40) {
		t.Errorf("a new colour gave %d patches", len(patches))
	}
}

func TestSnapshot(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{Width: 200, Height: 100, Depth: 24})
	c := m.connect()
	window := c.show("kept", image.Rect(20, 20, 60, 40), 0x123456)
	c.sync()
	before := m.Display().Update()
	m.Display().Pointer(30, 30, 1)
	var snapshot bytes.Buffer
	testkit.Check(t, m.Snapshot(&snapshot, kernel.SnapshotOptions{}))
	c.relay().Process = m.Restore(snapshot.Bytes()).Processes[0]

	after := m.Display().Update()
	if len(after.Patches) != 1 || !bytes.Equal(after.Patches[0].Pix, before.Patches[0].Pix) || after.Cursor == nil ||
		len(after.Desktop.Windows) != 1 || after.Desktop.Windows[0] != before.Desktop.Windows[0] {
		t.Errorf("the first update is %+v, and was %+v", after, before)
	}
	if press := c.await(buttonPress); be.Uint32(press[12:]) != window {
		t.Errorf("the click that was waiting came as % x", press)
	}
	m.connect().show("new", image.Rect(100, 20, 160, 40), 0xff0000)
	m.until("a new window", func() bool { return m.Display().Screenshot().RGBAAt(110, 30) == color.RGBA{255, 0, 0, 255} })
}

func TestResize(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{Width: 200, Height: 100, Depth: 24})
	c, d := m.connect(), m.Display()
	c.show("far", image.Rect(150, 50, 400, 300), 0xff0000)
	testkit.Check(t, d.Resize(333, 222))
	d.Pointer(330, 220, 1)
	if at := point(c.await(buttonPress)[20:]); at != image.Pt(330, 220) {
		t.Errorf("the click is at %v", at)
	}
	if update := d.Update(); update.Width != 333 || update.Height != 222 || update.Patches[0].RGBAAt(330, 220) != (color.RGBA{255, 0, 0, 255}) {
		t.Errorf("the update is %+v", update)
	}
	if size := m.connect().size; size != image.Pt(333, 222) {
		t.Errorf("a new client sees %v", size)
	}
}

// stillServes checks that the shell runs, and that a new client can show a window and take a click.
func stillServes(m *machine) {
	m.t.Helper()
	if result := m.Shell("echo alive"); result.Stdout != "alive\n" {
		m.t.Fatalf("the shell gave %+v", result)
	}
	c := m.connect()
	window := c.newWindow(c.root, image.Rect(0, 0, 30, 30), overrideRedirect|eventMask, 1, keysAndButtons)
	c.send(mapWindow, 0, window)
	c.sync()
	m.Display().Pointer(5, 5, 1)
	m.Display().Pointer(5, 5, 0)
	c.await(buttonRelease)
}

func TestGarbage(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{Width: 200, Height: 100})
	bystander, server := m.connect(), m.pidOf("X")
	rounds := uint64(3)
	if guest.Full() {
		rounds = 200
	}
	for seed := range rounds {
		s := &scene{Rand: rand.New(rand.NewPCG(seed, 2))}
		raw := m.dial(socketPath)
		raw.unsent = slices.Concat(greeting[:seed%3*6], s.bytes(4000))
		// Requests of a plausible form get further than noise does.
		s.client = m.connect()
		window, gc := s.show("noisy", image.Rect(0, 0, 99, 99), 1), s.newID()
		s.send(createGC, 0, gc, window, uint32(0))
		for range 300 {
			s.send(byte(s.IntN(134)), byte(s.IntN(3)), encode(window, pick(s, gc, window, s.Uint32N(70)), s.bytes(40))[:4*s.IntN(13)])
		}
		for _, r := range []*relay{raw, s.relay()} {
			m.until("the sending of it all", func() bool { return len(r.unsent) == 0 || r.ended() })
			r.Stdin.Close()
			m.until("the end of the client", r.ended)
		}
	}
	if bystander.sync(); m.pidOf("X") != server {
		t.Error("the server has been replaced")
	}
	stillServes(m)
}

func TestFlood(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{})
	c := m.connect()
	window, gc := c.show("flood", image.Rect(100, 100, 1000, 700), 1), c.newID()
	c.send(createGC, 0, gc, window, uint32(0))
	c.relay().deaf = true
	c.write(bytes.Repeat(slices.Concat(request(polyFillRectangle, 0, window, gc, image.Rect(0, 0, 900, 600)), request(getInputFocus, 0)), 1<<20))
	stillServes(m)
	if len(c.relay().unsent) == 0 {
		t.Error("the other client had to wait for the flood's end")
	}
	testkit.Check(t, m.Display().Kill(c.relay().Pid()))
	m.until("the end of its window", func() bool { return len(m.Display().Desktop().Windows) == 0 })
}

func TestGrabAndHang(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{})
	d := m.Display()
	for _, grab := range []func(c *client){
		func(c *client) { c.send(grabServer, 0) },
		func(c *client) { c.ask(grabPointer, 0, c.root, 0, 0, [3]uint32{}) }, // which freezes all input
	} {
		c := m.connect()
		grab(c)
		c.sync()
		m.Shell(fmt.Sprint("kill -STOP ", c.relay().Pid()))
		m.until("word of the grab", func() bool { return d.Desktop().Grabber == c.relay().Pid() })
		testkit.Check(t, d.Kill(d.Desktop().Grabber))
		stillServes(m)
	}
	if d.Kill(1) == nil || d.Kill(m.pidOf("X")) == nil {
		t.Error("Kill took a process that is no client")
	}
}
