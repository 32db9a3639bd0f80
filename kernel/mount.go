package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A mountRequest is what mount(2) or vfsmount(2) asks for.
type mountRequest struct {
	source            string
	point             vfs.Node
	readOnly, noSetID bool
	data, dataSize    uint32
	typeName          string
	refusals          refusals
}

// refusals are the errors in which the two calls differ.
type refusals struct{ writable, badVolume abi.Errno }

// A fileSystemType is one row of sysfs(2). Its mount function returns the new root.
type fileSystemType struct {
	index int16
	name  string
	mount func(*thread, mountRequest) (vfs.Node, error)
}

// fileSystemTypes is where a kind of file system plugs in. It begins with the root's, and is sorted by index.
var fileSystemTypes = []fileSystemType{
	{abi.MOUNT_UFS, "hfs", mountVolume},
	{abi.MOUNT_CDFS, "cdfs", mountVolume},
	{abi.MOUNT_DOS, "dos", mountVolume},
	{abi.MOUNT_VXFS, "vxfs", mountVolume},
	{abi.MOUNT_LOFS, "lofs", mountLoopback},
	{abi.MOUNT_MEMFS, "memfs", mountMemory},
	{abi.MOUNT_HOSTFS, "hostfs", func(*thread, mountRequest) (vfs.Node, error) { return vfs.Node{}, abi.EPERM }},
	{abi.MOUNT_LIF, "lif", mountVolume},
}

func typeNamed(name string) (fileSystemType, bool) {
	for _, kind := range fileSystemTypes {
		if kind.name == name {
			return kind, true
		}
	}
	return fileSystemType{}, false
}

// mountedAs returns the root of the file system that has a device number, or the zero Node.
func (k *Kernel) mountedAs(dev uint32) vfs.Node {
	for _, root := range k.fs.Mounts() {
		if root.Mount().Dev == dev {
			return root
		}
	}
	return vfs.Node{}
}

func (k *Kernel) typeOfDevice(dev uint32) int16 {
	root := k.fs.Root()
	if root.Mount().Dev != dev {
		if root = k.mountedAs(dev); root.IsZero() {
			return -1
		}
	}
	kind, _ := typeNamed(root.Mount().Type)
	return kind.index
}

// mountedFrom returns the root of the file system on a block special file, or the zero Node.
func (k *Kernel) mountedFrom(special vfs.Node) (vfs.Node, error) {
	if special.Type() != abi.S_IFBLK {
		return vfs.Node{}, abi.ENOTBLK
	}
	stat, err := special.Stat()
	return k.mountedAs(stat.Rdev), err
}

func mountLoopback(t *thread, r mountRequest) (vfs.Node, error) {
	source, err := t.k.fs.LookupDir(t.p.caller(), r.source)
	if err != nil {
		return vfs.Node{}, err
	}
	if below := source.Mount(); r.readOnly && !below.ReadOnly || r.noSetID && !below.NoSetID {
		return vfs.Node{}, abi.EINVAL
	} else if below.ReadOnly && !r.readOnly {
		return vfs.Node{}, abi.EROFS
	}
	return t.k.fs.MountLoopback(r.point, source)
}

func mountMemory(t *thread, r mountRequest) (vfs.Node, error) {
	const maxSize = 64 << 20
	options := abi.MemfsArgs{Size: maxSize}
	if r.dataSize != 0 {
		if err := t.Load(r.data, &options); err != nil {
			return vfs.Node{}, err
		}
	}
	if options.Size == 0 || options.Size > maxSize {
		return vfs.Node{}, abi.EINVAL
	}
	return t.k.fs.MountMemoryOn(r.point, vfs.MemoryOptions{Limit: int64(options.Size), ReadOnly: r.readOnly, NoSetID: r.noSetID})
}

// mount covers the directory whose name is at pointAddr.
func (t *thread) mount(kind fileSystemType, pointAddr uint32, r mountRequest) (root vfs.Node, err error) {
	const maxGuestMounts = 16
	k := t.k
	if r.point, err = t.lookup(pointAddr); err != nil {
		return root, err
	}
	if !r.point.IsDir() {
		return root, abi.ENOTDIR
	}
	// The kernel finds its devices by their paths, so nothing may hide them.
	if len(k.admin.mounts) >= maxGuestMounts || r.point.Mount().Path == deviceDir ||
		slices.ContainsFunc(k.processes, func(p *process) bool { return p.cwd == r.point || p.root == r.point }) {
		return root, abi.EBUSY
	}
	r.typeName = kind.name
	if root, err = kind.mount(t, r); err == nil {
		k.admin.mounts = append(k.admin.mounts, guestMount{root.Mount().Dev, k.seconds()})
		k.listMounts()
	}
	return root, err
}

// unmount detaches a file system. Neither the pages that are cached nor the quota file keep it busy.
func (k *Kernel) unmount(root vfs.Node) error {
	if err := k.dropIdlePages(); err != nil {
		return err
	}
	quotas := k.quotaFile(root.Mount().Dev)
	if !quotas.IsZero() {
		quotas.Release()
	}
	if err := root.Unmount(); err != nil {
		if !quotas.IsZero() {
			quotas.Hold()
		}
		return err
	}
	k.admin.quotas = lists.Remove(k.admin.quotas, quotas)
	k.forgetUnmounted()
	return nil
}
