package kernel

import (
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	register([]row{
		{abi.SYS_getuid, "getuid", "", variant(userIDs, sysGetid), full},
		{abi.SYS_getgid, "getgid", "", variant(groupIDs, sysGetid), full},
		{abi.SYS_setuid, "setuid", "d", variant(userIDs, sysSetid), full},
		{abi.SYS_setgid, "setgid", "d", variant(groupIDs, sysSetid), full},
		{abi.SYS_setresuid, "setresuid", "ddd", variant(userIDs, sysSetresid), full},
		{abi.SYS_setresgid, "setresgid", "ddd", variant(groupIDs, sysSetresid), full},
		{abi.SYS_setregid, "setregid", "dd", sysSetregid, full},
		{abi.SYS_getgroups, "getgroups", "dx", sysGetgroups, full},
		{abi.SYS_setgroups, "setgroups", "dx", sysSetgroups, full},
	})
}

const (
	maxID       = math.MaxInt32 - 1
	unchangedID = math.MaxUint32
)

type ids struct {
	Real      uint32 `save:"Real"`
	Effective uint32 `save:"Effective"`
	Saved     uint32 `save:"Saved"`
}

func sameIDs(id uint32) ids { return ids{id, id, id} }

func (i ids) has(id uint32) bool { return id == i.Real || id == i.Effective || id == i.Saved }

type credentials struct {
	UID    ids      `save:"UID"`
	GID    ids      `save:"GID"`
	Groups []uint32 `save:"Groups"` // replaced, never changed in place, because fork shares it
}

func userIDs(c *credentials) *ids  { return &c.UID }
func groupIDs(c *credentials) *ids { return &c.GID }

// caller returns the process as the file system sees it.
func (p *process) caller() *vfs.Caller {
	return &vfs.Caller{
		UID: p.creds.UID.Effective, GID: p.creds.GID.Effective, Groups: p.creds.Groups,
		Umask: p.umask, Root: p.root, Dir: p.cwd, NoChown: !p.inPrivilegedGroup(abi.PRIV_CHOWN), Quota: p.k.quota(),
	}
}

func sysGetid(t *thread, _ args, kind func(*credentials) *ids) (uint32, error) {
	current := kind(&t.p.creds)
	t.setSecondResult(current.Effective)
	return current.Real, nil
}

func sysSetid(t *thread, a args, kind func(*credentials) *ids) (uint32, error) {
	current, id := kind(&t.p.creds), a[0]
	switch {
	case id > maxID:
		return 0, abi.EINVAL
	case t.superuser():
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

func sysSetresid(t *thread, a args, kind func(*credentials) *ids) (uint32, error) {
	current := kind(&t.p.creds)
	wanted := *current
	for i, field := range []*uint32{&wanted.Real, &wanted.Effective, &wanted.Saved} {
		switch id := a[i]; {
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
	gid := &t.p.creds.GID
	if _, err := sysSetresid(t, args{a[0], a[1], unchangedID}, groupIDs); err != nil {
		return 0, err
	}
	if a[0] != unchangedID || a[1] != unchangedID && a[1] != gid.Real {
		gid.Saved = gid.Effective
	}
	return 0, nil
}

func sysGetgroups(t *thread, a args) (uint32, error) {
	groups := t.p.creds.Groups
	switch {
	case a[0] == 0:
		return uint32(len(groups)), nil
	case int(a.int(0)) < len(groups):
		return 0, abi.EINVAL
	}
	return uint32(len(groups)), t.store(a[1], groups)
}

func sysSetgroups(t *thread, a args) (uint32, error) {
	if a[0] > abi.NGROUPS_MAX {
		return 0, abi.EINVAL
	}
	groups := make([]uint32, a[0])
	if err := t.load(a[1], groups); err != nil {
		return 0, err
	}
	for _, gid := range groups {
		if gid > maxID {
			return 0, abi.EINVAL
		}
		// Anyone may leave a group; see setgroups(2).
		if !t.superuser() && !slices.Contains(t.p.creds.Groups, gid) {
			return 0, abi.EPERM
		}
	}
	t.p.creds.Groups = groups
	return 0, nil
}
