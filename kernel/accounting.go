package kernel

import (
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// history is what accounting and auditing remember of one process. A child starts without any.
type history struct {
	UsedPrivilege  bool   `save:"UsedPrivilege"`
	PageTicks      int64  `save:"PageTicks"` // its resident pages, summed over its clock ticks
	AuditSuspended bool   `save:"AuditSuspended"`
	IdentifiedIn   uint32 `save:"IdentifiedIn"` // the number of the audit file that has its identification record
}

// maxAccountSize is the size of 5,000 blocks at which the accounting file takes no more.
const maxAccountSize = 5000 * 512

// compress returns a comp_t: 13 bits of fraction under 3 of an exponent of 8.
func compress(n int64) uint16 {
	const fractionBits = 13
	exponent := int64(0)
	for n = max(n, 0); n >= 1<<fractionBits; exponent++ {
		n = (n + 4) / 8
	}
	return uint16(min(exponent<<fractionBits|n, math.MaxUint16))
}

// account records a process that is ending; see acct(4).
func (p *process) account(status waitStatus) {
	log := p.k.admin.accounts
	if log == nil {
		return
	}
	if stat, err := log.node.Stat(); err != nil || stat.Size >= maxAccountSize {
		return
	}
	word := status.word()
	record := abi.Acct{
		Stat: byte(word | word>>8), UID: p.creds.UID.Real, GID: p.creds.GID.Real, TTY: p.terminalDevice(), Btime: int32(p.started.Unix()),
		Utime: compress(int64(p.usage.User / clockTick)), Stime: compress(int64(p.usage.System / clockTick)),
		Etime: compress(int64(p.k.timeOfDay().Sub(p.started) / clockTick)), Mem: compress(p.history.PageTicks), IO: compress(p.usage.Bytes),
	}
	if !p.execed {
		record.Flag |= abi.AFORK
	}
	if p.history.UsedPrivilege {
		record.Flag |= abi.ASU
	}
	copy(record.Comm[:], p.name)
	log.add(record)
}
