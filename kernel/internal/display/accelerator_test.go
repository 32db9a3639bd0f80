package display

import (
	"bytes"
	"image"
	"math/rand/v2"
	"slices"
	"testing"
)

func pack(p image.Point) uint32 { return uint32(p.X)<<16 | uint32(uint16(p.Y)) }

func (s *server) command(request uint32, c [commandWords]uint32) (done uint32, cost int, err error) {
	s.put(argumentAt, words(c[:]...))
	return s.Control(s.space, request, argumentAt)
}

// The model works a byte at a time. Glyphs, and the server's use of it all, are checked against Xvfb in test/display.
func TestAcceleratorAgainstAModel(t *testing.T) {
	const width, height, stride, sourceStride = 300, 20, 1204, 1300
	s, random := newServer(t, 64, 64, 8), rand.New(rand.NewPCG(2, 2))
	source := noise(random, sourceStride*height)
	s.put(sourceAt, source)
	for round := range 600 {
		size, before := []int{1, 4}[random.IntN(2)], noise(random, stride*height)
		box := image.Rect(random.IntN(width), random.IntN(height), 1+random.IntN(width), 1+random.IntN(height))
		if round%3 == 0 {
			box.Max.X = min(box.Min.X+1+random.IntN(40), width)
		}
		if box.Empty() {
			continue
		}
		k := ink{random.Uint32() * uint32(round/5%2), random.Uint32(), random.Uint32() * uint32(round/5%2), random.Uint32()}
		c := [commandWords]uint32{
			atTarget: frameAt, stride, uint32(8 * size), atClip: listsAt, 1, listsAt + 8, atCount: 1,
			atInk: k.and, k.xor, k.backAnd, k.backXor, sourceAt, sourceStride,
		}
		request, from, fromStride, period := uint32(requestRectangles), source, sourceStride, image.Pt(1<<20, 1<<20)
		offset := image.Pt(random.IntN(width-box.Dx()+1), random.IntN(height-box.Dy()+1)).Sub(box.Min)
		switch round % 5 {
		case 1, 2: // a stipple or a tile
			period = image.Pt(1+random.IntN(maxPatternSize), 1+random.IntN(height))
			c[atSourceBits] = []uint32{1, c[atBits]}[round%5-1]
		case 3:
			request, c[atSourceBits] = requestCopy, 1
		case 4: // a scroll
			offset.Y *= random.IntN(2)
			request, from, fromStride, k = requestCopy, before, stride, ink{xor: ^uint32(0)}
			c[atSource], c[atSourceStride], c[atSourceBits] = frameAt, stride, c[atBits]
		}
		c[atSourceWidth], c[atSourceHeight], c[atSourceX], c[atSourceY] = uint32(period.X), uint32(period.Y), uint32(offset.X), uint32(offset.Y)

		want := slices.Clone(before)
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for at := box.Min.X * size; at < box.Max.X*size; at++ {
				row, x, mask := from[modulo(y+offset.Y, period.Y)*fromStride:], modulo(at/size+offset.X, period.X), byte(0xff)
				if c[atSourceBits] == 1 {
					mask = -(row[x/8] >> (7 - x%8) & 1)
				} else if c[atSourceBits] > 1 {
					mask = row[x*size+at%size]
				}
				part := func(word uint32) byte { return byte(word >> (24 - at%4*8)) }
				old := before[y*stride+at]
				want[y*stride+at] = (old&part(k.and)^part(k.xor))&mask | (old&part(k.backAnd)^part(k.backXor))&^mask
			}
		}
		s.put(frameAt, before)
		s.put(listsAt, words(pack(box.Min), pack(box.Max), pack(image.Pt(-5, -5)), pack(image.Pt(999, 999))))
		done, _, err := s.command(request, c)
		got := make([]byte, len(want))
		if _ = s.space.Read(frameAt, got); done != 1 || err != nil || !bytes.Equal(got, want) {
			t.Fatalf("round %d, in %v: %d done, error %v, or wrong pixels from %x", round, box, done, err, c)
		}
	}
}

func TestAcceleratorSurvivesNonsense(t *testing.T) {
	s, random := newServer(t, 64, 64, 8), rand.New(rand.NewPCG(3, 3))
	anything := func() uint32 {
		return []uint32{
			random.Uint32(), random.Uint32N(70), -random.Uint32N(70), 1, 8, 32, 0, memoryEnd - 4*random.Uint32N(99),
			listsAt + 4*random.Uint32N(200), pack(image.Pt(random.IntN(40)-4, random.IntN(40)-4)), pack(image.Pt(MaxSize, 40)),
		}[random.IntN(11)]
	}
	succeeded := 0
	for range 5000 {
		lists := []uint32{pack(image.Pt(random.IntN(9), random.IntN(9))), pack(image.Pt(9+random.IntN(MaxSize-8), 30))}
		for len(lists) < 200 {
			lists = append(lists, anything())
		}
		s.put(listsAt, words(lists...))
		c := [commandWords]uint32{
			atTarget: frameAt, 64, 8, listsAt, 1, listsAt + 8, listsAt + 400, 3, atSource: sourceAt, 64, random.Uint32N(2), 9, 9,
		}
		for range random.IntN(6) {
			c[random.IntN(commandWords)] = anything()
		}
		if _, _, err := s.command(requestRectangles+random.Uint32N(4), c); err == nil {
			succeeded++
		}
	}
	if succeeded < 500 || s.accelerator.strip != (strip{}) {
		t.Errorf("%d commands were carried out, or the strip was left dirty", succeeded)
	}
}

func TestLongCommandsYield(t *testing.T) {
	s := newServer(t, 64, 64, 8)
	whole := words(0, pack(image.Pt(MaxSize, MaxSize)))
	s.put(listsAt, bytes.Repeat(whole, 100))
	c := [commandWords]uint32{atTarget: frameAt, atBits: 32, listsAt, 1, listsAt, atCount: 1 << 30}
	if done, cost, err := s.command(requestRectangles, c); done != 1 || cost < commandBudget || err != nil {
		t.Errorf("%d rectangles cost %d: %v", done, cost, err)
	}
	c[atClipCount] = 2
	if _, _, err := s.command(requestRectangles, c); err == nil {
		t.Error("a clip larger than any screen was taken")
	}
}
