package display

// This file holds the accelerator's inner loops. They are written for Go's WebAssembly, where a call
// or a turn of a loop costs as much as moving a few words.

import (
	"image"
	"unsafe"
)

// An ink is what drawing does to a word: it becomes word&and ^ xor, by the first pair where the
// source has ones and by the second where it has zeros.
type ink struct{ and, xor, backAnd, backXor uint32 }

// A reach is the words that a run of pixels touches in each row.
type reach struct {
	offset     uint32 // of the first word in the row
	words      int
	head, tail uint32 // the run's bits in the first and last word
}

// reachOf also counts the cost of so many rows.
func (a *accelerator) reachOf(x, width, height int) reach {
	const wordsPerInstruction, rowCost = 4, 10
	start, end := uint32(x*a.target.bits), uint32((x+width)*a.target.bits)
	r := reach{start >> 5 << 2, int((end+31)>>5 - start>>5), ^uint32(0) >> (start & 31), ^uint32(0) << (-end & 31)}
	if r.words == 1 {
		r.head &= r.tail
		r.tail = r.head
	}
	a.cost += height * (rowCost + r.words/wordsPerInstruction)
	return r
}

// merge takes the bits of a mask from fresh.
func merge(old, fresh, mask uint32) uint32 { return old ^ (old^fresh)&mask }

func twice(word uint32) uint64 { return uint64(word)<<32 | uint64(word) }

// eight returns the eight words at an index, which must be there, as pairs with the first in the low half.
func eight(words []uint32, i int) *[4]uint64 {
	return (*[4]uint64)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(words)), 4*i))
}

// shortRun is the most words that are filled without a loop, by stores that may overlap.
const shortRun = 32

func setEight(p *[4]uint64, pair uint64) { p[0], p[1], p[2], p[3] = pair, pair, pair, pair }

// fillUpTo16 sets from 8 to 16 words, from first to before end.
func fillUpTo16(words []uint32, first, end int, pair uint64) {
	setEight(eight(words, first), pair)
	setEight(eight(words, end-8), pair)
}

// fillUpTo8 sets the words before end, except perhaps the first.
func fillUpTo8(words []uint32, end int, word uint32) {
	for i := 1; i < end; i++ {
		words[i] = word
	}
}

// fillShortSpans is fillClipped for the common spans: of one colour, in one box, short, and in a page
// that is at hand. It returns how many there were before the first other.
func (a *accelerator) fillShortSpans(points, widths []uint32) int {
	box, xor, size := &a.clip[0], a.ink.xor, a.target.bits
	for i, point := range points {
		at := unpackPoint(point)
		start, end := max(at.X, box.Min.X)*size, min(at.X+int(int32(widths[i])), box.Max.X)*size
		if a.cost += shortRun; start >= end || at.Y < box.Min.Y || at.Y >= box.Max.Y {
			continue
		}
		last := (end-1)>>5 - start>>5
		row := a.writable(a.target.row(at.Y)+uint32(start>>5<<2), last+1)
		if row == nil || last > shortRun {
			return i
		}
		head, tail, headMask, tailMask := row[0], row[last], ^uint32(0)>>(start&31), ^uint32(0)<<(-end&31)
		switch {
		case last >= 8:
			fillUpTo16(row, 0, min(last, 16), twice(xor))
			fillUpTo16(row, max(last-16, 0), last, twice(xor))
		case last > 0:
			fillUpTo8(row, last, xor)
		default:
			tailMask &= headMask
		}
		row[0], row[last] = merge(head, xor, headMask), merge(tail, xor, tailMask)
	}
	return len(points)
}

func (a *accelerator) fillSolid(x, y, width, height int) {
	r := a.reachOf(x, width, height)
	and, xor, last := a.ink.and, a.ink.xor, r.words-1
	for addr := a.target.row(y) + r.offset; height > 0; addr, height = addr+a.target.stride, height-1 {
		row := a.writable(addr, r.words)
		inPlace := row != nil
		if !inPlace {
			row = a.load(addr, a.targetRow[:r.words])
		}
		head, tail := row[0], row[last]
		switch pair := twice(xor); {
		case and != 0:
			for i, word := range row {
				row[i] = word&and ^ xor
			}
		case last >= shortRun:
			for i := 0; i < last; i += 32 {
				p := (*[16]uint64)(unsafe.Pointer(eight(row, min(i, last-32))))
				p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7] = pair, pair, pair, pair, pair, pair, pair, pair
				p[8], p[9], p[10], p[11], p[12], p[13], p[14], p[15] = pair, pair, pair, pair, pair, pair, pair, pair
			}
		case last >= 8:
			fillUpTo16(row, 0, min(last, 16), pair)
			fillUpTo16(row, max(last-16, 0), last, pair)
		default:
			fillUpTo8(row, last, xor)
		}
		row[0], row[last] = merge(head, head&and^xor, r.head), merge(tail, tail&and^xor, r.tail)
		if !inPlace {
			a.store(addr, row)
		}
	}
}

// copyBox copies to a box from a place in the source, which may overlap it.
func (a *accelerator) copyBox(box image.Rectangle, from image.Point) {
	r, size := a.reachOf(box.Min.X, box.Dx(), box.Dy()), uint32(box.Dx()*a.target.bits/8)
	to, toStep := a.target.row(box.Min.Y)+r.offset, a.target.stride
	start, step := a.source.row(from.Y)+uint32(from.X*a.source.bits/8), a.source.stride
	if rest := uint32(box.Dy() - 1); to > start {
		to, toStep, start, step = to+rest*toStep, -toStep, start+rest*step, -step
	}
	// Word i of a row is made of the source's words i+lag and i+lag+1.
	skew := int(start&3) - box.Min.X*a.target.bits/8&3
	lag, shift, last, sourceWords := skew>>2, uint(skew&3)*8, r.words-1, int(start&3+size+3)/4
	for range box.Dy() {
		source, row := a.readable(start&^3, sourceWords), a.writable(to, r.words)
		if source == nil || to-start+size+8 < 2*(size+8) { // the two rows overlap
			source = a.load(start&^3, a.sourceRow[:sourceWords])
		}
		inPlace := row != nil
		if !inPlace {
			row = a.load(to, a.targetRow[:r.words])
		}
		head := merge(row[0], source[0]<<shift|source[min(lag+1, sourceWords-1)]>>(32-shift), r.head)
		tail := merge(row[last], source[max(last+lag, 0)]<<shift|source[min(last+lag+1, sourceWords-1)]>>(32-shift), r.tail)
		if shift == 0 {
			copy(row, source)
		} else if last > 1 {
			copyShifted(row[1:last], source[1+lag:last+lag+1], shift)
		}
		if row[0], row[last] = head, tail; !inPlace {
			a.store(to, row)
		}
		to, start = to+toStep, start+step
	}
}

// copyShifted needs a source that is longer by a word.
func copyShifted(to, from []uint32, shift uint) {
	left, right := shift&31, (32-shift)&31
	if len(to) < 8 {
		for i := range to {
			to[i] = from[i]<<left | from[i+1]>>right
		}
		return
	}
	high, end := twice(^uint32(0)<<left), len(from)-9
	for i := 0; ; i = min(i+8, end) {
		t, f, g := eight(to, i), eight(from, i), eight(from, i+1)
		t[0], t[1] = f[0]<<left&high|g[0]>>right&^high, f[1]<<left&high|g[1]>>right&^high
		t[2], t[3] = f[2]<<left&high|g[2]>>right&^high, f[3]<<left&high|g[3]>>right&^high
		if i == end {
			return
		}
	}
}

// spread gives, for eight bits, the two words of 8-bit pixels in which they are set.
var spread = func() (table [256]uint64) {
	for bits := range table {
		for i := range 8 {
			if bits>>(7-i)&1 != 0 {
				table[bits] |= 0xff << (8 * (i ^ 3))
			}
		}
	}
	return table
}()

// expandBox draws a box by the bits at a place in the source.
func (a *accelerator) expandBox(box image.Rectangle, from image.Point) {
	r, first := a.reachOf(box.Min.X, box.Dx(), box.Dy()), from.X&31
	for y := range box.Dy() {
		bits := a.view(a.source.row(from.Y+y)+uint32(from.X>>5<<2), a.sourceRow[:(first+box.Dx()+31)/32])
		a.expandRow(a.target.row(box.Min.Y+y)+r.offset, &r, bits, first-box.Min.X*a.target.bits&31/8)
	}
}

// expandRow draws the words of a reach by some bits. The bit for the first word's first pixel has
// the index first, which is negative if the bits begin within that word.
func (a *accelerator) expandRow(addr uint32, r *reach, bits []uint32, first int) {
	row := a.writable(addr, r.words)
	inPlace := row != nil
	if !inPlace {
		row = a.load(addr, a.targetRow[:r.words])
	}
	head, tail, k := row[0], row[len(row)-1], a.ink
	and, xor := twice(k.backAnd), twice(k.backXor)
	andChange, xorChange := and^twice(k.and), xor^twice(k.xor)
	at, shift, lastBits := first>>5, uint(first&31), len(bits)-1
	for i := 0; i < len(row); at++ {
		// Bits beyond the ends fall on pixels that are put back.
		next := uint32((uint64(bits[max(at, 0)])<<32 | uint64(bits[min(at+1, lastBits)])) >> ((32 - shift) & 63))
		switch {
		case a.target.bits == 32:
			for end := min(i+32, len(row)); i < end; i, next = i+1, next<<1 {
				m := uint64(int32(next) >> 31)
				row[i] = row[i]&uint32(and^andChange&m) ^ uint32(xor^xorChange&m)
			}
		case i+8 <= len(row):
			p, m0, m1, m2, m3 := eight(row, i), spread[next>>24], spread[byte(next>>16)], spread[byte(next>>8)], spread[byte(next)]
			p[0], p[1] = p[0]&(and^andChange&m0)^xor^xorChange&m0, p[1]&(and^andChange&m1)^xor^xorChange&m1
			p[2], p[3] = p[2]&(and^andChange&m2)^xor^xorChange&m2, p[3]&(and^andChange&m3)^xor^xorChange&m3
			i += 8
		default:
			for ; i < len(row); i, next = i+1, next<<4 {
				m := spread[next>>24]
				row[i] = row[i]&uint32(and^andChange&m) ^ uint32(xor^xorChange&m)
			}
		}
	}
	row[0], row[len(row)-1] = merge(head, row[0], r.head), merge(tail, row[len(row)-1], r.tail)
	if !inPlace {
		a.store(addr, row)
	}
}
