package translate

import (
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
)

const (
	maxSize       = 3000 // instructions in a function; the rest are reached through gaps
	spareSize     = 24   // how many instructions that have never run are translated, beyond an eighth of those that have
	maxInlineSize = 20
	maxSwitches   = 8 // with more, they are taken for the threaded code of an interpreter, and share one table

	dynamic = 1 // in place of an address that is known only at run time, when it is in the local "target"
)

// A kind says what a node does.
type kind uint8

const (
	instruction kind = iota
	call             // call pc, and go on at succ[0] if it returns to link
	leave            // return to a dynamic address; in an inlined call, go on at succ[0] if that is link
	choose           // jump to a dynamic address, of which the known ones are the successors
	handOver         // go on in another function
	gap              // the same, for want of the code here: worth counting
	interpret        // let the interpreter go on
)

// A place is a state of the instruction address queue, with what is predicted to follow. Giving a delay slot a
// place for each way of reaching it removes delayed branches and nullification from the graph.
type place struct {
	pc, next uint32
	link     uint32 // the return address of a call or leave; the site of a choose
	resume   uint32 // inside an inlined call, its return address
	kind     kind
	guarded  bool // the instruction before may nullify it, and does so by a selection, with no branch
	then     kind // for a delay slot, the kind of the transfer that it precedes
}

func at(pc, resume uint32) place { return place{pc: pc, next: pc + 4, resume: resume} }

// isClean reports whether a place is an instruction outside any delay slot.
func (p *place) isClean() bool { return *p == at(p.pc, p.resume) }

// isPublic reports whether a program counter alone stands for the place.
func (p *place) isPublic() bool {
	return p.next == p.pc+4 && p.then == instruction && p.resume == 0 && !p.guarded
}

// A node is a place with its instruction. If that has a condition, succ[0] follows when it fails and succ[1] when it holds.
type node struct {
	place
	in       isa.Inst
	idiom    idiom // if not nil, it takes the place of the instruction
	succ     []*node
	pair     [2]*node // the storage of a short succ
	expected uint32   // if not zero, the base register of a branch was presumed to hold this
	distance int      // instructions since the root or the last call, by the way it was found: an estimate of fuel
	preds    int
	entry    bool // the function can be entered here, as where a call returns
	block    *block
	effect   effect // once it is in a block
	mark     int    // that of the last survey to come here
}

type graph struct {
	source   Source
	root     *node
	nodes    map[place]*node
	pending  []*node // to be expanded
	unseen   []*node // the same, if there is room, as they have never run
	size     int
	switches []*node
	threaded bool
	inlines  map[uint32]bool
	mark     int
	blocks   []*block // in the order of the code, once arranged
}

// exploreAround returns a graph that can be entered at addr. If that lies in an inner loop, starting there would turn
// the nest inside out, so the graph starts at the lowest address of the outermost loop.
func exploreAround(source Source, addr uint32) *graph {
	g := explore(source, addr)
	if start := g.lowestInCycle(); start != addr {
		other := explore(source, start)
		if n := other.nodes[at(addr, 0)]; n != nil && n.kind == instruction {
			n.entry, n.preds = true, n.preds+2
			return other
		}
	}
	return g
}

// lowestInCycle returns the lowest address from which the root can be reached again.
func (g *graph) lowestInCycle() uint32 {
	lowest := g.root.pc
	if g.root.preds == 0 {
		return lowest
	}
	preds := make(map[*node][]*node, len(g.nodes))
	for _, n := range g.nodes {
		for _, next := range n.succ {
			preds[next] = append(preds[next], n)
		}
	}
	for work := []*node{g.root}; len(work) > 0; {
		n := work[0]
		work = append(work[1:], preds[n]...)
		if delete(preds, n); n.isPublic() && n.kind == instruction {
			lowest = min(lowest, n.pc)
		}
	}
	return lowest
}

func explore(source Source, root uint32) *graph {
	g := &graph{source: source, inlines: map[uint32]bool{}}
	if g.build(root); len(g.switches) > maxSwitches {
		*g = graph{source: source, inlines: g.inlines, threaded: true}
		g.build(root)
	}
	return g
}

func (g *graph) build(root uint32) {
	g.nodes = map[place]*node{}
	g.root = g.node(at(root, 0), 0)
	g.drain()
	limit := min(g.size+g.size/8+spareSize, maxSize)
	for len(g.unseen) > 0 {
		n := g.unseen[0]
		if g.unseen = g.unseen[1:]; g.size < limit {
			g.expand(n)
			g.drain()
		} else {
			n.kind = gap
		}
	}
}

func (g *graph) drain() {
	for len(g.pending) > 0 {
		n := g.pending[0]
		g.pending = g.pending[1:]
		g.expand(n)
	}
}

// node returns the node of a place, which it queues for expansion if it is new.
func (g *graph) node(p place, distance int) *node {
	n := g.nodes[p]
	if n != nil {
		return n
	}
	n = &node{place: p, distance: distance}
	n.succ, g.nodes[p] = n.pair[:0], n
	switch {
	case g.root == nil || !p.isClean() || p.resume != 0 && g.size < maxSize:
		g.pending = append(g.pending, n)
	case !g.source.Contains(p.pc) || g.source.Claimed(p.pc):
		n.kind = handOver
	case g.size >= maxSize || !g.source.Seen(p.pc):
		g.unseen = append(g.unseen, n)
	default:
		g.pending = append(g.pending, n)
	}
	return n
}

func (g *graph) follow(n *node, p place) *node {
	distance := n.distance + 1
	if n.kind == call {
		distance = 0
	}
	next := g.node(p, distance)
	next.preds++
	n.succ = append(n.succ, next)
	return next
}

func (g *graph) expand(n *node) {
	switch n.kind {
	case instruction:
		g.size++
		g.expandInstruction(n)
	case call:
		g.follow(n, at(n.link, 0)).entry = true
	case leave:
		if n.link != 0 {
			g.follow(n, at(n.link, 0))
		}
	}
}

func (g *graph) expandInstruction(n *node) {
	var ok bool
	n.in, ok = g.source.Instruction(n.pc)
	in := &n.in
	switch {
	case !ok || g.size > 2*maxSize && !n.guarded || in.Op <= isa.Break || in.Op == isa.Gateway:
		n.kind = interpret
	case n.next == dynamic && (in.Op.IsBranch() || mayNullify(in)):
		n.kind = interpret
	case n.recognise(g.source):
		words, _ := n.idiom.extent()
		g.follow(n, at(n.pc+4*words, n.resume))
	case in.Op >= isa.CompareBranch && in.Op <= isa.BitBranch:
		if in.Cond != isa.Not {
			g.follow(n, at(n.next+skip(in.Nullifies(false)), n.resume))
		}
		if in.Cond != isa.Never {
			g.branch(n, place{next: n.pc + uint32(in.Imm)})
		}
	case in.Op.IsBranch():
		g.branch(n, g.classify(n))
	case in.Cond == isa.Not && !in.Has(isa.TrapCondition):
		g.follow(n, g.arrive(n.place, 4))
	case mayNullify(in) && n.isClean() && in.Op <= isa.ShiftPair && isInline(in) && g.isSelectable(n.next):
		next := at(n.next, n.resume)
		next.guarded = true
		g.follow(n, next)
	default:
		if g.follow(n, g.arrive(n.place, 0)); mayNullify(in) {
			g.follow(n, g.arrive(n.place, 4))
		}
	}
}

func mayNullify(in *isa.Inst) bool {
	return in.Cond != isa.Never && !in.Has(isa.TrapCondition) || in.Op == isa.FloatTest
}

// isSelectable reports whether an instruction does nothing but set one register. Compilers nullify those where the
// condition depends on data, so a branch would often be mispredicted.
func (g *graph) isSelectable(pc uint32) bool {
	in, ok := g.source.Instruction(pc)
	if !ok || in.Cond != isa.Never || in.T == 0 || in.T == sp || in.Has(isa.SetCarry|isa.UseCarry|isa.TrapOverflow|isa.TrapCondition) {
		return false
	}
	return in.Op == isa.Offset || in.Op == isa.Add || in.Op >= isa.And && in.Op <= isa.Xor || in.Op >= isa.Extract && in.Op <= isa.ShiftPair
}

// guards reports whether the node's condition is that of a guarded successor.
func (n *node) guards() bool { return len(n.succ) == 1 && n.succ[0].guarded }

func skip(nullified bool) uint32 {
	if nullified {
		return 4
	}
	return 0
}

// branch adds the edge of a taken branch, given the next, then and link of its delay slot.
func (g *graph) branch(n *node, slot place) {
	slot.pc, slot.resume = n.next, n.resume
	if n.in.Nullifies(true) {
		slot = g.arrive(slot, 0)
	}
	g.follow(n, slot)
}

// classify finds the target of an unconditional branch, and guesses its purpose.
func (g *graph) classify(n *node) place {
	in, slot := &n.in, place{next: dynamic}
	switch {
	case in.Op == isa.Branch:
		slot.next = n.pc + uint32(in.Imm)
	case in.Op == isa.BranchIndexed && in.A == 0:
		slot.next = n.pc + 8
	case in.Op == isa.BranchVector && in.A == 0 && in.B == 0:
		slot.next = uint32(in.Imm)
	case in.Op == isa.BranchVector && in.A == 0 && !core.IsReturn(in):
		if n.expected = g.constantIn(in.B, n.pc); n.expected != 0 {
			slot.next = (n.expected + uint32(in.Imm)) &^ 3
		}
	}
	switch {
	case in.T != 0 && slot.next != n.pc+8 && slot.next != n.pc+4: // those two only read the program counter
		slot.then, slot.link = call, n.next+4
	case n.expected != 0 && n.resume != 0: // a stub's long branch completes the call of the stub
		slot.then, slot.link = call, n.resume
	case slot.next != dynamic:
	case core.IsReturn(in):
		slot.then = leave
	default:
		slot.then, slot.link = choose, n.pc
	}
	return slot
}

// constantIn returns the address that the instructions just before pc put into a register, or 0. That is how long
// branches and calls of millicode are made: from ldil, or in shared libraries from the program counter.
func (g *graph) constantIn(r uint8, pc uint32) uint32 {
	const maxSteps = 6
	var sum uint32
	for step := range maxSteps {
		pc -= 4
		switch in, ok := g.source.Instruction(pc); {
		case !ok:
			return 0
		case in.Op == isa.Offset && in.T == r && in.B != 0:
			sum, r = sum+uint32(in.Imm), in.B
		case in.Op == isa.Offset && in.T == r && step == 0: // a longer way may be one of many to a computed jump
			return uint32(in.Imm)
		case in.Op == isa.Branch && in.T == r && in.Imm == 8 && !in.Has(isa.Nullify):
			return sum + (pc + 8 | isa.UserPrivilege)
		case in.Op != isa.MoveToSpace && (in.Op != isa.LoadSpaceID || in.T == r):
			return 0
		}
	}
	return 0
}

// arrive returns the place that follows the instruction at p, or lies offset bytes beyond that.
func (g *graph) arrive(p place, offset uint32) place {
	target := p.next + offset
	switch {
	case p.then == instruction:
		return at(target, p.resume)
	case p.then == leave:
		return place{kind: leave, pc: dynamic, link: p.resume}
	case p.then == choose && p.resume != 0: // a stub's jump completes the call of the stub
		return place{kind: call, pc: dynamic, link: p.resume}
	case p.then == choose:
		return g.switchAt(p.link)
	case target != dynamic && (p.resume == 0 || p.resume == p.link) && p.link != 0 && g.isInlinable(target):
		return at(target, p.link)
	}
	return place{kind: call, pc: target, link: p.link}
}

// switchAt returns the place of the computed jump at site, and makes its known targets its successors.
func (g *graph) switchAt(site uint32) place {
	if g.isInlinable(g.root.pc) { // a stub, whose targets are other functions
		return place{kind: handOver, pc: dynamic}
	}
	p := place{kind: choose, pc: dynamic, link: site}
	if g.threaded && len(g.switches) > 0 {
		p = g.switches[0].place
	}
	distance := 0
	if from := g.nodes[at(site, 0)]; from != nil {
		distance = from.distance
	}
	n := g.node(p, distance+2)
	if !slices.Contains(g.switches, n) {
		g.switches = append(g.switches, n)
	}
	for _, target := range g.source.Targets(site) {
		if !slices.ContainsFunc(n.succ, func(s *node) bool { return s.pc == target }) {
			g.follow(n, at(target, 0))
		}
	}
	return p
}

// isInlinable reports whether the code at entry is a small leaf function, or a stub that only works out where to jump.
func (g *graph) isInlinable(entry uint32) bool {
	small, known := g.inlines[entry]
	if !known {
		small = g.probe(entry)
		g.inlines[entry] = small
	}
	return small
}

func (g *graph) probe(entry uint32) bool {
	compares, jumps := false, false
	found := append(make([]uint32, 0, maxInlineSize+4), entry)
	add := func(addr uint32) {
		if !slices.Contains(found, addr) {
			found = append(found, addr)
		}
	}
	for i := 0; i < len(found); i++ {
		pc := found[i]
		in, ok := g.source.Instruction(pc)
		if !ok || len(found) > maxInlineSize || in.Op == isa.BranchIndexed {
			return false
		}
		compares = compares || in.Op == isa.Compare || in.Op == isa.CompareBranch
		switch {
		case !in.Op.IsBranch():
			if add(pc + 4); mayNullify(&in) {
				add(pc + 8)
			}
			continue
		case in.T != 0 && (in.Op != isa.Branch || in.Imm != 8):
			return false
		case in.Op == isa.BranchVector:
			jumps = jumps || !core.IsReturn(&in)
		default:
			if add(pc + uint32(in.Imm)); in.Op >= isa.CompareBranch {
				add(pc + 8)
			}
		}
		if slot, _ := g.source.Instruction(pc + 4); slot.Op.IsBranch() && (in.Op >= isa.CompareBranch || !in.Has(isa.Nullify)) {
			add(pc + 4)
		}
	}
	return !compares || !jumps // a jump after a comparison is a switch
}
