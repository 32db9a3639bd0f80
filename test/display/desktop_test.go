package display_test

import (
	"image"
	"slices"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
)

func TestDesktop(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{})
	first, second, d := m.connect(), m.connect(), m.Display()
	lower := first.show("caf\xe9\x1b<b>", image.Rect(10, 10, 50, 30), 1)
	upper := second.show("upper", image.Rect(30, 10, 90, 30), 1)
	second.sync()
	desktop := d.Desktop()
	if want := []kernel.Window{
		{ID: upper, Pid: second.relay().Pid(), Title: "upper", Bounds: image.Rect(30, 10, 90, 30)},
		{ID: lower, Pid: first.relay().Pid(), Title: "café <b>", Bounds: image.Rect(10, 10, 50, 30)},
	}; !slices.Equal(desktop.Windows, want) || !slices.Equal(desktop.Covered, []image.Rectangle{image.Rect(10, 10, 90, 30)}) {
		t.Errorf("the desktop is %+v", desktop)
	}
	testkit.Check(t, d.Activate(lower))
	m.until("the raising of a window", func() bool { return d.Desktop().Windows[0].ID == lower })

	goodbye := first.atom("WM_DELETE_WINDOW")
	first.setWords(lower, first.atom("WM_PROTOCOLS"), "ATOM", goodbye)
	first.sync()
	testkit.Check(t, d.Close(lower))
	if message := first.await(clientMessage); be.Uint32(message[12:]) != goodbye {
		t.Errorf("the message is % x", message)
	}
	testkit.Check(t, d.Close(upper))
	m.until("the end of a client that cannot be asked", second.relay().ended)
}

func TestFrameless(t *testing.T) {
	m := withPorts(t, kernel.DisplayConfig{Width: 400, Height: 300, Frameless: true})
	c := m.connect()
	expect := func(window uint32, want image.Rectangle) {
		t.Helper()
		if got, focus := c.bounds(window), c.sync(); got != want || focus != window {
			t.Errorf("window %#x is at %v, not %v, and %#x has the focus", window, got, want, focus)
		}
	}
	main := c.show("main", image.Rect(5, 5, 50, 50), 1)
	expect(main, image.Rect(0, 0, 400, 300))
	testkit.Check(t, m.Display().Resize(500, 200))
	m.until("a wider window", func() bool { return m.Display().Desktop().Windows[0].Bounds.Dx() == 500 })
	expect(c.show("dialog", image.Rect(0, 0, 98, 48), 1), image.Rect(200, 75, 298, 123))

	const minAndMaxSize = 0x30
	c = m.connect()
	rigid := c.newWindow(c.root, image.Rect(0, 0, 100, 80), eventMask, structureNotify)
	c.setWords(rigid, c.atom("WM_NORMAL_HINTS"), "WM_SIZE_HINTS", minAndMaxSize, 0, 0, 0, 0, 100, 80, 100, 80)
	c.send(mapWindow, 0, rigid)
	c.await(mapNotify)
	expect(rigid, image.Rect(200, 60, 300, 140))
}

func TestWindowManager(t *testing.T) {
	m := withPorts(t, kernel.DisplayConfig{}, managerPath)
	c, d := m.connect(), m.Display()
	if m.Shell("sleep 0.3"); m.pidOf("mwm") != 0 {
		t.Error("mwm runs before there is a window")
	}
	window := c.show("framed", image.Rect(100, 100, 300, 200), 1)
	only := func(holds func(kernel.Window) bool) func() bool {
		return func() bool {
			windows := d.Desktop().Windows
			return len(windows) == 1 && windows[0].ID == window && windows[0].Pid == c.relay().Pid() && holds(windows[0])
		}
	}
	m.until("a frame", only(func(w kernel.Window) bool {
		return len(d.Desktop().Covered) > 0 && d.Desktop().Covered[0].Min.Y < w.Bounds.Min.Y
	}))
	const substructure, iconic = 3 << 19, 3
	c.send(sendEvent, 0, c.root, uint32(substructure), byte(clientMessage), byte(32), 0, window, c.atom("WM_CHANGE_STATE"), [5]uint32{iconic})
	m.until("an icon", only(func(w kernel.Window) bool { return w.Iconic }))
	testkit.Check(t, d.Activate(window))
	m.until("the window's return", only(func(w kernel.Window) bool { return !w.Iconic }))
	testkit.Check(t, d.Type("k"))
	if key := c.nextKey(); key.keysym != 'k' {
		t.Errorf("the window got %x", key)
	}
	testkit.Check(t, d.Resize(800, 600))
	c.relay().Stdin.Close()
	m.until("the end of an mwm that knows the wrong size", func() bool { return m.pidOf("mwm") == 0 })
}
