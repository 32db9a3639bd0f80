package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// killAllOthers is the pid KILL_ALL_OTHERS.
const killAllOthers = 0x7fff

func sysKill(t *thread, a args) (uint32, error) {
	pid, sig := a.int(0), a.signal(1)
	k, self := t.k, t.p
	if sig != 0 && (!validSignal(sig) || pid == initPid && unblockable.has(sig)) {
		return 0, abi.EINVAL
	}
	var targets []*process
	switch {
	case pid == -1 || pid == killAllOthers:
		targets = slices.DeleteFunc(k.allProcesses(), func(p *process) bool {
			return p.pid == initPid || p == self && pid == killAllOthers || !self.maySignal(p, sig)
		})
	case pid == 0:
		targets = k.group(self.group)
	case pid < 0:
		targets = k.group(-pid)
	case k.find(pid) != nil:
		targets = []*process{k.find(pid)}
	}
	return 0, self.signalAll(targets, abi.Siginfo{Signo: sig, Code: abi.SI_USER})
}

// signalAll sends a signal to those of the targets that the process may signal; see kill(2).
func (p *process) signalAll(targets []*process, info abi.Siginfo) error {
	if len(targets) == 0 {
		return abi.ESRCH
	}
	info = p.sent(info)
	var err error = abi.EPERM
	for _, target := range targets {
		if p.maySignal(target, info.Signo) {
			err = nil
			if info.Signo != 0 {
				target.signal(info)
			}
		}
	}
	return err
}

func (p *process) maySignal(target *process, sig abi.Signal) bool {
	from, to := p.creds.UID, target.creds.UID
	return from.Effective == 0 || sig == abi.SIGCONT && p.session == target.session ||
		from.Real == to.Real || from.Real == to.Saved || from.Effective == to.Real || from.Effective == to.Saved
}

func checkHandler(sig abi.Signal, handler uint32) error {
	if unblockable.has(sig) && handler != abi.SIG_DFL {
		return abi.EINVAL
	}
	return nil
}

func sysSigaction(t *thread, a args) (uint32, error) {
	sig, newAddr, oldAddr := a.signal(0), a.pointer(1), a.pointer(2)
	if !validSignal(sig) {
		return 0, abi.EINVAL
	}
	old := t.p.actions[sig]
	set, err := exchange(t, newAddr, oldAddr, abi.Sigaction{Handler: old.Handler, Mask: old.Mask.guest(), Flags: old.Flags},
		func(s *abi.Sigaction) error { return checkHandler(sig, s.Handler) })
	if set != nil {
		t.p.setAction(sig, action{set.Handler, sigsetOf(set.Mask).blockable(), set.Flags})
	}
	return 0, err
}

func sysSigvector(t *thread, a args) (uint32, error) {
	sig, newAddr, oldAddr := a.signal(0), a.pointer(1), a.pointer(2)
	const shared = abi.SV_ONSTACK | abi.SV_RESETHAND // these have the same values as the SA_ flags
	p := t.p
	if !validSignal(sig) {
		return 0, abi.EINVAL
	}
	act := p.actions[sig]
	old := abi.Sigvec{Handler: act.Handler, Mask: uint32(act.Mask), Flags: act.Flags & shared}
	if sig == abi.SIGCHLD && act.catches() && act.Flags&abi.SA_NOCLDSTOP == 0 {
		old.Flags |= abi.SV_BSDSIG
	}
	set, err := exchange(t, newAddr, oldAddr, old, func(s *abi.Sigvec) error { return checkHandler(sig, s.Handler) })
	if set == nil {
		return 0, err
	}
	act = action{set.Handler, sigset(set.Mask).blockable(), set.Flags & shared}
	if sig == abi.SIGCHLD && set.Flags&abi.SV_BSDSIG == 0 {
		act.Flags |= abi.SA_NOCLDSTOP
	}
	p.setAction(sig, act)
	if sig == abi.SIGCHLD && act.catches() {
		if i := slices.IndexFunc(p.children, func(c *process) bool { return c.exited }); i >= 0 {
			p.signal(p.children[i].childInfo())
		}
	}
	return 0, nil
}

func sysSigprocmask(t *thread, a args) (uint32, error) {
	how, newAddr, oldAddr := a.uint(0), a.pointer(1), a.pointer(2)
	set, err := exchange(t, newAddr, oldAddr, t.mask.guest(), func(*abi.Sigset) error {
		if how > abi.SIG_SETMASK {
			return abi.EINVAL
		}
		return nil
	})
	if set == nil {
		return 0, err
	}
	switch given := sigsetOf(*set).blockable(); how {
	case abi.SIG_BLOCK:
		t.mask |= given
	case abi.SIG_UNBLOCK:
		t.mask &^= given
	case abi.SIG_SETMASK:
		t.mask = given
	}
	return 0, nil
}

func sysSigblock(t *thread, a args) (uint32, error) {
	mask := a.flags(0)
	return t.setLowMask(uint32(t.mask) | mask)
}

func sysSigsetmask(t *thread, a args) (uint32, error) {
	mask := a.flags(0)
	return t.setLowMask(mask)
}

func (t *thread) setLowMask(mask uint32) (uint32, error) {
	old := uint32(t.mask)
	t.mask = t.mask.withLowWord(mask).blockable()
	return old, nil
}

func sysSigpending(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	return 0, t.Store(addr, ((t.pending.Set | t.p.pending.Set) & t.mask).guest())
}

func sysPause(t *thread, _ args) (uint32, error) { return 0, t.sleepOn() }

func sysSigpause(t *thread, a args) (uint32, error) {
	mask := a.flags(0)
	return 0, t.suspend(t.mask.withLowWord(mask))
}

func sysSigsuspend(t *thread, a args) (uint32, error) {
	addr := a.pointer(0)
	var set abi.Sigset
	if t.savedMask != nil {
		return 0, t.suspend(t.mask)
	}
	if err := t.Load(addr, &set); err != nil {
		return 0, err
	}
	return 0, t.suspend(sigsetOf(set))
}

// suspend sleeps under a temporary mask, which lasts until a handler has been entered.
func (t *thread) suspend(mask sigset) error {
	if t.savedMask == nil {
		t.savedMask = new(t.mask)
	}
	t.mask = mask.blockable()
	if t.deliverable() != 0 && !t.handlerWaiting() {
		return wait.ErrParked // not asleep: the scheduler takes the default action, then tries again
	}
	return t.sleepOn()
}

func sysSigaltstack(t *thread, a args) (uint32, error) {
	newAddr, oldAddr := a.pointer(0), a.pointer(1)
	set, err := exchange(t, newAddr, oldAddr, t.altStackState(), func(s *abi.Stack) error {
		switch {
		case t.onAltStack():
			return abi.EPERM
		case s.Flags == abi.SS_DISABLE:
			*s = abi.Stack{}
		case s.Flags != 0:
			return abi.EINVAL
		case s.Size < abi.MINSIGSTKSZ:
			return abi.ENOMEM
		}
		return nil
	})
	if set != nil {
		t.altStack = *set
	}
	return 0, err
}

func sysSigstack(t *thread, a args) (uint32, error) {
	newAddr, oldAddr := a.pointer(0), a.pointer(1)
	old := abi.Sigstack{SP: t.altStack.SP, Onstack: t.altStackState().Flags & abi.SS_ONSTACK}
	set, err := exchange(t, newAddr, oldAddr, old, func(*abi.Sigstack) error {
		if t.onAltStack() {
			return abi.EPERM
		}
		return nil
	})
	if set != nil {
		t.altStack = abi.Stack{}
		if set.SP != 0 {
			t.altStack = abi.Stack{SP: set.SP, Size: abi.SIGSTKSZ}
		}
	}
	return 0, err
}

func sysSigsetreturn(t *thread, a args) (uint32, error) {
	function := a.pointer(0)
	entry, _, err := t.function(function)
	if err == nil {
		t.p.signalReturn = entry
	}
	return 0, err
}

func sysSigcleanup(t *thread, _ args) (uint32, error) { return 0, t.leaveHandler() }

// sysSiginhibit and sysSigenable are the pair with which HP's dld.sl holds signals off.
func sysSiginhibit(t *thread, _ args) (uint32, error) {
	t.inhibited++
	return 0, nil
}

func sysSigenable(t *thread, _ args) (uint32, error) {
	t.inhibited = max(t.inhibited-1, 0)
	return 0, nil
}
