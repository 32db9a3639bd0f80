// Package wait holds the queues on which a call that cannot finish waits to be tried again.
package wait

import (
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// Outcomes of a call that are not its result.
var (
	// ErrParked means that the call will be tried again with the same arguments.
	ErrParked = errors.New("parked")
	// ErrInterrupted means that the call would have slept, but a signal handler must run.
	ErrInterrupted = errors.New("interrupted")
)

// WillRetry reports whether a call's error means that it is to be tried again.
func WillRetry(err error) bool { return errors.Is(err, ErrParked) || errors.Is(err, vfs.ErrPending) }

// A Waker is told when its Sleeper's sleep has ended.
type Waker interface{ Wake() }

// A Sleeper is a place in any number of queues. It is never saved: a restored machine tries every call again.
type Sleeper struct {
	Parked bool
	owner  Waker
	queues []*Queue
}

// Park joins queues, of which the first to be woken tells the owner.
func (s *Sleeper) Park(owner Waker, queues ...*Queue) {
	s.Parked, s.owner = true, owner
	for _, q := range queues {
		if !slices.Contains(s.queues, q) {
			q.sleepers, s.queues = append(q.sleepers, s), append(s.queues, q)
		}
	}
}

// Leave ends the sleep without telling the owner.
func (s *Sleeper) Leave() {
	for _, q := range s.queues {
		q.sleepers = lists.Remove(q.sleepers, s)
	}
	s.Parked, s.queues = false, s.queues[:0]
}

// A Listener is an open file that has asked for SIGIO.
type Listener interface{ SignalTarget() int32 }

// A Signaller sends a signal to a pid, or if that is negative to a group.
type Signaller interface {
	SignalOwner(owner int32, sig abi.Signal)
}

// A Queue holds those who wait for something about one object to change.
type Queue struct {
	sleepers  []*Sleeper `save:"-"`
	listeners []Listener `save:"async"`
}

// Wake ends every sleep on the queue, the earliest first.
func (q *Queue) Wake() {
	for len(q.sleepers) > 0 {
		s := q.sleepers[0]
		s.Leave()
		s.owner.Wake()
	}
}

// Announce is Wake for a change that also earns a SIGIO.
func (q *Queue) Announce(signaller Signaller) {
	q.Wake()
	for _, l := range slices.Clone(q.listeners) {
		signaller.SignalOwner(l.SignalTarget(), abi.SIGIO)
	}
}

// Listening reports whether Announce reaches a listener.
func (q *Queue) Listening(l Listener) bool { return slices.Contains(q.listeners, l) }

// Listen adds or removes a listener.
func (q *Queue) Listen(l Listener, on bool) {
	if q.listeners = lists.Remove(q.listeners, l); on {
		q.listeners = append(q.listeners, l)
	}
}
