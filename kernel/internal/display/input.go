package display

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// An event is four words, of which the first is one of these. Like the requests, they are a stored format.
const (
	eventMode = 1 + iota
	eventResize
	eventPointer
	eventKey
	eventReleaseAll
	eventPaste // its text follows it
	eventType  // so does this one's
	eventActivate
	eventClose

	eventSize     = 16
	modeFrameless = 1 << 8
	// maxQueued bounds the input that waits for a server that does not read.
	maxQueued = 4 * MaxText
)

// The reasons why input is refused.
var (
	errFull     = errors.New("the X server is not reading its input")
	errNoServer = errors.New("no X program is running")
)

func (d *Device) queue(words ...uint32) {
	for _, w := range words {
		d.events = binary.BigEndian.AppendUint32(d.events, w)
	}
	d.lastMotion = 0
}

// send drops an event if there is no server.
func (d *Device) send(kind, a, b, c uint32) error {
	if len(d.events) >= maxQueued {
		return errFull
	}
	if d.attached {
		d.queue(kind, a, b, c)
	}
	return nil
}

func (d *Device) sendText(kind uint32, text string) error {
	switch {
	case len(text) > MaxText:
		return fmt.Errorf("the text has %d bytes, and a display takes at most %d at once", len(text), MaxText)
	case !utf8.ValidString(text):
		return errors.New("the text is not UTF-8")
	}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	err := d.send(kind, uint32(len(text)), 0, 0)
	if err == nil && d.attached {
		d.events = append(d.events, text...)
	}
	return err
}

// Events returns the input that the server has yet to read.
func (d *Device) Events() []byte { return d.events }

// Consume drops the first n bytes of Events.
func (d *Device) Consume(n int) {
	if d.events, d.lastMotion = d.events[n:], d.lastMotion-n; len(d.events) == 0 {
		d.events = nil
	}
}

// Pointer moves the pointer, and then sets its buttons: bit 0 is X's button 1.
func (d *Device) Pointer(x, y int, buttons uint32) {
	moves := buttons == d.buttons
	if moves && d.lastMotion == len(d.events) && d.lastMotion >= eventSize {
		d.events = d.events[:len(d.events)-eventSize]
	}
	d.x, d.y, d.buttons = min(max(x, 0), MaxSize), min(max(y, 0), MaxSize), buttons
	if d.send(eventPointer, uint32(d.x), uint32(d.y), buttons) == nil && moves {
		d.lastMotion = len(d.events)
	}
}

// Key presses or releases the key at a position, or any key if code is empty, so that it gives
// keysym. With no keysym, the key means what it does on a US keyboard.
func (d *Device) Key(code string, keysym uint32, down bool) error {
	position := keysymAt(code)
	if position == 0 && keysym == 0 {
		return fmt.Errorf("the keyboard has no key %q", code)
	}
	var pressed uint32
	if down {
		pressed = 1
	}
	return d.send(eventKey, position, keysym, pressed)
}

// Type presses and releases a key for each character.
func (d *Device) Type(text string) error {
	if !d.attached {
		return errNoServer
	}
	return d.sendText(eventType, text)
}

// ReleaseAll lets go of every key and button.
func (d *Device) ReleaseAll() {
	d.buttons = 0
	if d.attached && len(d.events) < maxQueued+MaxText { // it must get through where a press did
		d.queue(eventReleaseAll, 0, 0, 0)
	}
}

// Paste offers text to programs as the selections CLIPBOARD and PRIMARY, and the first cut buffer.
func (d *Device) Paste(text string) error {
	err := d.sendText(eventPaste, text)
	if d.clipboard = ""; err == nil && !d.attached {
		d.clipboard = text
	}
	return err
}

// Activate shows a window, raises it and gives it the focus.
func (d *Device) Activate(id uint32) error { return d.send(eventActivate, id, 0, 0) }

// Close asks a window's program to close it, or disconnects a program that cannot be asked.
func (d *Device) Close(id uint32) error { return d.send(eventClose, id, 0, 0) }
