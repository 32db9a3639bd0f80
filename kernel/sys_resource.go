package kernel

import (
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	unlimited      = abi.RLIM64_INFINITY
	clockTick      = 10 * time.Millisecond
	maxNice        = 2*abi.NZERO - 1
	maxDescriptors = abi.FD_SETSIZE
	ulimitBlock    = 512
)

func defaultLimits() (limits [abi.RLIM_NLIMITS]abi.Rlimit64) {
	for i := range limits {
		limits[i] = abi.Rlimit64{Cur: unlimited, Max: unlimited}
	}
	limits[abi.RLIMIT_DATA] = abi.Rlimit64{Cur: maxDataSize, Max: maxDataSize}
	limits[abi.RLIMIT_STACK] = abi.Rlimit64{Cur: maxStackSize, Max: maxStackSize}
	limits[abi.RLIMIT_NOFILE] = abi.Rlimit64{Cur: 256, Max: maxDescriptors}
	limits[abi.RLIMIT_CORE].Cur = 0
	return limits
}

func (p *process) limit(resource int) int64 { return int64(p.limits[resource].Cur) }

func (p *process) setLimit(resource uint32, limit abi.Rlimit64) error {
	limit.Cur, limit.Max = min(limit.Cur, unlimited), min(limit.Max, unlimited)
	switch {
	case limit.Cur > limit.Max:
		return abi.EINVAL
	case limit.Max > p.limits[resource].Max && p.creds.UID.Effective != 0:
		return abi.EPERM
	case limit.Max > defaultLimits()[resource].Max:
		return abi.EINVAL
	}
	p.limits[resource] = limit
	return nil
}

func sysGetrlimit(t *thread, a args) (uint32, error) {
	resource, addr := a.uint(0), a.pointer(1)
	if resource >= abi.RLIM_NLIMITS {
		return 0, abi.EINVAL
	}
	limit := t.p.limits[resource]
	if a.has(large) {
		return 0, t.Store(addr, limit)
	}
	narrowed := func(v uint64) uint32 { return uint32(min(v, abi.RLIM_INFINITY)) }
	return 0, t.Store(addr, abi.Rlimit{Cur: narrowed(limit.Cur), Max: narrowed(limit.Max)})
}

func sysSetrlimit(t *thread, a args) (uint32, error) {
	resource, addr := a.uint(0), a.pointer(1)
	if resource >= abi.RLIM_NLIMITS {
		return 0, abi.EINVAL
	}
	var limit abi.Rlimit64
	var err error
	if a.has(large) {
		err = t.Load(addr, &limit)
	} else {
		var short abi.Rlimit
		err = t.Load(addr, &short)
		widened := func(v uint32) uint64 {
			if v >= abi.RLIM_INFINITY {
				return unlimited
			}
			return uint64(v)
		}
		limit = abi.Rlimit64{Cur: widened(short.Cur), Max: widened(short.Max)}
	}
	if err != nil {
		return 0, err
	}
	return 0, t.p.setLimit(resource, limit)
}

func sysUlimit(t *thread, a args) (uint32, error) {
	command, blocks := a.uint(0), a.long(1)
	p := t.p
	switch command {
	case abi.UL_SETFSIZE:
		if blocks < 0 {
			return 0, abi.EINVAL
		}
		size := uint64(uint32(blocks)) * ulimitBlock
		if size > p.limits[abi.RLIMIT_FSIZE].Cur && !t.Superuser() {
			return 0, abi.EPERM
		}
		return uint32(blocks), p.setLimit(abi.RLIMIT_FSIZE, abi.Rlimit64{Cur: size, Max: size})
	case abi.UL_GETFSIZE:
		return uint32(min(p.limit(abi.RLIMIT_FSIZE)/ulimitBlock, abi.RLIM_INFINITY)), nil
	case abi.UL_GETMAXBRK:
		return p.memory.program.DataStart + uint32(p.limit(abi.RLIMIT_DATA)), nil
	}
	return 0, abi.EINVAL
}

// charge accounts for processor time, and acts on the timers and the limit that count it.
func (p *process) charge(user, system time.Duration) {
	before := (p.usage.User + p.usage.System) / time.Second
	p.usage.User, p.usage.System = p.usage.User+user, p.usage.System+system
	p.countDown(abi.ITIMER_VIRTUAL, user, abi.SIGVTALRM)
	p.countDown(abi.ITIMER_PROF, user+system, abi.SIGPROF)
	seconds := (p.usage.User + p.usage.System) / time.Second
	switch limit := p.limits[abi.RLIMIT_CPU]; {
	case seconds == before || uint64(seconds) < limit.Cur:
	case uint64(seconds) > limit.Max:
		p.signal(kernelSignal(abi.SIGKILL))
	default:
		p.signal(kernelSignal(abi.SIGXCPU))
	}
}

func (u usage) guest() abi.Rusage {
	return abi.Rusage{
		Utime: timevalOf(u.User), Stime: timevalOf(u.System), Ioch: int32(u.Bytes),
		Nsignals: u.Signals, Nvcsw: u.Slept, Nivcsw: u.Preempted,
	}
}

func sysGetrusage(t *thread, a args) (uint32, error) {
	who, addr := a.int(0), a.pointer(1)
	switch who {
	case abi.RUSAGE_SELF:
		return 0, t.Store(addr, t.p.usage.guest())
	case abi.RUSAGE_CHILDREN:
		return 0, t.Store(addr, t.p.childUsage.guest())
	}
	return 0, abi.EINVAL
}

func ticks(d time.Duration) uint32 { return uint32(d / clockTick) }

func sysTimes(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	own, children := t.p.usage, t.p.childUsage
	return ticks(t.k.tick()), t.Store(addr, abi.Tms{
		Utime: ticks(own.User), Stime: ticks(own.System), Cutime: ticks(children.User), Cstime: ticks(children.System),
	})
}

func clampNice(nice int64) int32 { return int32(min(max(nice, 0), maxNice)) }

func sysNice(t *thread, a args) (uint32, error) {
	increment := a.int(0)
	if (increment < 0 || increment > 2*abi.NZERO) && !t.Superuser() {
		return 0, abi.EPERM
	}
	t.p.nice = clampNice(int64(t.p.nice) + int64(increment))
	return uint32(t.p.nice - abi.NZERO), nil
}

// priorityTargets resolves the first two arguments of getpriority(2).
func (t *thread) priorityTargets(which uint32, who int32) ([]*process, error) {
	if which > abi.PRIO_USER || who < 0 {
		return nil, abi.EINVAL
	}
	key := func(p *process) int32 {
		return [...]int32{abi.PRIO_PROCESS: p.pid, abi.PRIO_PGRP: p.group, abi.PRIO_USER: int32(p.creds.UID.Real)}[which]
	}
	if who == 0 {
		who = key(t.p)
	}
	targets := t.k.matching(func(p *process) bool { return key(p) == who && !p.exited })
	if len(targets) == 0 {
		return nil, abi.ESRCH
	}
	return targets, nil
}

func sysGetpriority(t *thread, a args) (uint32, error) {
	which, who := a.uint(0), a.int(1)
	targets, err := t.priorityTargets(which, who)
	lowest := int32(maxNice)
	for _, p := range targets {
		lowest = min(lowest, p.nice)
	}
	return uint32(lowest - abi.NZERO), err
}

func sysSetpriority(t *thread, a args) (uint32, error) {
	which, who, priority := a.uint(0), a.int(1), a.int(2)
	targets, err := t.priorityTargets(which, who)
	nice := clampNice(int64(priority) + abi.NZERO)
	for _, p := range targets {
		switch own, other := t.p.creds.UID, p.creds.UID.Effective; {
		case !t.Superuser() && other != own.Effective && other != own.Real:
			err = abi.EPERM
		case !t.Superuser() && nice < p.nice:
			err = abi.EACCES
		default:
			p.nice = nice
		}
	}
	return 0, err
}
