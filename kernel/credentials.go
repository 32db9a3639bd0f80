package kernel

import (
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	maxID       = file.MaxID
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

// caller returns the process as the file system sees it.
func (p *process) caller() *vfs.Caller { return new(p.identity()) }

func (p *process) identity() vfs.Caller {
	return vfs.Caller{
		UID: p.creds.UID.Effective, GID: p.creds.GID.Effective, Groups: p.creds.Groups,
		Umask: p.umask, Root: p.root, Dir: p.cwd, NoChown: !p.inPrivilegedGroup(abi.PRIV_CHOWN), Quota: p.k.quota(),
	}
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

// Superuser reports whether the caller may do anything, which process accounting then records.
func (t *thread) Superuser() bool {
	privileged := t.p.creds.UID.Effective == 0
	t.p.history.UsedPrivilege = t.p.history.UsedPrivilege || privileged
	return privileged
}

// mayUse reports whether the caller has one of the PRIV_ privileges.
func (t *thread) mayUse(privilege int) bool { return t.p.inPrivilegedGroup(privilege) || t.Superuser() }

func (p *process) inPrivilegedGroup(privilege int) bool {
	return slices.ContainsFunc(p.k.privilegeGroups(), func(g abi.PrivgrpMap) bool {
		return g.Mask[0]&privilegeBit(privilege) != 0 && p.belongsTo(g.Group)
	})
}

func (p *process) belongsTo(group int32) bool {
	return group == abi.PRIV_GLOBAL || uint32(group) == p.creds.GID.Effective || slices.Contains(p.creds.Groups, uint32(group))
}
