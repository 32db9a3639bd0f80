package kernel

import (
	"errors"
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// The locks that the kernel operates for a thread library. Each is an abi.LwpSync in the guest's memory.

// A syncStep gives an object's next count, if the present one allows the step.
type syncStep func(count int32) (next int32, allowed bool)

func lockAlone(count int32) (int32, bool)  { return -1, count == 0 }
func unlockSync(count int32) (int32, bool) { return max(count, 1) - 1, count != 0 }
func countUp(count int32) (int32, bool)    { return count + 1, count >= 0 && count < math.MaxInt32 }
func countDown(count int32) (int32, bool)  { return count - 1, count > 0 }

// A syncManner is how a call goes about its step.
type syncManner int

const (
	waits syncManner = iota
	tries
	releases
)

func (t *thread) loadSync(addr uint32) (object abi.LwpSync, err error) {
	if err = t.Load(addr, &object); err == nil && object.Valid != abi.LWP_VALID {
		err = abi.EINVAL
	}
	return object, err
}

func sysSyncLock(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.stepSync(addr, lockAlone, waits)
}

func sysSyncTryLock(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.stepSync(addr, lockAlone, tries)
}

func sysSyncShare(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.stepSync(addr, countUp, waits)
}

func sysSyncTryShare(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.stepSync(addr, countUp, tries)
}

func sysSyncUnlock(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.stepSync(addr, unlockSync, releases)
}

func sysSemaPost(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.stepSync(addr, countUp, releases)
}

func sysSemaWait(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.stepSync(addr, countDown, waits)
}

func sysSemaTrywait(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.stepSync(addr, countDown, tries)
}

func (t *thread) stepSync(addr uint32, step syncStep, manner syncManner) error {
	object, err := t.loadSync(addr)
	if err != nil {
		return err
	}
	var allowed bool
	switch object.Count, allowed = step(object.Count); {
	case allowed:
	case manner == waits:
		t.beginChannelWait(addr)
		return t.sleepOn()
	case manner == tries:
		return abi.EBUSY
	default:
		return abi.EINVAL
	}
	if err = t.Store(addr, object); err == nil && manner == releases {
		t.wakeChannel(addr, math.MaxInt)
	}
	return err
}

func sysSyncInit(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return t.initSync(addr, 0)
}

func sysSemaInit(t *thread, a args) (uint32, error) {
	addr, count := a.pointer(0), a.int(1)
	return t.initSync(addr, count)
}

func (t *thread) initSync(addr uint32, count int32) (uint32, error) {
	if count < 0 {
		return 0, abi.EINVAL
	}
	return 0, t.Store(addr, abi.LwpSync{Valid: abi.LWP_VALID, Count: count})
}

// sysSyncDestroy also wakes the object's sleepers, whose calls then fail.
func sysSyncDestroy(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	if _, err := t.loadSync(addr); err != nil {
		return 0, err
	}
	t.wakeChannel(addr, math.MaxInt)
	return 0, t.Store(addr, abi.LwpSync{})
}

func sysCondSignal(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.signalCondition(addr, 1)
}

func sysCondBroadcast(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.signalCondition(addr, math.MaxInt)
}

func (t *thread) signalCondition(addr uint32, limit int) error {
	_, err := t.loadSync(addr)
	if err == nil {
		t.wakeChannel(addr, limit)
	}
	return err
}

// sysCondWait frees a mutex and sleeps on a condition. The library locks the mutex again.
func sysCondWait(t *thread, a args) (uint32, error) {
	conditionAddr, mutexAddr, timeoutAddr := a.pointer(0), a.pointer(1), a.pointer(2)
	timeout, err := t.loadTimeout(timeoutAddr, false)
	if err == nil && t.call.Channel.Turn == 0 {
		if _, err = t.loadSync(conditionAddr); err == nil {
			err = t.stepSync(mutexAddr, unlockSync, releases)
		}
		if err == nil {
			t.beginChannelWait(conditionAddr)
		}
	}
	if err != nil {
		return 0, err
	}
	// A restart would free the mutex twice, so a signal ends the wait as a spurious wake-up.
	if err = t.awaitChannel(timeout, true); errors.Is(err, wait.ErrInterrupted) {
		return 0, nil
	}
	return 0, err
}
