package kernel

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// An intervalTimer is off if Value is zero. Otherwise Value is a deadline for the real-time timer,
// and the time left for those that count processor time.
type intervalTimer struct {
	Value    time.Duration `save:"Value"`
	Interval time.Duration `save:"Interval"`
}

// shortestInterval keeps a repeating timer from leaving its program no time to run.
const shortestInterval = time.Millisecond

func (p *process) expireAlarm() {
	k, timer := p.k, &p.timers[abi.ITIMER_REAL]
	if !k.due(timer.Value) {
		return
	}
	if timer.Interval == 0 {
		timer.Value = 0
	} else {
		// Periods missed while the machine was not running are dropped, not caught up with.
		interval := max(timer.Interval, shortestInterval)
		timer.Value = k.now + interval - (k.now-timer.Value)%interval
		k.wakeBy(timer.Value)
	}
	p.signal(kernelSignal(abi.SIGALRM))
}

func (p *process) countDown(which int, elapsed time.Duration, sig abi.Signal) {
	timer := &p.timers[which]
	if timer.Value == 0 {
		return
	}
	if timer.Value -= elapsed; timer.Value <= 0 {
		timer.Value = timer.Interval
		p.signal(kernelSignal(sig))
	}
}

func (p *process) timeLeft(which uint32) time.Duration {
	left := p.timers[which].Value
	if which == abi.ITIMER_REAL && left != 0 {
		left = max(left-p.k.tick(), time.Microsecond)
	}
	return left
}

func (p *process) setTimer(which uint32, value, interval time.Duration) {
	if which == abi.ITIMER_REAL && value != 0 {
		value += p.k.tick()
		p.k.wakeBy(value)
	}
	p.timers[which] = intervalTimer{value, interval}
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

func (p *process) findTimer(id uint32) *posixTimer {
	if i := slices.IndexFunc(p.posixTimers, func(timer posixTimer) bool { return timer.ID == id }); i >= 0 {
		return &p.posixTimers[i]
	}
	return nil
}
