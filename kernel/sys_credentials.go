package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func sysGetuid(t *thread, _ args) (uint32, error) {
	return t.getID(t.p.creds.UID)
}

func sysGetgid(t *thread, _ args) (uint32, error) {
	return t.getID(t.p.creds.GID)
}

func (t *thread) getID(current ids) (uint32, error) {
	t.setSecondResult(current.Effective)
	return current.Real, nil
}

func sysSetuid(t *thread, a args) (uint32, error) {
	id := a.uint(0)
	return t.setID(&t.p.creds.UID, id)
}

func sysSetgid(t *thread, a args) (uint32, error) {
	id := a.uint(0)
	return t.setID(&t.p.creds.GID, id)
}

func (t *thread) setID(current *ids, id uint32) (uint32, error) {
	switch {
	case id > maxID:
		return 0, abi.EINVAL
	case t.Superuser():
		*current = sameIDs(id)
	case id == current.Effective && t.mayUse(abi.PRIV_SETRUGID):
		current.Real = id
	case id == current.Real || id == current.Saved:
		current.Effective = id
	default:
		return 0, abi.EPERM
	}
	return 0, nil
}

func sysSetresuid(t *thread, a args) (uint32, error) {
	realID, effectiveID, savedID := a.uint(0), a.uint(1), a.uint(2)
	return t.setIDs(&t.p.creds.UID, [3]uint32{realID, effectiveID, savedID})
}

func sysSetresgid(t *thread, a args) (uint32, error) {
	realID, effectiveID, savedID := a.uint(0), a.uint(1), a.uint(2)
	return t.setIDs(&t.p.creds.GID, [3]uint32{realID, effectiveID, savedID})
}

func (t *thread) setIDs(current *ids, given [3]uint32) (uint32, error) {
	wanted := *current
	for i, field := range []*uint32{&wanted.Real, &wanted.Effective, &wanted.Saved} {
		switch id := given[i]; {
		case id == unchangedID:
		case id > maxID:
			return 0, abi.EINVAL
		case !t.p.creds.UID.has(0) && !current.has(id):
			return 0, abi.EPERM
		default:
			*field = id
		}
	}
	*current = wanted
	return 0, nil
}

func sysSetregid(t *thread, a args) (uint32, error) {
	realID, effectiveID := a.uint(0), a.uint(1)
	gid := &t.p.creds.GID
	if _, err := t.setIDs(gid, [3]uint32{realID, effectiveID, unchangedID}); err != nil {
		return 0, err
	}
	if realID != unchangedID || effectiveID != unchangedID && effectiveID != gid.Real {
		gid.Saved = gid.Effective
	}
	return 0, nil
}

func sysGetgroups(t *thread, a args) (uint32, error) {
	room, addr := a.int(0), a.pointer(1)
	groups := t.p.creds.Groups
	switch {
	case uint32(room) == 0:
		return uint32(len(groups)), nil
	case int(room) < len(groups):
		return 0, abi.EINVAL
	}
	return uint32(len(groups)), t.Store(addr, groups)
}

func sysSetgroups(t *thread, a args) (uint32, error) {
	count, addr := a.uint(0), a.pointer(1)
	if count > abi.NGROUPS_MAX {
		return 0, abi.EINVAL
	}
	groups := make([]uint32, count)
	if err := t.Load(addr, groups); err != nil {
		return 0, err
	}
	for _, gid := range groups {
		if gid > maxID {
			return 0, abi.EINVAL
		}
		// Anyone may leave a group; see setgroups(2).
		if !t.Superuser() && !slices.Contains(t.p.creds.Groups, gid) {
			return 0, abi.EPERM
		}
	}
	t.p.creds.Groups = groups
	return 0, nil
}
