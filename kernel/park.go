package kernel

import (
	"errors"
	"time"

	"github.com/quadrant-emu/quadrant/internal/swcall"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// errNoReturn is the outcome of a handler that has set the registers itself, or whose thread is gone.
var errNoReturn = errors.New("does not return")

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
	File     *file.File    `save:"File"`     // held for the length of the call
	Import   swcall.Job    `save:"-"`        // after a restore, the call starts it again
}

// sleepOn parks the thread until one of the queues or the call's deadline wakes it, unless a signal
// handler is waiting to run.
func (t *thread) sleepOn(queues ...*wait.Queue) error {
	if t.handlerWaiting() {
		return wait.ErrInterrupted
	}
	return t.park(queues...)
}

// park is sleepOn that only a fatal signal ends.
func (t *thread) park(queues ...*wait.Queue) error {
	t.sleeper.Park(t, queues...)
	t.p.usage.Slept++
	if t.call.Deadline != 0 {
		t.k.wakeBy(t.call.Deadline)
	}
	return wait.ErrParked
}

// Wake ends the thread's sleep, if any, and queues it to run.
func (t *thread) Wake() {
	t.sleeper.Leave()
	t.enqueue(&t.k.woken)
}

// TimedOut starts the call's timeout on its first try, and reports whether it has run out.
func (t *thread) TimedOut(timeout time.Duration) bool {
	now := t.k.tick()
	if t.call.Deadline == 0 {
		t.call.Deadline = max(now+timeout, 1)
	}
	return timeout == 0 || now >= t.call.Deadline
}

// threadsIn returns the threads that are in the middle of a call.
func (k *Kernel) threadsIn(number uint32) (found []*thread) {
	for _, p := range k.processes {
		for _, t := range p.threads {
			if t.call.Active && t.reg(regNumber) == number {
				found = append(found, t)
			}
		}
	}
	return found
}
