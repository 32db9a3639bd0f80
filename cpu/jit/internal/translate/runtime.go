package translate

import (
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// The names under which modules are linked. The runtime imports the engine's functions from HostModule, and in a
// browser the memory too; translations import everything from RuntimeModule.
const (
	HostModule    = "host"
	RuntimeModule = "runtime"
)

// A translated function returns an address, to which one of these may be added.
const (
	stop       = 1 // the interpreter is to go on there
	bounce     = 2 // it is a jump, not a return; in the stack parameter, this bit allows that answer
	stopInSlot = 3 // like stop, with the back of the queue in the registers
)

// The results of the engine's step function.
const (
	StepNext = iota
	StepNullify
	StepStop
)

// stackBudget is what translated code may use of the host's stack. A worker has about 500 KB in all.
const stackBudget = 256 << 10

var shared *Shared

const (
	gapsOffset          = uint32(unsafe.Offsetof(shared.Gaps))
	lastGapOffset       = uint32(unsafe.Offsetof(shared.LastGap))
	missedOffset        = uint32(unsafe.Offsetof(shared.Missed))
	surprisesOffset     = uint32(unsafe.Offsetof(shared.Surprises))
	lastSurprisedOffset = uint32(unsafe.Offsetof(shared.LastSurprised))
	entriesOffset       = uint32(unsafe.Offsetof(shared.Entries))
	spanOffset          = uint32(unsafe.Offsetof(shared.Span))
	jumpSiteOffset      = uint32(unsafe.Offsetof(shared.JumpSite))
	jumpTargetOffset    = uint32(unsafe.Offsetof(shared.JumpTarget))
)

const (
	guestSignature = iota
	oneWordSignature
	twoWordSignature
	predicateSignature
	fusedSignature
)

var signatures = func() []wasm.Signature {
	words, doubles := []wasm.Type{wasm.I32, wasm.I32, wasm.I32, wasm.I32}, []wasm.Type{wasm.F64, wasm.F64, wasm.F64}
	return []wasm.Signature{
		guestSignature:     {Params: words, Results: words[:2]},
		oneWordSignature:   {Params: words[:1], Results: words[:1]},
		twoWordSignature:   {Params: words[:2], Results: words[:1]},
		predicateSignature: {Params: doubles, Results: words[:1]},
		fusedSignature:     {Params: doubles, Results: doubles[:1]},
	}
}()

// The functions of a translation's module. The first is the engine's, and has the same index in the runtime.
const (
	stepFunction = iota
	exactSumFunction
	exactProductFunction
	fusedSingleFunction
	fusedDoubleFunction
	selfFunction
)

var runtimeImports = []wasm.Import{
	stepFunction:         {Module: RuntimeModule, Name: "step", Signature: twoWordSignature},
	exactSumFunction:     {Module: RuntimeModule, Name: "exactSum", Signature: predicateSignature},
	exactProductFunction: {Module: RuntimeModule, Name: "exactProduct", Signature: predicateSignature},
	fusedSingleFunction:  {Module: RuntimeModule, Name: "fusedSingle", Signature: fusedSignature},
	fusedDoubleFunction:  {Module: RuntimeModule, Name: "fusedDouble", Signature: fusedSignature},
	{Module: RuntimeModule, Name: "table", Kind: wasm.TableKind, Size: Slots},
	{Module: RuntimeModule, Name: "memory", Kind: wasm.MemoryKind},
}

// Runtime returns the module that holds the function table and exports enter(pc, fuel), which runs translated code
// and returns the fuel left. It defines a memory of memorySize bytes, or if that is zero imports one.
func Runtime(layout Layout, memorySize int) *wasm.Module {
	m := wasm.Module{Signatures: signatures, TableSize: Slots, SlotCount: 1, MemoryPages: uint32(memorySize >> 16)}
	for i, in := range runtimeImports[:exactSumFunction] {
		in.Module = HostModule
		m.Imports, m.Exports = append(m.Imports, in), append(m.Exports, wasm.Export{Name: in.Name, Index: uint32(i)})
	}
	resolve := uint32(len(m.Imports))
	m.Imports = append(m.Imports, wasm.Import{Module: HostModule, Name: "resolve", Signature: oneWordSignature})
	if memorySize == 0 {
		m.Imports = append(m.Imports, wasm.Import{Module: HostModule, Name: "memory", Kind: wasm.MemoryKind})
	}
	m.Functions = []wasm.Function{
		{Name: "miss", Signature: guestSignature, Code: miss(layout, resolve)},
		{Name: "enter", Signature: twoWordSignature, Code: enter(layout)},
		{Name: "exactSum", Signature: predicateSignature, Code: exactSum(layout)},
		{Name: "exactProduct", Signature: predicateSignature, Code: exactProduct(layout)},
		{Name: "fusedSingle", Signature: fusedSignature, Code: fusedSingle()},
		{Name: "fusedDouble", Signature: fusedSignature, Code: fusedDouble()},
	}
	for i, f := range m.Functions {
		m.Exports = append(m.Exports, wasm.Export{Name: f.Name, Index: resolve + 1 + uint32(i)})
	}
	m.Exports = append(m.Exports, wasm.Export{Name: "table", Kind: wasm.TableKind}, wasm.Export{Name: "memory", Kind: wasm.MemoryKind})
	return &m
}

func loadCells(c *wasm.Code, layout Layout, addr wasm.Local) *wasm.Code {
	return c.Get(addr).I32(mem.PageShift).Op(wasm.I32ShrU).I32(2).Op(wasm.I32Shl).Memory(wasm.I32Load, layout.Shared)
}

// loadCell pushes the cell of an address of the running space.
func loadCell(c *wasm.Code, layout Layout, addr wasm.Local) *wasm.Code {
	return loadCells(c, layout, addr).Get(addr).I32(mem.PageMask).Op(wasm.I32And, wasm.I32Add).Memory(wasm.I32Load, 0)
}

// callCell calls the function of a cell, whose arguments are on the stack.
func callCell(c *wasm.Code, cell wasm.Local) *wasm.Code {
	return c.Get(cell).I32(slotMask).Op(wasm.I32And).CallIndirect(guestSignature)
}

// miss is the function in slot 0. The page may only be new since the last change of space; otherwise it stops.
func miss(layout Layout, resolve uint32) *wasm.Code {
	c := wasm.NewCode(guestParams)
	absent := c.Block()
	loadCells(c, layout, target).BrIf(absent)
	c.Get(target).I32(core.GatewayPage).Op(wasm.I32Sub).I32(mem.PageSize).Op(wasm.I32LtU).BrIf(absent)
	c.Get(target).Call(resolve).Tee(label).Op(wasm.I32Eqz).BrIf(absent)
	callCell(c.Get(label).Get(target).Get(fuel).Get(stack), label).Op(wasm.Return).End()
	c.I32(0).Get(target).Memory(wasm.I32Store, layout.Shared+missedOffset)
	return c.Get(target).I32(stop).Op(wasm.I32Or).Get(fuel)
}

func enter(layout Layout) *wasm.Code {
	const pc, fuel = 0, 1
	c := wasm.NewCode(2)
	cell := c.NewLocal(wasm.I32)
	done, again := c.Block(), c.Loop()
	callCell(loadCell(c, layout, pc).Tee(cell).Get(pc).Get(fuel).I32(stackBudget), cell)
	c.Set(fuel).Tee(pc).I32(stop).Op(wasm.I32And).BrIf(done)
	c.Get(fuel).I32(1).Op(wasm.I32Sub).Tee(fuel).I32(0).Op(wasm.I32GeS).BrIf(again).End().End()

	c.Get(pc).I32(3).Op(wasm.I32And).I32(stopInSlot).Op(wasm.I32Eq)
	c.I32(0).Get(pc).I32(^uint32(3)).Op(wasm.I32And).Tee(pc).Memory(wasm.I32Store, layout.Registers+pcOffset)
	c.Op(wasm.I32Eqz).If()
	return c.I32(0).Get(pc).I32(4).Op(wasm.I32Add).Memory(wasm.I32Store, layout.Registers+nextOffset).End().Get(fuel)
}
