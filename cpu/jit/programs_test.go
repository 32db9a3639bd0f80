package jit

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// An author writes random programs with the shapes that the translator looks for: calls of every kind, stubs,
// branch tables, frames, and loops with several entries. They end because each call and back edge takes from a counter.
type author struct {
	*rand.Rand
	program
	functions []*label // they return through rp
	leaves    []*label // through r31, like millicode
	dispatch  *label   // jumps to r22
}

func (a *author) register() uint32 { return 4 + a.Uint32N(8) }

// simple emits an instruction that may stand in a delay slot.
func (a *author) simple() {
	switch x, y, t := a.register(), a.register(), a.register(); a.IntN(8) {
	case 0:
		a.emit(ldo(a.Int32N(4000)-2000, x, t))
	case 1:
		a.emit(ldw(4*a.Int32N(2000), dp, t))
	case 2:
		a.emit(stw(x, 4*a.Int32N(2000), dp))
	case 3:
		a.emit(ldw(-4-4*a.Int32N(14), sp, t))
	case 4:
		a.emit(stw(x, -4-4*a.Int32N(14), sp))
	default: // add, add with carry, shift and add, subtract, subtract with borrow, divide step, exclusive or
		a.emit(alu([]uint32{0x18, 0x1c, 0x1a, 0x10, 0x14, 0x11, 0x0a}[a.IntN(7)], x, y, t))
	}
}

func (a *author) nullify() uint32 { return null * a.Uint32N(2) }

func (a *author) callSomething() {
	skip, function := new(label), a.functions[a.IntN(len(a.functions))]
	a.branch(0x29<<26|counter<<21|31<<16|most<<13|null, skip)
	switch a.IntN(7) {
	case 0:
		a.call(mrp, a.nullify(), a.leaves[a.IntN(len(a.leaves))])
		a.simple()
	case 1:
		a.callExternal(a.leaves[a.IntN(len(a.leaves))])
		a.simple()
	case 2:
		a.address(function, 22)
		a.call(mrp, 0, a.dispatch)
		a.emit(ldo(0, mrp, rp))
	case 4: // through a long-branch stub, to a function or to a leaf
		link, stub := uint32(rp), new(label)
		if a.IntN(2) == 0 {
			link, function = mrp, a.leaves[a.IntN(len(a.leaves))]
		}
		a.call(link, a.nullify(), stub)
		a.simple()
		a.call(0, null, skip)
		a.place(stub)
		a.longBranch(function)
	case 3: // the callee returns somewhere else, as after a longjmp
		a.call(rp, 0, function)
		a.emit(ldo(4, rp, rp), halt)
	default:
		a.call(rp, a.nullify(), function)
		a.simple()
	}
	a.place(skip)
}

// longBranch jumps through r1, which it sets from a constant or from the program counter.
func (a *author) longBranch(to *label) {
	if flags := a.nullify(); a.IntN(2) == 0 {
		a.later(func(uint32) uint32 { return ldil(to.addr, 1) })
		a.later(func(uint32) uint32 { return 0x38<<26 | 1<<21 | displacement(to.addr&0x7ff>>2) | flags }) // be
	} else {
		a.emit(0x3a<<26 | 1<<21) // b,l .+8,r1
		from := a.here().addr + 4
		a.later(func(uint32) uint32 { return ldil(to.addr-from, 1) + 2<<26 }) // addil
		a.later(func(uint32) uint32 { return ldo(int32((to.addr-from)&0x7ff), 1, 1) })
		a.emit(bv(1) | flags)
	}
	a.simple()
}

func (a *author) branchTable(later []*label) {
	table, bits := new(label), 1+a.Uint32N(4)
	if a.emit(lowBits(a.register(), bits, 20)); a.IntN(2) == 0 {
		a.emit(blr(20))
	} else {
		a.address(table, 21)
		a.emit(bv(21) | 20<<16)
	}
	a.simple()
	a.place(table)
	for range 1 << bits {
		a.call(0, a.nullify(), later[a.IntN(len(later))])
		a.simple()
	}
}

func (a *author) body(statements int, calls bool) {
	labels := make([]*label, statements+1)
	for i := range labels {
		labels[i] = new(label)
	}
	for i := range statements {
		a.place(labels[i])
		later := labels[i+1 : min(i+8, len(labels))]
		switch choice := a.IntN(16); {
		case choice < 2:
			a.countDown(a.nullify(), labels[a.IntN(i+1)])
		case choice < 5:
			a.branch(0x20<<26|a.register()<<21|a.register()<<16|a.Uint32N(8)<<13|a.nullify(), later[a.IntN(len(later))])
		case choice < 7:
			a.emit(add(a.register(), a.register(), a.register()) | a.Uint32N(16)<<12)
		case choice < 9 && calls:
			a.callSomething()
		case choice == 10: // a load whose address comes from data
			a.emit(lowBits(a.register(), 11, 20), alu(0x2a, 20, dp, 20), ldw(0, 20, a.register()))
		case choice == 9:
			a.branchTable(later)
		}
		a.simple()
	}
	a.place(labels[statements])
}

func randomProgram(seed uint64) *program {
	a := &author{Rand: rand.New(rand.NewPCG(seed, 0)), dispatch: new(label)}
	for range 4 {
		a.functions, a.leaves = append(a.functions, new(label)), append(a.leaves, new(label))
	}
	top := a.here()
	a.emit(ldo(1237, 4, 4), add(4, 5, 5))
	a.callSomething()
	a.callSomething()
	a.countDown(0, top)
	a.emit(nop, halt)

	a.place(a.dispatch)
	a.emit(bv(22), nop)
	for i, function := range a.functions {
		a.place(a.leaves[i])
		a.body(1+a.IntN(8), false)
		a.emit(bv(mrp) | a.nullify())
		a.simple()

		frame := 64 * (1 + a.Int32N(2))
		if seed%8 == 7 {
			frame += 8 // against the calling convention
		}
		a.place(function)
		a.emit(stwm(rp, frame, sp))
		a.body(1+a.IntN(120), true)
		a.emit(ldwm(-frame, sp, rp), bv(rp)|null)
	}
	return &a.program
}

type outcome struct {
	cpu.State
	data, stack [2 * mem.PageSize]byte
}

// outcomes runs a program, and forks of it made along the way, in slices of random length.
func (r *rig) outcomes(text mem.Region, count uint64, random *rand.Rand) (all []outcome) {
	threads := []*thread{r.start(text, count)}
	for forks := 2; len(threads) > 0; {
		i := random.IntN(len(threads))
		th := threads[i]
		switch stop := r.engine.Run(&th.State, th.space, 1<<random.IntN(16)); {
		case stop.Kind == cpu.StopBreak:
			o := outcome{State: th.State}
			o.Timer = 0
			_, _ = th.space.Read(dataAddr, o.data[:]), th.space.Read(stackAddr, o.stack[:])
			th.space.Release()
			all, threads = append(all, o), append(threads[:i], threads[i+1:]...)
		case stop.Kind != cpu.StopBudget:
			r.Fatalf("stopped with %v at %x", stop.Kind, th.PC)
		case forks > 0 && random.IntN(8) == 0:
			threads, forks = append(threads, &thread{th.State, th.space.Fork()}), forks-1
		}
	}
	return all
}

func TestRandomProgramsAgreeWithInterpreter(t *testing.T) {
	seeds := uint64(8)
	if os.Getenv("QUADRANT_FULL") != "" {
		seeds = 200
	}
	for name, options := range map[string]Options{"eager": {Eager: true}, "when hot": {}, "small cache": {CacheSize: 4 << 10}} {
		t.Run(name, func(t *testing.T) {
			reference, r := newRig(t, nil), newRig(t, &options)
			for seed := range seeds {
				p, random := randomProgram(seed), rand.New(rand.NewPCG(seed, 1))
				count, text := uint64(100000), r.text(p)
				if options.Eager {
					count = 2000
				}
				if seed%3 == 2 {
					text.Prot |= mem.Write // so that it is translated a page at a time
				}
				want := reference.outcomes(reference.text(p), count, random)[0]
				for _, got := range r.outcomes(text, count, random) {
					if got != want {
						t.Fatalf("seed %d:\n got %x\nwant %x", seed, got.State.GR, want.State.GR)
					}
				}
			}
			if stats := r.jit.Stats(); stats.Functions == 0 || stats.Failures != 0 || options.CacheSize != 0 && stats.Evictions == 0 {
				t.Errorf("the run did not test what it should: %+v", stats)
			}
		})
	}
}
