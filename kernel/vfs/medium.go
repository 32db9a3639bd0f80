package vfs

// This file attaches the images of disks and CDs. See docs/reference/media.md.

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/mediafs"
)

const (
	maxMedia = 32
	// maxNesting bounds images within images, each of which multiplies the work of a read.
	maxNesting = 3
)

// MediumOptions configures [FS.Attach] and [FS.AttachFile].
type MediumOptions struct {
	// Name stands for the image in messages and in snapshots.
	Name string
	// Quick says that a read of the image returns at once. Otherwise reads may block: they run on
	// other goroutines, several at a time, while the operation that needs them is pending.
	Quick bool
	// Trusted lets the set-id bits and the device files on the image take effect.
	Trusted bool
	// Public lets every user read the image's devices, and so all of its files. Otherwise only root may.
	Public bool
	// Transient detaches the image as soon as nothing on it is mounted or open any longer, or its first mount fails.
	Transient bool
}

// A Medium is the attached image of a disk or a CD. It is read on demand, and never written.
//
// Its methods may return [ErrPending]. Their other errors name the cause, and are an abi.Errno only
// where the cause lies in the machine.
type Medium struct {
	fs      *FS
	options MediumOptions
	unit    int // tells its devices from those of other media
	size    int64
	source  *mediafs.Source
	closer  io.Closer
	file    Node // held; zero unless the image is a file of the machine
	opens   int  // of its devices

	fileVersion uint64

	image       *media.Image
	verdict     error // why it is no image
	lastError   error
	fingerprint []byte
}

// Attach gives the machine an image as a device, without reading it yet. If the image is an
// [io.Closer], it is closed when it is detached, when the FS is closed, or if Attach fails.
func (fs *FS) Attach(image io.ReaderAt, size int64, options MediumOptions) (*Medium, error) {
	m := &Medium{fs: fs, options: options, size: max(size, 0)}
	m.closer, _ = image.(io.Closer)
	access := mediafs.Slow
	if options.Quick {
		access = mediafs.Quick
	}
	m.source = fs.mediaCache().NewSource(image, m.size, access)
	if err := m.attach(); err != nil {
		return nil, errors.Join(err, m.close())
	}
	return m, nil
}

// AttachFile is [FS.Attach] for an image that is a regular file of the machine. If that file is
// attached already, it returns the same Medium. Once the file changes, what is not cached gives EIO.
func (fs *FS) AttachFile(file Node, options MediumOptions) (*Medium, error) {
	if err := file.checkData(0); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(fs.media, func(m *Medium) bool { return m.file == file }); i >= 0 {
		return fs.media[i], nil
	}
	m := &Medium{fs: fs, options: options}
	if err := m.bind(file); err != nil {
		return nil, err
	}
	if err := m.attach(); err != nil {
		return nil, err
	}
	file.Hold()
	return m, nil
}

func (fs *FS) mediaCache() *mediafs.Cache {
	if fs.cache == nil {
		fs.cache = mediafs.NewCache(fs.queue)
	}
	return fs.cache
}

// Media returns the attached images, oldest first.
func (fs *FS) Media() []*Medium { return slices.Clone(fs.media) }

// imageFile reads one version of a file.
type imageFile struct {
	node    Node
	version uint64
}

func (f imageFile) ReadAt(p []byte, offset int64) (int, error) {
	if f.node.Version() != f.version {
		return 0, errors.New("its file has changed since it was attached")
	}
	return f.node.ReadAt(p, offset)
}

// bind makes a file the medium's image.
func (m *Medium) bind(file Node) error {
	depth := 1
	for outer := file.mount.Medium; outer != nil; outer = outer.file.mount.Medium {
		if depth++; depth > maxNesting {
			return fmt.Errorf("images can be nested %d deep: %w", maxNesting, abi.EBUSY)
		}
		if outer.file.IsZero() {
			break
		}
	}
	stat, err := file.Stat()
	if err != nil {
		return err
	}
	m.file, m.fileVersion, m.size = file, file.Version(), stat.Size
	m.source = m.fs.mediaCache().NewSource(imageFile{file, m.fileVersion}, m.size, mediafs.Inner)
	return nil
}

func freeUnit(attached []*Medium) (int, error) {
	for unit := range maxMedia {
		if !slices.ContainsFunc(attached, func(m *Medium) bool { return m.unit == unit }) {
			return unit, nil
		}
	}
	return 0, fmt.Errorf("a machine takes %d images at once: %w", maxMedia, abi.EBUSY)
}

func (m *Medium) attach() (err error) {
	if m.unit, err = freeUnit(m.fs.media); err == nil {
		m.fs.media = append(m.fs.media, m)
		m.fs.mountVersion++
	}
	return err
}

func (m *Medium) close() error {
	m.source.Close()
	if m.closer == nil {
		return nil
	}
	return m.closer.Close()
}

// Name returns [MediumOptions.Name].
func (m *Medium) Name() string { return m.options.Name }

// Size returns the size of the image in bytes.
func (m *Medium) Size() int64 { return m.size }

// Err returns the latest reason why reading the medium failed, or nil.
func (m *Medium) Err() error { return m.lastError }

func (m *Medium) report(err error) {
	repeated := m.lastError != nil && m.lastError.Error() == err.Error()
	if m.lastError = err; !repeated && m.fs.onMediumError != nil {
		m.fs.onMediumError(m, err)
	}
}

// Image recognises the image, and returns its volumes. Reading those may be pending too.
func (m *Medium) Image() (*media.Image, error) {
	if m.image != nil || m.verdict != nil {
		return m.image, m.verdict
	}
	image, err := media.Open(m.source, m.size)
	switch {
	case errors.Is(err, ErrPending):
		return nil, ErrPending
	case volume.IsVerdict(err):
		m.verdict = err
	case err == nil:
		m.image = image
		m.fs.mountVersion++ // it has more devices now
	}
	return image, err
}

// Mounts returns the root of each file system that is mounted from the medium, oldest first.
func (m *Medium) Mounts() (roots []Node) {
	for _, mounted := range m.fs.mounts {
		if mounted.Medium == m {
			roots = append(roots, mounted.root)
		}
	}
	return roots
}

// Detach unmounts the medium's file systems and removes its devices. If any of them is in use it
// changes nothing, and fails with EBUSY. On a running machine use kernel.Kernel.Eject.
func (m *Medium) Detach() error {
	if !slices.Contains(m.fs.media, m) {
		return abi.ENXIO
	}
	roots, holds := m.Mounts(), m.opens
	for _, root := range roots {
		if holds += root.mount.holds; root.mount.point.mount.Medium == m {
			holds--
		}
	}
	if holds > 0 {
		return abi.EBUSY
	}
	m.options.Transient = false
	for _, root := range slices.Backward(roots) {
		if err := root.Unmount(); err != nil {
			return err
		}
	}
	m.fs.media = slices.DeleteFunc(m.fs.media, func(other *Medium) bool { return other == m })
	m.fs.mountVersion++
	if !m.file.IsZero() {
		m.file.Release()
	}
	return m.close()
}

func (m *Medium) detachIfIdle() {
	if m.options.Transient && m.opens == 0 && len(m.Mounts()) == 0 {
		_ = m.Detach() // nobody is left to hear that the image did not close
	}
}
