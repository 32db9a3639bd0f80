package jit

import (
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/translate"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// What gets translated, and when. Each threshold is about where the time already lost equals the cost of translating.
const (
	// minRival is the size above which a function is handed over to, instead of being repeated in another.
	minRival = 150

	maxBackoff = 10 // how often a threshold can double

	// A run is erratic if it mispredicts TLB entries more often than this, and at least this many.
	instructionsPerSurprise = 100
	minSurprises            = 256
	maxErratic              = 16

	maxTargets = 1024      // of one computed jump
	maxJump    = 256 << 10 // a jump that goes further is no switch
)

type policy struct {
	jumps     [1 << 10]uint32 // hashes of jumps already recorded
	penalties [1 << 8]uint8   // by hashed address: how often code was rewritten after it had been translated
	executed  int64           // the first translation is the dearest, and a short command would never earn it back
}

func (p *policy) penalty(u *unit) *uint8 {
	return &p.penalties[uint8(u.addr>>mem.PageShift^u.addr>>24)]
}

func (p *policy) penalise(u *unit) { *p.penalty(u) = min(*p.penalty(u)+1, maxBackoff) }

// consider is told of a hot address without a translation, and reports whether it has one now.
func (t *translator) consider(addr uint32) bool {
	heat := t.machine.Heat(addr)
	if !t.options.Eager && *heat != core.Hot {
		return false
	}
	*heat = 0
	u := t.unitAt(addr)
	if u == nil {
		return false
	}
	if t.recall(u, addr) || u.dropped {
		return t.cell(addr) != 0
	}
	if u.requests == nil {
		u.requests = map[uint32]int{}
	}
	if u.requests[addr]++; !t.options.Eager && (u.requests[addr] < patience<<*t.penalty(u) || t.executed < warmUp || !t.host.ready()) {
		return false
	}
	delete(u.requests, addr)
	t.compile(&function{unit: u, root: addr})
	return t.cell(addr) != 0
}

// tolerance returns how many gaps a function comes to before it is translated again, with more of its code. For a
// large one that is very many: its gaps are soon filled by small functions, and optimising it again is slow.
func (f *function) tolerance() int64 {
	size := int64(f.size)
	return (500 + size*size/4) << min(f.regrowths, maxBackoff)
}

// review learns from how translated code has just stopped.
func (t *translator) review() {
	m, shared := t.machine, t.shared
	if shared.JumpSite != 0 {
		t.Jumped(shared.JumpSite, shared.JumpTarget)
		shared.JumpSite = 0
	}
	if heat := m.Heat(m.PC); m.PC == shared.Missed && m.PC&^mem.PageMask != core.GatewayPage && m.NextPC == m.PC+4 {
		shared.Missed = 0
		if *heat == core.Hot {
			t.consider(m.PC)
		} else {
			*heat++
		}
	}
	slot := shared.LastGap
	if slot == 0 {
		return
	}
	shared.LastGap = 0
	f := t.functions[slot]
	if int64(shared.Gaps[slot]) < f.tolerance() {
		return
	}
	shared.Gaps[slot] = 0
	f.regrowths++
	t.recompile(*f)
}

// reviewPredictions translates a function again without predictions if they keep costing more than they save.
func (t *translator) reviewPredictions(executed int32) {
	surprises := t.shared.Surprises
	if t.shared.Surprises = 0; surprises < minSurprises || int32(surprises) < executed/instructionsPerSurprise {
		return
	}
	f := t.functions[t.shared.LastSurprised]
	if f.erratic++; f.erratic == maxErratic {
		t.recompile(*f)
	}
}

func (t *translator) recompile(f function) {
	if t.unitAt(f.root) == f.unit {
		t.compile(&f)
	}
}

// Jumped implements core.Translator.
func (t *translator) Jumped(site, target uint32) {
	hash := (site*0x9e3779b1 + target) * 0x85ebca6b
	if target-site+maxJump > 2*maxJump || t.jumps[hash>>22] == hash || t.disabled {
		return
	}
	u := t.unitAt(site)
	if t.jumps[hash>>22] = hash; u != nil {
		u.addTarget(site, target)
	}
}

func (u *unit) addTarget(site, target uint32) {
	if known := u.targets[site]; u.contains(target) && len(known) < maxTargets && !slices.Contains(known, target) {
		if u.targets == nil {
			u.targets = map[uint32][]uint32{}
		}
		u.targets[site] = append(known, target)
	}
}

// translate makes the code of a function of the running space, for a slot of the table and an index in its module.
func (t *translator) translate(f *function, slot, index uint32) (translate.Result, bool) {
	const stackPointer, stackAlignment = 30, 64
	f.unaligned = f.unaligned || t.machine.R[stackPointer]%stackAlignment != 0
	s := &source{translator: t, unit: f.unit, rival: max(minRival, f.size)}
	result := translate.Translate(translate.Request{
		Layout: t.layout, Source: s, Root: f.root, Slot: slot, Index: index,
		AlignedStack: !f.unaligned, Predict: f.erratic < maxErratic, CheckedBounds: checkedBounds,
	})
	if f.unit.dropped { // decoding its pages pushed one of them out
		return result, false
	}
	for _, entry := range result.Entries {
		s.Cell(entry.Addr)
	}
	if s.starved {
		t.evict()
	}
	return result, !s.starved
}
