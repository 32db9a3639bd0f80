package kernel

import (
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// The machine never pages memory out, so to lock a page is to make it resident.

// makeResident brings in the part of a region that lies within a range. Of the stack, only what is in use counts.
func (t *thread) makeResident(r mem.Region, low, high uint64) error {
	if r.Name == stackName {
		high = min(high, uint64(t.reg(regSP)))
	}
	low, high = max(low, uint64(r.Addr)), min(high, r.End())
	if r.Prot == 0 || low >= high {
		return nil
	}
	access := mem.Read
	if r.Prot&mem.Write != 0 && !r.Shared {
		access = mem.Write
	}
	err := faultError(t.space().Touch(uint32(low), uint32(high-low), access))
	switch {
	case err == nil || wait.WillRetry(err):
		return err
	case errnoOf(err) == abi.ENOMEM:
		return abi.EAGAIN
	}
	return nil // the rest lies beyond the end of its file
}

func (t *thread) lockRegions(regions []mem.Region, low, high uint64) error {
	for _, r := range regions {
		if err := t.makeResident(r, low, high); err != nil {
			return err
		}
	}
	return nil
}

func sysMlock(t *thread, a args) (uint32, error) {
	addr, size := a.pointer(0), a.size(1)
	return t.lockMemory(addr, size, true)
}

func sysMunlock(t *thread, a args) (uint32, error) {
	addr, size := a.pointer(0), a.size(1)
	return t.lockMemory(addr, size, false)
}

func (t *thread) lockMemory(addr, size uint32, lock bool) (uint32, error) {
	start, end := addr&^mem.PageMask, uint64(addr)+uint64(size)
	switch {
	case !t.mayUse(abi.PRIV_MLOCK):
		return 0, abi.EPERM
	case size == 0:
		return 0, abi.EINVAL
	case end >= 1<<32-mem.PageSize:
		return 0, abi.ENOMEM
	}
	regions, err := t.regionsIn(start, uint32(end)-start)
	if err != nil || !lock {
		return 0, err
	}
	return 0, t.lockRegions(regions, uint64(start), end)
}

func sysMlockall(t *thread, a args) (uint32, error) {
	flags := a.flags(0)
	switch {
	case !t.mayUse(abi.PRIV_MLOCK):
		return 0, abi.EPERM
	case flags == 0 || flags > abi.MCL_CURRENT|abi.MCL_FUTURE:
		return 0, abi.EINVAL
	case flags&abi.MCL_CURRENT == 0:
		return 0, nil
	}
	return 0, t.lockRegions(t.space().Regions(), 0, 1<<32)
}

func sysMunlockall(t *thread, _ args) (uint32, error) {
	if !t.mayUse(abi.PRIV_MLOCK) {
		return 0, abi.EPERM
	}
	t.p.segmentLocks = 0
	return 0, nil
}

func sysPlock(t *thread, a args) (uint32, error) {
	wanted := a.uint(0)
	p := t.p
	if wanted&^abi.SHLIBLOCK == abi.PROCLOCK {
		wanted = wanted&abi.SHLIBLOCK | abi.TXTLOCK | abi.DATLOCK
	} else if wanted&^abi.SHLIBLOCK&^abi.TXTLOCK != 0 && wanted&^abi.SHLIBLOCK != abi.DATLOCK {
		return 0, abi.EINVAL
	}
	switch {
	case !t.mayUse(abi.PRIV_MLOCK):
		return 0, abi.EPERM
	case p.borrower || wanted&p.segmentLocks != 0 || wanted|p.segmentLocks == 0:
		return 0, abi.EINVAL
	case wanted == abi.UNLOCK:
		p.segmentLocks = 0
		return 0, nil
	}
	for lock, bounds := range map[uint32][2]uint64{
		abi.TXTLOCK: {0, privateBase}, abi.DATLOCK: {privateBase, sharedBase}, abi.SHLIBLOCK: {sharedTop, 1 << 32},
	} {
		if wanted&lock == 0 {
			continue
		}
		if err := t.lockRegions(t.space().Regions(), bounds[0], bounds[1]); wait.WillRetry(err) {
			return 0, err
		} else if err != nil {
			return 0, abi.ENOMEM
		}
	}
	p.segmentLocks |= wanted
	return 0, nil
}
