// Package wasm writes WebAssembly modules: just the part of the binary format that the translator needs.
//
// Whatever appends is kept from being inlined. Otherwise the translator's own code is several times larger, and a
// browser spends longer compiling that than the guest's.
package wasm

import (
	"encoding/binary"
	"math"
)

// A Type is a value type.
type Type byte

// The value types.
const (
	I32 Type = 0x7f
	I64 Type = 0x7e
	F32 Type = 0x7d
	F64 Type = 0x7c
)

// A Local is the index of a parameter or a local variable.
type Local uint32

// A Label names an open block, loop or if, by its depth.
type Label int

// Code is the body of a function. Its methods append one instruction each, and can be chained.
type Code struct {
	bytes  []byte
	params int
	locals []Type
	depth  Label
	origin Local
	hints  []hint
}

type hint struct {
	offset int
	likely bool
}

// NewCode starts a function with that many parameters.
func NewCode(params int) *Code { return &Code{params: params} }

// NewLocal declares a local variable.
//
//go:noinline
func (c *Code) NewLocal(t Type) Local {
	c.locals = append(c.locals, t)
	return Local(c.params + len(c.locals) - 1)
}

// TypeOf returns the type of a local variable.
func (c *Code) TypeOf(l Local) Type { return c.locals[int(l)-c.params] }

func appendSigned(b []byte, n int64) []byte {
	for ; n < -64 || n > 63; n >>= 7 {
		b = append(b, byte(n)|0x80)
	}
	return append(b, byte(n)&0x7f)
}

//go:noinline
func (c *Code) with(op byte, n uint32) *Code {
	c.bytes = binary.AppendUvarint(append(c.bytes, op), uint64(n))
	return c
}

// Op appends instructions that have no immediates.
//
//go:noinline
func (c *Code) Op(ops ...Opcode) *Code {
	for _, op := range ops {
		c.bytes = append(c.bytes, byte(op))
	}
	return c
}

// Get is local.get.
func (c *Code) Get(l Local) *Code { return c.with(0x20, uint32(l)) }

// Set is local.set.
func (c *Code) Set(l Local) *Code { return c.with(0x21, uint32(l)) }

// Tee is local.tee.
func (c *Code) Tee(l Local) *Code { return c.with(0x22, uint32(l)) }

// I32 is i32.const.
//
//go:noinline
func (c *Code) I32(n uint32) *Code {
	c.bytes = appendSigned(append(c.bytes, 0x41), int64(int32(n)))
	return c
}

// I64 is i64.const.
//
//go:noinline
func (c *Code) I64(n uint64) *Code {
	c.bytes = appendSigned(append(c.bytes, 0x42), int64(n))
	return c
}

// F64 is f64.const.
//
//go:noinline
func (c *Code) F64(x float64) *Code {
	c.bytes = binary.LittleEndian.AppendUint64(append(c.bytes, 0x44), math.Float64bits(x))
	return c
}

// Memory appends a load or a store with a constant offset.
//
//go:noinline
func (c *Code) Memory(op Opcode, offset uint32) *Code { return c.Op(op).with(0, offset) }

// Load appends a load from a constant address.
//
//go:noinline
func (c *Code) Load(op Opcode, addr uint32) *Code { return c.Origin().Memory(op, addr) }

// Origin pushes address 0, for an access whose offset is the whole address.
//
//go:noinline
func (c *Code) Origin() *Code {
	if c.origin != 0 {
		return c.Get(c.origin)
	}
	return c.I32(0)
}

// CheckOnce touches the highest constant address that the function uses, through a local that Origin pushes from
// now on. An engine that checks bounds with instructions then needs no check for any of them.
func (c *Code) CheckOnce(highest uint32) {
	c.origin = c.NewLocal(I32)
	c.Load(I32Load, highest).Op(Drop)
}

// Copy is memory.copy. It pops the target, the source and the length; the two blocks may overlap.
func (c *Code) Copy() *Code { return c.Op(Bulk, BulkCopy, 0, 0) }

// Fill is memory.fill. It pops the target, the byte and the length.
func (c *Code) Fill() *Code { return c.Op(Bulk, BulkFill, 0) }

// Call is call.
func (c *Code) Call(function uint32) *Code { return c.with(0x10, function) }

// CallIndirect calls through the table, with the given signature.
func (c *Code) CallIndirect(signature uint32) *Code { return c.with(0x11, signature).Op(0) }

//go:noinline
func (c *Code) open(op byte) Label {
	c.bytes = append(c.bytes, op, 0x40)
	c.depth++
	return c.depth
}

// Block opens a block.
func (c *Code) Block() Label { return c.open(0x02) }

// Loop opens a loop.
func (c *Code) Loop() Label { return c.open(0x03) }

// If opens an if.
func (c *Code) If() Label { return c.open(0x04) }

// End closes the innermost block, loop or if.
//
//go:noinline
func (c *Code) End() *Code {
	c.depth--
	return c.Op(0x0b)
}

// Br is br.
func (c *Code) Br(l Label) *Code { return c.with(0x0c, uint32(c.depth-l)) }

// BrIf is br_if.
func (c *Code) BrIf(l Label) *Code { return c.with(0x0d, uint32(c.depth-l)) }

// BrTable is br_table. The last label is the default.
func (c *Code) BrTable(labels []Label) {
	c.with(0x0e, uint32(len(labels)-1))
	for _, l := range labels {
		c.bytes = binary.AppendUvarint(c.bytes, uint64(c.depth-l))
	}
}

// Hint says whether the condition of the If or BrIf that follows is likely to hold. An engine that reads hints moves
// the other path out of line, and confines register spills to it.
//
//go:noinline
func (c *Code) Hint(likely bool) *Code {
	c.hints = append(c.hints, hint{len(c.bytes), likely})
	return c
}
