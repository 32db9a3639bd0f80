package display_test

import (
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
)

const shiftMask, controlMask = 1, 4

// withWindow returns a client whose window is under the pointer.
func withWindow(t *testing.T) (*machine, *client, uint32) {
	t.Helper()
	m := withServer(t, kernel.DisplayConfig{Width: 200, Height: 100})
	c := m.connect()
	return m, c, c.show("input", image.Rect(10, 10, 190, 90), 1)
}

// A keystroke is a KeyPress as Xlib would read it.
type keystroke struct {
	keysym uint32
	state  uint16
}

// nextKey skips the modifiers' own keys.
func (c *client) nextKey() keystroke {
	for {
		event := c.await(keyPress)
		row, state := c.ask(getKeyboardMapping, 0, event[1], byte(1))[32:], be.Uint16(event[28:])
		keysym := be.Uint32(row)
		if shifted := be.Uint32(row[4:]); state&shiftMask != 0 && shifted != 0 {
			keysym = shifted
		}
		if keysym < 0xffe1 || keysym > 0xffee {
			return keystroke{keysym, state}
		}
	}
}

func TestKeys(t *testing.T) {
	m, c, _ := withWindow(t)
	d := m.Display()
	for _, k := range []struct {
		name, held, code string
		keysym           uint32
		want             keystroke
	}{
		{"a position", "", "KeyQ", 0, keystroke{'q', 0}},
		{"with Shift", "ShiftLeft", "Digit2", 0, keystroke{'@', shiftMask}},
		{"with Control", "ControlLeft", "KeyC", 'c', keystroke{'c', controlMask}},
		{"French A", "", "KeyQ", 'a', keystroke{'a', 0}},
		{"French 1, which takes Shift", "ShiftRight", "Digit1", '1', keystroke{'1', 0}},
		{"German @, by AltGr", "", "KeyQ", '@', keystroke{'@', shiftMask}},
		{"a dead key's result", "", "", 'Ê', keystroke{'Ê', shiftMask}},
		{"Cyrillic", "ShiftLeft", "KeyF", 0x1000000 + 'Ж', keystroke{0x1000000 + 'Ж', shiftMask}},
		{"the keypad", "", "Numpad7", '7', keystroke{0xffb7, 0}},
		{"a function key", "ShiftLeft", "F10", 0xffc7, keystroke{0xffc7, shiftMask}},
	} {
		if k.held != "" {
			testkit.Check(t, d.Key(k.held, 0, true))
		}
		for range 2 { // the second is a repeat
			testkit.Check(t, d.Key(k.code, k.keysym, true))
			if got := c.nextKey(); got != k.want {
				t.Errorf("%s gives %x, not %x", k.name, got, k.want)
			}
		}
		d.ReleaseAll()
	}
	const queryKeymap = 44
	testkit.Check(t, d.Key("Escape", 0, true))
	testkit.Check(t, d.Key("Escape", 0, false))
	c.nextKey()
	if down := c.ask(queryKeymap, 0)[8:]; slices.Max(down) != 0 {
		t.Errorf("keys are still down: % x", down)
	}
	if d.Key("Nonesuch", 0, true) == nil {
		t.Error("an unknown key was taken")
	}
}

func TestType(t *testing.T) {
	m, c, _ := withWindow(t)
	text := strings.Repeat("Hello, Wörld! ", 10) + "€ šžα 日本"
	testkit.Check(t, m.Display().Type(text+"\n\x01"))
	for _, r := range text {
		want := uint32(r)
		if r > 0xff {
			want += 0x1000000
		}
		if got := c.nextKey(); got.keysym != want {
			t.Fatalf("%q came as %x", r, got)
		}
	}
	if enter, control := c.nextKey(), c.nextKey(); enter != (keystroke{0xff0d, 0}) || control != (keystroke{'a', controlMask}) {
		t.Errorf("the control characters came as %x and %x", enter, control)
	}
}

func TestPointerCursorAndBell(t *testing.T) {
	m, c, window := withWindow(t)
	d := m.Display()
	for button := range 7 {
		at := image.Pt(20+button, 89-button)
		d.Pointer(at.X, at.Y, 1<<button)
		d.ReleaseAll()
		for _, kind := range []byte{buttonPress, buttonRelease} {
			if event := c.await(kind); int(event[1]) != button+1 || point(event[20:]) != at {
				t.Errorf("button %d at %v came as % x", button+1, at, event)
			}
		}
	}
	const crosshair = 34
	arrow, shape, font := d.Update().Cursor, c.newID(), c.font("cursor")
	c.send(createGlyphCursor, 0, shape, font, font, crosshair, crosshair+1, 0xffff, 0, 0, 0, 0, 0xffff)
	c.send(changeWindowSettings, 0, window, uint32(cursor), shape)
	c.send(warpPointer, 0, uint32(0), window, image.Rectangle{}, 5, 6)
	c.send(bell, 0)
	c.sync()
	update := d.Update()
	if update.Bells != 1 || update.Pointer == nil || *update.Pointer != image.Pt(15, 16) {
		t.Errorf("the update has %d bells and the pointer %v", update.Bells, update.Pointer)
	}
	cross := update.Cursor
	if arm := cross.Image.RGBAAt(cross.Hot.X-3, cross.Hot.Y); arrow.Hot.X > 1 || cross.Hot != image.Pt(7, 7) || arm.R != 255 || arm.B != 0 || cross.Image.RGBAAt(0, 0).A != 0 {
		t.Errorf("the hot spots are %v and %v, and the arm is %v", arrow.Hot, cross.Hot, arm)
	}
}

func TestPaste(t *testing.T) {
	m := withServer(t, kernel.DisplayConfig{})
	testkit.Check(t, m.Display().Paste("<b>é€\r\n")) // before there is a server
	c := m.connect()
	window, into := c.show("paste", image.Rect(0, 0, 9, 9), 1), c.atom("RESULT")
	for _, selection := range []string{"CLIPBOARD", "PRIMARY"} {
		for target, want := range map[string]string{"UTF8_STRING": "<b>é€\n", "STRING": "<b>\xe9?\n", "TEXT": "<b>\xe9?\n"} {
			c.send(convertSelection, 0, window, c.atom(selection), c.atom(target), into, uint32(0))
			if c.await(selectionNotify); c.text(window, into) != want {
				t.Errorf("%s as %s is %q", selection, target, c.text(window, into))
			}
		}
	}
	if cut := c.text(c.root, c.atom("CUT_BUFFER0")); cut != "<b>\xe9?\n" {
		t.Errorf("the cut buffer has %q", cut)
	}
	if err := m.Display().Paste(strings.Repeat("x", 1<<20+1)); err == nil {
		t.Error("text beyond the limit was taken")
	}
}

// The owner is one of the 1990s: it has no UTF-8, and sends long text in pieces.
func TestCopy(t *testing.T) {
	m, c, window := withWindow(t)
	for selection, pieces := range map[string][]string{"CLIPBOARD": {"caf\xe9"}, "PRIMARY": {"c", "af\xe9", ""}} {
		c.send(setSelectionOwner, 0, window, c.atom(selection), uint32(0))
		answer := func(asked []byte, property uint32) {
			c.send(sendEvent, 0, asked[12:16], uint32(0), byte(selectionNotify), [3]byte{}, asked[4:8], asked[12:24], property, [8]byte{})
		}
		answer(c.await(selectionRequest), 0)
		asked := c.await(selectionRequest)
		requestor, property := be.Uint32(asked[12:]), be.Uint32(asked[24:])
		if len(pieces) == 1 {
			c.setText(requestor, property, "STRING", pieces[0])
			answer(asked, property)
		} else {
			c.send(changeWindowSettings, 0, requestor, uint32(eventMask), uint32(propertyChange))
			c.setWords(requestor, property, "INCR", 4)
			answer(asked, property)
			for _, piece := range pieces {
				for deleted := false; !deleted; {
					deleted = c.await(propertyNotify)[16] == 1
				}
				c.setText(requestor, property, "STRING", piece)
			}
		}
		c.sync()
		update := m.Display().Update()
		if got := map[string]*string{"CLIPBOARD": update.Clipboard, "PRIMARY": update.Primary}[selection]; got == nil || *got != "café" {
			t.Errorf("%s came as %+v", selection, update)
		}
	}
}
