package kernel

import (
	"encoding/binary"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	register([]row{{abi.SYS_profil, "profil", "xuxx", sysProfil, partial("a tick's sample is taken at the end of its time slice")}})
}

// A profile is a histogram of the program counter; see profil(2). A Scale of zero turns it off.
type profile struct {
	Buffer uint32 `save:"Buffer"`
	Size   uint32 `save:"Size"`
	Offset uint32 `save:"Offset"`
	Scale  uint32 `save:"Scale"`
}

func sysProfil(t *thread, a args) (uint32, error) {
	t.p.profile = profile{}
	if a[3] > 1 {
		t.p.profile = profile{a[0], a[1], a[2], a[3]}
	}
	return 0, nil
}

// sample adds clock ticks to the counter for the place where the thread is.
func (t *thread) sample(count uint32) {
	const counterSize, coreClock = 2, 2
	pr, pc := &t.p.profile, t.cpu.PC
	if t.call.Active {
		pc = t.reg(regLink)
	}
	at := uint64(pc&^userPrivilege-pr.Offset) * uint64(pr.Scale) >> 16 &^ (counterSize - 1)
	if pr.Scale == coreClock {
		at = 0
	}
	if count == 0 || pr.Scale != coreClock && pc < pr.Offset || at+counterSize > uint64(pr.Size) {
		return
	}
	var counter [counterSize]byte
	err := t.readBytes(pr.Buffer+uint32(at), counter[:])
	if err == nil {
		binary.BigEndian.PutUint16(counter[:], binary.BigEndian.Uint16(counter[:])+uint16(count))
		err = t.writeBytes(pr.Buffer+uint32(at), counter[:])
	}
	if err != nil && !willRetry(err) {
		*pr = profile{}
	}
}
