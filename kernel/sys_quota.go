package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func sysQuotactl(t *thread, a args) (uint32, error) {
	command, deviceAddr, uid, addr := a.uint(0), a.pointer(1), a.uint(2), a.pointer(3)
	k := t.k
	forUser := command == abi.Q_GETQUOTA || command == abi.Q_SETQUOTA || command == abi.Q_SETQLIM
	switch {
	case command < abi.Q_QUOTAON || command > abi.Q_SYNC || forUser && uid > maxID:
		return 0, abi.EINVAL
	case command != abi.Q_SYNC && (command != abi.Q_GETQUOTA || uid != t.p.creds.UID.Real) && !t.Superuser():
		return 0, abi.EPERM
	case command == abi.Q_SYNC && deviceAddr == 0:
		return 0, k.syncQuotas(k.admin.quotas...)
	}
	root, err := t.lookup(deviceAddr)
	if err == nil {
		root, err = k.mountedFrom(root)
	}
	switch {
	case err != nil:
		return 0, err
	case root.IsZero() || root.Shares() == nil || k.typeOfDevice(root.Mount().Dev) == abi.MOUNT_LOFS:
		return 0, abi.ENODEV
	}
	file := k.quotaFile(root.Mount().Dev)
	switch {
	case command == abi.Q_QUOTAON:
		return 0, t.startQuotas(root, addr)
	case file.IsZero():
		return 0, abi.ESRCH
	case forUser:
		return 0, t.userQuota(command, file, uid, addr)
	}
	if err := k.syncQuotas(file); command == abi.Q_SYNC || wait.WillRetry(err) {
		return 0, err
	}
	k.admin.quotas = lists.Remove(k.admin.quotas, file)
	file.Release()
	k.listMounts()
	return 0, nil
}

func (t *thread) startQuotas(root vfs.Node, pathAddr uint32) error {
	file, err := t.lookup(pathAddr)
	switch dev := root.Mount().Dev; {
	case err != nil:
		return err
	case file.Type() != abi.S_IFREG || file.Mount().Dev != dev:
		return abi.EACCES
	case !t.k.quotaFile(dev).IsZero():
		return abi.EBUSY
	}
	file.Hold()
	t.k.admin.quotas = append(t.k.admin.quotas, file)
	t.k.listMounts()
	return nil
}

func (t *thread) userQuota(command uint32, file vfs.Node, uid, addr uint32) error {
	owned := file.Shares()[uid]
	if command != abi.Q_GETQUOTA {
		var record abi.Dqblk
		if err := t.Load(addr, &record); err != nil {
			return err
		}
		return t.k.writeQuota(file, uid, withUsage(record, uid, owned))
	}
	record, err := readQuota(file, uid)
	switch {
	case err != nil:
		return err
	case uid != 0 && !hasLimits(record):
		return abi.ESRCH
	}
	return t.Store(addr, withUsage(record, uid, owned))
}
