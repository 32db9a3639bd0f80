// Package hostfs shows a folder of the host as a file system.
//
// Every access goes through an os.Root, so none leaves the folder. What the host cannot or should
// not store (owners, set-id bits, FIFOs and sockets) is remembered while the folder is mounted.
package hostfs

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"syscall"
	"weak"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// identity tells the host's files apart.
type identity struct {
	device, inode uint64
	path          string // on hosts that have no inode numbers
}

// guise is how a file appears to the guest, beyond what the host stores.
type guise struct {
	uid, gid uint32
	setID    uint32
	kind     uint32 // the type that an empty regular file stands for, if any
}

// Volume is a mounted folder.
type Volume struct {
	folder *os.Root
	root   *node
	owner  guise
	guises map[identity]guise
	// nodes makes one file one node for as long as anybody refers to it.
	nodes   map[identity]weak.Pointer[node]
	pruneAt int
}

// Open opens a folder whose files will appear to have the given owner.
func Open(folder string, uid, gid uint32) (*Volume, error) {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, err
	}
	info, err := root.Lstat(".")
	if err != nil {
		_ = root.Close()
		return nil, err
	}
	v := &Volume{folder: root, owner: guise{uid: uid, gid: gid}, guises: map[identity]guise{}, nodes: map[identity]weak.Pointer[node]{}}
	v.root = v.nodeFor(identify(info, "."), info)
	return v, nil
}

// Root returns the folder itself.
func (v *Volume) Root() driver.Inode { return v.root }

// Usage returns the size of the host's file system.
func (v *Volume) Usage() driver.Usage { return usage(v.folder.Name()) }

// Close releases the folder.
func (v *Volume) Close() error { return v.folder.Close() }

func (v *Volume) nodeFor(id identity, info fs.FileInfo) *node {
	kind := typeOf(info.Mode())
	if g := v.guises[id]; g.kind != 0 && kind == abi.S_IFREG && info.Size() == 0 {
		kind = g.kind
	}
	if n := v.nodes[id].Value(); n != nil && n.kind == kind {
		return n
	}
	if len(v.nodes) >= v.pruneAt {
		maps.DeleteFunc(v.nodes, func(_ identity, p weak.Pointer[node]) bool { return p.Value() == nil })
		v.pruneAt = 2*len(v.nodes) + 1024
	}
	n := &node{volume: v, id: id, kind: kind}
	v.nodes[id] = weak.Make(n)
	return n
}

// ino fits an identity into the guest's 32 bits, exactly if it can.
func (v *Volume) ino(id identity) uint32 {
	if id.inode != 0 && id.inode>>32 == 0 && (v.root == nil || id.device == v.root.id.device) {
		return uint32(id.inode)
	}
	const prime = 0x9e3779b97f4a7c15
	hash := (id.inode*prime ^ id.device) * prime
	for i := range len(id.path) {
		hash = (hash ^ uint64(id.path[i])) * prime
	}
	return uint32(hash>>32) | 1<<31
}

func typeOf(mode fs.FileMode) uint32 {
	switch {
	case mode.IsRegular():
		return abi.S_IFREG
	case mode.IsDir():
		return abi.S_IFDIR
	case mode&fs.ModeSymlink != 0:
		return abi.S_IFLNK
	case mode&fs.ModeNamedPipe != 0:
		return abi.S_IFIFO
	case mode&fs.ModeSocket != 0:
		return abi.S_IFSOCK
	case mode&fs.ModeCharDevice != 0:
		return abi.S_IFCHR
	}
	return abi.S_IFBLK
}

var errnos = []struct {
	host  error
	guest abi.Errno
}{
	{syscall.EPERM, abi.EPERM}, {fs.ErrPermission, abi.EACCES}, {fs.ErrNotExist, abi.ENOENT},
	{fs.ErrExist, abi.EEXIST}, // ENOTEMPTY too, as rmdir(2) has it
	{syscall.ENOTDIR, abi.ENOTDIR}, {syscall.EISDIR, abi.EISDIR}, {syscall.EINVAL, abi.EINVAL},
	{syscall.ENOSPC, abi.ENOSPC}, {syscall.EDQUOT, abi.EDQUOT}, {syscall.EFBIG, abi.EFBIG},
	{syscall.EROFS, abi.EROFS}, {syscall.EXDEV, abi.EXDEV}, {syscall.EBUSY, abi.EBUSY},
	{syscall.EMLINK, abi.EMLINK}, {syscall.ELOOP, abi.ELOOP}, {syscall.ENAMETOOLONG, abi.ENAMETOOLONG},
	{syscall.EMFILE, abi.ENFILE}, {syscall.ENFILE, abi.ENFILE},
}

// errno translates an error of the host.
func errno(err error) error {
	if err == nil {
		return nil
	}
	var guest abi.Errno
	if errors.As(err, &guest) {
		return guest
	}
	for _, e := range errnos {
		if errors.Is(err, e.host) {
			return e.guest
		}
	}
	return abi.EIO
}
