// Package ipc implements the message queues, semaphores and shared memory of System V, and the queues and semaphores
// of POSIX.
package ipc

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// maxObjects bounds each kind of System V and POSIX object.
const maxObjects = 256

// State is the machine's message queues, semaphores and shared memory.
type State struct {
	Queues     Table[*Queue]   `save:"queues"`
	Sets       Table[*Set]     `save:"sets"`
	Segments   Table[*Segment] `save:"segments"`
	lastID     int32           `save:"lastID"`
	mqueues    []*PosixQueue   `save:"mqueues"`    // those that have a name
	semaphores []*Semaphore    `save:"semaphores"` // likewise
	queued     int             `save:"queued"`     // bytes that POSIX queues may come to hold
	Posted     wait.Queue      `save:"posted"`     // calls that wait for a POSIX or memory semaphore
}

// A Machine is what every file.Machine that is given to this package must also be.
type Machine interface {
	file.Machine
	IPC() *State
	// Alive reports whether a pid is that of a running program.
	Alive(pid int32) bool
	// Receiving reports whether a call is waiting for a message from a queue.
	Receiving(q *PosixQueue) bool
	// NotifyOfMessage does for a pid what it asked of mq_notify.
	NotifyOfMessage(pid int32, event abi.Sigevent)
}

func machineOf(c file.Caller) Machine { return c.Machine().(Machine) }
func seconds(c file.Caller) int32     { return int32(c.Machine().Now().Unix()) }

// Leave undoes what a pid that exits has asked to be undone, and frees its memory semaphores.
func (state *State) Leave(pid int32) {
	for _, set := range state.Sets {
		set.undoFor(pid)
	}
	state.Posted.Wake()
}

// Header is what every System V object has.
type Header struct {
	ID      int32       `save:"ID"`
	Perm    abi.IpcPerm `save:"Perm"`
	Ctime   int32       `save:"Ctime"`
	changed wait.Queue  `save:"changed"`
}

func (h *Header) header() *Header { return h }

// An Object is a System V queue, set or segment.
type Object interface {
	comparable
	header() *Header
}

// A Table holds the objects of one kind.
type Table[T Object] []T

// ID returns the identifier of the object at an index.
func (table Table[T]) ID(i int) int32 { return table[i].header().ID }

// check tests vfs.MayRead and vfs.MayWrite against an object's mode. Its creator counts as an owner.
func check(c file.Caller, perm abi.IpcPerm, want uint32) error {
	who, granted := c.Identity(), uint32(perm.Mode)
	member := func(gid uint32) bool { return gid == who.GID || slices.Contains(who.Groups, gid) }
	switch {
	case c.Superuser():
		return nil
	case owns(c, perm):
		granted >>= 6
	case member(perm.GID) || member(perm.CGID):
		granted >>= 3
	}
	if want&^granted != 0 {
		return abi.EACCES
	}
	return nil
}

func owns(c file.Caller, perm abi.IpcPerm) bool {
	uid := c.Identity().UID
	return uid == 0 || uid == perm.UID || uid == perm.CUID
}

func newPerm(who vfs.Caller, mode uint32) abi.IpcPerm {
	return abi.IpcPerm{UID: who.UID, GID: who.GID, CUID: who.UID, CGID: who.GID, Mode: uint16(mode & 0o777)}
}

// get serves msgget, semget and shmget. It calls fits for an object that exists, and create otherwise.
func (table *Table[T]) get(c file.Caller, key int32, flags uint32, fits func(T) bool, create func(Header) (T, error)) (uint32, error) {
	i := slices.IndexFunc(*table, func(o T) bool { return key != abi.IPC_PRIVATE && o.header().Perm.Key == key })
	switch {
	case i >= 0 && flags&abi.IPC_CREAT != 0 && flags&abi.IPC_EXCL != 0:
		return 0, abi.EEXIST
	case i >= 0 && !fits((*table)[i]):
		return 0, abi.EINVAL
	case i >= 0:
		h := (*table)[i].header()
		return uint32(h.ID), check(c, h.Perm, (flags>>6|flags>>3|flags)&(vfs.MayRead|vfs.MayWrite))
	case key != abi.IPC_PRIVATE && flags&abi.IPC_CREAT == 0:
		return 0, abi.ENOENT
	case len(*table) >= maxObjects:
		return 0, abi.ENOSPC
	}
	state := machineOf(c).IPC()
	state.lastID = max(state.lastID+1, 1)
	h := Header{ID: state.lastID, Perm: newPerm(c.Identity(), flags), Ctime: seconds(c)}
	h.Perm.Key = key
	object, err := create(h)
	if err == nil {
		*table = append(*table, object)
	}
	return uint32(h.ID), err
}

// Find returns an object to which the caller has the wanted access. One that went while the call
// slept, which the call's progress records, gives EIDRM.
func (table Table[T]) Find(c file.Caller, id int32, want uint32) (object T, err error) {
	for _, o := range table {
		if o.header().ID == id {
			return o, check(c, o.header().Perm, want)
		}
	}
	if *c.Progress() != 0 {
		return object, abi.EIDRM
	}
	return object, abi.EINVAL
}

// await sleeps until the object changes, or under IPC_NOWAIT fails with the given error.
func (h *Header) await(c file.Caller, flags uint32, refusal abi.Errno) error {
	if flags&abi.IPC_NOWAIT != 0 {
		return refusal
	}
	*c.Progress() = max(*c.Progress(), 1)
	return c.Sleep(&h.changed)
}

// Remove serves IPC_RMID.
func (table *Table[T]) Remove(c file.Caller, object T) error {
	if !owns(c, object.header().Perm) {
		return abi.EPERM
	}
	*table = lists.Remove(*table, object)
	object.header().changed.Wake()
	return nil
}

// OwnedBy reports whether the caller may change the object.
func (h *Header) OwnedBy(c file.Caller) bool { return owns(c, h.Perm) }

// Report serves IPC_STAT.
func (h *Header) Report(c file.Caller, addr uint32, description any) error {
	if err := check(c, h.Perm, vfs.MayRead); err != nil {
		return err
	}
	return c.Store(addr, description)
}

// Configure serves IPC_SET. Every description begins with its permissions.
func (h *Header) Configure(c file.Caller, addr uint32) error {
	var perm abi.IpcPerm
	switch err := c.Load(addr, &perm); {
	case err != nil:
		return err
	case !owns(c, h.Perm):
		return abi.EPERM
	case perm.UID > file.MaxID || perm.GID > file.MaxID:
		return abi.EINVAL
	}
	h.Perm.UID, h.Perm.GID, h.Perm.Mode, h.Ctime = perm.UID, perm.GID, perm.Mode&0o777, seconds(c)
	h.changed.Wake()
	return nil
}
