package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
)

// An unnamed POSIX semaphore and a memory semaphore keep their state in the guest's memory, where
// only these calls change it. So they need no cleaning up, and are shared exactly as that memory is.

// awaited reports whether another thread is in the given call for the word at addr.
func (t *thread) awaited(number, addr uint32) bool {
	return slices.ContainsFunc(t.k.threadsIn(number), func(other *thread) bool {
		return other != t && other.channelAt(other.reg(regArg0)) == t.channelAt(addr)
	})
}

// sysKsemOpen fills in the sem_t of its last argument. Without a name, it is sem_init.
func sysKsemOpen(t *thread, a args) (uint32, error) {
	nameAddr, flags, mode, value, addr := a.pointer(0), a.flags(1), a.uint(2), a.uint(3), a.pointer(4)
	if err := t.writable(addr, 8); err != nil {
		return 0, faultAsInvalid(err)
	}
	if nameAddr == 0 {
		switch {
		case value > abi.SEM_VALUE_MAX:
			return 0, abi.EINVAL
		case t.awaited(abi.SYS_ksem_wait, addr):
			return 0, abi.EBUSY
		}
		return 0, t.Store(addr, abi.Sem{Kind: abi.SEM_UNNAMED, Value: int32(value)})
	}
	if flags&abi.O_CREAT != 0 && value > abi.SEM_VALUE_MAX {
		return 0, abi.EINVAL
	}
	fd, err := t.openNamed(nameAddr, func(name string) (*file.File, error) {
		return t.k.ipc.OpenSemaphore(t, name, flags, mode, int32(value))
	})
	if err != nil {
		return 0, err
	}
	return 0, t.Store(addr, abi.Sem{Kind: abi.SEM_NAMED, Value: int32(fd)})
}

func sysKsemUnlink(t *thread, a args) (uint32, error) {
	nameAddr := a.pointer(0)
	name, err := t.loadObjectName(nameAddr)
	if err != nil {
		return 0, err
	}
	return 0, t.k.ipc.UnlinkSemaphore(t, name)
}

// loadSemaphore returns a sem_t, and where its count is.
func (t *thread) loadSemaphore(addr uint32) (sem *abi.Sem, count *int32, err error) {
	sem = new(abi.Sem)
	if err := t.Load(addr, sem); err != nil {
		return nil, nil, faultAsInvalid(err)
	}
	if sem.Kind == abi.SEM_UNNAMED {
		return sem, &sem.Value, nil
	}
	if f, err := t.p.files.get(sem.Value); sem.Kind == abi.SEM_NAMED && err == nil {
		if object, ok := f.Object.(*ipc.Semaphore); ok {
			return sem, &object.Value, nil
		}
	}
	return nil, nil, abi.EINVAL
}

// sysKsemClose is sem_close and sem_destroy.
func sysKsemClose(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	sem, _, err := t.loadSemaphore(addr)
	switch {
	case err != nil:
		return 0, err
	case sem.Kind == abi.SEM_NAMED:
		return 0, t.p.closeDescriptor(sem.Value)
	case t.awaited(abi.SYS_ksem_wait, addr):
		return 0, abi.EBUSY
	}
	return 0, t.Store(addr, abi.Sem{})
}

func sysKsemPost(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return t.changeSemaphore(addr, ipc.Post)
}

func sysKsemWait(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return t.changeSemaphore(addr, ipc.Wait)
}

func sysKsemTrywait(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return t.changeSemaphore(addr, ipc.Try)
}

func (t *thread) changeSemaphore(addr uint32, op ipc.SemaphoreOp) (uint32, error) {
	sem, count, err := t.loadSemaphore(addr)
	if err == nil {
		err = t.k.ipc.Change(t, count, op)
	}
	if err != nil || sem.Kind == abi.SEM_NAMED {
		return 0, err
	}
	return 0, faultAsInvalid(t.Store(addr, sem))
}

func sysKsemRead(t *thread, a args) (uint32, error) {
	addr, resultAddr := a.pointer(0), a.pointer(1)
	_, count, err := t.loadSemaphore(addr)
	if err != nil {
		return 0, err
	}
	return 0, t.Store(resultAddr, *count)
}

const msemMagic = 0x4d73656d

func sysMsemInit(t *thread, a args) (uint32, error) {
	addr, locked := a.pointer(0), a.int(1)
	region, mapped := t.space().RegionAt(addr)
	switch {
	case !mapped:
		return 0, abi.EFAULT
	case uint32(locked) > abi.MSEM_LOCKED || region.Prot&mem.Write == 0 || region.Name != "" && region.Name != sharedName:
		return 0, abi.EINVAL
	}
	return addr, t.Store(addr, abi.Msemaphore{Magic: msemMagic, Locker: t.p.pid * locked})
}

func (t *thread) loadMsem(addr uint32) (sem abi.Msemaphore, err error) {
	if err = t.Load(addr, &sem); err == nil && sem.Magic != msemMagic {
		err = abi.EINVAL
	}
	return sem, err
}

func sysMsemRemove(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	if _, err := t.loadMsem(addr); err != nil {
		return 0, err
	}
	t.k.ipc.Posted.Wake()
	return 0, t.Store(addr, abi.Msemaphore{})
}

// sysMsleep is msem_lock. A lock whose owner has exited is free.
func sysMsleep(t *thread, a args) (uint32, error) {
	addr, condition := a.pointer(0), a.uint(1)
	t.call.Blocker = 0
	sem, err := t.loadMsem(addr)
	owner := t.k.find(sem.Locker)
	switch {
	case err != nil:
		return 0, err
	case condition&^abi.MSEM_IF_NOWAIT != 0:
		return 0, abi.EINVAL
	case owner == nil || !owner.alive():
		return 0, t.Store(addr, abi.Msemaphore{Magic: msemMagic, Locker: t.p.pid})
	case condition == abi.MSEM_IF_NOWAIT:
		return 0, abi.EAGAIN
	case len(t.p.threads) == 1 && t.k.waitsFor(sem.Locker, t.p.pid):
		return 0, abi.EDEADLK
	}
	t.call.Blocker = sem.Locker
	return 0, t.Sleep(&t.k.ipc.Posted)
}

// sysMwakeup is msem_unlock.
func sysMwakeup(t *thread, a args) (uint32, error) {
	addr, condition := a.pointer(0), a.uint(1)
	switch _, err := t.loadMsem(addr); {
	case err != nil:
		return 0, err
	case condition&^abi.MSEM_IF_WAITERS != 0:
		return 0, abi.EINVAL
	case condition == abi.MSEM_IF_WAITERS && !t.awaited(abi.SYS_msleep, addr):
		return 0, abi.EAGAIN
	}
	t.k.ipc.Posted.Wake()
	return 0, t.Store(addr, abi.Msemaphore{Magic: msemMagic})
}
