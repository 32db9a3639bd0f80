package mem

import "unsafe"

// A store hands out zeroed, page-aligned runs of linear memory. In WebAssembly that is the Go heap itself, which
// never moves an object, and which translated modules import.
type store struct {
	chunks [][]byte
}

func newStore(int64) (*store, error) { return &store{}, nil }

func (s *store) grow(size int) uint32 {
	// The runtime aligns large objects to its own 8 KiB pages; small ones need slack.
	const large = 64 << 10
	if size < large {
		size += PageSize
	}
	chunk := make([]byte, size)
	s.chunks = append(s.chunks, chunk)
	return (uint32(uintptr(unsafe.Pointer(&chunk[0]))) + PageMask) &^ PageMask
}

func (s *store) linear() []byte { return nil }

// Base returns the address of offset 0 of the arena's linear memory.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) Base() unsafe.Pointer { return nil }
