package display

import "image"

const maxPatternSize = 32

// A pattern is a tile or a stipple, with the ink applied. A row is worked out when a command first
// needs it, from the left edge of the target. It repeats after as many words as it has pixels.
type pattern struct {
	size   image.Point
	opaque bool // what was there does not matter
	rows   [maxPatternSize]patternRow
}

type patternRow struct{ and, xor []uint32 }

// startPattern reports whether the command's source will do as a pattern, or is absent.
func (a *accelerator) startPattern() bool {
	if a.source.bits == 0 {
		return true
	}
	p := &a.pattern
	p.size, p.opaque = a.point(atSourceWidth), a.ink.and|a.ink.backAnd == 0
	for i := range p.rows {
		p.rows[i] = patternRow{p.rows[i].and[:0], p.rows[i].xor[:0]}
	}
	return (a.source.bits == 1 || a.source.bits == a.target.bits) &&
		min(p.size.X, p.size.Y) > 0 && max(p.size.X, p.size.Y) <= maxPatternSize
}

func modulo(n, by int) int { return (n%by + by) % by }

// extendRow makes a row of the pattern at least n words long.
func (a *accelerator) extendRow(y, n int) {
	row, width, k := &a.pattern.rows[y], a.pattern.size.X, a.ink
	if len(row.xor) == 0 {
		bits, size := a.source.bits, a.target.bits
		source, x := a.view(a.source.row(y), a.sourceRow[:(width*bits+31)/32]), modulo(a.point(atSourceX).X, width)
		for range width {
			var word uint32
			for at := 0; at < 32; at, x = at+size, (x+1)%width {
				pixel := source[x*bits/32] << (x * bits & 31)
				if bits == 1 {
					pixel = uint32(int32(pixel) >> 31)
				}
				word |= pixel >> (32 - size) << (32 - size - at)
			}
			row.and, row.xor = append(row.and, merge(k.backAnd, k.and, word)), append(row.xor, merge(k.backXor, k.xor, word))
		}
	}
	for len(row.xor) < n {
		row.and, row.xor = append(row.and, row.and...), append(row.xor, row.xor...)
	}
}

func (a *accelerator) fillPattern(x, y, width, height int) {
	p, r := &a.pattern, a.reachOf(x, width, height)
	phase, last, line := int(r.offset/4)%p.size.X, r.words-1, modulo(y+a.point(atSourceX).Y, p.size.Y)
	for addr := a.target.row(y) + r.offset; height > 0; addr, height = addr+a.target.stride, height-1 {
		if len(p.rows[line].xor) < phase+r.words {
			a.extendRow(line, phase+r.words)
		}
		and, xor := p.rows[line].and[phase:][:r.words], p.rows[line].xor[phase:][:r.words]
		row := a.writable(addr, r.words)
		inPlace := row != nil
		if !inPlace {
			row = a.load(addr, a.targetRow[:r.words])
		}
		head, tail, i := row[0], row[last], 0
		if p.opaque {
			i = copy(row, xor)
		}
		for ; i+8 <= len(row); i += 8 {
			t, m, v := eight(row, i), eight(and, i), eight(xor, i)
			t[0], t[1], t[2], t[3] = t[0]&m[0]^v[0], t[1]&m[1]^v[1], t[2]&m[2]^v[2], t[3]&m[3]^v[3]
		}
		for ; i < len(row); i++ {
			row[i] = row[i]&and[i] ^ xor[i]
		}
		if row[0], row[last] = merge(head, row[0], r.head), merge(tail, row[last], r.tail); !inPlace {
			a.store(addr, row)
		}
		if line++; line == p.size.Y {
			line = 0
		}
	}
}
