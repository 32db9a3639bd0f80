// Package vfs is the machine's file tree: mounts, paths, permissions and files, with the rules and
// error numbers of HP-UX.
//
// An FS belongs to one goroutine and never blocks it. An operation that needs data which is still
// on its way, or that must wait for write-back, changes nothing and returns [ErrPending]; repeat it
// after [FS.Poll] has returned true. Every other error of a file operation is a bare abi.Errno.
package vfs

import (
	"errors"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/mediafs"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

// ErrPending means that an operation changed nothing, and should be repeated after [FS.Poll].
var ErrPending = driver.ErrPending

// Limits, as pathconf(2) reports them.
const (
	MaxName     = driver.MaxName     // bytes in a path component
	MaxPath     = driver.MaxPath     // bytes in a path, without the terminating zero
	MaxLinks    = driver.MaxLinks    // names of one file
	MaxSymlinks = 20                 // symbolic links followed in one path
	MaxFileSize = driver.MaxFileSize // bytes in a file
	BlockSize   = 8192               // the preferred size of a transfer
)

// Options configures [New]. The zero value gives an empty tree in memory.
type Options struct {
	// Image is the read-only base of the root file system. Changes are laid over it.
	Image *fsimage.Image
	// Store keeps the changes. Without one they live in memory. The FS closes it, even if New fails.
	Store Store
	// NoSave shows the files in Store but never writes to it: changes live in memory.
	// A damaged disk then opens as it was before the damage.
	NoSave bool
	// MemoryLimit bounds the file data of a tree that is not being saved: 512 MiB by default.
	MemoryLimit int64
	// DiskLimit bounds the file data in Store: 64 GiB by default.
	DiskLimit int64
	// OnStatus is called, on the FS's goroutine, when the state of saving changes.
	OnStatus func(Status)
	// OnMediumError is told, on the FS's goroutine, why reading a medium failed. Programs see only EIO.
	OnMediumError func(*Medium, error)
}

// FS is a tree of mounted file systems.
type FS struct {
	mounts  []*mount
	disk    *tree.Tree
	queue   *driver.Queue
	clock   func() time.Time
	lastDev uint32

	mountVersion uint64
	unreported   bool // Await has applied work that others may be waiting for

	media         []*Medium
	cache         *mediafs.Cache // nil until a medium is attached
	onMediumError func(*Medium, error)
}

// New returns a tree with only its root mounted. With a Store it blocks while it reads the disk's
// names and attributes; file data is read on demand.
func New(options Options) (*FS, error) {
	return newFS(options, tree.Tuning{})
}

func newFS(options Options, tuning tree.Tuning) (*FS, error) {
	fs := &FS{queue: driver.NewQueue(), clock: time.Now, onMediumError: options.OnMediumError}
	disk, err := tree.New(tree.Options{
		Image: options.Image, Store: options.Store, NoSave: options.NoSave,
		MemoryLimit: options.MemoryLimit, DiskLimit: options.DiskLimit,
		OnStatus: options.OnStatus, Now: fs.now, Queue: fs.queue, Tuning: tuning,
	})
	if err != nil {
		return nil, err
	}
	fs.disk = disk
	fs.attach(disk, Node{}, Mount{Path: "/", Source: rootSource, Type: rootType})
	return fs, nil
}

// Extend lays one more image over the base image while the tree is in use. Its files show where they would
// after a restart, under the user's changes, except that it replaces no directory. A file that is open stays
// as it was. The image must have no removals.
func (fs *FS) Extend(layer fsimage.Layer) error { return fs.disk.Extend(layer) }

// SetClock chooses the clock that stamps files. It has no effect on the timing of write-back.
func (fs *FS) SetClock(now func() time.Time) { fs.clock = now }

func (fs *FS) now() int64 { return fs.clock().UnixNano() }

// SetWake names a function to call whenever [FS.Poll] has work. It may be called on any goroutine,
// and must not block.
func (fs *FS) SetWake(wake func()) { fs.queue.SetWake(wake) }

// Poll applies finished reads and writes, and starts write-back that is due. It reports whether
// pending operations should be repeated. With nothing to do it costs one atomic load.
func (fs *FS) Poll() bool {
	news := fs.queue.Run() || fs.unreported
	fs.unreported = false
	return news
}

// Await repeats an operation, blocking in between, until it is no longer pending. It is for use
// while nothing else polls the FS. The next Poll reports what has finished meanwhile.
func (fs *FS) Await(operation func() error) error {
	for {
		fs.unreported = fs.Poll()
		if err := operation(); !errors.Is(err, ErrPending) {
			return err
		}
		<-fs.queue.Ready()
	}
}

// Sync returns nil once every change made before its first call is durable, and ErrPending until
// then. The ticket holds its progress: start at zero, and pass the same one on each retry.
func (fs *FS) Sync(ticket *uint64) error { return fs.disk.Sync(ticket) }

// Status tells whether everything is saved, and how much space is used.
func (fs *FS) Status() Status { return fs.disk.Status() }

// Close saves what is unsaved, blocking until that is done, and releases the store, the mounts and the media.
func (fs *FS) Close() error {
	var ticket uint64
	err := fs.Await(func() error { return fs.Sync(&ticket) })
	if cause := fs.Status().Err; err != nil && cause != nil {
		err = cause
	}
	_ = fs.Await(fs.disk.Stop) // it is only ever pending
	for _, m := range fs.mounts {
		err = errors.Join(err, m.volume.Close())
	}
	for _, m := range fs.media {
		err = errors.Join(err, m.close())
	}
	return err
}
