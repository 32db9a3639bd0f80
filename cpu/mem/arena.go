// Package mem is guest memory: an arena of page frames, address spaces with protection and copy-on-write,
// objects whose pages several spaces share, and the TLB through which the CPU reaches them.
//
// Nothing here is safe for concurrent use: a machine has one arena and one thread of control.
package mem

import (
	"errors"
	"fmt"
	"unsafe"
)

// The guest's page geometry.
const (
	PageShift = 12
	PageSize  = 1 << PageShift
	PageMask  = PageSize - 1
)

// Bounds on ArenaOptions.Limit. Frames are named by 32-bit offsets, and WebAssembly has 4 GiB for everything.
const (
	DefaultLimit = 1 << 30
	MaxLimit     = 3 << 30
)

// The arena grows by a quarter at a time, within these bounds. Pages touched in order then get frames in order, which
// translated code exploits.
const (
	minChunk = 64
	maxChunk = 1024
)

// ErrNoMemory reports that the arena has reached its limit.
var ErrNoMemory = errors.New("out of guest memory")

// ArenaOptions configures NewArena.
type ArenaOptions struct {
	// Limit is the most bytes that guest pages may occupy: DefaultLimit if zero, and at most MaxLimit.
	Limit int64
}

// An Arena holds the page frames of one machine. It grows on demand.
type Arena struct {
	store  *store
	limit  int // in frames
	used   int
	free   []*Frame
	zero   *Frame // what untouched anonymous memory reads as
	tlb    *TLB
	filled []uint32 // the pages that the TLB holds
	active *Space   // the space that the TLB describes
	epoch  uint64
	era    uint64 // changes when the parked TLB entries of every space go stale

	spareBanks []*bank
	banked     int // bytes in all banks

	reserved int // bytes given out by Reserve
	scratch  [PageSize]byte
}

// NewArena returns an empty arena.
func NewArena(options ArenaOptions) (*Arena, error) {
	limit := options.Limit
	if limit == 0 {
		limit = DefaultLimit
	}
	if limit < 0 || limit > MaxLimit {
		return nil, fmt.Errorf("memory limit of %d bytes is not between 0 and %d", limit, int64(MaxLimit))
	}
	const tlbSize = int(unsafe.Sizeof(TLB{}))
	store, err := newStore(limit + int64(tlbSize) + maxReserved + maxBanked + 2*maxChunk*PageSize)
	if err != nil {
		return nil, fmt.Errorf("reserving guest memory: %w", err)
	}
	a := &Arena{store: store, limit: int(limit >> PageShift), epoch: 1}
	a.tlb = (*TLB)(a.Pointer(store.grow(tlbSize)))
	a.zero = &Frame{host: store.grow(PageSize), refs: 1}
	return a, nil
}

// Limit returns the most bytes that guest pages may occupy.
func (a *Arena) Limit() int64 { return int64(a.limit) << PageShift }

// Used returns the bytes that guest pages occupy now.
func (a *Arena) Used() int64 { return int64(a.used) << PageShift }

// A Frame is the storage of one page.
//
// Deprecated: only Quadrant's own engines can use it.
type Frame struct {
	host  uint32 // offset in the arena's linear memory
	refs  int32  // spaces holding it privately, or 1 for an object's page
	dirty bool   // an object's page that was stored to through a mapping
	code  Code
	bank  *bank // where it lies, if not in a chunk
}

// allocate returns a frame with arbitrary contents, or nil at the limit.
func (a *Arena) allocate() *Frame {
	if a.used >= a.limit {
		return nil
	}
	if len(a.free) == 0 {
		frames := make([]Frame, min(max(a.used/4, minChunk), maxChunk))
		start := a.store.grow(len(frames) * PageSize)
		for i := len(frames) - 1; i >= 0; i-- {
			frames[i].host = start + uint32(i)<<PageShift
			a.free = append(a.free, &frames[i])
		}
	}
	f := a.free[len(a.free)-1]
	a.free = a.free[:len(a.free)-1]
	a.used++
	f.refs, f.dirty = 1, false
	return f
}

func (a *Arena) release(f *Frame) {
	if f.refs--; f.refs > 0 {
		return
	}
	a.DropCode(f)
	a.used--
	a.recycle(f)
}
