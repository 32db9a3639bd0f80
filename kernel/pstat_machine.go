package kernel

import (
	"time"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
)

// This file makes the records of pstat(2) that describe the machine and its System V objects.

func (k *Kernel) bootTime() int64 { return k.boot.Add(k.clockSkew + k.meters.Booted).Unix() }

func (k *Kernel) staticStatus(wide bool) abi.PstStatic {
	size := func(record any) int64 { return int64(len(cvalue.EncodeElastic(record, wide))) }
	return abi.PstStatic{
		MaxProc: maxProcesses, Console: deviceOf(devConsole), BootTime: k.bootTime(), PageSize: mem.PageSize,
		PhysicalMemory: pagesOf(k.arena.Limit()), Maxmem: pagesOf(k.reservable()),
		CPUStates: abi.PST_MAX_CPUSTATES, CommandLength: abi.PST_CLEN,
		StatusSize: size(abi.PstStatus{}), StaticSize: size(abi.PstStatic{}), DynamicSize: size(abi.PstDynamic{}),
		VminfoSize: size(abi.PstVminfo{}), ProcessorSize: size(abi.PstProcessor{}), DiskinfoSize: size(abi.PstDiskinfo{}),
		LvinfoSize: size(abi.PstLvinfo{}), SwapinfoSize: size(abi.PstSwapinfo{}),
	}
}

func (k *Kernel) dynamicStatus() abi.PstDynamic {
	inState := func(state int64) int64 {
		return int64(len(k.matching(func(p *process) bool { return p.state() == state })))
	}
	m, used := &k.meters, k.arena.Used()
	m.updateLoad(k.now)
	s := abi.PstDynamic{
		ProcCnt: 1, MaxProcCnt: 1, LastPid: int64(k.lastPid), Rq: inState(abi.PS_RUN), Sl: inState(abi.PS_SLEEP),
		VM: pagesOf(k.reserved), Avm: pagesOf(k.reserved), Rm: pagesOf(used), Arm: pagesOf(used), Free: pagesOf(k.arena.Limit() - used),
		Avg1: m.Load[0], Avg5: m.Load[1], Avg15: m.Load[2], OpenLv: 1, OpenVg: 1, Hz: int64(time.Second / clockTick),
		ActiveProcs: int64(len(k.processes)), MaxProcs: maxProcesses, ActiveFiles: int64(k.files.Count()), MaxFiles: maxOpenFiles,
	}
	idle := max(k.now-m.Booted-m.User-m.Nice-m.System, 0)
	for state, spent := range [...]time.Duration{abi.CP_USER: m.User, abi.CP_NICE: m.Nice, abi.CP_SYS: m.System, abi.CP_IDLE: idle} {
		s.CPUTime[state] = int64(spent / clockTick)
	}
	s.MpAvg1[0], s.MpAvg5[0], s.MpAvg15[0], s.MpCPUTime[0] = s.Avg1, s.Avg5, s.Avg15, s.CPUTime
	return s
}

func (k *Kernel) pagingStatus() abi.PstVminfo {
	m := &k.meters
	s := abi.PstVminfo{Cfree: pagesOf(k.arena.Limit() - k.arena.Used()), Sswtch: m.Switches, CntFork: m.calls(abi.SYS_fork, abi.SYS_vfork)}
	for _, count := range &m.Calls {
		s.Ssyscall += count
	}
	seconds := max(int64((k.now-m.Booted)/time.Second), 1)
	s.Rswtch, s.Rsyscall = s.Sswtch/seconds, s.Ssyscall/seconds
	s.SwapTotal, s.SwapFree = pagesOf(k.reservable()), k.freeSwapPages()
	return s
}

func (k *Kernel) freeSwapPages() int64 { return pagesOf(max(k.reservable()-k.reserved, 0)) }

func (k *Kernel) processorStatus() any {
	const floatingPoint = 0xc0 // its two bits in the coprocessor configuration register
	m := &k.meters
	// Programs from HP-UX 11i have a longer structure, which ends in the time spent in each state.
	var longer struct {
		abi.PstProcessor
		_       [3]int64
		CPUTime [abi.PST_MAX_CPUSTATES]int64
	}
	longer.CPUTime = k.dynamicStatus().CPUTime
	longer.PstProcessor = abi.PstProcessor{
		RunQue: int64(1 + k.waitingToRun()), SysExec: m.calls(abi.SYS_execv, abi.SYS_execve),
		SysRead: m.calls(abi.SYS_read, abi.SYS_readv), SysWrite: m.calls(abi.SYS_write, abi.SYS_writev),
		SemaCnt: m.calls(abi.SYS_semop), MsgCnt: m.calls(abi.SYS_msgsnd, abi.SYS_msgrcv), SysSelect: m.calls(abi.SYS_select),
		Coprocessor:      abi.PsCoprocessor{Present: floatingPoint, Enabled: floatingPoint},
		IticksPerClkTick: nominalHertz / int64(time.Second/clockTick),
	}
	return longer
}

// swapStatus shows the memory that can be promised as a swap area, which is the part that it plays.
func (k *Kernel) swapStatus() any {
	blocks := k.reservable() / statBlock
	return abi.PstSwapinfo{
		Flags: abi.SW_ENABLED | abi.SW_BLOCK, Priority: 1, Nfpgs: k.freeSwapPages(),
		Major: -1, Minor: -1, Nblks: blocks, NblksAvail: blocks, NblksEnabled: blocks, SwapChunk: mem.PageSize / statBlock,
	}
}

func ipcInstances[T ipc.Object](table ipc.Table[T], status func(T, int64) any) (all []instance) {
	for i, object := range table {
		all = append(all, instance{int64(i), int64(table.ID(i)), func() any { return status(object, int64(i)) }})
	}
	return all
}
