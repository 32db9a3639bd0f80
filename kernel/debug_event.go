package kernel

import (
	"errors"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// A callStage is how far a traced thread has come in starting a call.
type callStage uint8

const (
	callNew     callStage = iota
	callEntered           // its entry has been reported
	callCleared           // and so has the event of its own, such as TTEVT_EXIT
	callBegun             // its handler has run
)

// maskedSignals returns the signals of which the debugger does not want to hear.
func (t *thread) maskedSignals() sigset {
	masked := only(abi.SIGKILL)
	if mask := t.p.trace.mask; mask.Events&abi.TTEVT_SIGNAL != 0 {
		masked |= mask.Signals
	} else if t.debug.mask.Events&abi.TTEVT_SIGNAL != 0 {
		masked |= t.debug.mask.Signals
	}
	return masked
}

// unreportedSignals returns the signals that the debugger must see before the thread acts on them.
func (t *thread) unreportedSignals() sigset {
	if t.p.trace == nil {
		return 0
	}
	return t.deliverable() &^ (t.maskedSignals() | t.debug.passed)
}

// serveDebugger does what tracing asks of a thread between instructions, and reports whether there was anything.
func (t *thread) serveDebugger() bool {
	t.debug.passed &= t.pending.Set
	switch held, signals := t.debug.fault, t.unreportedSignals(); {
	case t.deliverable().has(abi.SIGKILL):
		t.p.exit(killedBy(abi.SIGKILL))
	case held != nil:
		t.debug.fault = nil
		t.deliverFault(held.Fault, cpu.Stop{Addr: held.Addr, Instruction: held.Instruction})
	case t.debug.step == stepDone && !t.call.Active && t.cpu.PC&^mem.PageMask != cpu.GatewayPage:
		t.stopForSignal(abi.Siginfo{Signo: abi.SIGTRAP, Code: abi.TRAP_TRACE, Pid: t.cpu.PC})
	case signals != 0:
		t.stopForSignal(t.dequeue(signals))
	default:
		return false
	}
	return true
}

func (t *thread) stopForSignal(info abi.Siginfo) *traceStop {
	stop := t.stopFor(abi.TTEVT_SIGNAL, info.Signo, abi.TtraceSignal{
		Signo: int32(info.Signo), Flags: abi.TTSF_USERSIGINFO, Action: uint64(t.p.actions[info.Signo].Handler), Info: info,
	})
	stop.Signal = info
	return stop
}

// raiseFault offers a fault to the debugger, if there is one, before the program.
func (t *thread) raiseFault(f fault, stop cpu.Stop) {
	if t.p.trace == nil || t.maskedSignals().has(f.signal) {
		t.deliverFault(f, stop)
		return
	}
	t.stopForSignal(abi.Siginfo{Signo: f.signal, Code: f.code, Pid: stop.Addr}).Fault = &heldFault{f, stop.Addr, stop.Instruction}
}

func (trace *tracing) selects(number uint32) bool {
	listed := int(number/8) < len(trace.calls) && trace.calls[number/8]>>(number%8)&1 != 0
	return len(trace.calls) == 0 || listed != trace.inverted
}

// entryEvents are reported before their calls do anything.
var entryEvents = map[uint32]uint32{
	abi.SYS_exit: abi.TTEVT_EXIT, abi.SYS_lwp_exit: abi.TTEVT_LWP_EXIT, abi.SYS_lwp_detached_exit: abi.TTEVT_LWP_EXIT,
	abi.SYS_lwp_terminate: abi.TTEVT_LWP_TERMINATE, abi.SYS_lwp_abort_syscall: abi.TTEVT_LWP_ABORT_SYSCALL,
}

// stopBeforeCall reports whether the thread has stopped on its way into a call, which it tries again when it goes on.
func (t *thread) stopBeforeCall(number uint32) bool {
	if t.call.Traced == callNew {
		event := uint32(abi.TTEVT_SYSCALL_ENTRY)
		if t.debug.restarting {
			event = abi.TTEVT_SYSCALL_RESTART
		}
		t.call.Traced, t.debug.restarting = callEntered, false
		if t.wants(event) && t.p.trace.selects(number) {
			t.stopFor(event, abi.SIGTRAP, abi.TtraceSyscall{})
			return true
		}
	}
	if event := entryEvents[number]; t.call.Traced == callEntered && t.wants(event) {
		t.call.Traced = callCleared
		switch first := int32(t.reg(regArg0)); event {
		case abi.TTEVT_EXIT:
			t.stopFor(event, abi.SIGTRAP, abi.TtraceExit{Code: first}).State.Flags |= abi.TTS_ATEXIT
		case abi.TTEVT_LWP_EXIT:
			t.stopFor(event, abi.SIGTRAP, abi.TtraceExit{})
		default:
			t.stopFor(event, abi.SIGTRAP, abi.TtraceThread{Target: first})
		}
		return true
	}
	if t.call.Traced = callBegun; isExec(number) {
		t.debug.execPath, _ = t.loadPath(t.reg(regArg0))
	}
	return false
}

func isExec(number uint32) bool { return number == abi.SYS_execve || number == abi.SYS_execv }

// stopAfterCall reports the end of a call, whose results are in the registers.
func (t *thread) stopAfterCall(number uint32, a args, err error) {
	trace := t.p.trace
	if t.dead || t.dying != nil || t.debug.stop != nil {
		return
	}
	result := abi.TtraceSyscall{Results: [2]int64{int64(int32(t.reg(regRet0))), int64(int32(t.reg(regRet1)))}}
	execed := isExec(number) && errors.Is(err, errNoReturn)
	switch {
	case execed:
		trace.path, result = t.debug.execPath, abi.TtraceSyscall{}
	case errors.Is(err, errNoReturn):
		t.debug.restarting = number == abi.SYS_sigcleanup && t.cpu.PC == gatewayCall
	case errors.Is(err, wait.ErrInterrupted):
		result = abi.TtraceSyscall{Results: [2]int64{-1}, Errno: int32(abi.EINTR)}
	case err != nil:
		result = abi.TtraceSyscall{Results: [2]int64{-1}, Errno: int32(errnoOf(err))}
	}
	var stop *traceStop
	switch {
	case execed && t.wants(abi.TTEVT_EXEC):
		stop = t.stopFor(abi.TTEVT_EXEC, abi.SIGTRAP, abi.TtraceExec{PathLen: int32(len(trace.path))})
	case number == abi.SYS_vfork && err == nil && t.wants(abi.TTEVT_VFORK):
		if !trace.threaded { // ttrace has reported it already
			t.stopForFork(abi.TTEVT_VFORK, abi.TtraceFork{Pid: int32(t.reg(regRet0)), IsParent: 1})
		}
	case number == abi.SYS_lwp_create && err == nil && t.wants(abi.TTEVT_LWP_CREATE):
		stop = t.stopFor(abi.TTEVT_LWP_CREATE, abi.SIGTRAP, abi.TtraceThread{Target: t.p.lwps.lastID})
	case t.wants(abi.TTEVT_SYSCALL_RETURN) && trace.selects(number):
		stop = t.stopFor(abi.TTEVT_SYSCALL_RETURN, abi.SIGTRAP, result)
	case execed && !t.maskedSignals().has(abi.SIGTRAP):
		t.stopForSignal(kernelSignal(abi.SIGTRAP))
	}
	if stop != nil {
		t.k.describeArguments(&stop.State, number, a)
	}
}

func (t *thread) stopForFork(event uint32, other abi.TtraceFork) {
	t.stopFor(event, abi.SIGTRAP, other).Other = other.Pid
}

// traceFork hands a new process, whose thread is c, to its parent's debugger.
func (t *thread) traceFork(c *thread) {
	trace, event := t.p.trace, uint32(abi.TTEVT_FORK)
	if c.p.borrower {
		event = abi.TTEVT_VFORK
	}
	if trace.threaded && !t.hasOption(abi.TTEO_NOSTRCCHLD) || !trace.threaded && t.wants(event) {
		c.p.startTracing(trace.tracer, trace.threaded, trace.attached)
		c.p.trace.path = trace.path
		if t.hasOption(abi.TTEO_PROC_INHERIT) {
			c.p.trace.mask, c.p.trace.calls, c.p.trace.inverted = trace.mask, trace.calls, trace.inverted
		}
		c.inheritEvents(t)
	}
	if !t.wants(event) {
		return
	}
	if trace.threaded || event == abi.TTEVT_FORK {
		t.stopForFork(event, abi.TtraceFork{Pid: c.p.pid, Lwpid: c.id, IsParent: 1})
	}
	if c.p.trace != nil {
		c.stopForFork(event, abi.TtraceFork{Pid: t.p.pid, Lwpid: t.id})
	}
}

func (t *thread) inheritEvents(creator *thread) {
	if creator.p.trace != nil && creator.hasOption(abi.TTEO_LWP_INHERIT) {
		t.debug.mask = creator.debug.mask
	}
}
