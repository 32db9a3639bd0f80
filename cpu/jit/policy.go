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

	maxTargets  = 1024      // of one computed jump
	maxJump     = 256 << 10 // a jump that goes further is no switch
	maxFailures = 8         // in a row; then the host is taken to refuse everything
)

type policy struct {
	jumps     [1 << 10]uint32 // hashes of jumps already recorded
	penalties [1 << 8]uint8   // by hashed address: how often code was rewritten after it had been translated
	failures  int
	executed  int64 // the first translation is the dearest, and a short command would never earn it back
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
	if t.jumps[hash>>22] = hash; u == nil || !u.contains(target) {
		return
	}
	if known := u.targets[site]; len(known) < maxTargets && !slices.Contains(known, target) {
		if u.targets == nil {
			u.targets = map[uint32][]uint32{}
		}
		u.targets[site] = append(known, target)
	}
}

// compile translates a function of the running space. On any failure the interpreter simply carries on.
func (t *translator) compile(f *function) {
	m := t.machine
	if len(t.functions) == translate.Slots || t.bytes >= t.options.CacheSize {
		t.evict()
	}
	if len(t.functions) == 0 {
		if t.fail(t.host.start(translate.Runtime(t.layout, len(m.Arena.Linear())))) {
			return
		}
		t.functions = append(t.functions, nil) // slot 0 is the runtime's
	}

	const stackPointer, stackAlignment = 30, 64
	f.unaligned = f.unaligned || m.R[stackPointer]%stackAlignment != 0
	s := &source{translator: t, unit: f.unit, rival: max(minRival, f.size)}
	result := translate.Translate(translate.Request{
		Layout: t.layout, Source: s, Root: f.root, Slot: uint32(len(t.functions)),
		AlignedStack: !f.unaligned, Predict: f.erratic < maxErratic, CheckedBounds: checkedBounds,
	})
	if f.unit.dropped { // decoding its pages pushed one of them out
		return
	}
	for _, entry := range result.Entries {
		s.Cell(entry.Addr)
	}
	if s.starved {
		t.evict()
		return
	}
	if t.fail(t.host.install(result.Module)) {
		t.penalise(f.unit)
		return
	}

	f.size, f.unit.compiled, t.failures = result.Size, true, 0
	t.functions, t.bytes = append(t.functions, f), t.bytes+len(result.Module)
	for _, entry := range result.Entries {
		*(*uint32)(m.Arena.Pointer(s.Cell(entry.Addr))), *m.Heat(entry.Addr) = entry.Cell, core.Hot
	}
	t.stats.Functions++
	t.stats.Instructions += result.Size
	t.stats.Bytes += len(result.Module)
}

func (t *translator) fail(err error) bool {
	if err == nil {
		return false
	}
	t.stats.Failures++
	t.stats.LastFailure = err
	if t.failures++; t.failures == maxFailures {
		t.disable()
	}
	return true
}
