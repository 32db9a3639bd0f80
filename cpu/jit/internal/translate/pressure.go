package translate

import "math/bits"

// The host has few registers to spare. A local that finds none is spilled, though its value is in memory already, so
// it is better to forget it and load it again.
const (
	maxCached = 7 // general registers, at any point
	maxKept   = 5 // those from one turn of a loop to the next

	general registerSet = 1<<32 - 1
)

func (s registerSet) count() int { return bits.OnesCount64(uint64(s)) }

// least returns the general register of a set, which must have one, whose rank is lowest.
func (s registerSet) least(rank *[32]int) uint8 {
	best := bits.TrailingZeros64(uint64(s))
	for s &= general; s != 0; s &= s - 1 {
		if r := bits.TrailingZeros64(uint64(s)); rank[r] < rank[best] {
			best = r
		}
	}
	return uint8(best)
}

// each visits the general registers of a set.
func (s registerSet) each(visit func(r int)) {
	for s &= general; s != 0; s &= s - 1 {
		visit(bits.TrailingZeros64(uint64(s)))
	}
}

// makeRoom forgets the registers that were used longest ago, before a node. Those that nothing will read take no room.
func (e *emitter) makeRoom(next effect) {
	e.nodes++
	(next.uses | next.defines).each(func(r int) { e.lastUse[r] = e.nodes })
	held := e.cached & general & (e.wanted | next.uses)
	for spare := held &^ e.unstored &^ next.uses; held.count() > maxCached && spare != 0; {
		r := setOf(spare.least(&e.lastUse))
		e.cached, held, spare = e.cached&^r, held&^r, spare&^r
	}
}

// kept returns the registers that a loop keeps in locals: of those that it reads first, the most used.
func (el *element) kept() registerSet {
	if el.keeps != nil {
		return *el.keeps
	}
	var uses [32]int
	el.countUses(&uses, 1)
	set := el.block.live & el.uses
	for (set & general).count() > maxKept {
		set &^= setOf(set.least(&uses))
	}
	el.keeps = &set
	return set
}

// countUses counts a result double, as the next turn may wait for it, and what an inner loop does several times.
func (el *element) countUses(uses *[32]int, weight int) {
	for _, member := range el.body {
		if member.isLoop() {
			member.countUses(uses, 4*weight)
			continue
		}
		for _, n := range member.block.nodes {
			n.effect.uses.each(func(r int) { uses[r] += weight })
			n.effect.defines.each(func(r int) { uses[r] += 2 * weight })
		}
	}
}
