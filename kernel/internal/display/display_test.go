package display

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/draw"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// The test's server has these in its memory.
const (
	argumentAt = 0x10000
	listsAt    = 0x11000
	sourceAt   = 0x20000
	frameAt    = 0x40000
	memoryEnd  = 0x80000
)

type server struct {
	*Device
	t     *testing.T
	space *mem.Space
}

func (s *server) Space() *mem.Space { return s.space }
func (*server) Client(fd int32) int { return int(fd) + 100 }

func (s *server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func newServer(t *testing.T, width, height, depth int) *server {
	s := &server{t: t}
	arena, err := mem.NewArena(mem.ArenaOptions{})
	s.must(err)
	s.space = arena.NewSpace()
	s.must(s.space.Map(mem.Region{Addr: argumentAt, Length: memoryEnd - argumentAt, Prot: mem.Read | mem.Write}))
	s.Device, err = New(width, height, depth, false)
	s.must(err)
	s.Attach()
	s.must(s.tell(requestFrame, words(frameAt, uint32(width), uint32(height))))
	return s
}

func words(values ...uint32) []byte {
	data, _ := binary.Append(nil, binary.BigEndian, values)
	return data
}

func (s *server) put(addr uint32, data []byte) {
	if fault := s.space.Write(addr, data); fault != nil {
		s.t.Fatal(fault)
	}
}

func (s *server) tell(request uint32, message []byte) error {
	s.put(listsAt, message)
	s.put(argumentAt, words(listsAt, uint32(len(message))))
	_, _, err := s.Control(s.space, request, argumentAt)
	return err
}

func noise(random *rand.Rand, n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(random.Uint32())
	}
	return data
}

func TestPatchesAddUpToTheScreen(t *testing.T) {
	const width, height = 301, 97
	for depth, pixelSize := range map[int]int{8: 1, 24: 4} {
		s, random := newServer(t, width, height, depth), rand.New(rand.NewPCG(1, 1))
		stride, palette := (width*pixelSize+3)&^3, noise(random, 4*paletteSize)
		frame, canvas := make([]byte, stride*height), image.NewRGBA(image.Rect(0, 0, width, height))
		for round := range 100 {
			for range random.IntN(4) {
				copy(frame[random.IntN(len(frame)):], noise(random, random.IntN(400)))
				palette[random.IntN(len(palette))]++
			}
			s.put(frameAt, frame)
			s.must(s.tell(requestPalette, palette))
			for _, patch := range s.Update(s).Patches {
				draw.Draw(canvas, patch.Rect, patch, patch.Rect.Min, draw.Src)
			}
			for i := range width * height {
				colour := frame[i/width*stride+i%width*pixelSize:]
				if depth == 8 {
					colour = palette[4*int(colour[0]):]
				}
				if got := canvas.Pix[4*i:][:4]; !bytes.Equal(got[:3], colour[1:4]) || got[3] != 0xff {
					t.Fatalf("depth %d, round %d: pixel %d is % x, not % x", depth, round, i, got, colour[1:4])
				}
			}
			if !bytes.Equal(s.Screenshot(s).Pix, canvas.Pix) || s.Changed() || len(s.Update(s).Patches) > 0 {
				t.Fatalf("depth %d, round %d: the screenshot differs, or there is more to tell", depth, round)
			}
		}
	}
}

func TestBadMessagesAreRefused(t *testing.T) {
	s := newServer(t, 64, 64, 8)
	for name, c := range map[string]struct {
		request uint32
		message []byte
	}{
		"a huge frame":        {requestFrame, words(frameAt, MaxSize+1, 64)},
		"an unaligned frame":  {requestFrame, words(frameAt+1, 64, 64)},
		"a short palette":     {requestPalette, words(1)},
		"a huge cursor":       {requestCursor, words(1<<31, 2, 0, 0)},
		"a stray hot spot":    {requestCursor, words(1, 1, 1, 0, 0)},
		"more boxes than fit": {requestDesktop, words(0, 1<<30, 0)},
		"a title cut short":   {requestDesktop, words(0, 0, 1, 7, 3, 0, 0, 0, 9, 0)},
		"a stray pointer":     {requestPointer, words(1<<20, 0)},
	} {
		if err := s.tell(c.request, c.message); !errors.Is(err, abi.EINVAL) {
			t.Errorf("%s: %v", name, err)
		}
	}
	s.must(s.tell(requestFrame, words(0xfffff000, MaxSize, 64))) // which is not mapped
	s.must(s.tell(requestClipboard, []byte("a\xffb")))
	if update := s.Update(s); update.Width != MaxSize || *update.Clipboard != "a\uFFFDb" {
		t.Errorf("the update is %d wide, with the text %q", update.Width, *update.Clipboard)
	}
}

func TestInputIsBounded(t *testing.T) {
	s := newServer(t, 64, 64, 8)
	s.Consume(len(s.Events()))
	for _, buttons := range []uint32{0, 0, 1, 1, 1, 0} {
		s.Pointer(len(s.Events()), 7, buttons)
	}
	// Only motions that follow each other are merged.
	if want := words(eventPointer, 16, 7, 0, eventPointer, 16, 7, 1, eventPointer, 48, 7, 1, eventPointer, 48, 7, 0); !bytes.Equal(s.Events(), want) {
		t.Errorf("the events are % x", s.Events())
	}
	for range maxQueued / MaxText {
		s.must(s.Type(strings.Repeat("x", MaxText)))
	}
	if err := s.Key("KeyA", 0, true); !errors.Is(err, errFull) {
		t.Errorf("a key for a deaf server: %v", err)
	}
	if s.ReleaseAll(); !bytes.HasSuffix(s.Events(), words(eventReleaseAll, 0, 0, 0)) {
		t.Error("the release of all keys was dropped")
	}
	if s.Detach(); !errors.Is(s.Type("x"), errNoServer) || len(s.Events()) > 0 {
		t.Error("input was kept for no server")
	}
}
