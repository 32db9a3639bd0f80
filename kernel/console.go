package kernel

// This file puts HP's terminal between a guest terminal and the ANSI one that shows it.

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/hpterm"
	"github.com/quadrant-emu/quadrant/kernel/internal/ldisc"
)

// EmulateHP says that the embedder's screen and keyboard are an ANSI terminal's. From then on, programs may
// also write for HP's terminals, and Backspace sends the erase character. With buttons, the labels of the function
// keys come as the OSC sequence that docs/reference/terminal.md describes; without, they are drawn on the screen.
// Call it before Resize, and again when another screen takes over.
func (t *Terminal) EmulateHP(buttons bool) {
	if t.hp == nil {
		t.hp = &hpterm.Terminal{UTF8: t.pty.Line.UTF8}
	}
	rows := int(t.pty.Size.Row) + t.hp.Reserved()
	t.hp.Buttons = buttons
	t.Resize(rows, int(t.pty.Size.Col))
}

// translateOutput is Output for a terminal that emulates HP's.
func (t *Terminal) translateOutput(buffer []byte) int {
	// Little at a time, since one sequence may become many.
	const piece = 1 << 10
	for len(t.hp.Shown) < len(buffer) && len(t.pty.Line.Output()) > 0 {
		output := t.pty.Line.Output()
		output = output[:min(len(output), piece)]
		t.adjusting(func() {
			t.hp.Write(output)
			t.pty.Sent(len(output))
		})
	}
	n := copy(buffer, t.hp.Shown)
	t.hp.Shown = t.hp.Shown[:copy(t.hp.Shown, t.hp.Shown[n:])]
	return n
}

// adjusting runs something that may make the terminal answer, or give rows to the labels.
func (t *Terminal) adjusting(act func()) {
	size := t.pty.Size
	size.Row += uint16(t.hp.Reserved())
	act()
	size.Row -= uint16(t.hp.Reserved())
	t.pty.Resize(t.k.machine(), size)
	t.pty.Receive(t.k.machine(), t.hp.Replies) // what there is no room for is lost, as on a serial line
	t.hp.Replies = nil
}

// translateInput is Input for a terminal that emulates HP's.
func (t *Terminal) translateInput(data []byte) (taken int) {
	for taken < len(data) && t.pty.Line.Accepting() {
		length, sent := 1, []byte{t.backspace()}
		if data[taken] != hpterm.Backspace {
			if t.adjusting(func() { length, sent = t.hp.Key(data[taken:]) }); length == 0 {
				length, sent = 1, data[taken:][:1]
			}
		}
		t.pty.Receive(t.k.machine(), sent)
		taken += length
	}
	// An interrupt character gets through even when there is no room.
	return taken + t.pty.Receive(t.k.machine(), data[taken:])
}

func (t *Terminal) backspace() byte {
	settings := &t.pty.Line.Termios
	erase, edits := settings.CC[abi.VERASE], settings.Lflag&abi.ICANON != 0
	switch {
	case !edits && t.hp.Transmitting():
		return '\b'
	case erase == ldisc.Disabled || !edits && erase >= ' ': // to an editor, # is no erase character
		return hpterm.Backspace
	}
	return erase
}
