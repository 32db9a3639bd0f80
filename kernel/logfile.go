package kernel

import (
	"encoding/binary"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A logFile is a file to which the kernel appends records. They wait in a backlog while the disk is busy.
type logFile struct {
	path    string   `save:"path"`
	node    vfs.Node `save:"node"` // held
	backlog []byte   `save:"backlog"`
}

// maxUnwritten bounds the records that wait. Beyond it they are lost.
const maxUnwritten = 4 << 20

func (l *logFile) add(parts ...any) {
	if len(l.backlog) < maxUnwritten {
		for _, part := range parts {
			l.backlog, _ = binary.Append(l.backlog, binary.BigEndian, part)
		}
	}
}

// flush writes the backlog, all of it or none, so that the file never ends in a part of a record.
func (l *logFile) flush(k *Kernel) error {
	if l == nil || len(l.backlog) == 0 {
		return nil
	}
	stat, err := l.node.Stat()
	if err != nil {
		return err
	}
	root := &vfs.Caller{}
	n, err := k.writeFile(root, l.node, l.backlog, stat.Size)
	if err == nil && n < len(l.backlog) {
		_ = k.truncateFile(root, l.node, stat.Size)
		err = abi.ENOSPC
	}
	if err == nil {
		l.backlog = nil
	}
	return err
}

func (l *logFile) close() {
	if l != nil {
		l.node.Release()
	}
}

// flushLogs writes the accounting and audit records that wait. It is pending, or loses those that do not fit.
func (k *Kernel) flushLogs() (pending error) {
	trail := &k.admin.audit
	for _, log := range []*logFile{k.admin.accounts, trail.current} {
		err := log.flush(k)
		if err != nil && !wait.WillRetry(err) && log == trail.current && trail.next != nil {
			k.overflowAudit()
			err = trail.current.flush(k)
			log = trail.current
		}
		if wait.WillRetry(err) {
			pending = err
		} else if err != nil {
			log.backlog = nil
		}
	}
	return pending
}

// keepRecords does the kernel's own writing between time slices.
func (k *Kernel) keepRecords() {
	if k.admin.accounts != nil || k.admin.audit.current != nil {
		_ = k.flushLogs() // what is pending is tried again after the next poll
	}
	if k.mountsListed != k.fs.MountVersion() {
		k.listMounts()
	}
}
