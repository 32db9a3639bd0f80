package jit

import (
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/amd64"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// checkedBounds says that the host spends instructions on checking each address.
var checkedBounds = !amd64.Supported

// newHost prefers package amd64, whose code takes less than half the time of wazero's.
func newHost(t *translator) host {
	if amd64.Supported && cap(t.machine.Arena.Linear()) >= amd64.Reach {
		return &amd64Host{translator: t}
	}
	return &wazeroHost{translator: t}
}

type amd64Host struct {
	translator *translator
	machine    *amd64.Machine
	entry      func(pc, fuel uint32) uint32
}

func (*amd64Host) ready() bool { return true }

func (h *amd64Host) start(runtime *wasm.Module) (err error) {
	h.close()
	t := h.translator
	h.machine, err = amd64.NewMachine(t.machine.Arena.Linear(), map[string]amd64.HostFunction{
		"step":    func(pc, next, _ uint32) uint32 { return t.step(pc, next) },
		"resolve": func(addr, _, _ uint32) uint32 { return t.resolve(addr) },
	})
	if err != nil {
		return err
	}
	if err := h.prepare(runtime)(); err != nil {
		return err
	}
	h.entry = h.machine.Function("enter")
	return nil
}

func (h *amd64Host) compile(module *wasm.Module) <-chan instantiator {
	compiled := make(chan instantiator, 1)
	go func() { compiled <- h.prepare(module) }()
	return compiled
}

func (h *amd64Host) prepare(module *wasm.Module) instantiator {
	object, err := amd64.Compile(module)
	if err != nil {
		return func() error { return err }
	}
	return func() error { return h.machine.Install(object) }
}

func (h *amd64Host) enter(pc uint32, fuel int32) int32 { return int32(h.entry(pc, uint32(fuel))) }

func (h *amd64Host) close() {
	if h.machine != nil {
		h.machine.Close()
		h.machine, h.entry = nil, nil
	}
}
