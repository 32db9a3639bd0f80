package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// An unnamed POSIX semaphore and a memory semaphore keep their state in the guest's memory, where
// only these calls change it. So they need no cleaning up, and are shared exactly as that memory is.
func init() {
	memorySemaphore := partial("no source confirms the layout of `msemaphore`")
	semaphore := partial("no source confirms its arguments, or the layout of `sem_t`")
	register([]row{
		{abi.SYS_ksem_open, "ksem_open", "sxoux", sysKsemOpen, semaphore},
		{abi.SYS_ksem_unlink, "ksem_unlink", "s", sysKsemUnlink, full},
		{abi.SYS_ksem_close, "ksem_close", "x", sysKsemClose, semaphore},
		{abi.SYS_ksem_post, "ksem_post", "x", variant(semaphorePost, sysKsemChange), semaphore},
		{abi.SYS_ksem_wait, "ksem_wait", "x", variant(semaphoreWait, sysKsemChange), semaphore},
		{abi.SYS_ksem_trywait, "ksem_trywait", "x", variant(semaphoreTry, sysKsemChange), semaphore},
		{abi.SYS_ksem_read, "ksem_read", "xx", sysKsemRead, semaphore},
		{abi.SYS_msem_init, "msem_init", "xd", sysMsemInit, memorySemaphore},
		{abi.SYS_msem_remove, "msem_remove", "x", sysMsemRemove, memorySemaphore},
		{abi.SYS_msleep, "msleep", "xd", sysMsleep, memorySemaphore},
		{abi.SYS_mwakeup, "mwakeup", "xd", sysMwakeup, memorySemaphore},
	})
}

// A namedSemaphore is the fileObject of sem_open.
type namedSemaphore struct {
	named `save:"named"`
	value int32 `save:"value"`
}

// awaited reports whether another thread is in the given call for the word at addr.
func (t *thread) awaited(number, addr uint32) bool {
	return slices.ContainsFunc(t.k.threadsIn(number), func(other *thread) bool {
		return other != t && other.channelAt(other.reg(regArg0)) == t.channelAt(addr)
	})
}

// sysKsemOpen fills in the sem_t of its last argument. Without a name, it is sem_init.
func sysKsemOpen(t *thread, a args) (uint32, error) {
	value, addr := a[3], a[4]
	if err := t.writable(addr, 8); err != nil {
		return 0, faultAsInvalid(err)
	}
	if a[0] == 0 {
		switch {
		case value > abi.SEM_VALUE_MAX:
			return 0, abi.EINVAL
		case t.awaited(abi.SYS_ksem_wait, addr):
			return 0, abi.EBUSY
		}
		return 0, t.store(addr, abi.Sem{Kind: abi.SEM_UNNAMED, Value: int32(value)})
	}
	if a[1]&abi.O_CREAT != 0 && value > abi.SEM_VALUE_MAX {
		return 0, abi.EINVAL
	}
	a[1] = a[1]&(abi.O_CREAT|abi.O_EXCL) | abi.O_RDWR
	_, fd, err := openNamed(t, &t.k.ipc.semaphores, a, func(n named) (*namedSemaphore, error) {
		return &namedSemaphore{n, int32(value)}, nil
	})
	if err != nil {
		return 0, err
	}
	return 0, t.store(addr, abi.Sem{Kind: abi.SEM_NAMED, Value: int32(fd)})
}

func sysKsemUnlink(t *thread, a args) (uint32, error) {
	_, err := unlinkNamed(t, &t.k.ipc.semaphores, a[0])
	return 0, err
}

// loadSemaphore returns a sem_t, and where its count is.
func (t *thread) loadSemaphore(addr uint32) (sem *abi.Sem, count *int32, err error) {
	sem = new(abi.Sem)
	if err := t.load(addr, sem); err != nil {
		return nil, nil, faultAsInvalid(err)
	}
	if sem.Kind == abi.SEM_UNNAMED {
		return sem, &sem.Value, nil
	}
	if f, err := t.p.files.get(sem.Value); sem.Kind == abi.SEM_NAMED && err == nil {
		if object, ok := f.object.(*namedSemaphore); ok {
			return sem, &object.value, nil
		}
	}
	return nil, nil, abi.EINVAL
}

// sysKsemClose is sem_close and sem_destroy.
func sysKsemClose(t *thread, a args) (uint32, error) {
	sem, _, err := t.loadSemaphore(a[0])
	switch {
	case err != nil:
		return 0, err
	case sem.Kind == abi.SEM_NAMED:
		return 0, t.p.closeDescriptor(sem.Value)
	case t.awaited(abi.SYS_ksem_wait, a[0]):
		return 0, abi.EBUSY
	}
	return 0, t.store(a[0], abi.Sem{})
}

type semaphoreOp int

const (
	semaphorePost semaphoreOp = iota
	semaphoreWait
	semaphoreTry
)

func sysKsemChange(t *thread, a args, op semaphoreOp) (uint32, error) {
	sem, count, err := t.loadSemaphore(a[0])
	switch {
	case err != nil:
		return 0, err
	case op == semaphorePost && *count >= abi.SEM_VALUE_MAX:
		return 0, abi.EOVERFLOW
	case op == semaphorePost:
		*count++
		t.k.ipc.posted.wake()
	case *count > 0:
		*count--
	case op == semaphoreTry:
		return 0, abi.EAGAIN
	default:
		return 0, t.sleep(&t.k.ipc.posted)
	}
	if sem.Kind == abi.SEM_NAMED {
		return 0, nil
	}
	return 0, faultAsInvalid(t.store(a[0], sem))
}

func sysKsemRead(t *thread, a args) (uint32, error) {
	_, count, err := t.loadSemaphore(a[0])
	if err != nil {
		return 0, err
	}
	return 0, t.store(a[1], *count)
}

const msemMagic = 0x4d73656d

func sysMsemInit(t *thread, a args) (uint32, error) {
	region, mapped := t.space().RegionAt(a[0])
	switch {
	case !mapped:
		return 0, abi.EFAULT
	case a[1] > abi.MSEM_LOCKED || region.Prot&mem.Write == 0 || region.Name != "" && region.Name != sharedName:
		return 0, abi.EINVAL
	}
	return a[0], t.store(a[0], abi.Msemaphore{Magic: msemMagic, Locker: t.p.pid * a.int(1)})
}

func (t *thread) loadMsem(addr uint32) (sem abi.Msemaphore, err error) {
	if err = t.load(addr, &sem); err == nil && sem.Magic != msemMagic {
		err = abi.EINVAL
	}
	return sem, err
}

func sysMsemRemove(t *thread, a args) (uint32, error) {
	if _, err := t.loadMsem(a[0]); err != nil {
		return 0, err
	}
	t.k.ipc.posted.wake()
	return 0, t.store(a[0], abi.Msemaphore{})
}

// sysMsleep is msem_lock. A lock whose owner has exited is free.
func sysMsleep(t *thread, a args) (uint32, error) {
	t.call.Blocker = 0
	sem, err := t.loadMsem(a[0])
	owner := t.k.find(sem.Locker)
	switch {
	case err != nil:
		return 0, err
	case a[1]&^abi.MSEM_IF_NOWAIT != 0:
		return 0, abi.EINVAL
	case owner == nil || !owner.alive():
		return 0, t.store(a[0], abi.Msemaphore{Magic: msemMagic, Locker: t.p.pid})
	case a[1] == abi.MSEM_IF_NOWAIT:
		return 0, abi.EAGAIN
	case len(t.p.threads) == 1 && t.k.waitsFor(sem.Locker, t.p.pid):
		return 0, abi.EDEADLK
	}
	t.call.Blocker = sem.Locker
	return 0, t.sleep(&t.k.ipc.posted)
}

// sysMwakeup is msem_unlock.
func sysMwakeup(t *thread, a args) (uint32, error) {
	switch _, err := t.loadMsem(a[0]); {
	case err != nil:
		return 0, err
	case a[1]&^abi.MSEM_IF_WAITERS != 0:
		return 0, abi.EINVAL
	case a[1] == abi.MSEM_IF_WAITERS && !t.awaited(abi.SYS_msleep, a[0]):
		return 0, abi.EAGAIN
	}
	t.k.ipc.posted.wake()
	return 0, t.store(a[0], abi.Msemaphore{Magic: msemMagic})
}
