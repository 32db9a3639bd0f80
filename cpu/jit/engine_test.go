package jit

import (
	"errors"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// hot is enough turns of a loop for it to be translated.
const hot = 100000

// adder returns a program that adds step to ret0, counter times, in a function on its second page.
func adder(step int32) *program {
	p, function := new(program), &label{textAddr + mem.PageSize}
	top := p.here()
	p.call(rp, null, function)
	p.emit(halt)
	p.countDown(0, top)
	p.emit(nop)
	p.emit(make([]uint32, mem.PageSize/4-len(p.words))...)
	p.emit(ldo(step, ret0, ret0), bv(rp)|null)
	return p
}

func (r *rig) again(th *thread) uint64 {
	th.GR[counter], th.GR[ret0] = hot, 0
	th.Jump(textAddr)
	return r.result(th)
}

func (r *rig) wantSum(th *thread, step uint64) {
	if r.Helper(); r.again(th) != step*hot {
		r.Fatalf("the sum is %d, want %d", th.GR[ret0], step*hot)
	}
	if r.jit.Stats().Functions == 0 {
		r.Fatal("nothing was translated")
	}
}

func TestTextIsTranslatedOnceForAllSpaces(t *testing.T) {
	r := newRig(t, &Options{})
	text := r.text(adder(1))
	first := r.start(text, 0)
	r.wantSum(first, 1)
	first.space.Release()
	made := r.jit.Stats().Functions
	if r.wantSum(r.start(text, 0), 1); r.jit.Stats().Functions != made {
		t.Errorf("%d translations became %d", made, r.jit.Stats().Functions)
	}
	r.wantSum(r.start(r.text(adder(2)), 0), 2) // another program at the same address
	r.wantSum(r.start(text, 0), 1)
}

func TestChangedCodeIsNotRun(t *testing.T) {
	const function = textAddr + mem.PageSize
	r := newRig(t, &Options{})
	text := r.text(adder(1))
	th, bystander := r.start(text, 0), r.start(text, 0)
	r.wantSum(th, 1)

	if fault := th.space.Poke(function, adder(2).bytes()[mem.PageSize:]); fault != nil {
		t.Fatal(fault)
	}
	r.wantSum(th, 2)
	r.wantSum(bystander, 1)
	text.Object.WriteResident(0, adder(3).bytes())
	r.wantSum(bystander, 3)

	for cause, change := range map[mem.Cause]func(*mem.Space) error{
		mem.Protection: func(s *mem.Space) error { return s.Protect(function, mem.PageSize, mem.Read) },
		mem.Unmapped:   func(s *mem.Space) error { return s.Unmap(function, mem.PageSize) },
	} {
		th := r.start(text, 0)
		r.wantSum(th, 3)
		r.must(change(th.space))
		th.Jump(textAddr)
		if stop := r.finish(th); stop.Fault == nil || stop.Fault.Cause != cause || th.PC != function {
			t.Errorf("got %+v at %x, want cause %d", stop, th.PC, cause)
		}
	}
}

func TestHotLoopRewritesItself(t *testing.T) {
	// The store goes to data until the last 256 turns, and then replaces the instruction after it.
	p, patched, late := new(program), new(label), new(label)
	top := p.here()
	p.branch(0x20<<26|counter<<21|5<<16|less<<13|null, late)
	p.address(patched, dp)
	p.place(late)
	p.emit(stw(4, 0, dp))
	p.place(patched)
	p.emit(ldo(1, ret0, ret0))
	p.countDown(0, top)
	p.emit(nop, halt)

	r := newRig(t, &Options{})
	text := r.text(p)
	text.Prot |= mem.Write
	th := r.start(text, 0)
	th.GR[4], th.GR[5] = uint64(ldo(3, ret0, ret0)), 256
	if got := r.again(th); got != hot+2*256 || r.jit.Stats().Functions == 0 {
		t.Errorf("got %d, want %d; %+v", got, hot+2*256, r.jit.Stats())
	}
}

func TestFaultInHotLoopIsPrecise(t *testing.T) {
	p := new(program)
	top := p.here()
	p.emit(add(counter, ret0, ret0), ldo(1, 4, 4))
	p.countDown(0, top)
	p.emit(stwm(ret0, 64, sp))
	var states [2]cpu.State
	for i, options := range []*Options{nil, {}} {
		r := newRig(t, options)
		th := r.start(r.text(p), 1<<30)
		if stop := r.finish(th); stop.Kind != cpu.StopFault || stop.Addr != stackAddr+16<<20 {
			t.Fatalf("got %+v", stop)
		}
		states[i] = th.State
		states[i].Timer = 0
	}
	if states[0] != states[1] {
		t.Errorf("got %+v\nwant %+v", states[1], states[0])
	}
}

func TestEndlessLoopsArePreempted(t *testing.T) {
	const budget = 50000
	for name, write := range map[string]func(p *program, top *label){
		"branch":   func(p *program, top *label) { p.call(0, null, top) },
		"call":     func(p *program, top *label) { p.call(rp, null, top) },
		"return":   func(p *program, top *label) { p.address(top, rp); p.emit(bv(rp) | null) },
		"computed": func(p *program, top *label) { p.address(top, 4); p.emit(bv(4) | null) },
	} {
		p := new(program)
		top := p.here()
		p.emit(ldo(1, ret0, ret0))
		write(p, top)
		r := newRig(t, &Options{Eager: true})
		th := r.start(r.text(p), 0)
		if stop := r.engine.Run(&th.State, th.space, budget); stop.Kind != cpu.StopBudget || th.GR[ret0] == 0 || th.GR[ret0] > budget {
			t.Errorf("%s: %v after %d turns", name, stop.Kind, th.GR[ret0])
		}
	}
}

func TestDeepRecursion(t *testing.T) {
	const depth = 200000
	p, function, deeper := new(program), new(label), new(label)
	p.call(rp, null, function)
	p.emit(nop, halt)
	p.place(function)
	p.countDown(null, deeper)
	p.emit(bv(rp) | null)
	p.place(deeper)
	p.emit(stwm(rp, 64, sp))
	p.call(rp, null, function)
	p.emit(nop, ldwm(-64, sp, rp), bv(rp), ldo(1, ret0, ret0))
	r := newRig(t, &Options{})
	if got := r.result(r.start(r.text(p), depth+1)); got != depth || r.jit.Stats().Functions == 0 {
		t.Errorf("came back from depth %d, want %d; %+v", got, depth, r.jit.Stats())
	}
}

// A refusingHost compiles nothing.
type refusingHost struct{ host }

func (refusingHost) compile(*wasm.Module) <-chan instantiator {
	compiled := make(chan instantiator, 1)
	compiled <- func() error { return errors.New("no code generation here") }
	return compiled
}

func TestInterpreterCarriesOnIfCompilationFails(t *testing.T) {
	r := newRig(t, &Options{Eager: true})
	r.jit.translator.host = refusingHost{r.jit.translator.host}
	if got, stats := r.again(r.start(r.text(adder(1)), 0)), r.jit.Stats(); got != hot || stats.Failures != maxFailures {
		t.Errorf("got %d with %+v", got, stats)
	}
}

func TestChainOfLoadsAcrossScatteredPages(t *testing.T) {
	p := new(program)
	top := p.here()
	p.emit(ldw(0, 4, 4))
	p.countDown(0, top)
	p.emit(add(4, ret0, ret0), halt)

	r := newRig(t, &Options{})
	th := r.start(r.text(p), 30*hot)
	ring := []uint32{dataAddr + mem.PageSize, stackAddr, dataAddr}
	for i, addr := range ring {
		if fault := th.space.Write32(addr, ring[(i+1)%len(ring)]); fault != nil {
			t.Fatal(fault)
		}
	}
	th.GR[4] = dataAddr
	if got, want := r.result(th), uint64(10*hot*(2*dataAddr+mem.PageSize+stackAddr)); got != want {
		t.Errorf("got %x, want %x", got, want)
	}
	if made := r.jit.Stats().Functions; made != 2 {
		t.Errorf("%d translations, want one with predictions and then one without", made)
	}
}
