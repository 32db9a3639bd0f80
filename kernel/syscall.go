package kernel

import (
	"errors"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A handler carries out a system call. Its error is an abi.Errno, a *mem.Fault, vfs.ErrPending, or
// one of the outcomes in park.go. A handler that parks, or meets vfs.ErrPending, is called again
// from the top: it must have changed nothing, or have noted its progress in t.call.
type handler func(t *thread, a args) (uint32, error)

// support says how much of its manual page a call carries out.
type support struct {
	level string
	note  string
}

var full = support{level: "full"}

func partial(note string) support { return support{"partial", note} }

// absent marks a call that checks its arguments, and then answers as a system without its facility does.
func absent(note string) support { return support{"absent", note} }

// A row is one system call. The letters of kinds describe its argument words, for reading and tracing:
// d signed, u unsigned, x hexadecimal, o octal, s string, g signal, _ unused; qq is a 64-bit number.
type row struct {
	number  uint32
	name    string
	kinds   string
	handler handler
	support support
}

// syscalls is indexed by number. Each sys_*.go file registers its family.
var syscalls [1024]*row

func register(rows []row) {
	for i := range rows {
		syscalls[rows[i].number] = &rows[i]
	}
}

// args holds a call's argument words.
type args [8]uint32

func (a args) int(i int) int32 { return int32(a[i]) }

// wide returns the 64-bit argument in words i and i+1, of which the second is the high half.
func (a args) wide(i int) int64 { return int64(a[i+1])<<32 | int64(a[i]) }

// offset returns an off_t argument, which the 64-bit form of a call moves to the next pair of words.
func (a args) offset(i int, wide bool) int64 {
	if wide {
		return a.wide(i + i&1)
	}
	return int64(a.int(i))
}

const (
	registerArgs = 4
	firstArgSlot = 36 // argument i has its place at sp - firstArgSlot - 4*i
)

func (t *thread) loadArgs(count int) (a args, err error) {
	for i := range min(count, registerArgs) {
		a[i] = t.reg(regArg0 - i)
	}
	for i := registerArgs; i < count; i++ {
		var fault *mem.Fault
		if a[i], fault = t.space().Read32(t.reg(regSP) - firstArgSlot - 4*uint32(i)); fault != nil {
			return a, fault
		}
	}
	return a, nil
}

// syscall starts the call that the registers describe, or tries a parked one again.
func (t *thread) syscall() {
	t.budget -= callCost
	number := t.reg(regNumber)
	if number >= uint32(len(syscalls)) || syscalls[number] == nil {
		t.unknownCall(number)
		return
	}
	if t.cancel.Word != 0 && t.takeCancellation(true) {
		return
	}
	call := syscalls[number]
	t.call.Active = true
	if t.p.trace != nil && t.stopBeforeCall(number) {
		return
	}
	a, err := t.loadArgs(len(call.kinds))
	var traced string
	if t.k.trace != nil {
		traced = t.describeCall(call, a)
	}
	audited := t.auditedArguments(call, a)
	var result uint32
	if err == nil {
		result, err = call.handler(t, a)
	}
	switch {
	case err == nil:
	case errors.Is(err, errParked), errors.Is(err, errInterrupted) && t.unreportedSignals() != 0:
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
	case errors.Is(err, errInterrupted):
		t.interruptCall(number)
	default:
		t.fail(errnoOf(err))
	}
	if t.p.trace != nil {
		t.stopAfterCall(call, a, err)
	}
	if len(t.k.streamWatches) > 0 {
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
		held.release(t.k)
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

// willRetry reports whether a handler's error means that the call is to be tried again.
func willRetry(err error) bool { return errors.Is(err, errParked) || errors.Is(err, vfs.ErrPending) }

// unknownCall fails a call that has no row. If HP-UX has it, the user is told, once for each process.
func (t *thread) unknownCall(number uint32) {
	t.endCall()
	t.fail(abi.ENOSYS)
	name, exists := syscallNames[number]
	t.tracef("%s[%d]() = -1 ENOSYS", name, number)
	if !exists {
		if t.p.actions[abi.SIGSYS].Handler == abi.SIG_DFL {
			t.p.report("it made system call %d, which Quadrant lacks; it may be for another release of HP-UX", number)
		}
		t.signal(kernelSignal(abi.SIGSYS))
	} else if !t.p.reported[number] {
		t.p.reported[number] = true
		t.p.report("the system call %s (%d) is not implemented", name, number)
	}
}

// variant makes a handler from a function that serves two forms of a call, such as stat and lstat.
func variant[T any](form T, f func(*thread, args, T) (uint32, error)) handler {
	return func(t *thread, a args) (uint32, error) { return f(t, a, form) }
}

// The forms of a call that has a twin with 64-bit offsets.
const (
	narrow = false
	wide   = true
)
