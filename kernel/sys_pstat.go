package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
)

// Quadrant's own requests of pstat, for libnm; see assets/libnm/machine.h.
const (
	pstatTraffic = 1000
	pstatSockets = 1001
)

func sysPstat(t *thread, a args) (uint32, error) {
	request, addr, size, count, index := a.uint(0), a.pointer(1), a.size(2), a.size(3), a.int(4)
	k := t.k
	q := pstatQuery{t, addr, size, count, int64(index), request&abi.PSTAT64_INTF != 0}
	switch request &^ abi.PSTAT64_INTF {
	case abi.PSTAT_SETCMD:
		line, err := t.loadPath(q.addr)
		if err == nil {
			t.p.commandLine = line
		}
		return 0, err
	case abi.PSTAT_STATIC:
		return q.single(k.staticStatus(q.wide))
	case abi.PSTAT_DYNAMIC:
		return q.single(k.dynamicStatus())
	case abi.PSTAT_VMINFO:
		return q.single(k.pagingStatus())
	case abi.PSTAT_IPCINFO:
		return q.single(ipc.Limits(maxProcesses))
	case abi.PSTAT_STABLE:
		return q.single(abi.PstStable{}) // there is no firmware to keep anything
	case abi.PSTAT_CRASHINFO:
		return q.single(abi.PstCrashinfo{Excluded: abi.DT_ALL})
	case abi.PSTAT_CRASHDEV:
		return q.list(nil)
	case abi.PSTAT_PROCESSOR:
		return q.list([]instance{{record: k.processorStatus}})
	case abi.PSTAT_SWAPINFO:
		return q.list([]instance{{record: k.swapStatus}})
	case abi.PSTAT_DISKINFO:
		return q.list(k.diskInstances())
	case abi.PSTAT_LVINFO:
		return q.pick(k.volumeInstances())
	case abi.PSTAT_PROC:
		return q.pick(k.processInstances())
	case abi.PSTAT_PROC_VM:
		return q.region()
	case abi.PSTAT_FILEINFO:
		return q.files()
	case abi.PSTAT_SEMINFO:
		return q.pick(ipcInstances(k.ipc.Sets, (*ipc.Set).Status))
	case abi.PSTAT_MSGINFO:
		return q.pick(ipcInstances(k.ipc.Queues, (*ipc.Queue).Status))
	case abi.PSTAT_SHMINFO:
		return q.pick(ipcInstances(k.ipc.Segments, func(s *ipc.Segment, i int64) any { return s.Status(i, int64(k.countAttached(s))) }))
	case pstatTraffic:
		return q.single(k.net.Traffic())
	case pstatSockets:
		return q.sockets()
	}
	return 0, abi.EINVAL
}

func sysPstatGetlwp(t *thread, a args) (uint32, error) {
	addr, size, count, index, pid := a.pointer(0), a.size(1), a.size(2), a.int(3), a.int(4)
	q := pstatQuery{t, addr, size, count, int64(index), true}
	owners := t.k.processes
	if pid != -1 || q.count == 0 {
		p, err := t.p.findOrSelf(pid)
		if err != nil {
			return 0, err
		}
		owners = []*process{p}
	}
	var all []instance
	for _, p := range owners {
		for _, thread := range p.threads {
			i := int64(len(all))
			all = append(all, instance{i, int64(thread.id), func() any { return thread.lwpStatus(i) }})
		}
	}
	return q.pick(all)
}
