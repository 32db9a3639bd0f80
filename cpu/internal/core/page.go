package core

import (
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

const (
	pageWords = mem.PageSize / 4

	// maxPages bounds decoded code at 64 MB, which is 8 MB of guest text.
	maxPages = 2048
	// maxSpare is how many dropped pages wait for reuse, so that short-lived programs make no garbage.
	maxSpare = 64
	// maxStores is how many stores a page takes before it is presumed to be data again, such as a stack that once
	// held a trampoline. Stores to a page with code are slow.
	maxStores = 4096
)

// A Page is the decoded form of a frame. It knows nothing of addresses, so it serves every space that maps the frame.
type Page struct {
	slots   *[pageWords]slot
	machine *Machine
	frame   *mem.Frame
	stores  int
	watched bool
}

type pageCache struct {
	recent [256]struct {
		addr  uint32
		epoch uint64
		page  *Page
	}
	live  map[*Page]struct{}
	spare []*[pageWords]slot
}

// Page returns the decoded page at an address of the running space. If there is none, it sets Addr and Fault.
func (m *Machine) Page(addr uint32) *Page {
	recent := &m.pages.recent[uint8(addr>>mem.PageShift^addr>>24)]
	if recent.addr == addr&^mem.PageMask && recent.epoch == m.Arena.Epoch() {
		return recent.page
	}
	frame, fault := m.Space.Fetch(addr)
	if fault != nil {
		m.Addr, m.Fault = addr, fault
		return nil
	}
	page, ok := frame.Code().(*Page)
	if !ok || page.machine != m {
		m.Arena.DropCode(frame)
		page = m.newPage(frame)
	}
	recent.addr, recent.epoch, recent.page = addr&^mem.PageMask, m.Arena.Epoch(), page
	return page
}

func (m *Machine) newPage(frame *mem.Frame) *Page {
	cache := &m.pages
	if cache.live == nil {
		cache.live = map[*Page]struct{}{}
	}
	for victim := range cache.live { // in random order
		if len(cache.live) < maxPages {
			break
		}
		m.Arena.DropCode(victim.frame)
	}
	page := &Page{machine: m, frame: frame}
	if last := len(cache.spare) - 1; last >= 0 {
		page.slots, cache.spare = cache.spare[last], cache.spare[:last]
		clear(page.slots[:])
	} else {
		page.slots = new([pageWords]slot)
	}
	cache.live[page] = struct{}{}
	m.Arena.SetCode(frame, page)
	return page
}

func (p *Page) word(addr uint32) uint32 {
	return p.machine.Arena.Words(p.frame)[addr&mem.PageMask>>2]
}

// prepare makes a slot ready for its first execution.
func (p *Page) prepare(s *slot, addr uint32) {
	isa.Decode(p.word(addr), &s.inst)
	s.specialise(p.machine.Translator != nil)
}

// Watch asks for a call of Translator.Forget when the page is dropped.
func (p *Page) Watch() { p.watched = true }

// Seen reports whether the instruction at an address in the page has been run or translated.
func (p *Page) Seen(addr uint32) bool {
	s := &p.slots[addr&mem.PageMask>>2]
	return s.kind != undecoded || s.translated
}

// Ran reports whether the instruction at an address in the page has been interpreted.
func (p *Page) Ran(addr uint32) bool { return p.slots[addr&mem.PageMask>>2].kind != undecoded }

// Words returns the page's contents.
func (p *Page) Words() []uint32 { return p.machine.Arena.Words(p.frame)[:] }

// Translate returns the instruction at an address in the page. From now on a store to it drops the page.
func (p *Page) Translate(addr uint32) isa.Inst {
	s := &p.slots[addr&mem.PageMask>>2]
	if !p.Seen(addr) {
		isa.Decode(p.word(addr), &s.inst)
	}
	s.translated = true
	return s.inst
}

// Overwrite implements mem.Code.
func (p *Page) Overwrite(offset, size int) bool {
	if p.stores++; p.stores > maxStores {
		return false
	}
	for i := offset / 4; i < (offset+size+3)/4; i++ {
		if p.slots[i].translated {
			return false
		}
		p.slots[i].kind = undecoded // inst stays: it may be the store itself, still running
	}
	return true
}

// Drop implements mem.Code.
func (p *Page) Drop() {
	cache := &p.machine.pages
	delete(cache.live, p)
	if len(cache.spare) < maxSpare {
		cache.spare = append(cache.spare, p.slots)
	}
	if p.watched {
		p.machine.Translator.Forget(p)
	}
}
