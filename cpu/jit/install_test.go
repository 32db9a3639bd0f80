package jit

import (
	"testing"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// A slowHost keeps each compiled module back until it is told to deliver.
type slowHost struct {
	host
	held []func()
}

func (h *slowHost) compile(module *wasm.Module) <-chan instantiator {
	compiled, instantiate := make(chan instantiator, 1), <-h.host.compile(module)
	h.held = append(h.held, func() { compiled <- instantiate })
	return compiled
}

func (h *slowHost) deliver() {
	for _, send := range h.held {
		send()
	}
	h.held = nil
}

// startSlowly runs a hot program once, with a host that has delivered nothing.
func startSlowly(t *testing.T) (*rig, *slowHost, mem.Region, *thread) {
	r := newRig(t, &Options{})
	slow := &slowHost{host: r.jit.translator.host}
	r.jit.translator.host, r.jit.translator.compilers = slow, 1
	text := r.text(adder(1))
	th := r.start(text, 0)
	if got := r.again(th); got != hot || len(slow.held) != 1 || r.jit.Stats().Functions != 0 {
		t.Fatalf("got %d with %d modules held and %+v", got, len(slow.held), r.jit.Stats())
	}
	return r, slow, text, th
}

func TestGuestGoesOnWhileHostCompiles(t *testing.T) {
	r, slow, _, th := startSlowly(t)
	slow.deliver()
	if r.wantSum(th, 1); r.jit.Stats().Entries == 0 {
		t.Error("the translation was not entered")
	}
}

func TestCodeChangedWhileHostCompiles(t *testing.T) {
	r, slow, text, th := startSlowly(t)
	text.Object.WriteResident(0, adder(3).bytes())
	for range 3 {
		if slow.deliver(); r.again(th) != 3*hot {
			t.Fatalf("the sum is %d, want %d", th.GR[ret0], 3*hot)
		}
	}
	r.wantSum(th, 3)
}

func TestEvictionWhileHostCompiles(t *testing.T) {
	r, slow, _, th := startSlowly(t)
	r.jit.translator.evict()
	if slow.deliver(); r.again(th) != hot || r.jit.Stats().Functions != 0 {
		t.Fatalf("got %d with %+v", th.GR[ret0], r.jit.Stats())
	}
	slow.deliver()
	r.wantSum(th, 1)
}
