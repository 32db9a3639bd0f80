// Package jit is the engine that translates hot code to WebAssembly. In a browser the modules run beside the
// emulator's own, through web/worker/jit-host.ts; elsewhere they run under package amd64 or wazero.
package jit

import (
	"fmt"
	"math"
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/translate"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/profile"
)

// DefaultCacheSize is the default of Options.CacheSize.
const DefaultCacheSize = 24 << 20

// Options configures New.
type Options struct {
	// CacheSize bounds the bytes of WebAssembly that are kept. At the bound every translation is dropped, and
	// what is still hot is translated again.
	CacheSize int
	// Eager translates all code before its first run. It is slow, and meant for tests.
	Eager bool
	// Profiles is set by Quadrant's own commands, to use and keep what other runs have learnt.
	Profiles *profile.Library
}

// Stats counts an engine's work.
type Stats struct {
	Functions    int   // translations made
	Instructions int   // guest instructions in them
	Bytes        int   // their size as WebAssembly
	Entries      int64 // passages from the interpreter into translated code
	Evictions    int   // times that the cache was emptied
	Failures     int   // modules that the host refused; their code stays interpreted
	LastFailure  error
}

// An Engine is a cpu.Engine that interprets code until it is hot, and then translates it.
type Engine struct {
	interpreter *cpu.Interpreter
	translator  translator
}

// A host runs modules.
type host interface {
	// ready reports whether the translator's own code is there. A browser downloads it late.
	ready() bool
	// start discards all modules, and instantiates the runtime.
	start(runtime *wasm.Module) error
	// compile begins on a module of translations. The channel gets one value, perhaps from another goroutine.
	compile(module *wasm.Module) <-chan instantiator
	// enter calls the runtime's function of that name.
	enter(pc uint32, fuel int32) int32
	close()
}

// An instantiator puts the functions of a compiled module into their slots. It runs on the guest's goroutine.
type instantiator func() error

// New returns an engine for the spaces of an arena. If the host turns out unable to compile, it only interprets.
func New(arena *mem.Arena, options Options) (*Engine, error) {
	offset, err := arena.Reserve(int(unsafe.Sizeof(translate.Shared{})))
	if err != nil {
		return nil, fmt.Errorf("reserving the translator's tables: %w", err)
	}
	if options.CacheSize <= 0 {
		options.CacheSize = DefaultCacheSize
	}
	e := &Engine{interpreter: cpu.NewInterpreter(arena)}
	m, t := e.interpreter.Core(), &e.translator
	t.machine, t.options, t.shared = m, options, (*translate.Shared)(arena.Pointer(offset))
	t.layout = translate.Layout{
		Registers: arena.Offset(unsafe.Pointer(m.Registers)),
		TLB:       arena.Offset(unsafe.Pointer(arena.TLB())),
		Shared:    offset,
	}
	t.units, t.watchers, t.host = map[unitKey]*unit{}, map[*core.Page][]*unit{}, newHost(t)
	if m.Translator, m.Eager = t, options.Eager; !options.Eager {
		t.compilers = spareCompilers()
	}
	return e, nil
}

// Run implements cpu.Engine.
func (e *Engine) Run(state *cpu.State, space *mem.Space, budget int64) cpu.Stop {
	e.translator.saveIfDue(space)
	e.translator.beginRun()
	e.translator.running = true
	stop := e.interpreter.Run(state, space, budget)
	e.translator.running = false
	e.translator.executed += stop.Executed
	return stop
}

// Step executes exactly one instruction, and never in translated code.
func (e *Engine) Step(state *cpu.State, space *mem.Space) cpu.Stop {
	return e.interpreter.Step(state, space)
}

// Stats returns the counts so far.
func (e *Engine) Stats() Stats { return e.translator.stats }

// Close frees the translations. The engine still works, as an interpreter.
func (e *Engine) Close() error {
	if profiles := e.translator.options.Profiles; profiles != nil {
		e.translator.save()
		profiles.Wait()
	}
	e.translator.disable()
	e.translator.abandon()
	e.translator.host.close()
	return nil
}

// A translator is the engine as the interpreter and translated code see it.
type translator struct {
	machine  *core.Machine
	options  Options
	host     host
	layout   translate.Layout
	shared   *translate.Shared
	stats    Stats
	running  bool
	disabled bool
	cache
	policy
	installer
	recaller
}

func (t *translator) disable() { t.disabled = true }

// Enter implements core.Translator.
func (t *translator) Enter(budget int64) int64 {
	m := t.machine
	if t.disabled {
		*m.Heat(m.PC) = 0
		return 0
	}
	if t.cell(m.PC) == 0 && !t.consider(m.PC) {
		return 0
	}
	fuel := int32(min(budget, math.MaxInt32/2))
	t.stats.Entries++
	left := t.host.enter(m.PC, fuel)
	t.reviewSpan()
	t.reviewPredictions(fuel - left)
	t.review()
	return int64(fuel - left)
}
