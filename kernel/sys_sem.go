package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
)

func sysSemget(t *thread, a args) (uint32, error) {
	key, count, flags := a.int(0), a.uint(1), a.flags(2)
	return t.k.ipc.GetSet(t, key, count, flags)
}

func sysSemop(t *thread, a args) (uint32, error) {
	id, addr, count := a.int(0), a.pointer(1), a.size(2)
	s, err := t.k.ipc.Sets.Find(t, id, 0)
	if err != nil {
		return 0, err
	}
	ops, err := ipc.LoadOperations(t, addr, count)
	if err != nil {
		return 0, err
	}
	return 0, s.Operate(t, ops)
}

func sysSemctl(t *thread, a args) (uint32, error) {
	id, number, command, arg := a.int(0), a.uint(1), a.uint(2), a.word(3)
	s, err := t.k.ipc.Sets.Find(t, id, 0)
	if err != nil {
		return 0, err
	}
	switch command {
	case abi.IPC_RMID:
		return 0, t.k.ipc.Sets.Remove(t, s)
	case abi.IPC_SET:
		return 0, s.Configure(t, arg)
	case abi.IPC_STAT:
		return 0, s.Report(t, arg, s.Describe())
	}
	return s.Control(t, number, command, arg, func(progress uint32) (count uint32) {
		for _, other := range t.k.threadsIn(abi.SYS_semop) {
			count += cvalue.Bool(int32(other.reg(regArg0)) == id && other.call.Done == progress)
		}
		return count
	})
}
