//go:build !js

package jit

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/translate"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// Natively, other goroutines compile.
const (
	warmUp   = 8_000_000 // instructions that a machine interprets before it translates any
	patience = 4         // how often an address must become hot before it is translated
)

// spareCompilers leaves a core to the guest.
func spareCompilers() int { return min(max(runtime.GOMAXPROCS(0)-1, 1), 4) }

type wazeroHost struct {
	translator *translator
	runtime    wazero.Runtime
	lending    context.Context // gives each module the arena as its memory
	compiling  *sync.WaitGroup
	entry      api.Function
	stack      [2]uint64
}

// arenaMemory lends the arena to wazero as a module's memory.
type arenaMemory []byte

func (m arenaMemory) Allocate(_, _ uint64) experimental.LinearMemory { return m }
func (m arenaMemory) Reallocate(size uint64) []byte                  { return m[:size] }
func (arenaMemory) Free()                                            {}

func (h *wazeroHost) start(runtime *wasm.Module) error {
	h.close()
	ctx, t := context.Background(), h.translator
	h.runtime = wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfig().WithDebugInfoEnabled(false))
	h.compiling = new(sync.WaitGroup)
	builder := h.runtime.NewHostModuleBuilder(translate.HostModule)
	words := []api.ValueType{api.ValueTypeI32, api.ValueTypeI32}
	export := func(name string, params int, call func(stack []uint64) uint32) {
		function := api.GoFunc(func(_ context.Context, stack []uint64) { stack[0] = uint64(call(stack)) })
		builder.NewFunctionBuilder().WithGoFunction(function, words[:params], words[:1]).Export(name)
	}
	export("step", 2, func(s []uint64) uint32 { return t.step(uint32(s[0]), uint32(s[1])) })
	export("resolve", 1, func(s []uint64) uint32 { return t.resolve(uint32(s[0])) })
	if _, err := builder.Instantiate(ctx); err != nil {
		return err
	}
	h.lending = experimental.WithMemoryAllocator(ctx, arenaMemory(t.machine.Arena.Linear()))
	module, err := h.runtime.InstantiateWithConfig(h.lending, runtime.Encode(), wazero.NewModuleConfig().WithName(translate.RuntimeModule))
	if err != nil {
		return err
	}
	h.entry = module.ExportedFunction("enter")
	return nil
}

func (*wazeroHost) ready() bool { return true }

func (h *wazeroHost) compile(module *wasm.Module) <-chan instantiator {
	compiled, runtime, ctx := make(chan instantiator, 1), h.runtime, h.lending
	h.compiling.Go(func() {
		code, err := compileModule(ctx, runtime, module.Encode())
		compiled <- func() error {
			if err == nil {
				_, err = runtime.InstantiateModule(ctx, code, wazero.NewModuleConfig().WithName(""))
			}
			return err
		}
	})
	return compiled
}

func compileModule(ctx context.Context, runtime wazero.Runtime, module []byte) (_ wazero.CompiledModule, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("wazero's compiler panicked: %v", cause)
		}
	}()
	return runtime.CompileModule(ctx, module)
}

func (h *wazeroHost) enter(pc uint32, fuel int32) int32 {
	h.stack = [2]uint64{uint64(pc), uint64(fuel)}
	if err := h.entry.CallWithStack(context.Background(), h.stack[:]); err != nil {
		panic(fmt.Errorf("translated code trapped, which it never should: %w", err))
	}
	return int32(h.stack[0])
}

// close does not wait for compilations, which cannot be interrupted: the runtime is freed when they end.
func (h *wazeroHost) close() {
	if h.runtime == nil {
		return
	}
	runtime, compiling := h.runtime, h.compiling
	h.runtime, h.entry = nil, nil
	go func() {
		compiling.Wait()
		_ = runtime.Close(context.Background()) // only modules with files can fail to close
	}()
}
