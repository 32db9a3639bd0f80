package kernel

import (
	"errors"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	register([]row{
		{abi.SYS_time, "time", "x", sysTime, full},
		{abi.SYS_ftime, "ftime", "x", sysFtime, full},
		{abi.SYS_gettimeofday, "gettimeofday", "xx", sysGettimeofday, full},
		{abi.SYS_stime, "stime", "x", sysStime, full},
		{abi.SYS_settimeofday, "settimeofday", "xx", sysSettimeofday, full},
		{abi.SYS_clock_gettime, "clock_gettime", "dx", sysClockGettime, full},
		{abi.SYS_clock_settime, "clock_settime", "dx", sysClockSettime, full},
		{abi.SYS_clock_getres, "clock_getres", "dx", sysClockGetres, full},
		{abi.SYS_nanosleep, "nanosleep", "xx", sysNanosleep, full},
		{abi.SYS_alarm, "alarm", "u", sysAlarm, full},
		{abi.SYS_getitimer, "getitimer", "dx", sysGetitimer, full},
		{abi.SYS_setitimer, "setitimer", "dxx", sysSetitimer, full},
	})
}

func timevalOf(d time.Duration) abi.Timeval {
	return abi.Timeval{Sec: int32(d / time.Second), Usec: int32(d % time.Second / time.Microsecond)}
}

func timespecOf(d time.Duration) abi.Timespec {
	return abi.Timespec{Sec: int32(d / time.Second), Nsec: int32(d % time.Second)}
}

func durationOf(seconds, fraction int32, unit time.Duration) (time.Duration, error) {
	if seconds < 0 || fraction < 0 || time.Duration(fraction)*unit >= time.Second {
		return 0, abi.EINVAL
	}
	return time.Duration(seconds)*time.Second + time.Duration(fraction)*unit, nil
}

// loadDuration reads a timeval if the unit is microseconds, and a timespec if it is nanoseconds.
func (t *thread) loadDuration(addr uint32, unit time.Duration) (time.Duration, error) {
	var parts [2]int32
	if err := t.load(addr, parts[:]); err != nil {
		return 0, err
	}
	return durationOf(parts[0], parts[1], unit)
}

func (k *Kernel) sinceEpoch() time.Duration { return time.Duration(k.timeOfDay().UnixNano()) }

// setTime moves the guest's clock, and never the host's.
func (t *thread) setTime(sinceEpoch time.Duration) error {
	if !t.superuser() {
		return abi.EPERM
	}
	t.k.slew = slew{}
	t.k.clockSkew += sinceEpoch - t.k.sinceEpoch()
	t.k.clockWasSet()
	return nil
}

func sysTime(t *thread, a args) (uint32, error) {
	now := uint32(t.k.timeOfDay().Unix())
	return now, t.storeOptional(a[0], now)
}

func sysFtime(t *thread, a args) (uint32, error) {
	now, zone := timevalOf(t.k.sinceEpoch()), t.k.timezone
	return 0, t.store(a[0], abi.Timeb{
		Time: now.Sec, Millitm: uint16(now.Usec / 1000), Timezone: int16(zone.MinutesWest), Dstflag: int16(zone.DST),
	})
}

func sysGettimeofday(t *thread, a args) (uint32, error) {
	if err := t.storeOptional(a[0], timevalOf(t.k.sinceEpoch())); err != nil {
		return 0, err
	}
	return 0, t.storeOptional(a[1], t.k.timezone)
}

func sysStime(t *thread, a args) (uint32, error) {
	var seconds int32
	if err := t.load(a[0], &seconds); err != nil {
		return 0, err
	}
	if seconds < 0 {
		return 0, abi.EINVAL
	}
	return 0, t.setTime(time.Duration(seconds) * time.Second)
}

func sysSettimeofday(t *thread, a args) (_ uint32, err error) {
	now, zone := t.k.sinceEpoch(), t.k.timezone
	if a[0] != 0 {
		now, err = t.loadDuration(a[0], time.Microsecond)
	}
	if err == nil && a[1] != 0 {
		err = t.load(a[1], &zone)
	}
	if err == nil {
		err = t.setTime(now)
	}
	if err == nil {
		t.k.timezone = zone
	}
	return 0, err
}

func (t *thread) readClock(clock uint32) (time.Duration, error) {
	switch clock {
	case abi.CLOCK_REALTIME:
		return t.k.sinceEpoch(), nil
	case abi.CLOCK_VIRTUAL:
		return t.p.usage.User, nil
	case abi.CLOCK_PROFILE:
		return t.p.usage.User + t.p.usage.System, nil
	}
	return 0, abi.EINVAL
}

func sysClockGettime(t *thread, a args) (uint32, error) {
	now, err := t.readClock(a[0])
	if err != nil {
		return 0, err
	}
	return 0, t.store(a[1], timespecOf(now))
}

func sysClockSettime(t *thread, a args) (uint32, error) {
	if a[0] != abi.CLOCK_REALTIME {
		return 0, abi.EINVAL
	}
	now, err := t.loadDuration(a[1], time.Nanosecond)
	if err != nil {
		return 0, err
	}
	return 0, t.setTime(now)
}

func sysClockGetres(t *thread, a args) (uint32, error) {
	if _, err := t.readClock(a[0]); err != nil {
		return 0, err
	}
	return 0, t.storeOptional(a[1], timespecOf(clockTick))
}

func sysNanosleep(t *thread, a args) (uint32, error) {
	length, err := t.loadDuration(a[0], time.Nanosecond)
	if err != nil || t.timedOut(length) {
		return 0, err
	}
	if err = t.sleep(); errors.Is(err, errInterrupted) {
		if fault := t.storeOptional(a[1], timespecOf(t.call.Deadline-t.k.now)); fault != nil {
			return 0, fault
		}
	}
	return 0, err
}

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

func sysAlarm(t *thread, a args) (uint32, error) {
	left := t.p.timeLeft(abi.ITIMER_REAL)
	t.p.setTimer(abi.ITIMER_REAL, time.Duration(min(a[0], abi.RLIM_INFINITY))*time.Second, 0)
	return uint32((left + time.Second - 1) / time.Second), nil
}

func (p *process) timerSetting(which uint32) abi.Itimerval {
	return abi.Itimerval{Interval: timevalOf(p.timers[which].Interval), Value: timevalOf(p.timeLeft(which))}
}

func sysGetitimer(t *thread, a args) (uint32, error) {
	if a[0] > abi.ITIMER_PROF {
		return 0, abi.EINVAL
	}
	return 0, t.store(a[1], t.p.timerSetting(a[0]))
}

func sysSetitimer(t *thread, a args) (uint32, error) {
	if a[0] > abi.ITIMER_PROF {
		return 0, abi.EINVAL
	}
	var value, interval time.Duration
	set, err := exchange(t, a[1], a[2], t.p.timerSetting(a[0]), func(s *abi.Itimerval) (err error) {
		if value, err = durationOf(s.Value.Sec, s.Value.Usec, time.Microsecond); err == nil {
			interval, err = durationOf(s.Interval.Sec, s.Interval.Usec, time.Microsecond)
		}
		return err
	})
	if set != nil {
		t.p.setTimer(a[0], value, interval)
	}
	return 0, err
}
