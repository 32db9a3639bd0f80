package vfs

import (
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/hostfs"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

// volumeMajor is the major device number of logical volumes, which mounts pose as.
const volumeMajor = 64

// The kinds of mount.
const (
	rootType, rootSource     = "hfs", "/dev/root"
	memoryType, memorySource = "memfs", "memory"
	hostType, hostSource     = "hostfs", "host"
)

// Mount describes a mounted file system; see mnttab(4).
type Mount struct {
	Path     string // where it was mounted
	Source   string
	Type     string // "hfs", "memfs", "lofs", "hostfs", or one of media.Types
	Dev      uint32
	ReadOnly bool
	NoSetID  bool // programs run without their set-id bits

	NoDevices bool          // its special files cannot be opened
	Medium    *Medium       // the image that it is on, if any
	Volume    media.Options // which volume of that, and how it shows its names
}

type mount struct {
	Mount
	fs       *FS
	volume   driver.Volume
	root     Node
	point    Node // the directory it covers; zero for the root file system
	source   Node // the directory that a loopback mount shows
	holds    int
	children []*mount
	texts    map[driver.Inode]int // programs that are running
	unopened map[driver.Inode]int // holds that the driver refused
}

// StatFS describes the file system that holds a file; see statfs(2).
type StatFS struct {
	Mount
	Total, Free      int64 // bytes
	Files, FreeFiles int64
}

// Mount describes the file system that holds the file.
func (n Node) Mount() Mount { return n.mount.Mount }

// StatFS returns the size of the file system that holds the file.
func (n Node) StatFS() StatFS {
	u := n.mount.volume.Usage()
	return StatFS{Mount: n.mount.Mount, Total: u.Total, Free: u.Free, Files: u.Files, FreeFiles: u.FreeFiles}
}

// Mounts returns the root directory of each mounted file system, oldest first.
func (fs *FS) Mounts() []Node {
	roots := make([]Node, len(fs.mounts))
	for i, m := range fs.mounts {
		roots[i] = m.root
	}
	return roots
}

// MountVersion returns a number that changes whenever the list of mounts, or of the media's devices, does.
func (fs *FS) MountVersion() uint64 { return fs.mountVersion }

// HostOptions configures [FS.MountHost].
type HostOptions struct {
	ReadOnly bool
	UID, GID uint32 // who appears to own the host's files
}

// MountHost shows a folder of the host at path, which is made if it is missing. Nothing outside the
// folder can be reached through it: symbolic links in it are resolved in the guest's tree.
func (fs *FS) MountHost(path, folder string, options HostOptions) error {
	volume, err := hostfs.Open(folder, options.UID, options.GID)
	if err != nil {
		return err
	}
	return fs.mountAt(path, volume, Mount{Source: hostSource, Type: hostType, ReadOnly: options.ReadOnly})
}

// MemoryOptions configures [FS.MountMemory].
type MemoryOptions struct {
	Limit             int64 // bytes of file data: 512 MiB by default
	ReadOnly, NoSetID bool
}

// MountMemory puts an empty file system that is never saved at path, which is made if it is missing.
func (fs *FS) MountMemory(path string, options MemoryOptions) error {
	point, err := fs.mountPoint(path)
	if err == nil {
		_, err = fs.MountMemoryOn(point, options)
	}
	return err
}

// MountMemoryOn is MountMemory for a directory that has been looked up.
func (fs *FS) MountMemoryOn(point Node, options MemoryOptions) (root Node, err error) {
	description, err := fs.describePoint(point)
	if err != nil {
		return Node{}, err
	}
	volume, err := tree.New(tree.Options{MemoryLimit: options.Limit, Now: fs.now, Queue: fs.queue})
	if err != nil {
		return Node{}, err
	}
	description.Source, description.Type = memorySource, memoryType
	description.ReadOnly, description.NoSetID = options.ReadOnly, options.NoSetID
	return fs.attach(volume, point, description).root, nil
}

// describePoint checks that a directory can be covered, and starts the description of the mount.
func (fs *FS) describePoint(point Node) (description Mount, err error) {
	if point == point.mount.root {
		return description, abi.EBUSY
	}
	description.Path, err = fs.visiblePath(point)
	return description, err
}

// visiblePath refuses a directory that a mount hides, because a snapshot finds it again by its path.
func (fs *FS) visiblePath(dir Node) (string, error) {
	path, err := fs.Path(&Caller{}, dir)
	if err != nil {
		return "", err
	}
	if found, err := fs.Lookup(&Caller{}, path); errors.Is(err, ErrPending) {
		return "", err
	} else if found != dir {
		return "", abi.EBUSY
	}
	return path, nil
}

// mountAt takes over the volume, and closes it if it cannot be mounted.
func (fs *FS) mountAt(path string, volume driver.Volume, description Mount) error {
	point, err := fs.mountPoint(path)
	if err == nil {
		description.Path, err = fs.Path(&Caller{}, point)
	}
	if err != nil {
		_ = volume.Close()
		return err
	}
	fs.attach(volume, point, description)
	return nil
}

func (fs *FS) mountPoint(path string) (Node, error) {
	if err := fs.MkdirAll(&Caller{}, path, 0o755); err != nil {
		return Node{}, err
	}
	point, err := fs.LookupDir(&Caller{}, path)
	if err == nil && point == point.mount.root {
		return Node{}, abi.EBUSY
	}
	return point, err
}

func (fs *FS) attach(volume driver.Volume, point Node, description Mount) *mount {
	m := newMount(volume, description)
	fs.graft(m, point)
	return m
}

func newMount(volume driver.Volume, description Mount) *mount {
	return &mount{Mount: description, volume: volume, texts: map[driver.Inode]int{}, unopened: map[driver.Inode]int{}}
}

// graft puts a mount in the tree, and gives it a device number unless it has one.
func (fs *FS) graft(m *mount, point Node) {
	if m.Dev == 0 {
		m.Dev = max(fs.lastDev, volumeMajor<<24) + 1
	}
	if m.Dev < (volumeMajor<<8|firstGroup)<<16 { // a medium's devices are numbered apart
		fs.lastDev = max(fs.lastDev, m.Dev)
	}
	m.fs, m.point, m.root = fs, point, Node{m, m.volume.Root()}
	fs.mounts = append(fs.mounts, m)
	fs.mountVersion++
	if !point.IsZero() {
		point.Hold()
		point.mount.children = append(point.mount.children, m)
	}
}

// Unmount detaches the file system whose root is at path; see umount(2).
func (fs *FS) Unmount(c *Caller, path string) error {
	if !c.privileged() {
		return abi.EPERM
	}
	root, err := fs.Lookup(c, path)
	if err != nil {
		return err
	}
	return root.Unmount()
}

// Unmount detaches the file system whose root is n.
func (n Node) Unmount() error {
	err := n.detach()
	if medium := n.mount.Medium; medium != nil {
		medium.detachIfIdle()
	}
	return err
}

func (n Node) detach() error {
	m, fs := n.mount, n.mount.fs
	switch {
	case n != m.root:
		return abi.EINVAL
	case m.holds > 0 || m.point.IsZero():
		return abi.EBUSY
	}
	isThis := func(other *mount) bool { return other == m }
	fs.mounts = slices.DeleteFunc(fs.mounts, isThis)
	m.point.mount.children = slices.DeleteFunc(m.point.mount.children, isThis)
	fs.mountVersion++
	m.point.Release()
	if !m.source.IsZero() {
		m.source.Release()
	}
	if m.volume.Close() != nil {
		return abi.EIO
	}
	return nil
}

// uncover returns the root of what is mounted on n, or else n.
func (n Node) uncover() Node {
	if n.IsZero() {
		return n
	}
	for _, child := range n.mount.children {
		if child.point == n {
			return child.root
		}
	}
	return n
}
