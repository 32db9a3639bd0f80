package display

import (
	"encoding/binary"
	"image"
	"math"
	"strings"
	"unicode"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// The server's requests to ioctl. Snapshots hold running servers, so these and their layouts are a stored format.
const (
	requestFrame = 'X'<<8 + iota
	requestPalette
	requestCursor
	requestDesktop
	requestBell
	requestPointer
	requestClipboard
	requestPrimary
	requestRectangles
	requestSpans
	requestGlyphs
	requestCopy
)

const (
	// MaxText is the most bytes of text that pass either way at once.
	MaxText = 1 << 20

	maxCursorSize = 128
	maxTitle      = 1024
	paletteSize   = 256
)

// Control carries out one of the server's requests, whose argument is at addr. Beside the call's
// result it returns the time that it took, in instructions.
func (d *Device) Control(space *mem.Space, request, addr uint32) (result uint32, cost int, err error) {
	switch {
	case request < requestFrame || request > requestCopy:
		return 0, 0, abi.ENOTTY
	case addr == 0:
		return 0, 0, abi.EFAULT
	case request < requestRectangles:
		cost, err = d.take(space, request, addr)
		return 0, cost, err
	case d.accelerator == nil:
		d.accelerator = new(accelerator)
	}
	result, err = d.accelerator.draw(space, request, addr)
	return result, d.accelerator.cost, err
}

// take reads a message, and returns its size.
func (d *Device) take(space *mem.Space, request, addr uint32) (int, error) {
	var header [8]byte // the address and the length of the message
	if space.Read(addr, header[:]) != nil {
		return 0, abi.EFAULT
	}
	size := binary.BigEndian.Uint32(header[4:])
	if size > MaxText {
		return 0, abi.EMSGSIZE
	}
	message := make([]byte, size)
	if space.Read(binary.BigEndian.Uint32(header[:]), message) != nil {
		return len(message), abi.EFAULT
	}
	if !d.receive(request, message) {
		return len(message), abi.EINVAL
	}
	d.Touch()
	return len(message), nil
}

func (d *Device) receive(request uint32, message []byte) (ok bool) {
	v := &d.seen
	switch request {
	case requestFrame:
		if _, ok = decodeFrame(message, d.depth); ok {
			d.frame = message
		}
	case requestPalette:
		if ok = len(message) == 4*paletteSize; ok {
			d.palette = message
		}
	case requestCursor:
		if _, ok = decodeCursor(message); ok {
			d.cursor, v.hasCursor = message, false
		}
	case requestDesktop:
		if _, ok = decodeDesktop(message, func(int32) int { return 0 }); ok {
			d.desktop, v.hasDesktop = message, false
		}
	case requestBell:
		v.bells, ok = min(v.bells+1, math.MaxInt16), true
	case requestPointer:
		r := reader{data: message}
		to := image.Pt(r.upTo(MaxSize), r.upTo(MaxSize))
		if ok = r.whole(); ok {
			v.pointer = &to
		}
	case requestClipboard:
		v.clipboard, ok = new(validText(message)), true
	case requestPrimary:
		v.primaryText, ok = new(validText(message)), true
	}
	return ok
}

func validText(data []byte) string { return strings.ToValidUTF8(string(data), "\uFFFD") }

// A reader takes a message apart. After its first failure it returns zeros.
type reader struct {
	data   []byte
	failed bool
}

func (r *reader) bytes(n int) []byte {
	if r.failed = r.failed || n > len(r.data); r.failed {
		return nil
	}
	taken := r.data[:n]
	r.data = r.data[n:]
	return taken
}

func (r *reader) word() uint32 {
	if data := r.bytes(4); data != nil {
		return binary.BigEndian.Uint32(data)
	}
	return 0
}

func (r *reader) upTo(limit int) int {
	n := r.word()
	if r.failed = r.failed || n > uint32(limit); r.failed {
		return 0
	}
	return int(n)
}

// box reads X's BoxRec: four signed halfwords.
func (r *reader) box() image.Rectangle { return unpackBox(r.word(), r.word()) }

func unpackPoint(word uint32) image.Point { return image.Pt(int(int16(word>>16)), int(int16(word))) }

func unpackBox(first, second uint32) image.Rectangle {
	return image.Rectangle{Min: unpackPoint(first), Max: unpackPoint(second)}
}

// whole reports whether the message was just what was read of it.
func (r *reader) whole() bool { return !r.failed && len(r.data) == 0 }

// A frameBuffer is where the screen's pixels are. Its rows are whole words, with no gaps between them.
type frameBuffer struct {
	addr          uint32
	width, height int
	pixelsPerWord int
}

func (f frameBuffer) rowWords() int { return (f.width + f.pixelsPerWord - 1) / f.pixelsPerWord }

func decodeFrame(message []byte, depth int) (frameBuffer, bool) {
	r := reader{data: message}
	f := frameBuffer{addr: r.word(), width: r.upTo(MaxSize), height: r.upTo(MaxSize), pixelsPerWord: 1}
	if depth == 8 {
		f.pixelsPerWord = 4
	}
	if !r.whole() || f.addr == 0 || f.addr%4 != 0 || min(f.width, f.height) < MinSize {
		return frameBuffer{}, false
	}
	return f, true
}

// frameBuffer has the address 0 until the server has given one.
func (d *Device) frameBuffer() frameBuffer {
	f, _ := decodeFrame(d.frame, d.depth)
	return f
}

// rgba turns 0xRRGGBB into the word whose little-endian bytes are an opaque pixel of image.RGBA.
func rgba(colour uint32) uint32 { return 0xff<<24 | colour&0xff<<16 | colour&0xff00 | colour>>16&0xff }

func (d *Device) colours() (palette [paletteSize]uint32) {
	r := reader{data: d.palette}
	for i := range palette {
		palette[i] = rgba(r.word())
	}
	return palette
}

func decodeCursor(message []byte) (*Cursor, bool) {
	r := reader{data: message}
	width, height := r.upTo(maxCursorSize), r.upTo(maxCursorSize)
	c := &Cursor{Image: image.NewRGBA(image.Rect(0, 0, width, height))}
	c.Hot = image.Pt(r.upTo(max(width-1, 0)), r.upTo(max(height-1, 0)))
	for i := range width * height {
		if pixel := r.word(); pixel>>24 != 0 {
			binary.LittleEndian.PutUint32(c.Image.Pix[4*i:], rgba(pixel))
		}
	}
	if !r.whole() {
		return nil, false
	}
	return c, true
}

func decodeDesktop(message []byte, client func(fd int32) int) (Desktop, bool) {
	const boxSize, maxWindows = 8, 1024
	r := reader{data: message}
	desktop := Desktop{Grabber: client(int32(r.word()))}
	for range r.upTo(len(message) / boxSize) {
		if box := r.box().Intersect(image.Rect(0, 0, MaxSize, MaxSize)); !box.Empty() {
			desktop.Covered = append(desktop.Covered, box)
		}
	}
	for range r.upTo(maxWindows) {
		w := Window{ID: r.word(), Pid: client(int32(r.word())), Bounds: r.box().Canon(), Iconic: r.word() != 0}
		size := r.upTo(maxTitle)
		w.Title = strings.Map(func(c rune) rune {
			if unicode.IsControl(c) {
				return ' '
			}
			return c
		}, validText(r.bytes(size)))
		r.bytes(-size & 3)
		desktop.Windows = append(desktop.Windows, w)
	}
	if !r.whole() {
		return Desktop{}, false
	}
	return desktop, true
}
