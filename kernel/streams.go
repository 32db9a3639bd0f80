package kernel

import (
	"io"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/hpterm"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
)

// A Terminal is the keyboard and screen of a guest terminal. None of its methods blocks.
type Terminal struct {
	k   *Kernel          `save:"k"`
	pty *stream.Pty      `save:"pty"`
	hp  *hpterm.Terminal `save:"hp"` // nil unless EmulateHP was called
}

// NewTerminal connects a terminal of 24 rows and 80 columns. The first one is also /dev/console.
func (k *Kernel) NewTerminal() (*Terminal, error) {
	p, err := stream.NewScreen(k.machine())
	if err != nil {
		return nil, err
	}
	return &Terminal{k: k, pty: p}, nil
}

// Input types bytes, and returns how many there was room for: offer the rest again after a Step.
// An interrupt character always gets through, and discards the bytes before it.
func (t *Terminal) Input(data []byte) int {
	if t.hp != nil {
		return t.translateInput(data)
	}
	return t.pty.Receive(t.k.machine(), data)
}

// Output moves bytes for the screen into buffer, and returns how many. Programs that write wait
// while the embedder does not call it.
func (t *Terminal) Output(buffer []byte) int {
	if t.hp != nil {
		return t.translateOutput(buffer)
	}
	n := copy(buffer, t.pty.Line.Output())
	t.pty.Sent(n)
	return n
}

// Resize sets the size of the screen, and tells the foreground job.
func (t *Terminal) Resize(rows, columns int) {
	if t.hp != nil {
		t.hp.Resize(rows, columns)
		rows -= t.hp.Reserved()
	}
	t.pty.Resize(t.k.machine(), abi.Winsize{Row: uint16(rows), Col: uint16(columns)})
}

// SetUTF8 says whether the keyboard sends UTF-8, so that erase removes whole characters.
func (t *Terminal) SetUTF8(on bool) {
	if t.pty.Line.UTF8 = on; t.hp != nil {
		t.hp.UTF8 = on
	}
}

// Foreground returns the process group that has the terminal, or 0.
func (t *Terminal) Foreground() int { return int(t.pty.Foreground) }

// Close hangs the terminal up. Output then still has what takes HP's labels off the screen.
func (t *Terminal) Close() {
	if t.hp != nil {
		t.hp.Close()
	}
	if !t.pty.HungUp {
		t.pty.HangUp(t.k.machine())
	}
}

// An Input is a pipe from the embedder to a program.
type Input struct {
	k      *Kernel      `save:"k"`
	pipe   *stream.Pipe `save:"pipe"`
	closed bool         `save:"closed"`
}

// NewInput returns a pipe for Command.Stdin.
func (k *Kernel) NewInput() *Input { return &Input{k: k, pipe: stream.NewInput(k.machine())} }

// Put returns how many of the bytes there was room for: offer the rest again after a Step.
// Its error is io.ErrClosedPipe once no program can read them.
func (in *Input) Put(data []byte) (int, error) {
	if in.closed {
		return 0, io.ErrClosedPipe
	}
	return in.pipe.Put(in.k.machine(), data)
}

// Wanted reports whether a program has asked for more than has been put.
func (in *Input) Wanted() bool { return in.pipe.Wanted() && !in.closed }

// Close gives the program an end of file after what has been put.
func (in *Input) Close() {
	if !in.closed {
		in.closed = true
		in.pipe.CloseInput(in.k.machine())
	}
}

// An Output is a pipe from a program to the embedder.
type Output struct {
	pipe *stream.Pipe `save:"pipe"`
}

// NewOutput returns a pipe for Command.Stdout, Command.Stderr or both.
func (k *Kernel) NewOutput() *Output { return &Output{stream.NewOutput(k.machine())} }

// Get moves what has been written into buffer, which may be nothing yet. Its error is io.EOF once
// every program has closed the pipe and it is empty. Programs wait while it is full.
func (out *Output) Get(buffer []byte) (int, error) { return out.pipe.Get(buffer) }

// Close makes further writes fail with SIGPIPE.
func (out *Output) Close() { out.pipe.CloseOutput() }
