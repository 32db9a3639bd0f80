package jit

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

const (
	recordsAddr = 0x50000000 + 28*mem.PageSize // so that they cross from one leaf of the page table to the next
	recordPages = 8
)

// mapRecords gives a thread pages of every kind, whose frames are out of order.
func (r *rig) mapRecords(th *thread, random *rand.Rand) {
	r.must(th.space.Map(mem.Region{Addr: recordsAddr, Length: recordPages * mem.PageSize, Prot: mem.Write}))
	for _, page := range random.Perm(recordPages)[1:] { // one stays untouched
		contents := make([]byte, mem.PageSize)
		for i := range contents {
			contents[i] = byte(random.Uint32())
		}
		if fault := th.space.Write(recordsAddr+uint32(page)*mem.PageSize, contents); fault != nil {
			r.Fatal(fault)
		}
	}
	r.must(th.space.Protect(recordsAddr+random.Uint32N(recordPages)*mem.PageSize, mem.PageSize, mem.Prot(random.IntN(3))))
}

// recordLoop returns a loop of loads and stores through r12 and r13, some of them nullified.
func recordLoop(random *rand.Rand) *program {
	a := &author{Rand: random}
	top := a.here()
	for range 2 + a.IntN(12) {
		base, size := 12+a.Uint32N(5)/4, a.Uint32N(3)
		switch offset := (a.Int32N(24) - 8) << size; a.IntN(10) {
		case 0:
			a.emit(ldo(4*a.Int32N(5)-8, base, base))
		case 1:
			a.emit(long(0x13+8*a.Uint32N(2), base, a.register(), 4*a.Int32N(5)-8)) // ldwm or stwm
		case 2:
			a.emit(add(a.register(), a.register(), a.register()) | a.Uint32N(16)<<12)
			if a.IntN(2) == 0 {
				a.emit(ldo(4, base, base))
			}
		case 3, 4:
			a.emit(long(0x18+size, base, a.register(), offset))
		default:
			a.emit(long(0x10+size, base, a.register(), offset))
		}
	}
	a.countDown(0, top)
	a.emit(nop, halt, halt)
	return &a.program
}

func TestSharedLookupsAgreeWithInterpreter(t *testing.T) {
	type ending struct {
		state   cpu.State
		kind    cpu.StopKind
		addr    uint32
		records [recordPages * mem.PageSize]byte
	}
	run := func(r *rig, seed uint64) (all []ending) {
		random := rand.New(rand.NewPCG(seed, 2))
		th := r.start(r.text(recordLoop(random)), 0)
		r.mapRecords(th, random)
		for turn := range 24 {
			if turn == 16 { // from here on every page is copied when written
				defer th.space.Fork().Release()
			}
			for base := 12; base <= 13; base++ {
				th.GR[base] = recordsAddr + mem.PageSize*random.Uint64N(recordPages+1) + 4*random.Uint64N(40) - 100 + random.Uint64N(24)/20
			}
			th.GR[counter] = 30
			th.Jump(textAddr)
			stop := r.finish(th)
			th.Timer = 0
			all = append(all, ending{state: th.State, kind: stop.Kind, addr: stop.Addr})
			_ = th.space.Peek(recordsAddr, all[turn].records[:])
		}
		th.space.Release()
		return all
	}
	reference, r := newRig(t, nil), newRig(t, &Options{Eager: true})
	kinds := map[cpu.StopKind]bool{}
	for seed := range uint64(100) {
		want := run(reference, seed)
		for turn, got := range run(r, seed) {
			if kinds[got.kind] = true; got != want[turn] {
				t.Fatalf("seed %d, turn %d: got %v with %x\nwant %v with %x", seed, turn, got.kind, got.state.GR, want[turn].kind, want[turn].state.GR)
			}
		}
	}
	if !kinds[cpu.StopBreak] || !kinds[cpu.StopFault] || !kinds[cpu.StopUnaligned] {
		t.Errorf("the runs ended only with %v", kinds)
	}
}

func TestRecordAcrossPagesStaysTranslated(t *testing.T) {
	p := new(program)
	top := p.here()
	p.emit(ldw(-4, dp, 4), ldw(0, dp, 5), add(4, ret0, ret0))
	p.countDown(0, top)
	p.emit(add(5, ret0, ret0), halt)

	// Frames can be moved together only if they are the space's own to write.
	for prot, translations := range map[mem.Prot]int{mem.Write: 1, mem.Read: 2} {
		r := newRig(t, &Options{})
		th := r.start(r.text(p), 10*hot)
		th.GR[dp] += mem.PageSize
		if th.space.Write32(dataAddr+mem.PageSize, 1) != nil || th.space.Write32(dataAddr+mem.PageSize-4, 2) != nil {
			t.Fatal("the data cannot be written")
		}
		r.must(th.space.Protect(dataAddr, 2*mem.PageSize, prot))
		if got, stats := r.result(th), r.jit.Stats(); got != 30*hot || stats.Functions != translations || stats.Entries > hot/10 {
			t.Errorf("%v: got %d with %+v", prot, got, stats)
		}
	}
}

func TestFloatLoopsAgreeWithInterpreter(t *testing.T) {
	reference, r := newRig(t, nil), newRig(t, &Options{Eager: true})
	for seed := range uint64(100) {
		random, p := rand.New(rand.NewPCG(seed, 3)), new(program)
		top := p.here()
		for range 1 + random.IntN(8) {
			word := 0x0e<<26 | (4+random.Uint32N(3))<<21 | (4 + random.Uint32N(3))
			double := seed%3 == 0 || seed%3 == 1 && random.IntN(2) == 0
			halves := random.Uint32() & (1<<12 | 1<<7 | 1<<6)
			if double {
				word, halves = word|1<<11, 0
			}
			if random.IntN(4) == 0 {
				p.emit(word | 2<<13 | halves&^(1<<12)) // fcpy
			} else {
				p.emit(word | (4+random.Uint32N(3))<<16 | random.Uint32N(4)<<13 | 3<<9 | halves) // fadd, fsub, fmpy or fdiv
			}
		}
		p.countDown(0, top)
		p.emit(nop, halt)

		want, got := reference.start(reference.text(p), 20), r.start(r.text(p), 20)
		for i := 4; i < 7; i++ {
			want.FR[i] = uint64(math.Float32bits(random.Float32()+1))<<32 | uint64(math.Float32bits(random.Float32()+1))
		}
		got.FR = want.FR
		reference.result(want)
		if r.result(got); got.FR != want.FR {
			t.Fatalf("seed %d:\n got %x\nwant %x", seed, got.FR[:7], want.FR[:7])
		}
	}
}
