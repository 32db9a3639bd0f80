package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// maxIPCObjects bounds each kind of System V and POSIX object.
const maxIPCObjects = 256

// ipcState is the machine's message queues, semaphores and shared memory.
type ipcState struct {
	queues     []*messageQueue   `save:"queues"`
	sets       []*semaphoreSet   `save:"sets"`
	segments   []*sharedSegment  `save:"segments"`
	lastID     int32             `save:"lastID"`
	mqueues    []*posixQueue     `save:"mqueues"`    // those that have a name
	semaphores []*namedSemaphore `save:"semaphores"` // likewise
	queued     int               `save:"queued"`     // bytes that POSIX queues may come to hold
	posted     waitQueue         `save:"posted"`     // calls that wait for a POSIX or memory semaphore
}

// ipcHeader is what every System V object has.
type ipcHeader struct {
	ID      int32       `save:"ID"`
	Perm    abi.IpcPerm `save:"Perm"`
	Ctime   int32       `save:"Ctime"`
	changed waitQueue   `save:"changed"`
}

func (h *ipcHeader) header() *ipcHeader { return h }

type ipcObject interface {
	comparable
	header() *ipcHeader
}

func (k *Kernel) seconds() int32 { return int32(k.timeOfDay().Unix()) }

// checkIPC checks vfs.MayRead and vfs.MayWrite against an object's mode. Its creator counts as an owner.
func (t *thread) checkIPC(perm abi.IpcPerm, want uint32) error {
	c, granted := t.p.creds, uint32(perm.Mode)
	member := func(gid uint32) bool { return gid == c.GID.Effective || slices.Contains(c.Groups, gid) }
	switch {
	case t.superuser():
		return nil
	case t.owns(perm):
		granted >>= 6
	case member(perm.GID) || member(perm.CGID):
		granted >>= 3
	}
	if want&^granted != 0 {
		return abi.EACCES
	}
	return nil
}

func (t *thread) owns(perm abi.IpcPerm) bool {
	uid := t.p.creds.UID.Effective
	return uid == 0 || uid == perm.UID || uid == perm.CUID
}

func (t *thread) newPerm(mode uint32) abi.IpcPerm {
	uid, gid := t.p.creds.UID.Effective, t.p.creds.GID.Effective
	return abi.IpcPerm{UID: uid, GID: gid, CUID: uid, CGID: gid, Mode: uint16(mode & 0o777)}
}

// ipcGet serves msgget, semget and shmget. It calls fits for an object that exists, and create otherwise.
func ipcGet[T ipcObject](t *thread, table *[]T, key int32, flags uint32, fits func(T) bool, create func(ipcHeader) (T, error)) (uint32, error) {
	i := slices.IndexFunc(*table, func(o T) bool { return key != abi.IPC_PRIVATE && o.header().Perm.Key == key })
	switch {
	case i >= 0 && flags&abi.IPC_CREAT != 0 && flags&abi.IPC_EXCL != 0:
		return 0, abi.EEXIST
	case i >= 0 && !fits((*table)[i]):
		return 0, abi.EINVAL
	case i >= 0:
		h := (*table)[i].header()
		return uint32(h.ID), t.checkIPC(h.Perm, (flags>>6|flags>>3|flags)&(vfs.MayRead|vfs.MayWrite))
	case key != abi.IPC_PRIVATE && flags&abi.IPC_CREAT == 0:
		return 0, abi.ENOENT
	case len(*table) >= maxIPCObjects:
		return 0, abi.ENOSPC
	}
	ipc := &t.k.ipc
	ipc.lastID = max(ipc.lastID+1, 1)
	h := ipcHeader{ID: ipc.lastID, Perm: t.newPerm(flags), Ctime: t.k.seconds()}
	h.Perm.Key = key
	object, err := create(h)
	if err == nil {
		*table = append(*table, object)
	}
	return uint32(h.ID), err
}

// ipcFind returns an object to which the caller has the wanted access. One that went while the call
// slept, which the call's progress records, gives EIDRM.
func ipcFind[T ipcObject](t *thread, table []T, id int32, want uint32) (object T, err error) {
	for _, o := range table {
		if o.header().ID == id {
			return o, t.checkIPC(o.header().Perm, want)
		}
	}
	if t.call.Done != 0 {
		return object, abi.EIDRM
	}
	return object, abi.EINVAL
}

// await sleeps until the object changes, or under IPC_NOWAIT fails with the given error.
func (h *ipcHeader) await(t *thread, flags uint32, refusal abi.Errno) error {
	if flags&abi.IPC_NOWAIT != 0 {
		return refusal
	}
	t.call.Done = max(t.call.Done, 1)
	return t.sleep(&h.changed)
}

// ipcRemove serves IPC_RMID.
func ipcRemove[T ipcObject](t *thread, table *[]T, object T) error {
	if !t.owns(object.header().Perm) {
		return abi.EPERM
	}
	*table = remove(*table, object)
	object.header().changed.wake()
	return nil
}

// stat serves IPC_STAT.
func (h *ipcHeader) stat(t *thread, addr uint32, description any) error {
	if err := t.checkIPC(h.Perm, vfs.MayRead); err != nil {
		return err
	}
	return t.store(addr, description)
}

// set serves IPC_SET. Every description begins with its permissions.
func (h *ipcHeader) set(t *thread, addr uint32) error {
	var perm abi.IpcPerm
	switch err := t.load(addr, &perm); {
	case err != nil:
		return err
	case !t.owns(h.Perm):
		return abi.EPERM
	case perm.UID > maxID || perm.GID > maxID:
		return abi.EINVAL
	}
	h.Perm.UID, h.Perm.GID, h.Perm.Mode, h.Ctime = perm.UID, perm.GID, perm.Mode&0o777, t.k.seconds()
	h.changed.wake()
	return nil
}

// leaveIPC undoes what an exiting process has asked to be undone, and frees its memory semaphores.
func (p *process) leaveIPC() {
	for _, set := range p.k.ipc.sets {
		set.undoFor(p.pid)
	}
	p.k.ipc.posted.wake()
}
