package kernel

import (
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
)

// sibling returns a thread of the caller's process.
func (t *thread) sibling(id int32) (*thread, error) {
	if target := t.p.thread(id); target != nil {
		return target, nil
	}
	return nil, abi.ESRCH
}

func sysLwpSelf(t *thread, _ args) (uint32, error) { return uint32(t.id), nil }

func sysLwpSetprivate(t *thread, a args) (uint32, error) {
	pointer := a.pointer(0)
	t.cpu.CR27 = uint64(pointer)
	return 0, nil
}

func sysLwpGetprivate(t *thread, _ args) (uint32, error) { return uint32(t.cpu.CR27), nil }

// sysLwpCreate starts a thread as if it were returning from a call, to the function in r31. HP's
// library sets few other registers, so the data pointer is the creator's and the FPU starts clean.
func sysLwpCreate(t *thread, a args) (uint32, error) {
	contextAddr, flags, idAddr := a.pointer(0), a.flags(1), a.pointer(2)
	var context abi.Ucontext
	if err := t.Load(contextAddr, &context); err != nil {
		return 0, err
	}
	state := &context.Mcontext
	entry, ltp, err := t.function(state.GR[regLink-1])
	if err == nil && idAddr != 0 {
		err = t.writable(idAddr, 4)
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
	return 0, t.StoreOptional(idAddr, created.id)
}

func sysLwpExit(t *thread, _ args) (uint32, error) {
	t.exit()
	return 0, errNoReturn
}

func sysLwpDetachedExit(t *thread, a args) (uint32, error) {
	t.detached = true
	return sysLwpExit(t, a)
}

func sysLwpTerminate(t *thread, a args) (uint32, error) {
	id := a.int(0)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	if target.exit(); target == t {
		return 0, errNoReturn
	}
	return 0, nil
}

// sysLwpWait waits for one thread, or with an id of zero for any that is not detached.
func sysLwpWait(t *thread, a args) (uint32, error) {
	id, departedAddr := a.int(0), a.pointer(1)
	table := &t.p.lwps
	if i := slices.IndexFunc(table.departed, func(d int32) bool { return id == 0 || d == id }); i >= 0 {
		if err := t.StoreOptional(departedAddr, table.departed[i]); err != nil {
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
	return 0, t.Sleep(&table.ended)
}

func sysLwpDetach(t *thread, a args) (uint32, error) {
	id := a.int(0)
	table := &t.p.lwps
	switch target := t.p.thread(id); {
	case slices.Contains(table.departed, id):
		table.departed = lists.Remove(table.departed, id)
	case target == nil:
		return 0, abi.ESRCH
	case target.detached:
		return 0, abi.EINVAL
	default:
		target.detached = true
	}
	table.ended.Wake()
	return 0, nil
}

func sysLwpInfo(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.Store(addr, abi.LwpInfo{User: timespecOf(t.usage.User), System: timespecOf(t.usage.System)})
}

func sysLwpKill(t *thread, a args) (uint32, error) {
	id, sig := a.int(0), a.signal(1)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	switch {
	case validSignal(sig):
		target.signal(t.p.sent(abi.Siginfo{Signo: sig, Code: abi.SI_USER}))
	case sig != 0:
		return 0, abi.EINVAL
	}
	return 0, nil
}

func sysLwpSuspend(t *thread, a args) (uint32, error) {
	id := a.int(0)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	if target.suspensions == math.MaxInt32 {
		return 0, abi.EAGAIN
	}
	target.suspensions++
	return 0, nil
}

func sysLwpContinue(t *thread, a args) (uint32, error) {
	id := a.int(0)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	target.suspensions = 0
	target.Wake()
	return 0, nil
}

func sysLwpResume(t *thread, a args) (uint32, error) {
	id := a.int(0)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	target.suspensions = max(target.suspensions-1, 0)
	target.Wake()
	return 0, nil
}

// sysLwpAbortSyscall ends another thread's call with EINTR, unless the call has already done something.
func sysLwpAbortSyscall(t *thread, a args) (uint32, error) {
	id := a.int(0)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	if target == t || !target.call.Active || target.call.Done != 0 || target.call.Channel.Woken {
		return 0, abi.EINVAL
	}
	target.abandonCall()
	target.fail(abi.EINTR)
	target.Wake()
	return 0, nil
}

func sysLwpGetstate(t *thread, a args) (uint32, error) {
	id, addr := a.int(0), a.pointer(2)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	return 0, t.Store(addr, target.saveState())
}

func sysLwpSetstate(t *thread, a args) (uint32, error) {
	id, addr := a.int(0), a.pointer(2)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	var state abi.SaveState
	if err := t.Load(addr, &state); err != nil {
		return 0, err
	}
	if target.suspensions == 0 {
		return 0, abi.EINVAL
	}
	target.abandonCall()
	target.restoreState(&state)
	target.Wake()
	return 0, nil
}

func sysLwpCancel(t *thread, a args) (uint32, error) {
	id, wordAddr, function := a.int(0), a.pointer(1), a.pointer(2)
	target, err := t.sibling(id)
	if err != nil {
		return 0, err
	}
	target.cancel = cancellation{Word: wordAddr, Function: function}
	target.Wake()
	return 0, nil
}

func sysLwpSwapWord(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	err := t.writable(addr, 4)
	if err == nil {
		t.p.lwps.swapAddr, t.p.lwps.swapOwner = addr&^3, t.id
	}
	return 0, err
}

// sysGetcontext saves a state in which the call has just returned zero. The caller's uc_link is kept.
func sysGetcontext(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	var context abi.Ucontext
	if err := t.Load(addr, &context); err != nil {
		return 0, err
	}
	state := t.saveState()
	state.GR[regNumber-1], state.GR[regRet0-1] = 0, 0
	state.PCHead = t.reg(regLink) | userPrivilege
	state.PCTail = state.PCHead + 4
	return 0, t.Store(addr, abi.Ucontext{Mcontext: state, Link: context.Link, Sigmask: t.mask.guest(), Stack: t.altStackState()})
}

func sysSetcontext(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	var context abi.Ucontext
	if err := t.Load(addr, &context); err != nil {
		return 0, err
	}
	t.mask = sigsetOf(context.Sigmask).blockable()
	t.restoreState(&context.Mcontext)
	if context.Mcontext.Flags&abi.SS_INSYSCALL != 0 && t.cpu.PC == gatewayCall {
		t.fail(abi.EINTR)
	}
	return 0, errNoReturn
}
