package vfs

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// Caller is the process on whose behalf an operation runs. The zero value is the superuser, in the
// root directory, with no file creation mask.
type Caller struct {
	UID, GID uint32   // the effective ids; the real ones for access(2)
	Groups   []uint32 // supplementary groups
	NoChown  bool     // lacks the CHOWN privilege, which by default everyone has; see chown(2)
	Quota    Quota    // if set, limits the space and files that anyone but the superuser takes
	Umask    uint32
	Root     Node // where absolute paths start; zero means the real root
	Dir      Node // where relative paths start; zero means Root
}

// The kinds of access, with the values of R_OK, W_OK and X_OK.
const (
	MayRead    = 4
	MayWrite   = 2
	MayExecute = 1
)

func (c *Caller) privileged() bool { return c.UID == 0 }

func (c *Caller) inGroup(gid uint32) bool { return c.GID == gid || slices.Contains(c.Groups, gid) }

func (c *Caller) owns(attr driver.Attr) bool { return c.privileged() || c.UID == attr.UID }

// Access checks for a combination of MayRead, MayWrite and MayExecute; see access(2).
func (n Node) Access(c *Caller, want uint32) error {
	kind := n.inode.Type()
	if want&MayWrite != 0 {
		// Writing to a device or a FIFO does not change the file system that names it.
		if n.mount.ReadOnly && (kind == abi.S_IFREG || kind == abi.S_IFDIR || kind == abi.S_IFLNK) {
			return abi.EROFS
		}
	}
	if err := n.permits(c, want); err != nil {
		return err
	}
	if want&MayWrite != 0 && n.executing() {
		return abi.ETXTBSY
	}
	return nil
}

// permits consults the permission bits and the access control list alone.
func (n Node) permits(c *Caller, want uint32) error {
	if c.privileged() && (want&MayExecute == 0 || n.IsDir()) {
		return nil
	}
	attr, err := n.inode.Stat()
	if err != nil {
		return err
	}
	granted := attr.Mode
	switch {
	case attr.ACL != "":
		granted = c.grantedByList(attr)
	case c.privileged():
		granted = MayRead | MayWrite | attr.Mode | attr.Mode>>3 | attr.Mode>>6
	case c.UID == attr.UID:
		granted >>= 6
	case c.inGroup(attr.GID):
		granted >>= 3
	}
	if want&^granted&7 != 0 {
		return abi.EACCES
	}
	return nil
}

// mayRemove checks that the caller may take file's name out of the directory n.
func (n Node) mayRemove(c *Caller, file Node) error {
	if err := n.Access(c, MayWrite); err != nil {
		return err
	}
	if file.anchorsMount() {
		return abi.EBUSY
	}
	dirAttr, err := n.inode.Stat()
	if err != nil {
		return err
	}
	if dirAttr.Mode&abi.S_ISVTX == 0 || c.owns(dirAttr) {
		return nil
	}
	attr, err := file.inode.Stat()
	if err == nil && !c.owns(attr) {
		return abi.EPERM
	}
	return err
}

// mayDestroy is mayRemove for a name that does not move elsewhere; see ETXTBSY in unlink(2).
func (n Node) mayDestroy(c *Caller, file Node) error {
	if err := n.mayRemove(c, file); err != nil || !file.executing() {
		return err
	}
	attr, err := file.inode.Stat()
	if err == nil && attr.Nlink == 1 {
		return abi.ETXTBSY
	}
	return err
}
