//go:build !js

package mem

import "unsafe"

// A store hands out zeroed, page-aligned runs of linear memory. Natively that is one reservation, so that it can
// also serve as the memory of translated modules. The host commits its pages as they are touched.
type store struct {
	bytes []byte
	next  uint32
}

func newStore(size int64) (*store, error) {
	const wasmPage = 64 << 10
	s := &store{next: PageSize} // offset 0 stands for "none"
	return s, s.reserve(int(size+2*wasmPage) &^ (wasmPage - 1))
}

func (s *store) grow(size int) uint32 {
	start := s.next
	s.next += uint32(size+PageMask) &^ PageMask
	return start
}

func (s *store) linear() []byte { return s.bytes }

// Base returns the address of offset 0 of the arena's linear memory.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) Base() unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(a.store.bytes)) }
