package kernel

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	register([]row{
		{abi.SYS_ksleep, "ksleep", "xxxx", sysKsleep, full},
		{abi.SYS_kwakeup, "kwakeup", "xxxx", sysKwakeup, full},
	})
}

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
		sleeper.wake()
	}
	return len(sleepers)
}

// loadTimeout reads an optional timespec, and returns how long is left of it: Forever if there is none.
func (t *thread) loadTimeout(addr uint32, relative bool) (time.Duration, error) {
	if addr == 0 {
		return Forever, nil
	}
	timeout, err := t.loadDuration(addr, time.Nanosecond)
	if !relative {
		// The clock may have been set since the last try.
		t.call.Deadline, timeout = 0, max(timeout-t.k.sinceEpoch(), 0)
	}
	return timeout, err
}

// awaitChannel goes on with a sleep that has begun. It returns ETIMEDOUT when the time is up.
func (t *thread) awaitChannel(timeout time.Duration, interruptible bool) error {
	switch {
	case t.call.Channel.Woken:
		return nil
	case timeout != Forever && t.timedOut(timeout):
		return abi.ETIMEDOUT
	case interruptible:
		return t.sleep()
	}
	return t.park()
}

// sysKsleep frees a spin lock and sleeps on an address, as one step. A timeout is a result, not an error.
func sysKsleep(t *thread, a args) (uint32, error) {
	flags, addr, lock := a[0], a[1], a[2]
	timeout, err := t.loadTimeout(a[3], flags&abi.RELATIVE_TIMEOUT_VALUE != 0)
	if err != nil {
		return 0, err
	}
	if t.call.Channel.Turn == 0 {
		if flags&abi.KSLEEP_IF_EQUAL != 0 {
			var value uint32
			if err := t.load(addr, &value); err != nil || value != lock {
				return 0, err
			}
		} else if err := t.storeOptional(lock, [4]uint32{1, 1, 1, 1}); err != nil {
			// Of these four words, ldcw uses the one that is aligned.
			return 0, err
		}
		t.beginChannelWait(addr)
	}
	if err = t.awaitChannel(timeout, flags&abi.KSLEEP_NONINTR == 0); errors.Is(err, abi.ETIMEDOUT) {
		return uint32(abi.ETIMEDOUT), nil
	}
	return 0, err
}

func sysKwakeup(t *thread, a args) (uint32, error) {
	limit := 1
	if a[2]&abi.WAKEUP_ALL != 0 {
		limit = math.MaxInt
	} else if a[2]&abi.WAKEUP_ONE == 0 {
		return 0, abi.EINVAL
	}
	if err := t.storeOptional(a[3], int32(0)); err != nil {
		return 0, err
	}
	return 0, t.storeOptional(a[3], int32(t.wakeChannel(a[1], limit)))
}
