package kernel

import (
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// These calls need kernel modules, swap or dump devices, a fair-share scheduler or an NFS server.
func init() {
	modules := absent("there are no loadable modules: ENOSYS")
	register([]row{
		{abi.SYS_modload, "modload", "s", privileged(sysModload), modules},
		{abi.SYS_modpath, "modpath", "s", privileged(sysModpath), modules},
		{abi.SYS_moduload, "moduload", "d", privileged(noModules), modules},
		{abi.SYS_modstat, "modstat", "dxd", privileged(noModules), modules},
		{abi.SYS_getksym, "getksym", "xxxx", sysGetksym, absent("the kernel has no symbols: ENOMATCH")},
		{abi.SYS_crashconf, "crashconf", "xxxdxx", privileged(sysCrashconf), absent("dumps are off, and no device can take one: ENODEV")},
		{abi.SYS_swapon, "swapon", "sdddd", privileged(on(pathArg, sysSwapon)), absent("nothing is paged out: ENODEV for a device, ENOENT for a file system")},
		{abi.SYS_fss, "fss", "xxx", noFairShares, absent("there is no fair-share scheduler: the query that HP's dld.sl and libc make as they start gets 0")},
		{abi.SYS_getfh, "getfh", "sx", privileged(on(pathArg, sysGetfh)), absent("nothing is exported: EINVAL")},
	})
}

func noModules(*thread, args) (uint32, error) { return 0, abi.ENOSYS }

func noFairShares(*thread, args) (uint32, error) { return 0, nil }

func sysModload(t *thread, a args) (uint32, error) {
	name, err := t.loadPath(a[0])
	if err == nil && path.IsAbs(name) {
		_, err = pathArg(t, a[0])
	}
	if err != nil {
		return 0, err
	}
	return noModules(t, a)
}

func sysModpath(t *thread, a args) (uint32, error) {
	if a[0] != 0 {
		list, err := t.loadPath(a[0])
		if err != nil {
			return 0, err
		}
		for dir := range strings.SplitSeq(list, ":") {
			if !path.IsAbs(dir) {
				return 0, abi.EINVAL
			}
		}
	}
	return noModules(t, a)
}

func sysGetksym(t *thread, a args) (uint32, error) {
	for i, longest := range []int{abi.MAXSYMNMLEN, abi.MODMAXNAMELEN} {
		if name, err := t.loadPath(a[i]); a[i] != 0 && err != nil {
			return 0, err
		} else if len(name) > longest {
			return 0, abi.ENAMETOOLONG
		}
	}
	if a[1] != 0 {
		return 0, abi.EINVAL
	}
	return 0, abi.ENOMATCH
}

func sysCrashconf(_ *thread, a args) (uint32, error) {
	const classes = abi.DC_INCLUDE | abi.DC_EXCLUDE
	if operation := a[0]; operation&(classes|abi.DC_DEVICES) == 0 || operation&classes == classes && a[1]&a[2] != 0 ||
		operation&abi.DC_DEVICES != 0 && a[3] > abi.DC_MAXDEVICES {
		return 0, abi.EINVAL
	}
	return 0, abi.ENODEV
}

func sysSwapon(t *thread, node vfs.Node, _ args) (uint32, error) {
	if node == t.k.mountedAs(node.Mount().Dev) {
		return 0, abi.ENOENT // the limit on file systems to swap to, which is none
	}
	switch root, err := t.k.mountedFrom(node); {
	case err != nil:
		return 0, err
	case !root.IsZero():
		return 0, abi.EBUSY
	}
	return 0, abi.ENODEV
}

func sysGetfh(*thread, vfs.Node, args) (uint32, error) { return 0, abi.EINVAL }
