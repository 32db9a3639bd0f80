package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	register([]row{{abi.SYS_privgrp, "privgrp", "dxx", sysPrivgrp, partial("no source confirms the numbers of its operations")}})
}

func privilegeBit(privilege int) uint32 { return 1 << (privilege - 1) }

// defaultPrivileges lets everyone give files away, as HP-UX does when it boots.
var defaultPrivileges = []abi.PrivgrpMap{{Group: abi.PRIV_GLOBAL, Mask: [1]uint32{privilegeBit(abi.PRIV_CHOWN)}}}

// privilegeGroups returns the table of privgrp(4), which always begins with PRIV_GLOBAL.
func (k *Kernel) privilegeGroups() []abi.PrivgrpMap {
	if len(k.admin.privileges) == 0 {
		return defaultPrivileges
	}
	return k.admin.privileges
}

// superuser reports whether the caller may do anything, which process accounting then records.
func (t *thread) superuser() bool {
	privileged := t.p.creds.UID.Effective == 0
	t.p.history.UsedPrivilege = t.p.history.UsedPrivilege || privileged
	return privileged
}

// mayUse reports whether the caller has one of the PRIV_ privileges.
func (t *thread) mayUse(privilege int) bool { return t.p.inPrivilegedGroup(privilege) || t.superuser() }

func (p *process) inPrivilegedGroup(privilege int) bool {
	return slices.ContainsFunc(p.k.privilegeGroups(), func(g abi.PrivgrpMap) bool {
		return g.Mask[0]&privilegeBit(privilege) != 0 && p.belongsTo(g.Group)
	})
}

func (p *process) belongsTo(group int32) bool {
	return group == abi.PRIV_GLOBAL || uint32(group) == p.creds.GID.Effective || slices.Contains(p.creds.Groups, uint32(group))
}

// privileged makes a handler that refuses everyone but the superuser.
func privileged(h handler) handler {
	return func(t *thread, a args) (uint32, error) {
		if !t.superuser() {
			return 0, abi.EPERM
		}
		return h(t, a)
	}
}

func sysPrivgrp(t *thread, a args) (uint32, error) {
	switch a[0] {
	case abi.PRIVGRP_GET:
		list := slices.Repeat([]abi.PrivgrpMap{{Group: abi.PRIV_NONE}}, abi.PRIV_MAXGRPS)
		for i, g := range t.k.privilegeGroups() {
			if t.p.belongsTo(g.Group) || uint32(g.Group) == t.p.creds.GID.Real || t.superuser() {
				list[i] = g
			}
		}
		return 0, t.store(a[1], list)
	case abi.PRIVGRP_SET:
		return 0, t.setPrivileges(a.int(1), a[2])
	}
	return 0, abi.EINVAL
}

func (t *thread) setPrivileges(group int32, maskAddr uint32) error {
	if !t.superuser() {
		return abi.EPERM
	}
	wanted := abi.PrivgrpMap{Group: group}
	if err := t.load(maskAddr, &wanted.Mask); err != nil {
		return err
	}
	if wanted.Mask[0] >= privilegeBit(abi.PRIV_SERIALIZE+1) || group < abi.PRIV_GLOBAL || group > maxID {
		return abi.EINVAL
	}
	table := slices.Clone(t.k.privilegeGroups())
	switch i := slices.IndexFunc(table, func(g abi.PrivgrpMap) bool { return g.Group == group }); {
	case group == abi.PRIV_NONE:
		for i := range table {
			table[i].Mask[0] &^= wanted.Mask[0]
		}
	case i >= 0:
		table[i] = wanted
	default:
		table = append(table, wanted)
	}
	table = slices.DeleteFunc(table, func(g abi.PrivgrpMap) bool { return g.Mask[0] == 0 && g.Group != abi.PRIV_GLOBAL })
	if len(table) > abi.PRIV_MAXGRPS {
		return abi.E2BIG
	}
	t.k.admin.privileges = table
	return nil
}
