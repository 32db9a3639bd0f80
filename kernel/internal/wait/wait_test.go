package wait

import (
	"slices"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

type counter struct {
	Sleeper
	woken int
}

func (c *counter) Wake() { c.woken++ }

func TestFirstQueueEndsTheSleep(t *testing.T) {
	var a, b Queue
	var both, other counter
	both.Park(&both, &a, &b, &a)
	other.Park(&other, &b)
	if a.Wake(); both.woken != 1 || both.Parked || !other.Parked {
		t.Fatalf("after one queue: %+v and %+v", both, other)
	}
	if b.Wake(); both.woken != 1 || other.woken != 1 {
		t.Errorf("after both: woken %d and %d times", both.woken, other.woken)
	}
}

func TestLeaveTellsNobody(t *testing.T) {
	var q Queue
	var c counter
	c.Park(&c, &q)
	c.Leave()
	if q.Wake(); c.woken != 0 || c.Parked {
		t.Errorf("got %+v", c)
	}
}

type owner int32

func (o owner) SignalTarget() int32 { return int32(o) }

type signalled []int32

func (s *signalled) SignalOwner(owner int32, _ abi.Signal) { *s = append(*s, owner) }

func TestOnlyAnnounceSignalsListeners(t *testing.T) {
	var q Queue
	var got signalled
	q.Listen(owner(1), true)
	q.Listen(owner(-2), true)
	q.Listen(owner(-2), true)
	q.Listen(owner(1), false)
	q.Wake()
	if q.Announce(&got); !slices.Equal(got, signalled{-2}) || q.Listening(owner(1)) {
		t.Errorf("signalled %v", got)
	}
}
