package abi

import (
	"encoding/binary"
	"testing"
)

// The sizes are those of HP-UX 11.00; docs/reference/unconfirmed.md names the source.
func TestSizes(t *testing.T) {
	for _, c := range []struct {
		value any
		size  int
	}{
		{Stat{}, 104}, {Stat64{}, 120}, {Flock{}, 16}, {Flock64{}, 32}, {Dirent{}, 264},
		{Statfs{}, 64}, {Statvfs{}, 152}, {Statvfs64{}, 176}, {Ustat{}, 24}, {Rusage{}, 76},
		{Sigaction{}, 40}, {Siginfo{}, 64}, {SaveState{}, 1152}, {Ucontext{}, 1240}, {Sigcontext{}, 1392},
		{Termios{}, 36}, {Termio{}, 18}, {Sgttyb{}, 8}, {Utsname{}, 60}, {Timeb{}, 12},
		{IpcPerm{}, 48}, {MsqidDs{}, 104}, {SemidDs{}, 84}, {ShmidDs{}, 104},
	} {
		if got := binary.Size(c.value); got != c.size {
			t.Errorf("%T is %d bytes, want %d", c.value, got, c.size)
		}
	}
}
