package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func sysPrivgrp(t *thread, a args) (uint32, error) {
	operation, arg, maskAddr := a.uint(0), a.word(1), a.pointer(2)
	switch operation {
	case abi.PRIVGRP_GET:
		list := slices.Repeat([]abi.PrivgrpMap{{Group: abi.PRIV_NONE}}, abi.PRIV_MAXGRPS)
		for i, g := range t.k.privilegeGroups() {
			if t.p.belongsTo(g.Group) || uint32(g.Group) == t.p.creds.GID.Real || t.Superuser() {
				list[i] = g
			}
		}
		return 0, t.Store(arg, list)
	case abi.PRIVGRP_SET:
		return 0, t.setPrivileges(int32(arg), maskAddr)
	}
	return 0, abi.EINVAL
}

func (t *thread) setPrivileges(group int32, maskAddr uint32) error {
	if !t.Superuser() {
		return abi.EPERM
	}
	wanted := abi.PrivgrpMap{Group: group}
	if err := t.Load(maskAddr, &wanted.Mask); err != nil {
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
