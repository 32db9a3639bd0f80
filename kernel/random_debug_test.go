package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// debuggingCalls narrows the calls, so that processes often trace each other and use their streams.
func debuggingCalls() []uint32 {
	return slices.Concat(slices.Repeat([]uint32{abi.SYS_ptrace, abi.SYS_ttrace, abi.SYS_ioctl}, 6), []uint32{
		abi.SYS_ttrace_wait, abi.SYS_fork, abi.SYS_vfork, abi.SYS_exit, abi.SYS_kill, abi.SYS_execve, abi.SYS_waitpid,
		abi.SYS_lwp_create, abi.SYS_lwp_exit, abi.SYS_pipe, abi.SYS_open, abi.SYS_close, abi.SYS_read, abi.SYS_write,
		abi.SYS_getmsg, abi.SYS_getpmsg, abi.SYS_putmsg, abi.SYS_putpmsg,
	})
}

// aim gives a debugger's call the shape that gets it past the first checks, which chance seldom would.
func (r randomCaller) aim(t *thread, number uint32) {
	if number != abi.SYS_ptrace && number != abi.SYS_ttrace {
		return
	}
	targets := r.k.processes
	if tracees := t.p.tracees(); len(tracees) > 0 {
		targets = tracees
	}
	target := targets[r.IntN(len(targets))]
	target.limits[abi.RLIMIT_CORE].Cur = 4096
	t.setReg(regArg1, uint32(target.pid))
	if number == abi.SYS_ptrace {
		t.setReg(regArg0, r.Uint32N(abi.PT_GET_PROCESS_PATHNAME+1))
		return
	}
	request, lwpid := 1+r.Uint32N(abi.TT_PROC_CORE), uint32(0)
	if r.IntN(2) == 0 {
		request, lwpid = abi.TT_LWP_STOP+r.Uint32N(8), 1
	}
	words := [6]uint32{r.word(kindWord), 0, r.word(kindInt), 0, r.word(kindWord), 0}
	if target.trace == nil {
		request, lwpid, words[2] = abi.TT_PROC_ATTACH, 0, abi.TT_VERSION
	}
	t.setReg(regArg0, request)
	t.setReg(regArg2, lwpid)
	for i, word := range words {
		word *= ttraceArguments[request] >> (i / 2) & 1
		_ = t.space().Write32(t.reg(regSP)-firstArgSlot-4*uint32(registerArgs+i), word)
	}
}
