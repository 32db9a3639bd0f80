package kernel

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// Limits and deadlines live in the quota file, whose records are indexed by user id. Usage comes from the file tree.
const quotaRecordSize = 32

// quotaFile returns the quota file of a file system, or the zero Node if its quotas are off.
func (k *Kernel) quotaFile(dev uint32) vfs.Node {
	for _, file := range k.admin.quotas {
		if file.Mount().Dev == dev {
			return file
		}
	}
	return vfs.Node{}
}

func readQuota(file vfs.Node, uid uint32) (record abi.Dqblk, err error) {
	var data [quotaRecordSize]byte
	if _, err = file.ReadAt(data[:], int64(uid)*quotaRecordSize); err == nil {
		_, err = binary.Decode(data[:], binary.BigEndian, &record)
	}
	return record, err
}

func (k *Kernel) writeQuota(file vfs.Node, uid uint32, record abi.Dqblk) error {
	data, _ := binary.Append(nil, binary.BigEndian, record)
	_, err := k.writeFile(&vfs.Caller{}, file, data, int64(uid)*quotaRecordSize)
	return err
}

func hasLimits(r abi.Dqblk) bool { return r.BlockHard|r.BlockSoft|r.FileHard|r.FileSoft != 0 }

// withUsage fills in what a user owns, and ends a grace period that is no longer needed.
func withUsage(r abi.Dqblk, uid uint32, owned vfs.Share) abi.Dqblk {
	r.Blocks, r.Files = uint32(owned.Bytes/statBlock), uint32(owned.Files)
	if uid != 0 && r.Blocks <= r.BlockSoft {
		r.BlockTime = 0
	}
	if uid != 0 && r.Files <= r.FileSoft {
		r.FileTime = 0
	}
	return r
}

// quotaKeeper is the vfs.Quota of a machine.
type quotaKeeper struct{ k *Kernel }

func (k *Kernel) quota() vfs.Quota {
	if len(k.admin.quotas) == 0 {
		return nil
	}
	return quotaKeeper{k}
}

// Admit refuses what passes a hard limit, or a soft one whose grace period has run out.
func (q quotaKeeper) Admit(dev, uid uint32, owned, more vfs.Share) error {
	file := q.k.quotaFile(dev)
	if file.IsZero() || uid == 0 {
		return nil
	}
	stored, err := readQuota(file, uid)
	if err != nil || !hasLimits(stored) {
		return err
	}
	grace, err := readQuota(file, 0)
	if err != nil {
		return err
	}
	r, now := withUsage(stored, uid, owned), uint32(q.k.seconds())
	exceeds := func(used uint32, more int64, hard, soft uint32, deadline *uint32, period uint32) bool {
		switch total := int64(used) + more; {
		case more == 0:
		case hard != 0 && total > int64(hard):
			return true
		case soft == 0 || total <= int64(soft):
		case *deadline == 0:
			*deadline = now + period
		default:
			return now >= *deadline
		}
		return false
	}
	if exceeds(r.Blocks, more.Bytes/statBlock, r.BlockHard, r.BlockSoft, &r.BlockTime, cmp.Or(grace.BlockTime, abi.DQ_BTIMELIMIT)) ||
		exceeds(r.Files, more.Files, r.FileHard, r.FileSoft, &r.FileTime, cmp.Or(grace.FileTime, abi.DQ_FTIMELIMIT)) {
		return abi.EDQUOT
	}
	if r.BlockTime == stored.BlockTime && r.FileTime == stored.FileTime {
		return nil
	}
	return q.k.writeQuota(file, uid, r)
}

// syncQuotas brings the usage in quota files up to date, for the users who have limits and own something.
func (k *Kernel) syncQuotas(files ...vfs.Node) error {
	for _, file := range files {
		shares := file.Shares()
		for _, uid := range slices.Sorted(maps.Keys(shares)) {
			stored, err := readQuota(file, uid)
			if current := withUsage(stored, uid, shares[uid]); err == nil && hasLimits(stored) && current != stored {
				err = k.writeQuota(file, uid, current)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
