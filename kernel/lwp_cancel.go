package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

// A cancellation is a request that a thread leave what it is doing, once the guest's word allows.
// The kernel decides when, so that no system call stub has to test for it.
type cancellation struct {
	Word     uint32 `save:"Word"`     // zero for no request
	Function uint32 `save:"Function"` // which does not return
}

// atCancellationPoint reports whether the call that the registers describe may be abandoned.
func (t *thread) atCancellationPoint() bool {
	switch number := t.reg(regNumber); number {
	case abi.SYS_ksleep:
		return t.reg(regArg0)&abi.KSLEEP_CANCELLATION != 0 && !t.call.Channel.Woken
	case abi.SYS_fcntl, abi.SYS_fcntl64:
		return t.reg(regArg1) == abi.F_SETLKW || t.reg(regArg1) == abi.F_SETLKW64
	case abi.SYS_lockf, abi.SYS_lockf64:
		return t.reg(regArg1) == abi.F_LOCK
	default:
		return t.k.calls[number].traits&cancels != 0
	}
}

// takeCancellation sends the thread to its cancellation function if the time has come.
func (t *thread) takeCancellation(inCall bool) bool {
	state, fault := t.space().Read32(t.cancel.Word)
	if fault != nil || state&^abi.LWP_CANCEL_ASYNCHRONOUS != 0 || t.call.Active && t.reg(regNumber) == abi.SYS_vfork ||
		state == 0 && (!inCall || !t.atCancellationPoint()) {
		return false
	}
	entry, ltp, err := t.function(t.cancel.Function)
	if err != nil {
		return false
	}
	t.tracef("cancelled")
	t.abandonCall()
	t.cancel = cancellation{}
	t.setReg(regSP, alignUp(t.reg(regSP), stackAlign)+2*stackAlign)
	t.setReg(regRP, 0)
	t.setReg(regLTP, ltp)
	t.cpu.Nullify = false
	t.cpu.Jump(entry)
	return true
}

// abandonCall undoes what a sleeping call has done to its thread.
func (t *thread) abandonCall() {
	t.endCall()
	if t.savedMask != nil {
		t.mask, t.savedMask = *t.savedMask, nil
	}
	t.p.wakeForSignals()
}
