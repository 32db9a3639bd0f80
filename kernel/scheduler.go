package kernel

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
)

// Forever is Step's answer when only Config.Wake or the embedder's own input can give the machine work.
const Forever time.Duration = math.MaxInt64

const (
	// sliceBudget is a time slice, in instructions: a few milliseconds of the slowest engine.
	sliceBudget = 400_000
	// callCost is what a system call takes from the slice, besides its bytes.
	callCost = 300
	// Real-time threads that have run for realtimeBudget without a pause leave reliefBudget to the
	// others, so that a user can still reach a shell and kill them.
	realtimeBudget = 240 * sliceBudget
	reliefBudget   = 12 * sliceBudget
)

// scheduler holds the threads that can run. Real-time threads go first, the strongest of them first.
// Of the rest, one that has just woken goes before those that used up their slice, so typing stays
// quick under load; but only for one slice's worth, so none starves.
type scheduler struct {
	realtime, woken, preempted []*thread

	wokenSpent    int64
	realtimeSpent int64 // since the others last had their turn
	running       *thread
	outranked     bool // a thread stronger than the running one can run
	serial        serialTurn
	nextTimer     time.Duration // no timer expires before this
	hostWanted    bool          // there is output, or an exit, that the embedder should see
}

// Step runs guest programs for about limit at most. It returns how long the embedder may sleep
// before the next Step: zero if there is more to do, and Forever if no timer is set. Config.Wake,
// and any use of a Terminal, Input, Output or Process, cut that sleep short.
func (k *Kernel) Step(limit time.Duration) (idle time.Duration) {
	if k.halted != nil {
		return Forever
	}
	if k.fromSnapshot {
		defer k.guardRestored(&idle)
	}
	start := k.tick()
	k.hostWanted = false
	for {
		if k.fs.Poll() {
			k.storage.Wake()
		}
		k.background.poll()
		k.advanceAsync()
		k.signalStreams()
		k.keepRecords()
		k.expireTimers()
		t, queue := k.next()
		if t == nil {
			if k.nextTimer == Forever {
				return Forever
			}
			return k.nextTimer - k.now
		}
		k.noteSpent(queue, t.run())
		if k.hostWanted || k.now-start >= limit {
			return 0
		}
	}
}

// next takes the thread that is to run out of its queue.
func (k *Kernel) next() (t *thread, queue *[]*thread) {
	for len(k.realtime)+len(k.woken)+len(k.preempted) > 0 {
		var i int
		queue, i = k.choose()
		t = (*queue)[i]
		*queue = slices.Delete(*queue, i, i+1)
		t.queued, t.place = false, 0
		switch {
		case !t.runnable():
		case queue != &k.realtime && t.p.serialized && !k.hasSerialTurn(t.p):
			t.enqueue(&k.preempted)
		default:
			return t, queue
		}
	}
	k.realtimeSpent = 0
	return nil, nil
}

// choose returns the place of the next thread. One of the queues must hold a thread.
func (s *scheduler) choose() (queue *[]*thread, index int) {
	if s.realtimeSpent >= realtimeBudget {
		// A weaker real-time thread must be able to die of the signal that it was sent.
		if i := slices.IndexFunc(s.realtime, (*thread).defaultActionWaiting); i >= 0 {
			return &s.realtime, i
		}
	}
	switch {
	case len(s.realtime) > 0 && (s.realtimeSpent < realtimeBudget || len(s.woken)+len(s.preempted) == 0):
		for i, t := range s.realtime {
			best := s.realtime[index]
			if cmp.Or(cmp.Compare(t.scheduling.Priority, best.scheduling.Priority), cmp.Compare(best.place, t.place)) > 0 {
				index = i
			}
		}
		return &s.realtime, index
	case len(s.woken) > 0 && (s.wokenSpent < sliceBudget || len(s.preempted) == 0):
		return &s.woken, 0
	}
	s.wokenSpent = 0
	return &s.preempted, 0
}

func (s *scheduler) noteSpent(queue *[]*thread, spent int64) {
	if queue == &s.woken {
		s.wokenSpent += spent
	}
	switch {
	case queue == &s.realtime:
		s.realtimeSpent = min(s.realtimeSpent+spent, max(s.realtimeSpent, realtimeBudget))
	case s.realtimeSpent >= realtimeBudget && s.realtimeSpent+spent < realtimeBudget+reliefBudget && len(s.realtime) > 0:
		s.realtimeSpent += spent
	default:
		s.realtimeSpent = 0
	}
}

// runnable lets a suspended thread run only to be killed or stopped.
func (t *thread) runnable() bool {
	return !t.sleeper.Parked && !t.dead && !t.p.stopped && t.debug.stop == nil && (t.suspensions == 0 || t.defaultActionWaiting())
}

// enqueue puts a thread at the end of a queue, or of the real-time one if it belongs there.
func (t *thread) enqueue(queue *[]*thread) {
	if t.queued || !t.runnable() {
		return
	}
	if k := t.k; t.scheduling.realtime() {
		if queue = &k.realtime; t.place == 0 {
			t.place, t.quantumUsed = int64(k.nextTurn()), 0
		}
		k.outranked = k.outranked || k.running != nil && t.scheduling.Priority > k.running.scheduling.Priority
	}
	t.queued = true
	*queue = append(*queue, t)
}

// dequeueThread takes a thread out of whichever queue holds it.
func (s *scheduler) dequeueThread(t *thread) {
	s.realtime, s.woken, s.preempted = lists.Remove(s.realtime, t), lists.Remove(s.woken, t), lists.Remove(s.preempted, t)
	t.queued, t.place = false, 0
}

func (k *Kernel) nextTurn() uint64 {
	k.lastTurn++
	return k.lastTurn
}

// requeue places a thread that could have gone on running. A real-time one keeps its place at the
// head of its priority until its quantum is over or it yields.
func (t *thread) requeue(elapsed time.Duration) {
	k := t.k
	if t.quantumUsed += elapsed; t.scheduling.realtime() && !t.yielded && t.quantumUsed < t.scheduling.quantum() {
		t.place = -int64(k.nextTurn())
	}
	t.enqueue(&k.preempted)
}

// run gives the thread one time slice, and returns how much of it was spent.
func (t *thread) run() int64 {
	k, p := t.k, t.p
	began := k.now
	slice := sliceBudget * int64(2*abi.NZERO-p.nice) / abi.NZERO
	slice = min(slice, 2*sliceBudget)
	t.budget = slice
	k.running, k.outranked, t.yielded = t, false, false
	t.swapWordIn()
	var user int64
	for t.budget > 0 && t.runnable() && !k.outranked && !t.yielded {
		switch {
		case t.dying != nil:
			t.finishDying()
		case p.trace != nil && t.serveDebugger():
		case t.takeSignal():
		case t.cancel.Word != 0 && t.takeCancellation(false):
		case t.launch != nil:
			t.startProgram()
		case t.call.Active:
			t.syscall()
		case t.debug.step == stepArmed:
			t.singleStep()
		default:
			stop := k.engine.Run(&t.cpu, t.space(), t.budget)
			user += stop.Executed
			t.budget -= max(stop.Executed, 1)
			if stop.Kind == cpu.StopBudget || stop.Kind == cpu.StopFault {
				t.restartAtomicSequence()
			}
			if stop.Kind == cpu.StopBudget {
				t.budget = min(t.budget, 0)
			} else {
				t.trap(stop)
			}
		}
	}
	k.running = nil
	spent := max(slice-t.budget, 1)
	elapsed := k.tick() - began
	userTime := time.Duration(float64(elapsed) * float64(user) / float64(spent))
	p.charge(userTime, elapsed-userTime)
	t.measure(userTime, elapsed-userTime)
	t.usage.add(usage{User: userTime, System: elapsed - userTime})
	p.expireTimers(abi.CLOCK_VIRTUAL | abi.CLOCK_PROFILE)
	if t.runnable() {
		p.usage.Preempted++
		t.requeue(elapsed)
	}
	k.notePageActivity()
	return spent
}

// wakeBy makes sure that expireTimers looks again no later than the deadline.
func (k *Kernel) wakeBy(deadline time.Duration) { k.nextTimer = min(k.nextTimer, deadline) }

// due reports whether a deadline has passed, and otherwise arranges to be asked again. Zero is no deadline.
func (k *Kernel) due(deadline time.Duration) bool {
	if deadline > k.now {
		k.wakeBy(deadline)
	}
	return deadline != 0 && deadline <= k.now
}

// expireTimers derives all that is timed from plain deadlines, so no timer is state of its own.
func (k *Kernel) expireTimers() {
	if k.now < k.nextTimer {
		return
	}
	k.nextTimer = Forever
	for _, p := range k.allProcesses() {
		p.expireAlarm()
		p.expireTimers(abi.CLOCK_REALTIME)
		for _, t := range p.threads {
			if t.sleeper.Parked && k.due(t.call.Deadline) {
				t.Wake()
			}
		}
	}
	k.expirePageTimer()
}
