package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func sysMsgget(t *thread, a args) (uint32, error) {
	key, flags := a.int(0), a.flags(1)
	return t.k.ipc.GetQueue(t, key, flags)
}

func sysMsgctl(t *thread, a args) (uint32, error) {
	id, command, addr := a.int(0), a.uint(1), a.pointer(2)
	q, err := t.k.ipc.Queues.Find(t, id, 0)
	if err != nil {
		return 0, err
	}
	switch command {
	case abi.IPC_RMID:
		return 0, t.k.ipc.Queues.Remove(t, q)
	case abi.IPC_STAT:
		return 0, q.Report(t, addr, q.Describe())
	case abi.IPC_SET:
		return 0, q.Configure(t, addr)
	}
	return 0, abi.EINVAL
}

func sysMsgsnd(t *thread, a args) (uint32, error) {
	id, addr, size, flags := a.int(0), a.pointer(1), a.size(2), a.flags(3)
	q, err := t.k.ipc.Queues.Find(t, id, vfs.MayWrite)
	if err != nil {
		return 0, err
	}
	m, err := ipc.LoadMessage(t, addr, size)
	if err != nil {
		return 0, err
	}
	return 0, q.Send(t, m, flags)
}

func sysMsgrcv(t *thread, a args) (uint32, error) {
	id, addr, room, wanted, flags := a.int(0), a.pointer(1), a.long(2), a.long(3), a.flags(4)
	q, err := t.k.ipc.Queues.Find(t, id, vfs.MayRead)
	if err != nil {
		return 0, err
	}
	return q.Receive(t, addr, int(room), wanted, flags)
}
