package kernel

import (
	"math"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// This file makes the records of pstat(2) that describe processes.

const (
	noDevice = math.MaxUint32
	// nominalHertz is the speed that the machine claims, in which it states counts of cycles.
	nominalHertz = 100_000_000
)

func pagesOf(bytes int64) int64 { return (bytes + mem.PageMask) / mem.PageSize }

func deviceOf(dev uint32) abi.Psdev {
	if dev == noDevice {
		return abi.Psdev{Major: -1, Minor: -1}
	}
	return abi.Psdev{Major: int64(dev >> 24), Minor: int64(dev & minorMask)}
}

func cyclesOf(d time.Duration) abi.Pscycles {
	cycles := int64(d / (time.Second / nominalHertz))
	return abi.Pscycles{Hi: cycles >> 32, Lo: cycles & math.MaxUint32}
}

func (p *process) terminalDevice() uint32 {
	if p.session.Terminal == nil {
		return noDevice
	}
	if p.k.isConsole(p.session.Terminal) {
		return devConsole
	}
	return p.session.Terminal.Dev
}

// freeSlot returns the first place in the process table that nobody has.
func (k *Kernel) freeSlot() (slot int32) {
	var taken [maxProcesses + 1]bool
	for _, p := range k.processes {
		taken[min(p.slot, maxProcesses)] = true
	}
	for slot < maxProcesses && taken[slot] {
		slot++
	}
	return slot
}

func (k *Kernel) identify(stat vfs.Stat) abi.Psfileid {
	return abi.Psfileid{Fsid: abi.Psfsid{ID: int64(stat.Dev), Type: int64(k.typeOfDevice(stat.Dev))}, FileID: int64(stat.Ino)}
}

func (k *Kernel) identifyNode(node vfs.Node) abi.Psfileid {
	if !node.IsZero() {
		if stat, err := node.Stat(); err == nil {
			return k.identify(stat)
		}
	}
	return abi.Psfileid{Fsid: abi.Psfsid{ID: -1, Type: -1}, FileID: -1}
}

func (p *process) state() int64 {
	switch {
	case p.exited:
		return abi.PS_ZOMBIE
	case p.stopped || p.trace != nil && p.alive() && len(p.trace.stopped) == len(p.threads):
		return abi.PS_STOP
	}
	for _, t := range p.threads {
		if t.runnable() {
			return abi.PS_RUN
		}
	}
	return abi.PS_SLEEP
}

func (k *Kernel) processInstances() (all []instance) {
	for _, p := range k.processes {
		all = append(all, instance{int64(p.slot), int64(p.pid), p.processStatus})
	}
	return all
}

func (p *process) processStatus() any {
	k, used, uid, gid := p.k, p.usage.User+p.usage.System, p.creds.UID, p.creds.GID
	s := abi.PstStatus{
		Idx: int64(p.slot), Pid: int64(p.pid), Pgrp: int64(p.group), Sid: int64(p.session.ID), Stat: p.state(), Flag: abi.PS_INCORE,
		UID: int64(uid.Real), Euid: int64(uid.Effective), Suid: int64(uid.Saved), GID: int64(gid.Real), Egid: int64(gid.Effective),
		Nice: int64(p.nice), Pri: int64(p.scheduling.shownPriority(p.nice)), SchedPolicy: int64(p.scheduling.shownPolicy()),
		Term: deviceOf(p.terminalDevice()), Start: p.started.Unix(),
		Utime: int64(p.usage.User / time.Second), Stime: int64(p.usage.System / time.Second),
		UserCycles: cyclesOf(p.usage.User), SystemCycles: cyclesOf(p.usage.System),
		CPTicksTotal: int64(ticks(used)), Nsignals: int64(p.usage.Signals), Ioch: p.usage.Bytes,
		HighestFD: int64(len(p.files) - 1), Nlwps: int64(len(p.threads)),
		Rdir: k.identifyNode(p.root), Cdir: k.identifyNode(p.cwd), Text: k.identifyNode(vfs.Node{}),
	}
	if age := k.timeOfDay().Sub(p.started); age > 0 {
		s.PctCPU, s.Time = min(float32(used)/float32(age), 1), int64(age/time.Second)
	}
	if p.parent != nil {
		s.Ppid = int64(p.parent.pid)
	}
	if p.trace != nil {
		s.Flag |= abi.PS_TRACE
	}
	if p.segmentLocks != 0 {
		s.Flag |= abi.PS_LOCKED
	}
	if m := p.memory; m != nil && p.alive() {
		s.LwpID, s.Text = int64(p.threads[0].id), k.identifyNode(m.text)
		s.Rssize, s.Dsize = pagesOf(m.space.Resident()), pagesOf(int64(m.brk-m.program.DataStart))
		s.Tsize, s.Ssize = pagesOf(int64(m.program.TextSize)), pagesOf(int64(min(p.threads[0].reg(regSP)-stackBase, maxStackSize)))
		s.Vdsize, s.Vtsize, s.Vssize = s.Dsize, s.Tsize, s.Ssize
		for _, r := range m.space.Regions() {
			switch m.kindOf(r) {
			case abi.PS_SHARED_MEMORY:
				s.Vshmsize += pagesOf(int64(r.Length))
			case abi.PS_MMF:
				s.Vmmsize += pagesOf(int64(r.Length))
			}
		}
	}
	cvalue.SetString(s.Cmd[:], p.commandLine)
	cvalue.SetString(s.Ucomm[:], p.name)
	return s
}

func (t *thread) lwpStatus(index int64) any {
	s := abi.LwpStatus{
		Idx: index, LwpID: int64(t.id), Pid: int64(t.p.pid), Stat: abi.PS_SLEEP, SuspCnt: int64(t.suspensions),
		Pri: int64(t.scheduling.shownPriority(t.p.nice)), SchedPolicy: int64(t.scheduling.shownPolicy()),
		Utime: int64(t.usage.User / time.Second), Stime: int64(t.usage.System / time.Second),
		CPTicksTotal: int64(ticks(t.usage.User + t.usage.System)),
	}
	if t.runnable() {
		s.Stat = abi.PS_RUN
	} else if t.p.stopped || t.suspensions > 0 || t.debug.stop != nil {
		s.Stat = abi.PS_STOP
	}
	if t.call.Active {
		s.Syscall = int64(t.reg(regNumber))
	}
	return s
}

func (m *addressSpace) kindOf(r mem.Region) int64 {
	switch {
	case r.Addr == 0:
		return abi.PS_NULLDEREF
	case r.Name == stackName:
		return abi.PS_STACK
	case r.Name == segmentName:
		return abi.PS_SHARED_MEMORY
	case r.End() <= uint64(m.program.DataStart):
		return abi.PS_TEXT
	case r.Addr < m.heapEnd:
		return abi.PS_DATA
	}
	return abi.PS_MMF
}

func (p *process) regionInstances(asker *process) (all []instance) {
	if p.memory == nil {
		return nil
	}
	for i, r := range p.memory.space.Regions() {
		all = append(all, instance{index: int64(i), record: func() any { return p.regionStatus(r, asker) }})
	}
	return all
}

func (p *process) regionStatus(r mem.Region, asker *process) any {
	s := abi.PstVMStatus{Vaddr: int64(r.Addr), Length: pagesOf(int64(r.Length)), Type: p.memory.kindOf(r), ID: p.k.identifyNode(vfs.Node{})}
	for right, bit := range map[mem.Prot]int64{mem.Read: abi.PS_PROT_READ, mem.Write: abi.PS_PROT_WRITE, mem.Exec: abi.PS_PROT_EXECUTE} {
		if r.Prot&right != 0 {
			s.Permission |= bit
		}
	}
	for _, file := range p.k.pages.all {
		if file.pages == r.Object {
			s.ID = p.k.identifyNode(file.node)
		}
	}
	if s.Type == abi.PS_MMF && strings.HasPrefix(r.Name, "/") && r.Prot&mem.Exec != 0 {
		s.Flags |= int64(asker.number(psSharedLibrary))
	}
	if r.Shared || r.Object != nil && r.Prot&mem.Write == 0 {
		s.Flags |= int64(asker.number(psShared))
	}
	if r.Prot&mem.Exec != 0 {
		s.Flags |= int64(asker.number(psExecutable))
	}
	return s
}

func (k *Kernel) fileStatus(f *file.File, index int64) any {
	s := abi.PstFileinfo{Idx: index, FD: index & math.MaxUint16, Offset: -1, Offset64: uint64(f.Offset), Flag: int64(f.Flags&abi.O_ACCMODE) + abi.PS_FRDONLY}
	if f.Offset <= math.MaxInt32 {
		s.Offset = int32(f.Offset)
	}
	for flag, bit := range map[uint32]int64{abi.O_APPEND: abi.PS_FAPPEND, abi.O_NDELAY: abi.PS_FNODELY, abi.O_NONBLOCK: abi.PS_FNBLOCK, abi.O_SYNC: abi.PS_FSYNC} {
		if f.Flags&flag != 0 {
			s.Flag |= bit
		}
	}
	if stat, err := f.Stat(); err == nil {
		s.ID = k.identify(stat)
	}
	return s
}
