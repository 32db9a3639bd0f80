package kernel

import (
	"errors"
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// swapAnyone converts an id between a program's entry and the file tree's, in either direction. Each
// side's way to say "anyone" is an invalid id on the other.
func swapAnyone(id int32) int32 {
	switch {
	case id == abi.ACL_NSUSER:
		return -1
	case uint32(id) == vfs.Anyone:
		return abi.ACL_NSUSER
	}
	return id
}

func sysGetacl(t *thread, a args) (uint32, error) {
	room, addr := a.uint(1), a.pointer(2)
	node, err := t.subject(a, abi.EOPNOTSUPP)
	if err != nil {
		return 0, err
	}
	entries, err := node.ACL()
	count := uint32(len(entries))
	switch {
	case err != nil || room == 0:
		return count, err
	case room < count || room > abi.NACLENTRIES:
		return 0, abi.EINVAL
	}
	list := make([]abi.ACLEntry, count)
	for i, e := range entries {
		list[i] = abi.ACLEntry{UID: swapAnyone(int32(e.UID)), GID: swapAnyone(int32(e.GID)), Mode: uint8(e.Mode)}
	}
	return count, t.Store(addr, list)
}

func sysSetacl(t *thread, a args) (uint32, error) {
	count, addr := a.int(1), a.pointer(2)
	node, err := t.subject(a, abi.EOPNOTSUPP)
	if err != nil {
		return 0, err
	}
	if _, err := node.ACL(); err != nil {
		return 0, err
	}
	if count < 0 {
		stat, err := node.Stat()
		if err != nil {
			return 0, err
		}
		return 0, node.Chmod(t.p.caller(), stat.Mode)
	}
	if uint32(count) > abi.NACLENTRIES {
		return 0, abi.E2BIG
	}
	list := make([]abi.ACLEntry, uint32(count))
	if err := t.Load(addr, list); err != nil {
		return 0, err
	}
	entries := make([]vfs.ACLEntry, len(list))
	for i, e := range list {
		entries[i] = vfs.ACLEntry{UID: uint32(swapAnyone(e.UID)), GID: uint32(swapAnyone(e.GID)), Mode: uint32(e.Mode)}
	}
	return 0, node.SetACL(t.p.caller(), entries)
}

func sysGetaccess(t *thread, a args) (uint32, error) {
	pathAddr, user, groupCount, groupsAddr, labelAddr, privilegesAddr := a.pointer(0), a.int(1), a.int(2), a.pointer(3), a.pointer(4), a.pointer(5)
	node, err := t.lookup(pathAddr)
	if err != nil {
		return 0, err
	}
	own := t.p.creds.UID
	uid, special := map[int32]uint32{abi.UID_EUID: own.Effective, abi.UID_RUID: own.Real, abi.UID_SUID: own.Saved}[user]
	if !special {
		uid = uint32(user)
	}
	groups, err := t.groupsToCheck(groupCount, groupsAddr)
	if err != nil {
		return 0, err
	}
	if uid > maxID || labelAddr != 0 || privilegesAddr != 0 {
		return 0, abi.EINVAL
	}
	subject := &vfs.Caller{UID: uid, GID: math.MaxUint32, Groups: groups}
	var rights uint32
	for _, right := range []uint32{vfs.MayRead, vfs.MayWrite, vfs.MayExecute} {
		switch err := node.Access(subject, right); {
		case err == nil:
			rights |= right
		case !errors.Is(err, abi.EACCES) && !errors.Is(err, abi.EROFS) && !errors.Is(err, abi.ETXTBSY):
			return 0, err
		}
	}
	if uid == 0 && node.Type() != abi.S_IFREG {
		rights |= vfs.MayExecute
	}
	return rights, nil
}

func (t *thread) groupsToCheck(count int32, addr uint32) ([]uint32, error) {
	c := t.p.creds
	own := []uint32{c.GID.Effective, c.GID.Real, c.GID.Saved}
	switch {
	case count == 0 || count < abi.NGROUPS_SGID_SUPP || count > abi.NGROUPS_MAX+1:
		return nil, abi.EINVAL
	case count == abi.NGROUPS_SUPP:
		return c.Groups, nil
	case count < abi.NGROUPS_SUPP:
		return append(slices.Clone(c.Groups), own[abi.NGROUPS_EGID_SUPP-count]), nil
	case count < 0:
		return []uint32{own[abi.NGROUPS_EGID-count]}, nil
	}
	groups := make([]uint32, count)
	if err := t.Load(addr, groups); err != nil {
		return nil, err
	}
	if slices.Max(groups) > maxID {
		return nil, abi.EINVAL
	}
	return groups, nil
}
