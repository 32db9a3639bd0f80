package kernel

import (
	"encoding/binary"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

const (
	stackAlign    = 64
	userPrivilege = 3
	plabelBit     = 2
)

// Places in a signal frame; see abi.Sigcontext.
var (
	frameSize     = uint32(binary.Size(abi.Sigcontext{}))
	contextOffset = uint32(40)
	infoOffset    = contextOffset + uint32(binary.Size(abi.Ucontext{}))
)

// An interruption is what a signal handler broke into: a call, a faulting instruction, or neither.
type interruption struct {
	syscall                 uint32
	trap, addr, instruction uint32
}

func alignUp(n, alignment uint32) uint32 { return (n + alignment - 1) &^ (alignment - 1) }

func (t *thread) onAltStack() bool { return t.reg(regSP)-t.altStack.SP < t.altStack.Size }

// altStackState returns the alternate stack as sigaltstack reports it.
func (t *thread) altStackState() abi.Stack {
	state := t.altStack
	if t.onAltStack() {
		state.Flags = abi.SS_ONSTACK
	} else if state.Size == 0 {
		state.Flags = abi.SS_DISABLE
	}
	return state
}

// function resolves a function pointer, which may be a plabel, to an address and a linkage table.
func (t *thread) function(pointer uint32) (addr, ltp uint32, err error) {
	if pointer&plabelBit == 0 {
		return pointer, t.reg(regLTP), nil
	}
	var label [2]uint32
	err = t.Load(pointer&^3, label[:])
	return label[0], label[1], err
}

// enterHandler saves the thread's state in a frame on its stack, and calls the signal's handler.
func (t *thread) enterHandler(info abi.Siginfo, in interruption) {
	p, sig := t.p, info.Signo
	act := p.actions[sig]
	t.tracef("%v to handler %#x", sig, act.Handler)
	t.budget -= callCost

	base := t.reg(regSP)
	if act.Flags&abi.SA_ONSTACK != 0 && t.altStack.Size != 0 && !t.onAltStack() {
		base = t.altStack.SP
	}
	sp := alignUp(base+frameSize, stackAlign)
	frame := sp - frameSize
	arguments := [3]uint32{uint32(sig), in.trap, frame}
	if act.Flags&abi.SA_SIGINFO != 0 {
		arguments = [3]uint32{uint32(sig), frame + infoOffset, frame + contextOffset}
	}

	context := t.signalContext(info, in)
	context.Args = [4]uint32{0, arguments[2], arguments[1], arguments[0]}
	context.Frame = abi.FrameMarker{ERP: p.signalReturn, CRP: p.signalReturn, PSP: frame}
	entry, ltp, err := t.function(act.Handler)
	if err == nil {
		err = t.Store(frame, &context)
	}
	if wait.WillRetry(err) {
		// The frame or the plabel is in a file page that has not arrived. A fault recurs by itself.
		if in.trap == 0 {
			t.pending.add(info)
			t.call.Active = in.syscall != 0
		}
		_ = t.park(&t.k.storage)
		return
	}
	if err != nil {
		p.report("SIGSEGV: cannot call the handler of %v (%v), pc %s", sig, err, t.describePC())
		t.die(abi.SIGSEGV, interruption{})
		return
	}

	t.savedMask = nil
	t.mask |= act.Mask
	if act.Flags&(abi.SA_NODEFER|abi.SA_RESETHAND) == 0 {
		t.mask |= only(sig)
	}
	if act.Flags&abi.SA_RESETHAND != 0 && !keepOnCapture.has(sig) {
		p.actions[sig] = action{}
	}
	p.usage.Signals++
	for i, argument := range arguments {
		t.setReg(regArg0-i, argument)
	}
	t.setReg(regSP, sp)
	t.setReg(regRP, p.signalReturn)
	t.setReg(regLTP, ltp)
	t.cpu.Nullify = false
	t.cpu.Jump(entry)
}

func (t *thread) signalContext(info abi.Siginfo, in interruption) abi.Sigcontext {
	mask := t.mask
	if t.savedMask != nil {
		mask = *t.savedMask
	}
	c := abi.Sigcontext{
		Syscall: int32(in.syscall), Mask: uint32(mask), SyscallAction: abi.SIG_RETURN,
		Rval1: t.reg(regRet0), Rval2: t.reg(regRet1), Info: info,
		Context: abi.Ucontext{Mcontext: t.saveState(), Sigmask: mask.guest(), Stack: t.altStackState()},
	}
	if t.onAltStack() {
		c.Onstack = 1
	}
	state := &c.Context.Mcontext
	switch {
	case in.syscall != 0:
		state.Flags |= abi.SS_INSYSCALL
		for i := range c.Arg {
			c.Arg[i] = t.reg(regArg0 - i)
		}
		if t.p.actions[info.Signo].Flags&abi.SA_RESTART != 0 && t.k.calls[in.syscall].traits&noRestart == 0 {
			c.SyscallAction = abi.SIG_RESTART
		}
	case in.trap != 0:
		state.Flags |= abi.SS_INTRAP
		state.IIR, state.IOR = in.instruction, in.addr
	default:
		state.Flags |= abi.SS_ININT
	}
	return c
}

// leaveHandler restores the state in the frame that the handler's frame marker points to.
func (t *thread) leaveHandler() error {
	var frame uint32
	var c abi.Sigcontext
	err := t.Load(t.reg(regSP)-4, &frame)
	if err == nil {
		err = t.Load(frame, &c)
	}
	if wait.WillRetry(err) {
		return err
	}
	if err != nil {
		t.p.report("SIGSEGV: a signal handler returned through a damaged frame (%v)", err)
		t.die(abi.SIGSEGV, interruption{})
		return errNoReturn
	}
	// A handler may change the mask in either of its two places.
	mask := sigsetOf(c.Context.Sigmask)
	if original := c.Context.Mcontext.Reserved[reservedMask]; c.Mask != original {
		mask = mask.withLowWord(c.Mask)
	}
	t.mask = mask.blockable()
	t.restoreState(&c.Context.Mcontext)
	if c.Syscall != 0 && c.SyscallAction != abi.SIG_RESTART && t.cpu.PC == gatewayCall {
		t.fail(abi.EINTR)
	}
	return errNoReturn
}

// Words of abi.SaveState.Reserved that hold what the architected words do not.
const (
	reservedHighPSW = iota
	reservedMask
)

func (t *thread) saveState() abi.SaveState {
	c := &t.cpu
	s := abi.SaveState{
		Flags: abi.SS_ARGSVALID, SAR: c.SAR, PCHead: c.PC | userPrivilege, PCTail: c.NextPC | userPrivilege,
		PSW: uint32(c.PSW()), SR4: c.SR[4], SR0to3: [4]uint32(c.SR[:4]), SR5to7: [3]uint32(c.SR[5:]),
		CR27: uint32(c.CR27), FR: c.FR, Wide: c.GR,
	}
	s.Reserved[reservedHighPSW] = uint32(c.PSW() >> 32)
	s.Reserved[reservedMask] = uint32(t.mask)
	if t.savedMask != nil {
		s.Reserved[reservedMask] = uint32(*t.savedMask)
	}
	for i := range s.GR {
		s.GR[i] = uint32(c.GR[i+1])
	}
	return s
}

// restoreState takes each register's low half from the narrow copy, which is the one handlers edit.
func (t *thread) restoreState(s *abi.SaveState) {
	c := &t.cpu
	for i, low := range s.GR {
		c.GR[i+1] = s.Wide[i+1]>>32<<32 | uint64(low)
	}
	c.FR, c.SAR = s.FR, s.SAR&63
	c.PC, c.NextPC = s.PCHead&^userPrivilege, s.PCTail&^userPrivilege
	copy(c.SR[:], s.SR0to3[:])
	c.SetPSW(uint64(s.Reserved[reservedHighPSW])<<32 | uint64(s.PSW))
}
