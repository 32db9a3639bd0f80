// Package display is the graphics hardware of a machine: a frame buffer in guest memory, with its
// palette, cursor and accelerator, and a keyboard and a pointer.
//
// The X server drives it by the messages of assets/x11/server/device.h. That is a guest program,
// so all that it sends is checked.
package display

import (
	"fmt"
	"image"

	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// The limits of a screen's width and height.
const (
	MinSize = 64
	MaxSize = 4096
)

// A Device is one screen with its input devices. What the server has said is kept as it was sent.
type Device struct {
	width     int  `save:"width"`
	height    int  `save:"height"`
	depth     int  `save:"depth"`
	frameless bool `save:"frameless"`

	attached bool   `save:"attached"` // a server has the device open
	frame    []byte `save:"frame"`
	palette  []byte `save:"palette"`
	cursor   []byte `save:"cursor"`
	desktop  []byte `save:"desktop"`

	events     []byte `save:"events"`
	lastMotion int    `save:"lastMotion"` // the length of events, if the last of them only moves the pointer
	x          int    `save:"x"`
	y          int    `save:"y"`
	buttons    uint32 `save:"buttons"`
	clipboard  string `save:"clipboard"` // for a server that has yet to start

	seen        viewer       `save:"-"`
	accelerator *accelerator `save:"-"`
}

// New returns a device with no server.
func New(width, height, depth int, frameless bool) (*Device, error) {
	if depth != 8 && depth != 24 {
		return nil, fmt.Errorf("a display's depth is 8 or 24, not %d", depth)
	}
	d := &Device{depth: depth, frameless: frameless}
	if err := d.Resize(width, height); err != nil {
		return nil, err
	}
	d.x, d.y = width/2, height/2
	return d, nil
}

// Size returns the screen's size in pixels, and the bits of colour in each.
func (d *Device) Size() (width, height, depth int) {
	if f := d.frameBuffer(); f.addr != 0 {
		return f.width, f.height, d.depth
	}
	return d.width, d.height, d.depth
}

// Frameless reports whether one program is to fill the screen.
func (d *Device) Frameless() bool { return d.frameless }

// Resize changes the screen's size, which a running server does in its own time.
func (d *Device) Resize(width, height int) error {
	if min(width, height) < MinSize || max(width, height) > MaxSize {
		return fmt.Errorf("a display's width and height are from %d to %d, not %d x %d", MinSize, MaxSize, width, height)
	}
	if err := d.send(eventResize, uint32(width), uint32(height), 0); err != nil {
		return err
	}
	d.width, d.height, d.seen.current = width, height, false
	return nil
}

// Attach readies the device for a new server, whose first event describes the screen.
func (d *Device) Attach() {
	d.attached, d.buttons = true, 0
	mode := uint32(d.depth)
	if d.frameless {
		mode |= modeFrameless
	}
	d.queue(eventMode, uint32(d.width), uint32(d.height), mode)
	d.Pointer(d.x, d.y, 0)
	if d.clipboard != "" {
		_ = d.Paste(d.clipboard) // it was within the limit, and the queue is empty
	}
}

// Detach forgets a server that has ended.
func (d *Device) Detach() {
	d.attached, d.frame, d.palette, d.cursor, d.desktop, d.events, d.lastMotion = false, nil, nil, nil, nil, nil, 0
	d.Redraw()
}

// A Cursor is the pointer's shape.
type Cursor struct {
	// Image has no pixels if the pointer is hidden. Its pixels are opaque or wholly clear.
	Image *image.RGBA
	// Hot is the pixel that points.
	Hot image.Point
}

// A Window is a program's top-level window.
type Window struct {
	ID uint32
	// Pid is the process that made it, or 0 if that has ended.
	Pid int
	// Title is the guest's text, as valid UTF-8 without control characters.
	Title string
	// Bounds leaves out the window manager's frame.
	Bounds image.Rectangle
	Iconic bool
}

// A Desktop is the arrangement of the windows.
type Desktop struct {
	// Covered is the part of the screen that is not the bare root window, as rectangles that do not overlap.
	Covered []image.Rectangle
	// Windows are in stacking order, from the top.
	Windows []Window
	// Grabber is the process that has grabbed the server, the keyboard or the pointer, or 0. The grab
	// that comes with pressing a button does not count.
	Grabber int
}

// An Update is what has changed since the last. Its pointers are nil for what has not.
type Update struct {
	// Running tells whether a server shows a picture. Without one there are no patches.
	Running       bool
	Width, Height int
	// Patches are opaque parts of the screen, with no gaps between their rows. Their pixels last until the next Update.
	Patches []*image.RGBA
	Cursor  *Cursor
	// Pointer is where a program has moved the pointer to.
	Pointer *image.Point
	Desktop *Desktop
	// Bells counts the rings of the bell.
	Bells int
	// Clipboard and Primary are the text of the selections of those names, when a program sets them.
	Clipboard, Primary *string
}

// A Server is the process that has the device open.
type Server interface {
	// Space returns its memory, or nil if it has none.
	Space() *mem.Space
	// Client returns the process at the other end of one of its descriptors, or 0.
	Client(fd int32) int
}

// A viewer is what the embedder has been shown. Its zero value has been shown nothing.
type viewer struct {
	current                bool
	hasCursor, hasDesktop  bool
	bells                  int
	pointer                *image.Point
	clipboard, primaryText *string
	picture                picture
}

// Touch notes that the server may have drawn.
func (d *Device) Touch() { d.seen.current = false }

// Changed reports whether Update may have something to tell.
func (d *Device) Changed() bool { return !d.seen.current }

// Redraw makes the next Update describe everything.
func (d *Device) Redraw() {
	v := &d.seen
	v.current, v.hasCursor, v.hasDesktop, v.picture = false, false, false, picture{}
}

// Update returns what has changed.
func (d *Device) Update(server Server) Update {
	v := &d.seen
	u := Update{Bells: v.bells, Pointer: v.pointer, Clipboard: v.clipboard, Primary: v.primaryText}
	u.Width, u.Height, _ = d.Size()
	if f, space := d.frameBuffer(), server.Space(); f.addr != 0 && space != nil {
		u.Running, u.Patches = true, v.picture.refresh(newMemory(space), f, d.colours())
	}
	if !v.hasCursor && d.cursor != nil {
		u.Cursor, _ = decodeCursor(d.cursor)
	}
	if !v.hasDesktop {
		desktop := d.Desktop(server)
		u.Desktop = &desktop
	}
	*v = viewer{current: true, hasCursor: true, hasDesktop: true, picture: v.picture}
	return u
}

// Desktop returns the arrangement of the windows.
func (d *Device) Desktop(server Server) Desktop {
	desktop, _ := decodeDesktop(d.desktop, server.Client)
	return desktop
}

// Screenshot returns the whole screen without the cursor. It is black while no server runs.
func (d *Device) Screenshot(server Server) *image.RGBA {
	if f, space := d.frameBuffer(), server.Space(); f.addr != 0 && space != nil {
		return new(picture).refresh(newMemory(space), f, d.colours())[0]
	}
	black := image.NewRGBA(image.Rect(0, 0, d.width, d.height))
	for i := 3; i < len(black.Pix); i += 4 {
		black.Pix[i] = 0xff
	}
	return black
}
