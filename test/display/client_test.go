package display_test

import (
	"encoding/binary"
	"image"
	"io"
	"slices"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

// The core protocol's requests.
const (
	createWindow         = 1
	mapWindow            = 8
	configureWindow      = 12
	getGeometry          = 14
	internAtom           = 16
	changeProperty       = 18
	getProperty          = 20
	setSelectionOwner    = 22
	convertSelection     = 24
	sendEvent            = 25
	grabPointer          = 26
	grabServer           = 36
	warpPointer          = 41
	getInputFocus        = 43
	openFont             = 45
	createPixmap         = 53
	freePixmap           = 54
	createGC             = 55
	setDashes            = 58
	setClipRectangles    = 59
	freeGC               = 60
	clearArea            = 61
	copyArea             = 62
	copyPlane            = 63
	polyPoint            = 64
	polyLine             = 65
	polySegment          = 66
	polyRectangle        = 67
	polyArc              = 68
	fillPoly             = 69
	polyFillRectangle    = 70
	polyFillArc          = 71
	putImage             = 72
	getImage             = 73
	polyText8            = 74
	imageText8           = 76
	createColormap       = 78
	storeColors          = 89
	lookupColor          = 92
	createGlyphCursor    = 94
	queryExtension       = 98
	getKeyboardMapping   = 101
	bell                 = 104
	changeWindowSettings = 2
)

// Its events.
const (
	keyPress         = 2
	buttonPress      = 4
	buttonRelease    = 5
	mapNotify        = 19
	propertyNotify   = 28
	selectionRequest = 30
	selectionNotify  = 31
	clientMessage    = 33
)

// Some attributes of a window, and events to select.
const (
	backPixmap       = 1 << 0
	backPixel        = 1 << 1
	overrideRedirect = 1 << 9
	eventMask        = 1 << 11
	colormap         = 1 << 13
	cursor           = 1 << 14

	keysAndButtons  = 0xf
	structureNotify = 1 << 17
	propertyChange  = 1 << 22
)

var be = binary.BigEndian

// A client speaks the protocol itself, most significant byte first.
type client struct {
	t                    *testing.T
	conn                 io.ReadWriter
	lastID               uint32
	root, visual, colors uint32
	size                 image.Point
	depth                int
	lsbFirst             bool // in images
	events               [][]byte
}

var greeting = []byte{'B', 0, 0, 11, 0, 0, 0, 0, 0, 0, 0, 0}

func newClient(t *testing.T, conn io.ReadWriter) *client {
	t.Helper()
	c := &client{t: t, conn: conn}
	c.write(greeting)
	head := c.read(8)
	setup := c.read(4 * int(be.Uint16(head[6:])))
	if head[0] != 1 {
		t.Fatalf("the server refused: %s", setup)
	}
	vendor, formats := int(be.Uint16(setup[16:])), int(setup[21])
	screen := setup[32+(vendor+3)&^3+8*formats:]
	c.lastID, c.lsbFirst = be.Uint32(setup[4:]), setup[22] == 0
	c.root, c.colors, c.visual, c.depth = be.Uint32(screen), be.Uint32(screen[4:]), be.Uint32(screen[32:]), int(screen[38])
	c.size = point(screen[20:])
	return c
}

func point(data []byte) image.Point {
	return image.Pt(int(int16(be.Uint16(data))), int(int16(be.Uint16(data[2:]))))
}

func (c *client) relay() *relay { return c.conn.(*relay) }

func (c *client) write(data []byte) {
	c.t.Helper()
	_, err := c.conn.Write(data)
	testkit.Check(c.t, err)
}

func (c *client) read(n int) []byte {
	c.t.Helper()
	data := make([]byte, n)
	_, err := io.ReadFull(c.conn, data)
	testkit.Check(c.t, err)
	return data
}

func (c *client) newID() uint32 {
	c.lastID++
	return c.lastID
}

// encode gives an int two bytes, a point or a rectangle its usual form, and any other value its own size.
func encode(fields ...any) (data []byte) {
	for _, field := range fields {
		switch v := field.(type) {
		case int:
			data = be.AppendUint16(data, uint16(v))
		case image.Point:
			data = append(data, encode(v.X, v.Y)...)
		case image.Rectangle:
			data = append(data, encode(v.Min, v.Size())...)
		case string:
			data = append(data, v...)
		default:
			data, _ = binary.Append(data, be, v)
		}
	}
	return data
}

func request(opcode, detail byte, fields ...any) []byte {
	body := encode(fields...)
	body = append(body, make([]byte, -len(body)&3)...)
	return encode(opcode, detail, 1+len(body)/4, body)
}

func (c *client) send(opcode, detail byte, fields ...any) {
	c.write(request(opcode, detail, fields...))
}

// receive returns the next reply, or nil after queueing an event. An error fails the test.
func (c *client) receive() []byte {
	c.t.Helper()
	switch packet := c.read(32); packet[0] {
	case 0:
		c.t.Fatalf("X error %d for request %d, value %#x", packet[1], packet[10], be.Uint32(packet[4:]))
	case 1:
		return append(packet, c.read(4*int(be.Uint32(packet[4:])))...)
	default:
		packet[0] &= 0x7f
		c.events = append(c.events, packet)
	}
	return nil
}

func (c *client) ask(opcode, detail byte, fields ...any) (reply []byte) {
	c.t.Helper()
	for c.send(opcode, detail, fields...); reply == nil; {
		reply = c.receive()
	}
	return reply
}

// sync waits until the server has carried out all requests, and returns the window that has the focus.
func (c *client) sync() uint32 {
	c.t.Helper()
	return be.Uint32(c.ask(getInputFocus, 0)[8:])
}

// await takes the first event of one of some kinds.
func (c *client) await(kinds ...byte) []byte {
	c.t.Helper()
	for {
		if i := slices.IndexFunc(c.events, func(e []byte) bool { return slices.Contains(kinds, e[0]) }); i >= 0 {
			event := c.events[i]
			c.events = slices.Delete(c.events, i, i+1)
			return event
		}
		c.receive()
	}
}

func (c *client) atom(name string) uint32 {
	return be.Uint32(c.ask(internAtom, 0, len(name), 0, name)[8:])
}

// extension returns an extension's opcode, or 0.
func (c *client) extension(name string) byte { return c.ask(queryExtension, 0, len(name), 0, name)[9] }

func (c *client) newWindow(parent uint32, bounds image.Rectangle, mask uint32, values ...uint32) uint32 {
	id := c.newID()
	c.send(createWindow, 0, id, parent, bounds, 0, 1, uint32(0), mask, values)
	return id
}

// show maps a top-level window of one colour, and waits for it.
func (c *client) show(title string, bounds image.Rectangle, pixel uint32) uint32 {
	c.t.Helper()
	id := c.newWindow(c.root, bounds, backPixel|eventMask, pixel, keysAndButtons|structureNotify|propertyChange)
	c.setText(id, c.atom("WM_NAME"), "STRING", title)
	c.send(mapWindow, 0, id)
	c.await(mapNotify)
	return id
}

func (c *client) setText(window, property uint32, kind, text string) {
	c.send(changeProperty, 0, window, property, c.atom(kind), byte(8), "\x00\x00\x00", uint32(len(text)), text)
}

func (c *client) setWords(window, property uint32, kind string, words ...uint32) {
	c.send(changeProperty, 0, window, property, c.atom(kind), byte(32), "\x00\x00\x00", uint32(len(words)), words)
}

func (c *client) text(window, property uint32) string {
	reply := c.ask(getProperty, 0, window, property, uint32(0), uint32(0), uint32(1<<20))
	return string(reply[32:][:be.Uint32(reply[16:])])
}

func (c *client) font(name string) uint32 {
	id := c.newID()
	c.send(openFont, 0, id, len(name), 0, name)
	return id
}

func (c *client) bounds(window uint32) image.Rectangle {
	reply := c.ask(getGeometry, 0, window)
	return image.Rectangle{Max: point(reply[16:])}.Add(point(reply[12:]))
}
