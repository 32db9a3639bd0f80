package main

import (
	"bytes"
	"errors"
	"os"
	"os/signal"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/quadrant-emu/quadrant/internal/drive"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const lingerLimit = 30 * time.Second

// hostStreams joins a guest program to this process's standard streams and signals. A stream that
// is a terminal on the host is one in the guest too.
type hostStreams struct {
	loop     *drive.Loop
	terminal *kernel.Terminal
	screen   *os.File // where the terminal's output goes
	typing   bool     // standard input goes to the terminal
	raw      bool     // the host's terminal is in raw mode, and the guest's does the editing
	verbatim bool     // the host's terminal gets HP's escape sequences as they are
	input    *kernel.Input
	outputs  []hostOutput

	typed   []byte // read from the host, and not yet taken by the guest
	reading bool
	atEnd   bool
	sentEOF bool
	buffer  [64 << 10]byte

	pausable bool // SIGTERM and SIGHUP pause the machine, for a snapshot
	paused   bool
	watch    func() // if set, is called after each step
	recent   []byte // the end of the terminal's output
}

type hostOutput struct {
	pipe *kernel.Output
	file *os.File
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func sameFile(a, b *os.File) bool {
	first, err1 := a.Stat()
	second, err2 := b.Stat()
	return err1 == nil && err2 == nil && os.SameFile(first, second)
}

// spawn starts a program with streams like the host's.
func spawn(k *kernel.Kernel, program kernel.Command) (_ *kernel.Process, err error) {
	if isTerminal(os.Stdout) || isTerminal(os.Stderr) {
		if program.Terminal, err = k.NewTerminal(); err != nil {
			return nil, err
		}
	}
	if !isTerminal(os.Stdin) || !isTerminal(os.Stdout) {
		program.Stdin = k.NewInput()
	}
	if !isTerminal(os.Stdout) {
		program.Stdout = k.NewOutput()
	}
	// One pipe for both keeps their order when they go to the same place.
	if sameFile(os.Stdout, os.Stderr) {
		program.Stderr = program.Stdout
	} else if !isTerminal(os.Stderr) {
		program.Stderr = k.NewOutput()
	}
	return k.Spawn(program)
}

// follow serves a program's streams until it exits or is to be saved, and returns its status.
func (h *hostStreams) follow(k *kernel.Kernel, process *kernel.Process) (int, error) {
	h.attach(process)
	if h.raw = h.typing && isTerminal(os.Stdin); h.raw {
		saved, err := term.MakeRaw(int(os.Stdin.Fd()))
		if err != nil {
			return 0, err
		}
		defer term.Restore(int(os.Stdin.Fd()), saved) //nolint:errcheck // a terminal that has gone needs no restoring
	}
	h.forwardSignals(process)
	var status kernel.Status
	restarts := k.Restarts()
	h.loop.Run(k, func() (moved, done bool) {
		if moved = h.drain(); h.watch != nil {
			h.watch()
		}
		status, done = process.Exited()
		h.paused = h.paused && !done
		return h.feed() || moved, done || h.paused || k.Halted() != nil
	})
	// A program may exit with data on its way to another host.
	linger := time.Now().Add(lingerLimit)
	time.AfterFunc(lingerLimit, h.loop.Wake)
	if k.Draining() {
		h.loop.Run(k, func() (moved, done bool) { return false, !k.Draining() || !time.Now().Before(linger) })
	}
	// Starting the program again could restart the machine for ever, so without init a restart ends the run too.
	if halted := errors.Is(k.Halted(), kernel.ErrHalted); halted || k.Restarts() > restarts && !isInit(process) {
		h.drain()
		what := "restarted, which ends the run"
		if halted {
			what = "halted"
		}
		traceWriter{h}.Write([]byte("quadrant: the machine has been " + what + "\n")) //nolint:errcheck // there is nowhere else to say it
		return 0, nil
	}
	return status.Code, k.Halted()
}

func (h *hostStreams) attach(process *kernel.Process) {
	h.terminal, h.input, h.screen = process.Terminal, process.Stdin, os.Stdout
	h.typing = h.terminal != nil && h.input == nil
	h.atEnd = !h.typing && h.input == nil
	if process.Stdout != nil {
		h.outputs, h.screen = append(h.outputs, hostOutput{process.Stdout, os.Stdout}), os.Stderr
	}
	if process.Stderr != nil && process.Stderr != process.Stdout {
		h.outputs = append(h.outputs, hostOutput{process.Stderr, os.Stderr})
	}
	if h.terminal != nil {
		h.terminal.SetUTF8(strings.Contains(strings.ToUpper(os.Getenv("LC_ALL")+os.Getenv("LANG")), "UTF"))
		if !h.verbatim {
			h.terminal.EmulateHP(false)
		}
		h.resize()
	}
}

// release leaves the host's terminal as it was found.
func (h *hostStreams) release() {
	if h.terminal != nil {
		h.terminal.Close()
		h.drain()
	}
}

func (h *hostStreams) resize() {
	if h.terminal == nil {
		return
	}
	if columns, rows, err := term.GetSize(int(h.screen.Fd())); err == nil && rows > 0 {
		h.terminal.Resize(rows, columns)
	}
}

func (h *hostStreams) forwardSignals(process *kernel.Process) {
	arrived := make(chan os.Signal, 8)
	for sig := range guestSignals {
		signal.Notify(arrived, sig)
	}
	watchHost(arrived)
	go func() {
		for sig := range arrived {
			h.loop.Post(func() {
				if guest, ok := guestSignals[sig]; h.pausable && (guest == abi.SIGTERM || guest == abi.SIGHUP) {
					h.paused = true
				} else if ok && isInit(process) {
					_ = process.Signal(powerSwitch(guest))
				} else if ok {
					_ = process.Signal(guest)
				} else {
					h.resize()
				}
			})
		}
	}()
}

// drain copies all that the guest has written to the host.
func (h *hostStreams) drain() (moved bool) {
	for h.terminal != nil {
		n := h.terminal.Output(h.buffer[:])
		if n == 0 {
			break
		}
		h.remember(h.buffer[:n])
		if _, err := h.screen.Write(h.buffer[:n]); err != nil {
			h.terminal.Close()
		}
		moved = true
	}
	for _, out := range h.outputs {
		for n, _ := out.pipe.Get(h.buffer[:]); n > 0; n, _ = out.pipe.Get(h.buffer[:]) {
			if _, err := out.file.Write(h.buffer[:n]); err != nil {
				out.pipe.Close()
			}
			moved = true
		}
	}
	return moved
}

// feed passes input on. A pipe is read only when the guest asks, so that a program which reads
// nothing leaves the input to the next command of a script.
func (h *hostStreams) feed() (moved bool) {
	if len(h.typed) > 0 {
		var n int
		if h.typing {
			n = h.terminal.Input(h.typed)
		} else {
			n, _ = h.input.Put(h.typed)
		}
		h.typed, moved = h.typed[n:], n > 0
	}
	switch {
	case h.reading:
	case h.atEnd && len(h.typed) == 0 && h.input != nil:
		h.input.Close()
		h.input, moved = nil, true
	case h.atEnd && len(h.typed) == 0 && h.typing && !h.raw && !h.sentEOF:
		h.typed, h.sentEOF, moved = []byte{'D' & 0x1f}, true, true
	case !h.atEnd && (h.raw || len(h.typed) == 0 && (h.typing || h.input.Wanted())):
		h.reading = true
		go h.read()
	}
	return moved
}

func (h *hostStreams) read() {
	data := make([]byte, len(h.buffer))
	n, err := os.Stdin.Read(data)
	h.loop.Post(func() { h.typed, h.reading, h.atEnd = append(h.typed, data[:n]...), false, err != nil })
}

// A traceWriter prints trace lines in order with the guest's own output.
type traceWriter struct{ host *hostStreams }

func (w traceWriter) Write(line []byte) (int, error) {
	w.host.drain()
	text := line
	if w.host.raw && isTerminal(os.Stderr) {
		text = bytes.ReplaceAll(line, []byte("\n"), []byte("\r\n"))
	}
	_, err := os.Stderr.Write(text)
	return len(line), err
}
