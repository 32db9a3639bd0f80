package amd64

import (
	"math"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// An expression is an operand that has not been computed yet. Every constant is an I64Const and every variable a
// LocalGet. An i32 in a variable has zeros above it, so that it can serve as an address or an i64.
type expression struct {
	op      wasm.Opcode
	float   bool
	value   value
	imm     int64 // the constant, or a load's offset
	a, b, c *expression
	reads   reads
}

// reads is a set of memory and of locals, several of which share a bit.
type reads uint64

const readsMemory reads = 1 << 63

func (l *lowerer) readsOf(v value) reads {
	if local := l.variables[v].local; local >= 0 {
		return 1 << (local % 63)
	}
	return 0
}

func (l *lowerer) node(e expression) *expression {
	for _, operand := range [...]*expression{e.a, e.b, e.c} {
		if operand != nil {
			e.reads |= operand.reads
		}
	}
	if len(l.spare) == cap(l.spare) {
		l.spare = make([]expression, 0, 256)
	}
	l.spare = append(l.spare, e)
	return &l.spare[len(l.spare)-1]
}

func (l *lowerer) leaf(v value) *expression {
	return l.node(expression{op: wasm.LocalGet, float: l.variables[v].float, value: v, reads: l.readsOf(v)})
}

func (l *lowerer) number(bits int64, float bool) *expression {
	return l.node(expression{op: wasm.I64Const, float: float, imm: bits})
}

func (l *lowerer) binary(op wasm.Opcode, a, b *expression) *expression {
	return l.node(expression{op: op, float: operations[op].float, a: a, b: b})
}

// operate handles the instructions that are not about control or locals.
func (l *lowerer) operate(in *wasm.Instruction) {
	switch o := operations[in.Op]; {
	case in.Op == wasm.I32Const:
		l.push(l.number(int64(uint32(in.Number)), false))
	case in.Op == wasm.I64Const || in.Op == wasm.F64Const:
		l.push(l.number(in.Number, in.Op == wasm.F64Const))
	case in.Op == wasm.I32WrapI64:
		l.push(l.wrap(l.pop()))
	case in.Op == wasm.I64ExtendI32U:
	case in.Op == wasm.Select:
		c, b, a := l.pop(), l.pop(), l.pop()
		l.push(l.node(expression{op: in.Op, float: a.float, a: a, b: b, c: c}))
	case o.form == loading:
		l.push(l.node(expression{op: in.Op, float: o.float, a: l.pop(), imm: int64(in.Index), reads: readsMemory}))
	case o.form == storing:
		data, address := l.pop(), l.pop()
		l.settle(l.stack, readsMemory)
		l.store(o, address, int64(in.Index), data)
	case o.form == unknown:
		refuse("opcode %#x is not implemented", in.Op)
	case o.form < firstBinary:
		l.push(l.binary(in.Op, l.pop(), nil))
	default:
		b, a := l.pop(), l.pop()
		l.push(l.binary(in.Op, a, b))
	}
}

// wrap returns the low word of an operand, computed in 32 bits where that gives the same.
func (l *lowerer) wrap(e *expression) *expression {
	switch o := operations[e.op]; {
	case e.op == wasm.I64Const:
		return l.number(int64(uint32(e.imm)), false)
	case e.op == wasm.I64Extend32S:
		return l.wrap(e.a)
	case e.op == wasm.I64Load:
		return l.node(expression{op: wasm.I32Load, a: e.a, imm: e.imm, reads: readsMemory})
	case o.form == combining && o.wide:
		return l.binary(e.op-wasm.I64Add+wasm.I32Add, l.wrap(e.a), l.wrap(e.b))
	case e.op == wasm.I32WrapI64, o.form != unknown && !o.wide:
		return e
	}
	return l.binary(wasm.I32WrapI64, e, nil)
}

// value returns a variable that holds an operand.
func (l *lowerer) value(e *expression) value {
	if e.op == wasm.LocalGet {
		return e.value
	}
	return l.evaluate(e, l.newTemporary(e.float))
}

// operand is value for an instruction that, unless it is wide, ignores the upper half.
func (l *lowerer) operand(e *expression, wide bool) value {
	if e.op == wasm.I32WrapI64 && !wide {
		e = e.a
	}
	return l.value(e)
}

func (l *lowerer) evaluate(e *expression, dst value) value {
	l.compute(e, dst)
	return dst
}

// immediate returns a constant that an instruction can hold.
func immediate(e *expression, wide bool) (int64, bool) {
	n := int64(int32(e.imm))
	return n, e.op == wasm.I64Const && !e.float && (!wide || n == e.imm)
}

// withOperands fills in a, and b or imm.
func (l *lowerer) withOperands(in instruction, a, b *expression) instruction {
	var ok bool
	in.a = l.operand(a, in.wide)
	if in.imm, ok = immediate(b, in.wide); !ok {
		in.b = l.operand(b, in.wide)
	}
	return in
}

// compute sets dst in its last instruction only, so the expression may read it.
func (l *lowerer) compute(e *expression, dst value) {
	o := operations[e.op]
	in := instruction{wide: o.wide, code: o.code}
	switch {
	case e.op == wasm.LocalGet:
		in = instruction{kind: move, a: e.value}
	case e.op == wasm.I64Const && e.float:
		in = instruction{kind: ternary, code: vmovqIn, wide: true, b: l.value(l.number(e.imm, false))}
	case e.op == wasm.I64Const:
		in = instruction{kind: constant, imm: e.imm}
	case e.op == wasm.Select:
		in = instruction{kind: selectIf, a: l.value(e.a), b: l.value(e.b)}
		in.cond = l.condition(e.c, false)
	case o.form == loading:
		in.kind = load
		l.locate(&in, e.a, e.imm)
	case o.form == zeroTesting || o.form == comparing || o.form == ordering:
		in = instruction{kind: setIf, cond: l.condition(e, false)}
	case o.form == combining:
		in = l.combine(e)
	case o.form == shifting:
		in = l.shift(e)
	case o.form == dividing:
		in.kind, in.a, in.b, in.imm = divide, l.value(e.a), l.value(e.b), int64(o.detail)
	case o.form == extending:
		in.kind, in.a = unary, l.operand(e.a, o.wide && e.op < wasm.I64Extend8S)
	case o.form == extracting:
		in.kind, in.a = extract, l.value(e.a)
	case o.form == masking:
		in.kind, in.a, in.b = ternary, l.value(e.a), l.value(l.number(math.MinInt64-int64(o.detail), true))
	case o.form == converting:
		in.kind, in.b, in.imm = ternary, l.value(e.a), int64(o.detail)
		if o.float && e.a.float { // the upper part comes from a: naming the source spares a false dependence
			in.a = in.b
		}
	default:
		in.kind, in.a, in.b = ternary, l.value(e.a), l.value(e.b)
	}
	in.dst = dst
	l.add(in)
}

func (l *lowerer) combine(e *expression) instruction {
	o, a, b := operations[e.op], e.a, e.b
	if a.op == wasm.I64Const && o.code != sub {
		a, b = b, a
	}
	if o.code == and && b.op == wasm.I64Const && uint64(b.imm) <= math.MaxUint32 {
		if o.wide = false; b.imm == math.MaxUint32 {
			return instruction{kind: unary, code: movIn, a: l.operand(a, false)}
		}
	}
	return l.withOperands(instruction{kind: arithmetic, code: o.code, wide: o.wide}, a, b)
}

func (l *lowerer) shift(e *expression) instruction {
	o := operations[e.op]
	x := l.operand(e.a, o.wide)
	if e.b.op == wasm.I64Const {
		return instruction{kind: shift, code: shiftBy.digit(o.detail), wide: o.wide, a: x, imm: e.b.imm & 63}
	}
	count := l.operand(e.b, false)
	if o.code != 0 {
		return instruction{kind: ternary, code: o.code, wide: o.wide, a: count, b: x}
	}
	// A rotation takes its count only from cl, so it is made of two shifts.
	left, right := count, l.value(l.binary(wasm.I32Sub, l.number(0, false), l.leaf(count)))
	if o.detail == rotateRight {
		left, right = right, left
	}
	high, low := l.newTemporary(false), l.newTemporary(false)
	l.add(instruction{kind: ternary, code: shlx, wide: o.wide, dst: high, a: left, b: x})
	l.add(instruction{kind: ternary, code: shrx, wide: o.wide, dst: low, a: right, b: x})
	return instruction{kind: arithmetic, code: or, wide: o.wide, a: high, b: low}
}

// condition sets the flags, and returns what holds of them if an operand is not zero.
func (l *lowerer) condition(e *expression, wide bool) condition {
	switch o := operations[e.op]; {
	case o.form == zeroTesting:
		return l.condition(e.a, e.op == wasm.I64Eqz).not()
	case o.form == comparing:
		l.add(l.withOperands(instruction{kind: compare, code: cmp, wide: e.op > wasm.I64Eqz}, e.a, e.b))
		return condition(o.detail)
	case o.form == ordering:
		return l.order(e)
	case o.code == and:
		l.add(l.withOperands(instruction{kind: compare, code: test, wide: o.wide}, e.a, e.b))
	default:
		v := l.operand(e, wide && e.op != wasm.I32WrapI64)
		l.add(instruction{kind: compare, code: test, wide: wide && e.op != wasm.I32WrapI64, a: v, b: v})
	}
	return notEqual
}

// order compares two doubles. A NaN sets the flags as "below" and "equal" at once, so only "above" can be asked of
// them, and equality takes a mask.
func (l *lowerer) order(e *expression) condition {
	a, b, cond := l.value(e.a), l.value(e.b), condition(operations[e.op].detail)
	switch e.op {
	case wasm.F64Eq, wasm.F64Ne:
		mask, bits := l.newTemporary(true), l.newTemporary(false)
		l.add(instruction{kind: ternary, code: vcmpsd, dst: mask, a: a, b: b})
		l.add(instruction{kind: extract, code: vmovqOut, dst: bits, a: mask})
		l.add(instruction{kind: compare, code: test, a: bits, b: bits})
		return cond
	case wasm.F64Lt, wasm.F64Le:
		a, b = b, a
	}
	l.add(instruction{kind: compare, code: vucomisd, a: a, b: b})
	return cond
}

// locate fills in the address of a load or a store.
func (l *lowerer) locate(in *instruction, address *expression, offset int64) {
	if address.op == wasm.I64Const {
		offset, address = offset+address.imm, nil
	} else if index, scale := scaledIndex(address); index != nil {
		address, in.scale = index, scale
	}
	switch {
	case offset <= math.MaxInt32:
		if in.offset = int32(offset); address != nil {
			in.a = l.value(address)
		}
	case address == nil:
		in.a = l.value(l.number(offset, false))
	default:
		address = l.binary(wasm.I64Shl, address, l.number(int64(in.scale), false))
		in.a, in.scale = l.value(l.binary(wasm.I64Add, address, l.number(offset, false))), 0
	}
}

// scaledIndex recognises (x >> m) << n, as in a look at the TLB. With n no more than m, no bit is lost at the top.
func scaledIndex(e *expression) (index *expression, scale uint8) {
	if e.op != wasm.I32Shl || e.b.op != wasm.I64Const || e.b.imm > 3 {
		return nil, 0
	}
	if x := e.a; x.op != wasm.I32ShrU || x.b.op != wasm.I64Const || x.b.imm&31 < e.b.imm {
		return nil, 0
	}
	return e.a, uint8(e.b.imm)
}

func (l *lowerer) store(o operation, address *expression, offset int64, data *expression) {
	in := instruction{kind: store, code: o.code, wide: o.wide}
	var ok bool
	if in.imm, ok = immediate(data, o.wide); !ok || o.code != movOut {
		in.b = l.operand(data, o.wide)
	}
	l.locate(&in, address, offset)
	l.add(in)
}
