package kernel

import (
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// These calls need kernel modules, swap or dump devices, a fair-share scheduler or an NFS server.

func noModules(*thread, args) (uint32, error) { return 0, abi.ENOSYS }

func noFairShares(*thread, args) (uint32, error) { return 0, nil }

func sysModload(t *thread, a args) (uint32, error) {
	pathAddr := a.pointer(0)
	name, err := t.loadPath(pathAddr)
	if err == nil && path.IsAbs(name) {
		_, err = t.lookup(pathAddr)
	}
	if err != nil {
		return 0, err
	}
	return 0, abi.ENOSYS
}

func sysModpath(t *thread, a args) (uint32, error) {
	listAddr := a.pointer(0)
	if listAddr != 0 {
		list, err := t.loadPath(listAddr)
		if err != nil {
			return 0, err
		}
		for dir := range strings.SplitSeq(list, ":") {
			if !path.IsAbs(dir) {
				return 0, abi.EINVAL
			}
		}
	}
	return 0, abi.ENOSYS
}

func sysGetksym(t *thread, a args) (uint32, error) {
	symbolAddr, moduleAddr := a.pointer(0), a.pointer(1)
	for _, n := range [...]struct {
		addr    uint32
		longest int
	}{{symbolAddr, abi.MAXSYMNMLEN}, {moduleAddr, abi.MODMAXNAMELEN}} {
		if name, err := t.loadPath(n.addr); n.addr != 0 && err != nil {
			return 0, err
		} else if len(name) > n.longest {
			return 0, abi.ENAMETOOLONG
		}
	}
	if moduleAddr != 0 {
		return 0, abi.EINVAL
	}
	return 0, abi.ENOMATCH
}

func sysCrashconf(_ *thread, a args) (uint32, error) {
	operation, included, excluded, devices := a.flags(0), a.flags(1), a.flags(2), a.uint(3)
	const classes = abi.DC_INCLUDE | abi.DC_EXCLUDE
	if operation&(classes|abi.DC_DEVICES) == 0 || operation&classes == classes && included&excluded != 0 ||
		operation&abi.DC_DEVICES != 0 && devices > abi.DC_MAXDEVICES {
		return 0, abi.EINVAL
	}
	return 0, abi.ENODEV
}

func sysSwapon(t *thread, a args) (uint32, error) {
	pathAddr := a.pointer(0)
	node, err := t.lookup(pathAddr)
	if err != nil {
		return 0, err
	}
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

func sysGetfh(t *thread, a args) (uint32, error) {
	pathAddr := a.pointer(0)
	if _, err := t.lookup(pathAddr); err != nil {
		return 0, err
	}
	return 0, abi.EINVAL
}
