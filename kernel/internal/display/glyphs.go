package display

import (
	"image"
	"math/bits"
	"unsafe"
)

const (
	maxGlyphWidth = 32
	maxGlyphs     = 256
	stripHeight   = 64
	// stripMargin leaves room for a glyph that begins left of the target.
	stripMargin = maxGlyphWidth
)

// A strip is a line of text as a bitmap, which is clear between commands. Gathering the glyphs there
// lets the target be drawn a whole row at a time.
type strip [stripHeight][(stripMargin+MaxSize)/32 + 1]uint32

// add needs a glyph that fits. Each of its rows falls on a pair of words, whose first is the low half.
func (s *strip) add(rows []uint32, x, y, width int) {
	mask, first := ^uint32(0)<<((32-width)&31), unsafe.Pointer(&s[y][x>>5])
	for i, row := range rows {
		*(*uint64)(unsafe.Add(first, i*int(unsafe.Sizeof(s[0])))) |= bits.RotateLeft64(uint64(row&mask), -(x & 31))
	}
}

// drawGlyphs draws CharInfoRecs from the command's x and y, after filling a backdrop if there is one.
func (a *accelerator) drawGlyphs() (done uint32) {
	count, top, colours := a.command[atCount], int(int32(a.command[atTop])), a.ink
	if count > maxGlyphs {
		return 0
	}
	inked, advance := a.gatherGlyphs(count, top)
	if ascent, height := a.point(atBackdrop).X, a.point(atBackdrop).Y; height > 0 {
		x, y := a.point(atX).X, a.point(atX).Y-ascent
		a.ink, a.source = ink{and: colours.backAnd, xor: colours.backXor}, surface{}
		a.fillClipped(min(x, x+advance), y, max(x, x+advance), y+height)
	}
	a.ink = ink{colours.and, colours.xor, ^uint32(0), 0}
	for _, box := range a.clip {
		if box = box.Intersect(inked.Add(image.Pt(-stripMargin, top))); box.Empty() {
			continue
		}
		r, first := a.reachOf(box.Min.X, box.Dx(), box.Dy()), stripMargin+box.Min.X-box.Min.X*a.target.bits&31/8
		for y := box.Min.Y; y < box.Max.Y; y++ {
			a.expandRow(a.target.row(y)+r.offset, &r, a.strip[y-top][:], first)
		}
	}
	for y := inked.Min.Y; y < inked.Max.Y; y++ {
		clear(a.strip[y][inked.Min.X/32 : (inked.Max.X+31)/32])
	}
	return count
}

// gatherGlyphs returns the part of the strip that it has used, and the width of the text. It leaves out what does not fit.
func (a *accelerator) gatherGlyphs(count uint32, top int) (inked image.Rectangle, advance int) {
	const recordWords = 4
	start := a.point(atX).Add(image.Pt(stripMargin, -top))
	left, right, high, low := 2*MaxSize, 0, stripHeight, 0
	for _, addr := range a.load(a.command[atItems], a.items[:count]) {
		record := a.readable(addr&^3, recordWords)
		if record == nil {
			record = a.load(addr&^3, a.widths[:recordWords])
		}
		bearings, metrics, descent, bitsAt := unpackPoint(record[0]), unpackPoint(record[1]), unpackPoint(record[2]).X, record[3]&^3
		x, y := start.X+advance+bearings.X, start.Y-metrics.Y
		width, height := bearings.Y-bearings.X, metrics.Y+descent
		advance += metrics.X
		if width <= 0 || width > maxGlyphWidth || x < 0 || x >= stripMargin+MaxSize || y < 0 || height <= 0 || y+height > stripHeight {
			continue
		}
		rows := a.readable(bitsAt, height)
		if rows == nil {
			rows = a.load(bitsAt, a.sourceRow[:height])
		}
		a.strip.add(rows, x, y, width)
		left, right, high, low = min(left, x), max(right, x+width), min(high, y), max(low, y+height)
	}
	a.cost += int(count) * stripHeight
	return image.Rectangle{Min: image.Pt(left, high), Max: image.Pt(right, low)}, advance
}
