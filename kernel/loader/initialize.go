package loader

// This file queues the functions that run as a module comes and goes: its +I initializers, and its +init and +fini
// lists; see ld(1).

import (
	"slices"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// finishAtExit is libdld's function that has exit ask for opFinish.
const finishAtExit = "__dld_finish_at_exit"

func (k *link) queue(m *module, pointers []uint32, loading bool) error {
	if len(k.calls)+len(pointers) > maxInitializers {
		return tooManyInitializers(m)
	}
	for _, pointer := range pointers {
		if pointer != 0 {
			k.calls = append(k.calls, initializerCall{pointer, m.text, loading})
		}
	}
	return nil
}

func tooManyInitializers(m *module) error {
	return refuse(abi.E2BIG, "%s has more initializers than the limit of %d", shown(m.path), maxInitializers)
}

func (m *module) initializers() (pointers []uint32) {
	d := m.image.Dynamic
	for _, index := range d.Initializers {
		pointers = append(pointers, m.data+d.PLT+8*uint32(index)|plabelBit)
	}
	return pointers
}

// readList returns the pointers in a +init or +fini list of a module that has been bound.
func (k *link) readList(m *module, list som.List) ([]uint32, error) {
	if list.Size/4 > maxInitializers {
		return nil, tooManyInitializers(m)
	}
	pointers := make([]uint32, list.Size/4)
	for i := range pointers {
		pointer, fault := k.space.Read32(m.relocate(list.Addr) + 4*uint32(i))
		if fault != nil {
			return nil, fault
		}
		pointers[i] = pointer
	}
	return pointers, nil
}

// queueLoading takes the +init list from its end, as HP's start-up code does in a statically linked program.
func (k *link) queueLoading(m *module) error {
	if m.quiet {
		return nil
	}
	d := m.image.Dynamic
	pointers, err := k.readList(m, d.Init)
	if err != nil {
		return err
	}
	slices.Reverse(pointers)
	if d.Fini.Size > 0 {
		register, _, err := k.lookUp(k.scopeOf(m), finishAtExit, code)
		if err != nil {
			return err
		}
		pointers = append(pointers, register)
	}
	return k.queue(m, append(pointers, m.initializers()...), true)
}

// queueFini queues a module's +fini list, once. With unloading, its +I initializers are told first.
func (k *link) queueFini(m *module, unloading bool) error {
	if m.quiet || !unloading && m.image.Dynamic.Fini.Size == 0 {
		return nil
	}
	m.quiet = true
	var pointers []uint32
	if unloading {
		pointers = m.initializers()
		slices.Reverse(pointers)
	}
	fini, err := k.readList(m, m.image.Dynamic.Fini)
	if err != nil {
		return err
	}
	return k.queue(m, append(pointers, fini...), false)
}

// finish queues every +fini list, each module's before those of the libraries that it depends on.
func (k *link) finish() error {
	all := []uint32{k.program().text}
	for _, m := range k.modules {
		all = append(all, m.text)
	}
	for _, handle := range slices.Backward(k.closure(all...)) {
		if err := k.queueFini(k.byHandle(handle), false); err != nil {
			return err
		}
	}
	return nil
}
