package translate

import (
	"math"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/internal/ieee"
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// The host's result is the guest's, and changes no flag, in two cases. Nearly always, rounding is to nearest, the
// inexact flag is already set, and the result is in the normal range. Otherwise the result may be exact, which the
// runtime checks. All else goes to the interpreter.
const (
	statusInexact = uint32(ieee.Inexact) << core.StatusFlagShift
	statusUnusual = 3<<core.StatusModeShift | uint32(ieee.Underflow) // these matter even to an exact result
)

// loadFloatLimit pushes the largest double if an inexact result needs no attention, and otherwise -1. So one comparison
// checks both the status register and a result's range.
func (e *emitter) loadFloatLimit() {
	e.F64(math.MaxFloat64).F64(-1).Load(wasm.I32Load, e.state+statusOffset)
	e.I32(statusInexact|statusUnusual|uint32(ieee.Inexact)).Op(wasm.I32And).I32(statusInexact).Op(wasm.I32Eq, wasm.Select)
}

func isInlineFloat(in *isa.Inst) bool {
	switch {
	case in.Size == isa.Quad || in.Len == isa.Quad || in.Op == isa.FloatIdentify:
		return false
	case in.Op == isa.FloatTest:
		return in.Imm == isa.TestSimple
	case in.Op == isa.FloatMulAdd || in.Op == isa.FloatMulSub:
		return in.T >= 2 && in.U >= 2
	}
	return in.Op == isa.FloatCompare || in.T >= 2
}

func (e *emitter) floatLocal(i int) wasm.Local { return e.lazy(&e.scratch.floats[i], wasm.F64) }

// A floatResult is a value on its way to a register, with the operands that it came from.
type floatResult struct {
	op      isa.Op
	t, size uint8
	a, b, r wasm.Local
}

func (e *emitter) newResult(index int, op isa.Op, t, size uint8) floatResult {
	return floatResult{op, t, size, e.floatLocal(3 * index), e.floatLocal(3*index + 1), e.sizedLocal(3*index+2, size)}
}

func (e *emitter) sizedLocal(i int, size uint8) wasm.Local {
	if size == isa.Word {
		return e.lazy(&e.scratch.singles[i], wasm.F32)
	}
	return e.floatLocal(i)
}

// widened pushes some locals as doubles.
func (e *emitter) widened(locals ...wasm.Local) *wasm.Code {
	for _, l := range locals {
		if e.Get(l); e.TypeOf(l) == wasm.F32 {
			e.Op(wasm.F64PromoteF32)
		}
	}
	return e.Code
}

// round pops a double into the result, rounded to its format.
func (e *emitter) round(f floatResult) {
	if f.size == isa.Word {
		e.Op(wasm.F32DemoteF64)
	}
	e.Set(f.r)
}

func (e *emitter) binary(index int, op isa.Op, t, a, b, size uint8) floatResult {
	f := e.newResult(index, op, t, size)
	f.a, f.b = e.sizedLocal(3*index, size), e.sizedLocal(3*index+1, size)
	add := [...]wasm.Opcode{isa.Word: wasm.F32Add, isa.Double: wasm.F64Add}[size]
	e.floatValue(a, size).Tee(f.a)
	e.floatValue(b, size).Tee(f.b).Op(add + wasm.Opcode(op-isa.FloatAdd)).Set(f.r)
	return f
}

// commit stores results if they all need no attention, and otherwise has the interpreter do the instruction.
func (e *emitter) commit(results ...floatResult) {
	e.fetch(1 << floatLimit)
	done, store, unusual := e.Block(), e.Block(), e.Block()
	for _, f := range results {
		if f.op != isa.FloatAdd && f.op != isa.FloatSub { // a sum that is tiny is exact
			smallest := [...]float64{isa.Word: 0x1p-126, isa.Double: 0x1p-1022}[f.size]
			e.widened(f.r).Op(wasm.F64Abs).F64(smallest).Op(wasm.F64Le).Hint(false).BrIf(unusual)
		}
		e.widened(f.r).Op(wasm.F64Abs).Get(e.local(floatLimit)).Op(wasm.F64Le, wasm.I32Eqz).Hint(false).BrIf(unusual)
	}
	e.Br(store).End()
	for i, f := range results {
		if e.isExact(f); i > 0 {
			e.Op(wasm.I32And)
		}
	}
	e.BrIf(store)
	e.stepFloat()
	for _, f := range results {
		e.Load(floatLoads[f.size], e.floatAddress(f.t, f.size)).Set(f.r)
	}
	e.Br(done).End()
	for _, f := range results {
		e.Origin().Get(f.r).Memory(floatStores[f.size], e.floatAddress(f.t, f.size))
	}
	e.End()
	for _, f := range results {
		e.Get(f.r)
		e.forwardFloat(f.t, floatForm{f.size, true})
	}
}

// stepFloat is step on a side path. Of what is cached, it can change only the status.
func (e *emitter) stepFloat() {
	if e.step(); e.cached.has(floatLimit) {
		e.loadFloatLimit()
		e.Set(e.local(floatLimit))
	}
}

func (e *emitter) isExact(f floatResult) {
	switch f.op {
	case isa.FloatAdd:
		e.widened(f.a, f.b, f.r).Call(exactSumFunction)
	case isa.FloatSub:
		e.widened(f.a, f.b).Op(wasm.F64Neg)
		e.widened(f.r).Call(exactSumFunction)
	case isa.FloatMul:
		e.widened(f.a, f.b, f.r).Call(exactProductFunction)
	case isa.FloatDiv:
		e.widened(f.r, f.b, f.a).Call(exactProductFunction)
	case isa.FloatSqrt:
		e.widened(f.r, f.r, f.a).Call(exactProductFunction)
	case isa.FloatFused:
		e.I32(0)
	default:
		e.Get(f.a).F64(0)
		e.widened(f.r).Call(exactSumFunction)
	}
}

func (e *emitter) float(in *isa.Inst) {
	switch in.Op {
	case isa.FloatCopy, isa.FloatAbs, isa.FloatNegate, isa.FloatNegateAbs:
		e.floatSign(in)
	case isa.FloatAdd, isa.FloatSub, isa.FloatMul, isa.FloatDiv:
		e.commit(e.binary(0, in.Op, in.T, in.A, in.B, in.Size))
	case isa.FloatMulAdd, isa.FloatMulSub:
		product := e.binary(0, isa.FloatMul, in.T, in.A, in.B, in.Size)
		e.commit(product, e.binary(1, isa.FloatAdd+in.Op-isa.FloatMulAdd, in.U, in.U, in.C, in.Size))
	case isa.FloatSqrt, isa.FloatRound:
		f, op := e.newResult(0, in.Op, in.T, in.Size), wasm.F64Sqrt
		if in.Op == isa.FloatRound {
			op = wasm.F64Nearest
		}
		e.double(in.A, in.Size).Tee(f.a).Op(op)
		e.round(f)
		e.commit(f)
	case isa.FloatFused:
		f := e.newResult(0, in.Op, in.T, in.Size)
		if e.double(in.A, in.Size); in.Has(isa.Negate) {
			e.Op(wasm.F64Neg)
		}
		e.double(in.B, in.Size)
		if e.double(in.C, in.Size); in.Size == isa.Word {
			e.Call(fusedSingleFunction)
		} else {
			e.Call(fusedDoubleFunction)
		}
		e.round(f)
		e.commit(f)
	case isa.FloatToFloat:
		f := e.newResult(0, in.Op, in.T, in.Len)
		e.double(in.A, in.Size).Tee(f.a)
		e.round(f)
		e.commit(f)
	case isa.IntToFloat:
		e.intToFloat(in)
	case isa.FloatToInt:
		e.floatToInt(in)
	case isa.FloatCompare:
		e.floatCompare(in)
	case isa.FloatTest:
		e.Load(wasm.I32Load, e.state+statusOffset).I32(core.CompareBit(in)).Op(wasm.I32And)
	default:
		e.floatBits(in.A, isa.Word)
		e.floatBits(in.B, isa.Word).Op(wasm.I64Mul)
		e.setFloatBits(in.T&^1, isa.Double)
	}
}

func (e *emitter) floatSign(in *isa.Inst) {
	if in.Op == isa.FloatCopy && e.floats[in.A] == (floatForm{in.Size, true}) {
		e.floatValue(in.A, in.Size)
		e.setFloatValue(in.T, in.Size)
		return
	}
	sign := uint64(1) << (8<<in.Size - 1)
	switch e.floatBits(in.A, in.Size); in.Op {
	case isa.FloatAbs:
		e.I64(^sign).Op(wasm.I64And)
	case isa.FloatNegate:
		e.I64(sign).Op(wasm.I64Xor)
	case isa.FloatNegateAbs:
		e.I64(sign).Op(wasm.I64Or)
	}
	e.setFloatBits(in.T, in.Size)
}

func (e *emitter) intToFloat(in *isa.Inst) {
	f, n := e.newResult(0, isa.FloatAdd, in.T, in.Len), e.scratch.x
	if e.floatBits(in.A, in.Size); in.Size == isa.Word && in.Has(isa.Signed) {
		e.Op(wasm.I64Extend32S)
	}
	e.Tee(n).Op(wasm.F64ConvertI64S).Set(f.a)
	switch {
	case in.Size == isa.Word && in.Len == isa.Double:
		e.Get(f.a)
		e.setFloatValue(in.T, in.Len)
		return
	case in.Size == isa.Double: // one that a double may not hold becomes a NaN, for the interpreter
		e.Get(f.a).F64(math.NaN()).Get(n)
		if in.Has(isa.Signed) {
			e.I64(1 << 52).Op(wasm.I64Add)
		}
		e.I64(1<<53).Op(wasm.I64LtU, wasm.Select).Set(f.a)
	}
	e.F64(0).Set(f.b).Get(f.a)
	e.round(f)
	e.commit(f)
}

func (e *emitter) floatToInt(in *isa.Inst) {
	value, whole, op := e.floatLocal(0), e.floatLocal(1), wasm.F64Nearest
	if in.Has(isa.Zero) {
		op = wasm.F64Trunc
	}
	limit := 0x1p63
	if in.Len == isa.Word {
		if limit = 0x1p32; in.Has(isa.Signed) {
			limit = 0x1p31
		}
	}
	e.fetch(1 << floatLimit)
	done := e.Block()
	if e.double(in.A, in.Size).Tee(value).Op(op).Tee(whole).Op(wasm.F64Abs).F64(limit).Op(wasm.F64Lt); !in.Has(isa.Signed) {
		e.Get(whole).F64(0).Op(wasm.F64Ge, wasm.I32And)
	}
	e.Get(whole).Get(value).Op(wasm.F64Eq).Get(e.local(floatLimit)).F64(0).Op(wasm.F64Gt, wasm.I32Or, wasm.I32And)
	e.Hint(true).If()
	e.Origin().Get(whole).Op(wasm.I64TruncF64S).Memory(stores[in.Len], e.floatAddress(in.T, in.Len)).Br(done).End()
	e.stepFloat()
	e.End()
	e.forgetFloat(in.T, in.Len)
}

func (e *emitter) floatCompare(in *isa.Inst) {
	a, b, status, bit := e.floatLocal(0), e.floatLocal(1), e.scratch.entry, core.CompareBit(in)
	done := e.Block()
	e.double(in.A, in.Size).Tee(a).Get(a).Op(wasm.F64Ne)
	e.double(in.B, in.Size).Tee(b).Get(b).Op(wasm.F64Ne, wasm.I32Or).Hint(false).If()
	e.stepFloat()
	e.Br(done).End()

	e.Origin().Load(wasm.I32Load, e.state+statusOffset).Tee(status)
	if in.C == 0 {
		e.I32(^uint32(core.StatusQueue | core.StatusCompare)).Op(wasm.I32And)
		e.Get(status).I32(1).Op(wasm.I32ShrU).I32(core.StatusQueue&^core.StatusQueueHead).Op(wasm.I32And, wasm.I32Or)
		e.Get(status).I32(5).Op(wasm.I32ShrU).I32(core.StatusQueueHead).Op(wasm.I32And, wasm.I32Or)
	} else {
		e.I32(^bit).Op(wasm.I32And)
	}
	// By the condition's bits for greater, less and equal.
	switch relations := in.Imm / isa.FloatEqual; relations {
	case 0, 7:
		e.I32(uint32(relations & 1))
	default:
		e.Get(a).Get(b).Op([...]wasm.Opcode{1: wasm.F64Eq, wasm.F64Lt, wasm.F64Le, wasm.F64Gt, wasm.F64Ge, wasm.F64Ne}[relations])
	}
	e.I32(bit).Op(wasm.I32Mul, wasm.I32Or).Memory(wasm.I32Store, e.state+statusOffset).End()
}
