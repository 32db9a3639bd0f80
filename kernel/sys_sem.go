package kernel

import (
	"maps"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	register([]row{
		{abi.SYS_semget, "semget", "xdo", sysSemget, full},
		{abi.SYS_semctl, "semctl", "dddx", sysSemctl, full},
		{abi.SYS_semop, "semop", "dxu", sysSemop, full},
	})
}

const (
	maxSetSize      = 2048  // semmsl
	maxSemaphoreOps = 500   // semopm
	maxSemaphore    = 32767 // semvmx
	maxAdjustment   = 16384 // semaem
	maxUndoEntries  = 100   // semume, for one process and set
)

// A semaphoreSet is a System V set.
type semaphoreSet struct {
	ipcHeader `save:"ipcHeader"`
	values    []uint16                   `save:"values"`
	pids      []int32                    `save:"pids"` // who last changed each
	opTime    int32                      `save:"opTime"`
	undo      map[int32]map[uint16]int32 `save:"undo"` // by process, then by semaphore
}

func sysSemget(t *thread, a args) (uint32, error) {
	count := a[1]
	return ipcGet(t, &t.k.ipc.sets, a.int(0), a[2], func(s *semaphoreSet) bool { return count <= uint32(len(s.values)) },
		func(h ipcHeader) (*semaphoreSet, error) {
			if count == 0 || count > maxSetSize {
				return nil, abi.EINVAL
			}
			return &semaphoreSet{
				ipcHeader: h, values: make([]uint16, count), pids: make([]int32, count), undo: map[int32]map[uint16]int32{},
			}, nil
		})
}

// blockedOn is the progress of a sleeping semop: which semaphore it waits for, and whether for zero.
func blockedOn(number uint16, forZero bool) uint32 { return 1 + 2*uint32(number) + boolWord(forZero) }

func sysSemop(t *thread, a args) (uint32, error) {
	s, err := ipcFind(t, t.k.ipc.sets, a.int(0), 0)
	switch {
	case err != nil:
		return 0, err
	case a[2] > maxSemaphoreOps:
		return 0, abi.E2BIG
	}
	ops := make([]abi.Sembuf, a[2])
	if err := t.load(a[1], ops); err != nil {
		return 0, err
	}
	for _, op := range ops {
		if int(op.Num) >= len(s.values) {
			return 0, abi.EFBIG
		}
		if err := t.checkIPC(s.Perm, vfs.MayRead>>boolWord(op.Op != 0)); err != nil {
			return 0, err
		}
	}
	// All of the operations happen or none does, so they are tried on a copy.
	values, undo := slices.Clone(s.values), map[uint16]int32{}
	maps.Copy(undo, s.undo[t.p.pid])
	for _, op := range ops {
		value := int32(values[op.Num]) + int32(op.Op)
		if op.Flags&abi.SEM_UNDO != 0 {
			undo[op.Num] -= int32(op.Op)
		}
		switch {
		case value < 0 || op.Op == 0 && value != 0:
			t.call.Done = blockedOn(op.Num, op.Op == 0)
			return 0, s.await(t, uint32(op.Flags), abi.EAGAIN)
		case value > maxSemaphore || max(undo[op.Num], -undo[op.Num]) > maxAdjustment:
			return 0, abi.ERANGE
		}
		values[op.Num] = uint16(value)
	}
	if maps.DeleteFunc(undo, func(_ uint16, n int32) bool { return n == 0 }); len(undo) > maxUndoEntries {
		return 0, abi.EINVAL
	}
	for _, op := range ops {
		s.pids[op.Num] = t.p.pid
	}
	s.values, s.undo[t.p.pid], s.opTime = values, undo, t.k.seconds()
	s.changed.wake()
	return 0, nil
}

func (s *semaphoreSet) undoFor(pid int32) {
	for number, adjustment := range s.undo[pid] {
		s.values[number], s.pids[number] = uint16(min(max(int32(s.values[number])+adjustment, 0), maxSemaphore)), pid
		s.changed.wake()
	}
	delete(s.undo, pid)
}

func (s *semaphoreSet) describe() abi.SemidDs {
	return abi.SemidDs{Perm: s.Perm, Otime: s.opTime, Ctime: s.Ctime, Nsems: uint16(len(s.values))}
}

// setValues replaces the values from first on, and forgets their adjustments.
func (s *semaphoreSet) setValues(t *thread, first int, values []uint16) error {
	if err := t.checkIPC(s.Perm, vfs.MayWrite); err != nil {
		return err
	}
	if slices.Max(values) > maxSemaphore {
		return abi.ERANGE
	}
	copy(s.values[first:], values)
	for _, undo := range s.undo {
		maps.DeleteFunc(undo, func(number uint16, _ int32) bool { return int(number) >= first && int(number) < first+len(values) })
	}
	s.Ctime = t.k.seconds()
	s.changed.wake()
	return nil
}

func sysSemctl(t *thread, a args) (uint32, error) {
	s, err := ipcFind(t, t.k.ipc.sets, a.int(0), 0)
	if err != nil {
		return 0, err
	}
	number, command, arg := a[1], a[2], a[3]
	switch command {
	case abi.IPC_RMID:
		return 0, ipcRemove(t, &t.k.ipc.sets, s)
	case abi.IPC_SET:
		return 0, s.set(t, arg)
	case abi.IPC_STAT:
		return 0, s.stat(t, arg, s.describe())
	case abi.GETALL:
		return 0, s.stat(t, arg, s.values)
	case abi.SETALL:
		values := make([]uint16, len(s.values))
		if err := t.load(arg, values); err != nil {
			return 0, err
		}
		return 0, s.setValues(t, 0, values)
	}
	if number >= uint32(len(s.values)) {
		return 0, abi.EINVAL
	}
	var result uint32
	switch command {
	case abi.SETVAL:
		return 0, s.setValues(t, int(number), []uint16{uint16(min(arg, maxSemaphore+1))})
	case abi.GETVAL:
		result = uint32(s.values[number])
	case abi.GETPID:
		result = uint32(s.pids[number])
	case abi.GETNCNT, abi.GETZCNT:
		for _, other := range t.k.threadsIn(abi.SYS_semop) {
			result += boolWord(other.reg(regArg0) == a[0] && other.call.Done == blockedOn(uint16(number), command == abi.GETZCNT))
		}
	default:
		return 0, abi.EINVAL
	}
	return result, t.checkIPC(s.Perm, vfs.MayRead)
}

// threadsIn returns the threads that are in the middle of a call.
func (k *Kernel) threadsIn(number uint32) (found []*thread) {
	for _, p := range k.processes {
		for _, t := range p.threads {
			if t.call.Active && t.reg(regNumber) == number {
				found = append(found, t)
			}
		}
	}
	return found
}
