package jit

import (
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/profile"
)

// A shelf stands for storage. It has one profile, whatever name is asked for.
type shelf struct{ data []byte }

// visit returns a new engine that uses the shelf, and already has the profile of some text.
func (s *shelf) visit(t *testing.T, p *program) (*rig, mem.Region) {
	r := newRig(t, &Options{Profiles: &profile.Library{
		Sources: []func(string) []byte{func(string) []byte { return s.data }},
		Keep:    func(_ string, data []byte) { s.data = data },
	}})
	text, translator := r.text(p), &r.jit.translator
	th := r.start(text, 1)
	r.jit.Step(&th.State, th.space)
	u := translator.unitAt(textAddr)
	for translator.ask(u); u.recollection.arriving != nil; translator.receive(u) {
		runtime.Gosched()
	}
	return r, text
}

// twoLoops has a loop that is soon hot, and then one that turns as often as r4 says.
func twoLoops(step int32) *program {
	p, second := new(program), new(label)
	first := p.here()
	p.countDown(0, first)
	p.emit(nop, ldo(0, 4, counter))
	p.call(rp, null, second)
	p.emit(nop, halt)
	p.emit(make([]uint32, mem.PageSize/4-len(p.words))...)
	p.place(second)
	p.emit(ldo(step, ret0, ret0))
	for range 30 { // too long to be inlined
		p.emit(nop)
	}
	p.countDown(0, second)
	p.emit(nop, bv(rp)|null)
	return p
}

func TestKnownCodeIsTranslatedSooner(t *testing.T) {
	translations := func(s *shelf, step int32, turns uint64) int {
		r, text := s.visit(t, twoLoops(step))
		th := r.start(text, hot)
		if th.GR[4] = turns; r.result(th) != uint64(step)*turns {
			t.Fatalf("the sum is %d, want %d", th.GR[ret0], uint64(step)*turns)
		}
		r.must(r.jit.Close())
		return r.jit.Stats().Functions
	}
	const few = 3 * recalledArrivals
	trained := new(shelf)
	translations(trained, 1, hot)
	damaged := &shelf{append([]byte{0}, trained.data...)}
	cold := translations(new(shelf), 1, few)
	if got := translations(&shelf{trained.data}, 1, few); got != cold+1 {
		t.Errorf("with a profile there are %d translations, and %d without", got, cold)
	}
	if got := translations(&shelf{trained.data}, 2, few); got != cold {
		t.Errorf("with a profile of other code there are %d translations, and %d without", got, cold)
	}
	if got := translations(damaged, 1, few); got != cold {
		t.Errorf("with a damaged profile there are %d translations, and %d without", got, cold)
	}
}

// The forger knows the code's checksums, and makes up all the rest.
func TestForgedProfileChangesNoResult(t *testing.T) {
	const count = 50000
	for seed := range uint64(3) {
		p, random := randomProgram(seed), rand.New(rand.NewPCG(seed, 2))
		reference, honest := newRig(t, nil), new(shelf)
		want := reference.outcomes(reference.text(p), count, random)[0]
		r, text := honest.visit(t, p)
		r.outcomes(text, count, random)
		r.must(r.jit.Close())
		forged, err := profile.Decode(honest.data)
		r.must(err)
		for _, page := range forged {
			for i := range uint32(profile.PageWords) {
				page.Ran.Add(i)
				page.Roots.Add(random.Uint32N(profile.PageWords))
			}
			for _, j := range page.Jumps {
				page.AddJump(profile.Jump{Site: j.Site, Distance: random.Int32N(400) - 200})
				page.AddJump(profile.Jump{Site: j.Site, Distance: int32(random.Uint32())})
			}
		}
		forged[^uint32(0)] = &profile.Page{Roots: profile.Set{0xff}}

		r, text = (&shelf{forged.Encode()}).visit(t, p)
		for _, got := range r.outcomes(text, count, random) {
			if got != want {
				t.Fatalf("seed %d:\n got %x\nwant %x", seed, got.State.GR, want.State.GR)
			}
		}
		if stats := r.jit.Stats(); stats.Functions == 0 || stats.Failures != 0 {
			t.Errorf("seed %d: %+v", seed, stats)
		}
	}
}

func TestGuestDoesNotWaitForStorage(t *testing.T) {
	answer := make(chan []byte)
	defer close(answer)
	r := newRig(t, &Options{Profiles: &profile.Library{Sources: []func(string) []byte{func(string) []byte { return <-answer }}}})
	th := r.start(r.text(adder(1)), longestWait/2)
	if got := r.result(th); got != longestWait/2 || r.jit.Stats().Functions == 0 {
		t.Errorf("got %d with %+v", got, r.jit.Stats())
	}
}
