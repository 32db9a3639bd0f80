//go:build js

package main

// This file saves the whole machine, and starts one from what was saved.

import (
	"errors"
	"strings"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// screenKey is the item of a snapshot's data that the command line uses too.
const screenKey = "screen"

// pieces collects a file in JavaScript's memory, which unlike Go's can be given back.
type pieces struct{ list js.Value }

func (p pieces) Write(data []byte) (int, error) {
	p.list.Call("push", toJSBytes(data))
	return len(data), nil
}

// snapshot blocks while file data is on its way.
func (m *machine) snapshot(params js.Value) (any, error) {
	file := pieces{js.Global().Get("Array").New()}
	options := kernel.SnapshotOptions{Data: map[string][]byte{screenKey: []byte(textIn(params, "screen"))}}
	if err := m.kernel.Snapshot(file, options); err != nil {
		return nil, err
	}
	return js.Global().Get("Blob").New(file.list, object{"type": "application/octet-stream"}), nil
}

// restore makes the kernel, and describes what was running on it.
func (m *machine) restore(config kernel.Config, snapshot, images js.Value) (any, error) {
	if err := m.drives.insertAll(images); err != nil {
		return nil, err
	}
	restored, err := kernel.Restore(config, fromJSBytes(snapshot))
	if _, missing := errors.AsType[*vfs.MissingMediumError](err); missing {
		return nil, codedError{"snapshot-needs-medium", err}
	} else if errors.Is(err, kernel.ErrSnapshotNewer) {
		return nil, codedError{"snapshot-newer", err}
	} else if err != nil {
		return nil, codedError{"snapshot-unreadable", err}
	}
	m.kernel = restored.Kernel

	// Programs may share a terminal, and both outputs a pipe.
	known := map[any]int{}
	programs := listOf(restored.Processes, func(p *kernel.Process) any {
		program := object{"handle": m.handles.add(p), "pid": p.Pid()}
		attach := func(member string, key, stream any) {
			if known[key] == 0 {
				known[key] = m.handles.add(stream)
			}
			program[member] = known[key]
		}
		if p.Terminal != nil {
			attach("terminal", p.Terminal, &terminal{Terminal: p.Terminal})
		}
		if p.Stdin != nil {
			attach("stdin", p.Stdin, input{p.Stdin})
		}
		if p.Stdout != nil {
			attach("stdout", p.Stdout, output{p.Stdout})
		}
		if p.Stderr != nil {
			attach("stderr", p.Stderr, output{p.Stderr})
		}
		return program
	})
	return object{"screen": strings.ToValidUTF8(string(restored.Data[screenKey]), "\uFFFD"), "programs": programs}, nil
}
