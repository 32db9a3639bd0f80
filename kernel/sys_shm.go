package kernel

import (
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	segmentName = "System V shared memory"

	// sharedMemoryDir holds the objects of shm_open. It is a file system in memory.
	sharedMemoryDir = "/dev/shm"
)

func sysShmget(t *thread, a args) (uint32, error) {
	key, size, flags := a.int(0), a.size(1), a.flags(2)
	return t.k.ipc.GetSegment(t, key, size, flags, t.k.allocateSegment)
}

func sysShmctl(t *thread, a args) (uint32, error) {
	id, command, addr := a.int(0), a.uint(1), a.pointer(2)
	s, err := t.k.ipc.Segments.Find(t, id, 0)
	if err != nil {
		return 0, err
	}
	switch command {
	case abi.IPC_RMID:
		if err = t.k.ipc.Segments.Remove(t, s); err == nil {
			t.k.releaseSegment(s)
		}
		return 0, err
	case abi.IPC_SET:
		return 0, s.Configure(t, addr)
	case abi.IPC_STAT:
		return 0, s.Report(t, addr, s.Describe(t.k.countAttached(s)))
	case abi.SHM_LOCK, abi.SHM_UNLOCK:
		if !s.OwnedBy(t) || !t.mayUse(abi.PRIV_MLOCK) {
			return 0, abi.EPERM
		}
		return 0, s.Lock(command == abi.SHM_LOCK)
	}
	return 0, abi.EINVAL
}

func sysShmat(t *thread, a args) (uint32, error) {
	id, addr, flags := a.int(0), a.pointer(1), a.flags(2)
	region, want := mem.Region{Prot: allRights, Shared: true, Name: segmentName}, uint32(vfs.MayRead|vfs.MayWrite)
	if flags&abi.SHM_RDONLY != 0 {
		region.Prot, region.Deny, want = mem.Read|mem.Exec, mem.Write, vfs.MayRead
	}
	if flags&abi.SHM_RND != 0 {
		addr &^= abi.SHMLBA - 1
	}
	s, err := t.k.ipc.Segments.Find(t, id, want)
	switch {
	case err != nil:
		return 0, err
	case addr != 0 && addr != s.Addr || t.p.hasAttached(s):
		return 0, abi.EINVAL
	case len(t.p.attachments()) >= ipc.MaxAttached:
		return 0, abi.EMFILE
	}
	region.Addr, region.Length, region.Object = s.Addr, s.Length(), s.Pages
	// The address is taken only in a process that still has a removed segment there, or a mapping of its own.
	if addr != 0 {
		err = t.p.add(region)
	} else {
		addr, err = t.p.mapRegion(region, false)
	}
	if err == nil {
		s.NoteAttach(t)
	}
	return addr, err
}

func sysShmdt(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	first, ok := t.space().RegionAt(addr)
	if !ok || first.Addr != addr || first.Name != segmentName || first.Offset != 0 {
		return 0, abi.EINVAL
	}
	for _, s := range t.k.ipc.Segments {
		if s.Pages == first.Object {
			s.NoteDetach(t)
		}
	}
	for _, r := range t.space().Regions() {
		if r.Object == first.Object {
			_ = t.p.memory.unmap(r.Addr, r.Length) // a whole region can always go
		}
	}
	return 0, nil
}

// sharedMemoryPath returns the file that holds the object of a name, which is any path and is taken from the root.
func (t *thread) sharedMemoryPath(addr uint32) (string, error) {
	name, err := t.loadPath(addr)
	if name = path.Clean("/" + name)[1:]; err == nil && name == "" {
		err = abi.ENOENT
	}
	return sharedMemoryDir + "/" + strings.NewReplacer("%", "%25", "/", "%2F").Replace(name), err
}

func sysShmOpen(t *thread, a args) (uint32, error) {
	nameAddr, flags, mode := a.pointer(0), a.flags(1), a.uint(2)
	file, err := t.sharedMemoryPath(nameAddr)
	if err != nil {
		return 0, err
	}
	f, err := t.openPath(file, flags&(abi.O_ACCMODE|abi.O_CREAT|abi.O_EXCL|abi.O_TRUNC), mode)
	if err != nil {
		return 0, err
	}
	return t.p.installUntilExec(f), nil
}

func sysShmUnlink(t *thread, a args) (uint32, error) {
	nameAddr := a.pointer(0)
	file, err := t.sharedMemoryPath(nameAddr)
	if err != nil {
		return 0, err
	}
	defer t.k.forgetUnlinked()
	if err = t.k.fs.Unlink(t.p.caller(), file); err != nil && errnoOf(err) == abi.EPERM {
		return 0, abi.EACCES
	}
	return 0, err
}
