package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

// A cancellation is a request that a thread leave what it is doing, once the guest's word allows.
// The kernel decides when, so that no system call stub has to test for it.
type cancellation struct {
	Word     uint32 `save:"Word"`     // zero for no request
	Function uint32 `save:"Function"` // which does not return
}

var cancellationPoints = map[uint32]bool{
	abi.SYS_read: true, abi.SYS_readv: true, abi.SYS_write: true, abi.SYS_writev: true,
	abi.SYS_pread: true, abi.SYS_pread64: true, abi.SYS_pwrite: true, abi.SYS_pwrite64: true,
	abi.SYS_open: true, abi.SYS_creat: true, abi.SYS_close: true, abi.SYS_fsync: true, abi.SYS_msync: true,
	abi.SYS_select: true, abi.SYS_poll: true, abi.SYS_nanosleep: true,
	abi.SYS_pause: true, abi.SYS_sigpause: true, abi.SYS_sigsuspend: true,
	abi.SYS_sigwait: true, abi.SYS_sigwaitinfo: true, abi.SYS_sigtimedwait: true,
	abi.SYS_wait: true, abi.SYS_wait3: true, abi.SYS_waitpid: true, abi.SYS_waitid: true, abi.SYS_lwp_wait: true,
	abi.SYS_accept: true, abi.SYS_connect: true, abi.SYS_sendfile: true, abi.SYS_sendfile64: true,
	abi.SYS_recv: true, abi.SYS_recvfrom: true, abi.SYS_recvmsg: true,
	abi.SYS_recv2: true, abi.SYS_recvfrom2: true, abi.SYS_recvmsg2: true,
	abi.SYS_send: true, abi.SYS_sendto: true, abi.SYS_sendmsg: true,
	abi.SYS_send2: true, abi.SYS_sendto2: true, abi.SYS_sendmsg2: true,
	abi.SYS_getmsg: true, abi.SYS_getpmsg: true, abi.SYS_putmsg: true, abi.SYS_putpmsg: true,
	abi.SYS_msgrcv: true, abi.SYS_msgsnd: true, abi.SYS_mq_receive: true, abi.SYS_mq_send: true,
	abi.SYS_ksem_wait: true, abi.SYS_aio_suspend: true, abi.SYS_aio_suspend64: true,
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
		return cancellationPoints[number]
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
