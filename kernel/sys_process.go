package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

func init() {
	register([]row{
		{abi.SYS_exit, "exit", "d", sysExit, full},
		{abi.SYS_fork, "fork", "", sysFork, full},
		{abi.SYS_vfork, "vfork", "", sysVfork, full},
		{abi.SYS_execve, "execve", "sxx", sysExecve, full},
		{abi.SYS_execv, "execv", "sx", sysExecv, partial("the new program has no environment; libc uses execve")},
		{abi.SYS_wait, "wait", "x", sysWait, full},
		{abi.SYS_wait3, "wait3", "xxx", sysWait3, full},
		{abi.SYS_waitpid, "waitpid", "dxx", sysWaitpid, full},
		{abi.SYS_waitid, "waitid", "ddxx", sysWaitid, partial("no source confirms the numbers of the id types")},
		{abi.SYS_getpid, "getpid", "", sysGetpid, full},
		{abi.SYS_getpgrp2, "getpgrp2", "d", sysGetpgrp2, full},
		{abi.SYS_getsid, "getsid", "d", sysGetsid, full},
		{abi.SYS_setpgid, "setpgid", "dd", sysSetpgid, full},
		{abi.SYS_setpgrp, "setpgrp", "", sysSetpgrp, full},
		{abi.SYS_setpgrp3, "setpgrp3", "d", sysSetpgrp3, full},
	})
}

func sysExit(t *thread, a args) (uint32, error) {
	t.p.exit(exitedWith(a[0]))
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

func sysExecv(t *thread, a args) (uint32, error) { return sysExecve(t, args{a[0], a[1]}) }

func sysExecve(t *thread, a args) (uint32, error) {
	path, err := t.loadPath(a[0])
	if err != nil {
		return 0, err
	}
	room := abi.ARG_MAX
	argv, err := t.loadStrings(a[1], &room)
	if err != nil {
		return 0, err
	}
	env, err := t.loadStrings(a[2], &room)
	if err != nil {
		return 0, err
	}
	if err := t.exec(path, argv, env); err != nil {
		t.explainExec(path, err)
		return 0, err
	}
	return 0, errNoReturn
}

func sysWait(t *thread, a args) (uint32, error)    { return t.waitPid(-1, a[0], 0, 0) }
func sysWait3(t *thread, a args) (uint32, error)   { return t.waitPid(-1, a[0], a[1], a[2]) }
func sysWaitpid(t *thread, a args) (uint32, error) { return t.waitPid(a.int(0), a[1], a[2], 0) }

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
		if err := t.storeOptional(statusAddr, child.status.word()); err != nil {
			return err
		}
		return t.storeOptional(usageAddr, child.totalUsage().guest())
	})
}

func sysWaitid(t *thread, a args) (uint32, error) {
	const events = abi.WEXITED | abi.WSTOPPED | abi.WCONTINUED
	kind, id, options := a[0], a.int(1), a[3]
	if options&events == 0 || options&^(events|abi.WNOHANG|abi.WNOWAIT) != 0 ||
		kind != abi.P_ALL && kind != abi.P_PID && kind != abi.P_PGID {
		return 0, abi.EINVAL
	}
	match := func(c *process) bool {
		return kind == abi.P_ALL || kind == abi.P_PID && c.pid == id || kind == abi.P_PGID && c.group == id
	}
	pid, err := t.waitFor(match, options, func(child *process) error { return t.store(a[2], child.childInfo()) })
	if pid == 0 && err == nil {
		err = t.store(a[2], abi.Siginfo{})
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
	p, err := t.sessionMember(a.int(0))
	if err != nil {
		return 0, err
	}
	return uint32(p.group), nil
}

func sysGetsid(t *thread, a args) (uint32, error) {
	p, err := t.sessionMember(a.int(0))
	if err != nil {
		return 0, err
	}
	return uint32(p.session.id), nil
}

func sysSetpgid(t *thread, a args) (uint32, error) { return 0, t.p.setGroup(a.int(0), a.int(1)) }

func sysSetpgrp(t *thread, _ args) (uint32, error) {
	if len(t.k.group(t.p.pid)) == 0 {
		t.p.startSession()
	}
	return uint32(t.p.group), nil
}

// sysSetpgrp3 is getpgrp, setpgrp or setsid, as its argument says.
func sysSetpgrp3(t *thread, a args) (uint32, error) {
	const getpgrp, setpgrp, setsid = 0, 1, 2
	switch {
	case a[0] == getpgrp:
		return uint32(t.p.group), nil
	case a[0] == setsid && len(t.k.group(t.p.pid)) > 0:
		return 0, abi.EPERM
	case a[0] == setsid || a[0] == setpgrp:
		return sysSetpgrp(t, a)
	}
	return 0, abi.EINVAL
}
