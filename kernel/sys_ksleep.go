package kernel

import (
	"errors"
	"math"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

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

// sysKsleep frees a spin lock and sleeps on an address, as one step. A timeout is a result, not an error.
func sysKsleep(t *thread, a args) (uint32, error) {
	flags, addr, lock, timeoutAddr := a.flags(0), a.pointer(1), a.word(2), a.pointer(3)
	timeout, err := t.loadTimeout(timeoutAddr, flags&abi.RELATIVE_TIMEOUT_VALUE != 0)
	if err != nil {
		return 0, err
	}
	if t.call.Channel.Turn == 0 {
		if flags&abi.KSLEEP_IF_EQUAL != 0 {
			var value uint32
			if err := t.Load(addr, &value); err != nil || value != lock {
				return 0, err
			}
		} else if err := t.StoreOptional(lock, [4]uint32{1, 1, 1, 1}); err != nil {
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
	addr, flags, countAddr := a.pointer(1), a.flags(2), a.pointer(3)
	limit := 1
	if flags&abi.WAKEUP_ALL != 0 {
		limit = math.MaxInt
	} else if flags&abi.WAKEUP_ONE == 0 {
		return 0, abi.EINVAL
	}
	if err := t.StoreOptional(countAddr, int32(0)); err != nil {
		return 0, err
	}
	return 0, t.StoreOptional(countAddr, int32(t.wakeChannel(addr, limit)))
}
