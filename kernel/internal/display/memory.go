package display

import (
	"unsafe"

	"github.com/quadrant-emu/quadrant/cpu/mem"
)

const pageWords = mem.PageSize / 4

// memory reaches the server's pages in place, as guest words.
type memory struct {
	space *mem.Space
	arena *mem.Arena
	tlb   *mem.TLB
}

func newMemory(space *mem.Space) memory {
	space.Activate()
	return memory{space, space.Arena(), space.Arena().TLB()}
}

// run returns up to n words at an aligned address, fewer at the end of a page, and none if the access is not allowed.
func (m memory) run(addr uint32, n int, access mem.Prot) []uint32 {
	n = min(n, pageWords-int(addr&mem.PageMask/4))
	entry := m.tlb.Read[addr>>mem.PageShift]
	if access == mem.Write {
		entry = m.tlb.Write[addr>>mem.PageShift]
	}
	if entry == 0 {
		var fault *mem.Fault
		if entry, fault = m.space.Fill(addr, 4*n, access); fault != nil {
			return nil
		}
	}
	return unsafe.Slice((*uint32)(m.arena.Pointer(addr&^3+entry+mem.EntryBias)), n)
}
