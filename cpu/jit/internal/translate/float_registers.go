package translate

import (
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// Floating-point registers overlap and change type, so their home is memory. A local only forwards the last thing
// written to one, to instructions that read it at the same size, and from one turn of a small loop to the next.

// A floatForm says what a register's local holds.
type floatForm struct {
	size    uint8 // zero for nothing
	isValue bool  // an f32 or an f64; otherwise the bits, in an i64
}

var (
	floatLoads  = [...]wasm.Opcode{isa.Word: wasm.F32Load, isa.Double: wasm.F64Load}
	floatStores = [...]wasm.Opcode{isa.Word: wasm.F32Store, isa.Double: wasm.F64Store}
)

func (e *emitter) floatAddress(r, size uint8) uint32 {
	if size == isa.Word {
		r ^= 1
	}
	return e.state + floatOffset + 4*uint32(r)
}

func (e *emitter) formLocal(r uint8, form floatForm) wasm.Local {
	switch {
	case !form.isValue:
		return e.lazy(&e.floatLocals[r][0], wasm.I64)
	case form.size == isa.Word:
		return e.lazy(&e.floatLocals[r][1], wasm.F32)
	}
	return e.lazy(&e.floatLocals[r][2], wasm.F64)
}

// forgetFloat notes that a register is written, and with it whatever overlaps.
func (e *emitter) forgetFloat(r, size uint8) {
	if e.floats[r] = (floatForm{}); size == isa.Double || e.floats[r^1].size == isa.Double {
		e.floats[r^1] = floatForm{}
	}
}

// forwardFloat pops what has been stored to a register into its local.
func (e *emitter) forwardFloat(r uint8, form floatForm) {
	e.forgetFloat(r, form.size)
	e.Set(e.formLocal(r, form))
	e.floats[r] = form
}

// setFloatBits pops an i64, with nothing beyond the size, into a register.
func (e *emitter) setFloatBits(r, size uint8) {
	e.forwardFloat(r, floatForm{size: size})
	e.Origin().Get(e.formLocal(r, e.floats[r])).Memory(stores[size], e.floatAddress(r, size))
}

// setFloatValue pops an f32 or an f64 into a register.
func (e *emitter) setFloatValue(r, size uint8) {
	e.forwardFloat(r, floatForm{size, true})
	e.Origin().Get(e.formLocal(r, e.floats[r])).Memory(floatStores[size], e.floatAddress(r, size))
}

// floatBits pushes a register as an i64.
func (e *emitter) floatBits(r, size uint8) *wasm.Code {
	switch form := e.floats[r]; {
	case r < 2:
		return e.I64(0)
	case form.size != size:
		return e.Load(loads[size], e.floatAddress(r, size))
	case !form.isValue:
		return e.Get(e.formLocal(r, form))
	case size == isa.Word:
		return e.Get(e.formLocal(r, form)).Op(wasm.I32ReinterpretF32, wasm.I64ExtendI32U)
	default:
		return e.Get(e.formLocal(r, form)).Op(wasm.I64ReinterpretF64)
	}
}

// floatValue pushes a register as an f32 or an f64.
func (e *emitter) floatValue(r, size uint8) *wasm.Code {
	switch form := e.floats[r]; {
	case r >= 2 && form.size != size:
		return e.Load(floatLoads[size], e.floatAddress(r, size))
	case r >= 2 && form.isValue:
		return e.Get(e.formLocal(r, form))
	case size == isa.Word:
		return e.floatBits(r, size).Op(wasm.I32WrapI64, wasm.F32ReinterpretI32)
	}
	return e.floatBits(r, size).Op(wasm.F64ReinterpretI64)
}

// double pushes a register as an f64.
func (e *emitter) double(r, size uint8) *wasm.Code {
	if e.floatValue(r, size); size == isa.Word {
		e.Op(wasm.F64PromoteF32)
	}
	return e.Code
}

// fetchFloats makes locals hold the values that a loop carries.
func (e *emitter) fetchFloats(carried *[64]floatForm) {
	for i, form := range carried {
		if r := uint8(i); form.isValue && e.floats[r] != form {
			e.floatValue(r, form.size).Set(e.formLocal(r, form))
			e.floats[r] = form
		}
	}
}

// carriedFloats returns the registers that the arithmetic of a plain loop reads, and only later in the turn writes.
func (el *element) carriedFloats() (carried [64]floatForm) {
	if !el.plain || !el.uses.has(floatLimit) {
		return carried
	}
	var read [64]uint8 // at what size
	var written uint64
	for _, member := range el.body {
		for _, n := range member.block.nodes {
			in := &n.in
			if in.Op < isa.FloatCopy || in.Op > isa.FloatMulSub || !isInline(in) {
				continue
			}
			for _, r := range [...]uint8{in.A, in.B, in.C, in.U} {
				if r >= 2 && written>>r&1 == 0 {
					read[r] = in.Size
				}
			}
			for _, r := range [...]uint8{in.T, in.U} {
				if written |= 1 << r; read[r] == in.Size {
					carried[r] = floatForm{in.Size, true}
				}
			}
		}
	}
	return carried
}
