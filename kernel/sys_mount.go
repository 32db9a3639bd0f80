package kernel

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func sysMount(t *thread, a args) (uint32, error) {
	sourceAddr, pointAddr, given, typeAddr, dataAddr, dataSize := a.pointer(0), a.pointer(1), a.flags(2), a.pointer(3), a.pointer(4), a.uint(5)
	const sizes = abi.MS_LARGEFILES | abi.MS_NOLARGEFILES
	flags, err := t.p.mountFlags(given)
	if err != nil || flags&sizes == sizes || flags&^(abi.MS_RDONLY|abi.MS_DATA|abi.MS_NOSUID|abi.MS_QUOTA|abi.MS_OVERLAY|sizes) != 0 {
		return 0, abi.EINVAL
	}
	kind := fileSystemTypes[0]
	r := mountRequest{readOnly: flags&abi.MS_RDONLY != 0, noSetID: flags&abi.MS_NOSUID != 0, refusals: refusals{abi.EROFS, abi.EINVAL}}
	if r.source, err = t.loadPath(sourceAddr); err != nil {
		return 0, err
	}
	if flags&abi.MS_DATA != 0 {
		name, err := t.loadPath(typeAddr)
		if err != nil {
			return 0, err
		}
		var known bool
		if kind, known = typeNamed(name); !known {
			return 0, abi.ENODEV
		}
		r.data, r.dataSize = dataAddr, dataSize
	}
	root, err := t.mount(kind, pointAddr, r)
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
	index, pointAddr, flags, dataAddr := a.uint(0), a.pointer(1), a.flags(2), a.pointer(3)
	if index != abi.MOUNT_UFS && index != abi.MOUNT_CDFS {
		return 0, abi.EINVAL
	}
	var sourceAddr uint32
	if err := t.Load(dataAddr, &sourceAddr); err != nil {
		return 0, err
	}
	r := mountRequest{readOnly: flags&abi.M_RDONLY != 0, noSetID: flags&abi.M_NOSUID != 0, refusals: refusals{abi.EIO, abi.EBUSY}}
	if index == abi.MOUNT_UFS {
		r.data, r.dataSize = dataAddr, uint32(binary.Size(abi.UfsArgs{}))
	}
	if r.source, err = t.loadPath(sourceAddr); err != nil {
		return 0, err
	}
	kind := slices.IndexFunc(fileSystemTypes, func(kind fileSystemType) bool { return uint32(kind.index) == index })
	_, err = t.mount(fileSystemTypes[kind], pointAddr, r)
	return 0, err
}

func sysUmount(t *thread, a args) (uint32, error) {
	pathAddr := a.pointer(0)
	node, err := t.lookup(pathAddr)
	if err != nil {
		return 0, err
	}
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

func sysSysfs(t *thread, a args) (uint32, error) {
	operation, arg, nameAddr := a.uint(0), a.word(1), a.pointer(2)
	count := uint32(fileSystemTypes[len(fileSystemTypes)-1].index) + 1
	switch {
	case operation == abi.GETNFSTYP:
		return count, nil
	case operation == abi.GETFSIND:
		name, err := t.loadPath(arg)
		if kind, known := typeNamed(name); known || err != nil {
			return uint32(kind.index), err
		}
	case operation == abi.GETFSTYP && arg < count:
		var name string
		for _, kind := range fileSystemTypes {
			if uint32(kind.index) == arg {
				name = kind.name
			}
		}
		return 0, t.storeName(name, nameAddr, abi.FSTYPSZ)
	}
	return 0, abi.EINVAL
}
