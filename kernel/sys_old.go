package kernel

// This file has the calls that only statically linked programs from before HP-UX 10 make; see docs/reference/older-releases.md.

import "github.com/quadrant-emu/quadrant/kernel/abi"

const (
	sysOldSemctl     = 157
	sysOldMsgctl     = 160
	sysOldShmctl     = 164
	sysOldGetcontext = 174
	sysMysite        = 180
	sysSitels        = 181
)

func init() {
	shortIDs := partial("HP-UX 7's form, with 16-bit ids; IPC_SET gives EINVAL")
	standalone := absent("the machine is in no diskless cluster: 0")
	register([]row{
		{sysOldSemctl, "osemctl", "dddx", oldSemctl, shortIDs},
		{sysOldMsgctl, "omsgctl", "ddx", oldMsgctl, shortIDs},
		{sysOldShmctl, "oshmctl", "ddx", oldShmctl, shortIDs},
		{sysOldGetcontext, "ogetcontext", "xu", oldGetcontext, full},
		{sysMysite, "mysite", "", noCluster, standalone},
		{sysSitels, "sitels", "x", noCluster, standalone},
	})
}

func noCluster(*thread, args) (uint32, error) { return 0, nil }

// oldGetcontext gives the names by which a context-dependent file is chosen, and returns the size that they need.
func oldGetcontext(t *thread, a args) (uint32, error) {
	const context = "standalone PA-RISC1.1 HP-PA localroot default"
	return uint32(len(context) + 1), t.storeName(context, a[0], a[1])
}

type oldPerm struct {
	UID, GID, CUID, CGID, Mode, Seq uint16
	Key                             int32
}

func oldPermOf(p abi.IpcPerm) oldPerm {
	return oldPerm{uint16(p.UID), uint16(p.GID), uint16(p.CUID), uint16(p.CGID), p.Mode, p.Seq, p.Key}
}

// oldControl serves IPC_STAT from describe, and leaves the commands that take no structure to today's call.
func oldControl[T ipcObject](t *thread, a args, table []T, commandAt int, current handler, describe func(T) any) (uint32, error) {
	switch a[commandAt] {
	case abi.IPC_SET:
		return 0, abi.EINVAL
	case abi.IPC_STAT:
		object, err := ipcFind(t, table, a.int(0), 0)
		if err != nil {
			return 0, err
		}
		return 0, object.header().stat(t, a[commandAt+1], describe(object))
	}
	return current(t, a)
}

func oldSemctl(t *thread, a args) (uint32, error) {
	return oldControl(t, a, t.k.ipc.sets, 2, sysSemctl, func(s *semaphoreSet) any {
		d := s.describe()
		return struct {
			Perm         oldPerm
			_            uint32
			Nsems, _     uint16
			Otime, Ctime int32
		}{Perm: oldPermOf(d.Perm), Nsems: d.Nsems, Otime: d.Otime, Ctime: d.Ctime}
	})
}

func oldMsgctl(t *thread, a args) (uint32, error) {
	return oldControl(t, a, t.k.ipc.queues, 1, sysMsgctl, func(q *messageQueue) any {
		d := q.describe()
		return struct {
			Perm                                  oldPerm
			_                                     [2]uint32
			Cbytes, Qnum, Qbytes, Lspid, Lrpid, _ uint16
			Stime, Rtime, Ctime                   int32
		}{
			Perm: oldPermOf(d.Perm), Cbytes: d.Cbytes, Qnum: d.Qnum, Qbytes: d.Qbytes, Lspid: uint16(d.Lspid), Lrpid: uint16(d.Lrpid),
			Stime: d.Stime, Rtime: d.Rtime, Ctime: d.Ctime,
		}
	})
}

func oldShmctl(t *thread, a args) (uint32, error) {
	return oldControl(t, a, t.k.ipc.segments, 1, sysShmctl, func(s *sharedSegment) any {
		d := s.describe(t.k)
		return struct {
			Perm                  oldPerm
			Segsz, _              uint32
			Lpid, Cpid, Nattch, _ uint16
			Atime, Dtime, Ctime   int32
		}{
			Perm: oldPermOf(d.Perm), Segsz: d.Segsz, Lpid: uint16(d.Lpid), Cpid: uint16(d.Cpid), Nattch: d.Nattch,
			Atime: d.Atime, Dtime: d.Dtime, Ctime: d.Ctime,
		}
	})
}
