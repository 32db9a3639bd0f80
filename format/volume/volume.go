// Package volume is what the readers of disk and CD formats have in common: a read-only tree of files.
//
// A reader takes an [io.ReaderAt] and a size, and reads only what a call needs. It trusts nothing that
// it reads, and every call does a bounded amount of work. An error of the source is returned so that
// [errors.Is] finds it, and leaves the reader as it was: a source whose data is still on its way may
// fail a read, and the call can be repeated later. A reader is for one goroutine at a time.
package volume

import (
	"errors"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// The kinds of error that a reader adds to its source's. Its message names the cause.
var (
	ErrFormat      = errors.New("not a volume of this format")
	ErrDamaged     = errors.New("damaged volume")
	ErrUnsupported = errors.New("unsupported volume")
)

// IsVerdict says whether an error is about the volume and not its source, and so would be the same another time.
func IsVerdict(err error) bool {
	return errors.Is(err, ErrFormat) || errors.Is(err, ErrDamaged) || errors.Is(err, ErrUnsupported)
}

// ID names one file of a volume. It is the same each time that the volume is opened, and for each hard link.
type ID uint64

// The types in [Attr.Mode], as in stat(5).
const (
	TypeMask    = abi.S_IFMT
	TypeFIFO    = abi.S_IFIFO
	TypeChar    = abi.S_IFCHR
	TypeDir     = abi.S_IFDIR
	TypeBlock   = abi.S_IFBLK
	TypeRegular = abi.S_IFREG
	TypeSymlink = abi.S_IFLNK
	TypeSocket  = abi.S_IFSOCK
)

// Attr describes a file.
type Attr struct {
	Mode                uint32 // the type and the permissions
	Links               uint32
	UID, GID            uint32
	Device              uint32 // of a special file, as an HP-UX dev_t
	Size                int64
	Allocated           int64 // bytes that the file takes on the volume
	Atime, Mtime, Ctime time.Time
}

// Type returns the [TypeMask] bits of the mode.
func (a Attr) Type() uint32 { return a.Mode & TypeMask }

// Entry is one name in a directory. The name is 1 to 255 bytes with no slash or NUL, and is not "." or "..".
type Entry struct {
	Name string
	ID   ID
}

// Info describes a volume.
type Info struct {
	Type        string // as in mnttab(4): "cdfs", "hfs", "vxfs", "dos" or "lif"
	Description string // for people, such as "ISO 9660 with Rock Ridge"
	Label       string
	MountPoint  string // where it was last mounted, if it records that
	Created     time.Time
	BlockSize   int
	MaxName     int
	Size, Free  int64 // bytes
	Files       int64 // 0 if the volume does not say
}

// FS is an open volume.
type FS interface {
	Info() Info
	Root() ID
	Stat(file ID) (Attr, error)
	// ReadDir returns the entries in the volume's order. No two have the same name.
	ReadDir(dir ID) ([]Entry, error)
	Readlink(link ID) (string, error)
	// ReadAt reads a regular file as [io.ReaderAt] does.
	ReadAt(file ID, p []byte, offset int64) (int, error)
}

// Folder is an [FS] on which a file answers to more spellings than the one listed, such as any case
// on a DOS volume. Two names that fold to the same string are the same file.
type Folder interface {
	Fold(name string) string
}

// Limits that hold for every format. Beyond one, the error is [ErrUnsupported].
const (
	MaxEntries = 500_000 // in a directory, and in a [Walk]
	MaxDepth   = 256
	MaxLink    = 1023 // bytes in a symbolic link
)
