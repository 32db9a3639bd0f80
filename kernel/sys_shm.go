package kernel

import (
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	register([]row{
		{abi.SYS_shmget, "shmget", "xuo", sysShmget, full},
		{abi.SYS_shmctl, "shmctl", "ddx", sysShmctl, full},
		{abi.SYS_shmat, "shmat", "dxo", sysShmat, full},
		{abi.SYS_shmdt, "shmdt", "x", sysShmdt, full},
		{abi.SYS_shm_open, "shm_open", "sxo", sysShmOpen, full},
		{abi.SYS_shm_unlink, "shm_unlink", "s", sysShmUnlink, full},
	})
}

const (
	segmentBase    = 0x90000000
	maxSegmentSize = 512 << 20 // shmmax
	maxAttached    = 120       // shmseg
	segmentName    = "System V shared memory"

	// sharedMemoryDir holds the objects of shm_open. It is a file system in memory.
	sharedMemoryDir = "/dev/shm"
)

// A sharedSegment is System V shared memory. As on HP's hardware, it has one address in every process.
type sharedSegment struct {
	ipcHeader  `save:"ipcHeader"`
	pages      *mem.Object `save:"pages"`
	addr       uint32      `save:"addr"`
	size       uint32      `save:"size"`
	creator    int32       `save:"creator"`
	lastUser   int32       `save:"lastUser"`
	attachTime int32       `save:"attachTime"`
	detachTime int32       `save:"detachTime"`
	locked     bool        `save:"locked"`
}

func (s *sharedSegment) length() uint32 { return alignUp(s.size, mem.PageSize) }

func sysShmget(t *thread, a args) (uint32, error) {
	k, size := t.k, a[1]
	return ipcGet(t, &k.ipc.segments, a.int(0), a[2], func(s *sharedSegment) bool { return size <= s.size },
		func(h ipcHeader) (*sharedSegment, error) {
			if size == 0 || size > maxSegmentSize {
				return nil, abi.EINVAL
			}
			s := &sharedSegment{ipcHeader: h, addr: segmentBase, size: size, creator: t.p.pid}
			for _, other := range slices.SortedFunc(slices.Values(k.ipc.segments), func(a, b *sharedSegment) int { return int(int64(a.addr) - int64(b.addr)) }) {
				if other.addr < s.addr+s.length() {
					s.addr = other.addr + other.length()
				}
			}
			if s.addr+s.length() > sharedTop || !k.canReserve(int64(s.length())) {
				return nil, abi.ENOMEM
			}
			k.reserved += int64(s.length())
			s.pages = k.arena.NewObject(mem.ObjectOptions{})
			return s, nil
		})
}

// release lets the pages go once the last process has detached them.
func (s *sharedSegment) release(k *Kernel) {
	k.reserved -= int64(s.length())
	s.pages.Release()
}

// attachments returns the first region of each segment that the process has attached.
func (p *process) attachments() []mem.Region {
	if p.memory == nil {
		return nil
	}
	return slices.DeleteFunc(p.memory.space.Regions(), func(r mem.Region) bool { return r.Name != segmentName || r.Offset != 0 })
}

func (s *sharedSegment) attachedBy(p *process) bool {
	return slices.ContainsFunc(p.attachments(), func(r mem.Region) bool { return r.Object == s.pages })
}

func (s *sharedSegment) describe(k *Kernel) abi.ShmidDs {
	return abi.ShmidDs{
		Perm: s.Perm, Segsz: s.size, Lpid: s.lastUser, Cpid: s.creator, Nattch: uint16(len(k.matching(s.attachedBy))),
		Atime: s.attachTime, Dtime: s.detachTime, Ctime: s.Ctime,
	}
}

func sysShmctl(t *thread, a args) (uint32, error) {
	s, err := ipcFind(t, t.k.ipc.segments, a.int(0), 0)
	if err != nil {
		return 0, err
	}
	switch a[1] {
	case abi.IPC_RMID:
		if err = ipcRemove(t, &t.k.ipc.segments, s); err == nil {
			s.release(t.k)
		}
		return 0, err
	case abi.IPC_SET:
		return 0, s.set(t, a[2])
	case abi.IPC_STAT:
		return 0, s.stat(t, a[2], s.describe(t.k))
	case abi.SHM_LOCK, abi.SHM_UNLOCK:
		if !t.owns(s.Perm) || !t.mayUse(abi.PRIV_MLOCK) {
			return 0, abi.EPERM
		}
		if a[1] == abi.SHM_LOCK || s.locked {
			s.locked = a[1] == abi.SHM_LOCK
			return 0, nil
		}
	}
	return 0, abi.EINVAL
}

func sysShmat(t *thread, a args) (uint32, error) {
	addr, flags := a[1], a[2]
	region, want := mem.Region{Prot: allRights, Shared: true, Name: segmentName}, uint32(vfs.MayRead|vfs.MayWrite)
	if flags&abi.SHM_RDONLY != 0 {
		region.Prot, region.Deny, want = mem.Read|mem.Exec, mem.Write, vfs.MayRead
	}
	if flags&abi.SHM_RND != 0 {
		addr &^= abi.SHMLBA - 1
	}
	s, err := ipcFind(t, t.k.ipc.segments, a.int(0), want)
	switch {
	case err != nil:
		return 0, err
	case addr != 0 && addr != s.addr || s.attachedBy(t.p):
		return 0, abi.EINVAL
	case len(t.p.attachments()) >= maxAttached:
		return 0, abi.EMFILE
	}
	region.Addr, region.Length, region.Object = s.addr, s.length(), s.pages
	// The address is taken only in a process that still has a removed segment there, or a mapping of its own.
	if addr != 0 {
		err = t.p.add(region)
	} else {
		addr, err = t.p.mapRegion(region, false)
	}
	if err == nil {
		s.lastUser, s.attachTime = t.p.pid, t.k.seconds()
	}
	return addr, err
}

func sysShmdt(t *thread, a args) (uint32, error) {
	first, ok := t.space().RegionAt(a[0])
	if !ok || first.Addr != a[0] || first.Name != segmentName || first.Offset != 0 {
		return 0, abi.EINVAL
	}
	for _, s := range t.k.ipc.segments {
		if s.pages == first.Object {
			s.lastUser, s.detachTime = t.p.pid, t.k.seconds()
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
	file, err := t.sharedMemoryPath(a[0])
	if err != nil {
		return 0, err
	}
	f, err := t.openPath(file, a[1]&(abi.O_ACCMODE|abi.O_CREAT|abi.O_EXCL|abi.O_TRUNC), a[2])
	if err != nil {
		return 0, err
	}
	return t.p.installUntilExec(f), nil
}

func sysShmUnlink(t *thread, a args) (uint32, error) {
	file, err := t.sharedMemoryPath(a[0])
	if err != nil {
		return 0, err
	}
	defer t.k.forgetUnlinked()
	if err = t.k.fs.Unlink(t.p.caller(), file); err != nil && errnoOf(err) == abi.EPERM {
		return 0, abi.EACCES
	}
	return 0, err
}
