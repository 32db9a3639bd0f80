package amd64

import (
	"bytes"
	"context"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/tetratelabs/wazero"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/testkit"
)

const (
	memorySize = 64 << 10
	localsEach = 18 // of each type: more than there are registers
)

var types = []wasm.Type{wasm.I32, wasm.I64, wasm.F64}

// An author writes random functions of two words that cannot trap. Function 0 is the host's.
type author struct {
	*rand.Rand
	*wasm.Code
	locals  map[wasm.Type][]wasm.Local
	exits   []wasm.Label
	callees uint32
}

func pick[T any](a *author, choices ...T) T { return choices[a.IntN(len(choices))] }

func (a *author) between(first, last wasm.Opcode) wasm.Opcode {
	return first + wasm.Opcode(a.IntN(int(last-first)+1))
}

func (a *author) constant(t wasm.Type) {
	switch n := pick(a, 0, 1, 3, 32, 127, 128, 1<<31, 1<<32-1, 1<<63, ^uint64(0), a.Uint64(), uint64(a.Uint32())); t {
	case wasm.I32:
		a.I32(uint32(n))
	case wasm.I64:
		a.I64(n)
	default:
		a.F64(float64(int64(n)) / 4)
	}
}

func (a *author) address(depth int) uint32 {
	switch a.IntN(3) {
	case 0:
		a.I32(a.Uint32N(256))
	case 1:
		a.expression(wasm.I32, depth).I32(255).Op(wasm.I32And)
	default:
		a.expression(wasm.I32, depth).I32(26).Op(wasm.I32ShrU).I32(2).Op(wasm.I32Shl)
	}
	return a.Uint32N(200)
}

func (a *author) expression(t wasm.Type, depth int) *wasm.Code {
	switch choice := a.IntN(12); {
	case choice == 0:
		a.constant(t)
	case depth == 0 || choice == 1:
		a.Get(pick(a, a.locals[t]...))
	case choice == 2:
		a.expression(t, depth-1).Tee(pick(a, a.locals[t]...))
	case choice == 3:
		a.expression(t, depth-1)
		a.expression(t, depth-1)
		a.expression(wasm.I32, depth-1).Op(wasm.Select)
	case choice == 4: // an operand that outlives other code
		a.expression(t, depth-1)
		a.statement(depth - 1)
	case t == wasm.F64:
		a.float(depth - 1)
	case choice < 8:
		a.integer(t, depth-1)
	case t == wasm.I32:
		a.word(depth - 1)
	default:
		a.doubleword(depth - 1)
	}
	return a.Code
}

// integer writes one of the operations that both sizes have, from clz to rotr.
func (a *author) integer(t wasm.Type, depth int) {
	op, size := a.between(wasm.I32Add-3, wasm.I32Rotr), wasm.Opcode(0)
	if t == wasm.I64 {
		size = wasm.I64Add - wasm.I32Add
	}
	switch a.expression(t, depth); {
	case op < wasm.I32Add:
	case op <= wasm.I32Mul || op >= wasm.I32And:
		a.expression(t, depth)
	default:
		if a.expression(wasm.I32, depth).I32(0xffff).Op(wasm.I32And).I32(1).Op(wasm.I32Add); t == wasm.I64 {
			a.Op(wasm.I64ExtendI32U)
		}
		if operations[op].form == unknown {
			op++
		}
	}
	a.Op(op + size)
}

func (a *author) word(depth int) {
	both := func(t wasm.Type) *wasm.Code { a.expression(t, depth); return a.expression(t, depth) }
	switch a.IntN(9) {
	case 0:
		both(wasm.I32).Op(a.between(wasm.I32Eq, wasm.I32GeU))
	case 1:
		both(wasm.I64).Op(a.between(wasm.I64Eq, wasm.I64GeU))
	case 2:
		both(wasm.F64).Op(a.between(wasm.F64Eq, wasm.F64Ge))
	case 3:
		a.expression(wasm.I32, depth).Op(wasm.I32Eqz)
	case 4:
		a.expression(wasm.I64, depth).Op(wasm.I64Eqz)
	case 5:
		a.Memory(wasm.I32Load, a.address(depth))
	case 6:
		both(wasm.I32).Call(a.Uint32N(a.callees))
	default:
		a.expression(wasm.I64, depth).Op(wasm.I32WrapI64)
	}
}

func (a *author) doubleword(depth int) {
	switch a.IntN(4) {
	case 0:
		a.Memory(pick(a, wasm.I64Load, wasm.I64Load8U, wasm.I64Load16U, wasm.I64Load32U), a.address(depth))
	case 1:
		a.expression(wasm.I64, depth).Op(a.between(wasm.I64Extend8S, wasm.I64Extend32S))
	case 2:
		a.expression(wasm.I32, depth).Op(wasm.I64ExtendI32U, wasm.F64ConvertI64S, wasm.F64Sqrt, wasm.I64TruncF64S)
	default:
		a.expression(wasm.I32, depth).Op(wasm.I64ExtendI32U)
	}
}

func (a *author) float(depth int) {
	switch a.IntN(5) {
	case 0:
		a.expression(wasm.I64, depth).Op(wasm.F64ConvertI64S)
	case 1:
		a.expression(wasm.F64, depth).Op(pick(a, wasm.F64Abs, wasm.F64Neg, wasm.F64Trunc, wasm.F64Nearest, wasm.F64Sqrt))
	case 2:
		a.expression(wasm.F64, depth).Op(wasm.F32DemoteF64, wasm.F32Sqrt)
		a.expression(wasm.F64, depth).Op(wasm.I64ReinterpretF64, wasm.F64ReinterpretI64, wasm.F32DemoteF64)
		a.Op(a.between(wasm.F32Add, wasm.F32Div), wasm.F64PromoteF32)
	default:
		a.expression(wasm.F64, depth)
		a.expression(wasm.F64, depth).Op(a.between(wasm.F64Add, wasm.F64Div))
	}
}

func (a *author) statement(depth int) {
	switch choice := a.IntN(10); {
	case depth == 0 || choice < 3:
		t := pick(a, types...)
		a.expression(t, depth).Set(pick(a, a.locals[t]...))
	case choice == 3:
		offset := a.address(depth - 1)
		a.expression(wasm.I64, depth-1).Memory(pick(a, wasm.I64Store, wasm.I64Store8, wasm.I64Store16, wasm.I64Store32), offset)
	case choice == 4:
		a.scope(a.expression(wasm.I32, depth-1).Hint(a.IntN(2) == 0).If(), depth-1)
	case choice == 5:
		a.scope(a.Block(), depth-1)
	case choice == 6:
		turns := a.NewLocal(wasm.I32)
		again := a.I32(3).Set(turns).Loop()
		a.scope(a.Block(), depth-1)
		a.Get(turns).I32(1).Op(wasm.I32Sub).Tee(turns).BrIf(again).End()
	case choice == 9:
		for range 3 {
			a.address(depth - 1)
		}
		pick(a, a.Copy, a.Fill)()
	case len(a.exits) == 0:
	case choice == 7:
		a.expression(wasm.I32, depth-1).BrIf(pick(a, a.exits...))
	default:
		stay := a.Block()
		a.expression(wasm.I32, depth-1).I32(7).Op(wasm.I32And).BrTable([]wasm.Label{pick(a, a.exits...), stay, pick(a, a.exits...), stay})
		a.End()
	}
}

func (a *author) scope(exit wasm.Label, depth int) {
	a.exits = append(a.exits, exit)
	for range 3 {
		a.statement(depth)
	}
	a.exits = a.exits[:len(a.exits)-1]
	a.End()
}

// function ends by storing its locals. Which of two NaNs an operation keeps is not specified, so those go as zero.
func (a *author) function(statements int) wasm.Function {
	a.Code, a.locals = wasm.NewCode(2), map[wasm.Type][]wasm.Local{wasm.I32: {0, 1}}
	for _, t := range types {
		for range localsEach {
			local := a.NewLocal(t)
			a.locals[t] = append(a.locals[t], local)
			a.constant(t)
			a.Set(local)
		}
	}
	for range statements {
		a.statement(4)
	}
	for i := range localsEach {
		x, offset := a.locals[wasm.F64][i], 1024*a.callees+24*uint32(i)
		a.I32(0).Get(a.locals[wasm.I32][i]).Memory(wasm.I32Store, offset)
		a.I32(8).Get(a.locals[wasm.I64][i]).Memory(wasm.I64Store, offset)
		a.I32(16).Get(x).F64(0).Get(x).Get(x).Op(wasm.F64Eq, wasm.Select).Memory(wasm.F64Store, offset)
	}
	a.callees++
	return wasm.Function{Code: a.Get(0)}
}

func moduleOf(functions ...wasm.Function) *wasm.Module {
	words := []wasm.Type{wasm.I32, wasm.I32}
	return &wasm.Module{
		Signatures: []wasm.Signature{{Params: words, Results: words[:1]}},
		Imports:    []wasm.Import{{Module: "host", Name: "mix"}},
		Functions:  functions, Exports: []wasm.Export{{Name: "run", Index: uint32(len(functions))}},
		TableSize: 1, SlotCount: 1, MemoryPages: memorySize >> 16,
	}
}

func mix(x, y uint32) uint32 { return 31*x + y }

func linearMemory(t *testing.T) []byte {
	arena, err := mem.NewArena(mem.ArenaOptions{Limit: memorySize})
	testkit.Check(t, err)
	t.Cleanup(func() { runtime.KeepAlive(arena) }) // its mapping goes when it does
	if !Supported || cap(arena.Linear()) < Reach {
		t.Skip("this host uses wazero")
	}
	return arena.Linear()
}

func TestAgreesWithWazero(t *testing.T) {
	seeds, ctx, linear := uint64(150), context.Background(), linearMemory(t)
	if os.Getenv("QUADRANT_FULL") == "1" {
		seeds = 1500
	}
	peer := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfigInterpreter())
	defer peer.Close(ctx)
	_, err := peer.NewHostModuleBuilder("host").NewFunctionBuilder().WithFunc(mix).Export("mix").Instantiate(ctx)
	testkit.Check(t, err)
	m, err := NewMachine(linear, map[string]HostFunction{"mix": func(x, y, _ uint32) uint32 { return mix(x, y) }})
	testkit.Check(t, err)
	defer m.Close()

	for seed := range seeds {
		a := &author{Rand: rand.New(rand.NewPCG(seed, 0)), callees: 1}
		module := moduleOf(a.function(2), a.function(20))
		instance, err := peer.InstantiateWithConfig(ctx, module.Encode(), wazero.NewModuleConfig().WithName(""))
		testkit.Check(t, err)
		x, y := a.Uint32(), a.Uint32()
		want, err := instance.ExportedFunction("run").Call(ctx, uint64(x), uint64(y))
		testkit.Check(t, err)
		wantMemory, _ := instance.Memory().Read(0, memorySize)

		object, err := Compile(module)
		testkit.Check(t, err)
		testkit.Check(t, m.Install(object))
		clear(linear[:memorySize])
		if got := m.Function("run")(x, y); got != uint32(want[0]) || !bytes.Equal(linear[:memorySize], wantMemory) {
			t.Fatalf("seed %d: got %#x, want %#x, or the memories differ", seed, got, want[0])
		}
		testkit.Check(t, instance.Close(ctx))
	}
}

func TestUnknownInstructionIsRefused(t *testing.T) {
	const memorySize wasm.Opcode = 0x3f
	if _, err := Compile(moduleOf(wasm.Function{Code: wasm.NewCode(2).Op(memorySize)})); err == nil || !strings.Contains(err.Error(), "0x3f") {
		t.Errorf("got %v", err)
	}
}

func TestNothingLiesWithinReachOfTheMemory(t *testing.T) {
	linear := linearMemory(t)
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	for _, offset := range []int{len(linear), 1 << 32, Reach - 1} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("offset %#x can be written", offset)
				}
			}()
			linear[:Reach][offset] = 1
		}()
	}
}
