package kernel

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	register([]row{
		{abi.SYS_mount, "mount", "ssxxxd", privileged(sysMount), partial("disks and CDs are read-only; a regular file that holds an image mounts too; no NFS or `MS_REMOUNT`; `MS_OVERLAY` and the large-file flags change nothing")},
		{abi.SYS_vfsmount, "vfsmount", "dsxx", privileged(sysVfsmount), partial("disks and CDs are read-only")},
		{abi.SYS_umount, "umount", "s", privileged(on(pathArg, sysUmount)), partial("the embedder's folders and memory are always busy")},
		{abi.SYS_sysfs, "sysfs", "dxx", sysSysfs, partial("no source confirms the numbers of its operations")},
	})
}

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
		if err := t.load(r.data, &options); err != nil {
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
	if r.point, err = pathArg(t, pointAddr); err != nil {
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

func sysMount(t *thread, a args) (uint32, error) {
	const sizes = abi.MS_LARGEFILES | abi.MS_NOLARGEFILES
	flags, err := t.p.mountFlags(a[2])
	if err != nil || flags&sizes == sizes || flags&^(abi.MS_RDONLY|abi.MS_DATA|abi.MS_NOSUID|abi.MS_QUOTA|abi.MS_OVERLAY|sizes) != 0 {
		return 0, abi.EINVAL
	}
	kind := fileSystemTypes[0]
	r := mountRequest{readOnly: flags&abi.MS_RDONLY != 0, noSetID: flags&abi.MS_NOSUID != 0, refusals: refusals{abi.EROFS, abi.EINVAL}}
	if r.source, err = t.loadPath(a[0]); err != nil {
		return 0, err
	}
	if flags&abi.MS_DATA != 0 {
		name, err := t.loadPath(a[3])
		if err != nil {
			return 0, err
		}
		var known bool
		if kind, known = typeNamed(name); !known {
			return 0, abi.ENODEV
		}
		r.data, r.dataSize = a[4], a[5]
	}
	root, err := t.mount(kind, a[1], r)
	if err == nil && flags&abi.MS_QUOTA != 0 && kind.index == abi.MOUNT_MEMFS && !r.readOnly {
		var file vfs.Node
		if file, err = t.k.fs.Open(&vfs.Caller{Dir: root}, "quotas", vfs.OpenOptions{Create: true, Mode: 0o600}); err == nil {
			t.k.admin.quotas = append(t.k.admin.quotas, file)
			t.k.listMounts()
		}
	}
	return 0, err
}

func sysVfsmount(t *thread, a args) (_ uint32, err error) {
	if a[0] != abi.MOUNT_UFS && a[0] != abi.MOUNT_CDFS {
		return 0, abi.EINVAL
	}
	var sourceAddr uint32
	if err := t.load(a[3], &sourceAddr); err != nil {
		return 0, err
	}
	r := mountRequest{readOnly: a[2]&abi.M_RDONLY != 0, noSetID: a[2]&abi.M_NOSUID != 0, refusals: refusals{abi.EIO, abi.EBUSY}}
	if a[0] == abi.MOUNT_UFS {
		r.data, r.dataSize = a[3], uint32(binary.Size(abi.UfsArgs{}))
	}
	if r.source, err = t.loadPath(sourceAddr); err != nil {
		return 0, err
	}
	kind := slices.IndexFunc(fileSystemTypes, func(kind fileSystemType) bool { return uint32(kind.index) == a[0] })
	_, err = t.mount(fileSystemTypes[kind], a[1], r)
	return 0, err
}

func sysUmount(t *thread, node vfs.Node, _ args) (uint32, error) {
	if !node.IsDir() {
		root, err := t.k.mountedFrom(node)
		if err != nil {
			return 0, err
		} else if root.IsZero() {
			return 0, t.k.whyNotMounted(node)
		}
		node = root
	}
	m := node.Mount()
	if node != t.k.mountedAs(m.Dev) {
		return 0, abi.EINVAL
	}
	// What the embedder mounted from a medium can be mounted again from its device. Nothing else can.
	if m.Medium == nil && !slices.ContainsFunc(t.k.admin.mounts, func(own guestMount) bool { return own.Dev == m.Dev }) {
		return 0, abi.EBUSY
	}
	return 0, t.k.unmount(node)
}

// whyNotMounted tells a block special file whose device is not mounted from one that has no device.
func (k *Kernel) whyNotMounted(special vfs.Node) error {
	stat, err := special.Stat()
	if err == nil {
		_, err = k.findDisk(abi.S_IFBLK, stat.Rdev)
	}
	return cmp.Or[error](err, abi.EINVAL)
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
	k.admin.quotas = remove(k.admin.quotas, quotas)
	k.forgetUnmounted()
	return nil
}

func sysSysfs(t *thread, a args) (uint32, error) {
	count := uint32(fileSystemTypes[len(fileSystemTypes)-1].index) + 1
	switch {
	case a[0] == abi.GETNFSTYP:
		return count, nil
	case a[0] == abi.GETFSIND:
		name, err := t.loadPath(a[1])
		if kind, known := typeNamed(name); known || err != nil {
			return uint32(kind.index), err
		}
	case a[0] == abi.GETFSTYP && a[1] < count:
		var name string
		for _, kind := range fileSystemTypes {
			if uint32(kind.index) == a[1] {
				name = kind.name
			}
		}
		return 0, t.storeName(name, a[2], abi.FSTYPSZ)
	}
	return 0, abi.EINVAL
}
