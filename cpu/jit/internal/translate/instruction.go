package translate

import (
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// isInline reports whether an instruction has a translation of its own. For the others the interpreter is called.
func isInline(in *isa.Inst) bool {
	switch in.Op {
	case isa.Add, isa.Sub:
		return in.Flags&(isa.UseCarry|isa.Wide) != isa.UseCarry|isa.Wide
	case isa.DivideStep:
		return in.Cond.Test() == isa.Never
	case isa.Load, isa.Store:
		return !in.Has(isa.Float) || in.T >= 2 // not the status register
	case isa.DecimalCorrect, isa.DecimalBias, isa.ProbeRead, isa.ProbeWrite:
		return false
	case isa.MoveFromControl:
		return in.B != isa.ControlTimer
	}
	if in.Op >= isa.FloatIdentify {
		return isInlineFloat(in)
	}
	return in.Op < isa.HalfAdd || in.Op > isa.MixRight
}

// instruction emits a node's instruction. If the node has two successors, it leaves the condition on the stack.
func (e *emitter) instruction(n *node) {
	switch in := &n.in; {
	case n.idiom != nil:
		n.idiom.emit(e)
	case !isInline(in):
		e.step()
		if e.facts = (facts{}); len(n.succ) == 2 {
			e.Get(e.scratch.holds)
		}
	case in.Op == isa.Nop:
	case in.Op <= isa.ShiftPair:
		if e.compute(in); n.guards() {
			e.Set(e.scratch.holds)
		} else if n.guarded {
			e.aligned[in.T], e.spans[in.T] = 0, span{}
		}
	case in.Op <= isa.Prefetch:
		e.memory(in)
	case in.Op <= isa.MoveFromPC:
		e.control(in)
	case in.Op <= isa.BranchVector:
		e.jump(n)
	case in.Op <= isa.BitBranch:
		e.conditionalBranch(in)
	default:
		e.float(in)
	}
}

// step has the interpreter execute the current instruction, and sets holds if it nullifies the next.
func (e *emitter) step() {
	e.I32(e.node.pc)
	e.address(e.node.next).Call(stepFunction).Tee(e.scratch.holds).I32(StepStop).Op(wasm.I32Eq).Hint(false).If()
	e.Load(wasm.I32Load, e.state+pcOffset).I32(stopInSlot).Op(wasm.I32Or).Get(fuel).Op(wasm.Return).End()
}

func (e *emitter) control(in *isa.Inst) {
	spaces := e.state + spaceOffset
	switch in.Op {
	case isa.LoadSpaceID:
		if in.Len != 0 {
			e.Load(wasm.I64Load32U, spaces+4*uint32(in.Len))
		} else {
			e.word(in.B).I32(30).Op(wasm.I32ShrU).I32(2).Op(wasm.I32Shl).Memory(wasm.I64Load32U, spaces+4*4)
		}
	case isa.MoveToSpace:
		e.Origin()
		e.get(in.A).Memory(wasm.I64Store32, spaces+4*uint32(in.T))
		return
	case isa.MoveFromSpace:
		e.Load(wasm.I64Load32U, spaces+4*uint32(in.A))
	case isa.MoveToSAR, isa.MoveToSARComplement:
		if e.get(in.A).I64(63).Op(wasm.I64And); in.Op == isa.MoveToSARComplement {
			e.I64(63).Op(wasm.I64Xor)
		}
		e.set(sar)
		return
	case isa.MoveFromPC:
		e.I64(uint64(e.node.pc))
	default:
		switch in.B {
		case isa.ControlSAR:
			e.get(sar).I64(width(in) - 1).Op(wasm.I64And)
		case isa.Control26:
			e.Load(wasm.I64Load, e.state+uint32(unsafe.Offsetof(offsets.CR26)))
		default:
			e.Load(wasm.I64Load, e.state+uint32(unsafe.Offsetof(offsets.CR27)))
		}
	}
	e.set(in.T)
}

// jump works out the target of an unconditional branch, unless the graph knows it, and links.
func (e *emitter) jump(n *node) {
	in := &n.in
	switch {
	case n.expected != 0:
		e.word(in.B).I32(n.expected).Op(wasm.I32Ne)
		e.interpretIf()
	case in.Op == isa.BranchIndexed && in.A != 0:
		e.word(in.A).I32(3).Op(wasm.I32Shl).I32(n.pc + 8).Op(wasm.I32Add).Set(target)
	case in.Op == isa.BranchVector && in.A|in.B != 0:
		e.sumAddress(in.B, in.A, 3, in.Imm).I32(^uint32(3)).Op(wasm.I32And).Set(target)
	}
	if in.T != 0 {
		e.I64(uint64(n.next + 4 | isa.UserPrivilege))
		e.set(in.T)
	}
	if spaces := e.state + spaceOffset; in.Has(isa.External) {
		e.Origin().Load(wasm.I32Load, spaces+4*(4+n.pc>>30)).Memory(wasm.I32Store, spaces)
	}
}

func (e *emitter) conditionalBranch(in *isa.Inst) {
	switch in.Op {
	case isa.CompareBranch:
		if e.decides() {
			e.arithmetic(in, true, false)
		}
	case isa.AddBranch:
		e.arithmetic(in, false, true)
	case isa.MoveBranch:
		e.operand(in)
		e.finishLogical(in, in.B)
	default:
		if e.get(in.A); in.Has(isa.Variable) {
			e.get(sar).I64(width(in)-1).Op(wasm.I64And, wasm.I64Shl)
		}
		e.I64(1<<(width(in)-1-uint64(in.Shift))).Op(wasm.I64And, wasm.I64Eqz)
		if in.Cond&isa.Not == 0 {
			e.Op(wasm.I32Eqz)
		}
	}
}

// decides reports whether the current instruction has to leave its condition on the stack.
func (e *emitter) decides() bool { return len(e.node.succ) == 2 || e.node.guards() }
