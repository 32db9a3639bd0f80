package translate

import (
	"runtime"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// The turns of a wordLoop are done in bulk, or two at a time, as far as they stay in the current pages and do not end
// the loop. At least one such turn is always left to the loop's own code, which sets the scratch registers. That code
// also meets every TLB miss, and with it every fault, and checks the fuel between pages.

const (
	pairSize  = 8
	minBulk   = 128 // bytes, from which memory.copy and memory.fill repay their call
	bothWords = 1<<32 + 1
	everyByte = 0x0101010101010101
)

// Natively memory.copy and memory.fill are calls into Go, so only a browser gets them.
const hasBulkMemory = runtime.GOARCH == "wasm"

// turnLocals are the locals of the skipped turns.
type turnLocals struct {
	from, other, to wasm.Local // host addresses, less mem.EntryBias
	room, done      wasm.Local // in bytes; done is negative on the way down
	loaded, value   wasm.Local // two words, the lower address in the low half
	kept, mask      wasm.Local
}

type turns struct {
	*emitter
	turnLocals
	loop *wordLoop
	out  wasm.Label
}

func (l *wordLoop) emit(e *emitter) {
	if e.turns == nil {
		word, pair := func() wasm.Local { return e.NewLocal(wasm.I32) }, func() wasm.Local { return e.NewLocal(wasm.I64) }
		e.turns = &turnLocals{word(), word(), word(), word(), word(), pair(), pair(), pair(), pair()}
	}
	t := turns{emitter: e, turnLocals: *e.turns, loop: l}
	_, f := l.extent()
	e.fetch(f.uses)
	e.I32(0).Set(t.done)
	e.get(l.kept).Set(t.kept)
	t.out = e.Block()
	t.measure()
	if hasBulkMemory && l.to != 0 && l.kept == 0 && l.patterns == nil {
		t.inBulk()
	}
	t.inPairs()
	e.End()
	t.account()
	e.memory(&e.node.in)
}

// measure finds the host addresses and the room, or leaves if there is none.
func (t *turns) measure() {
	l := t.loop
	t.word(l.count).I32(1).Op(wasm.I32Sub).Tee(t.room).I32(2).Op(wasm.I32LtU).BrIf(t.out)
	t.I32(mem.PageSize / 4)
	t.limit()
	t.Get(t.room).I32(2).Op(wasm.I32Shl).Set(t.room)
	t.reach(l.from, t.from, mem.Read)
	t.reach(l.other, t.other, mem.Read)
	t.reach(l.to, t.to, mem.Write)
	t.Get(t.room).I32(^uint32(pairSize - 1)).Op(wasm.I32And).Tee(t.room).Op(wasm.I32Eqz).BrIf(t.out)
}

// limit pops a bound on the room.
func (t *turns) limit() {
	bound := t.scratch.entry
	t.Tee(bound).Get(t.room).Get(bound).Get(t.room).Op(wasm.I32LtU, wasm.Select).Set(t.room)
}

// reach looks up the page of a pointer's next word, and keeps the room short of that page's last word.
func (t *turns) reach(pointer uint8, host wasm.Local, access mem.Prot) {
	if pointer == 0 {
		return
	}
	address, entry := t.scratch.address, t.scratch.entry
	if t.word(pointer); t.loop.down {
		t.I32(4).Op(wasm.I32Sub)
	}
	t.Tee(address).I32(3).Op(wasm.I32And).BrIf(t.out)
	t.loadEntry(access, 0).Tee(entry).Op(wasm.I32Eqz).BrIf(t.out)
	t.word(pointer).Get(entry).Op(wasm.I32Add).Set(host)
	if t.Get(address).I32(mem.PageMask).Op(wasm.I32And); !t.loop.down {
		t.I32(mem.PageSize - 4).Op(wasm.I32Xor)
	}
	t.limit()
}

// lead pushes how far the target is ahead of the source, in the direction of the copy. It compares host addresses, as
// a page may be mapped twice.
func (t *turns) lead() *wasm.Code {
	if t.loop.down {
		return t.Get(t.from).Get(t.to).Op(wasm.I32Sub)
	}
	return t.Get(t.to).Get(t.from).Op(wasm.I32Sub)
}

// end pushes the value that done has once the room is used up.
func (t *turns) end() *wasm.Code {
	if t.loop.down {
		return t.I32(0).Get(t.room).Op(wasm.I32Sub)
	}
	return t.Get(t.room)
}

// inBulk does a plain copy that does not read its own output, or a fill with four equal bytes.
func (t *turns) inBulk() {
	l := t.loop
	start := func(host wasm.Local) {
		if t.Get(host).I32(mem.EntryBias).Op(wasm.I32Add); l.down {
			t.Get(t.room).Op(wasm.I32Sub)
		}
	}
	if t.Get(t.room).I32(minBulk).Op(wasm.I32GeU); l.from != 0 {
		t.lead().Get(t.room).Op(wasm.I32GeU, wasm.I32And).If()
		start(t.to)
		start(t.from)
		t.Get(t.room).Copy()
	} else {
		t.word(l.value)
		t.word(l.value).I32(8).Op(wasm.I32Rotr, wasm.I32Eq, wasm.I32And).If()
		start(t.to)
		t.word(l.value).Get(t.room).Fill()
	}
	t.end().Set(t.done).Br(t.out).End()
}

// pairAt pushes the address of the next two words, less mem.EntryBias.
func (t *turns) pairAt(host wasm.Local) *wasm.Code {
	if t.Get(host).Get(t.done).Op(wasm.I32Add); t.loop.down {
		t.I32(pairSize).Op(wasm.I32Sub)
	}
	return t.Code
}

// doubled pushes a register's low word in both halves.
func (t *turns) doubled(r uint8) *wasm.Code {
	return t.word(r).Op(wasm.I64ExtendI32U).I64(bothWords).Op(wasm.I64Mul)
}

func (t *turns) inPairs() {
	l, step := t.loop, int32(pairSize)
	if l.down {
		step = -step
	}
	patterns := [...]wasm.Local{t.scratch.x, t.scratch.y}
	for i, r := range l.patterns {
		t.doubled(r).Set(patterns[i])
	}
	if l.from == 0 {
		t.doubled(l.value).Set(t.value)
	} else if l.to != 0 {
		t.lead().I32(4).Op(wasm.I32Eq).BrIf(t.out) // the second word of a pair would be the first one's copy
	}
	if l.kept != 0 {
		t.get(sar).I64(31).Op(wasm.I64And).Set(t.scratch.result)
		t.I64(1<<32 - 1).Get(t.scratch.result).Op(wasm.I64ShrU).I64(bothWords).Op(wasm.I64Mul).Set(t.mask)
	}

	again := t.Loop()
	if l.from != 0 {
		t.pairAt(t.from).Memory(wasm.I64Load, mem.EntryBias).Tee(t.loaded).Set(t.value)
	}
	if l.kept != 0 {
		t.join()
	}
	if l.other != 0 {
		t.pairAt(t.other).Memory(wasm.I64Load, mem.EntryBias).Get(t.value).Op(wasm.I64Ne).BrIf(t.out)
	}
	for _, pattern := range patterns[:len(l.patterns)] {
		// Subtracting one from a zero byte is the only way that a clear top bit becomes set.
		t.Get(t.loaded).Get(pattern).Op(wasm.I64Xor).I64(everyByte).Op(wasm.I64Sub)
		t.Get(t.loaded).Get(pattern).Op(wasm.I64Xor).I64(allOnes).Op(wasm.I64Xor, wasm.I64And)
		t.I64(everyByte << 7).Op(wasm.I64And).I64(0).Op(wasm.I64Ne).BrIf(t.out)
	}
	if l.to != 0 {
		t.pairAt(t.to).Get(t.value).Memory(wasm.I64Store, mem.EntryBias)
	}
	if l.kept != 0 && l.down {
		t.Get(t.loaded).Op(wasm.I32WrapI64, wasm.I64ExtendI32U).Set(t.kept)
	} else if l.kept != 0 {
		t.Get(t.loaded).I64(32).Op(wasm.I64ShrU).Set(t.kept)
	}
	t.Get(t.done).I32(uint32(step)).Op(wasm.I32Add).Tee(t.done)
	t.end().Op(wasm.I32Ne).BrIf(again).End()
}

// join does shrpw in both halves at once.
func (t *turns) join() {
	shift := t.scratch.result
	left := func() *wasm.Code {
		return t.Get(t.loaded).I64(32).Op(wasm.I64Shl).Get(t.kept).Op(wasm.I32WrapI64, wasm.I64ExtendI32U, wasm.I64Or)
	}
	right := func() *wasm.Code { return t.Get(t.loaded) }
	if t.loop.down {
		left, right = right, func() *wasm.Code {
			return t.Get(t.loaded).I64(32).Op(wasm.I64ShrU).Get(t.kept).I64(32).Op(wasm.I64Shl, wasm.I64Or)
		}
	}
	left().I64(32).Get(shift).Op(wasm.I64Sub, wasm.I64Shl).Get(t.mask).I64(allOnes).Op(wasm.I64Xor, wasm.I64And)
	right().Get(shift).Op(wasm.I64ShrU).Get(t.mask).Op(wasm.I64And, wasm.I64Or).Set(t.value)
}

// account moves the registers on by the turns that were done, and charges an instruction for each.
func (t *turns) account() {
	l, bytes := t.loop, t.scratch.x
	t.Get(t.done).Op(wasm.I64ExtendI32U, wasm.I64Extend32S).Set(bytes)
	for _, r := range l.pointers() {
		t.get(r).Get(bytes).Op(wasm.I64Add)
		t.set(r)
	}
	wide, narrow := wasm.I64Sub, wasm.I32Sub
	if l.down {
		wide, narrow = wasm.I64Add, wasm.I32Add
	}
	t.get(l.count).Get(bytes).I64(2).Op(wasm.I64ShrS, wide)
	t.set(l.count)
	t.Get(t.kept)
	t.set(l.kept)
	t.Get(fuel).Get(t.done).I32(2).Op(wasm.I32ShrS, narrow).Set(fuel)
}
