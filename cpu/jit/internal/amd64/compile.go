// Package amd64 compiles the translator's WebAssembly to x86-64 code, and runs it. It knows only what package wasm
// can write, and takes that to be valid.
//
// A function is lowered to blocks of instructions on numbered values (control.go, expression.go). Each connected range
// of a value's life gets one register or none (allocate.go), and the blocks are encoded with the unlikely ones last
// (emit.go). Nothing checks an address: all that 32 bits and an offset can reach is memory, or else inaccessible.
package amd64

import (
	"fmt"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// An Object is a compiled module, whose code has no address yet.
type Object struct {
	code       []byte
	starts     []int    // of the functions that it defines
	imports    []string // the names of those that come before them
	references []reference
	exports    []wasm.Export
	slot       uint32
	slotCount  int
}

// A reference is the 32-bit distance, at an offset of the code, to a function or to one of the symbols below.
type reference struct{ at, symbol int }

const (
	tableSymbol = -1 - iota
	copySymbol
	fillSymbol
)

// A refusal is the panic with which the compiler gives up.
type refusal struct{ error }

func refuse(format string, args ...any) { panic(refusal{fmt.Errorf(format, args...)}) }

// Compile may be called on any goroutine.
func Compile(m *wasm.Module) (o *Object, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case refusal:
			o, err = nil, fmt.Errorf("compiling for amd64: %w", cause.error)
		default:
			o, err = nil, fmt.Errorf("the compiler for amd64 panicked: %v", cause)
		}
	}()
	o = &Object{exports: m.Exports, slot: m.Slot, slotCount: m.SlotCount}
	var callees []wasm.Signature
	for _, in := range m.Imports {
		if in.Kind == wasm.FunctionKind {
			o.imports, callees = append(o.imports, in.Name), append(callees, m.Signatures[in.Signature])
		}
	}
	for _, f := range m.Functions {
		callees = append(callees, m.Signatures[f.Signature])
	}
	var a assembler
	for _, f := range m.Functions {
		body := lower(f.Code, m.Signatures[f.Signature], m.Signatures, callees)
		body.arrange()
		a.align(functionAlignment)
		o.starts = append(o.starts, len(a.code))
		emit(&a, body, allocate(body))
	}
	o.code, o.references = a.code, a.references
	return o, nil
}
