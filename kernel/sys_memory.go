package kernel

import (
	"errors"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const allRights = mem.Read | mem.Write | mem.Exec

func sysBrk(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.p.setBreak(addr)
}

// pageRange checks an address and a length, and rounds the length up to whole pages.
func pageRange(addr, length uint32) (uint32, error) {
	rounded := alignUp(length, mem.PageSize)
	if addr&mem.PageMask != 0 || rounded == 0 || addr+rounded < addr {
		return 0, abi.EINVAL
	}
	return rounded, nil
}

func sysMmap(t *thread, a args) (uint32, error) {
	addr, size, protection, flags, fd, offset := a.pointer(0), a.size(1), a.flags(2), a.flags(3), a.descriptor(4), a.offset(5)
	length, err := pageRange(0, size)
	sharing, fixed := flags&(abi.MAP_SHARED|abi.MAP_PRIVATE), flags&abi.MAP_FIXED != 0
	if err != nil || protection > uint32(allRights) || sharing != abi.MAP_SHARED && sharing != abi.MAP_PRIVATE ||
		fixed && (addr&mem.PageMask != 0 || flags&abi.MAP_VARIABLE != 0) {
		return 0, abi.EINVAL
	}
	region := mem.Region{Addr: addr, Length: length, Prot: mem.Prot(protection), Shared: sharing == abi.MAP_SHARED}
	if flags&abi.MAP_ANONYMOUS == 0 {
		err = t.backWithFile(&region, flags, fd, offset)
	} else if fd != -1 || flags&abi.MAP_FILE != 0 {
		err = abi.EINVAL
	}
	if err != nil {
		return 0, err
	}
	// HP's dld.sl maps a library's bss, and then fixes its data just below without looking.
	if flags&abi.MAP_ANONYMOUS != 0 && !region.Shared && addr == 0 && !fixed && (flags&abi.MAP_SHLIB != 0 || region.Prot&mem.Exec != 0) {
		region.Addr = t.p.memory.lowestPrivate() - length
	}
	return t.p.mapRegion(region, fixed)
}

func (t *thread) backWithFile(region *mem.Region, flags uint32, fd int32, offset int64) error {
	f, err := t.file(fd)
	if err != nil {
		return err
	}
	if device, ok := f.Object.(memoryDevice); ok && device.dev == devZero {
		return nil
	}
	writes := region.Shared && region.Prot&mem.Write != 0
	runs := region.Shared && !writes && region.Prot&mem.Exec != 0
	switch {
	case f.Node.IsZero() || f.Node.Type() != abi.S_IFREG:
		return abi.ENODEV
	case offset < 0 || offset&mem.PageMask != 0 || offset > vfs.MaxFileSize:
		return abi.EINVAL
	case offset+int64(region.Length)-1 > f.MaxOffset():
		return abi.EOVERFLOW
	case !f.Readable() || writes && !f.Writable():
		return abi.EACCES
	case writes && t.k.checkNotText(f.Node) != nil, runs && t.k.openForWriting(f.Node):
		return abi.ETXTBSY
	}
	// Pages that are already cached are never read, so the mapping itself counts as the access; see mmap(2).
	if _, err := f.Node.Read(make([]byte, 1), vfs.MaxFileSize); err != nil {
		return err
	}
	m := t.k.mapFile(f.Node)
	t.k.pages.untidy = true
	region.Object, region.Offset = m.pages, offset
	switch {
	case region.Shared && f.Writable():
		t.k.markWritable(m)
	case region.Shared:
		region.Deny = mem.Write
		m.text = m.text || runs
	}
	if runs && flags&(abi.MAP_SHLIB|abi.MAP_FIXED) == abi.MAP_SHLIB {
		region.Addr = t.k.pages.placeText(m, region.Length)
	}
	return nil
}

func sysMunmap(t *thread, a args) (uint32, error) {
	addr, size := a.pointer(0), a.size(1)
	length, err := pageRange(addr, size)
	if err != nil {
		return 0, err
	}
	return 0, t.p.memory.unmap(addr, length)
}

func sysMprotect(t *thread, a args) (uint32, error) {
	addr, size, protection := a.pointer(0), a.size(1), a.flags(2)
	return t.protect(addr, size, protection)
}

func (t *thread) protect(addr, size, protection uint32) (uint32, error) {
	length, err := pageRange(addr, size)
	if err != nil || protection > uint32(allRights) {
		return 0, abi.EINVAL
	}
	regions, err := t.regionsIn(addr, length)
	if err != nil {
		return 0, err
	}
	// Memory that becomes writable has to be promised.
	var extra int64
	for _, r := range regions {
		r.Length = uint32(min(r.End(), uint64(addr+length))) - max(r.Addr, addr)
		extra -= reservation(r)
		r.Prot = mem.Prot(protection)
		extra += reservation(r)
	}
	if !t.k.canReserve(extra) {
		return 0, abi.EAGAIN
	}
	switch err := t.space().Protect(addr, length, mem.Prot(protection)); {
	case errors.Is(err, mem.ErrDenied):
		return 0, abi.EACCES
	case err != nil:
		return 0, abi.ENOMEM
	}
	t.p.memory.setReserved(t.p.memory.reserved + extra)
	return 0, nil
}

// regionsIn returns the regions that cover a range, all of which must be mapped.
func (t *thread) regionsIn(addr, length uint32) (regions []mem.Region, err error) {
	if length, err = pageRange(addr, length); err != nil {
		return nil, err
	}
	for at := uint64(addr); at < uint64(addr)+uint64(length); {
		region, ok := t.space().RegionAt(uint32(at))
		if !ok {
			return nil, abi.ENOMEM
		}
		regions, at = append(regions, region), region.End()
	}
	return regions, nil
}

func sysMsync(t *thread, a args) (uint32, error) {
	addr, size, flags := a.pointer(0), a.size(1), a.flags(2)
	const both = abi.MS_SYNC | abi.MS_ASYNC
	if flags&^(both|abi.MS_INVALIDATE) != 0 || flags&both == both {
		return 0, abi.EINVAL
	}
	if _, err := t.regionsIn(addr, max(size, 1)); err != nil {
		return 0, err
	}
	if flags&abi.MS_SYNC != 0 {
		return 0, t.k.Sync(&t.call.Ticket)
	}
	return 0, t.k.cleanPages()
}

func sysMadvise(t *thread, a args) (uint32, error) {
	addr, size, advice := a.pointer(0), a.size(1), a.uint(2)
	if advice > abi.MADV_SPACEAVAIL {
		return 0, abi.EINVAL
	}
	_, err := t.regionsIn(addr, size)
	if errors.Is(err, abi.ENOMEM) {
		return 0, abi.EFAULT
	}
	return 0, err
}
