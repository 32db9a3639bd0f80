package jit

import (
	"encoding/binary"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// The tests also run in a browser, where there is no assembler, so they encode the few instructions they need.

const (
	textAddr  = 0x1000
	dataAddr  = 0x40000000
	stackAddr = 0x70000000

	rp, counter, dp, ret0, sp, mrp = 2, 3, 27, 28, 30, 31

	nop  = 0x08000240
	halt = 0 // break
	null = 2 // the ,n bit of a branch
	less = 2 // conditions of a branch
	most = 3 // less or equal
)

func lowSigned(n int32, bits int) uint32 { return uint32(n)<<1&(1<<bits-1) | uint32(n)>>31 }

func long(opcode, b, t uint32, offset int32) uint32 {
	return opcode<<26 | b<<21 | t<<16 | lowSigned(offset, 14)
}

func ldo(offset int32, b, t uint32) uint32         { return long(0x0d, b, t, offset) }
func ldw(offset int32, b, t uint32) uint32         { return long(0x12, b, t, offset) }
func ldwm(offset int32, b, t uint32) uint32        { return long(0x13, b, t, offset) }
func stw(r uint32, offset int32, b uint32) uint32  { return long(0x1a, b, r, offset) }
func stwm(r uint32, offset int32, b uint32) uint32 { return long(0x1b, b, r, offset) }
func alu(function, a, b, t uint32) uint32          { return 2<<26 | b<<21 | a<<16 | function<<6 | t }
func add(a, b, t uint32) uint32                    { return alu(0x18, a, b, t) }
func lowBits(b, count, t uint32) uint32            { return 0x34<<26 | b<<21 | t<<16 | 0x1be0 | (32 - count) }
func bv(b uint32) uint32                           { return 0xe800c000 | b<<21 }
func blr(x uint32) uint32                          { return 0xe8004000 | x<<16 }

func ldil(value, t uint32) uint32 {
	left := value >> 11
	return 8<<26 | t<<21 | left>>20 | left>>9&0x7ff<<1 | left>>7&3<<14 | left>>2&31<<16 | left&3<<12
}

func displacement(words uint32) uint32 { return words&0x3ff<<3 | words>>10&1<<2 | words>>31 }

// A label is an address, known once the program has been put together.
type label struct{ addr uint32 }

type program struct {
	words  []uint32
	fixups []func()
}

func (p *program) emit(words ...uint32) { p.words = append(p.words, words...) }
func (p *program) place(l *label)       { l.addr = textAddr + 4*uint32(len(p.words)) }

func (p *program) here() *label {
	l := new(label)
	p.place(l)
	return l
}

func (p *program) later(encode func(pc uint32) uint32) {
	i, pc := len(p.words), p.here().addr
	p.emit(0)
	p.fixups = append(p.fixups, func() { p.words[i] = encode(pc) })
}

// branch emits a conditional branch, given all but its displacement.
func (p *program) branch(word uint32, to *label) {
	p.later(func(pc uint32) uint32 { return word | displacement(uint32(int32(to.addr-pc-8)>>2)) })
}

// countDown emits addib,> -1,counter.
func (p *program) countDown(flags uint32, to *label) {
	p.branch(0x2b<<26|counter<<21|31<<16|most<<13|flags, to)
}

func (p *program) call(link, flags uint32, to *label) {
	p.later(func(pc uint32) uint32 {
		words := uint32(int32(to.addr-pc-8) >> 2)
		return 0x3a<<26 | link<<21 | words>>11&31<<16 | displacement(words) | flags
	})
}

func (p *program) address(of *label, t uint32) {
	p.later(func(uint32) uint32 { return ldil(of.addr, t) })
	p.later(func(uint32) uint32 { return ldo(int32(of.addr&0x7ff), t, t) })
}

// callExternal emits ldil and ble, which links in r31.
func (p *program) callExternal(to *label) {
	p.later(func(uint32) uint32 { return ldil(to.addr, 1) })
	p.later(func(uint32) uint32 { return 0x39<<26 | 1<<21 | displacement(to.addr&0x7ff>>2) })
}

func (p *program) bytes() []byte {
	for _, fix := range p.fixups {
		fix()
	}
	data, _ := binary.Append(nil, binary.BigEndian, p.words)
	return data
}

// A rig is an arena with an engine.
type rig struct {
	*testing.T
	arena  *mem.Arena
	engine cpu.Engine
	jit    *Engine
}

// newRig uses the interpreter if options is nil.
func newRig(t *testing.T, options *Options) *rig {
	arena, err := mem.NewArena(mem.ArenaOptions{Limit: 64 << 20})
	r := &rig{T: t, arena: arena}
	if r.must(err); options == nil {
		r.engine = cpu.NewInterpreter(arena)
		return r
	}
	r.jit, err = New(arena, *options)
	r.must(err)
	r.engine, r.jit.translator.executed = r.jit, warmUp
	r.jit.translator.compilers = 0 // so that what is translated does not depend on time
	t.Cleanup(func() { r.must(r.jit.Close()) })
	return r
}

func (r *rig) must(err error) {
	if r.Helper(); err != nil {
		r.Fatal(err)
	}
}

func (r *rig) text(p *program) mem.Region {
	code := p.bytes()
	object := r.arena.NewObject(mem.ObjectOptions{Pager: mem.PagerFunc(func(offset int64, page []byte) error {
		copy(page, code[offset:])
		return nil
	})})
	return mem.Region{Addr: textAddr, Length: uint32(len(code)), Prot: mem.Exec, Object: object}
}

// A thread is a state with its space.
type thread struct {
	cpu.State
	space *mem.Space
}

func (r *rig) start(text mem.Region, count uint64) *thread {
	th := &thread{space: r.arena.NewSpace()}
	r.must(th.space.Map(text))
	r.must(th.space.Map(mem.Region{Addr: dataAddr, Length: 2 * mem.PageSize, Prot: mem.Write}))
	r.must(th.space.Map(mem.Region{Addr: stackAddr, Length: 16 << 20, Prot: mem.Write}))
	th.GR[counter], th.GR[dp], th.GR[sp] = count, dataAddr, stackAddr+64
	th.Jump(textAddr)
	return th
}

// finish runs a thread until it stops for a reason other than its budget.
func (r *rig) finish(th *thread) cpu.Stop {
	for {
		if stop := r.engine.Run(&th.State, th.space, 100000); stop.Kind != cpu.StopBudget {
			return stop
		}
	}
}

// result finishes a thread, which must halt, and returns ret0.
func (r *rig) result(th *thread) uint64 {
	if stop := r.finish(th); stop.Kind != cpu.StopBreak {
		r.Fatalf("stopped with %v at %x", stop.Kind, th.PC)
	}
	return th.GR[ret0]
}
