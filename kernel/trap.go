package kernel

import (
	"errors"
	"fmt"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// Entry points in the gateway page.
const (
	gatewayCall = cpu.GatewayPage + 4
	// gatewaySignalReturn is where a handler returns to if no library has called sigsetreturn.
	gatewaySignalReturn = cpu.GatewayPage + 0x100
)

// The processor's interruption numbers, which a handler without SA_SIGINFO gets as its code.
const (
	trapIllegal     = 8
	trapBreak       = 9
	trapPrivileged  = 10
	trapOverflow    = 12
	trapConditional = 13
	trapAssist      = 14
	trapPageFault   = 15
	trapProtection  = 18
)

// A fault is a signal that an instruction caused.
type fault struct {
	signal abi.Signal `save:"signal"`
	code   int32      `save:"code"`
	trap   uint32     `save:"trap"`
	cause  string     `save:"cause"`
}

var faults = map[cpu.StopKind]fault{
	cpu.StopUnaligned:   {abi.SIGBUS, abi.BUS_ADRALN, trapProtection, "unaligned access"},
	cpu.StopIllegal:     {abi.SIGILL, abi.ILL_ILLOPC, trapIllegal, "illegal instruction"},
	cpu.StopPrivileged:  {abi.SIGILL, abi.ILL_PRVOPC, trapPrivileged, "privileged instruction"},
	cpu.StopBreak:       {abi.SIGTRAP, abi.TRAP_BRKPT, trapBreak, "break instruction"},
	cpu.StopOverflow:    {abi.SIGFPE, abi.FPE_INTOVF, trapOverflow, "integer overflow"},
	cpu.StopConditional: {abi.SIGFPE, abi.FPE_INTDIV, trapConditional, "division by zero, or another trap on condition"},
	cpu.StopGateway:     {abi.SIGILL, abi.ILL_ILLADR, trapIllegal, "no such entry in the gateway page"},
}

// trap acts on the engine's reason for stopping.
func (t *thread) trap(stop cpu.Stop) {
	switch {
	case stop.Kind == cpu.StopGateway && t.cpu.PC == gatewayCall:
		t.syscall()
	case stop.Kind == cpu.StopGateway && t.cpu.PC == gatewaySignalReturn:
		t.setReg(regNumber, abi.SYS_sigcleanup)
		t.cpu.Jump(gatewayCall)
	case stop.Kind == cpu.StopFault && errors.Is(stop.Fault, vfs.ErrPending):
		_ = t.park(&t.k.storage)
	case stop.Kind == cpu.StopFault && stop.Fault.Cause == mem.OutOfMemory && t.k.trimPages(0):
	case stop.Kind == cpu.StopFault:
		t.raiseFault(t.memoryFault(stop.Fault), stop)
	case stop.Kind == cpu.StopPrivileged && t.setThreadPointer(stop.Instruction):
	case stop.Kind == cpu.StopFloat:
		t.raiseFault(floatFault(stop.Exceptions), stop)
	default:
		t.raiseFault(faults[stop.Kind], stop)
	}
}

func (t *thread) memoryFault(f *mem.Fault) fault {
	access := map[mem.Prot]string{mem.Read: "read", mem.Write: "write", mem.Exec: "execution"}[f.Access]
	switch f.Cause {
	case mem.Protection:
		return fault{abi.SIGBUS, t.p.number(busAddressError), trapProtection, access + " of protected memory"}
	case mem.OutOfMemory:
		return fault{abi.SIGBUS, t.p.number(busObjectError), trapPageFault, "the machine is out of memory"}
	case mem.PagerFailed:
		return fault{abi.SIGBUS, t.p.number(busObjectError), trapPageFault, fmt.Sprintf("%s of a mapped file (%v)", access, f.Err)}
	}
	if end := t.p.memory.stackEnd; f.Addr >= end && t.reg(regSP) >= end-mem.PageSize && f.Addr < sharedBase {
		return fault{abi.SIGSEGV, abi.SEGV_MAPERR, trapPageFault, "stack overflow"}
	}
	return fault{abi.SIGSEGV, abi.SEGV_MAPERR, trapPageFault, access + " of unmapped memory"}
}

func floatFault(exceptions uint8) fault {
	code, cause := int32(abi.FPE_FLTRES), "inexact result"
	switch {
	case exceptions&cpu.FloatInvalid != 0:
		code, cause = abi.FPE_FLTINV, "invalid operation"
	case exceptions&cpu.FloatDivideByZero != 0:
		code, cause = abi.FPE_FLTDIV, "division by zero"
	case exceptions&cpu.FloatOverflow != 0:
		code, cause = abi.FPE_FLTOVF, "overflow"
	case exceptions&cpu.FloatUnderflow != 0:
		code, cause = abi.FPE_FLTUND, "underflow"
	}
	return fault{abi.SIGFPE, code, trapAssist, "floating-point " + cause}
}

// deliverFault enters the fault's handler. Without one that can run, the process dies: ignoring the
// signal would only repeat the instruction.
func (t *thread) deliverFault(f fault, stop cpu.Stop) {
	t.budget -= callCost
	in := interruption{trap: f.trap, addr: stop.Addr, instruction: stop.Instruction}
	if t.p.actions[f.signal].catches() && !t.mask.has(f.signal) {
		info := abi.Siginfo{Signo: f.signal, Code: f.code, Pid: stop.Addr}
		t.enterHandler(info, in)
		return
	}
	t.p.report("%v: %s at address %#08x, pc %s", f.signal, f.cause, stop.Addr, t.describePC())
	t.die(f.signal, in)
}

// describePC names the instruction that the thread is at, or its caller if that is in no program.
func (t *thread) describePC() string {
	if symbol := t.symbolize(t.cpu.PC); symbol != "" {
		return fmt.Sprintf("%#08x in %s", t.cpu.PC, symbol)
	}
	if caller := t.symbolize(t.reg(regRP) &^ 3); caller != "" {
		return fmt.Sprintf("%#08x, called from %s", t.cpu.PC, caller)
	}
	return fmt.Sprintf("%#08x", t.cpu.PC)
}
