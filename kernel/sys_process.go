package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

func sysExit(t *thread, a args) (uint32, error) {
	status := a.uint(0)
	t.p.exit(exitedWith(status))
	return 0, errNoReturn
}

func sysFork(t *thread, _ args) (uint32, error) {
	child, err := t.fork(false)
	if err != nil {
		return 0, err
	}
	t.setSecondResult(0)
	return uint32(child.pid), nil
}

// sysVfork keeps the child's pid as its progress, and waits until the child gives the memory back.
func sysVfork(t *thread, _ args) (uint32, error) {
	if t.call.Done == 0 {
		child, err := t.fork(true)
		if err != nil {
			return 0, err
		}
		t.call.Done = uint32(child.pid)
	}
	if child := t.k.find(int32(t.call.Done)); child != nil && child.borrower {
		return 0, t.park(&t.p.childEvent)
	}
	t.setSecondResult(0)
	return t.call.Done, nil
}

func sysExecv(t *thread, a args) (uint32, error) {
	pathAddr, argvAddr := a.pointer(0), a.pointer(1)
	return t.execve(pathAddr, argvAddr, 0)
}

func sysExecve(t *thread, a args) (uint32, error) {
	pathAddr, argvAddr, envAddr := a.pointer(0), a.pointer(1), a.pointer(2)
	return t.execve(pathAddr, argvAddr, envAddr)
}

func (t *thread) execve(pathAddr, argvAddr, envAddr uint32) (uint32, error) {
	path, err := t.loadPath(pathAddr)
	if err != nil {
		return 0, err
	}
	room := abi.ARG_MAX
	argv, err := t.loadStrings(argvAddr, &room)
	if err != nil {
		return 0, err
	}
	env, err := t.loadStrings(envAddr, &room)
	if err != nil {
		return 0, err
	}
	if err := t.exec(path, argv, env); err != nil {
		t.explainExec(path, err)
		return 0, err
	}
	return 0, errNoReturn
}

func sysWait(t *thread, a args) (uint32, error) {
	statusAddr := a.pointer(0)
	return t.waitPid(-1, statusAddr, 0, 0)
}
func sysWait3(t *thread, a args) (uint32, error) {
	statusAddr, options, usageAddr := a.pointer(0), a.flags(1), a.pointer(2)
	return t.waitPid(-1, statusAddr, options, usageAddr)
}
func sysWaitpid(t *thread, a args) (uint32, error) {
	pid, statusAddr, options := a.int(0), a.pointer(1), a.flags(2)
	return t.waitPid(pid, statusAddr, options, 0)
}

func (t *thread) waitPid(pid int32, statusAddr, options, usageAddr uint32) (uint32, error) {
	if options&^(abi.WNOHANG|abi.WUNTRACED|abi.WNOWAIT|abi.WCONTINUED) != 0 {
		return 0, abi.EINVAL
	}
	if options&abi.WUNTRACED != 0 {
		options |= abi.WSTOPPED
	}
	match := func(c *process) bool {
		return pid == -1 || c.pid == pid || c.group == -pid || pid == 0 && c.group == t.p.group
	}
	return t.waitFor(match, options|abi.WEXITED, func(child *process) error {
		if err := t.StoreOptional(statusAddr, child.status.word()); err != nil {
			return err
		}
		return t.StoreOptional(usageAddr, child.totalUsage().guest())
	})
}

func sysWaitid(t *thread, a args) (uint32, error) {
	kind, id, infoAddr, options := a.uint(0), a.int(1), a.pointer(2), a.flags(3)
	const events = abi.WEXITED | abi.WSTOPPED | abi.WCONTINUED
	if options&events == 0 || options&^(events|abi.WNOHANG|abi.WNOWAIT) != 0 ||
		kind != abi.P_ALL && kind != abi.P_PID && kind != abi.P_PGID {
		return 0, abi.EINVAL
	}
	match := func(c *process) bool {
		return kind == abi.P_ALL || kind == abi.P_PID && c.pid == id || kind == abi.P_PGID && c.group == id
	}
	pid, err := t.waitFor(match, options, func(child *process) error { return t.Store(infoAddr, child.childInfo()) })
	if pid == 0 && err == nil {
		err = t.Store(infoAddr, abi.Siginfo{})
	}
	return 0, err
}

func sysGetpid(t *thread, _ args) (uint32, error) {
	t.setSecondResult(uint32(t.p.parent.pid))
	return uint32(t.p.pid), nil
}

func (t *thread) sessionMember(pid int32) (*process, error) {
	p, err := t.p.findOrSelf(pid)
	if err == nil && p.session != t.p.session {
		return nil, abi.EPERM
	}
	return p, err
}

func sysGetpgrp2(t *thread, a args) (uint32, error) {
	pid := a.int(0)
	p, err := t.sessionMember(pid)
	if err != nil {
		return 0, err
	}
	return uint32(p.group), nil
}

func sysGetsid(t *thread, a args) (uint32, error) {
	pid := a.int(0)
	p, err := t.sessionMember(pid)
	if err != nil {
		return 0, err
	}
	return uint32(p.session.ID), nil
}

func sysSetpgid(t *thread, a args) (uint32, error) {
	pid, group := a.int(0), a.int(1)
	return 0, t.p.setGroup(pid, group)
}

func sysSetpgrp(t *thread, _ args) (uint32, error) {
	if len(t.k.group(t.p.pid)) == 0 {
		t.p.startSession()
	}
	return uint32(t.p.group), nil
}

// sysSetpgrp3 is getpgrp, setpgrp or setsid, as its argument says.
func sysSetpgrp3(t *thread, a args) (uint32, error) {
	operation := a.uint(0)
	const getpgrp, setpgrp, setsid = 0, 1, 2
	switch {
	case operation == getpgrp:
		return uint32(t.p.group), nil
	case operation == setsid && len(t.k.group(t.p.pid)) > 0:
		return 0, abi.EPERM
	case operation == setsid || operation == setpgrp:
		return sysSetpgrp(t, a)
	}
	return 0, abi.EINVAL
}
