package kernel

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

var defaultTimerSignals = map[uint32]abi.Signal{
	abi.CLOCK_REALTIME: abi.SIGALRM, abi.CLOCK_VIRTUAL: abi.SIGVTALRM, abi.CLOCK_PROFILE: abi.SIGPROF,
}

func sysTimerCreate(t *thread, a args) (_ uint32, err error) {
	clock, eventAddr, idAddr := a.uint(0), a.pointer(1), a.pointer(2)
	p, timer := t.p, posixTimer{ID: 1, Clock: clock}
	sig, known := defaultTimerSignals[timer.Clock]
	if !known {
		return 0, abi.EINVAL
	}
	if eventAddr != 0 {
		if timer.Event, err = t.loadSigevent(eventAddr); err != nil {
			return 0, err
		}
	} else {
		timer.Event = abi.Sigevent{Notify: abi.SIGEV_SIGNAL, Signo: sig}
	}
	if len(p.posixTimers) >= abi.TIMER_MAX || len(p.pending.Queue) >= maxQueuedSignals {
		return 0, abi.EAGAIN
	}
	// A deleted timer's signal stays pending, and keeps its id taken.
	for p.findTimer(timer.ID) != nil || p.timerSignalPending(&timer) {
		timer.ID++
	}
	if eventAddr == 0 {
		timer.Event.Value.Value = timer.ID
	}
	if err = t.Store(idAddr, timer.ID); err == nil {
		p.posixTimers = append(p.posixTimers, timer)
	}
	return 0, err
}

func sysTimerDelete(t *thread, a args) (uint32, error) {
	id := a.uint(0)
	if t.p.findTimer(id) == nil {
		return 0, abi.EINVAL
	}
	t.p.posixTimers = slices.DeleteFunc(t.p.posixTimers, func(timer posixTimer) bool { return timer.ID == id })
	return 0, nil
}

func (p *process) posixTimerSetting(timer *posixTimer) abi.Itimerspec {
	setting := abi.Itimerspec{Interval: timespecOf(timer.Interval)}
	if timer.Expiry != 0 {
		setting.Value = timespecOf(max(timer.Expiry-p.timerClock(timer), time.Nanosecond))
	}
	return setting
}

func roundUpToTick(d time.Duration) time.Duration { return (d + clockTick - 1) / clockTick * clockTick }

func sysTimerSettime(t *thread, a args) (uint32, error) {
	id, flags, newAddr, oldAddr := a.uint(0), a.flags(1), a.pointer(2), a.pointer(3)
	timer := t.p.findTimer(id)
	if timer == nil {
		return 0, abi.EINVAL
	}
	if newAddr == 0 {
		return 0, abi.EFAULT
	}
	var value, interval time.Duration
	_, err := exchange(t, newAddr, oldAddr, t.p.posixTimerSetting(timer), func(s *abi.Itimerspec) (err error) {
		if value, err = durationOf(s.Value.Sec, s.Value.Nsec, time.Nanosecond); err == nil {
			interval, err = durationOf(s.Interval.Sec, s.Interval.Nsec, time.Nanosecond)
		}
		return err
	})
	if err != nil {
		return 0, err
	}
	timer.Absolute, timer.Expiry, timer.Interval = flags&abi.TIMER_ABSTIME != 0, roundUpToTick(value), roundUpToTick(interval)
	if value != 0 && !timer.Absolute {
		timer.Expiry += t.p.timerClock(timer)
	}
	t.p.expireTimers(timer.Clock)
	return 0, nil
}

func sysTimerGettime(t *thread, a args) (uint32, error) {
	id, addr := a.uint(0), a.pointer(1)
	timer := t.p.findTimer(id)
	if timer == nil {
		return 0, abi.EINVAL
	}
	return 0, t.Store(addr, t.p.posixTimerSetting(timer))
}

func sysTimerGetoverrun(t *thread, a args) (uint32, error) {
	id := a.uint(0)
	timer := t.p.findTimer(id)
	if timer == nil {
		return 0, abi.EINVAL
	}
	overrun := timer.Overrun
	if t.p.timerSignalPending(timer) {
		overrun = timer.FormerOverrun
	}
	return uint32(min(overrun, abi.DELAYTIMER_MAX)), nil
}
