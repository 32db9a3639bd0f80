package translate

import (
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

const minSteps, maxSteps = 8, 32

// A division is the heart of every millicode routine for quotients and remainders: a run of the pair
//
//	ds    rest,divisor,rest
//	add,c bits,bits,bits
//
// each of which shifts a bit of the dividend out of bits, and one of the quotient in.
type division struct {
	first               uint8 // what the first step reads in place of rest
	rest, divisor, bits uint8
	steps               uint64
}

func recogniseDivision(source Source, n *node) idiom {
	add, _ := source.Instruction(n.pc + 4)
	d := division{first: n.in.A, rest: n.in.T, divisor: n.in.B, bits: add.T}
	wantStep := isa.Inst{Op: isa.DivideStep, Flags: isa.SetCarry, A: d.first, B: d.divisor, T: d.rest}
	wantAdd := isa.Inst{Op: isa.Add, Flags: isa.SetCarry | isa.UseCarry, A: d.bits, B: d.bits, T: d.bits}
	for pc := n.pc; d.steps < maxSteps && isAt(source, pc, wantStep) && isAt(source, pc+4, wantAdd); pc += 8 {
		d.steps, wantStep.A = d.steps+1, d.rest
	}
	if d.steps < minSteps || !areDistinct(d.rest, d.divisor, d.bits) {
		return nil
	}
	n.in = wantAdd // the instruction that emit finishes with
	return &d
}

func isAt(source Source, addr uint32, want isa.Inst) bool {
	in, ok := source.Instruction(addr)
	return ok && in == want
}

func (d *division) extent() (uint32, effect) {
	state := setOf(d.bits, carryBit, divideStep)
	return 2 * uint32(d.steps), effect{uses: state | setOf(d.first, d.divisor), defines: state | setOf(d.rest, carryBits), exposes: true}
}

// emit divides once. The steps do not restore: each adds or subtracts the divisor, by the quotient's previous bit.
// Together they take away the divisor times the quotient with its last bit set, which gives all 64 bits of rest.
func (d *division) emit(e *emitter) {
	sign, dividend, quotient := e.scratch.x, e.scratch.y, e.scratch.result
	_, f := d.extent()
	e.fetch(f.uses)
	e.get(d.divisor).Op(wasm.I64Extend32S).I64(63).Op(wasm.I64ShrS).Set(sign)
	magnitude := func() *wasm.Code {
		return e.get(d.divisor).Get(sign).Op(wasm.I64Xor).Get(sign).Op(wasm.I64Sub)
	}

	// It is a division only if the first step takes the divisor's magnitude from something smaller.
	e.get(divideStep).Get(sign).Op(wasm.I64Eq)
	e.word(d.first)
	magnitude().Op(wasm.I32WrapI64, wasm.I32GeU, wasm.I32Or)
	e.interpretIf()

	e.get(carryBit).I64(32).Op(wasm.I64Shl)
	e.word(d.bits).Op(wasm.I64ExtendI32U, wasm.I64Or).I64(33 - d.steps).Op(wasm.I64ShrU).Tee(dividend)
	e.word(d.first).Op(wasm.I64ExtendI32U).I64(d.steps).Op(wasm.I64Shl, wasm.I64Or)
	magnitude().Op(wasm.I32WrapI64, wasm.I64ExtendI32U, wasm.I64DivU).Set(quotient)

	e.get(d.first).I64(d.steps).Op(wasm.I64Shl).Get(dividend).Op(wasm.I64Or)
	magnitude().Get(quotient).I64(1).Op(wasm.I64Or, wasm.I64Mul, wasm.I64Sub)
	e.set(d.rest)
	e.I64(0).Get(quotient).I64(1).Op(wasm.I64And, wasm.I64Sub).Get(sign).Op(wasm.I64Xor)
	e.set(divideStep)

	// The last addition is done as it stands, for the sake of its carry bits.
	e.get(d.bits).I64(d.steps-1).Op(wasm.I64Shl).Get(quotient).I64(1).Op(wasm.I64ShrU, wasm.I64Or)
	e.set(d.bits)
	e.Get(quotient).I64(1).Op(wasm.I64And)
	e.set(carryBit)
	e.compute(&e.node.in)
}
