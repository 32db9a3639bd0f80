package kernel

import (
	"errors"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A handler carries out a system call. Its error is an abi.Errno, a *mem.Fault, vfs.ErrPending,
// errNoReturn or an outcome of package wait. A handler that parks, or meets vfs.ErrPending, is called
// again from the top: it must have changed nothing, or have noted its progress in t.call.
type handler func(t *thread, a args) (uint32, error)

// maxCalls bounds the numbers of system calls.
const maxCalls = 1024

// A row is one system call. One without a handler is missing.
type row struct {
	name    string
	kinds   string // a letter for each argument word
	handler handler
	traits  traits
	support support
	note    string // how it falls short of its manual page
}

// support says how much of its manual page a call carries out.
type support uint8

const (
	missing support = iota
	full
	partial
	absent // it checks its arguments, and then answers as a system without its facility does
)

// traits are what a row says of its call besides. The first four tell apart the calls that share a handler.
type traits uint8

const (
	large        traits = 1 << iota // it has 64-bit file offsets
	xopen                           // it is X/Open's form of a socket call
	byDescriptor                    // its first argument is a descriptor in place of a path
	noFollow                        // it does not follow a symbolic link at the end of its path
	rootOnly                        // it gives everyone but the superuser EPERM
	cancels                         // it is a cancellation point
	noRestart                       // its purpose or its timeout makes SA_RESTART meaningless
)

// row returns the call of a number, or nil if it has no handler.
func (k *Kernel) row(number uint32) *row {
	if number >= maxCalls || k.calls[number].handler == nil {
		return nil
	}
	return &k.calls[number]
}

// syscall starts the call that the registers describe, or tries a parked one again.
func (t *thread) syscall() {
	t.budget -= callCost
	number := t.reg(regNumber)
	call := t.k.row(number)
	if call == nil {
		t.unknownCall(number)
		return
	}
	if t.cancel.Word != 0 && t.takeCancellation(true) {
		return
	}
	t.call.Active = true
	if t.p.trace != nil && t.stopBeforeCall(number) {
		return
	}
	var a args
	err := t.loadArgs(call, &a)
	var traced string
	if t.k.trace != nil {
		traced = t.describeCall(call, a)
	}
	var audited []byte
	if t.p.audited() {
		audited = t.auditedArguments(number, a)
	}
	if err == nil && a.has(rootOnly) && !t.Superuser() {
		err = abi.EPERM
	}
	var result uint32
	if err == nil {
		result, err = call.handler(t, a)
	}
	switch {
	case err == nil:
	case errors.Is(err, wait.ErrParked), errors.Is(err, wait.ErrInterrupted) && t.unreportedSignals() != 0:
		return
	case errors.Is(err, vfs.ErrPending):
		_ = t.park(&t.k.storage)
		return
	}
	if t.k.trace != nil {
		t.traceResult(traced, result, err)
	}
	t.k.meters.Calls[number]++
	if audited != nil {
		t.auditCall(number, audited, err)
	}
	t.endCall()
	switch {
	case err == nil:
		t.succeed(result)
	case errors.Is(err, errNoReturn):
	case errors.Is(err, wait.ErrInterrupted):
		t.interruptCall(number)
	default:
		t.fail(errnoOf(err))
	}
	if t.p.trace != nil {
		t.stopAfterCall(number, a, err)
	}
	if t.k.streams.Watched() {
		t.k.signalStreams()
	}
}

func (t *thread) endCall() {
	if t.call.Import != nil {
		t.call.Import.Abandon()
	}
	held := t.call.File
	t.call = callState{}
	if held != nil {
		held.Release(t.k.machine())
	}
}

func (t *thread) succeed(result uint32) {
	t.setReg(regNumber, 0)
	t.setReg(regRet0, result)
	t.cpu.Jump(t.reg(regLink))
}

func (t *thread) fail(errno abi.Errno) {
	t.succeed(uint32(errno))
	t.setReg(regNumber, 1)
}

func errnoOf(err error) abi.Errno {
	if errno, plain := err.(abi.Errno); plain { //nolint:errorlint // the usual case, which need not allocate
		return errno
	}
	var errno abi.Errno
	var fault *mem.Fault
	switch {
	case errors.Is(err, mem.ErrNoMemory):
		return abi.ENOMEM
	case errors.As(err, &fault):
		return abi.EFAULT
	case errors.As(err, &errno):
		return errno
	}
	return abi.EIO
}

// unknownCall fails a call that has no handler. If HP-UX has it, the user is told, once for each process.
func (t *thread) unknownCall(number uint32) {
	t.endCall()
	t.fail(abi.ENOSYS)
	name := t.k.callName(number)
	t.tracef("%s[%d]() = -1 ENOSYS", name, number)
	if name == "" {
		if t.p.actions[abi.SIGSYS].Handler == abi.SIG_DFL {
			t.p.report("it made system call %d, which Quadrant lacks; it may be for another release of HP-UX", number)
		}
		t.signal(kernelSignal(abi.SIGSYS))
	} else if !t.p.reported[number] {
		t.p.reported[number] = true
		t.p.report("the system call %s (%d) is not implemented", name, number)
	}
}

// The forms of a call that has a twin with 64-bit offsets.
const (
	narrow = false
	wide   = true
)

// callName returns "" for a number that is no call of HP-UX's or ours.
func (k *Kernel) callName(number uint32) string {
	if number >= maxCalls {
		return ""
	}
	return k.calls[number].name
}
