package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// A session is a set of process groups that may share a controlling terminal.
type session struct {
	id       int32 `save:"id"`
	terminal *pty  `save:"terminal"`
}

func (p *process) leadsSession() bool { return p.session.id == p.pid }

func (p *process) startSession() { p.session, p.group = &session{id: p.pid}, p.pid }

// end detaches the terminal when the session's leader exits.
func (s *session) end(k *Kernel) {
	if terminal := s.terminal; terminal != nil {
		group := terminal.foreground
		terminal.detach()
		k.signalGroup(group, abi.SIGHUP)
		k.signalGroup(group, abi.SIGCONT)
	}
}

func (k *Kernel) group(id int32) []*process {
	return k.matching(func(p *process) bool { return p.group == id })
}

func (k *Kernel) groupInSession(id int32, s *session) bool {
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
