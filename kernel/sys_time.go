package kernel

import (
	"errors"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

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
	if err := t.Load(addr, parts[:]); err != nil {
		return 0, err
	}
	return durationOf(parts[0], parts[1], unit)
}

func sysTime(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	now := uint32(t.k.timeOfDay().Unix())
	return now, t.StoreOptional(addr, now)
}

func sysFtime(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	now, zone := timevalOf(t.k.sinceEpoch()), t.k.timezone
	return 0, t.Store(addr, abi.Timeb{
		Time: now.Sec, Millitm: uint16(now.Usec / 1000), Timezone: int16(zone.MinutesWest), Dstflag: int16(zone.DST),
	})
}

func sysGettimeofday(t *thread, a args) (uint32, error) {
	timeAddr, zoneAddr := a.pointer(0), a.pointer(1)
	if err := t.StoreOptional(timeAddr, timevalOf(t.k.sinceEpoch())); err != nil {
		return 0, err
	}
	return 0, t.StoreOptional(zoneAddr, t.k.timezone)
}

func sysStime(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	var seconds int32
	if err := t.Load(addr, &seconds); err != nil {
		return 0, err
	}
	if seconds < 0 {
		return 0, abi.EINVAL
	}
	return 0, t.setTime(time.Duration(seconds) * time.Second)
}

func sysSettimeofday(t *thread, a args) (_ uint32, err error) {
	timeAddr, zoneAddr := a.pointer(0), a.pointer(1)
	now, zone := t.k.sinceEpoch(), t.k.timezone
	if timeAddr != 0 {
		now, err = t.loadDuration(timeAddr, time.Microsecond)
	}
	if err == nil && zoneAddr != 0 {
		err = t.Load(zoneAddr, &zone)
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
	clock, addr := a.uint(0), a.pointer(1)
	now, err := t.readClock(clock)
	if err != nil {
		return 0, err
	}
	return 0, t.Store(addr, timespecOf(now))
}

func sysClockSettime(t *thread, a args) (uint32, error) {
	clock, addr := a.uint(0), a.pointer(1)
	if clock != abi.CLOCK_REALTIME {
		return 0, abi.EINVAL
	}
	now, err := t.loadDuration(addr, time.Nanosecond)
	if err != nil {
		return 0, err
	}
	return 0, t.setTime(now)
}

func sysClockGetres(t *thread, a args) (uint32, error) {
	clock, addr := a.uint(0), a.pointer(1)
	if _, err := t.readClock(clock); err != nil {
		return 0, err
	}
	return 0, t.StoreOptional(addr, timespecOf(clockTick))
}

func sysNanosleep(t *thread, a args) (uint32, error) {
	lengthAddr, leftAddr := a.pointer(0), a.pointer(1)
	length, err := t.loadDuration(lengthAddr, time.Nanosecond)
	if err != nil || t.TimedOut(length) {
		return 0, err
	}
	if err = t.sleepOn(); errors.Is(err, wait.ErrInterrupted) {
		if fault := t.StoreOptional(leftAddr, timespecOf(t.call.Deadline-t.k.now)); fault != nil {
			return 0, fault
		}
	}
	return 0, err
}

func sysAlarm(t *thread, a args) (uint32, error) {
	seconds := a.uint(0)
	left := t.p.timeLeft(abi.ITIMER_REAL)
	t.p.setTimer(abi.ITIMER_REAL, time.Duration(min(seconds, abi.RLIM_INFINITY))*time.Second, 0)
	return uint32((left + time.Second - 1) / time.Second), nil
}

func (p *process) timerSetting(which uint32) abi.Itimerval {
	return abi.Itimerval{Interval: timevalOf(p.timers[which].Interval), Value: timevalOf(p.timeLeft(which))}
}

func sysGetitimer(t *thread, a args) (uint32, error) {
	which, addr := a.uint(0), a.pointer(1)
	if which > abi.ITIMER_PROF {
		return 0, abi.EINVAL
	}
	return 0, t.Store(addr, t.p.timerSetting(which))
}

func sysSetitimer(t *thread, a args) (uint32, error) {
	which, newAddr, oldAddr := a.uint(0), a.pointer(1), a.pointer(2)
	if which > abi.ITIMER_PROF {
		return 0, abi.EINVAL
	}
	var value, interval time.Duration
	set, err := exchange(t, newAddr, oldAddr, t.p.timerSetting(which), func(s *abi.Itimerval) (err error) {
		if value, err = durationOf(s.Value.Sec, s.Value.Usec, time.Microsecond); err == nil {
			interval, err = durationOf(s.Interval.Sec, s.Interval.Usec, time.Microsecond)
		}
		return err
	})
	if set != nil {
		t.p.setTimer(which, value, interval)
	}
	return 0, err
}
