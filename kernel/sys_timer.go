package kernel

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	register([]row{
		{abi.SYS_timer_create, "timer_create", "dxx", sysTimerCreate, full},
		{abi.SYS_timer_delete, "timer_delete", "d", onTimer(sysTimerDelete), full},
		{abi.SYS_timer_settime, "timer_settime", "dxxx", onTimer(sysTimerSettime), full},
		{abi.SYS_timer_gettime, "timer_gettime", "dx", onTimer(sysTimerGettime), full},
		{abi.SYS_timer_getoverrun, "timer_getoverrun", "d", onTimer(sysTimerGetoverrun), full},
	})
}

// A posixTimer is one that timer_create made; see timers(2).
type posixTimer struct {
	ID       uint32        `save:"ID"`
	Clock    uint32        `save:"Clock"`
	Event    abi.Sigevent  `save:"Event"`
	Absolute bool          `save:"Absolute"` // it follows the time of day when that is set
	Expiry   time.Duration `save:"Expiry"`   // by timerClock; zero while disarmed
	Interval time.Duration `save:"Interval"`
	// Overrun belongs to the latest signal, and FormerOverrun to the one before it.
	Overrun       int64 `save:"Overrun"`
	FormerOverrun int64 `save:"FormerOverrun"`
}

var defaultTimerSignals = map[uint32]abi.Signal{
	abi.CLOCK_REALTIME: abi.SIGALRM, abi.CLOCK_VIRTUAL: abi.SIGVTALRM, abi.CLOCK_PROFILE: abi.SIGPROF,
}

func (p *process) timerClock(timer *posixTimer) time.Duration {
	switch {
	case timer.Clock == abi.CLOCK_VIRTUAL:
		return p.usage.User
	case timer.Clock == abi.CLOCK_PROFILE:
		return p.usage.User + p.usage.System
	case timer.Absolute:
		return p.k.sinceEpoch()
	}
	return p.k.tick()
}

// A timer's signal carries its id where a sender's would be, which is how the timer knows it.
func (p *process) timerSignalPending(timer *posixTimer) bool {
	return slices.ContainsFunc(p.pending.Queue, func(info abi.Siginfo) bool {
		return info.Code == p.number(siTimer) && info.Pid == timer.ID && info.Signo == timer.Event.Signo
	})
}

// expireTimers acts on the timers of some clocks, whose ids are single bits.
func (p *process) expireTimers(clocks uint32) {
	for i := range p.posixTimers {
		if timer := &p.posixTimers[i]; timer.Clock&clocks != 0 && timer.Expiry != 0 {
			p.expireTimer(timer)
		}
	}
}

func (p *process) expireTimer(timer *posixTimer) {
	now := p.timerClock(timer)
	if late := now - timer.Expiry; late >= 0 {
		var missed int64
		if timer.Interval == 0 {
			timer.Expiry = 0
		} else {
			missed = int64(late / timer.Interval)
			timer.Expiry = now + timer.Interval - late%timer.Interval
		}
		if p.timerSignalPending(timer) {
			timer.Overrun += missed + 1
		} else if timer.Event.Notify == abi.SIGEV_SIGNAL && validSignal(timer.Event.Signo) {
			timer.FormerOverrun, timer.Overrun = timer.Overrun, missed
			p.signal(abi.Siginfo{Signo: timer.Event.Signo, Code: p.number(siTimer), Value: timer.Event.Value, Pid: timer.ID})
		}
	}
	if timer.Clock == abi.CLOCK_REALTIME && timer.Expiry != 0 {
		p.k.wakeBy(p.k.now + timer.Expiry - now)
	}
}

func onTimer(f func(t *thread, timer *posixTimer, a args) (uint32, error)) handler {
	return func(t *thread, a args) (uint32, error) {
		timer := t.p.findTimer(a[0])
		if timer == nil {
			return 0, abi.EINVAL
		}
		return f(t, timer, a)
	}
}

func (p *process) findTimer(id uint32) *posixTimer {
	if i := slices.IndexFunc(p.posixTimers, func(timer posixTimer) bool { return timer.ID == id }); i >= 0 {
		return &p.posixTimers[i]
	}
	return nil
}

func sysTimerCreate(t *thread, a args) (_ uint32, err error) {
	p, timer := t.p, posixTimer{ID: 1, Clock: a[0]}
	sig, known := defaultTimerSignals[timer.Clock]
	if !known {
		return 0, abi.EINVAL
	}
	if a[1] != 0 {
		if timer.Event, err = t.loadSigevent(a[1]); err != nil {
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
	if a[1] == 0 {
		timer.Event.Value.Value = timer.ID
	}
	if err = t.store(a[2], timer.ID); err == nil {
		p.posixTimers = append(p.posixTimers, timer)
	}
	return 0, err
}

func sysTimerDelete(t *thread, _ *posixTimer, a args) (uint32, error) {
	t.p.posixTimers = slices.DeleteFunc(t.p.posixTimers, func(timer posixTimer) bool { return timer.ID == a[0] })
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

func sysTimerSettime(t *thread, timer *posixTimer, a args) (uint32, error) {
	if a[2] == 0 {
		return 0, abi.EFAULT
	}
	var value, interval time.Duration
	_, err := exchange(t, a[2], a[3], t.p.posixTimerSetting(timer), func(s *abi.Itimerspec) (err error) {
		if value, err = durationOf(s.Value.Sec, s.Value.Nsec, time.Nanosecond); err == nil {
			interval, err = durationOf(s.Interval.Sec, s.Interval.Nsec, time.Nanosecond)
		}
		return err
	})
	if err != nil {
		return 0, err
	}
	timer.Absolute, timer.Expiry, timer.Interval = a[1]&abi.TIMER_ABSTIME != 0, roundUpToTick(value), roundUpToTick(interval)
	if value != 0 && !timer.Absolute {
		timer.Expiry += t.p.timerClock(timer)
	}
	t.p.expireTimers(timer.Clock)
	return 0, nil
}

func sysTimerGettime(t *thread, timer *posixTimer, a args) (uint32, error) {
	return 0, t.store(a[1], t.p.posixTimerSetting(timer))
}

func sysTimerGetoverrun(t *thread, timer *posixTimer, _ args) (uint32, error) {
	overrun := timer.Overrun
	if t.p.timerSignalPending(timer) {
		overrun = timer.FormerOverrun
	}
	return uint32(min(overrun, abi.DELAYTIMER_MAX)), nil
}
