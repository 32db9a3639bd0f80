package ipc

import (
	"maps"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	maxSetSize      = 2048  // semmsl
	maxSemaphoreOps = 500   // semopm
	maxSemaphore    = 32767 // semvmx
	maxAdjustment   = 16384 // semaem
	maxUndoEntries  = 100   // semume, for one pid and set
)

// A Set is a System V set.
type Set struct {
	Header `save:"ipcHeader"`
	values []uint16                   `save:"values"`
	pids   []int32                    `save:"pids"` // who last changed each
	opTime int32                      `save:"opTime"`
	undo   map[int32]map[uint16]int32 `save:"undo"` // by pid, then by semaphore
}

// blockedOn is the progress of a sleeping semop: which semaphore it waits for, and whether for zero.
func blockedOn(number uint16, forZero bool) uint32 {
	return 1 + 2*uint32(number) + cvalue.Bool(forZero)
}

func (s *Set) undoFor(pid int32) {
	for number, adjustment := range s.undo[pid] {
		s.values[number], s.pids[number] = uint16(min(max(int32(s.values[number])+adjustment, 0), maxSemaphore)), pid
		s.changed.Wake()
	}
	delete(s.undo, pid)
}

func (s *Set) Describe() abi.SemidDs {
	return abi.SemidDs{Perm: s.Perm, Otime: s.opTime, Ctime: s.Ctime, Nsems: uint16(len(s.values))}
}

// setValues replaces the values from first on, and forgets their adjustments.
func (s *Set) setValues(c file.Caller, first int, values []uint16) error {
	if err := check(c, s.Perm, vfs.MayWrite); err != nil {
		return err
	}
	if slices.Max(values) > maxSemaphore {
		return abi.ERANGE
	}
	copy(s.values[first:], values)
	for _, undo := range s.undo {
		maps.DeleteFunc(undo, func(number uint16, _ int32) bool { return int(number) >= first && int(number) < first+len(values) })
	}
	s.Ctime = seconds(c)
	s.changed.Wake()
	return nil
}

// GetSet serves semget.
func (state *State) GetSet(c file.Caller, key int32, count, flags uint32) (uint32, error) {
	return state.Sets.get(c, key, flags, func(s *Set) bool { return count <= uint32(len(s.values)) },
		func(h Header) (*Set, error) {
			if count == 0 || count > maxSetSize {
				return nil, abi.EINVAL
			}
			return &Set{
				Header: h, values: make([]uint16, count), pids: make([]int32, count), undo: map[int32]map[uint16]int32{},
			}, nil
		})
}

// LoadOperations reads the array of semop.
func LoadOperations(c file.Memory, addr, count uint32) ([]abi.Sembuf, error) {
	if count > maxSemaphoreOps {
		return nil, abi.E2BIG
	}
	ops := make([]abi.Sembuf, count)
	return ops, c.Load(addr, ops)
}

// Operate carries out the operations, once all of them can happen.
func (s *Set) Operate(c file.Caller, ops []abi.Sembuf) error {
	for _, op := range ops {
		if int(op.Num) >= len(s.values) {
			return abi.EFBIG
		}
		if err := check(c, s.Perm, vfs.MayRead>>cvalue.Bool(op.Op != 0)); err != nil {
			return err
		}
	}
	// All of the operations happen or none does, so they are tried on a copy.
	values, undo := slices.Clone(s.values), map[uint16]int32{}
	maps.Copy(undo, s.undo[c.Pid()])
	for _, op := range ops {
		value := int32(values[op.Num]) + int32(op.Op)
		if op.Flags&abi.SEM_UNDO != 0 {
			undo[op.Num] -= int32(op.Op)
		}
		switch {
		case value < 0 || op.Op == 0 && value != 0:
			*c.Progress() = blockedOn(op.Num, op.Op == 0)
			return s.await(c, uint32(op.Flags), abi.EAGAIN)
		case value > maxSemaphore || max(undo[op.Num], -undo[op.Num]) > maxAdjustment:
			return abi.ERANGE
		}
		values[op.Num] = uint16(value)
	}
	if maps.DeleteFunc(undo, func(_ uint16, n int32) bool { return n == 0 }); len(undo) > maxUndoEntries {
		return abi.EINVAL
	}
	for _, op := range ops {
		s.pids[op.Num] = c.Pid()
	}
	s.values, s.undo[c.Pid()], s.opTime = values, undo, seconds(c)
	s.changed.Wake()
	return nil
}

// Control serves the commands of semctl on values. Waiting counts the calls of semop that have a given progress.
func (s *Set) Control(c file.Caller, number, command, arg uint32, waiting func(progress uint32) uint32) (uint32, error) {
	switch command {
	case abi.GETALL:
		return 0, s.Report(c, arg, s.values)
	case abi.SETALL:
		values := make([]uint16, len(s.values))
		if err := c.Load(arg, values); err != nil {
			return 0, err
		}
		return 0, s.setValues(c, 0, values)
	}
	if number >= uint32(len(s.values)) {
		return 0, abi.EINVAL
	}
	var result uint32
	switch command {
	case abi.SETVAL:
		return 0, s.setValues(c, int(number), []uint16{uint16(min(arg, maxSemaphore+1))})
	case abi.GETVAL:
		result = uint32(s.values[number])
	case abi.GETPID:
		result = uint32(s.pids[number])
	case abi.GETNCNT, abi.GETZCNT:
		result = waiting(blockedOn(uint16(number), command == abi.GETZCNT))
	default:
		return 0, abi.EINVAL
	}
	return result, check(c, s.Perm, vfs.MayRead)
}
