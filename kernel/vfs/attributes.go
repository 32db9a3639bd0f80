package vfs

import (
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// NoChange leaves an owner or a group as it is in [Node.Chown].
const NoChange = math.MaxUint32

// maxID is UID_MAX: user and group ids lie below it.
const maxID = math.MaxInt32

// Times is an access and a modification time, in nanoseconds since 1970.
type Times struct{ Atime, Mtime int64 }

// changeable returns the attributes of a file on a writable file system.
func (n Node) changeable() (driver.Attr, error) {
	if n.mount.ReadOnly {
		return driver.Attr{}, abi.EROFS
	}
	return n.inode.Stat()
}

// Chmod sets the permission bits, and drops the optional entries of an ACL; see chmod(2).
func (n Node) Chmod(c *Caller, mode uint32) error { return n.setPermissions(c, mode, "") }

func (n Node) setPermissions(c *Caller, mode uint32, acl driver.ACL) error {
	attr, err := n.changeable()
	if err != nil {
		return err
	}
	if !c.owns(attr) {
		return abi.EPERM
	}
	if !c.privileged() {
		// On a directory the bit restricts removal rather than holding swap space, so it takes no privilege.
		if !n.IsDir() {
			mode &^= abi.S_ISVTX
		}
		if !c.inGroup(attr.GID) {
			mode &^= abi.S_ISGID
		}
	}
	attr.Mode, attr.ACL = mode&driver.PermMask, acl
	return n.inode.SetAttr(attr, driver.Permissions)
}

// Chown sets the owner and the group. On HP-UX an owner may give a file away; see chown(2).
func (n Node) Chown(c *Caller, uid, gid uint32) error {
	attr, err := n.changeable()
	if err != nil {
		return err
	}
	if uid != NoChange && uid >= maxID || gid != NoChange && gid >= maxID {
		return abi.EINVAL
	}
	if uid == NoChange {
		uid = attr.UID
	}
	if gid == NoChange {
		gid = attr.GID
	}
	fields := driver.Owner
	if !c.privileged() {
		givesAway := uid != attr.UID || gid != attr.GID && !c.inGroup(gid)
		if !c.owns(attr) || givesAway && c.NoChown {
			return abi.EPERM
		}
		if !n.IsDir() && attr.Mode&(abi.S_ISUID|abi.S_ISGID) != 0 {
			attr.Mode &^= abi.S_ISUID | abi.S_ISGID
			fields |= driver.Permissions
		}
	}
	if uid != attr.UID {
		if err := n.admit(c, uid, Share{Bytes: attr.Allocated, Files: 1}); err != nil {
			return err
		}
	}
	attr.UID, attr.GID = uid, gid
	if attr.ACL != "" {
		rebase(&attr)
		fields |= driver.Permissions
	}
	return n.inode.SetAttr(attr, fields)
}

// Utimes sets the access and modification times, to the present if times is nil; see utimes(2).
func (n Node) Utimes(c *Caller, times *Times) error {
	attr, err := n.changeable()
	if err != nil {
		return err
	}
	if !c.owns(attr) {
		if times != nil {
			return abi.EPERM
		}
		if err := n.permits(c, MayWrite); err != nil {
			return err
		}
	}
	if times == nil {
		now := n.mount.fs.now()
		times = &Times{Atime: now, Mtime: now}
	}
	attr.Atime, attr.Mtime = times.Atime, times.Mtime
	return n.inode.SetAttr(attr, driver.Times)
}
