package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

func (p *process) leadsSession() bool { return p.session.ID == p.pid }

func (p *process) startSession() { p.session, p.group = &stream.Session{ID: p.pid}, p.pid }

func (k *Kernel) group(id int32) []*process {
	return k.matching(func(p *process) bool { return p.group == id })
}

func (k *Kernel) groupInSession(id int32, s *stream.Session) bool {
	return slices.ContainsFunc(k.group(id), func(p *process) bool { return p.session == s })
}

// orphaned reports whether a group has no shell left that could continue it if it stopped.
func (k *Kernel) orphaned(group int32) bool {
	return !slices.ContainsFunc(k.group(group), func(p *process) bool {
		return p.alive() && p.parent.group != group && p.parent.session == p.session
	})
}

func (k *Kernel) hangUpIfOrphaned(group int32) {
	if k.orphaned(group) && slices.ContainsFunc(k.group(group), func(p *process) bool { return p.stopped }) {
		k.signalGroup(group, abi.SIGHUP)
		k.signalGroup(group, abi.SIGCONT)
	}
}

// setGroup moves the process itself or a child into a group; see setpgid(2).
func (p *process) setGroup(pid, group int32) error {
	if group < 0 || group > maxPid {
		return abi.EINVAL
	}
	target, err := p.findOrSelf(pid)
	if err != nil || target != p && target.parent != p {
		return abi.ESRCH
	}
	if group == 0 {
		group = target.pid
	}
	switch {
	case target.leadsSession() || target.session != p.session:
		return abi.EPERM
	case target != p && target.execed:
		return abi.EACCES
	case group != target.pid && !p.k.groupInSession(group, p.session):
		return abi.EPERM
	}
	target.group = group
	return nil
}

func (p *process) job() stream.Job {
	return stream.Job{Session: p.session, Group: p.group, Leader: p.leadsSession()}
}

// StopInBackground stops the group of a thread that has used its terminal from the background.
func (t *thread) StopInBackground(sig abi.Signal) error {
	refuses := t.p.actions[sig].Handler == abi.SIG_IGN || t.mask.has(sig) || t.inhibited > 0
	switch {
	case refuses && sig == abi.SIGTTOU:
		return nil
	case refuses || t.k.orphaned(t.p.group):
		return abi.EIO
	}
	t.k.signalGroup(t.p.group, sig)
	if t.handlerWaiting() {
		return wait.ErrInterrupted
	}
	return wait.ErrParked // not asleep: the scheduler stops the process first
}
