package translate

import "github.com/quadrant-emu/quadrant/cpu/internal/isa"

// An idiom is guest code for which the host has a shorter way. It is recognised by its instructions alone, and leaves
// registers and memory just as they would.
type idiom interface {
	// extent returns how many instructions the idiom stands for, and what it does to the registers.
	extent() (words uint32, f effect)
	emit(e *emitter)
}

// recognise gives a node the idiom that starts there, and reports whether there is one.
func (n *node) recognise(source Source) bool {
	switch in := &n.in; {
	case !n.isClean():
	case in.Op == isa.DivideStep:
		n.idiom = recogniseDivision(source, n)
	case (in.Op == isa.Load || in.Op == isa.Store) && in.Has(isa.Modify):
		n.idiom = recogniseWordLoop(source, n)
	}
	return n.idiom != nil
}

// areDistinct reports whether the registers all differ, and none is r0.
func areDistinct(registers ...uint8) bool {
	seen := uint32(1)
	for _, r := range registers {
		if seen>>r&1 != 0 {
			return false
		}
		seen |= 1 << r
	}
	return true
}
