//go:build !js

package jit

import (
	"context"
	"fmt"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/translate"
)

// wazero takes far longer to compile than a browser's baseline compiler, and the native interpreter is faster.
const (
	warmUp        = 150_000_000 // instructions that a machine interprets before it translates any
	patience      = 64          // how often an address must become hot before it is translated
	checkedBounds = true
)

type wazeroHost struct {
	translator *translator
	runtime    wazero.Runtime
	entry      api.Function
	stack      [2]uint64
}

func newHost(t *translator) host { return &wazeroHost{translator: t} }

// arenaMemory lends the arena to wazero as a module's memory.
type arenaMemory []byte

func (m arenaMemory) Allocate(_, _ uint64) experimental.LinearMemory { return m }
func (m arenaMemory) Reallocate(size uint64) []byte                  { return m[:size] }
func (arenaMemory) Free()                                            {}

func (h *wazeroHost) start(runtime []byte) error {
	if err := h.close(); err != nil {
		return err
	}
	ctx, t := context.Background(), h.translator
	h.runtime = wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfig().WithDebugInfoEnabled(false))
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
	ctx = experimental.WithMemoryAllocator(ctx, arenaMemory(t.machine.Arena.Linear()))
	module, err := h.runtime.InstantiateWithConfig(ctx, runtime, wazero.NewModuleConfig().WithName(translate.RuntimeModule))
	if err != nil {
		return err
	}
	h.entry = module.ExportedFunction("enter")
	return nil
}

func (*wazeroHost) ready() bool { return true }

func (h *wazeroHost) install(module []byte) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("wazero's compiler panicked: %v", cause)
		}
	}()
	_, err = h.runtime.InstantiateWithConfig(context.Background(), module, wazero.NewModuleConfig().WithName(""))
	return err
}

func (h *wazeroHost) enter(pc uint32, fuel int32) int32 {
	h.stack = [2]uint64{uint64(pc), uint64(fuel)}
	if err := h.entry.CallWithStack(context.Background(), h.stack[:]); err != nil {
		panic(fmt.Errorf("translated code trapped, which it never should: %w", err))
	}
	return int32(h.stack[0])
}

func (h *wazeroHost) close() error {
	if h.runtime == nil {
		return nil
	}
	runtime := h.runtime
	h.runtime, h.entry = nil, nil
	return runtime.Close(context.Background())
}
