package jit

import (
	"errors"
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

const (
	warmUp        = 2_000_000 // instructions that a machine interprets before it translates any
	patience      = 4         // how often an address must become hot before it is translated
	checkedBounds = false     // browsers use guard pages
)

// The other side of these is web/worker/jit-host.ts. Engines are told apart by a number.

//go:wasmimport quadrant_jit instantiate
func instantiate(engine uint32, isRuntime bool, module unsafe.Pointer, size uint32) bool

//go:wasmimport quadrant_jit ready
func ready() bool

//go:wasmimport quadrant_jit select
func selectEngine(engine uint32)

//go:wasmimport quadrant_jit release
func release(engine uint32)

//go:wasmimport quadrant_jit enter
func enter(pc uint32, fuel int32) int32

var (
	engines uint32      // how many there have been
	current *translator // the one whose runtime enter leads to
)

// Only translated code calls these two, which the linter cannot see.
var _, _ = step, resolve

//go:wasmexport jitStep
func step(pc, next uint32) uint32 { return current.step(pc, next) }

//go:wasmexport jitResolve
func resolve(addr uint32) uint32 { return current.resolve(addr) }

func spareCompilers() int { return 0 }

type browserHost struct {
	translator *translator
	number     uint32
}

func newHost(t *translator) host {
	engines++
	return &browserHost{translator: t, number: engines}
}

func (h *browserHost) instantiate(isRuntime bool, m *wasm.Module) error {
	module := m.Encode()
	if !instantiate(h.number, isRuntime, unsafe.Pointer(&module[0]), uint32(len(module))) {
		return errors.New("the browser refused a module; its console has the reason")
	}
	return nil
}

func (*browserHost) ready() bool { return ready() }

func (h *browserHost) start(runtime *wasm.Module) error {
	current = nil
	return h.instantiate(true, runtime)
}

// compile leaves all to the instantiator: a browser compiles each function when it is first called.
func (h *browserHost) compile(module *wasm.Module) <-chan instantiator {
	compiled := make(chan instantiator, 1)
	compiled <- func() error { return h.instantiate(false, module) }
	return compiled
}

func (h *browserHost) enter(pc uint32, fuel int32) int32 {
	if current != h.translator {
		current = h.translator
		selectEngine(h.number)
	}
	return enter(pc, fuel)
}

func (h *browserHost) close() {
	current = nil
	release(h.number)
}
