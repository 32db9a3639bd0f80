package translate

import "github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"

// Link returns a module that, when instantiated, puts translations into the slots from first on. Each must be at the
// Index that it was requested with.
//
// If memorySize is not zero the module defines a memory of that many bytes, which the host must make the same as the
// runtime's. wazero reaches such a memory with one load fewer than an imported one.
func Link(translations []Result, first uint32, memorySize int) *wasm.Module {
	m := wasm.Module{Signatures: signatures, Slot: first, SlotCount: len(translations), MemoryPages: uint32(memorySize >> 16)}
	for _, in := range runtimeImports {
		if in.Kind != wasm.MemoryKind || memorySize == 0 {
			m.Imports = append(m.Imports, in)
		}
	}
	for _, t := range translations {
		m.Functions = append(m.Functions, t.Function)
	}
	return &m
}
