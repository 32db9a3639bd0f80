package kernel

import (
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
	"github.com/quadrant-emu/quadrant/kernel/loader"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// The layout of an address space. The heap grows up towards the private mappings, which grow down.
const (
	privateBase  = 0x40000000
	privateTop   = 0x7B000000
	stackBase    = 0x7B03A000
	sharedBase   = 0x80000000
	sharedTop    = cpu.GatewayPage
	libraryBase  = 0xd8000000 // of the text that programs map with MAP_SHLIB, above most of what the loader maps
	libraryTop   = 0xef000000
	maxStackSize = 64 << 20
	maxDataSize  = 0x38000000

	stackName = "stack"
)

// An addressSpace is a process's memory. A vfork child shares its parent's.
type addressSpace struct {
	k        *Kernel         `save:"k"`
	space    *mem.Space      `save:"space"`
	program  *loader.Process `save:"program"`
	text     vfs.Node        `save:"text"` // the program's file, held as text
	brk      uint32          `save:"brk"`
	heapEnd  uint32          `save:"heapEnd"` // the end of the pages that the break has mapped
	stackEnd uint32          `save:"stackEnd"`
	reserved int64           `save:"reserved"`
	users    int             `save:"users"`
}

// reservable is how much memory may be promised in all. As HP-UX does with swap space, the kernel
// counts a page when it is mapped, so that a program learns of a shortage from a call and not from
// a fault. The rest of the arena is for stacks and for the pages of files.
func (k *Kernel) reservable() int64 { return k.arena.Limit() - k.arena.Limit()/8 }

func reservation(r mem.Region) int64 {
	if r.Prot&mem.Write == 0 || r.Name == stackName || r.Shared && r.Name != sharedName {
		return 0
	}
	return int64(r.Length)
}

// sharedName marks anonymous shared memory, which is counted in every process that maps it.
const sharedName = "shared memory"

func (m *addressSpace) setReserved(bytes int64) {
	m.k.reserved += bytes - m.reserved
	m.reserved = bytes
}

func (m *addressSpace) recount() {
	var total int64
	for _, r := range m.space.Regions() {
		total += reservation(r)
	}
	m.setReserved(total)
}

func (k *Kernel) canReserve(bytes int64) bool {
	return bytes <= 0 || k.reserved+bytes <= k.reservable()
}

// fork returns a copy-on-write copy, or nil if its memory cannot be promised.
func (m *addressSpace) fork() *addressSpace {
	if !m.k.canReserve(m.reserved) {
		return nil
	}
	child := *m
	child.space, child.program, child.users = m.space.Fork(), m.program.Clone(), 1
	child.text.HoldText()
	m.k.reserved += m.reserved
	return &child
}

func (m *addressSpace) release() {
	if m.users--; m.users == 0 {
		m.setReserved(0)
		m.space.Release()
		m.text.ReleaseText()
	}
}

// add maps a region at its address, if the machine's memory and the process's limit allow.
func (p *process) add(r mem.Region) error {
	m := p.memory
	if !p.k.canReserve(reservation(r)) {
		return abi.ENOMEM
	}
	if limit := p.limit(abi.RLIMIT_AS); limit != unlimited && m.space.Mapped()-int64(m.stackEnd-stackBase)+int64(r.Length) > limit {
		return abi.ENOMEM
	}
	if err := m.space.Map(r); errors.Is(err, mem.ErrTooManyRegions) {
		return abi.EMFILE
	} else if err != nil {
		return abi.ENOMEM
	}
	m.setReserved(m.reserved + reservation(r))
	return nil
}

func (m *addressSpace) unmap(addr, length uint32) error {
	if m.space.Unmap(addr, length) != nil {
		return abi.EINVAL
	}
	m.recount()
	return nil
}

// setBreak keeps one page mapped past the break, because old string routines read a little too far.
func (p *process) setBreak(addr uint32) error {
	m := p.memory
	if addr < m.program.DataStart || int64(addr-m.program.DataStart) > p.limit(abi.RLIMIT_DATA) || addr > privateTop {
		return abi.ENOMEM
	}
	end := alignUp(addr, mem.PageSize) + mem.PageSize
	if addr > m.brk {
		// Memory is zero when it is granted, even where the old break shared its page.
		stale := make([]byte, min(addr, m.heapEnd)-min(m.brk, m.heapEnd))
		if fault := m.space.Write(m.brk, stale); fault != nil && fault.Cause != mem.Unmapped {
			return fault
		}
	}
	if end > m.heapEnd {
		if err := p.add(mem.Region{Addr: m.heapEnd, Length: end - m.heapEnd, Prot: allRights, Name: "heap"}); err != nil {
			return err
		}
	} else if end < m.heapEnd {
		if err := m.unmap(end, m.heapEnd-end); err != nil {
			return abi.ENOMEM
		}
	}
	m.brk, m.heapEnd = addr, end
	return nil
}

// mapRegion places a region as mmap(2) does. Unless fixed, its address is only a hint.
func (p *process) mapRegion(r mem.Region, fixed bool) (uint32, error) {
	m := p.memory
	if r.Shared && r.Object == nil {
		r.Name = sharedName
	}
	if !fixed {
		var found bool
		if r.Addr, found = m.place(r); !found {
			return 0, abi.ENOMEM
		}
		return r.Addr, p.add(r)
	}
	if r.Addr == 0 || r.Addr <= cpu.GatewayPage && r.End() > cpu.GatewayPage {
		return 0, abi.EINVAL
	}
	if r.End() > 1<<32 || !p.k.canReserve(reservation(r)) || m.unmap(r.Addr, r.Length) != nil {
		return 0, abi.ENOMEM
	}
	return r.Addr, p.add(r)
}

// lowestPrivate returns where the private mappings above the heap begin.
func (m *addressSpace) lowestPrivate() uint32 {
	for _, r := range m.space.Regions() {
		if r.Addr >= max(m.heapEnd, privateBase) {
			return min(r.Addr, privateTop)
		}
	}
	return privateTop
}

func (m *addressSpace) place(r mem.Region) (uint32, bool) {
	if r.Shared && r.Addr >= libraryBase && r.Addr < libraryTop {
		if addr, ok := m.space.FindFree(alignUp(r.Addr, mem.PageSize), libraryTop, r.Length); ok {
			return addr, true
		}
	}
	low, high := max(m.heapEnd, privateBase), uint32(privateTop)
	if r.Shared {
		low, high = sharedBase, sharedTop
	}
	if hint := alignUp(r.Addr, mem.PageSize); hint >= low && hint < high {
		if addr, ok := m.space.FindFree(hint, high, r.Length); ok && addr == hint {
			return addr, true
		}
	}
	if r.Shared {
		return m.space.FindFree(low, high, r.Length)
	}
	for _, used := range slices.Backward(m.space.Regions()) {
		if used.End()+uint64(r.Length) <= uint64(high) {
			break
		}
		high = min(high, used.Addr)
	}
	return high - r.Length, uint64(low)+uint64(r.Length) <= uint64(high)
}

// allocateSegment promises the memory of a System V segment, or returns nil.
func (k *Kernel) allocateSegment(addr, length uint32) *mem.Object {
	if addr+length > sharedTop || !k.canReserve(int64(length)) {
		return nil
	}
	k.reserved += int64(length)
	return k.arena.NewObject(mem.ObjectOptions{})
}

// releaseSegment lets the pages go once the last process has detached them.
func (k *Kernel) releaseSegment(s *ipc.Segment) {
	k.reserved -= int64(s.Length())
	s.Pages.Release()
}

// attachments returns the first region of each segment that the process has attached.
func (p *process) attachments() []mem.Region {
	if p.memory == nil {
		return nil
	}
	return slices.DeleteFunc(p.memory.space.Regions(), func(r mem.Region) bool { return r.Name != segmentName || r.Offset != 0 })
}

func (p *process) hasAttached(s *ipc.Segment) bool {
	return slices.ContainsFunc(p.attachments(), func(r mem.Region) bool { return r.Object == s.Pages })
}

func (k *Kernel) countAttached(s *ipc.Segment) int {
	return len(k.matching(func(p *process) bool { return p.hasAttached(s) }))
}
