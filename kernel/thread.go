package kernel

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// General registers with a role in the calling convention.
const (
	regRP     = 2
	regLTP    = 19 // a shared library's linkage table
	regNumber = 22 // the system call's number, and afterwards whether it failed
	regArg3   = 23
	regArg2   = 24
	regArg1   = 25
	regArg0   = 26
	regDP     = 27
	regRet0   = 28
	regRet1   = 29
	regSP     = 30
	regLink   = 31
)

// A thread is one flow of control in a process.
type thread struct {
	k   *Kernel   `save:"k"`
	p   *process  `save:"p"`
	cpu cpu.State `save:"cpu"`
	lwp `save:"lwp"`

	call    callState    `save:"call"`
	launch  *launch      `save:"launch"` // the program that a spawned process has yet to load
	sleeper wait.Sleeper `save:"-"`
	budget  int64        `save:"-"` // what is left of the time slice
	queued  bool         `save:"-"`
	dead    bool         `save:"dead"`
	dying   *coreDump    `save:"dying"` // the file that it writes before its process ends
	debug   threadTrace  `save:"debug"`

	mask      sigset         `save:"mask"`
	savedMask *sigset        `save:"savedMask"` // the mask to restore after sigsuspend
	inhibited int            `save:"inhibited"` // the depth of siginhibit calls
	pending   pendingSignals `save:"pending"`
	altStack  abi.Stack      `save:"altStack"`
}

func (p *process) newThread() *thread {
	p.lwps.lastID = p.newLwpID()
	t := &thread{k: p.k, p: p, lwp: lwp{id: p.lwps.lastID, scheduling: p.scheduling, binding: p.binding}}
	p.threads = append(p.threads, t)
	t.enqueue(&p.k.woken)
	return t
}

// end takes the thread out of whatever it was doing, for good.
func (t *thread) end() {
	t.dead = true
	if t.debug.stop != nil {
		t.forgetStop()
	}
	t.Wake()
	t.endCall()
}

func (t *thread) reg(n int) uint32         { return uint32(t.cpu.GR[n]) }
func (t *thread) setReg(n int, v uint32)   { t.cpu.GR[n] = uint64(int64(int32(v))) }
func (t *thread) space() *mem.Space        { return t.p.memory.space }
func (t *thread) setSecondResult(v uint32) { t.setReg(regRet1, v) }

// wideResult returns a 64-bit value in the two result registers.
func (t *thread) wideResult(v int64) (uint32, error) {
	t.setSecondResult(uint32(v))
	return uint32(v >> 32), nil
}

// faultError keeps a nil *mem.Fault from becoming a non-nil error.
func faultError(f *mem.Fault) error {
	if f == nil {
		return nil
	}
	return f
}

// Page 0 may be readable for the sake of old programs, but a null pointer is no argument to a call.
func nullFault(addr uint32, size int) error {
	if addr == 0 && size > 0 {
		return abi.EFAULT
	}
	return nil
}

func (t *thread) ReadBytes(addr uint32, data []byte) error {
	if err := nullFault(addr, len(data)); err != nil {
		return err
	}
	return faultError(t.space().Read(addr, data))
}

func (t *thread) WriteBytes(addr uint32, data []byte) error {
	return faultError(t.space().Write(addr, data))
}

// writable checks a result buffer before a call does something that it cannot undo.
func (t *thread) writable(addr uint32, size int) error {
	if size == 0 {
		return nil
	}
	return faultError(t.space().Touch(addr, uint32(size), mem.Write))
}

// Load fills a structure of package abi, a number, or a slice of either, from guest memory.
func (t *thread) Load(addr uint32, into any) error {
	size := binary.Size(into)
	data := slices.Grow(t.k.encoding[:0], size)[:size]
	if err := t.ReadBytes(addr, data); err != nil {
		return err
	}
	_, err := binary.Decode(data, binary.BigEndian, into)
	return err
}

// Store is the reverse of Load.
func (t *thread) Store(addr uint32, value any) error {
	data, err := appendEncoded(t.k.encoding[:0], value)
	if err != nil {
		return err
	}
	return t.WriteBytes(addr, data)
}

// StoreOptional is Store for a result that the caller may decline with a null pointer.
func (t *thread) StoreOptional(addr uint32, value any) error {
	if addr == 0 {
		return nil
	}
	return t.Store(addr, value)
}

// exchange serves the calls that take an optional new setting and give back the old one. It
// returns the new setting, or nil, having stored the old one.
func exchange[T any](t *thread, newAddr, oldAddr uint32, old T, check func(*T) error) (*T, error) {
	var setting *T
	if newAddr != 0 {
		setting = new(T)
		if err := t.Load(newAddr, setting); err != nil {
			return nil, err
		}
		if err := check(setting); err != nil {
			return nil, err
		}
	}
	if err := t.StoreOptional(oldAddr, old); err != nil {
		return nil, err
	}
	return setting, nil
}

// loadPath returns the path name at addr.
func (t *thread) loadPath(addr uint32) (string, error) {
	if addr == 0 {
		return "", abi.EFAULT
	}
	return t.LoadString(addr, abi.PATH_MAX)
}

// LoadString returns the string at addr.
func (t *thread) LoadString(addr uint32, limit int) (string, error) {
	s, fault := t.space().ReadString(addr, limit)
	if fault != nil && fault.Cause == mem.TooLong {
		return "", abi.ENAMETOOLONG
	}
	return s, faultError(fault)
}

// faultAsInvalid is for the calls whose pages answer a bad address with EINVAL.
func faultAsInvalid(err error) error {
	if _, faulted := errors.AsType[*mem.Fault](err); faulted && !wait.WillRetry(err) || errors.Is(err, abi.EFAULT) {
		return abi.EINVAL
	}
	return err
}
