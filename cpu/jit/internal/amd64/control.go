package amd64

import (
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// A lowerer turns a body of WebAssembly into blocks. Its operand stack holds expressions, which become instructions
// only when their use is known, or when something that they read is about to change.
type lowerer struct {
	*function
	signature           wasm.Signature
	signatures, callees []wasm.Signature

	current *block
	pending []instruction // its code so far
	scopes  []scope
	loops   int
	stack   []*expression
	spare   []expression
	carried map[carrier]value
}

// A scope is an open block, loop or if.
type scope struct {
	target *block // of a branch
	isLoop bool
	height int // of the operand stack
}

// A carrier names the local that takes an operand from one block to the next.
type carrier struct {
	height int
	float  bool
}

func isFloat(t wasm.Type) bool { return t != wasm.I32 && t != wasm.I64 }

func lower(code *wasm.Code, signature wasm.Signature, signatures, callees []wasm.Signature) *function {
	l := &lowerer{
		function:  &function{variables: make([]variable, 1)},
		signature: signature, signatures: signatures, callees: callees, carried: map[carrier]value{},
	}
	l.begin(new(block))
	for _, t := range signature.Params {
		l.newLocal(isFloat(t))
	}
	for i, v := range l.receive(signature.Params, argumentRegisters) {
		l.add(instruction{kind: move, dst: l.locals[i], a: v})
	}
	for _, t := range code.LocalTypes() {
		l.compute(l.number(0, isFloat(t)), l.newLocal(isFloat(t)))
	}
	for in := range code.Instructions() {
		l.lower(in)
	}
	l.leave()
	return l.function
}

func (l *lowerer) lower(in *wasm.Instruction) {
	switch in.Op {
	case wasm.BlockStart:
		l.scopes = append(l.scopes, scope{target: new(block), height: len(l.stack)})
	case wasm.LoopStart:
		head := new(block)
		l.scopes, l.loops = append(l.scopes, scope{target: head, isLoop: true, height: len(l.stack)}), l.loops+1
		l.fallInto(head)
	case wasm.IfStart:
		after := new(block)
		l.branch(after, false, in)
		l.scopes = append(l.scopes, scope{target: after, height: len(l.stack)})
	case wasm.ScopeEnd:
		l.endScope()
	case wasm.Branch:
		l.end(instruction{kind: jump}, l.target(in.Index))
		l.skip()
	case wasm.BranchIf:
		l.branch(l.target(in.Index), true, in)
	case wasm.BranchTable:
		l.dispatch(in.Labels)
	case wasm.Return:
		l.leave()
		l.skip()
	case wasm.Unreachable:
		l.end(instruction{kind: trap})
		l.skip()
	case wasm.CallDirect:
		l.call(l.callees[in.Index], int(in.Index), nil)
	case wasm.CallThroughTable:
		l.call(l.signatures[in.Index], tableSymbol, l.pop())
	case wasm.Bulk:
		l.bulk(in.Index)
	case wasm.LocalGet:
		l.push(l.leaf(l.locals[in.Index]))
	case wasm.LocalSet:
		l.assign(l.locals[in.Index])
	case wasm.LocalTee:
		l.assign(l.locals[in.Index])
		l.push(l.leaf(l.locals[in.Index]))
	case wasm.Drop:
		l.pop()
	default:
		l.operate(in)
	}
}

func (l *lowerer) add(in instruction) { l.pending = append(l.pending, in) }

func (l *lowerer) begin(b *block) {
	l.current, b.depth, l.blocks = b, l.loops, append(l.blocks, b)
}

// end finishes the current block. Blocks share the arrays of their code.
func (l *lowerer) end(last instruction, succ ...*block) {
	if len(succ) > 0 && last.kind != branch {
		l.carry()
	}
	l.add(last)
	l.current.code, l.current.succ, l.pending = l.pending, succ, l.pending[len(l.pending):]
	if cap(l.pending) < 32 {
		l.pending = make([]instruction, 0, 512)
	}
}

func (l *lowerer) fallInto(b *block) {
	l.end(instruction{kind: jump}, b)
	l.begin(b)
}

// skip begins a block for code that cannot be reached.
func (l *lowerer) skip() { l.begin(new(block)) }

func (l *lowerer) target(depth uint32) *block {
	return l.scopes[len(l.scopes)-1-int(depth)].target
}

func (l *lowerer) endScope() {
	s := l.scopes[len(l.scopes)-1]
	if l.scopes, l.stack = l.scopes[:len(l.scopes)-1], l.stack[:s.height]; s.isLoop {
		l.loops--
		s.target = new(block)
	}
	l.fallInto(s.target)
}

// branch pops a condition, and goes to a block if its truth is the given one.
func (l *lowerer) branch(to *block, truth bool, in *wasm.Instruction) {
	test, next := l.pop(), new(block)
	if len(l.stack) > 0 {
		test = l.leaf(l.evaluate(test, l.newTemporary(false))) // carrying may overwrite what it reads
		l.carry()
	}
	succ := []*block{to, next}
	if !truth {
		succ[0], succ[1] = next, to
	}
	if in.Hinted && in.Likely {
		l.current.unlikely = succ[1]
	} else if in.Hinted {
		l.current.unlikely = succ[0]
	}
	l.end(instruction{kind: branch, cond: l.condition(test, false)}, succ...)
	l.begin(next)
}

func (l *lowerer) dispatch(labels []uint32) {
	index, succ := l.evaluate(l.pop(), l.newTemporary(false)), make([]*block, len(labels))
	for i, depth := range labels {
		succ[i] = l.target(depth)
	}
	l.end(instruction{kind: dispatch, a: index}, succ...)
	l.skip()
}

func (l *lowerer) leave() {
	l.pass(l.signature.Results, resultRegisters)
	l.end(instruction{kind: leave})
}

func (l *lowerer) call(signature wasm.Signature, symbol int, slot *expression) {
	in := instruction{kind: call, imm: int64(symbol)}
	if slot != nil {
		in.a = l.value(slot)
	}
	l.settle(l.stack[:max(len(l.stack)-len(signature.Params), 0)], readsMemory)
	l.pass(signature.Params, argumentRegisters)
	l.add(in)
	for _, v := range l.receive(signature.Results, resultRegisters) {
		l.push(l.leaf(l.evaluate(l.leaf(v), l.newTemporary(l.variables[v].float))))
	}
}

// bulk leaves memory.copy and memory.fill to the machine.
func (l *lowerer) bulk(op uint32) {
	symbol, known := map[uint32]int{wasm.BulkCopy: copySymbol, wasm.BulkFill: fillSymbol}[op]
	if !known {
		refuse("bulk operation %d is not implemented", op)
	}
	l.call(wasm.Signature{Params: []wasm.Type{wasm.I32, wasm.I32, wasm.I32}}, symbol, nil)
}

// place returns a value in a register of the calling convention for each type.
func (l *lowerer) place(types []wasm.Type, general []register) (values []value) {
	float := xmm0
	for _, t := range types {
		v := variable{float: isFloat(t), local: -1}
		switch {
		case v.float && float < floatScratch2:
			v.fixed, float = float, float+1
		case !v.float && len(general) > 0:
			v.fixed, general = general[0], general[1:]
		default:
			refuse("%d values do not fit in registers", len(types))
		}
		values = append(values, l.newValue(v))
	}
	return values
}

// pass pops operands into their registers.
func (l *lowerer) pass(types []wasm.Type, general []register) {
	values := l.place(types, general)
	for i := len(values) - 1; i >= 0; i-- {
		l.compute(l.pop(), values[i])
	}
	for _, v := range values {
		l.add(instruction{kind: pass, a: v})
	}
}

func (l *lowerer) receive(types []wasm.Type, general []register) []value {
	values := l.place(types, general)
	for _, v := range values {
		l.add(instruction{kind: receive, dst: v})
	}
	return values
}

func (l *lowerer) push(e *expression) { l.stack = append(l.stack, e) }

// pop makes up an operand where there is none, which is valid in code that cannot be reached.
func (l *lowerer) pop() *expression {
	last := len(l.stack) - 1
	if last < 0 || len(l.scopes) > 0 && last < l.scopes[len(l.scopes)-1].height {
		return l.number(0, false)
	}
	e := l.stack[last]
	l.stack = l.stack[:last]
	return e
}

func (l *lowerer) assign(local value) {
	e := l.pop()
	l.settle(l.stack, l.readsOf(local))
	l.compute(e, local)
}

// settle evaluates the operands that depend on any of the given things.
func (l *lowerer) settle(operands []*expression, changing reads) {
	for i, e := range operands {
		if e.reads&changing != 0 {
			operands[i] = l.leaf(l.evaluate(e, l.newTemporary(e.float)))
		}
	}
}

// carry puts the operands into locals, where another block can find them.
func (l *lowerer) carry() {
	for i, e := range l.stack {
		if e.op == wasm.I64Const {
			continue
		}
		key := carrier{i, e.float}
		if l.carried[key] == 0 {
			l.carried[key] = l.newLocal(e.float)
		}
		if local := l.carried[key]; e.op != wasm.LocalGet || e.value != local {
			l.compute(e, local)
			l.stack[i] = l.node(expression{op: wasm.LocalGet, float: e.float, value: local}) // no instruction assigns to it
		}
	}
}
