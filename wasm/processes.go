//go:build js

package main

// This file serves the calls that start programs and follow them.

import (
	"slices"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// input and output make the kernel's pipe ends into streams.
type (
	input  struct{ pipe *kernel.Input }
	output struct{ pipe *kernel.Output }
)

func (in input) Write(p []byte) (int, error) {
	count, err := in.pipe.Put(p)
	if err != nil {
		err = abi.EPIPE
	}
	return count, err
}

func (in input) Close() error {
	in.pipe.Close()
	return nil
}

func (out output) Read(p []byte) (int, error) { return out.pipe.Get(p) }

func (out output) Close() error {
	out.pipe.Close()
	return nil
}

// A launch is a command as a call gives it, whose account is still to be looked up.
type launch struct {
	kernel.Command
	account string
}

func launchIn(params js.Value) launch {
	return launch{
		Command: kernel.Command{
			Argv: namesIn(params, "argv"), Env: namesIn(params, "env"), Path: nameIn(params, "path"), Dir: nameIn(params, "cwd"),
			Init: params.Get("init").Truthy(),
		},
		account: nameIn(params, "user"),
	}
}

func (m *machine) start(l launch) (started object, err error) {
	user := m.user
	if l.account != "" {
		if user, err = m.findAccount(l.account); err != nil {
			return nil, err
		}
	}
	l.User = &kernel.User{UID: user.uid, GID: user.gid, Name: user.name, Home: user.home}
	l.Env = slices.Concat([]string{"SHELL=" + user.shell}, m.env, l.Env)
	l.Dir = absolute(user.home, l.Dir)
	process, err := m.kernel.Spawn(l.Command)
	if err != nil {
		return nil, err
	}
	return object{"handle": m.handles.add(process), "pid": process.Pid()}, nil
}

func (m *machine) spawn(params js.Value) task {
	l := launchIn(params)
	l.Stdin, l.Stdout, l.Stderr = m.kernel.NewInput(), m.kernel.NewOutput(), m.kernel.NewOutput()
	return func() (any, error) {
		started, err := m.start(l)
		if err != nil {
			return nil, err
		}
		started["stdin"] = m.handles.add(input{l.Stdin})
		started["stdout"] = m.handles.add(output{l.Stdout})
		started["stderr"] = m.handles.add(output{l.Stderr})
		return started, nil
	}
}

func (m *machine) spawnOnTerminal(params js.Value) task {
	l, handle := launchIn(params), handleIn(params)
	return func() (any, error) {
		t, err := held[*terminal](m, handle)
		if err != nil {
			return nil, errTerminalClosed
		}
		l.Terminal = t.Terminal
		return m.start(l)
	}
}

// wait frees the process's handle once it has ended.
func (m *machine) wait(params js.Value) task {
	handle := handleIn(params)
	return func() (any, error) {
		process, err := held[*kernel.Process](m, handle)
		if err != nil {
			return nil, err
		}
		status, exited := process.Exited()
		if !exited {
			return nil, errNotYet
		}
		exit := object{"status": status.Code, "signal": nil}
		if status.Signal != 0 {
			exit["signal"] = int(status.Signal)
		}
		return exit, m.handles.close(handle)
	}
}

func (m *machine) kill(params js.Value) task {
	handle, signal := handleIn(params), abi.Signal(params.Get("signal").Int())
	return func() (any, error) {
		process, err := held[*kernel.Process](m, handle)
		if err != nil {
			return nil, nil // it has ended already
		}
		return nil, about("signal", process.Signal(signal))
	}
}
