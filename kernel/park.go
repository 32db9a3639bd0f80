package kernel

import (
	"errors"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/internal/swcall"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// Outcomes of a handler that are not results of the call.
var (
	// errParked: the thread sleeps, and the handler will be called again with the same arguments.
	errParked = errors.New("parked")
	// errInterrupted: the call would have slept, but a signal handler must run.
	errInterrupted = errors.New("interrupted")
	// errNoReturn: the handler has set the registers itself, or the thread is gone.
	errNoReturn = errors.New("does not return")
)

// callState is all that a parked call remembers between tries. A try may come at any time, so a
// handler checks its condition afresh.
type callState struct {
	Active   bool          `save:"Active"`   // the thread is in a call, with its PC still at the gateway
	Done     uint32        `save:"Done"`     // progress: usually bytes transferred
	Ticket   uint64        `save:"-"`        // progress of a sync
	Deadline time.Duration `save:"Deadline"` // since boot; zero for none
	Blocker  int32         `save:"Blocker"`  // the process whose record lock the call waits for
	Accepts  sigset        `save:"Accepts"`  // the signals that sigwait waits for
	Channel  channelWait   `save:"Channel"`  // what ksleep waits for
	Traced   callStage     `save:"Traced"`   // which of its events a debugger has been told of
	Core     *coreDump     `save:"Core"`     // the file that TT_PROC_CORE is writing
	File     *openFile     `save:"File"`     // held for the length of the call
	Import   swcall.Job    `save:"-"`        // after a restore, the call starts it again
}

// A waitQueue holds the threads that wait for something about one object to change.
type waitQueue struct {
	threads []*thread   `save:"-"`
	async   []*openFile `save:"async"` // files that have asked for SIGIO
}

func (q *waitQueue) wake() {
	for len(q.threads) > 0 {
		q.threads[0].wake()
	}
}

// announce is wake for a change that also earns a SIGIO.
func (q *waitQueue) announce(k *Kernel) {
	q.wake()
	for _, f := range slices.Clone(q.async) {
		k.signalOwner(f.owner, abi.SIGIO)
	}
}

// sleep parks the thread until one of the queues or the call's deadline wakes it, unless a signal
// handler is waiting to run.
func (t *thread) sleep(queues ...*waitQueue) error {
	if t.handlerWaiting() {
		return errInterrupted
	}
	return t.park(queues...)
}

// park is sleep that only a fatal signal ends.
func (t *thread) park(queues ...*waitQueue) error {
	t.parked = true
	t.p.usage.Slept++
	for _, q := range queues {
		if !slices.Contains(t.waitingOn, q) {
			q.threads, t.waitingOn = append(q.threads, t), append(t.waitingOn, q)
		}
	}
	if t.call.Deadline != 0 {
		t.k.wakeBy(t.call.Deadline)
	}
	return errParked
}

func (t *thread) wake() {
	for _, q := range t.waitingOn {
		q.threads = remove(q.threads, t)
	}
	t.parked, t.waitingOn = false, t.waitingOn[:0]
	t.enqueue(&t.k.woken)
}

// timedOut starts the call's timeout on its first try, and reports whether it has run out.
func (t *thread) timedOut(timeout time.Duration) bool {
	now := t.k.tick()
	if t.call.Deadline == 0 {
		t.call.Deadline = max(now+timeout, 1)
	}
	return timeout == 0 || now >= t.call.Deadline
}

func remove[T comparable](list []T, item T) []T {
	if i := slices.Index(list, item); i >= 0 {
		return slices.Delete(list, i, i+1)
	}
	return list
}
