package wasm

import "encoding/binary"

// A Signature is a function type.
type Signature struct{ Params, Results []Type }

// A Kind is a kind of import or export.
type Kind byte

// The kinds.
const (
	FunctionKind Kind = iota
	TableKind
	MemoryKind
)

// An Import names something that another module exports. A memory of any size is accepted.
type Import struct {
	Module, Name string
	Kind         Kind
	Signature    uint32
	Size         uint32 // of a table: knowing it spares each call a load
}

// An Export offers something by its index, which for functions counts the imported ones first.
type Export struct {
	Name  string
	Kind  Kind
	Index uint32
}

// A Function is defined by a module.
type Function struct {
	Name      string // shown by profilers
	Signature uint32
	Code      *Code
}

// A Module has at most one table and one memory. When instantiated, it puts its first functions into the table.
type Module struct {
	Signatures  []Signature
	Imports     []Import
	Functions   []Function
	Exports     []Export
	TableSize   uint32 // if not zero, the module defines the table
	MemoryPages uint32 // likewise the memory
	Slot        uint32 // where the first function goes
	SlotCount   int    // how many go there and after it
}

const functionReference = 0x70

type buffer []byte

//go:noinline
func (b *buffer) add(numbers ...uint32) {
	for _, n := range numbers {
		*b = binary.AppendUvarint(*b, uint64(n))
	}
}

func sized[T ~byte](b *buffer, items []T) {
	b.add(uint32(len(items)))
	for _, item := range items {
		*b = append(*b, byte(item))
	}
}

func (b *buffer) name(name string) { sized(b, []byte(name)) }

// section appends a section that is a vector of count items, unless it would be empty.
func (b *buffer) section(id byte, name string, count int, item func(s *buffer, i int)) {
	if count == 0 {
		return
	}
	var s buffer
	if name != "" {
		s.name(name)
	}
	s.add(uint32(count))
	for i := range count {
		item(&s, i)
	}
	*b = append(*b, id)
	b.add(uint32(len(s)))
	*b = append(*b, s...)
}

func (c *Code) declarations() (b buffer) {
	b.add(uint32(len(c.locals)))
	for _, t := range c.locals {
		b.add(1, uint32(t))
	}
	return b
}

// Encode returns the module in the binary format.
func (m *Module) Encode() []byte {
	b := buffer("\x00asm\x01\x00\x00\x00")
	b.section(1, "", len(m.Signatures), func(s *buffer, i int) {
		s.add(0x60)
		sized(s, m.Signatures[i].Params)
		sized(s, m.Signatures[i].Results)
	})
	var first uint32 // the index of the first function defined
	b.section(2, "", len(m.Imports), func(s *buffer, i int) {
		in := m.Imports[i]
		s.name(in.Module)
		s.name(in.Name)
		switch s.add(uint32(in.Kind)); in.Kind {
		case FunctionKind:
			s.add(in.Signature)
			first++
		case TableKind:
			s.add(functionReference, 1, in.Size, in.Size)
		case MemoryKind:
			s.add(0, 0)
		}
	})
	b.section(3, "", len(m.Functions), func(s *buffer, i int) { s.add(m.Functions[i].Signature) })
	b.section(4, "", int(min(m.TableSize, 1)), func(s *buffer, _ int) { s.add(functionReference, 1, m.TableSize, m.TableSize) })
	b.section(5, "", int(min(m.MemoryPages, 1)), func(s *buffer, _ int) { s.add(1, m.MemoryPages, m.MemoryPages) })
	b.section(7, "", len(m.Exports), func(s *buffer, i int) {
		s.name(m.Exports[i].Name)
		s.add(uint32(m.Exports[i].Kind), m.Exports[i].Index)
	})
	b.section(9, "", 1, func(s *buffer, _ int) {
		*s = append(append(*s, 0), new(Code).I32(m.Slot).End().bytes...)
		s.add(uint32(m.SlotCount))
		for i := range uint32(m.SlotCount) {
			s.add(first + i)
		}
	})
	b.section(0, "metadata.code.branch_hint", len(m.Functions), func(s *buffer, i int) {
		code := m.Functions[i].Code
		start := len(code.declarations())
		s.add(first+uint32(i), uint32(len(code.hints)))
		for _, h := range code.hints {
			if s.add(uint32(start+h.offset), 1, 0); h.likely {
				(*s)[len(*s)-1] = 1
			}
		}
	})
	b.section(10, "", len(m.Functions), func(s *buffer, i int) {
		code := m.Functions[i].Code
		declarations := code.declarations()
		s.add(uint32(len(declarations) + len(code.bytes) + 1))
		*s = append(append(append(*s, declarations...), code.bytes...), 0x0b)
	})

	var names buffer
	names.name("name")
	names.section(1, "", len(m.Functions), func(s *buffer, i int) {
		s.add(first + uint32(i))
		s.name(m.Functions[i].Name)
	})
	b.add(0)
	sized(&b, names)
	return b
}
