package display

// This file decodes the accelerator's commands. They follow struct drawing of device.h, whose lists are X's own structures.

import (
	"image"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	maxClipBoxes = 256
	// A command ends between two items once it has cost this many instructions, and the server gives it the rest again.
	commandBudget = 400_000
	// batch is how many items are read from a list at once.
	batch = 128
)

// The words of a command.
const (
	atTarget = iota
	atStride
	atBits
	atClip
	atClipCount
	atItems
	atWidths
	atCount
	atX
	atY
	atInk
	atSource = iota + 3
	atSourceStride
	atSourceBits
	atSourceWidth
	atSourceHeight
	atSourceX
	atSourceY
	commandWords

	// Glyphs have no source, and use its words otherwise.
	atBackdrop = atSourceWidth // its ascent and height
	atTop      = atSourceY
)

// A surface is pixels in the server's memory.
type surface struct {
	addr, stride uint32
	bits         int // in a pixel
}

func (s surface) row(y int) uint32 { return s.addr + uint32(y)*s.stride }

// An accelerator holds one command, and room for carrying it out.
type accelerator struct {
	memory
	command        [commandWords]uint32
	target, source surface
	clip           []image.Rectangle
	ink            ink
	cost           int

	pattern              pattern
	strip                strip
	items, widths        [2 * maxClipBoxes]uint32
	targetRow, sourceRow [MaxSize + 2]uint32
}

func (a *accelerator) point(at int) image.Point {
	return image.Pt(int(int32(a.command[at])), int(int32(a.command[at+1])))
}

// draw carries out a command, and returns how many of its items are done.
func (a *accelerator) draw(space *mem.Space, request, addr uint32) (done uint32, err error) {
	a.memory, a.cost = newMemory(space), 0
	if !a.decode(addr) {
		err = abi.EINVAL
	} else if done = a.perform(request); done == 0 {
		err = abi.EINVAL
	}
	if a.fault != nil {
		err = a.fault
	}
	a.memory = memory{}
	return done, err
}

// decode sees to it that no item can take longer than the filling of the largest screen.
func (a *accelerator) decode(addr uint32) bool {
	c := a.load(addr&^3, a.command[:])
	a.target = surface{c[atTarget], c[atStride], int(c[atBits])}
	a.source = surface{c[atSource], c[atSourceStride], int(c[atSourceBits])}
	a.ink = ink{c[atInk], c[atInk+1], c[atInk+2], c[atInk+3]}
	addresses := addr | c[atTarget] | c[atStride] | c[atClip] | c[atItems] | c[atWidths] | c[atSource] | c[atSourceStride]
	if a.fault != nil || addresses%4 != 0 || a.target.bits != 8 && a.target.bits != 32 || c[atClipCount] > maxClipBoxes {
		return false
	}
	a.clip = a.clip[:0]
	pixels := 0
	for boxes := a.view(c[atClip], a.items[:2*c[atClipCount]]); len(boxes) > 0; boxes = boxes[2:] {
		box := unpackBox(boxes[0], boxes[1])
		if box.Empty() || !box.In(image.Rect(0, 0, MaxSize, MaxSize)) {
			return false
		}
		a.clip, pixels = append(a.clip, box), pixels+area(box)
	}
	return a.fault == nil && pixels <= MaxSize*MaxSize
}

// perform returns 0 for a command that makes no sense.
func (a *accelerator) perform(request uint32) (done uint32) {
	switch {
	case request == requestGlyphs:
		return a.drawGlyphs()
	case request == requestCopy && a.source.bits == a.target.bits:
		for _, box := range a.clip {
			a.copyBox(box, box.Min.Add(a.point(atSourceX)))
		}
		return 1
	case request == requestCopy && a.source.bits == 1:
		for _, box := range a.clip {
			a.expandBox(box, box.Min.Add(a.point(atSourceX)))
		}
		return 1
	case request == requestCopy || !a.startPattern():
		return 0
	}
	for count := a.command[atCount]; done < count && a.cost < commandBudget && a.fault == nil; {
		if n := min(count-done, batch); request == requestSpans {
			done += a.fillSpans(done, n)
		} else {
			done += a.fillRectangles(done, n)
		}
	}
	return done
}

func (a *accelerator) fillRectangles(first, n uint32) (done uint32) {
	list, origin := a.load(a.command[atItems]+8*first, a.items[:2*n]), a.point(atX)
	for ; done < n && a.cost < commandBudget && a.fault == nil; done++ {
		at, size := unpackPoint(list[2*done]).Add(origin), list[2*done+1]
		a.fillClipped(at.X, at.Y, at.X+int(size>>16), at.Y+int(size&0xffff))
	}
	return done
}

func (a *accelerator) fillSpans(first, n uint32) (done uint32) {
	points, widths := a.load(a.command[atItems]+4*first, a.items[:n]), a.load(a.command[atWidths]+4*first, a.widths[:n])
	for ; done < n && a.cost < commandBudget && a.fault == nil; done++ {
		if len(a.clip) == 1 && a.source.bits == 0 && a.ink.and == 0 {
			if done += uint32(a.fillShortSpans(points[done:], widths[done:])); done == n {
				break
			}
		}
		at := unpackPoint(points[done])
		a.fillClipped(at.X, at.Y, at.X+int(int32(widths[done])), at.Y+1)
	}
	return done
}

func (a *accelerator) fillClipped(left, top, right, bottom int) {
	a.cost += len(a.clip) + 1
	for i := range a.clip {
		box := &a.clip[i]
		x, y := max(left, box.Min.X), max(top, box.Min.Y)
		if width, height := min(right, box.Max.X)-x, min(bottom, box.Max.Y)-y; width <= 0 || height <= 0 {
			continue
		} else if a.source.bits == 0 {
			a.fillSolid(x, y, width, height)
		} else {
			a.fillPattern(x, y, width, height)
		}
	}
}
