package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
)

// A waitStatus is a change in a process that its parent can wait for.
type waitStatus struct {
	Code  int32 `save:"Code"`  // a CLD_ value, or zero for nothing to report
	Value int32 `save:"Value"` // the exit status or the signal
}

func exitedWith(code uint32) waitStatus  { return waitStatus{abi.CLD_EXITED, int32(code & 0xff)} }
func killedBy(sig abi.Signal) waitStatus { return waitStatus{abi.CLD_KILLED, int32(sig)} }

// word encodes the status as wait(2) stores it.
func (s waitStatus) word() int32 {
	switch s.Code {
	case abi.CLD_EXITED:
		return s.Value << 8
	case abi.CLD_DUMPED:
		return s.Value | abi.WCOREFLG
	case abi.CLD_STOPPED, abi.CLD_TRAPPED:
		return s.Value<<8 | abi.WSTOPFLG
	case abi.CLD_CONTINUED:
		return abi.WCONTFLG
	}
	return s.Value
}

// option returns the flag with which a parent asks for this kind of status.
func (s waitStatus) option() uint32 {
	switch s.Code {
	case 0:
		return 0
	case abi.CLD_TRAPPED:
		return abi.WSTOPPED | abi.WEXITED // a debugger need not ask
	case abi.CLD_STOPPED:
		return abi.WSTOPPED
	case abi.CLD_CONTINUED:
		return abi.WCONTINUED
	}
	return abi.WEXITED
}

func (p *process) childInfo() abi.Siginfo {
	return abi.Siginfo{Signo: abi.SIGCHLD, Code: p.status.Code, Pid: uint32(p.pid), Status: uint32(p.status.Value)}
}

// notifyParent announces a new status.
func (p *process) notifyParent() {
	parent := p.parent
	act := parent.actions[abi.SIGCHLD]
	if p.exited || p.stopped && act.Flags&abi.SA_NOCLDSTOP == 0 {
		parent.signal(p.childInfo())
	}
	parent.childEvent.Wake()
	if p.exited && (!parent.alive() || act.Handler == abi.SIG_IGN || act.Flags&abi.SA_NOCLDWAIT != 0) {
		p.reap()
	}
}

// reap removes the last trace of a process that has exited.
func (p *process) reap() {
	p.parent.children, p.k.processes = lists.Remove(p.parent.children, p), lists.Remove(p.k.processes, p)
}

func (p *process) stop(sig abi.Signal) {
	p.tracef("stopped by %v", sig)
	p.stopped, p.status = true, waitStatus{abi.CLD_STOPPED, int32(sig)}
	p.notifyParent()
}

// resume lets a stopped process run again, telling the parent if it is to go on living.
func (p *process) resume(announce bool) {
	if !p.stopped {
		return
	}
	p.stopped, p.status = false, waitStatus{}
	for _, t := range p.threads {
		t.Wake()
	}
	if announce {
		p.status = waitStatus{abi.CLD_CONTINUED, int32(abi.SIGCONT)}
		p.notifyParent()
	}
}

// waitFor finds a child with a status that the options of waitid(2) ask for, and passes it to
// report. The status is consumed only if report succeeds. It returns 0 under WNOHANG if there is none.
func (t *thread) waitFor(match func(*process) bool, options uint32, report func(*process) error) (uint32, error) {
	p, candidates := t.p, false
	for _, child := range p.waitable() {
		if !match(child) {
			continue
		}
		candidates = true
		if child.status.option()&options == 0 || !child.reportsTo(p) {
			continue
		}
		if err := report(child); err != nil {
			return 0, err
		}
		switch {
		case options&abi.WNOWAIT != 0:
		case child.exited:
			p.childUsage.add(child.totalUsage())
			child.reap()
		default:
			child.status = waitStatus{}
		}
		return uint32(child.pid), nil
	}
	switch {
	case !candidates:
		return 0, abi.ECHILD
	case options&abi.WNOHANG != 0:
		return 0, nil
	}
	return 0, t.Sleep(&p.childEvent)
}

func (p *process) totalUsage() usage {
	total := p.usage
	total.add(p.childUsage)
	return total
}
