package translate

import (
	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// A span is the bytes at a range of offsets from a register, such as the fields of a record, with the host address of
// the first in a local. It is good if both its ends have the same TLB entry: then the accesses in it need no lookup.
type span struct {
	low, high int16
	access    mem.Prot // none if there is no span
}

const (
	maxSpan      = 256 // bytes
	maxLookAhead = 100 // nodes
)

func (s span) covers(offset int32, size uint8, access mem.Prot) bool {
	return s.access >= access && int32(s.low) <= offset && offset+1<<size <= int32(s.high)
}

// moved returns the same bytes, as seen from a register that has grown by distance.
func (s span) moved(distance int32) span {
	low, high := int32(s.low)-distance, int32(s.high)-distance
	if s.access == 0 || low != int32(int16(low)) || high != int32(int16(high)) {
		return span{}
	}
	return span{int16(low), int16(high), s.access}
}

func (s span) meet(other span) span {
	if s.low != other.low {
		return span{}
	}
	return span{s.low, min(s.high, other.high), min(s.access, other.access)}
}

// fieldOf returns the offset of a load or store from its base register, and whether that is a constant which keeps
// the alignment.
func fieldOf(in *isa.Inst) (offset int32, ok bool) {
	if in.Has(isa.After) {
		return 0, true
	}
	return in.Imm, in.A == 0 && in.Imm&(1<<in.Size-1) == 0 && in.Imm == int32(int16(in.Imm))
}

// A survey looks ahead for the accesses that can share a lookup.
type survey struct {
	*emitter
	base      uint8
	low, high int32
	access    mem.Prot
	accesses  int
	budget    int
	replaced  bool // the current loop gives the base a new value
}

// plan returns the span that the current access should look up, or none if it would be alone in it.
func (e *emitter) plan(offset int32, access mem.Prot) span {
	if e.request.Source.Straddles(e.node.pc) {
		return span{}
	}
	s := e.lookAhead(offset, access, e.turnsLeft)
	if s.replaced && e.turnsLeft > 0 { // the next turn could not rely on the span
		s = e.lookAhead(offset, access, 0)
	}
	if s.accesses < 2 || s.high != int32(int16(s.high)) || s.low != int32(int16(s.low)) {
		return span{}
	}
	return span{int16(s.low), int16(s.high), s.access}
}

func (e *emitter) lookAhead(offset int32, access mem.Prot, turns int) survey {
	s := survey{emitter: e, base: e.node.in.B, low: offset, high: offset, access: access, budget: maxLookAhead}
	e.graph.mark++
	s.visit(e.node, 0, turns, true)
	return s
}

// visit follows the code from a node, where the base has grown by distance, and may go round an unrolled loop so many
// turns. Only a store that is certain to run makes the span writable: one that is not may be meant for other pages.
func (s *survey) visit(n *node, distance int32, turns int, certain bool) {
	if s.budget--; s.budget < 0 || n.mark == s.graph.mark {
		return
	}
	n.mark = s.graph.mark
	in, effect := &n.in, n.effect
	transfers := effect.plain && (in.Op == isa.Load || in.Op == isa.Store) && in.B == s.base
	if offset, ok := fieldOf(in); transfers && ok && !s.request.Source.Straddles(n.pc) {
		low, high := min(s.low, distance+offset), max(s.high, distance+offset+1<<in.Size)
		if high-low > maxSpan || in.Op == isa.Store && s.access != mem.Write && !certain {
			return // this access starts another span
		}
		if s.low, s.high, s.accesses = low, high, s.accesses+1; in.Op == isa.Store {
			s.access = mem.Write
		}
	}
	switch {
	case !effect.defines.has(s.base):
	case effect.plain && in.Op == isa.Offset && in.B == s.base,
		transfers && in.A == 0 && in.Has(isa.Modify) && (in.Op == isa.Store || in.Has(isa.Float) || in.T != s.base):
		distance += in.Imm
	default:
		s.replaced = s.replaced || s.block.element.parent.contains(n.block)
		return
	}
	for _, next := range n.succ {
		switch b := next.block; {
		case next != b.nodes[0] || b.label == 0 && b.loop() == nil:
			s.visit(next, distance, turns, certain && len(n.succ) == 1)
		case turns > 0 && b.loop() == s.block.element.parent:
			s.graph.mark++
			s.visit(next, distance, turns-1, false)
		}
	}
}

// locateInSpan is locate for an access that shares its lookup with others. It reports whether this is one.
func (e *emitter) locateInSpan(in *isa.Inst, access mem.Prot) (uint32, bool) {
	offset, ok := fieldOf(in)
	if !ok || in.B == 0 || in.Op == isa.LoadAndClear {
		return 0, false
	}
	if !e.spans[in.B].covers(offset, in.Size, access) {
		planned := e.plan(offset, access)
		if planned.access == 0 {
			return 0, false
		}
		e.lookUpSpan(in, planned)
	} else if e.aligned[in.B] < in.Size {
		e.word(in.B).I32(1<<in.Size - 1).Op(wasm.I32And)
		e.interpretIf()
	}
	e.aligned[in.B] = max(e.aligned[in.B], in.Size)

	low, swizzle := uint32(e.spans[in.B].low), core.Swizzle(in.Size)
	if e.Get(e.spanLocals[in.B]); swizzle == 0 || e.aligned[in.B] >= isa.Word {
		return (uint32(offset) ^ swizzle) - low, true
	}
	e.I32(uint32(offset) - low).Op(wasm.I32Add).I32(swizzle).Op(wasm.I32Xor)
	return 0, true
}

// lookUpSpan makes a span of an instruction's base register, and checks that register's alignment.
func (e *emitter) lookUpSpan(in *isa.Inst, planned span) {
	s, length := &e.scratch, uint32(planned.high-planned.low)
	e.sumAddress(in.B, 0, 0, int32(planned.low)).Set(s.address)
	found, missed := e.Block(), e.Block()
	if e.aligned[in.B] < in.Size {
		e.word(in.B).I32(1<<in.Size - 1).Op(wasm.I32And).Hint(false).BrIf(missed)
	}
	wide := length > 1<<in.Size
	if wide {
		e.loadEntry(planned.access, length-1).Set(s.holds)
	}
	if last := e.predictions[e.node.pc]; last != 0 && planned.access == mem.Read {
		e.lookUpPredicted(last, 0)
	} else {
		e.loadEntry(planned.access, 0).Tee(s.entry).Op(wasm.I32Eqz).Hint(false).BrIf(missed)
	}
	if wide {
		e.Get(s.holds).Get(s.entry).Op(wasm.I32Ne).Hint(false).BrIf(missed)
	}
	e.Br(found).End()
	shared := e.request.Layout.Shared
	e.Origin().Get(s.address).Memory(wasm.I32Store, shared+spanOffset)
	e.Origin().I32(length<<16|e.request.Slot).Memory(wasm.I32Store, shared+spanOffset+4)
	e.interpret(e.node)
	e.End()
	e.Get(s.address).Get(s.entry).Op(wasm.I32Add).Set(e.lazy(&e.spanLocals[in.B], wasm.I32))
	e.spans[in.B] = planned
}
