package jit

import (
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/translate"
)

// This file takes translations to the host, and leads the guest into them once they are compiled.

const (
	maxFailures = 8 // in a row; then the host is taken to refuse everything

	// maxBacklog is how many guest instructions may wait for a compiler. Code that is turned away asks again, the
	// hottest soonest.
	maxBacklog = 2000
	// maxPerRun is the same for one run, where the guest and so the keyboard wait for the compiler.
	maxPerRun = 2000
)

// A batch is translations in consecutive slots that share a module.
type batch struct {
	first     uint32
	functions []*function
	results   []translate.Result
	size      int // in guest instructions
	compiled  <-chan instantiator
}

type unitAddr struct {
	unit *unit
	addr uint32
}

type installer struct {
	compilers int      // how many batches the host compiles while the guest goes on; with none the guest waits
	open      batch    // waiting for one of them
	sent      []*batch // being compiled
	awaited   map[unitAddr]bool
	thisRun   int // guest instructions translated
	failures  int
}

// compile translates a function of the running space. Until that is installed, and on any failure, the guest carries
// on as before.
func (t *translator) compile(f *function) {
	if t.hasRoom() {
		t.enqueue(f)
	}
	t.exchange()
}

func (t *translator) beginRun() {
	t.thisRun = 0
	t.exchange()
}

func (t *translator) hasRoom() bool {
	return t.open.size < maxBacklog && (t.thisRun < maxPerRun || t.compilers > 0 || t.options.Eager)
}

// enqueue adds the translation of a function to the open batch.
func (t *translator) enqueue(f *function) {
	if t.awaited[unitAddr{f.unit, f.root}] {
		return
	}
	if len(t.functions) == translate.Slots || t.bytes >= t.options.CacheSize {
		t.evict()
	}
	if len(t.functions) == 0 {
		if t.fail(t.host.start(translate.Runtime(t.layout, len(t.machine.Arena.Linear())))) {
			return
		}
		t.functions, t.awaited = append(t.functions, nil), map[unitAddr]bool{} // slot 0 is the runtime's
		// Starting takes as long as a run may, and the code will ask again.
		if t.thisRun = maxPerRun; !t.hasRoom() {
			return
		}
	}
	b, slot := &t.open, uint32(len(t.functions))
	result, ok := t.translate(f, slot, uint32(len(b.functions)))
	if !ok {
		return
	}
	if len(b.functions) == 0 {
		b.first = slot
	}
	f.size, t.functions = result.Size, append(t.functions, f)
	b.functions, b.results, b.size = append(b.functions, f), append(b.results, result), b.size+result.Size
	t.bytes += result.Function.Code.Size()
	t.stats.Bytes += result.Function.Code.Size()
	for _, entry := range result.Entries {
		t.awaited[unitAddr{f.unit, entry.Addr}] = true
	}
	t.thisRun += result.Size
	t.remember(f)
}

// exchange installs what the host has compiled, and gives it the open batch if it is free.
func (t *translator) exchange() {
	t.sent = slices.DeleteFunc(t.sent, func(b *batch) bool {
		select {
		case instantiate := <-b.compiled:
			t.install(b, instantiate)
			return true
		default:
			return false
		}
	})
	if len(t.open.functions) == 0 || len(t.sent) >= max(t.compilers, 1) {
		return
	}
	b := t.open
	module := translate.Link(b.results, b.first, len(t.machine.Arena.Linear()))
	t.open = batch{}
	if b.compiled = t.host.compile(module); t.compilers == 0 {
		t.install(&b, <-b.compiled)
	} else {
		t.sent = append(t.sent, new(b))
	}
}

func (t *translator) install(b *batch, instantiate instantiator) {
	failed := t.disabled || t.fail(instantiate())
	for i, f := range b.functions {
		result := &b.results[i]
		for _, entry := range result.Entries {
			delete(t.awaited, unitAddr{f.unit, entry.Addr})
		}
		switch {
		case f.unit.dropped: // its code has changed meanwhile
		case failed:
			t.penalise(f.unit)
		default:
			t.publish(f, result)
		}
	}
}

// publish points the cells of a function's entries at it.
func (t *translator) publish(f *function, result *translate.Result) {
	m := t.machine
	for _, entry := range result.Entries {
		*(*uint32)(m.Arena.Pointer(t.cellOffset(f.unit, entry.Addr))), *m.Heat(entry.Addr) = entry.Cell, core.Hot
	}
	f.unit.compiled, t.failures = true, 0
	t.stats.Functions++
	t.stats.Instructions += result.Size
}

// abandon forgets the translations that are not installed yet.
func (in *installer) abandon() { in.open, in.sent, in.awaited = batch{}, nil, nil }

func (t *translator) fail(err error) bool {
	if err == nil {
		return false
	}
	t.stats.Failures++
	t.stats.LastFailure = err
	if t.failures++; t.failures == maxFailures {
		t.disable()
	}
	return true
}
