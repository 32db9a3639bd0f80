//go:build js

package main

// This file serves the calls on terminals.

import (
	"errors"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/kernel"
)

var errTerminalClosed = codedError{"closed", errors.New("the terminal is closed")}

type terminal struct {
	*kernel.Terminal
	// typed is what the guest has had no room for. It is offered as one piece, so that the kernel
	// sees a Ctrl-C at its end.
	typed  []byte
	taken  int // bytes that have left typed
	closed bool
}

func (m *machine) openTerminal(params js.Value) task {
	return func() (any, error) {
		opened, err := m.kernel.NewTerminal()
		if err != nil {
			return nil, about("cannot open another terminal", err)
		}
		t := &terminal{Terminal: opened}
		t.SetUTF8(true)
		t.resize(params)
		return m.handles.add(t), nil
	}
}

// onTerminal makes a method of an operation on a terminal that never waits.
func onTerminal(operation func(t *terminal, params js.Value) any) method {
	return func(m *machine, params js.Value) task {
		return func() (any, error) {
			t, err := held[*terminal](m, handleIn(params))
			if err != nil {
				return nil, errTerminalClosed
			}
			return operation(t, params), nil
		}
	}
}

func (t *terminal) resize(params js.Value) any {
	t.Resize(params.Get("rows").Int(), params.Get("columns").Int())
	return nil
}

func (t *terminal) setUTF8(params js.Value) any {
	t.SetUTF8(params.Get("on").Truthy())
	return nil
}

func (t *terminal) emulateHP(js.Value) any {
	t.EmulateHP(true)
	return nil
}

func (t *terminal) foreground(js.Value) any { return t.Foreground() }

func (t *terminal) Read(p []byte) (int, error) { return t.Output(p), nil }

func (t *terminal) Close() error {
	t.closed = true
	t.Terminal.Close()
	return nil
}

func (m *machine) typeKeys(t *terminal, keys []byte) task {
	t.typed = append(t.typed, keys...)
	end := t.taken + len(t.typed)
	return func() (any, error) {
		if t.closed {
			return nil, errTerminalClosed
		}
		count := t.Input(t.typed)
		t.typed, t.taken = t.typed[count:], t.taken+count
		m.stirred = m.stirred || count > 0
		if t.taken < end {
			return nil, errNotYet
		}
		return nil, nil
	}
}
