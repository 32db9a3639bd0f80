package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
)

// This file has the calls that only statically linked programs from before HP-UX 10 make; see docs/reference/older-releases.md.

const (
	sysOldSemctl     = 157
	sysOldMsgctl     = 160
	sysOldShmctl     = 164
	sysOldGetcontext = 174
	sysMysite        = 180
	sysSitels        = 181
)

func noCluster(*thread, args) (uint32, error) { return 0, nil }

// oldGetcontext gives the names by which a context-dependent file is chosen, and returns the size that they need.
func oldGetcontext(t *thread, a args) (uint32, error) {
	addr, size := a.pointer(0), a.size(1)
	const context = "standalone PA-RISC1.1 HP-PA localroot default"
	return uint32(len(context) + 1), t.storeName(context, addr, size)
}

// oldControl serves IPC_STAT and IPC_SET. The other commands take no structure, and are left to today's calls.
func oldControl[T interface {
	ipc.Object
	Report(c file.Caller, addr uint32, description any) error
}](t *thread, table ipc.Table[T], id int32, command, addr uint32, describe func(T) any) (uint32, error) {
	if command == abi.IPC_SET {
		return 0, abi.EINVAL
	}
	object, err := table.Find(t, id, 0)
	if err != nil {
		return 0, err
	}
	return 0, object.Report(t, addr, describe(object))
}

func takesDescription(command uint32) bool { return command == abi.IPC_STAT || command == abi.IPC_SET }

func oldSemctl(t *thread, a args) (uint32, error) {
	id, command, addr := a.int(0), a.uint(2), a.word(3)
	if !takesDescription(command) {
		return sysSemctl(t, a)
	}
	return oldControl(t, t.k.ipc.Sets, id, command, addr, (*ipc.Set).DescribeOld)
}

func oldMsgctl(t *thread, a args) (uint32, error) {
	id, command, addr := a.int(0), a.uint(1), a.pointer(2)
	if !takesDescription(command) {
		return sysMsgctl(t, a)
	}
	return oldControl(t, t.k.ipc.Queues, id, command, addr, (*ipc.Queue).DescribeOld)
}

func oldShmctl(t *thread, a args) (uint32, error) {
	id, command, addr := a.int(0), a.uint(1), a.pointer(2)
	if !takesDescription(command) {
		return sysShmctl(t, a)
	}
	return oldControl(t, t.k.ipc.Segments, id, command, addr, func(s *ipc.Segment) any { return s.DescribeOld(t.k.countAttached(s)) })
}
