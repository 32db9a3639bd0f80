package mem

import "unsafe"

// This file is the CPU's way into memory. A kernel has no use for it.

// A TLB maps each page of the active space straight to the arena's linear memory. An entry is zero if the access
// must go through Space.Fill; otherwise the word at guest address a is at offset a + entry + EntryBias, modulo 1<<32.
//
// There is one TLB for the whole arena, at a fixed place that translated code can name as a constant. It has a slot
// for every page, so a lookup needs no tag and never conflicts; the host commits only the parts that get used.
//
// Deprecated: only Quadrant's own engines can use it.
type TLB struct {
	Read  [1 << (32 - PageShift)]uint32
	Write [1 << (32 - PageShift)]uint32
}

// EntryBias keeps a valid TLB entry from being zero. It costs nothing, as it fits a load's constant offset.
//
// Deprecated: only Quadrant's own engines can use it.
const EntryBias = 8

func entry(f *Frame, addr uint32) uint32 { return f.host - addr&^PageMask - EntryBias }

// maxReserved bounds Reserve.
const maxReserved = 64 << 20

// TLB returns the arena's TLB.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) TLB() *TLB { return a.tlb }

// Pointer returns the address of an offset in the arena's linear memory.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) Pointer(offset uint32) unsafe.Pointer { return unsafe.Add(a.Base(), offset) }

// Offset is the inverse of Pointer.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) Offset(p unsafe.Pointer) uint32 { return uint32(uintptr(p) - uintptr(a.Base())) }

// Linear returns the arena's linear memory, or nil in WebAssembly, where it is the program's own.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) Linear() []byte { return a.store.linear() }

// Reserve sets aside zeroed linear memory for a translator's tables, for as long as the arena lives, and returns
// its offset. It does not count towards the limit.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) Reserve(size int) (uint32, error) {
	size = (size + PageMask) &^ PageMask
	if size <= 0 || size > maxReserved-a.reserved {
		return 0, ErrNoMemory
	}
	a.reserved += size
	return a.store.grow(size), nil
}

// Epoch changes whenever a result of Space.Fetch may have gone stale, or another space has become active.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) Epoch() uint64 { return a.epoch }

func (a *Arena) flush() {
	for _, page := range a.filled {
		a.tlb.Read[page], a.tlb.Write[page] = 0, 0
	}
	a.filled = a.filled[:0]
	a.epoch++
}

func (a *Arena) flushWrites() {
	for _, page := range a.filled {
		a.tlb.Write[page] = 0
	}
}

// A parkedTLB keeps a space's entries while others run, as putting them back is far cheaper than missing again.
type parkedTLB struct {
	entries []parkedEntry
	era     uint64
	credit  int // entries carried from switch to switch since they were last discarded
}

type parkedEntry struct{ page, read, write uint32 }

// maxParkedCredit makes a space start afresh now and then, so that it does not carry pages for ever that it no longer uses.
const maxParkedCredit = 1 << 17

func (p *parkedTLB) discard() { p.entries, p.credit = p.entries[:0], 0 }

// Activate makes the TLB describe this space.
//
// Deprecated: only Quadrant's own engines can use it.
func (s *Space) Activate() {
	a := s.arena
	if a.active == s {
		return
	}
	if a.active != nil {
		a.active.park()
	}
	a.flush()
	if a.active = s; s.parked.era == a.era {
		for _, e := range s.parked.entries {
			a.tlb.Read[e.page], a.tlb.Write[e.page] = e.read, e.write
			a.filled = append(a.filled, e.page)
		}
	}
	s.parked.entries = s.parked.entries[:0]
}

func (s *Space) park() {
	a, p := s.arena, &s.parked
	if p.era, p.credit = a.era, p.credit+len(a.filled); p.credit > maxParkedCredit {
		p.discard()
		return
	}
	for _, page := range a.filled {
		p.entries = append(p.entries, parkedEntry{page, a.tlb.Read[page], a.tlb.Write[page]})
	}
}

// changed notes that an address of the space has lost its frame or some of its rights.
func (s *Space) changed() {
	if s.parked.discard(); s.arena.active == s {
		s.arena.flush()
	}
}

// Fill serves a TLB miss of the active space for size bytes within one page, and returns the entry to use for this
// access. A page that holds code gets no Write entry, so that every store to it comes here.
//
// Deprecated: only Quadrant's own engines can use it.
func (s *Space) Fill(addr uint32, size int, access Prot) (uint32, *Fault) {
	f, fault := s.resolve(addr, access, false)
	if fault != nil {
		return 0, fault
	}
	a, page := s.arena, addr>>PageShift
	if access == Write {
		a.willWrite(f, int(addr&PageMask), size)
	}
	if a.tlb.Read[page] == 0 {
		a.filled = append(a.filled, page)
	}
	e := entry(f, addr)
	a.tlb.Read[page] = e
	if access == Write && f.code == nil {
		a.tlb.Write[page] = e
	}
	return e, nil
}

// Code is what the CPU has derived from the contents of a frame.
//
// Deprecated: only Quadrant's own engines can use it.
type Code interface {
	// Overwrite announces a store to size bytes at offset. If it returns false, the code is dropped.
	Overwrite(offset, size int) (keep bool)
	// Drop announces that the frame no longer carries this code.
	Drop()
}

// Fetch returns the frame from which the instruction at addr comes.
//
// Deprecated: only Quadrant's own engines can use it.
func (s *Space) Fetch(addr uint32) (*Frame, *Fault) { return s.resolve(addr, Exec, false) }

// Text returns the region around addr if it is pure text: executable, not writable, and wholly an object's own
// pages. Every space that has the same region sees the same instructions in it.
func (s *Space) Text(addr uint32) (Region, bool) {
	r := s.find(addr)
	if r == nil || r.Object == nil || r.Prot&(Write|Exec) != Exec ||
		s.private.holdsAny(r.Addr>>PageShift, uint32(r.End()>>PageShift)) {
		return Region{}, false
	}
	return *r, true
}

// Code returns what SetCode attached to the frame, or nil.
func (f *Frame) Code() Code { return f.code }

// SetCode attaches code to a frame that has none.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) SetCode(f *Frame, code Code) {
	if f.code = code; f.dirty { // another space may be able to write to it
		a.era++
	}
	for _, page := range a.filled {
		if a.tlb.Write[page] == entry(f, page<<PageShift) {
			a.tlb.Write[page] = 0
		}
	}
}

// DropCode detaches the frame's code, if it has any.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) DropCode(f *Frame) {
	if code := f.code; code != nil {
		f.code = nil
		a.epoch++
		code.Drop()
	}
}

func (a *Arena) willWrite(f *Frame, offset, size int) {
	if f.code != nil && !f.code.Overwrite(offset, size) {
		a.DropCode(f)
	}
}
