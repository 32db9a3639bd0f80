package kernel

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// scheduling is a policy and a priority. All policies share one scale, on which more is stronger:
// POSIX's from 0 to 31, rtprio's from -128 to -1, and timesharing below. See rtsched(2).
type scheduling struct {
	Policy   int32 `save:"Policy"`
	Priority int32 `save:"Priority"`
}

const (
	// timesharePriority is what ps shows for a process with the default nice value.
	timesharePriority = 178
	roundRobinQuantum = 100 * time.Millisecond
)

var timeshare = scheduling{abi.SCHED_TIMESHARE, otherScale(timesharePriority)}

// otherScale converts between POSIX's priorities and HP's, on whose scale less is stronger.
func otherScale(priority int32) int32 { return -priority - 1 }

func priorityRange(policy int32) (weakest, strongest int32, err error) {
	switch policy {
	case abi.SCHED_FIFO, abi.SCHED_RR, abi.SCHED_RR2:
		return 0, 31, nil
	case abi.SCHED_RTPRIO:
		return otherScale(abi.RTPRIO_MAX), otherScale(abi.RTPRIO_MIN), nil
	case abi.SCHED_TIMESHARE:
		return otherScale(255), otherScale(abi.RTPRIO_MAX + 1), nil
	}
	return 0, 0, abi.EINVAL
}

func (s scheduling) check() error {
	weakest, strongest, err := priorityRange(s.Policy)
	if err == nil && (s.Priority < weakest || s.Priority > strongest) {
		return abi.EINVAL
	}
	return err
}

func (s scheduling) realtime() bool { return s.Policy != abi.SCHED_TIMESHARE }

// quantum is how long a thread runs before another of its priority may.
func (s scheduling) quantum() time.Duration {
	switch s.Policy {
	case abi.SCHED_FIFO:
		return Forever
	case abi.SCHED_RR2:
		return time.Duration(s.Priority+1) * clockTick
	}
	return roundRobinQuantum
}

// shownPriority is the priority as pstat reports it.
func (s scheduling) shownPriority(nice int32) int32 {
	if s.realtime() {
		return otherScale(s.Priority)
	}
	return timesharePriority + nice - abi.NZERO
}

func (s scheduling) shownPolicy() int32 {
	return map[int32]int32{
		abi.SCHED_TIMESHARE: abi.PS_TIMESHARE, abi.SCHED_RTPRIO: abi.PS_RTPRIO,
		abi.SCHED_FIFO: abi.PS_FIFO, abi.SCHED_RR: abi.PS_RR, abi.SCHED_RR2: abi.PS_RR2,
	}[s.Policy]
}

// setScheduling also sends the thread to the end of the queue for its new priority.
func (t *thread) setScheduling(s scheduling) {
	t.scheduling, t.yielded = s, true
	if t != t.k.running {
		t.k.dequeueThread(t)
		t.enqueue(&t.k.woken)
	}
}

// setScheduling leaves the threads alone if there are several, as the manual says.
func (p *process) setScheduling(s scheduling) {
	if p.scheduling = s; len(p.threads) == 1 {
		p.threads[0].setScheduling(s)
	}
}

// A binding ties a thread to the machine's one processor; see mpctl(2).
type binding struct {
	Bound     bool `save:"Bound"`
	Mandatory bool `save:"Mandatory"`
}

// A serialTurn is the one serialized process that may run while memory is short; see serialize(2).
type serialTurn struct {
	holder *process
	until  time.Duration
}

const serialTurnLength = time.Second

func (p *process) wantsSerialTurn() bool {
	return p.serialized && slices.ContainsFunc(p.threads, func(t *thread) bool { return t.runnable() && !t.scheduling.realtime() })
}

// hasSerialTurn reports whether a serialized process may run. When a turn ends, the next goes to
// the other process with the lowest nice value, or of equals to the one that has waited longest.
func (k *Kernel) hasSerialTurn(p *process) bool {
	if k.arena.Used() < k.arena.Limit()/4*3 || slices.ContainsFunc(p.threads, (*thread).defaultActionWaiting) {
		return true
	}
	former := k.serial.holder
	if former != nil && former.wantsSerialTurn() && k.now < k.serial.until {
		return former == p
	}
	next := p
	for _, t := range slices.Concat(k.woken, k.preempted) {
		if other := t.p; other != former && other.wantsSerialTurn() && (next == former || other.nice < next.nice) {
			next = other
		}
	}
	k.serial = serialTurn{next, k.now + serialTurnLength}
	return next == p
}
