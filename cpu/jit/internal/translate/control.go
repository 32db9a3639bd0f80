package translate

import (
	"math/bits"
	"slices"
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// The parameters of a translated function.
const (
	label       wasm.Local = iota // arrives as a cell; zero except on the way to an entry point
	target                        // the address of a dynamic branch
	fuel                          // instructions left; checked on entry and on the back edges of loops
	stack                         // bytes of the host's stack left, with the trampoline bit
	guestParams = 4
)

// maxCachingLoop is the size up to which a loop keeps its registers in locals from one turn to the next. In a larger
// one they would only be spilled.
const maxCachingLoop = 200

// A loop is unrolled up to this many instructions, and this many times.
const (
	maxUnrolled = 48
	maxCopies   = 4
)

// emitting is the state of an element while its surroundings are emitted.
type emitting struct {
	start   wasm.Label // branching here leads to the element
	again   wasm.Label // for a loop that is open, branching here starts its next turn
	inner   bool       // that turn is the next copy of an unrolled body
	next    *facts     // and this is known there
	copies  int
	keeps   *registerSet // once worked out
	skipped bool         // only the element before it leads here, so it needs no label
}

type emitter struct {
	*wasm.Code
	facts
	request Request
	graph   *graph
	state   uint32 // the offset of the registers

	locals      [registerCount]wasm.Local
	floatLocals [64][3]wasm.Local // as bits, a single and a double
	spanLocals  [32]wasm.Local
	scratch     scratch
	turns       *turnLocals

	restart   wasm.Label // the loop around the whole function, if it hands over
	giveBack  wasm.Label // return target
	handOff   wasm.Label // go on at target in another function
	handOffs  bool
	block     *block
	following *element // what the end of the current block falls into

	turnsLeft   int                   // how many more copies of an unrolled body follow this one
	predictions map[uint32]wasm.Local // in the current loop, by the address of the load

	node     *node
	visible  registerSet // the results of the node that must be stored
	unstored registerSet // those that only their locals hold
	lastUse  [32]int     // of each general register, counted in nodes
	nodes    int
	wanted   registerSet // those that later nodes read; beyond the block, only the general ones
}

// scratch holds the locals that stand for no register.
type scratch struct {
	address, entry, holds wasm.Local
	x, y, result          wasm.Local
	floats, singles       [6]wasm.Local
	windows               [windowCount]wasm.Local
	predicted             [maxPredictions]wasm.Local
}

func newEmitter(r Request, g *graph) *emitter {
	e := &emitter{Code: wasm.NewCode(guestParams), request: r, graph: g, state: r.Layout.Registers}
	s := &e.scratch
	s.address, s.entry, s.holds = e.NewLocal(wasm.I32), e.NewLocal(wasm.I32), e.NewLocal(wasm.I32)
	s.x, s.y, s.result = e.NewLocal(wasm.I64), e.NewLocal(wasm.I64), e.NewLocal(wasm.I64)
	for _, b := range g.blocks {
		e.handOffs = e.handOffs || b.last().kind == choose || b.last().kind == handOver || b.last().kind == gap
	}
	return e
}

// lazy returns a scratch local, which it declares on first use: the baseline compiler clears them all on each call.
func (e *emitter) lazy(l *wasm.Local, t wasm.Type) wasm.Local {
	if *l == 0 {
		*l = e.NewLocal(t)
	}
	return *l
}

// frameSize bounds what one activation takes of the host's stack.
func (e *emitter) frameSize() uint32 { return 256 + 8*uint32(min(e.graph.size, 128)) }

func (e *emitter) function(top *element) {
	if e.request.CheckedBounds {
		e.CheckOnce(e.request.Layout.Shared + uint32(unsafe.Sizeof(*shared)) - 4)
	}
	e.giveBack = e.Block()
	e.Get(stack).I32(e.frameSize()).Op(wasm.I32Sub).Tee(stack).Get(fuel).Op(wasm.I32Or)
	e.I32(0).Op(wasm.I32LtS).Hint(false).BrIf(e.giveBack)
	if e.handOffs {
		e.restart = e.Loop()
		e.handOff = e.Block()
	}
	e.Get(label).I32(labelShift).Op(wasm.I32ShrU).Set(label)
	e.sequence(top, nil)
	if e.handOffs {
		e.End()
		e.trampoline()
		e.End()
	}
	e.End().Get(target).Get(fuel)
}

// sequence emits the body of a loop, or of the function.
func (e *emitter) sequence(loop, following *element) {
	body := loop.body
	for i, el := range slices.Backward(body) {
		el.skipped = i > 0 && el.first > el.last && !el.isLoop() && el.block.nodes[0].preds == 1 &&
			!body[i-1].isLoop() && body[i-1].block.last().kind != choose && slices.Contains(body[i-1].block.succ, el.block)
		if !el.skipped {
			el.start = e.Block()
		}
	}
	e.dispatch(loop)
	if loop.block == nil {
		e.facts = facts{}
		e.enter(e.graph.root.block)
	}
	for i, el := range body {
		if !el.skipped {
			e.End()
		}
		next := following
		if i+1 < len(body) {
			next = body[i+1]
		}
		if el.isLoop() {
			e.loop(el, next)
		} else {
			e.following = next
			e.emitBlock(el.block)
		}
	}
}

// loop emits a loop. A small one is unrolled: only its last copy checks the fuel, and the others pass on what they
// know of alignment and of the stack.
func (e *emitter) loop(el, following *element) {
	head, copies := el.block, 1
	if el.plain && el.last <= el.body[0].last && head.nodes[0].idiom == nil { // no label but the head's
		copies = min(max(maxUnrolled/el.size, 1), maxCopies)
	}
	e.assume(head)
	e.predict(el)
	top := e.Loop()
	for i := 1; i < copies; i++ {
		el.again, el.inner, el.next, e.turnsLeft = e.Block(), true, nil, copies-i
		e.sequence(el, nil)
		e.End()
		for _, member := range el.body {
			member.block.known = nil
		}
		head.known = el.next
	}
	el.again, el.inner, el.copies, e.turnsLeft = top, false, copies, 0
	e.sequence(el, following)
	e.End()
	el.again, e.predictions = 0, nil
}

// dispatch sends a label that is not zero to the element of the loop that has it.
func (e *emitter) dispatch(loop *element) {
	first, body := loop.first, loop.body
	if loop.block != nil { // the head's own label is served from outside
		first, body = body[0].last+1, body[1:]
	}
	if first > loop.last {
		return
	}
	e.Get(label).Hint(false).If()
	table := make([]wasm.Label, 0, loop.last-first+1)
	var heads []*element
	for _, el := range body {
		for l := el.first; l <= el.last; l++ {
			if el.isLoop() && l == el.block.label {
				table, heads = append(table, e.Block()), append(heads, el)
			} else {
				table = append(table, el.start)
			}
		}
	}
	e.Get(label).I32(first).Op(wasm.I32Sub).BrTable(table)
	for _, el := range slices.Backward(heads) {
		e.End().I32(0).Set(label)
		e.facts = facts{}
		e.enter(el.block)
		e.Br(el.start)
	}
	e.End()
}

// assume settles what is known on entry to a block whose predecessors have not all been emitted, or are unknown.
func (e *emitter) assume(b *block) {
	if loop := b.loop(); loop != nil {
		if b.known = new(facts); loop.size <= maxCachingLoop {
			b.known.cached, b.known.floats = loop.kept(), loop.carriedFloats()
		}
	} else if b.label != 0 {
		b.known = new(facts)
	}
}

// enter prepares for a branch to a block: it loads what the block assumes, or else lets it assume only what is known here.
func (e *emitter) enter(b *block) {
	switch {
	case b.loop() != nil || b.label != 0:
		e.assume(b)
		e.fetch(b.known.cached)
		e.fetchFloats(&b.known.floats)
	case b.known == nil:
		b.known = new(e.facts)
	default:
		b.known.meet(&e.facts)
	}
}

func (e *emitter) emitBlock(b *block) {
	if b.loop() == nil {
		e.assume(b)
	}
	if e.block, e.facts = b, (facts{}); b.known != nil {
		e.facts = *b.known
	}
	if b.label != 0 && b.loop() == nil {
		e.I32(0).Set(label)
	}

	type needs struct{ visible, wanted registerSet }
	after := make([]needs, len(b.nodes))
	need := needs{visible: everything}
	for _, next := range b.succ {
		need.wanted |= next.live & general
	}
	for i, n := range slices.Backward(b.nodes) {
		effect := n.effect
		after[i] = need
		if need.visible &^= effect.defines; effect.exposes {
			need.visible = everything
		}
		need.wanted = need.wanted&^effect.defines | effect.uses
	}
	for i, n := range b.nodes {
		if e.node, e.visible, e.wanted = n, after[i].visible, after[i].wanted; n.kind == instruction {
			e.makeRoom(n.effect)
			e.instruction(n)
		}
	}
	e.finish(b.last())
}

// finish emits the way out of a block. An instruction with two successors has left its condition on the stack.
func (e *emitter) finish(n *node) {
	switch succ := e.block.succ; n.kind {
	case instruction:
		if len(succ) == 2 {
			taken, other := succ[1], succ[0]
			if to, _ := route(e.block, taken); to == e.following && to.again == 0 {
				e.Op(wasm.I32Eqz)
				taken, other = other, taken
			}
			e.edgeIf(taken)
			succ = []*block{other}
		}
		e.edge(succ[0], true)
	case call:
		e.call(n)
		e.edge(succ[0], true)
	case leave:
		if len(succ) == 0 {
			e.charge(n.distance)
			e.Get(target).Get(fuel).Op(wasm.Return)
			return
		}
		e.Get(target).I32(n.link).Op(wasm.I32Ne).Hint(false).BrIf(e.giveBack)
		e.edge(succ[0], true)
	case choose:
		e.choose(n)
	case interpret:
		e.charge(n.distance)
		e.interpret(n)
	default:
		if n.kind == gap {
			e.countGap()
		}
		e.charge(n.distance)
		e.address(n.pc).Set(target).Br(e.handOff)
	}
}

func (e *emitter) charge(instructions int) {
	e.Get(fuel).I32(uint32(max(instructions, 1))).Op(wasm.I32Sub).Set(fuel)
}

// address pushes a constant address, or the dynamic one.
func (e *emitter) address(addr uint32) *wasm.Code {
	if addr == dynamic {
		return e.Get(target)
	}
	return e.I32(addr)
}

// interpret stops before a node, which has had no effect.
func (e *emitter) interpret(n *node) {
	if n.next == n.pc+4 {
		e.I32(n.pc | stop)
	} else {
		e.Origin()
		e.address(n.next).Memory(wasm.I32Store, e.state+nextOffset).I32(n.pc | stopInSlot)
	}
	e.Get(fuel).Op(wasm.Return)
}

// interpretIf pops a condition under which the current instruction is left to the interpreter.
func (e *emitter) interpretIf() {
	e.Hint(false).If()
	e.interpret(e.node)
	e.End()
}

// edgeIf pops a condition under which to go to a block.
func (e *emitter) edgeIf(to *block) {
	el, sideways := route(e.block, to)
	if !sideways && !el.isLoop() && !el.skipped {
		e.enter(to)
		e.BrIf(el.start)
		return
	}
	before := e.facts
	e.If()
	e.edge(to, false)
	e.End()
	e.facts = before
}

// edge goes to a block. At the end of the current one, it may fall into it.
func (e *emitter) edge(to *block, atEnd bool) {
	el, sideways := route(e.block, to)
	if sideways {
		e.I32(to.label).Set(label).Br(el.start)
		return
	}
	if el.again != 0 && el.inner {
		e.fetch(el.kept())
		if el.next == nil {
			el.next = new(e.facts)
		}
		el.next.meet(&e.facts)
		e.Br(el.again)
		return
	}
	e.enter(to)
	if el.again == 0 {
		if !atEnd || el != e.following {
			e.Br(el.start)
		}
		return
	}
	head := to.nodes[0]
	e.charge(el.copies * max(e.block.last().distance+1-head.distance, len(e.block.nodes)))
	e.Get(fuel).I32(0).Op(wasm.I32GeS).Hint(true).BrIf(el.again)
	if head.kind == instruction && head.next != head.pc+4 {
		e.interpret(head)
	} else {
		e.address(head.pc).Set(target).Br(e.giveBack)
	}
}

func (e *emitter) call(n *node) {
	source, cell := e.request.Source, e.scratch.entry
	if e.charge(n.distance); n.pc == e.graph.root.pc {
		e.I32(0).I32(n.pc).Get(fuel).Get(stack).I32(^uint32(bounce)).Op(wasm.I32And).Call(selfFunction + e.request.Index)
	} else {
		if n.pc != dynamic && source.Contains(n.pc) {
			e.Load(wasm.I32Load, source.Cell(n.pc))
		} else {
			e.address(n.pc).Set(target)
			loadCell(e.Code, e.request.Layout, target)
		}
		e.Tee(cell)
		e.address(n.pc).Get(fuel).Get(stack).I32(^uint32(bounce)).Op(wasm.I32And)
		callCell(e.Code, cell)
	}
	e.Set(fuel).Tee(target).I32(n.link).Op(wasm.I32Ne).Hint(false).BrIf(e.giveBack)
	e.facts = facts{}
}

// trampoline goes on at target in other functions, until one comes back to this one or returns. A function that was
// itself started by a trampoline asks that one to do it, so the stack does not grow.
func (e *emitter) trampoline() {
	cell := label
	e.Get(stack).I32(bounce).Op(wasm.I32And).If()
	e.Get(target).I32(bounce).Op(wasm.I32Or).Set(target).Br(e.giveBack).End()
	again := e.Loop()
	e.Get(fuel).I32(0).Op(wasm.I32LtS).BrIf(e.giveBack)
	loadCell(e.Code, e.request.Layout, target)
	e.Tee(cell).I32(slotMask).Op(wasm.I32And).I32(e.request.Slot).Op(wasm.I32Eq).BrIf(e.restart)
	e.Get(cell).Get(target).Get(fuel).Get(stack).I32(bounce).Op(wasm.I32Or)
	callCell(e.Code, cell)
	e.Set(fuel).Tee(target).I32(3).Op(wasm.I32And).I32(bounce).Op(wasm.I32Ne).BrIf(e.giveBack)
	e.Get(target).I32(bounce).Op(wasm.I32Xor).Set(target).Br(again).End()
}

func (e *emitter) countGap() {
	shared := e.request.Layout.Shared
	counter := shared + gapsOffset + 4*e.request.Slot
	e.Origin().Load(wasm.I32Load, counter).I32(1).Op(wasm.I32Add).Memory(wasm.I32Store, counter)
	e.Origin().I32(e.request.Slot).Memory(wasm.I32Store, shared+lastGapOffset)
}

// choose finds target among the successors through a hash table, as their addresses are too sparse to index.
func (e *emitter) choose(n *node) {
	const fewCases = 3
	cases := e.block.succ
	try := func(cases []*block) {
		for _, to := range cases {
			if e.Get(target).I32(to.nodes[0].pc).Op(wasm.I32Eq); to == cases[len(cases)-1] {
				e.Hint(true)
			}
			e.If()
			before := e.facts
			e.edge(to, false)
			e.facts = before
			e.End()
		}
	}
	if len(cases) <= fewCases {
		try(cases)
	} else {
		shift := uint32(bits.LeadingZeros32(uint32(2*len(cases) - 1)))
		multiplier, buckets := hashCases(cases, shift)
		missed := e.Block()
		table := make([]wasm.Label, len(buckets))
		for i, bucket := range slices.Backward(buckets) {
			if table[i] = missed; len(bucket) > 0 {
				table[i] = e.Block()
			}
		}
		e.Get(target).I32(multiplier).Op(wasm.I32Mul).I32(shift).Op(wasm.I32ShrU).BrTable(table)
		for _, bucket := range buckets {
			if len(bucket) > 0 {
				e.End()
				try(bucket)
				e.Br(missed)
			}
		}
		e.End()
	}
	shared := e.request.Layout.Shared
	e.Origin().I32(n.link).Memory(wasm.I32Store, shared+jumpSiteOffset)
	e.Origin().Get(target).Memory(wasm.I32Store, shared+jumpTargetOffset)
	e.countGap()
	e.charge(1)
	e.Br(e.handOff)
}

// hashCases tries some multipliers, and returns the one that spreads the cases best.
func hashCases(cases []*block, shift uint32) (best uint32, buckets [][]*block) {
	const golden = 0x9e3779b1
	buckets = make([][]*block, 1<<(32-shift))
	used, fewest := make([]bool, len(buckets)), len(cases)
	for i, multiplier := 0, uint32(golden); i < 64 && fewest > 0; i, multiplier = i+1, multiplier*golden {
		clear(used)
		collisions := 0
		for _, b := range cases {
			index := b.nodes[0].pc * multiplier >> shift
			if used[index] {
				collisions++
			}
			used[index] = true
		}
		if collisions < fewest {
			best, fewest = multiplier, collisions
		}
	}
	for _, b := range cases {
		index := b.nodes[0].pc * best >> shift
		buckets[index] = append(buckets[index], b)
	}
	return best, buckets
}
