package kernel

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// meters count what the machine has done since it last booted.
type meters struct {
	Booted   time.Duration   `save:"Booted"` // on the kernel's clock, which a reboot does not reset
	User     time.Duration   `save:"User"`
	Nice     time.Duration   `save:"Nice"`
	System   time.Duration   `save:"System"`
	Switches int64           `save:"Switches"`
	Calls    [maxCalls]int64 `save:"Calls"`

	Load       [len(loadPeriods)]float64 `save:"Load"`
	LoadAt     time.Duration             `save:"LoadAt"`     // when Load was last brought up to date
	LoadDemand time.Duration             `save:"LoadDemand"` // the time that threads have since spent running or waiting to
}

var loadPeriods = [...]time.Duration{time.Minute, 5 * time.Minute, 15 * time.Minute}

// updateLoad folds the demand since the last update into the averages, so an idle machine needs no timer.
func (m *meters) updateLoad(now time.Duration) {
	span := now - m.LoadAt
	if span <= 0 {
		return
	}
	for i, period := range loadPeriods {
		kept := math.Exp(-float64(span) / float64(period))
		m.Load[i] = m.Load[i]*kept + (1-kept)*float64(m.LoadDemand)/float64(span)
	}
	m.LoadAt, m.LoadDemand = now, 0
}

func (s *scheduler) waitingToRun() int { return len(s.realtime) + len(s.woken) + len(s.preempted) }

// measure books a time slice that the thread has just had.
func (t *thread) measure(user, system time.Duration) {
	k, p, m := t.k, t.p, &t.k.meters
	if p.nice > abi.NZERO {
		m.Nice += user
	} else {
		m.User += user
	}
	m.System += system
	m.Switches++
	m.LoadDemand += (user + system) * time.Duration(1+k.waitingToRun())
	if k.now-m.LoadAt >= time.Second {
		m.updateLoad(k.now)
	}
	if p.memory == nil {
		return
	}
	if p.profile.Scale != 0 {
		t.sample(ticksCrossed(p.usage.User, user))
	}
	if n := ticksCrossed(p.usage.User+p.usage.System, user+system); n > 0 && k.admin.accounts != nil {
		p.history.PageTicks += int64(n) * pagesOf(p.memory.space.Resident())
	}
}

// ticksCrossed returns how many clock ticks fell in the last part of a total.
func ticksCrossed(total, last time.Duration) uint32 { return ticks(total) - ticks(total-last) }

func (m *meters) calls(numbers ...int) (sum int64) {
	for _, number := range numbers {
		sum += m.Calls[number]
	}
	return sum
}

// A profile is a histogram of the program counter; see profil(2). A Scale of zero turns it off.
type profile struct {
	Buffer uint32 `save:"Buffer"`
	Size   uint32 `save:"Size"`
	Offset uint32 `save:"Offset"`
	Scale  uint32 `save:"Scale"`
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
	err := t.ReadBytes(pr.Buffer+uint32(at), counter[:])
	if err == nil {
		binary.BigEndian.PutUint16(counter[:], binary.BigEndian.Uint16(counter[:])+uint16(count))
		err = t.WriteBytes(pr.Buffer+uint32(at), counter[:])
	}
	if err != nil && !wait.WillRetry(err) {
		*pr = profile{}
	}
}
