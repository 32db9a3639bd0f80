package display_test

import (
	"fmt"
	"image"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// The screen is wide enough for rows that the accelerator takes, and that cross pages.
const sceneWidth, sceneHeight = 421, 150

// The formats of an image.
const (
	xyBitmap = iota
	xyPixmap
	zPixmap
)

var fontNames = []string{
	"fixed", "10x20", "-adobe-times-bold-i-normal--24-240-75-75-p-128-iso8859-1",
	"-adobe-helvetica-medium-r-normal--12-120-75-75-p-67-iso8859-1", "cursor",
}

func TestDrawingsMatchXvfb(t *testing.T) {
	drawings := uint64(100)
	if guest.Full() {
		drawings = 2000
	}
	for _, depth := range []int{8, 24} {
		t.Run(fmt.Sprint(depth), func(t *testing.T) {
			m := withServer(t, kernel.DisplayConfig{Width: sceneWidth, Height: sceneHeight, Depth: depth})
			ours := newScene(m.connect())
			theirs := newScene(connectXvfb(t, startXvfb(t, "-screen", "0", fmt.Sprintf("%dx%dx%d", sceneWidth, sceneHeight, depth))))
			changed, last := uint64(0), map[string][]uint32{}
			for seed := range drawings {
				name, got := ours.draw(seed)
				if _, want := theirs.draw(seed); !slices.Equal(got, want) {
					at := 0
					for got[at] == want[at] {
						at++
					}
					t.Fatalf("drawing %d, on %s: pixel %d, %d is %#x, and Xvfb's %#x\n%s",
						seed, name, at%sceneWidth, at/sceneWidth, got[at], want[at], ours.story)
				}
				if !slices.Equal(got, last[name]) {
					changed++
				}
				last[name] = got
			}
			if changed < drawings*3/4 {
				t.Errorf("only %d of %d drawings changed a pixel", changed, drawings)
			}
			if depth == 24 {
				shot := m.Display().Screenshot()
				for i, want := range theirs.pixels(surface{theirs.root, depth, ""}) {
					if got := be.Uint32(shot.Pix[4*i:]); got != want<<8|0xff {
						t.Fatalf("pixel %d of the screenshot is %#x, and Xvfb's %#x", i, got, want)
					}
				}
			}
		})
	}
}

// A surface is a drawable as large as the screen.
type surface struct {
	id    uint32
	depth int
	name  string
}

// A scene is a window under two others, of which one has a shape, with a pixmap and a bitmap.
type scene struct {
	*client
	*rand.Rand
	surfaces []surface
	movable  uint32
	fonts    []uint32
	litter   []uint32 // pixmaps to free
	story    string   // of the last drawing
}

func newScene(c *client) *scene {
	s := &scene{client: c, Rand: rand.New(rand.NewPCG(0, 0))}
	whole := image.Pt(sceneWidth, sceneHeight)
	tile := s.noise(c.depth, image.Pt(7, 5))
	window := c.newWindow(c.root, image.Rectangle{Max: whole}, backPixmap|overrideRedirect, tile, 1)
	shaped := c.newWindow(window, image.Rect(30, 20, 90, 70), backPixel, 5)
	s.movable = c.newWindow(window, image.Rect(330, 90, 400, 120), backPixmap, s.noise(c.depth, image.Pt(4, 4)))
	const shapeRectangles = 1
	c.send(c.extension("SHAPE"), shapeRectangles, uint32(0), shaped, 0, 0, image.Rect(0, 0, 21, 50), image.Rect(15, 9, 60, 22))
	for _, w := range []uint32{shaped, s.movable, window} {
		c.send(mapWindow, 0, w)
	}
	s.surfaces = []surface{{window, c.depth, "the window"}, {s.noise(c.depth, whole), c.depth, "the pixmap"}, {s.noise(1, whole), 1, "the bitmap"}}
	for _, name := range fontNames {
		s.fonts = append(s.fonts, c.font(name))
	}
	s.litter = nil
	return s
}

func rowSize(depth, width int) int {
	if depth == 24 {
		depth = 32
	}
	return (depth*width + 31) / 32 * 4
}

// reorder turns an image between the most significant order and the server's.
func (s *scene) reorder(data []byte, depth int) []byte {
	for i := range data {
		switch {
		case !s.lsbFirst:
		case depth == 1:
			data[i] = bits.Reverse8(data[i])
		case depth == 24 && i%4 == 0:
			slices.Reverse(data[i : i+4])
		}
	}
	return data
}

func (s *scene) bytes(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(s.Uint32())
	}
	return data
}

// noise returns a pixmap of random pixels.
func (s *scene) noise(depth int, size image.Point) uint32 {
	id, gc := s.newID(), s.newID()
	s.send(createPixmap, byte(depth), id, s.root, size)
	s.send(createGC, 0, gc, id, uint32(0))
	s.send(putImage, zPixmap, id, gc, size, image.Point{}, depth, 0, s.reorder(s.bytes(rowSize(depth, size.X)*size.Y), depth))
	s.send(freeGC, 0, gc)
	s.litter = append(s.litter, id)
	return id
}

func (s *scene) pixels(of surface) []uint32 {
	const allPlanes = ^uint32(0)
	data := s.reorder(s.ask(getImage, zPixmap, of.id, image.Rect(0, 0, sceneWidth, sceneHeight), allPlanes)[32:], of.depth)
	pixels := make([]uint32, sceneWidth*sceneHeight)
	for i := range pixels {
		row, x := data[i/sceneWidth*rowSize(of.depth, sceneWidth):], i%sceneWidth
		switch of.depth {
		case 1:
			pixels[i] = uint32(row[x/8] >> (7 - x%8) & 1)
		case 8:
			pixels[i] = uint32(row[x])
		default:
			pixels[i] = be.Uint32(row[4*x:]) & 0xffffff
		}
	}
	return pixels
}

func pick[T any](s *scene, choices ...T) T { return choices[s.IntN(len(choices))] }

// sometimes returns the usual value three times in four.
func (s *scene) sometimes(usual, other uint32) uint32 { return pick(s, usual, usual, usual, other) }

func (s *scene) place() image.Point {
	return image.Pt(s.IntN(sceneWidth+40)-30, s.IntN(sceneHeight+40)-30)
}

func (s *scene) box() image.Rectangle {
	most := pick(s, 6, 40, 120, sceneWidth)
	size := image.Pt(s.IntN(most), s.IntN(min(most, sceneHeight)))
	if s.IntN(4) == 0 {
		size.Y = size.X
	}
	return image.Rectangle{Max: size}.Add(s.place().Sub(size.Div(3)))
}

func (s *scene) some(item func() any) (data []byte) {
	for range 1 + s.IntN(8) {
		data = append(data, encode(item())...)
	}
	return data
}

func (s *scene) newGC(on surface) uint32 {
	const everything, clipMaskAt = 1<<23 - 1, 19
	const copyFunction = 3
	patternSize := func() image.Point { return image.Pt(pick(s, 1, 2, 4, 8, 16, 32, 1+s.IntN(70)), 1+s.IntN(20)) }
	id, values := s.newID(), []uint32{
		s.sometimes(copyFunction, s.Uint32N(16)), s.sometimes(^uint32(0), s.Uint32()), s.Uint32(), s.Uint32(), // with the planes and colours
		pick(s, 0, 0, 1, s.Uint32N(25)), s.sometimes(0, s.Uint32N(3)), s.Uint32N(4), s.Uint32N(3), // the line's width, style, cap and join
		pick(s, 0, s.Uint32N(4)), s.Uint32N(2), // the fill's style and rule
		s.noise(on.depth, patternSize()), s.noise(1, patternSize()), s.Uint32N(100), s.Uint32N(100),
		pick(s, s.fonts...), s.Uint32N(2), 0, // with the subwindow mode, and no exposures
		s.Uint32N(9), s.Uint32N(9), 0, s.Uint32N(9), 1 + s.Uint32N(9), s.Uint32N(2), // the clip, the dashes and the arc mode
	}
	if s.IntN(16) == 0 {
		values[clipMaskAt] = s.noise(1, image.Pt(200, 40))
	}
	s.story += fmt.Sprintf("GC %x", values)
	s.send(createGC, 0, id, on.id, uint32(everything), values)
	switch s.IntN(8) {
	case 0:
		s.send(setDashes, 0, id, s.IntN(9), 3, []byte{1 + byte(s.IntN(9)), 2, 5})
	case 1:
		s.send(setClipRectangles, 0, id, 3, -2, image.Rect(0, 0, 300, 60), image.Rect(10, 65, 200, 150), image.Rect(203, 65, 400, 150))
	}
	return id
}

// draw makes the drawing that a seed stands for, and returns the surface that it is on.
func (s *scene) draw(seed uint64) (name string, pixels []uint32) {
	s.Rand, s.story = rand.New(rand.NewPCG(seed, 1)), ""
	on := s.surfaces[pick(s, 0, 0, 0, 1, 1, 2)]
	for range 3 {
		gc := s.newGC(on)
		s.stroke(on, gc)
		s.send(freeGC, 0, gc)
	}
	for _, id := range s.litter {
		s.send(freePixmap, 0, id)
	}
	s.litter = nil
	return on.name, s.pixels(on)
}

func (s *scene) stroke(on surface, gc uint32) {
	place := func() any { return s.place() }
	box := func() any { return s.box() }
	segment := func() any { b := s.box(); return encode(b.Min, b.Max, b.Min.X, b.Max.Y, b.Max.X, b.Min.Y) }
	arc := func() any { return encode(s.box(), s.IntN(46080)-23040, pick(s, 23040, s.IntN(46080)-23040)) }
	text := s.bytes(1 + s.IntN(60))
	kind := s.IntN(16)
	s.story += fmt.Sprintln(", stroke", kind)
	switch kind {
	case 0:
		s.send(polyPoint, 0, on.id, gc, s.some(place))
	case 1:
		s.send(polyLine, 0, on.id, gc, s.some(place))
	case 2:
		s.send(polySegment, 0, on.id, gc, s.some(segment))
	case 3, 4:
		s.send(pick[byte](s, polyRectangle, polyFillRectangle, polyFillRectangle), 0, on.id, gc, s.some(box))
	case 5, 6:
		s.send(pick[byte](s, polyArc, polyFillArc), 0, on.id, gc, s.some(arc))
	case 7:
		s.send(fillPoly, 0, on.id, gc, uint32(0), s.some(place), s.place(), s.place())
	case 8:
		const convex = 2
		s.send(fillPoly, 0, on.id, gc, uint32(convex<<24), s.place(), s.place(), s.place())
	case 9:
		s.send(polyText8, 0, on.id, gc, s.place(), byte(len(text)), byte(0), text)
	case 10:
		s.send(imageText8, byte(len(text)), on.id, gc, s.place(), text)
	case 11, 12:
		from, area := on, s.box()
		if on.depth > 1 {
			from = s.surfaces[s.IntN(2)]
		}
		near := area.Min.Add(image.Pt(pick(s, 0, s.IntN(19)-9), pick(s, 0, s.IntN(19)-9)))
		s.send(copyArea, 0, from.id, on.id, gc, area.Min, pick(s, near, s.place()), area.Size())
	case 13:
		from, area := pick(s, s.surfaces...), s.box()
		s.send(copyPlane, 0, from.id, on.id, gc, area.Min, s.place(), area.Size(), uint32(1)<<s.IntN(from.depth))
	case 14:
		s.putNoise(on, gc)
	default:
		s.send(clearArea, 0, s.surfaces[0].id, s.box())
		const position = 3 << 16
		s.send(configureWindow, 0, s.movable, uint32(position), s.Uint32N(sceneWidth), s.Uint32N(sceneHeight))
	}
}

func (s *scene) putNoise(on surface, gc uint32) {
	area, leftPad := s.box(), s.IntN(32)
	area.Max.Y = min(area.Max.Y, area.Min.Y+100) // for a request of ordinary length
	plane := rowSize(1, leftPad+area.Dx()) * area.Dy()
	switch format := pick[byte](s, xyBitmap, xyPixmap, zPixmap, zPixmap); format {
	case xyBitmap:
		s.send(putImage, format, on.id, gc, area.Size(), area.Min, byte(leftPad), byte(1), 0, s.reorder(s.bytes(plane), 1))
	case xyPixmap:
		s.send(putImage, format, on.id, gc, area.Size(), area.Min, byte(leftPad), byte(on.depth), 0, s.reorder(s.bytes(plane*on.depth), 1))
	default:
		data := s.reorder(s.bytes(rowSize(on.depth, area.Dx())*area.Dy()), on.depth)
		s.send(putImage, format, on.id, gc, area.Size(), area.Min, on.depth, 0, data)
	}
}
