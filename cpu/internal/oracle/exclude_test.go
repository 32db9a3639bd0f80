//go:build !js

package oracle

import (
	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// This file lists all that is not compared with qemu. docs/internals/cpu.md gives the reasons, and cpu/testdata has cases for each.

// accepts reports whether qemu is a witness for an instruction.
func (p *peer) accepts(word uint32, in *isa.Inst) bool {
	if !p.wide && needsPA20(word, in) {
		return false
	}
	if opcode := word >> 26; p.wide && (opcode&0x30 == 0x10 && in.Len != 0 || in.Op == isa.AddBranch && in.Cond >= isa.BelowEqual) {
		return false // qemu-user decodes these as in wide mode
	}
	if p.version == old && in.Op < isa.FloatIdentify && !in.Has(isa.Float) {
		return false // it is here for the status register, and has many faults in the integer conditions
	}
	switch in.Op {
	case isa.StoreBytesEnd: // stdby,e stores the wrong bytes, and stby,e,m modifies after instead of before
		return in.Size == isa.Word && !in.Has(isa.Modify)
	case isa.ShiftPair: // the undefined high half of a variable rotation differs
		return !p.wide || in.Flags != isa.Variable || in.A != in.B
	case isa.DivideStep: // V and the condition are computed from the result if that replaces an operand
		return in.T != in.B && (in.T != in.A || in.Cond == isa.Never)
	case isa.Prefetch: // a load into r0 is a plain load in 1.1, and modifies no base in 2.0
		return word>>26 == 1 || p.wide && !in.Has(isa.Modify)
	case isa.Nop: // the hints for the branch target stack upset nullification
		return word>>26 != 0x3a
	case isa.Branch:
		return word>>13&7 != 4 // b,l,push does not link
	case isa.Illegal, isa.Privileged, isa.Break, isa.FloatIdentify, isa.Gateway:
		return false
	case isa.LoadSpaceID, isa.MoveToSpace, isa.MoveFromSpace: // qemu-user has no spaces
		return false
	case isa.MoveFromControl:
		return in.B == isa.ControlSAR
	case isa.Load, isa.Store:
		if in.Has(isa.Float) {
			return in.T >= 8
		}
		return in.T != 0 || in.Op == isa.Store || !p.wide // it takes ldb and ldh into r0 for hints too
	}
	if in.Op > isa.FloatIdentify && in.Op != isa.FloatTest {
		return acceptsFloat(word, in)
	}
	return true
}

func acceptsFloat(word uint32, in *isa.Inst) bool {
	// fr1 to fr3 are the exception registers.
	for _, r := range []uint8{in.A, in.B, in.T, in.U} {
		if r != 0 && r < 8 {
			return false
		}
	}
	pair := in.Op == isa.FloatMulAdd || in.Op == isa.FloatMulSub
	switch {
	case in.Size == isa.Quad || in.Len == isa.Quad, in.T == 0 && in.Op != isa.FloatCompare:
		return false
	case pair: // undefined if the two operations share a target, or one reads the other's
		return in.U != 0 && in.C >= 8 && in.T != in.U && in.T != in.C && in.U != in.A && in.U != in.B
	case in.Op == isa.FloatFused && in.C < 8:
		return false
	case in.Len != 0 && in.A == 0: // a conversion reads the status register as its operand
		return false
	}
	return !hasIgnoredBits(word, in)
}

// hasIgnoredBits reports whether a floating-point instruction would mean the same with one of its bits cleared.
// Such bits are reserved, and qemu refuses them.
func hasIgnoredBits(word uint32, in *isa.Inst) bool {
	for _, bit := range []uint32{1 << 6, 1 << 7, 1 << 8, 1 << 12} {
		var other isa.Inst
		if isa.Decode(word&^bit, &other); word&bit != 0 && other == *in {
			return true
		}
	}
	return false
}

// needsPA20 reports whether an instruction is new in PA-RISC 2.0.
func needsPA20(word uint32, in *isa.Inst) bool {
	opcode := word >> 26
	switch in.Op {
	case isa.Load, isa.Store, isa.LoadAndClear, isa.StoreBytesBegin, isa.StoreBytesEnd, isa.Prefetch:
		return opcode&0x34 == 0x14 || in.Size == isa.Double && !in.Has(isa.Float)
	case isa.Branch:
		return word&0x8000 != 0
	case isa.BranchVector:
		return opcode == 0x3a && word&0x1000 != 0
	case isa.FloatCompare, isa.FloatTest:
		return in.C != 0 || in.Op == isa.FloatTest && in.Imm != isa.TestSimple
	case isa.FloatToInt, isa.IntToFloat:
		return !in.Has(isa.Signed)
	case isa.Nop, isa.MoveToSARComplement, isa.MoveFromPC, isa.FloatNegate, isa.FloatNegateAbs, isa.FloatFused:
		return true
	}
	return in.Has(isa.Wide) || in.Op >= isa.HalfAdd && in.Op <= isa.MixRight
}

// usable reports whether qemu is a witness for one step of a sequence.
func (p *peer) usable(s *sequence, state *cpu.State, in *isa.Inst, nullified bool) bool {
	if nullified { // qemu still does the addition of a pair, and still traps on overflow
		return in.Op != isa.FloatMulAdd && in.Op != isa.FloatMulSub && !in.Has(isa.TrapOverflow)
	}
	// qemu looks at the wrong bits for what the shift of shladd and ds loses.
	test, x := in.Cond.Test(), state.GR[in.A%32]
	if !in.Has(isa.Wide) {
		x <<= 32
	}
	if in.Op == isa.Add && in.Shift > 0 && (test == isa.Below || test == isa.BelowEqual) {
		return x>>(63-in.Shift) == 0
	}
	if in.Op == isa.DivideStep && test >= isa.Less && test <= isa.Overflow {
		return x>>62 == 0
	}
	if in.Op == isa.BranchIndexed || in.Op == isa.BranchVector { // its addresses have 64 bits in 2.0
		return (state.GR[in.A]|state.GR[in.B])>>28 == 0
	}
	if in.Op == isa.ProbeRead || in.Op == isa.ProbeWrite { // elsewhere lies the driver
		return uint32(state.GR[in.B])-dataAddr < dataSize+mem.PageSize
	}
	if in.Op == isa.FloatToFloat && in.Size == isa.Double { // qemu narrows a NaN with a short payload to infinity
		const exponent = 0x7ff << 52
		value := state.FR[in.A>>1] &^ (1 << 63)
		return value <= exponent || value >= exponent+1<<29
	}
	// qemu 10.0 clears C in each floating-point operation, which a later ftest would see.
	return p.version == old || in.Op != isa.FloatTest || !s.contains(raisesFlags)
}

// statusMask returns the bits of the floating-point status that qemu keeps properly through a sequence.
func (p *peer) statusMask(s *sequence) uint32 {
	const flagsAndC, queue = 0xfc000000, 0x003ff800
	switch {
	case p.version == old || !s.contains(raisesFlags):
		return 0xffffffff
	case s.contains(func(in *isa.Inst) bool { return in.Op == isa.FloatCompare && in.C == 0 }):
		return ^uint32(flagsAndC | queue)
	}
	return ^uint32(flagsAndC)
}

func trapsBothWays(in *isa.Inst) bool { return in.Has(isa.TrapOverflow) && in.Has(isa.TrapCondition) }
func raisesFlags(in *isa.Inst) bool   { return in.Op >= isa.FloatSqrt && in.Op <= isa.FloatCompare }

func (s *sequence) contains(match func(*isa.Inst) bool) bool {
	var in isa.Inst
	for _, word := range s.code[:s.length] {
		if isa.Decode(word, &in); match(&in) {
			return true
		}
	}
	return false
}

// forQEMU inverts the format bit of fmpyadd and fmpysub, which qemu reads the wrong way round.
func forQEMU(s sequence) *sequence {
	for i, word := range s.code {
		if word>>26&0x1f == 0x06 {
			s.code[i] ^= 1 << 5
		}
	}
	return &s
}
