package kernel

// This file is the embedder's side of a display.

import (
	"cmp"
	"fmt"
	"image"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/display"
	"github.com/quadrant-emu/quadrant/kernel/network"
)

// DisplayConfig describes a machine's display. The X server, which is a port, starts when the first program connects to it.
type DisplayConfig struct {
	// Width and Height are from 64 to 4096, and Depth is 8 or 24. They default to 1024, 768 and 8.
	Width, Height, Depth int
	// Frameless runs no window manager. A program's main window fills the screen, or is centred if it
	// cannot be resized, and the topmost window has the keyboard and its own colours.
	Frameless bool
	// Remote, if set, returns a new connection to an X server outside the machine, which then has no
	// screen of its own. It must not block.
	Remote func() network.Conn
}

// What a Display tells its embedder.
type (
	// A DisplayUpdate is what has changed since the last one.
	DisplayUpdate = display.Update
	// A Cursor is the pointer's shape.
	Cursor = display.Cursor
	// A Desktop is the arrangement of the windows.
	Desktop = display.Desktop
	// A Window is a program's top-level window.
	Window = display.Window
)

// A Display is a machine's screen, keyboard and pointer. Input that comes while no server runs is dropped.
type Display struct {
	k      *Kernel
	device *display.Device
}

// addDisplay leaves a restored machine the screen that it had.
func (k *Kernel) addDisplay(c *DisplayConfig) (err error) {
	switch {
	case c == nil || k.display.device != nil:
	case c.Remote != nil:
		k.display.remote = c.Remote
	default:
		k.display.device, err = display.New(cmp.Or(c.Width, 1024), cmp.Or(c.Height, 768), cmp.Or(c.Depth, 8), c.Frameless)
	}
	return err
}

// Display returns nil for a machine without a screen. A restored machine has the screen of its snapshot, if that had one.
func (k *Kernel) Display() *Display {
	if k.display.device == nil {
		return nil
	}
	return &Display{k, k.display.device}
}

// Size returns the screen's size in pixels, and the bits of colour in each.
func (d *Display) Size() (width, height, depth int) { return d.device.Size() }

// Frameless is DisplayConfig.Frameless.
func (d *Display) Frameless() bool { return d.device.Frameless() }

// Running reports whether the X server has been started and has not ended.
func (d *Display) Running() bool { return d.k.display.server != nil }

// Changed reports, cheaply, whether Update may have something to tell.
func (d *Display) Changed() bool { return d.device.Changed() }

// Update returns what has changed since the last call. The first describes everything, as does the first of a new server.
func (d *Display) Update() DisplayUpdate { return d.device.Update(displayServer{d.k}) }

// Redraw makes the next Update describe everything.
func (d *Display) Redraw() { d.device.Redraw() }

// Screenshot returns the whole screen without the cursor. It is black while no server runs.
func (d *Display) Screenshot() *image.RGBA { return d.device.Screenshot(displayServer{d.k}) }

// Desktop returns the arrangement of the windows.
func (d *Display) Desktop() Desktop { return d.device.Desktop(displayServer{d.k}) }

// sent wakes the server for an event, and passes on the outcome of queueing it.
func (d *Display) sent(err error) error {
	d.k.display.input.Wake()
	return err
}

// Resize changes the screen's size: at once if no server runs, and otherwise by a later Update.
func (d *Display) Resize(width, height int) error { return d.sent(d.device.Resize(width, height)) }

// Pointer moves the pointer, and then sets its buttons. From bit 0 they are left, middle and right,
// and the wheel's up, down, left and right, which turn one notch each time that they are pressed.
func (d *Display) Pointer(x, y int, buttons uint32) {
	d.device.Pointer(x, y, buttons)
	d.k.display.input.Wake()
}

// Key presses or releases a key; a press of one that is down is a repeat. The code is its position,
// as the DOM names it, and keysym what it is to give whatever the state of Shift. Without a keysym
// the key means what it does on a US keyboard; without a code, any key that gives the keysym will do.
// A character's keysym is its code point, plus 0x1000000 beyond Latin-1.
func (d *Display) Key(code string, keysym uint32, down bool) error {
	return d.sent(d.device.Key(code, keysym, down))
}

// Type presses and releases a key for each character of up to 1 MB of text. It fails if no server runs.
func (d *Display) Type(text string) error { return d.sent(d.device.Type(text)) }

// ReleaseAll lets go of every key and button.
func (d *Display) ReleaseAll() {
	d.device.ReleaseAll()
	d.k.display.input.Wake()
}

// Paste offers up to 1 MB of text to programs, as the selections CLIPBOARD and PRIMARY and the first cut buffer.
func (d *Display) Paste(text string) error { return d.sent(d.device.Paste(text)) }

// Activate shows the window with an ID, raises it and gives it the focus.
func (d *Display) Activate(id uint32) error { return d.sent(d.device.Activate(id)) }

// Close asks a program to close the window with an ID, or disconnects one that cannot be asked.
func (d *Display) Close(id uint32) error { return d.sent(d.device.Close(id)) }

// Kill ends a client of the X server with SIGKILL, together with any process that shares its
// connection. It needs no help from the server, so it works whatever the client has grabbed.
func (d *Display) Kill(pid int) error {
	var victims []*process
	for _, connection := range d.k.displayConnections() {
		if holders := d.k.holdersOf(connection); containsPid(holders, pid) {
			victims = append(victims, holders...)
		}
	}
	if victims == nil {
		return fmt.Errorf("process %d is not a client of the X server", pid)
	}
	for _, p := range victims {
		p.signal(kernelSignal(abi.SIGKILL))
	}
	return nil
}
