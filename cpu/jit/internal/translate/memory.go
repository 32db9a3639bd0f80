package translate

import (
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// A window is 64 aligned bytes of the stack, whose host address is in a local. They cannot straddle a page, so one
// look at the TLB serves all the saves of a prologue.
type window struct {
	index  int32    // counted from sp
	access mem.Prot // none if the window is not in use
}

const (
	windowShift = 6
	windowCount = 2
)

var (
	loads  = [...]wasm.Opcode{wasm.I64Load8U, wasm.I64Load16U, wasm.I64Load32U, wasm.I64Load}
	stores = [...]wasm.Opcode{wasm.I64Store8, wasm.I64Store16, wasm.I64Store32, wasm.I64Store}
)

// sumAddress pushes b + index<<shift + offset as an i32.
func (e *emitter) sumAddress(b, index, shift uint8, offset int32) *wasm.Code {
	if e.word(b); index != 0 {
		if e.word(index); shift != 0 {
			e.I32(uint32(shift)).Op(wasm.I32Shl)
		}
		e.Op(wasm.I32Add)
	}
	if offset != 0 {
		e.I32(uint32(offset)).Op(wasm.I32Add)
	}
	return e.Code
}

// loadEntry pushes the TLB's entry for an offset from the address local.
func (e *emitter) loadEntry(access mem.Prot, offset uint32) *wasm.Code {
	table := e.request.Layout.TLB
	if access == mem.Write {
		table += uint32(unsafe.Offsetof(mem.TLB{}.Write))
	}
	if e.Get(e.scratch.address); offset != 0 {
		e.I32(offset).Op(wasm.I32Add)
	}
	return e.I32(mem.PageShift).Op(wasm.I32ShrU).I32(2).Op(wasm.I32Shl).Memory(wasm.I32Load, table)
}

// lookUp leaves in the entry local the TLB's entry for the address local, which must be a multiple of 1<<check.
// On a miss the interpreter takes over. A call that came back here would be quicker then, but would double the
// time that the host takes to compile.
func (e *emitter) lookUp(access mem.Prot, check uint8) {
	s := &e.scratch
	if last := e.predictions[e.node.pc]; last != 0 {
		e.lookUpPredicted(last, check)
		return
	}
	found := e.Block()
	if check != 0 {
		unaligned := e.Block()
		e.Get(s.address).I32(1<<check - 1).Op(wasm.I32And).Hint(false).BrIf(unaligned)
	}
	e.loadEntry(access, 0).Tee(s.entry).Hint(true).BrIf(found)
	if check != 0 {
		e.End()
	}
	e.interpret(e.node)
	e.End()
}

// locate pushes the host address of an operand, less the offset that it returns.
func (e *emitter) locate(in *isa.Inst, access mem.Prot) uint32 {
	s, index, offset := &e.scratch, in.A, in.Imm
	if in.Has(isa.After) {
		index, offset = 0, 0
	}
	regular := offset&(1<<in.Size-1) == 0 && (index == 0 || in.Shift+e.aligned[index] >= in.Size)
	if in.B == sp && index == 0 && regular && e.request.AlignedStack {
		return e.stackWindow(offset, access) ^ core.Swizzle(in.Size)
	}
	if within, shared := e.locateInSpan(in, access); shared {
		return within
	}

	e.sumAddress(in.B, index, in.Shift, offset).Set(s.address)
	check := in.Size
	if regular && e.aligned[in.B] >= in.Size {
		check = 0
	} else if regular {
		e.aligned[in.B] = in.Size
	}
	e.lookUp(access, check)
	if e.Get(s.address); in.Size < isa.Word {
		e.I32(core.Swizzle(in.Size)).Op(wasm.I32Xor)
	}
	e.Get(s.entry).Op(wasm.I32Add)
	return 0
}

// stackWindow pushes the host address of the window that holds sp+offset, and returns the offset within it.
func (e *emitter) stackWindow(offset int32, access mem.Prot) uint32 {
	s, index := &e.scratch, offset>>windowShift
	w, host := &e.windows[index&(windowCount-1)], e.lazy(&s.windows[index&(windowCount-1)], wasm.I32)
	for i := range e.windows {
		if w := e.windows[i]; w.index == index && w.access >= access {
			e.Get(s.windows[i])
			return uint32(offset) & (1<<windowShift - 1)
		}
	}
	if e.aligned[sp] < windowShift {
		e.word(sp).I32(1<<windowShift - 1).Op(wasm.I32And).Hint(false).If()
		e.countGap()
		e.interpret(e.node)
		e.End()
		e.aligned[sp] = windowShift
	}
	e.sumAddress(sp, 0, 0, index<<windowShift).Set(s.address)
	e.lookUp(access, 0)
	e.Get(s.address).Get(s.entry).Op(wasm.I32Add).Tee(host)
	*w = window{index, access}
	return uint32(offset) & (1<<windowShift - 1)
}

func (e *emitter) modifyBase(in *isa.Inst) {
	switch {
	case !in.Has(isa.Modify):
	case in.A == 0:
		e.setOffset(in.B, in.B, in.Imm)
	default:
		e.get(in.B)
		e.get(in.A)
		e.by(wasm.I64Shl, in.Shift).Op(wasm.I64Add)
		e.set(in.B)
	}
}

// exchangeHalves converts a doubleword between a register's order and a page's.
func (e *emitter) exchangeHalves(size uint8) {
	if size == isa.Double {
		e.by(wasm.I64Rotl, mem.DoubleRotate)
	}
}

func (e *emitter) memory(in *isa.Inst) {
	s := &e.scratch
	switch in.Op {
	case isa.Prefetch:
		e.modifyBase(in)
	case isa.Store:
		offset := e.locate(in, mem.Write)
		if in.Has(isa.Float) {
			e.floatBits(in.T, in.Size)
		} else {
			e.get(in.T)
		}
		e.exchangeHalves(in.Size)
		e.Memory(stores[in.Size], mem.EntryBias+offset)
		e.modifyBase(in)
	case isa.Load:
		e.Memory(loads[in.Size], mem.EntryBias+e.locate(in, mem.Read))
		e.exchangeHalves(in.Size)
		if e.modifyBase(in); in.Has(isa.Float) {
			e.setFloatBits(in.T, in.Size)
		} else {
			e.set(in.T)
		}
	case isa.LoadAndClear:
		offset := mem.EntryBias + e.locate(in, mem.Write)
		e.Tee(s.address).Memory(loads[in.Size], offset).Get(s.address).I64(0).Memory(stores[in.Size], offset)
		e.exchangeHalves(in.Size)
		e.modifyBase(in)
		e.set(in.T)
	default:
		e.storeBytes(in)
	}
}

func (e *emitter) storeBytes(in *isa.Inst) {
	s, within, offset := &e.scratch, uint32(1)<<in.Size-1, in.Imm
	if in.Has(isa.After) {
		offset = 0
	}
	e.I64(allOnes >> (64 - 8<<in.Size))
	e.sumAddress(in.B, 0, 0, offset).Tee(s.address).I32(within).Op(wasm.I32And).I32(3).Op(wasm.I32Shl)
	if e.Op(wasm.I64ExtendI32U, wasm.I64ShrU); in.Op == isa.StoreBytesEnd {
		e.I64(allOnes).Op(wasm.I64Xor)
	}
	stored := s.y
	e.Set(stored).Get(s.address).I32(^within).Op(wasm.I32And).Set(s.address)
	e.lookUp(mem.Write, 0)

	e.Get(s.address).Get(s.entry).Op(wasm.I32Add).Tee(s.address).Get(s.address).Memory(loads[in.Size], mem.EntryBias)
	e.exchangeHalves(in.Size)
	e.Tee(s.x)
	e.get(in.T).Op(wasm.I64Xor).Get(stored).Op(wasm.I64And).Get(s.x).Op(wasm.I64Xor)
	e.exchangeHalves(in.Size)
	e.Memory(stores[in.Size], mem.EntryBias)
	if in.Has(isa.Modify) {
		e.get(in.B).I64(uint64(in.Imm)).Op(wasm.I64Add).I64(^uint64(within)).Op(wasm.I64And)
		e.set(in.B)
	}
}
