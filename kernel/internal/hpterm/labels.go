package hpterm

// This file has the eight function keys: what programs make them send, and their labels.

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strconv"
)

const (
	keyCount   = 8
	messageKey = keyCount // stands for the message that can replace the labels
	labelWidth = 8
	labelRows  = 2
	// usualRows is what programs for HP's terminals take for granted, so the labels do not take from it.
	usualRows = 24
	// labelsCommand is the number of the OSC sequence for a screen with Buttons; see docs.
	labelsCommand = "2392"
)

// What a key does with its text.
const (
	typesText     = 0
	showsText     = 1
	transmitsText = 2 // with a carriage return
)

type functionKey struct {
	defined bool   `save:"defined"`
	manner  int    `save:"manner"`
	label   []byte `save:"label"`
	text    []byte `save:"text"`
}

type keyBank struct {
	keys    [keyCount]functionKey `save:"keys"`
	message []byte                `save:"message"`
	visible bool                  `save:"visible"`
	titled  bool                  `save:"titled"` // they are in the window's title

	// The label and the text of a key follow the sequence that gives their lengths.
	target      int    `save:"target"`
	wanted      int    `save:"wanted"`
	labelLength int    `save:"labelLength"`
	taken       []byte `save:"taken"`
}

func (b *keyBank) expect(target, labelLength, textLength int) {
	b.labelLength = min(max(labelLength, 0), longestSequence)
	b.target, b.wanted, b.taken = target, b.labelLength+min(max(textLength, 0), longestSequence), nil
}

func (t *Terminal) defineKey(list []parameter) {
	key, manner, labelLength, textLength, defines := 1, typesText, 0, 0, false
	for _, p := range list {
		switch p.letter {
		case 'K':
			key, defines = p.value, true
		case 'A':
			manner = p.value
		case 'D':
			labelLength, defines = p.value, true
		case 'L':
			textLength, defines = p.value, true
		case 'E':
			if p.value >= 1 && p.value <= keyCount && t.keys.keys[p.value-1].manner != showsText {
				t.Replies = append(t.Replies, t.press(p.value-1)...)
			}
		}
	}
	if t.keys.expect(key-1, labelLength, textLength); !defines || key < 1 || key > keyCount {
		t.keys.target = -1
		return
	}
	k := &t.keys.keys[key-1]
	if textLength != 0 { // a negative length empties it, and none keeps it
		k.defined, k.manner, k.text = true, manner, nil
	}
	if labelLength < 0 {
		k.label = []byte{' '}
	}
}

func (t *Terminal) takeKeyText(c byte) {
	b := &t.keys
	b.taken = append(b.taken, c)
	if b.wanted--; b.wanted > 0 || b.target < 0 {
		return
	}
	label, text := b.taken[:b.labelLength], b.taken[b.labelLength:]
	switch {
	case b.target == messageKey:
		b.message, b.visible = label, true
	case len(label) > 0:
		b.keys[b.target].label = label
	}
	if len(text) > 0 {
		b.keys[b.target].text = text
	}
	t.showKeys()
}

// press returns what a key, from 0, sends to the program.
func (t *Terminal) press(key int) []byte {
	switch k := t.keys.keys[key]; {
	case !k.defined:
		return []byte{escape, byte('p' + key), '\r'}
	case k.manner == showsText:
		t.Write(k.text)
		return nil
	case k.manner == transmitsText:
		return append(slices.Clip(k.text), '\r')
	default:
		return k.text
	}
}

// padded fits text to a width, and keeps a program from putting controls into the sequences that carry its labels.
func padded(text []byte, width int) []byte {
	row := bytes.Repeat([]byte{' '}, width)
	for i, c := range text[:min(len(text), width)] {
		if c >= ' ' && c < 0x7f || c >= 0xa0 {
			row[i] = c
		}
	}
	return row
}

// label returns the two rows of a key's label, joined.
func (b *keyBank) label(key int) []byte {
	text := b.keys[key].label
	if text == nil {
		text = []byte("   f" + strconv.Itoa(key+1))
	}
	return padded(text, labelRows*labelWidth)
}

// labelRow returns one row of all the labels, or of the message.
func (b *keyBank) labelRow(row int, before, after string) (text []byte) {
	const width = 80
	if b.message != nil {
		return padded(b.message, labelRows*width)[row*width:][:width]
	}
	for key := range keyCount {
		if key == keyCount/2 {
			text = append(text, "        "...)
		}
		text = slices.Concat(text, []byte(before), b.label(key)[row*labelWidth:][:labelWidth], []byte(after+" "))
	}
	return text
}

// showKeys puts the labels where there is room for them: on buttons, below the program's rows, or in the title.
func (t *Terminal) showKeys() {
	s, b := &t.screen, &t.keys
	switch {
	case !b.visible:
	case t.Buttons:
		t.send("\x1b]" + labelsCommand + ";" + hex.EncodeToString(padded(b.message, len(b.message))))
		for key := range keyCount {
			t.send(";" + hex.EncodeToString(b.label(key)))
		}
		t.send("\a")
	case s.rows >= usualRows+labelRows:
		if s.reserved == 0 {
			t.reserveRows()
		}
		t.drawKeys()
	default:
		b.titled = true
		t.send("\x1b]2;")
		for key := range keyCount {
			t.send("F" + strconv.Itoa(key+1) + " " + string(bytes.Join(bytes.Fields(b.label(key)), []byte{' '})) + "  ")
		}
		t.send("\a")
	}
}

func (t *Terminal) reserveRows() {
	s := &t.screen
	// This scrolls if the cursor is in the way.
	t.send("\n\n")
	t.control('A', labelRows)
	for range s.row + labelRows - s.bottom() {
		s.deleteLine(0)
	}
	s.reserved = labelRows
	s.place(s.row, s.column)
	t.setRegion()
}

func (t *Terminal) drawKeys() {
	t.send("\x1b7\x1b[m\x1b[?7l")
	for row := range labelRows {
		t.control('H', t.screen.bottom()+2+row)
		t.control('K')
		if t.keys.visible {
			t.send(string(t.keys.labelRow(row, "\x1b[7m", "\x1b[m")))
		}
	}
	t.send("\x1b[?7h\x1b8")
}

func (t *Terminal) hideKeys() {
	wasVisible := t.keys.visible
	switch t.keys.visible = false; {
	case !wasVisible:
	case t.Buttons:
		t.send("\x1b]" + labelsCommand + ";\a")
	case t.screen.reserved > 0:
		t.drawKeys()
		t.screen.reserved = 0
		t.setRegion()
	}
	if t.keys.titled {
		t.keys.titled = false
		t.send("\x1b]2;\a")
	}
}
