package amd64

import "slices"

// A value numbers a variable; 0 stands for none. Allocation renumbers the values of instructions to name webs.
type value int32

type variable struct {
	float bool     // it lives in an xmm register
	fixed register // where the calling convention puts it, or noRegister
	local int32    // its index among the variables that can outlive a block, or -1
}

// A kind is a form of instruction. Where b is none, imm takes its place.
type kind uint8

const (
	// These do nothing but set dst.
	move       kind = iota // a
	constant               // imm
	arithmetic             // a code b, in x86's form with two operands
	shift                  // a shifted by imm, in the way that code's digit says
	unary                  // code of a
	ternary                // code of a and b, in the VEX form; a may be none
	extract                // a, from an xmm register to a general one
	divide                 // a by b, in the way that code's digit says; imm is the register with the result
	load                   // from a<<scale + offset
	setIf                  // whether cond holds
	selectIf               // a if cond holds, or else b

	receive // dst has been set by a caller or a callee
	pass    // a is for the call or the return that follows
	compare // sets the flags by code, from a and b
	store   // b at a<<scale + offset
	call    // the symbol imm; for the table's, its entry a
	dead

	// These end a block.
	jump
	branch   // to the first successor if cond holds, or else the second
	dispatch // to successor a, or the last
	leave
	trap
)

func (k kind) isPure() bool { return k <= selectIf }

type instruction struct {
	kind      kind
	wide      bool // the operands have 64 bits
	scale     uint8
	cond      condition
	code      encoding
	dst, a, b value
	offset    int32
	imm       int64
}

type block struct {
	code     []instruction
	succ     []*block
	unlikely *block // a successor that a hint speaks against
	depth    int    // in loops

	reached, hot bool
	position     int     // of its first instruction, as allocation counts
	live         bitset  // the locals that are live at its start
	webs         []value // theirs, in order
	address      int
}

// frequency guesses how often the block runs.
func (b *block) frequency() float32 {
	const maxDepth, rarity = 6, 64
	turns := float32(int(1) << (2 * min(b.depth, maxDepth)))
	if !b.hot {
		return turns / rarity
	}
	return turns
}

type function struct {
	variables []variable // by value
	locals    []value
	blocks    []*block
}

func (f *function) newValue(v variable) value {
	f.variables = append(f.variables, v)
	return value(len(f.variables) - 1)
}

func (f *function) newTemporary(float bool) value {
	return f.newValue(variable{float: float, fixed: noRegister, local: -1})
}

func (f *function) newLocal(float bool) value {
	v := f.newValue(variable{float: float, fixed: noRegister, local: int32(len(f.locals))})
	f.locals = append(f.locals, v)
	return v
}

// beyond returns where a block leads if it does nothing but jump. The bound is for an empty endless loop.
func (f *function) beyond(b *block) *block {
	for i := 0; i < len(f.blocks) && b.code[0].kind == jump; i++ {
		b = b.succ[0]
	}
	return b
}

// arrange drops the blocks that are empty or cannot be reached, and moves the unlikely ones to the end. One pass is
// enough, as structured code reaches a block from before it first.
func (f *function) arrange() {
	f.blocks[0].reached, f.blocks[0].hot = true, true
	var hot, cold []*block
	for _, b := range f.blocks {
		if !b.reached {
			continue
		}
		for i, next := range b.succ {
			to := f.beyond(next)
			b.succ[i], to.reached, to.hot = to, true, to.hot || b.hot && next != b.unlikely
		}
		if b.hot {
			hot = append(hot, b)
		} else {
			cold = append(cold, b)
		}
	}
	f.blocks = slices.Concat(hot, cold)
}
