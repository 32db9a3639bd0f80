package kernel

import (
	"cmp"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// A channelWait is a sleep on an address.
type channelWait struct {
	Addr  uint32 `save:"Addr"`
	Turn  uint64 `save:"Turn"` // zero until the sleep has begun
	Woken bool   `save:"Woken"`
}

// A channel identifies a word however it is mapped: shared memory may lie elsewhere in another process.
type channel struct {
	object *mem.Object
	space  *mem.Space
	offset int64
}

func (t *thread) channelAt(addr uint32) channel {
	if region, ok := t.space().RegionAt(addr); ok && region.Shared && region.Object != nil {
		return channel{object: region.Object, offset: region.Offset + int64(addr-region.Addr)}
	}
	return channel{space: t.space(), offset: int64(addr)}
}

func (t *thread) beginChannelWait(addr uint32) {
	t.call.Channel = channelWait{Addr: addr, Turn: t.k.nextTurn()}
}

// wakeChannel ends the sleep of at most limit threads, the strongest and then the earliest first.
func (t *thread) wakeChannel(addr uint32, limit int) int {
	wanted, processes := t.channelAt(addr), []*process{t.p}
	if wanted.object != nil {
		processes = t.k.processes
	}
	var sleepers []*thread
	for _, p := range processes {
		for _, other := range p.threads {
			wait := &other.call.Channel
			if wait.Turn != 0 && !wait.Woken && (wait.Addr^addr)&mem.PageMask == 0 && other.channelAt(wait.Addr) == wanted {
				sleepers = append(sleepers, other)
			}
		}
	}
	slices.SortFunc(sleepers, func(a, b *thread) int {
		return cmp.Or(cmp.Compare(b.scheduling.Priority, a.scheduling.Priority), cmp.Compare(a.call.Channel.Turn, b.call.Channel.Turn))
	})
	sleepers = sleepers[:min(len(sleepers), limit)]
	for _, sleeper := range sleepers {
		sleeper.call.Channel.Woken = true
		sleeper.Wake()
	}
	return len(sleepers)
}

// awaitChannel goes on with a sleep that has begun. It returns ETIMEDOUT when the time is up.
func (t *thread) awaitChannel(timeout time.Duration, interruptible bool) error {
	switch {
	case t.call.Channel.Woken:
		return nil
	case timeout != Forever && t.TimedOut(timeout):
		return abi.ETIMEDOUT
	case interruptible:
		return t.sleepOn()
	}
	return t.park()
}
