package kernel

import (
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	// slewRatio is the time that passes while the clock gains or loses one unit.
	slewRatio         = 100
	maxAdjustmentSecs = 365 * 24 * 60 * 60
)

// A slew is a correction of the time of day that is under way; see adjtime(2).
type slew struct {
	Start time.Duration `save:"Start"` // since boot
	Total time.Duration `save:"Total"`
}

// doneAt returns how much of the correction has been made at a time since boot.
func (s slew) doneAt(now time.Duration) time.Duration {
	possible := max(now-s.Start, 0) / slewRatio
	return min(max(s.Total, -possible), possible)
}

// clockWasSet has everything that waits for a time of day work out its deadline again.
func (k *Kernel) clockWasSet() {
	k.wakeBy(k.now)
	for _, p := range k.processes {
		for _, t := range p.threads {
			if t.sleeper.Parked && t.call.Deadline != 0 {
				t.Wake()
			}
		}
	}
}

func (k *Kernel) sinceEpoch() time.Duration { return time.Duration(k.timeOfDay().UnixNano()) }

func (k *Kernel) seconds() int32 { return int32(k.timeOfDay().Unix()) }

// setTime moves the guest's clock, and never the host's.
func (t *thread) setTime(sinceEpoch time.Duration) error {
	if !t.Superuser() {
		return abi.EPERM
	}
	t.k.slew = slew{}
	t.k.clockSkew += sinceEpoch - t.k.sinceEpoch()
	t.k.clockWasSet()
	return nil
}

// tick reads the clock, and returns the time since boot.
func (k *Kernel) tick() time.Duration {
	k.now = max(k.now, k.clock.Now().Sub(k.boot))
	return k.now
}

func (k *Kernel) timeOfDay() time.Time {
	now := k.clock.Now()
	return now.Add(k.clockSkew + k.slew.doneAt(now.Sub(k.boot)))
}
