package amd64

// An emitter encodes a function. A web without a register passes through a scratch one, by moves that keep the flags.
type emitter struct {
	*assembler
	*allocation
	following *block
	links     []link
}

// A link is a word of the code that holds the distance from an origin to a block.
type link struct {
	at, origin int
	to         *block
}

func emit(a *assembler, f *function, allocation *allocation) {
	e := &emitter{assembler: a, allocation: allocation}
	e.moveStack(sub)
	for i, b := range f.blocks {
		if b.address, e.following = len(a.code), nil; i+1 < len(f.blocks) {
			e.following = f.blocks[i+1]
		}
		last := len(b.code) - 1
		for j := range b.code[:last] {
			e.instruction(&b.code[j])
		}
		e.finish(&b.code[last], b.succ)
	}
	for _, l := range e.links {
		patch(a.code, l.at, l.to.address-l.origin)
	}
}

func (e *emitter) moveStack(way encoding) {
	if e.frame != 0 {
		e.combineWith(way, true, direct(rsp), int64(e.frame))
	}
}

// registerFor returns a web's register, or else the first or second scratch one of its class.
func (e *emitter) registerFor(w value, second bool) register {
	switch r := e.register(w); {
	case r != noRegister:
		return r
	case e.isFloat(w) && second:
		return floatScratch2
	case e.isFloat(w):
		return floatScratch
	case second:
		return scratch2
	}
	return scratch
}

// read returns a register that holds a web.
func (e *emitter) read(w value, second bool) register {
	r := e.registerFor(w, second)
	e.fetch(r, e.place(w))
	return r
}

func (e *emitter) instruction(in *instruction) {
	switch in.kind {
	case receive, pass, dead:
	case compare:
		e.compare(in)
	case store:
		if address := e.address(in); in.b != 0 {
			e.op(in.code, in.wide, e.read(in.b, true), address)
		} else {
			e.op(movOutImmediate, in.wide, 0, address)
			e.word(int32(in.imm))
		}
	case call:
		e.call(in)
	case move:
		if to := e.place(in.dst); !to.isMemory {
			e.fetch(to.base, e.place(in.a))
		} else if to != e.place(in.a) {
			e.put(e.read(in.a, false), to)
		}
	default:
		e.put(e.result(in), e.place(in.dst))
	}
}

// result computes dst, and returns the register that then has it.
func (e *emitter) result(in *instruction) register {
	r := e.registerFor(in.dst, false)
	switch in.kind {
	case constant:
		e.constant(r, in.imm)
	case arithmetic:
		return e.arithmetic(in, r)
	case shift:
		if from := e.place(in.a); from != direct(r) || !in.wide && in.imm&31 == 0 {
			e.op(movIn, in.wide, r, from)
		}
		e.op(in.code, in.wide, 0, direct(r))
		e.bytes(byte(in.imm))
	case unary:
		e.op(in.code, in.wide, r, e.place(in.a))
	case ternary:
		var source register
		if in.a != 0 {
			source = e.read(in.a, false)
		}
		if e.op3(in.code, in.wide, r, source, direct(e.read(in.b, true))); in.code&takesByte != 0 {
			e.bytes(byte(in.imm))
		}
	case extract:
		e.op(in.code, in.wide, e.read(in.a, false), direct(r))
	case divide:
		return e.divide(in)
	case load:
		e.op(in.code, in.wide, r, e.address(in))
	case setIf:
		e.op(set|encoding(in.cond), false, 0, direct(scratch))
		e.op(movzxByte, false, r, direct(scratch))
	case selectIf:
		e.selectIf(in, r)
	}
	return r
}

func (e *emitter) address(in *instruction) operand {
	if in.a == 0 {
		return memory(memoryBase, in.offset)
	}
	return indexed(memoryBase, e.read(in.a, false), in.scale, in.offset)
}

func (e *emitter) arithmetic(in *instruction, r register) register {
	x := e.place(in.a)
	if in.b == 0 {
		switch {
		case in.code == imul:
			e.op(imulBy, in.wide, r, x)
			e.word(int32(in.imm))
		case in.code == add && !x.isMemory && x.base != r:
			e.op(lea, in.wide, r, memory(x.base, int32(in.imm)))
		default:
			e.fetch(r, x)
			e.combineWith(in.code, in.wide, direct(r), in.imm)
		}
		return r
	}
	y := e.place(in.b)
	switch {
	case x == direct(r):
	case y == direct(r) && in.code == sub:
		r = scratch
	case y == direct(r):
		x, y = y, x
	case in.code == add && !x.isMemory && !y.isMemory:
		e.op(lea, in.wide, r, indexed(x.base, y.base, 0, 0))
		return r
	}
	e.fetch(r, x)
	e.op(in.code, in.wide, r, y)
	return r
}

func (e *emitter) divide(in *instruction) register {
	switch e.fetch(rax, e.place(in.a)); {
	case in.code == div:
		e.constant(rdx, 0)
	case in.wide:
		e.bytes(rexWide, signExtend)
	default:
		e.bytes(signExtend)
	}
	e.op(in.code, in.wide, 0, e.place(in.b))
	return register(in.imm)
}

func (e *emitter) selectIf(in *instruction, r register) {
	chosen, other, cond := e.place(in.a), e.place(in.b), in.cond
	if chosen == direct(r) {
		chosen, other, cond = other, chosen, cond.not()
	}
	if e.fetch(r, other); r < xmm0 {
		e.op(cmov|encoding(cond), true, r, chosen)
		return
	}
	e.bytes(jumpShortIf|byte(cond.not()), 0)
	start := len(e.code)
	e.fetch(r, chosen)
	e.code[start-1] = byte(len(e.code) - start)
}

func (e *emitter) compare(in *instruction) {
	switch {
	case in.b != 0:
		r, other := e.read(in.a, false), e.place(in.b)
		if in.a == in.b {
			other = direct(r)
		}
		e.op(in.code, in.wide, r, other)
	case in.code == test:
		e.op(testWith, in.wide, 0, e.place(in.a))
		e.word(int32(in.imm))
	default:
		e.combineWith(cmp, in.wide, e.place(in.a), in.imm)
	}
}

func (e *emitter) call(in *instruction) {
	for _, w := range e.across[in] {
		if r := e.register(w); r != noRegister {
			e.put(r, e.home(w))
		}
	}
	if in.imm == tableSymbol {
		e.op(movzxHalf, false, scratch, e.place(in.a)) // the table has an entry for any 16 bits
		e.op(lea, true, scratch2, memory(noRegister, 0))
		e.refer(tableSymbol)
		e.op(callAt, false, 0, indexed(scratch2, scratch, 3, 0))
	} else {
		e.bytes(callNear, 0, 0, 0, 0)
		e.refer(int(in.imm))
	}
	for _, w := range e.across[in] {
		if r := e.register(w); r != noRegister {
			e.fetch(r, e.home(w))
		}
	}
}

func (e *emitter) finish(in *instruction, succ []*block) {
	switch in.kind {
	case jump:
		e.jump(succ[0])
	case branch:
		if succ[0] == e.following {
			e.jumpIf(in.cond.not(), succ[1])
		} else {
			e.jumpIf(in.cond, succ[0])
			e.jump(succ[1])
		}
	case dispatch:
		e.dispatch(in.a, succ)
	case leave:
		e.moveStack(add)
		e.bytes(ret)
	case trap:
		e.bytes(0x0f, 0x0b) // ud2
	}
}

func (e *emitter) link(to *block, origin int) {
	e.links = append(e.links, link{len(e.code), origin, to})
	e.word(0)
}

func (e *emitter) jump(to *block) {
	if to != e.following {
		e.bytes(jumpNear)
		e.link(to, len(e.code)+4)
	}
}

func (e *emitter) jumpIf(cond condition, to *block) {
	e.bytes(0x0f, 0x80|byte(cond))
	e.link(to, len(e.code)+4)
}

// dispatch jumps through a table of distances, which follows it.
func (e *emitter) dispatch(index value, succ []*block) {
	cases, r := succ[:len(succ)-1], e.read(index, false)
	e.combineWith(cmp, false, direct(r), int64(len(cases)))
	e.jumpIf(aboveOrEqual, succ[len(cases)])
	e.op(lea, true, scratch2, memory(noRegister, 0))
	origin := len(e.code)
	e.op(movsxd, true, scratch, indexed(scratch2, r, 2, 0))
	e.op(add, true, scratch, direct(scratch2))
	e.op(jumpAt, false, 0, direct(scratch))
	e.align(8)
	table := len(e.code)
	patch(e.code, origin-4, table-origin)
	for _, to := range cases {
		e.link(to, table)
	}
}
