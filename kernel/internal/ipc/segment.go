package ipc

import (
	"cmp"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
)

const (
	segmentBase    = 0x90000000
	maxSegmentSize = 512 << 20 // shmmax
	// MaxAttached is shmseg.
	MaxAttached = 120
)

// A Segment is System V shared memory. As on HP's hardware, it has one address in every program.
type Segment struct {
	Header     `save:"ipcHeader"`
	Pages      *mem.Object `save:"pages"`
	Addr       uint32      `save:"addr"`
	size       uint32      `save:"size"`
	creator    int32       `save:"creator"`
	lastUser   int32       `save:"lastUser"`
	attachTime int32       `save:"attachTime"`
	detachTime int32       `save:"detachTime"`
	locked     bool        `save:"locked"`
}

func (s *Segment) Describe(attached int) abi.ShmidDs {
	return abi.ShmidDs{
		Perm: s.Perm, Segsz: s.size, Lpid: s.lastUser, Cpid: s.creator, Nattch: uint16(attached),
		Atime: s.attachTime, Dtime: s.detachTime, Ctime: s.Ctime,
	}
}

// Length is the size in whole pages.
func (s *Segment) Length() uint32 { return (s.size + mem.PageMask) &^ mem.PageMask }

// GetSegment serves shmget. Allocate returns the pages for a new segment's place, or nil if it cannot have them.
func (state *State) GetSegment(c file.Caller, key int32, size, flags uint32, allocate func(addr, length uint32) *mem.Object) (uint32, error) {
	return state.Segments.get(c, key, flags, func(s *Segment) bool { return size <= s.size },
		func(h Header) (*Segment, error) {
			if size == 0 || size > maxSegmentSize {
				return nil, abi.EINVAL
			}
			s := &Segment{Header: h, Addr: segmentBase, size: size, creator: c.Pid()}
			for _, other := range slices.SortedFunc(slices.Values(state.Segments), func(a, b *Segment) int { return cmp.Compare(a.Addr, b.Addr) }) {
				if other.Addr < s.Addr+s.Length() {
					s.Addr = other.Addr + other.Length()
				}
			}
			if s.Pages = allocate(s.Addr, s.Length()); s.Pages == nil {
				return nil, abi.ENOMEM
			}
			return s, nil
		})
}

// Lock serves SHM_LOCK and SHM_UNLOCK.
func (s *Segment) Lock(on bool) error {
	if !on && !s.locked {
		return abi.EINVAL
	}
	s.locked = on
	return nil
}

// NoteAttach records that the caller has attached the segment.
func (s *Segment) NoteAttach(c file.Caller) { s.lastUser, s.attachTime = c.Pid(), seconds(c) }

// NoteDetach records that it has detached it.
func (s *Segment) NoteDetach(c file.Caller) { s.lastUser, s.detachTime = c.Pid(), seconds(c) }
