package translate

import (
	"math/bits"
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// Beyond the general registers, these are cached in locals.
const (
	sp = 30

	sar        = 32
	divideStep = 33
	carryBit   = 34 // the carry out of the word, derived from the carry bits
	floatLimit = 35 // derived from the status register: see loadFloatLimit
	carryBits  = 36 // never cached, but in the sets so that dead results can be found

	registerCount = 37
)

var offsets core.Registers

const (
	floatOffset  = 8 * core.FloatBase
	statusOffset = floatOffset + 4
	carryOffset  = uint32(unsafe.Offsetof(offsets.Carry))
	pcOffset     = uint32(unsafe.Offsetof(offsets.PC))
	nextOffset   = uint32(unsafe.Offsetof(offsets.NextPC))
	spaceOffset  = uint32(unsafe.Offsetof(offsets.SR))
)

func offsetOf(r uint8) uint32 {
	switch r {
	case sar:
		return uint32(unsafe.Offsetof(offsets.SAR))
	case divideStep:
		return uint32(unsafe.Offsetof(offsets.DivideStep))
	}
	return 8 * uint32(r)
}

// A registerSet has a bit for each register but r0.
type registerSet uint64

const everything = ^registerSet(0)

func setOf(registers ...uint8) (set registerSet) {
	for _, r := range registers {
		set |= 1 << r
	}
	return set &^ 1
}

func (s registerSet) has(r uint8) bool { return s>>r&1 != 0 }

// An effect is what a node does to the registers. Only defines must be exact.
type effect struct {
	uses, defines registerSet
	exposes       bool // the state before the node may be seen
	plain         bool // it is an integer or memory instruction, translated by itself
}

func effectOf(n *node) effect {
	in := &n.in
	if n.kind == leave || n.kind == choose {
		return effect{exposes: true}
	}
	if n.idiom != nil {
		_, f := n.idiom.extent()
		return f
	}
	if n.kind != instruction || !isInline(in) {
		return effect{defines: everything, exposes: true}
	}
	f := effect{plain: true, uses: setOf(in.A, in.B), defines: setOf(in.T), exposes: in.Has(isa.TrapOverflow|isa.TrapCondition) || n.expected != 0}
	switch {
	case in.Op == isa.Nop: // its register fields are only for the disassembler
		return effect{}
	case in.Op >= isa.FloatIdentify:
		return effect{uses: setOf(floatLimit), exposes: in.Op >= isa.FloatSqrt && in.Op <= isa.FloatCompare}
	case in.Op >= isa.Load && in.Op <= isa.Prefetch:
		if f.exposes = true; in.Has(isa.Float) || in.Op == isa.Prefetch {
			f.defines = 0
		} else if in.Op != isa.Load && in.Op != isa.LoadAndClear {
			f.uses, f.defines = f.uses|f.defines, 0
		}
		if in.Has(isa.Modify) {
			f.defines |= setOf(in.B)
		}
	case in.Op == isa.Deposit && !in.Has(isa.Zero):
		f.uses |= f.defines
	case in.Op == isa.DivideStep:
		f.uses, f.defines = f.uses|setOf(carryBit, divideStep), f.defines|setOf(divideStep)
	case in.Op == isa.MoveToSpace:
		f.defines = 0
	case in.Op == isa.MoveToSAR || in.Op == isa.MoveToSARComplement:
		f.uses, f.defines = setOf(in.A), setOf(sar)
	case in.Op == isa.AddBranch || in.Op == isa.MoveBranch:
		f.defines = setOf(in.B)
	}
	if n.guarded {
		f.uses, f.plain = f.uses|f.defines, false
	}
	if in.Has(isa.Variable) {
		f.uses |= setOf(sar)
	}
	if in.Has(isa.UseCarry) {
		f.uses |= setOf(carryBit)
	}
	if in.Has(isa.SetCarry) {
		f.defines |= setOf(carryBits, carryBit)
	}
	return f
}

// facts is what is known at a point of the code, on every path to it.
type facts struct {
	cached  registerSet // whose locals hold their values
	aligned [32]uint8   // how many low bits of each register are zero
	windows [windowCount]window
	spans   [32]span
	floats  [64]floatForm // by the number of the register's word
}

// meet keeps only what also holds in other.
func (f *facts) meet(other *facts) {
	f.cached &= other.cached
	for r := range f.aligned {
		f.aligned[r], f.spans[r] = min(f.aligned[r], other.aligned[r]), f.spans[r].meet(other.spans[r])
	}
	for i, form := range f.floats {
		if form != other.floats[i] {
			f.floats[i] = floatForm{}
		}
	}
	for i := range f.windows {
		if f.windows[i] != other.windows[i] {
			f.windows[i] = window{}
		}
	}
}

func (e *emitter) local(r uint8) wasm.Local {
	if e.locals[r] == 0 {
		if r == floatLimit {
			e.locals[r] = e.NewLocal(wasm.F64)
		} else {
			e.locals[r] = e.NewLocal(wasm.I64)
		}
	}
	return e.locals[r]
}

// fetch makes the locals of some registers hold their values.
func (e *emitter) fetch(set registerSet) {
	for missing := set &^ e.cached; missing != 0; missing &= missing - 1 {
		r := uint8(bits.TrailingZeros64(uint64(missing)))
		switch r {
		case carryBit:
			e.Load(wasm.I64Load32U, e.state+carryOffset).I64(31).Op(wasm.I64ShrU)
		case floatLimit:
			e.loadFloatLimit()
		default:
			e.Load(wasm.I64Load, e.state+offsetOf(r))
		}
		e.Set(e.local(r))
	}
	e.cached |= set
}

// get pushes a register. Code that is conditional within a node must fetch its registers beforehand.
func (e *emitter) get(r uint8) *wasm.Code {
	if r == 0 {
		return e.I64(0)
	}
	e.fetch(1 << r)
	return e.Get(e.local(r))
}

// word pushes the low half of a register as an i32.
func (e *emitter) word(r uint8) *wasm.Code { return e.get(r).Op(wasm.I32WrapI64) }

// set pops a register's new value, and stores it unless it is replaced before anything can see it.
func (e *emitter) set(r uint8) {
	if r == 0 {
		e.Op(wasm.Drop)
		return
	}
	if e.node.guarded {
		e.get(r).Get(e.scratch.holds).Op(wasm.I32Eqz, wasm.Select)
	}
	e.Set(e.local(r))
	e.cached, e.unstored = e.cached|1<<r, e.unstored|1<<r
	if r < 32 {
		e.aligned[r], e.spans[r] = 0, span{}
	}
	if r == sp {
		e.windows = [windowCount]window{}
	}
	if r != carryBit && e.visible.has(r) {
		e.Origin().Get(e.local(r)).Memory(wasm.I64Store, e.state+offsetOf(r))
		e.unstored &^= 1 << r
	}
}

const maxAlignment = 32

func (e *emitter) alignment(r uint8) uint8 {
	if r == 0 {
		return maxAlignment
	}
	return e.aligned[r]
}

// setOffset sets t to b + offset, and carries over what is known of b.
func (e *emitter) setOffset(t, b uint8, offset int32) {
	aligned, windows := min(e.alignment(b), uint8(bits.TrailingZeros32(uint32(offset)))), e.windows
	moved := e.spans[b].moved(offset)
	switch {
	case b == 0:
		e.I64(uint64(offset))
	case offset == 0:
		e.get(b)
	default:
		e.get(b).I64(uint64(offset)).Op(wasm.I64Add)
	}
	e.set(t)
	if t != 0 {
		e.aligned[t] = aligned
	}
	if t == b {
		e.spans[t] = moved
	}
	if t == sp && b == sp && aligned >= windowShift {
		for i := range windows {
			windows[i].index -= offset >> windowShift
		}
		e.windows = windows
	}
}
