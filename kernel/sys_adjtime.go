package kernel

import (
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	register([]row{{abi.SYS_adjtime, "adjtime", "xx", sysAdjtime, full}})
}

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
			if t.parked && t.call.Deadline != 0 {
				t.wake()
			}
		}
	}
}

func sysAdjtime(t *thread, a args) (uint32, error) {
	k := t.k
	done := k.slew.doneAt(k.tick())
	delta, err := exchange(t, a[0], a[1], timevalOf(k.slew.Total-done), func(delta *abi.Timeval) error {
		switch {
		case !t.superuser():
			return abi.EPERM
		case delta.Sec > maxAdjustmentSecs || delta.Sec < -maxAdjustmentSecs:
			return abi.EINVAL
		}
		return nil
	})
	if delta != nil {
		k.clockSkew += done
		k.slew = slew{k.now, time.Duration(delta.Sec)*time.Second + time.Duration(delta.Usec)*time.Microsecond}
	}
	return 0, err
}
