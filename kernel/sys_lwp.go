package kernel

import (
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

var unconfirmed = partial("no source confirms its arguments; see [threads.md](threads.md)")

func init() {
	register([]row{
		{abi.SYS_lwp_self, "lwp_self", "", sysLwpSelf, full},
		{abi.SYS_olwp_self, "olwp_self", "", sysLwpSelf, full},
		{abi.SYS_lwp_setprivate, "lwp_setprivate", "x", sysLwpSetprivate, full},
		{abi.SYS_lwp_getprivate, "lwp_getprivate", "", sysLwpGetprivate, full},
		{abi.SYS_lwp_create, "lwp_create", "xxxx", sysLwpCreate, partial("the fourth argument is ignored")},
		{abi.SYS_lwp_exit, "lwp_exit", "", variant(false, sysLwpExit), full},
		{abi.SYS_lwp_detached_exit, "lwp_detached_exit", "", variant(true, sysLwpExit), unconfirmed},
		{abi.SYS_lwp_wait, "lwp_wait", "dx", sysLwpWait, full},
		{abi.SYS_lwp_detach, "lwp_detach", "d", sysLwpDetach, full},
		{abi.SYS_lwp_info, "lwp_info", "x", sysLwpInfo, unconfirmed},
		{abi.SYS_lwp_terminate, "lwp_terminate", "d", onThread(sysLwpTerminate), unconfirmed},
		{abi.SYS_lwp_kill, "lwp_kill", "dg", onThread(sysLwpKill), full},
		{abi.SYS_lwp_suspend, "lwp_suspend", "d", onThread(sysLwpSuspend), full},
		{abi.SYS_lwp_continue, "lwp_continue", "d", onThread(sysLwpContinue), full},
		{abi.SYS_lwp_resume, "lwp_resume", "dx", onThread(sysLwpResume), partial("undoes one suspension, whatever its flags")},
		{abi.SYS_lwp_abort_syscall, "lwp_abort_syscall", "d", onThread(sysLwpAbortSyscall), unconfirmed},
		{abi.SYS_lwp_getstate, "lwp_getstate", "ddx", onThread(sysLwpGetstate), full},
		{abi.SYS_lwp_setstate, "lwp_setstate", "ddx", onThread(sysLwpSetstate), unconfirmed},
		{abi.SYS_LWP_CANCEL, "lwp_cancel", "dxx", onThread(sysLwpCancel), partial("Quadrant's own, for libpthread")},
		{abi.SYS_LWP_SWAP_WORD, "lwp_swap_word", "x", sysLwpSwapWord, partial("Quadrant's own, for errno")},
		{abi.SYS_getcontext, "getcontext", "x", sysGetcontext, full},
		{abi.SYS_setcontext, "setcontext", "x", sysSetcontext, full},
	})
}

// onThread makes a handler for a call whose first argument is a thread of the caller's process.
func onThread(f func(t, target *thread, a args) error) handler {
	return func(t *thread, a args) (uint32, error) {
		target := t.p.thread(a.int(0))
		if target == nil {
			return 0, abi.ESRCH
		}
		return 0, f(t, target, a)
	}
}

func sysLwpSelf(t *thread, _ args) (uint32, error) { return uint32(t.id), nil }

func sysLwpSetprivate(t *thread, a args) (uint32, error) {
	t.cpu.CR27 = uint64(a[0])
	return 0, nil
}

func sysLwpGetprivate(t *thread, _ args) (uint32, error) { return uint32(t.cpu.CR27), nil }

// sysLwpCreate starts a thread as if it were returning from a call, to the function in r31. HP's
// library sets few other registers, so the data pointer is the creator's and the FPU starts clean.
func sysLwpCreate(t *thread, a args) (uint32, error) {
	var context abi.Ucontext
	if err := t.load(a[0], &context); err != nil {
		return 0, err
	}
	state, flags := &context.Mcontext, a[1]
	entry, ltp, err := t.function(state.GR[regLink-1])
	if err == nil && a[2] != 0 {
		err = t.writable(a[2], 4)
	}
	if err == nil {
		err = t.p.mayCreateThread()
	}
	if err != nil {
		return 0, err
	}
	created := t.p.newThread()
	for i, value := range state.GR {
		created.setReg(i+1, value)
	}
	if state.GR[regLink-1]&plabelBit != 0 {
		created.setReg(regLTP, ltp)
	}
	created.setReg(regDP, t.reg(regDP))
	created.cpu.SR, created.cpu.CR27 = t.cpu.SR, uint64(state.CR27)
	created.cpu.Jump(entry &^ userPrivilege)
	if created.mask = sigsetOf(context.Sigmask).blockable(); flags&abi.LWP_INHERIT_SIGMASK != 0 {
		created.mask = t.mask
	}
	if flags&abi.LWP_SUSPENDED != 0 {
		created.suspensions = 1
	}
	created.detached, created.binding = flags&abi.LWP_DETACHED != 0, t.binding
	created.setScheduling(t.scheduling)
	created.inheritEvents(t)
	return 0, t.storeOptional(a[2], created.id)
}

func sysLwpExit(t *thread, _ args, detach bool) (uint32, error) {
	t.detached = t.detached || detach
	t.exit()
	return 0, errNoReturn
}

func sysLwpTerminate(t, target *thread, _ args) error {
	if target.exit(); target == t {
		return errNoReturn
	}
	return nil
}

// sysLwpWait waits for one thread, or with an id of zero for any that is not detached.
func sysLwpWait(t *thread, a args) (uint32, error) {
	table, id := &t.p.lwps, a.int(0)
	if i := slices.IndexFunc(table.departed, func(d int32) bool { return id == 0 || d == id }); i >= 0 {
		if err := t.storeOptional(a[1], table.departed[i]); err != nil {
			return 0, err
		}
		table.departed = slices.Delete(table.departed, i, i+1)
		return 0, nil
	}
	switch {
	case id == t.id:
		return 0, abi.EDEADLK
	case !slices.ContainsFunc(t.p.threads, func(o *thread) bool { return o != t && !o.detached && (id == 0 || o.id == id) }):
		return 0, abi.ESRCH
	}
	return 0, t.sleep(&table.ended)
}

func sysLwpDetach(t *thread, a args) (uint32, error) {
	table, id := &t.p.lwps, a.int(0)
	switch target := t.p.thread(id); {
	case slices.Contains(table.departed, id):
		table.departed = remove(table.departed, id)
	case target == nil:
		return 0, abi.ESRCH
	case target.detached:
		return 0, abi.EINVAL
	default:
		target.detached = true
	}
	table.ended.wake()
	return 0, nil
}

func sysLwpInfo(t *thread, a args) (uint32, error) {
	return 0, t.store(a[0], abi.LwpInfo{User: timespecOf(t.usage.User), System: timespecOf(t.usage.System)})
}

func sysLwpKill(t, target *thread, a args) error {
	switch sig := abi.Signal(a[1]); {
	case validSignal(sig):
		target.signal(t.p.sent(abi.Siginfo{Signo: sig, Code: abi.SI_USER}))
	case sig != 0:
		return abi.EINVAL
	}
	return nil
}

func sysLwpSuspend(_, target *thread, _ args) error {
	if target.suspensions == math.MaxInt32 {
		return abi.EAGAIN
	}
	target.suspensions++
	return nil
}

func sysLwpContinue(t, target *thread, a args) error {
	target.suspensions = 0
	return sysLwpResume(t, target, a)
}

func sysLwpResume(_, target *thread, _ args) error {
	target.suspensions = max(target.suspensions-1, 0)
	target.wake()
	return nil
}

// sysLwpAbortSyscall ends another thread's call with EINTR, unless the call has already done something.
func sysLwpAbortSyscall(t, target *thread, _ args) error {
	if target == t || !target.call.Active || target.call.Done != 0 || target.call.Channel.Woken {
		return abi.EINVAL
	}
	target.abandonCall()
	target.fail(abi.EINTR)
	target.wake()
	return nil
}

func sysLwpGetstate(t, target *thread, a args) error { return t.store(a[2], target.saveState()) }

func sysLwpSetstate(t, target *thread, a args) error {
	var state abi.SaveState
	if err := t.load(a[2], &state); err != nil {
		return err
	}
	if target.suspensions == 0 {
		return abi.EINVAL
	}
	target.abandonCall()
	target.restoreState(&state)
	target.wake()
	return nil
}

func sysLwpCancel(_, target *thread, a args) error {
	target.cancel = cancellation{Word: a[1], Function: a[2]}
	target.wake()
	return nil
}

func sysLwpSwapWord(t *thread, a args) (uint32, error) {
	err := t.writable(a[0], 4)
	if err == nil {
		t.p.lwps.swapAddr, t.p.lwps.swapOwner = a[0]&^3, t.id
	}
	return 0, err
}

// sysGetcontext saves a state in which the call has just returned zero. The caller's uc_link is kept.
func sysGetcontext(t *thread, a args) (uint32, error) {
	var context abi.Ucontext
	if err := t.load(a[0], &context); err != nil {
		return 0, err
	}
	state := t.saveState()
	state.GR[regNumber-1], state.GR[regRet0-1] = 0, 0
	state.PCHead = t.reg(regLink) | userPrivilege
	state.PCTail = state.PCHead + 4
	return 0, t.store(a[0], abi.Ucontext{Mcontext: state, Link: context.Link, Sigmask: t.mask.guest(), Stack: t.altStackState()})
}

func sysSetcontext(t *thread, a args) (uint32, error) {
	var context abi.Ucontext
	if err := t.load(a[0], &context); err != nil {
		return 0, err
	}
	t.mask = sigsetOf(context.Sigmask).blockable()
	t.restoreState(&context.Mcontext)
	if context.Mcontext.Flags&abi.SS_INSYSCALL != 0 && t.cpu.PC == gatewayCall {
		t.fail(abi.EINTR)
	}
	return 0, errNoReturn
}
