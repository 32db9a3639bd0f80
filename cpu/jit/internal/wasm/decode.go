package wasm

import (
	"encoding/binary"
	"iter"
)

// The opcodes of the instructions that Code has methods for.
const (
	BlockStart       Opcode = 0x02
	LoopStart        Opcode = 0x03
	IfStart          Opcode = 0x04
	ScopeEnd         Opcode = 0x0b
	Branch           Opcode = 0x0c
	BranchIf         Opcode = 0x0d
	BranchTable      Opcode = 0x0e
	CallDirect       Opcode = 0x10
	CallThroughTable Opcode = 0x11
	LocalGet         Opcode = 0x20
	LocalSet         Opcode = 0x21
	LocalTee         Opcode = 0x22
	I32Const         Opcode = 0x41
	I64Const         Opcode = 0x42
	F64Const         Opcode = 0x44
	Bulk             Opcode = 0xfc
)

// What follows Bulk, and is its Instruction's Index.
const BulkCopy, BulkFill = 10, 11

// An Instruction is one of a body, read back.
type Instruction struct {
	Op             Opcode
	Index          uint32   // of a local, a label, a function or a signature; or an offset in memory
	Number         int64    // the bits of a constant
	Labels         []uint32 // of a BranchTable
	Hinted, Likely bool
}

// LocalTypes returns the types of the local variables.
func (c *Code) LocalTypes() []Type { return c.locals }

// Size returns the length of the body in bytes.
func (c *Code) Size() int { return len(c.bytes) }

type reader []byte

func (r *reader) take(n int) (taken []byte) {
	taken, *r = (*r)[:n], (*r)[n:]
	return taken
}

func (r *reader) unsigned() uint32 {
	n, size := binary.Uvarint(*r)
	r.take(size)
	return uint32(n)
}

func (r *reader) signed() (n int64) {
	for shift := 0; ; shift += 7 {
		b := r.take(1)[0]
		if b < 0x80 {
			return n | int64(int8(b<<1)>>1)<<shift
		}
		n |= int64(b&0x7f) << shift
	}
}

// Instructions reads the body back. Each is valid until the next.
func (c *Code) Instructions() iter.Seq[*Instruction] {
	return func(yield func(*Instruction) bool) {
		var in Instruction
		for r, hints := reader(c.bytes), c.hints; len(r) > 0; {
			in = Instruction{}
			for ; len(hints) > 0 && hints[0].offset <= len(c.bytes)-len(r); hints = hints[1:] {
				in.Hinted, in.Likely = true, hints[0].likely
			}
			if r.instruction(&in); !yield(&in) {
				return
			}
		}
	}
}

func (r *reader) instruction(in *Instruction) {
	switch in.Op = Opcode(r.take(1)[0]); in.Op {
	case BlockStart, LoopStart, IfStart:
		r.take(1) // the type, which is empty
	case Branch, BranchIf, CallDirect, LocalGet, LocalSet, LocalTee:
		in.Index = r.unsigned()
	case BranchTable:
		in.Labels = make([]uint32, r.unsigned()+1)
		for i := range in.Labels {
			in.Labels[i] = r.unsigned()
		}
	case CallThroughTable:
		in.Index = r.unsigned()
		r.take(1) // the table
	case Bulk:
		if in.Index = r.unsigned(); in.Index == BulkCopy {
			r.take(1) // the target's memory
		}
		r.take(1) // the memory
	case I32Const, I64Const:
		in.Number = r.signed()
	case F64Const:
		in.Number = int64(binary.LittleEndian.Uint64(r.take(8)))
	default:
		if I32Load <= in.Op && in.Op <= I64Store32 {
			r.take(1) // the alignment
			in.Index = r.unsigned()
		}
	}
}
