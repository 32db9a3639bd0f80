//go:build js

package main

// This file serves the calls on the display.

import (
	"image"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/kernel"
)

// X's buttons, as the bits that kernel.Display.Pointer takes.
const (
	leftButton = 1 << iota
	middleButton
	rightButton
	wheelUp
	wheelDown
)

type screen struct{ *kernel.Display }

func displayIn(params js.Value) *kernel.DisplayConfig {
	given := params.Get("display")
	if !given.Truthy() {
		return nil
	}
	return &kernel.DisplayConfig{
		Width: given.Get("width").Int(), Height: given.Get("height").Int(), Depth: given.Get("depth").Int(),
		Frameless: given.Get("frameless").Truthy(),
	}
}

func (m *machine) describeDisplay() any {
	if display := m.kernel.Display(); display != nil {
		return object{"frameless": display.Frameless()}
	}
	return nil
}

// onDisplay makes a method of an operation on the display. The page makes no such call to a machine without one.
func onDisplay(operation func(s screen, params js.Value) (any, error)) method {
	return func(m *machine, params js.Value) task {
		s := screen{m.kernel.Display()}
		return func() (any, error) { return operation(s, params) }
	}
}

func awaitDisplay(s screen, _ js.Value) (any, error) {
	if !s.Running() {
		return nil, errNotYet
	}
	return nil, nil
}

func resizeDisplay(s screen, params js.Value) (any, error) {
	return nil, s.Resize(params.Get("width").Int(), params.Get("height").Int())
}

// nextFrame answers even if nothing turns out to have changed, so that the page's pace also limits the search for changes.
func (s screen) nextFrame(js.Value) (any, error) {
	if !s.Changed() {
		return nil, errNotYet
	}
	u := s.Update()
	frame := object{
		"running": u.Running, "width": u.Width, "height": u.Height, "bell": u.Bells > 0, "pixels": pixelsOf(u.Patches...),
		"damage": listOf(u.Patches, func(patch *image.RGBA) any { return describeBox(patch.Rect) }),
	}
	if c := u.Cursor; c != nil {
		frame["cursor"] = object{"x": c.Hot.X, "y": c.Hot.Y, "width": c.Image.Rect.Dx(), "height": c.Image.Rect.Dy(), "pixels": pixelsOf(c.Image)}
	}
	if d := u.Desktop; d != nil {
		frame["scene"] = object{
			"region":  listOf(d.Covered, func(box image.Rectangle) any { return describeBox(box) }),
			"windows": listOf(d.Windows, describeWindow), "grabber": d.Grabber,
		}
	}
	if u.Clipboard != nil {
		frame["clipboard"] = *u.Clipboard
	}
	if u.Primary != nil {
		frame["selection"] = *u.Primary
	}
	return frame, nil
}

func pixelsOf(pictures ...*image.RGBA) js.Value {
	size := 0
	for _, picture := range pictures {
		size += len(picture.Pix)
	}
	pixels, at := uint8Array.New(size), 0
	for _, picture := range pictures {
		at += js.CopyBytesToJS(pixels.Call("subarray", at), picture.Pix)
	}
	return pixels
}

func describeBox(box image.Rectangle) object {
	return object{"x": box.Min.X, "y": box.Min.Y, "width": box.Dx(), "height": box.Dy()}
}

func describeWindow(w kernel.Window) any {
	window := describeBox(w.Bounds)
	window["id"], window["title"], window["pid"], window["iconic"] = w.ID, w.Title, w.Pid, w.Iconic
	return window
}

func (s screen) screenshot(js.Value) (any, error) {
	picture := s.Screenshot()
	return object{"width": picture.Rect.Dx(), "height": picture.Rect.Dy(), "pixels": pixelsOf(picture)}, nil
}

func (s screen) windows(js.Value) (any, error) {
	return listOf(s.Desktop().Windows, describeWindow), nil
}

// input carries out a DisplayInput of web/lib/protocol.ts.
func (s screen) input(params js.Value) (_ any, err error) {
	number := func(member string) int { return params.Get(member).Int() }
	switch textIn(params, "kind") {
	case "pointer":
		s.point(number("x"), number("y"), number("buttons"), number("wheel"))
	case "key":
		err = s.Key(textIn(params, "code"), uint32(number("keysym")), params.Get("down").Truthy())
	case "type":
		err = s.Type(textIn(params, "text"))
	case "clipboard":
		err = s.Paste(textIn(params, "text"))
	case "activate":
		err = s.Activate(uint32(number("id")))
	case "close":
		err = s.Close(uint32(number("id")))
	case "kill":
		err = s.Kill(number("pid"))
	case "refresh":
		s.Redraw()
	}
	return nil, err
}

func (s screen) point(x, y, domButtons, notches int) {
	var buttons uint32
	for bit, button := range [...]uint32{leftButton, rightButton, middleButton} {
		if domButtons>>bit&1 != 0 {
			buttons |= button
		}
	}
	s.Pointer(x, y, buttons)
	wheel := uint32(wheelDown)
	if notches < 0 {
		wheel, notches = wheelUp, -notches
	}
	for range notches {
		s.Pointer(x, y, buttons|wheel)
		s.Pointer(x, y, buttons)
	}
}
