package display

import (
	"encoding/binary"
	"image"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// Changes are gathered in bands of this many rows.
const bandHeight = 16

// A picture is a copy of the frame buffer as the embedder last saw it. Comparing the two finds the
// damage exactly, once a frame, so that the server need keep no account of what it draws.
type picture struct {
	frame   frameBuffer
	words   []uint32
	palette [paletteSize]uint32
	pixels  []byte // behind the patches
}

// refresh brings the copy up to date, and returns the parts that look different.
func (p *picture) refresh(m memory, f frameBuffer, palette [paletteSize]uint32) []*image.RGBA {
	fresh := f != p.frame
	if fresh {
		p.frame, p.words = f, make([]uint32, f.rowWords()*f.height)
	}
	var recoloured *[paletteSize]bool
	if palette != p.palette && f.pixelsPerWord > 1 {
		recoloured = new([paletteSize]bool)
		for i := range palette {
			recoloured[i] = palette[i] != p.palette[i]
		}
	}
	p.palette = palette

	var damage []image.Rectangle
	for top := 0; top < f.height; top += bandHeight {
		var band image.Rectangle
		for y := top; y < min(top+bandHeight, f.height); y++ {
			band = band.Union(p.refreshRow(&m, y))
			if recoloured != nil && !fresh {
				band = band.Union(p.uses(recoloured, y))
			}
		}
		damage = addBand(damage, band)
	}
	if fresh {
		damage = []image.Rectangle{image.Rect(0, 0, f.width, f.height)}
	}
	return p.patches(damage)
}

func (p *picture) row(y int) []uint32 { return p.words[y*p.frame.rowWords():][:p.frame.rowWords()] }

// span returns the pixels of a row that its words from first to before end hold.
func (p *picture) span(y, first, end int) image.Rectangle {
	f := p.frame
	return image.Rectangle{Min: image.Pt(first*f.pixelsPerWord, y), Max: image.Pt(min(end*f.pixelsPerWord, f.width), y+1)}
}

// refreshRow leaves as it was what the server has unmapped.
func (p *picture) refreshRow(m *memory, y int) (changed image.Rectangle) {
	row := p.row(y)
	for at := 0; at < len(row); {
		now := m.run(p.frame.addr+4*uint32(y*len(row)+at), len(row)-at, mem.Read)
		if len(now) == 0 {
			break
		}
		if first, end := differing(row[at:], now); first < end {
			copy(row[at+first:], now[first:end])
			changed = changed.Union(p.span(y, at+first, at+end))
		}
		at += len(now)
	}
	return changed
}

// differing returns the range in which now differs from the start of old.
func differing(old, now []uint32) (first, end int) {
	old, end = old[:len(now)], len(now)
	for ; first+8 <= end; first += 8 {
		a, b := (*[8]uint32)(old[first:]), (*[8]uint32)(now[first:])
		if (a[0]^b[0])|(a[1]^b[1])|(a[2]^b[2])|(a[3]^b[3])|(a[4]^b[4])|(a[5]^b[5])|(a[6]^b[6])|(a[7]^b[7]) != 0 {
			break
		}
	}
	for first < end && old[first] == now[first] {
		first++
	}
	for first < end && old[end-1] == now[end-1] {
		end--
	}
	return first, end
}

// uses returns the part of a row that has any of some palette entries.
func (p *picture) uses(entries *[paletteSize]bool, y int) image.Rectangle {
	row := p.row(y)
	has := func(w uint32) bool {
		return entries[byte(w>>24)] || entries[byte(w>>16)] || entries[byte(w>>8)] || entries[byte(w)]
	}
	first, end := slices.IndexFunc(row, has), len(row)
	if first < 0 {
		return image.Rectangle{}
	}
	for !has(row[end-1]) {
		end--
	}
	return p.span(y, first, end)
}

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }

// addBand joins a band to the rectangle above it, unless that would take in many unchanged pixels.
func addBand(damage []image.Rectangle, band image.Rectangle) []image.Rectangle {
	const pixelsWorthAPatch = 4096
	if band.Empty() {
		return damage
	}
	if last := len(damage) - 1; last >= 0 {
		if both := damage[last].Union(band); area(both) <= area(damage[last])+area(band)+pixelsWorthAPatch {
			damage[last] = both
			return damage
		}
	}
	return append(damage, band)
}

func (p *picture) patches(damage []image.Rectangle) (patches []*image.RGBA) {
	size := 0
	for _, r := range damage {
		size += 4 * area(r)
	}
	if size > len(p.pixels) {
		p.pixels = make([]byte, size)
	}
	free := p.pixels
	for _, r := range damage {
		patch := &image.RGBA{Pix: free[:4*area(r)], Stride: 4 * r.Dx(), Rect: r}
		for y := r.Min.Y; y < r.Max.Y; y++ {
			p.convert(free[:patch.Stride], p.row(y)[r.Min.X/p.frame.pixelsPerWord:])
			free = free[patch.Stride:]
		}
		patches = append(patches, patch)
	}
	return patches
}

// convert fills out with the pixels that begin at the first of some words.
func (p *picture) convert(out []byte, words []uint32) {
	if p.frame.pixelsPerWord == 1 {
		for i, w := range words[:len(out)/4] {
			binary.LittleEndian.PutUint32(out[4*i:], rgba(w))
		}
		return
	}
	whole := len(out) / 16
	for i, w := range words[:whole] {
		four := (*[16]byte)(out[16*i:])
		binary.LittleEndian.PutUint64(four[:], uint64(p.palette[byte(w>>24)])|uint64(p.palette[byte(w>>16)])<<32)
		binary.LittleEndian.PutUint64(four[8:], uint64(p.palette[byte(w>>8)])|uint64(p.palette[byte(w)])<<32)
	}
	for x := 4 * whole; x < len(out)/4; x++ {
		binary.LittleEndian.PutUint32(out[4*x:], p.palette[byte(words[whole]>>(24-8*(x%4)))])
	}
}
