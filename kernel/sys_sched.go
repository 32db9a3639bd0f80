package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

// livingOrSelf is findOrSelf for calls that mean nothing to a zombie.
func (p *process) livingOrSelf(pid int32) (*process, error) {
	found, err := p.findOrSelf(pid)
	if err == nil && found.exited {
		return nil, abi.ESRCH
	}
	return found, err
}

// mayReschedule reports whether two processes have a user in common, as rtprio(2) requires.
func (p *process) mayReschedule(target *process) bool { return p.maySignal(target, 0) }

func sysRtprio(t *thread, a args) (uint32, error) {
	pid, priority := a.int(0), a.int(1)
	wanted := timeshare
	if priority != abi.RTPRIO_NOCHG && priority != abi.RTPRIO_RTOFF {
		if wanted = (scheduling{abi.SCHED_RTPRIO, otherScale(priority)}); wanted.check() != nil {
			return 0, abi.EINVAL
		}
	}
	p, err := t.p.livingOrSelf(pid)
	if err != nil {
		return 0, err
	}
	former := int32(abi.RTPRIO_RTOFF)
	if p.scheduling.realtime() {
		// POSIX's policies are all stronger than the strongest that rtprio can name.
		former = max(otherScale(p.scheduling.Priority), abi.RTPRIO_MIN)
	}
	switch {
	case priority == abi.RTPRIO_NOCHG:
	case priority == abi.RTPRIO_RTOFF && uint32(pid) == 0, t.mayUse(abi.PRIV_RTPRIO) && t.p.mayReschedule(p):
		p.setScheduling(wanted)
	default:
		return 0, abi.EPERM
	}
	return uint32(former), nil
}

// loadScheduling reads and checks a struct sched_param for a policy.
func (t *thread) loadScheduling(policy int32, addr uint32) (scheduling, error) {
	s := scheduling{Policy: policy}
	if err := t.Load(addr, &s.Priority); err != nil {
		return s, err
	}
	return s, s.check()
}

func sysSchedSetscheduler(t *thread, a args) (uint32, error) {
	pid, policy, paramAddr := a.int(0), a.int(1), a.pointer(2)
	return t.setScheduler(pid, policy, paramAddr)
}

func (t *thread) setScheduler(pid, policy int32, paramAddr uint32) (uint32, error) {
	p, err := t.p.livingOrSelf(pid)
	if err != nil {
		return 0, err
	}
	wanted, err := t.loadScheduling(policy, paramAddr)
	if err != nil {
		return 0, err
	}
	if !t.mayUse(abi.PRIV_RTSCHED) || p != t.p && !t.Superuser() {
		return 0, abi.EPERM
	}
	former := p.scheduling.Policy
	p.setScheduling(wanted)
	return uint32(former), nil
}

func sysSchedGetscheduler(t *thread, a args) (uint32, error) {
	pid := a.int(0)
	p, err := t.p.livingOrSelf(pid)
	if err != nil {
		return 0, err
	}
	return uint32(p.scheduling.Policy), nil
}

func sysSchedSetparam(t *thread, a args) (uint32, error) {
	pid, paramAddr := a.int(0), a.pointer(1)
	policy, err := sysSchedGetscheduler(t, a)
	if err == nil {
		_, err = t.setScheduler(pid, int32(policy), paramAddr)
	}
	return 0, err
}

func sysSchedGetparam(t *thread, a args) (uint32, error) {
	pid, paramAddr := a.int(0), a.pointer(1)
	p, err := t.p.livingOrSelf(pid)
	if err != nil {
		return 0, err
	}
	return 0, t.Store(paramAddr, p.scheduling.Priority)
}

func sysSchedGetPriorityMax(_ *thread, a args) (uint32, error) {
	policy := a.int(0)
	_, strongest, err := priorityRange(policy)
	return uint32(strongest), err
}

func sysSchedGetPriorityMin(_ *thread, a args) (uint32, error) {
	policy := a.int(0)
	weakest, _, err := priorityRange(policy)
	return uint32(weakest), err
}

func sysSchedRRGetInterval(t *thread, a args) (uint32, error) {
	pid, addr := a.int(0), a.pointer(1)
	p, err := t.p.livingOrSelf(pid)
	if err != nil {
		return 0, err
	}
	quantum := p.scheduling.quantum()
	if quantum == Forever {
		quantum = 0
	}
	return 0, t.Store(addr, timespecOf(quantum))
}

func sysSchedYield(t *thread, _ args) (uint32, error) {
	t.yielded = true
	return 0, nil
}

func sysLwpGetscheduler(t *thread, a args) (uint32, error) {
	id, policyAddr, paramAddr := a.int(1), a.pointer(2), a.pointer(3)
	target := t.p.thread(id)
	if target == nil {
		return 0, abi.ESRCH
	}
	if err := t.StoreOptional(policyAddr, target.scheduling.Policy); err != nil {
		return 0, err
	}
	return 0, t.StoreOptional(paramAddr, target.scheduling.Priority)
}

// sysLwpSetscheduler needs a privilege only to give a thread more than it has.
func sysLwpSetscheduler(t *thread, a args) (uint32, error) {
	id, policy, paramAddr := a.int(1), a.int(2), a.pointer(3)
	target := t.p.thread(id)
	if target == nil {
		return 0, abi.ESRCH
	}
	wanted, err := t.loadScheduling(policy, paramAddr)
	if err != nil {
		return 0, err
	}
	if wanted.realtime() && wanted.Priority > target.scheduling.Priority && !t.mayUse(abi.PRIV_RTSCHED) {
		return 0, abi.EPERM
	}
	target.setScheduling(wanted)
	return 0, nil
}

func sysSerialize(t *thread, a args) (uint32, error) {
	timeshared, pid := a.uint(0), a.int(1)
	p, err := t.p.livingOrSelf(pid)
	if err != nil {
		return 0, err
	}
	if !t.p.mayReschedule(p) && !t.mayUse(abi.PRIV_SERIALIZE) {
		return 0, abi.EPERM
	}
	p.serialized = timeshared != 1
	return 0, nil
}

func sysMpctl(t *thread, a args) (uint32, error) {
	request, spu, id := a.uint(0), a.int(1), a.int(2)
	var bindings []*binding // the first is the one reported
	switch request {
	case abi.MPC_GETNUMSPUS:
		return 1, nil
	case abi.MPC_GETFIRSTSPU, abi.MPC_GETCURRENTSPU:
		return 0, nil
	case abi.MPC_SETPROCESS, abi.MPC_SETPROCESS_FORCE, abi.MPC_GETPROCESS_BINDINGTYPE:
		if id == abi.MPC_SELFPID {
			id = 0
		}
		p, err := t.p.livingOrSelf(id)
		if err != nil {
			return 0, err
		}
		if request != abi.MPC_GETPROCESS_BINDINGTYPE && spu != abi.MPC_SPUNOCHANGE && p != t.p && !t.mayUse(abi.PRIV_MPCTL) {
			return 0, abi.EPERM
		}
		bindings = append(bindings, &p.binding)
		for _, member := range p.threads {
			bindings = append(bindings, &member.binding)
		}
	case abi.MPC_SETLWP, abi.MPC_SETLWP_FORCE, abi.MPC_GETLWP_BINDINGTYPE:
		target := t
		if id != abi.MPC_SELFLWPID && id != 0 {
			target = t.p.thread(id)
		}
		if target == nil {
			return 0, abi.ESRCH
		}
		bindings = append(bindings, &target.binding)
	default:
		// That includes MPC_GETNEXTSPU, since the first processor is the last.
		return 0, abi.EINVAL
	}
	result, err := rebind(bindings, request, spu)
	return uint32(result), err
}

// rebind carries out a request of mpctl on a process's or a thread's bindings.
func rebind(bindings []*binding, request uint32, spu int32) (int32, error) {
	switch {
	case request == abi.MPC_GETPROCESS_BINDINGTYPE || request == abi.MPC_GETLWP_BINDINGTYPE:
		if bindings[0].Mandatory {
			return abi.MPC_MANDATORY, nil
		}
		return abi.MPC_ADVISORY, nil
	case spu == 0 || spu == abi.MPC_SPUFLOAT:
		forced := request == abi.MPC_SETPROCESS_FORCE || request == abi.MPC_SETLWP_FORCE
		for _, b := range bindings {
			*b = binding{Bound: spu == 0, Mandatory: spu == 0 && forced}
		}
	case spu != abi.MPC_SPUNOCHANGE:
		return 0, abi.EINVAL
	}
	if bindings[0].Bound {
		return 0, nil
	}
	return abi.MPC_SPUFLOAT, nil
}
