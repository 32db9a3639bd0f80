package jit

import "github.com/quadrant-emu/quadrant/cpu/mem"

// Accesses that share a lookup stop translated code if they straddle pages whose frames are apart. Mostly the frames
// can be moved together. Where they cannot, and it happens often, those accesses go back to a lookup each.
const (
	// straddleCost is how many instructions must share lookups to make up for one such stop.
	straddleCost = 8000
	// minStraddles is how often an access must have stopped to be translated without sharing.
	minStraddles = 64
)

// reviewSpan learns from a shared lookup that has just failed.
func (t *translator) reviewSpan() {
	m, span := t.machine, t.shared.Span
	if t.shared.Span.Length = 0; span.Addr&mem.PageMask+uint32(span.Length) <= mem.PageSize || m.Space.Adjoin(span.Addr) {
		return
	}
	f := t.functions[span.Slot]
	if f.unit.straddles == nil {
		f.unit.straddles = map[uint32]int{}
	}
	f.unit.straddles[m.PC]++
	f.indebtedUntil = max(f.indebtedUntil, t.executed) + straddleCost
	if stops := (f.indebtedUntil - t.executed) / straddleCost; stops > 4*minStraddles+50*int64(f.size) {
		f.indebtedUntil = 0
		t.recompile(*f)
	}
}

func (s *source) Straddles(addr uint32) bool { return s.unit.straddles[addr] >= minStraddles }
