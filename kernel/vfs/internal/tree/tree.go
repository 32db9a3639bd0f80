// Package tree is the copy-on-write file system: inodes in memory, laid over a base image and, if
// there is a store, written back to it. Names and attributes are always in memory, so only file
// data can be pending.
package tree

import (
	"cmp"
	"sync/atomic"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
)

const (
	defaultMemoryLimit = 512 << 20
	defaultDiskLimit   = 64 << 30
	maxNames           = 500_000 // beyond those of the base image
)

// Options configures New; see vfs.Options.
type Options struct {
	Image       *fsimage.Image
	Store       journal.Store
	NoSave      bool
	MemoryLimit int64
	DiskLimit   int64
	OnStatus    func(Status)
	Now         func() int64
	Queue       *driver.Queue
	Tuning
}

// Tuning holds sizes and delays that tests shrink. Zero means the default.
type Tuning struct {
	Delay      time.Duration // from a change to its write-back
	BatchSize  int64         // unsaved bytes that start write-back at once
	DirtyLimit int64         // unsaved bytes at which writers wait
	CacheSize  int64
	MaxGarbage int64 // dead bytes in packs that are never worth compacting
	PackSize   int
	MaxLogs    int
	Parallel   int
}

func (t Tuning) withDefaults() Tuning {
	return Tuning{
		Delay:      cmp.Or(t.Delay, 500*time.Millisecond),
		BatchSize:  cmp.Or(t.BatchSize, 8<<20),
		DirtyLimit: cmp.Or(t.DirtyLimit, 24<<20),
		CacheSize:  cmp.Or(t.CacheSize, 32<<20),
		MaxGarbage: cmp.Or(t.MaxGarbage, 4<<20),
		PackSize:   cmp.Or(t.PackSize, 1<<20),
		MaxLogs:    cmp.Or(t.MaxLogs, 32),
		Parallel:   cmp.Or(t.Parallel, 16),
	}
}

// Status is documented as vfs.Status.
type Status struct {
	Persistent bool
	Saved      bool
	Used       int64
	Err        error
}

// Tree is one file system.
type Tree struct {
	options Options
	root    *Inode
	cache   cache
	disk    *disk // nil without a store
	nextID  uint32
	shares  map[uint32]Share // nil until it is asked for

	layers   []fsimage.Layer               // from Extend
	extended atomic.Pointer[fsimage.Image] // options.Image under those

	names, baseNames int
	used             int64 // the charge for all chunks but the base image's
	dirtyBytes       int64 // the part of used that is only in memory
}

// New builds a tree. It blocks while it reads the store, and closes the store if it fails.
func New(options Options) (*Tree, error) {
	options.Tuning = options.withDefaults()
	options.MemoryLimit = cmp.Or(options.MemoryLimit, defaultMemoryLimit)
	options.DiskLimit = cmp.Or(options.DiskLimit, defaultDiskLimit)
	t := &Tree{options: options, nextID: journal.FirstID}
	t.cache.init(t)
	t.root = t.loadBase()
	t.baseNames = t.names
	if options.Store != nil {
		if err := t.loadDisk(); err != nil {
			_ = options.Store.Close()
			return nil, err
		}
	}
	return t, nil
}

// Root returns the root directory.
func (t *Tree) Root() driver.Inode { return t.root }

// saving reports whether changes are to be written back.
func (t *Tree) saving() bool { return t.disk != nil && t.disk.saving }

// room returns how many more bytes of data may be accepted.
func (t *Tree) room() int64 {
	if t.saving() {
		return max(0, t.options.DiskLimit-t.used)
	}
	return max(0, t.options.MemoryLimit-t.dirtyBytes)
}

// Usage returns the size of the file system.
func (t *Tree) Usage() driver.Usage {
	usage := driver.Usage{
		Total: t.used + t.room(), Free: t.room(),
		Files: int64(t.baseNames + maxNames), FreeFiles: int64(max(0, t.baseNames+maxNames-t.names)),
	}
	if t.saving() && t.disk.full() {
		usage.Total, usage.Free = t.used, 0
	}
	return usage
}

// admitName checks that a directory entry may be added.
func (t *Tree) admitName() error {
	if t.names >= t.baseNames+maxNames || t.nextID >= journal.MaxID-fsimage.MaxNames {
		return abi.ENOSPC
	}
	if t.saving() {
		return t.disk.checkFull()
	}
	return nil
}

// Status returns the state of saving.
func (t *Tree) Status() Status {
	if t.disk == nil {
		return Status{Used: t.used}
	}
	return t.disk.status()
}

// Sync is documented as vfs.FS.Sync.
func (t *Tree) Sync(ticket *uint64) error {
	if t.disk == nil {
		return nil
	}
	return t.disk.sync(ticket)
}

// Stop ends write-back. It is pending until the store is no longer being written.
func (t *Tree) Stop() error {
	if t.disk == nil {
		return nil
	}
	return t.disk.stop()
}

// Close releases the store, after Stop.
func (t *Tree) Close() error {
	if t.disk == nil || t.disk.closed {
		return nil
	}
	t.disk.closed = true
	return t.options.Store.Close()
}
