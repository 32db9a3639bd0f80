package jit

import (
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/profile"
)

// This file uses and extends the profiles of mappings of text. They answer only questions that any answer is safe for:
// whether code is worth translating, and which targets of a jump to test for.

const (
	// recalledArrivals is how often the guest must come to a known root before that is translated.
	recalledArrivals = 16

	// These are in instructions.
	longestWait    = 10_000_000  // for a profile, before a unit is translated without it
	saveInterval   = 300_000_000 // between saves
	switchInterval = 5_000_000   // the same, when another process runs: the last one may have ended
)

// A recollection is the profile of a unit.
type recollection struct {
	name     string
	arriving <-chan profile.Profile // nil once it has come
	deadline int64
	known    profile.Profile
	checked  map[uint32]*core.Page // the pages that known is right about, by number
	inUse    bool                  // the unit has proved hot in this machine too
}

type recaller struct {
	unsaved   []*unit
	savedAt   int64
	lastSpace *mem.Space
}

func wordIndex(addr uint32) uint32 { return addr & mem.PageMask / 4 }

func (u *unit) pageNumber(addr uint32) uint32 { return (addr - u.addr) >> mem.PageShift }

// recall is told of each hot address, and reports whether the profile has dealt with it: because that is still on its
// way, or names the address as a root. Such roots are left in the open batch, so that those of a moment share a module.
func (t *translator) recall(u *unit, addr uint32) bool {
	if t.options.Profiles == nil || t.options.Eager || u.object == nil || t.executed < warmUp || !t.host.ready() || !t.ask(u) {
		return false
	}
	r := u.recollection
	if t.receive(u); r.arriving != nil {
		return t.executed < r.deadline
	}
	if hint := t.hint(u, addr, t.machine.Page(addr)); hint == nil || !r.inUse || !hint.Roots.Has(wordIndex(addr)) || *t.penalty(u) > 0 {
		return false
	}
	if t.awaited[unitAddr{u, addr}] || !t.hasRoom() {
		t.exchange()
		return true
	}
	t.enqueue(&function{unit: u, root: addr})
	*t.machine.Heat(addr) = core.Hot - recalledArrivals
	return true
}

// ask sends for a unit's profile, unless it has done so. It needs the first page, which may have yet to come.
func (t *translator) ask(u *unit) bool {
	if u.recollection != nil {
		return true
	}
	first := t.machine.Page(u.addr)
	if first == nil || u.dropped {
		return false
	}
	name := profile.Name(profile.Sum(first.Words()), u.length>>mem.PageShift)
	u.recollection = &recollection{name: name, arriving: t.options.Profiles.Recall(name), deadline: t.executed + longestWait}
	return true
}

func (t *translator) receive(u *unit) {
	r := u.recollection
	select {
	case r.known = <-r.arriving:
		r.arriving, r.checked = nil, map[uint32]*core.Page{}
		for _, f := range t.functions {
			if f != nil && f.unit == u {
				t.remember(f)
			}
		}
	default:
	}
}

// hint returns what is known of the page at an address of a unit, once it has been checked against the code.
func (t *translator) hint(u *unit, addr uint32, page *core.Page) *profile.Page {
	r := u.recollection
	if r == nil || r.known == nil || page == nil {
		return nil
	}
	number := u.pageNumber(addr)
	hint := r.known[number]
	if r.checked[number] != nil {
		return hint
	}
	if sum := profile.Sum(page.Words()); hint == nil || hint.Sum != sum {
		hint = &profile.Page{Sum: sum}
	}
	t.watch(u, page)
	r.known[number], r.checked[number] = hint, page
	for _, j := range hint.Jumps {
		site := addr&^mem.PageMask + 4*uint32(j.Site)
		u.addTarget(site, site+4*uint32(j.Distance))
	}
	return hint
}

// remember notes a translation of the running space. The first shows that its unit is worth the known ones too.
func (t *translator) remember(f *function) {
	u := f.unit
	if u.recollection == nil {
		return
	}
	hint := t.hint(u, f.root, t.machine.Page(f.root))
	if hint == nil {
		return
	}
	if r := u.recollection; !r.inUse {
		r.inUse = true
		t.warmRoots(u)
	}
	if hint.Roots.Add(wordIndex(f.root)); t.options.Profiles.Keep != nil && !slices.Contains(t.unsaved, u) {
		t.unsaved = append(t.unsaved, u)
	}
}

func (t *translator) warmRoots(u *unit) {
	for number, hint := range u.recollection.known {
		for i := uint32(0); i < profile.PageWords && number < u.length>>mem.PageShift; i++ {
			if hint.Roots.Has(i) {
				heat := t.machine.Heat(u.addr + number<<mem.PageShift + 4*i)
				*heat = max(*heat, core.Hot-recalledArrivals)
			}
		}
	}
}

// saveIfDue is called between runs.
func (t *translator) saveIfDue(space *mem.Space) {
	since, switched := t.executed-t.savedAt, space != t.lastSpace
	if t.lastSpace = space; len(t.unsaved) > 0 && (since > saveInterval || since > switchInterval && switched) {
		t.save()
	}
}

func (t *translator) save() {
	for _, u := range t.unsaved {
		if !u.dropped {
			u.updateProfile()
			t.options.Profiles.Save(u.recollection.name, u.recollection.known)
		}
	}
	t.unsaved, t.savedAt = nil, t.executed
}

func (u *unit) updateProfile() {
	r := u.recollection
	for number, page := range r.checked {
		for hint, i := r.known[number], uint32(0); i < profile.PageWords; i++ {
			if page.Ran(4 * i) {
				hint.Ran.Add(i)
			}
		}
	}
	for site, targets := range u.targets {
		if number := u.pageNumber(site); r.checked[number] != nil {
			for _, target := range targets {
				r.known[number].AddJump(profile.Jump{Site: uint16(wordIndex(site)), Distance: int32(target-site) / 4})
			}
		}
	}
}
