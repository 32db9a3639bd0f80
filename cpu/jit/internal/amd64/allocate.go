package amd64

import (
	order "cmp"
	"iter"
	"math/bits"
	"slices"
)

// maxFrame bounds a function's share of the stack, so that the calls that translated code allows itself all fit.
const maxFrame = 32 << 10

type bitset []uint64

func (s bitset) add(i int32)    { s[i>>6] |= 1 << (i & 63) }
func (s bitset) remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

func (s bitset) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// A web is a connected part of a variable's life. It is in one register throughout, or else in the variable's place
// in the frame. A call changes every register, so the webs that are live across it are saved and restored.
type web struct {
	variable value
	parent   value   // the web that it has been merged into, or itself
	partner  value   // it would save a move to share this one's register
	spans    int32   // the first of its list
	length   int32   // in positions of hot code
	gain     float32 // how many loads and stores a register would save
	register register
}

// A span is a range of positions. Each instruction has two: where it reads, and where it writes.
type span struct {
	web            value
	from, to, next int32
}

type allocation struct {
	*function
	webs      []web
	spans     []span
	positions int
	across    map[*instruction][]value // the webs that are live across each call
	offsets   []int32                  // by variable: where its place in the frame ends, or 0
	frame     int32

	// During the scan of a block, by variable: its web if it is live, and where that span ends.
	open   []value
	ends   []int32
	opened []value
}

func allocate(f *function) *allocation {
	a := &allocation{
		function: f, webs: make([]web, 1, 2*len(f.variables)), spans: make([]span, 1, 4*len(f.variables)),
		across: map[*instruction][]value{}, offsets: make([]int32, len(f.variables)),
		open: make([]value, len(f.variables)), ends: make([]int32, len(f.variables)),
	}
	a.findLive()
	for _, b := range f.blocks {
		b.position, a.positions = a.positions, a.positions+2*len(b.code)
	}
	for _, b := range slices.Backward(f.blocks) {
		a.scan(b)
	}
	a.gather()
	a.assign()
	return a
}

// findLive works out which locals are live at the start of each block.
func (a *allocation) findLive() {
	words := (len(a.locals) + 63) / 64
	storage := make(bitset, 2*words*len(a.blocks))
	kept := func(i int) bitset { return storage[(2*i+1)*words:][:words] }
	for i, b := range a.blocks {
		b.live = storage[2*i*words:][:words]
		for j := range words {
			kept(i)[j] = ^uint64(0)
		}
		for _, in := range slices.Backward(b.code) {
			if local := a.variables[in.dst].local; in.dst != 0 && local >= 0 {
				b.live.remove(local)
				kept(i).remove(local)
			}
			for _, v := range [...]value{in.a, in.b} {
				if local := a.variables[v].local; v != 0 && local >= 0 {
					b.live.add(local)
				}
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for i, b := range slices.Backward(a.blocks) {
			for _, next := range b.succ {
				for j, word := range kept(i) {
					if more := next.live[j] & word &^ b.live[j]; more != 0 {
						b.live[j], changed = b.live[j]|more, true
					}
				}
			}
		}
	}
}

func (a *allocation) newWeb(variable value) value {
	w := value(len(a.webs))
	a.webs = append(a.webs, web{variable: variable, parent: w, register: noRegister})
	return w
}

func (a *allocation) root(w value) value {
	for a.webs[w].parent != w {
		a.webs[w].parent = a.webs[a.webs[w].parent].parent
		w = a.webs[w].parent
	}
	return w
}

// join returns the one web that two are, either of which may be none.
func (a *allocation) join(w, other value) value {
	if w == 0 || other == 0 {
		return w | other
	}
	a.webs[a.root(other)].parent = a.root(w)
	return w
}

// meet makes the open webs and those at the start of a block the same, and passes each to visit.
func (a *allocation) meet(b *block, visit func(variable, web value)) {
	if b.webs == nil {
		count := 0
		for _, word := range b.live {
			count += bits.OnesCount64(word)
		}
		b.webs = make([]value, count)
	}
	i := 0
	for local := range b.live.all() {
		v := a.locals[local]
		if b.webs[i] = a.join(b.webs[i], a.open[v]); b.webs[i] == 0 {
			b.webs[i] = a.newWeb(v)
		}
		visit(v, b.webs[i])
		i++
	}
}

func (a *allocation) openSpan(v, w value, end int) {
	if a.open[v] == 0 {
		a.open[v], a.ends[v], a.opened = w, int32(end), append(a.opened, v)
	}
}

func (a *allocation) closeSpan(v value, start int, b *block) {
	w := a.open[v]
	if a.open[v] = 0; w == 0 {
		return
	}
	if a.spans = append(a.spans, span{web: w, from: int32(start), to: a.ends[v]}); b.hot {
		a.webs[w].length += a.ends[v] - int32(start) + 1
	}
}

// scan goes backwards through a block. It finds the spans, puts webs in the place of variables, and drops
// instructions whose result nothing reads.
func (a *allocation) scan(b *block) {
	a.opened = a.opened[:0]
	for _, next := range b.succ {
		a.meet(next, func(v, w value) { a.openSpan(v, w, b.position+2*len(b.code)-1) })
	}
	frequency := b.frequency()
	touch := func(v value, position int) value {
		if v == 0 {
			return 0
		}
		if a.open[v] == 0 {
			a.openSpan(v, a.newWeb(v), position)
		}
		a.webs[a.open[v]].gain += frequency
		return a.open[v]
	}
	for i := len(b.code) - 1; i >= 0; i-- {
		in, position := &b.code[i], b.position+2*i
		if in.kind.isPure() && a.open[in.dst] == 0 {
			*in = instruction{kind: dead}
			continue
		}
		if v := in.dst; v != 0 {
			in.dst = touch(v, position+1)
			a.closeSpan(v, position+1, b)
		}
		if in.kind == call {
			a.noteCall(in, frequency)
		}
		in.a, in.b = touch(in.a, position), touch(in.b, position)
		if in.kind == move || in.kind == arithmetic || in.kind == shift {
			a.pair(in.dst, in.a)
		}
	}
	a.meet(b, func(_, _ value) {})
	for _, v := range a.opened {
		a.closeSpan(v, b.position, b)
	}
}

func (a *allocation) noteCall(in *instruction, frequency float32) {
	slices.Sort(a.opened)
	a.opened = slices.DeleteFunc(slices.Compact(a.opened), func(v value) bool { return a.open[v] == 0 })
	for _, v := range a.opened {
		a.webs[a.open[v]].gain -= 2 * frequency
		a.across[in] = append(a.across[in], a.open[v])
	}
}

func (a *allocation) pair(x, y value) {
	a.webs[x].partner, a.webs[y].partner = order.Or(a.webs[x].partner, y), order.Or(a.webs[y].partner, x)
}

// gather moves all that is known of merged webs to their roots.
func (a *allocation) gather() {
	for i := range a.webs {
		if w, r := &a.webs[i], &a.webs[a.root(value(i))]; w != r {
			r.length, r.gain, r.partner = r.length+w.length, r.gain+w.gain, order.Or(r.partner, w.partner)
		}
	}
	for i := 1; i < len(a.spans); i++ {
		r := &a.webs[a.root(a.spans[i].web)]
		a.spans[i].next, r.spans = r.spans, int32(i)
	}
}

// assign serves first the webs that gain most for the room that they take.
func (a *allocation) assign() {
	busy := make([]registerSet, a.positions)
	take := func(w *web, r register) {
		w.register = r
		for i := w.spans; i != 0; i = a.spans[i].next {
			for p := a.spans[i].from; p <= a.spans[i].to; p++ {
				busy[p] |= 1 << r
			}
		}
	}
	var queue []*web
	for i := range a.webs {
		if w := &a.webs[i]; a.variables[w.variable].fixed != noRegister && w.spans != 0 {
			take(w, a.variables[w.variable].fixed)
		} else if w.spans != 0 && w.gain > 0 {
			w.gain, queue = w.gain/float32(w.length+2), append(queue, w)
		}
	}
	slices.SortFunc(queue, func(x, y *web) int { return order.Compare(y.gain, x.gain) })
	for _, w := range queue {
		free := generalRegisters
		if a.variables[w.variable].float {
			free = floatRegisters
		}
		for i := w.spans; i != 0 && free != 0; i = a.spans[i].next {
			for _, taken := range busy[a.spans[i].from : a.spans[i].to+1] {
				free &^= taken
			}
		}
		if wanted := a.register(w.partner); wanted != noRegister && free&(1<<wanted) != 0 {
			take(w, wanted)
		} else if free != 0 {
			take(w, register(bits.TrailingZeros32(uint32(free))))
		}
	}
	for _, w := range a.webs {
		if w.spans != 0 && w.register == noRegister {
			a.reserve(w.variable)
		}
	}
	for _, b := range a.blocks {
		for i := range b.code {
			if in := &b.code[i]; in.kind == call {
				for _, w := range a.across[in] {
					a.reserve(a.webs[w].variable)
				}
			}
		}
	}
}

// reserve gives a variable a place in the frame, which its webs share: only one of them is live at a time.
func (a *allocation) reserve(v value) {
	if a.offsets[v] != 0 {
		return
	}
	if a.frame += a.size(v); a.frame > maxFrame {
		refuse("a frame has more than %d bytes", maxFrame)
	}
	a.offsets[v] = a.frame
}

func (a *allocation) size(v value) int32 {
	if a.variables[v].float {
		return 16
	}
	return 8
}

func (a *allocation) register(w value) register { return a.webs[a.root(w)].register }

func (a *allocation) isFloat(w value) bool { return a.variables[a.webs[w].variable].float }

// home returns a web's place in the frame.
func (a *allocation) home(w value) operand {
	v := a.webs[w].variable
	return memory(rsp, a.offsets[v]-a.size(v))
}

// place returns where a web is.
func (a *allocation) place(w value) operand {
	if r := a.register(w); r != noRegister {
		return direct(r)
	}
	return a.home(w)
}
