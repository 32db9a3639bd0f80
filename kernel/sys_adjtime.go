package kernel

import (
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func sysAdjtime(t *thread, a args) (uint32, error) {
	deltaAddr, oldAddr := a.pointer(0), a.pointer(1)
	k := t.k
	done := k.slew.doneAt(k.tick())
	delta, err := exchange(t, deltaAddr, oldAddr, timevalOf(k.slew.Total-done), func(delta *abi.Timeval) error {
		switch {
		case !t.Superuser():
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
