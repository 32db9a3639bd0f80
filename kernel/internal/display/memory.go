package display

import (
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu/mem"
)

const pageWords = mem.PageSize / 4

// memory reaches the server's pages in place, as guest words. Its addresses are multiples of 4.
type memory struct {
	space *mem.Space
	tlb   *mem.TLB
	base  unsafe.Pointer
	// fault is the first failure of load or store.
	fault *mem.Fault
}

func newMemory(space *mem.Space) memory {
	space.Activate()
	return memory{space: space, tlb: space.Arena().TLB(), base: space.Arena().Base()}
}

// direct returns n words, given the TLB's entry for the first, or nil unless they are all in a page that it has.
func (m *memory) direct(entry, addr uint32, n int) []uint32 {
	if entry == 0 || n > pageWords-int(addr&mem.PageMask/4) {
		return nil
	}
	return (*[pageWords]uint32)(unsafe.Add(m.base, addr+entry+mem.EntryBias))[:n]
}

func (m *memory) readable(addr uint32, n int) []uint32 {
	return m.direct(m.tlb.Read[addr>>mem.PageShift], addr, n)
}

func (m *memory) writable(addr uint32, n int) []uint32 {
	return m.direct(m.tlb.Write[addr>>mem.PageShift], addr, n)
}

// run returns up to n words, fewer at the end of a page, and none if the access is not allowed.
func (m *memory) run(addr uint32, n int, access mem.Prot) []uint32 {
	n = min(n, pageWords-int(addr&mem.PageMask/4))
	entry := m.tlb.Read[addr>>mem.PageShift]
	if access == mem.Write {
		entry = m.tlb.Write[addr>>mem.PageShift]
	}
	if entry == 0 && m.fault == nil {
		entry, m.fault = m.space.Fill(addr, 4*n, access)
	}
	return m.direct(entry, addr, n)
}

// load fills words from memory, as far as it can, and returns them.
func (m *memory) load(addr uint32, words []uint32) []uint32 {
	for rest := words; len(rest) > 0 && m.fault == nil; {
		n := copy(rest, m.run(addr, len(rest), mem.Read))
		addr, rest = addr+4*uint32(n), rest[n:]
	}
	return words
}

// store is the reverse of load.
func (m *memory) store(addr uint32, words []uint32) {
	for len(words) > 0 && m.fault == nil {
		n := copy(m.run(addr, len(words), mem.Write), words)
		addr, words = addr+4*uint32(n), words[n:]
	}
}

// view returns words for reading: in place if it can, and otherwise in spare, which gives their number.
func (m *memory) view(addr uint32, spare []uint32) []uint32 {
	if words := m.readable(addr, len(spare)); words != nil {
		return words
	}
	return m.load(addr, spare)
}
