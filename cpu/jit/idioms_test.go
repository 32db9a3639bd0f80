package jit

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// The registers of the idioms' programs.
const (
	from, other, to, loaded, kept, value, rival, pattern, shift = 4, 5, 6, 7, 8, 9, 10, 11, 12
	rest, divisor, quotient                                     = 4, 5, 6
)

// The data of the loops: two pages, the same two again, and one that is read-only. A hole lies on each side.
const (
	loopData  = 0x50000000
	loopBytes = 5 * mem.PageSize
)

func trials() int {
	if os.Getenv("QUADRANT_FULL") != "" {
		return 4000
	}
	return 300
}

// A loopShape says which parts a loop over words has.
type loopShape struct {
	loads, skews, compares, stores, down bool
	patterns                             []uint32
}

func (s loopShape) program() *program {
	const notEqual, noByteZero = 0x22<<26 | 1<<13, 2<<13 | 1<<12
	p, out, step := new(program), new(label), int32(4)
	left, right, result := uint32(kept), uint32(loaded), uint32(value)
	if s.down {
		step, left, right = -4, right, left
	}
	p.emit(0x01601840 | shift<<16) // mtsar
	top := p.here()
	if s.loads {
		p.emit(ldwm(step, from, loaded))
	}
	if s.skews {
		p.emit(0x34<<26|right<<21|left<<16|value, alu(0x09, loaded, 0, kept)) // shrpw and copy
	} else if s.loads {
		result = loaded
	}
	if s.compares {
		p.emit(ldwm(step, other, rival))
		p.branch(notEqual|rival<<21|result<<16|null, out)
	}
	for _, r := range s.patterns {
		p.emit(alu(0x0e, loaded, r, 0) | noByteZero)
		p.call(0, null, out)
	}
	slot := uint32(nop)
	if s.stores && s.loads {
		slot = stwm(result, step, to)
	} else if s.stores {
		p.emit(stwm(result, step, to))
	}
	p.branch(0x2b<<26|counter<<21|31<<16|1<<13, top) // addib,<> -1
	p.emit(slot, halt)
	p.place(out)
	p.emit(halt)
	return p
}

// A pair runs the same code from the same states in the interpreter and in translated code.
type pair struct {
	rigs     [2]*rig
	threads  [2]*thread
	executed [2]int64
}

func newPair(t *testing.T, p *program) *pair {
	both := &pair{rigs: [2]*rig{newRig(t, nil), newRig(t, &Options{Eager: true})}}
	for i, r := range both.rigs {
		th, object := r.start(r.text(p), 0), r.arena.NewObject(mem.ObjectOptions{})
		for _, addr := range []uint32{loopData, loopData + 2*mem.PageSize} {
			r.must(th.space.Map(mem.Region{Addr: addr, Length: 2 * mem.PageSize, Prot: mem.Write, Object: object, Shared: true}))
		}
		r.must(th.space.Map(mem.Region{Addr: loopData + 4*mem.PageSize, Length: mem.PageSize, Prot: mem.Read}))
		both.threads[i] = th
	}
	return both
}

// agree runs both in slices of a budget, and compares how they stop, their registers and their memory.
func (p *pair) agree(state cpu.State, data []byte, budget int64) {
	type ending struct {
		kind  cpu.StopKind
		addr  uint32
		state cpu.State
	}
	var endings [2]ending
	var memory [2][2 * mem.PageSize]byte
	for i, r := range p.rigs {
		th, stop := p.threads[i], cpu.Stop{}
		th.State = state
		th.Jump(textAddr)
		_ = th.space.Write(loopData, data)
		for stop.Kind == cpu.StopBudget {
			stop = r.engine.Run(&th.State, th.space, budget)
			p.executed[i] += stop.Executed
		}
		th.Timer = 0
		endings[i] = ending{stop.Kind, stop.Addr, th.State}
		_ = th.space.Read(loopData, memory[i][:])
	}
	if endings[0] != endings[1] || memory[0] != memory[1] {
		p.rigs[0].Fatalf("from %x\n got %+v\nwant %+v\nsame memory: %v", state.GR, endings[1], endings[0], memory[0] == memory[1])
	}
}

// wantShortcut checks that the idiom was recognised, as only then does translated code count far fewer instructions.
func (p *pair) wantShortcut() {
	if stats := p.rigs[1].jit.Stats(); stats.Failures != 0 || 3*p.executed[1] > 2*p.executed[0] {
		p.rigs[0].Errorf("%d instructions became %d: %+v", p.executed[0], p.executed[1], stats)
	}
}

func randomState(random *rand.Rand) (state cpu.State) {
	for r := range state.GR[1:] {
		state.GR[1+r] = random.Uint64()
	}
	state.Carry, state.DivideStep = random.Uint64(), random.IntN(2) == 0
	return state
}

func setLow(register *uint64, low uint32) { *register = *register>>32<<32 | uint64(low) }

// loopAddress is often near the end of a page or near the previous address, and now and then unaligned.
func loopAddress(random *rand.Rand, previous uint32) uint32 {
	switch near := 4*random.Uint32N(9) - 16; random.IntN(32) {
	case 0:
		return previous + 1 + random.Uint32N(3)
	case 1, 2, 3, 4, 5, 6:
		return loopData + mem.PageSize*random.Uint32N(6) + near
	case 7, 8, 9, 10, 11, 12:
		return previous + near
	case 13, 14, 15, 16:
		return previous ^ 2*mem.PageSize + near
	}
	return loopData + 4*random.Uint32N(loopBytes/4)
}

func TestWordLoopsAgreeWithInterpreter(t *testing.T) {
	for name, shape := range map[string]loopShape{
		"copy":             {loads: true, stores: true},
		"copy down":        {loads: true, stores: true, down: true},
		"skewed copy":      {loads: true, skews: true, stores: true},
		"skewed copy down": {loads: true, skews: true, stores: true, down: true},
		"fill":             {stores: true},
		"fill down":        {stores: true, down: true},
		"compare":          {loads: true, compares: true},
		"compare strings":  {loads: true, skews: true, compares: true, patterns: []uint32{0}},
		"copy a string":    {loads: true, stores: true, patterns: []uint32{0}},
		"search":           {loads: true, patterns: []uint32{0, pattern}},
	} {
		t.Run(name, func(t *testing.T) {
			both, random := newPair(t, shape.program()), rand.New(rand.NewPCG(1, 2))
			data := make([]byte, 2*mem.PageSize)
			for range trials() {
				// Comparisons go far only in data that repeats, and searches where the bytes they want are rare.
				period, start := 1<<random.IntN(14), random.IntN(200)
				if shape.compares {
					period = 1 << random.IntN(3)
				}
				for i := range data {
					data[i] = byte(2 + (start+i&(period-1))%251)
				}
				for range random.IntN(8) {
					data[random.IntN(len(data))] = byte(random.IntN(2))
				}
				state, addr := randomState(random), uint32(loopData)
				for _, r := range []int{to, from, other} {
					addr = loopAddress(random, addr)
					setLow(&state.GR[r], addr)
				}
				setLow(&state.GR[counter], random.Uint32N(1<<random.IntN(13)))
				setLow(&state.GR[pattern], 0x01010101)
				if random.IntN(4) != 0 {
					setLow(&state.GR[shift], 8*random.Uint32N(4))
					setLow(&state.GR[kept], 0x01010101*uint32(data[0]))
					setLow(&state.GR[value], 0x01010101*uint32(data[1]))
				}
				both.agree(state, data, 1<<(4+random.IntN(12)))
			}
			both.wantShortcut()
		})
	}
}

func TestLongCopyIsPreempted(t *testing.T) {
	const words, budget = 1 << 20, 10000
	r := newRig(t, &Options{Eager: true})
	th := r.start(r.text(loopShape{loads: true, stores: true}.program()), 0)
	for range 2 { // the second time, no TLB miss gives the interpreter a turn
		th.Jump(textAddr)
		th.GR[from], th.GR[to], th.GR[counter] = stackAddr, stackAddr+4*words, words
		if stop := r.engine.Run(&th.State, th.space, budget); stop.Kind != cpu.StopBudget || words-th.GR[counter] > 2*budget {
			t.Fatalf("stopped with %v after %d words", stop.Kind, words-th.GR[counter])
		}
		r.result(th)
	}
}

func TestDivisionAgreesWithInterpreter(t *testing.T) {
	for _, shape := range []struct{ steps, first uint32 }{{8, rest}, {31, 0}, {32, rest}, {32, 0}, {45, rest}} {
		p, random := new(program), rand.New(rand.NewPCG(uint64(shape.steps), 3))
		for step := range shape.steps {
			source := uint32(rest)
			if step == 0 {
				source = shape.first
			}
			p.emit(alu(0x11, source, divisor, rest), alu(0x1c, quotient, quotient, quotient))
		}
		p.emit(halt)
		both := newPair(t, p)
		for range 4 * trials() {
			state := randomState(random)
			size := [...]uint32{random.Uint32() >> random.IntN(32), 1 << random.IntN(32), 1<<random.IntN(32) - 1}[random.IntN(3)]
			negative := random.IntN(2) == 0
			if setLow(&state.GR[divisor], size); negative {
				setLow(&state.GR[divisor], -size)
			}
			if random.IntN(8) != 0 { // otherwise it is seldom a division at all
				setLow(&state.GR[rest], [...]uint32{0, size - 1, size, random.Uint32N(max(size, 1))}[random.IntN(4)])
				state.DivideStep = !negative
			}
			both.agree(state, nil, 1000)
		}
		if shape.first == 0 {
			both.wantShortcut()
		}
	}
}
