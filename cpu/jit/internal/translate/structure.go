package translate

import "slices"

// A block is a run of nodes that is entered only at the top.
type block struct {
	nodes   []*node
	succ    []*block
	element *element
	label   uint32 // if not zero, the block can be entered through the dispatches of the loops around it
	entered bool   // it needs a label

	live    registerSet // read before being written, or before the next call
	uses    registerSet
	defines registerSet
	known   *facts // on entry; nil until an edge to it has been emitted

	scope      *element // while arranging: the loop whose body is being ordered
	index, low int
	stacked    bool
}

func (b *block) last() *node { return b.nodes[len(b.nodes)-1] }

// An element is a block, or a loop of elements whose first is the block that heads it. Every edge leads forward to an
// element of an enclosing loop, or back to the head of one, or else into the middle of a later loop: that takes a label.
type element struct {
	block       *block // for a loop, its head
	body        []*element
	parent      *element
	first, last uint32 // the labels inside, if first <= last
	size        int
	uses        registerSet
	plain       bool // it has neither calls nor inner loops
	emitting
}

func (el *element) isLoop() bool { return el.body != nil }

// loop returns the loop that a block heads, or nil.
func (b *block) loop() *element {
	if parent := b.element.parent; parent.block == b {
		return parent
	}
	return nil
}

func (el *element) contains(b *block) bool {
	inner := b.element
	for inner != nil && inner != el {
		inner = inner.parent
	}
	return inner != nil
}

// arrange forms the graph's blocks and nests them into loops. It returns the whole as a loop without a head.
func arrange(g *graph) *element {
	g.root.preds += 2
	blocks := []*block{newBlock(g.root)}
	for i := 0; i < len(blocks); i++ {
		for _, n := range blocks[i].last().succ {
			if n.block == nil {
				blocks = append(blocks, newBlock(n))
			}
			blocks[i].succ = append(blocks[i].succ, n.block)
		}
	}
	top := &element{}
	top.order(blocks)

	for _, b := range blocks {
		b.entered = b.entered || b.nodes[0].entry || b.loop() != nil && b.nodes[0].isPublic()
		for _, to := range b.succ {
			if _, sideways := route(b, to); sideways {
				to.entered = true
			}
		}
	}
	blocks[0].entered = false
	top.number(g, 1)
	findLive(g.blocks)
	return top
}

func newBlock(n *node) *block {
	b := &block{}
	for {
		n.block, b.nodes = b, append(b.nodes, n)
		if n.kind != instruction || len(n.succ) != 1 || n.succ[0].preds != 1 {
			break
		}
		n = n.succ[0]
	}
	for _, n := range slices.Backward(b.nodes) {
		n.effect = effectOf(n)
		b.uses, b.defines = b.uses&^n.effect.defines|n.effect.uses, b.defines|n.effect.defines
	}
	return b
}

// order fills in a loop's body from its blocks, by Tarjan's search for strongly connected components: with the edges
// to the head ignored, each component is an inner loop.
func (el *element) order(blocks []*block) {
	for _, b := range blocks {
		b.scope, b.index = el, 0
	}
	var stack []*block
	var components [][]*block
	count := 0
	var visit func(b *block)
	visit = func(b *block) {
		count++
		b.index, b.low, b.stacked = count, count, true
		start := len(stack)
		stack = append(stack, b)
		for _, next := range slices.Backward(b.succ) { // so that the path on which a condition fails comes first
			switch {
			case next.scope != el || next == el.block:
			case next.index == 0:
				visit(next)
				b.low = min(b.low, next.low)
			case next.stacked:
				b.low = min(b.low, next.index)
			}
		}
		if b.low == b.index {
			for _, member := range stack[start:] {
				member.stacked = false
			}
			components, stack = append(components, slices.Clone(stack[start:])), stack[:start]
		}
	}
	visit(blocks[0])
	el.plain = true

	for _, members := range slices.Backward(components) {
		head := members[0]
		child := &element{block: head, parent: el}
		if len(members) > 1 || head != el.block && slices.Contains(head.succ, head) {
			child.order(members)
		} else {
			head.element, child.size, child.uses = child, len(head.nodes), head.uses
		}
		el.plain = el.plain && !child.isLoop() && head.last().kind != call && head.last().kind != choose
		el.body, el.size, el.uses = append(el.body, child), el.size+child.size, el.uses|child.uses
	}
}

// route returns the element that an edge must branch to, and whether the edge ends inside it, past its head.
// For an edge back to the head of a loop, that is the loop.
func route(from, to *block) (target *element, sideways bool) {
	target = to.element
	if loop := to.loop(); loop != nil {
		target = loop
	}
	for !target.parent.contains(from) {
		target, sideways = target.parent, true
	}
	return target, sideways
}

// number gives out labels in the order of the code, so that those of each loop are consecutive.
func (el *element) number(g *graph, next uint32) uint32 {
	el.first = next
	if !el.isLoop() {
		if g.blocks = append(g.blocks, el.block); el.block.entered {
			el.block.label = next
			next++
		}
	}
	for _, child := range el.body {
		next = child.number(g, next)
	}
	el.last = next - 1
	return next
}

func findLive(blocks []*block) {
	for changed := true; changed; {
		changed = false
		for _, b := range slices.Backward(blocks) {
			live := b.uses
			for _, next := range b.succ {
				live |= next.live &^ b.defines
			}
			changed = changed || live != b.live
			b.live = live
		}
	}
}
