// Package driver is the contract between the VFS and the file systems it mounts.
//
// The VFS walks paths, checks permissions and crosses mounts. A driver only keeps inodes, and may
// assume that each request makes sense: a directory method is called on a directory, a new name is
// free, a rename makes no loop. Errors are abi.Errno values or ErrPending.
package driver

import "errors"

// ErrPending says that an operation changed nothing and should be repeated after the next completion.
var ErrPending = errors.New("waiting for the disk")

// PermMask selects the bits of Attr.Mode that are not its type.
const PermMask = 0o7777

// Limits that hold on every file system.
const (
	MaxName     = 255
	MaxPath     = 1023
	MaxLinks    = 32767
	MaxFileSize = 128 << 30
)

// Attr describes an inode. Times are nanoseconds since 1970.
type Attr struct {
	Ino, Mode, Nlink    uint32
	UID, GID, Rdev      uint32
	Size                int64
	Allocated           int64 // bytes that are not holes
	Atime, Mtime, Ctime int64
	ACL                 ACL // set with Permissions, by the drivers that keep one
}

// Fields selects the members of an Attr that SetAttr applies.
type Fields uint8

// The groups of attributes that can be set.
const (
	Permissions Fields = 1 << iota
	Owner
	Times
)

// Entry is one name in a directory. Next is the position of whatever follows it.
type Entry struct {
	Name string
	Ino  uint32
	Next int64
}

// Usage is the size of a volume, in bytes and in files.
type Usage struct {
	Total, Free      int64
	Files, FreeFiles int64
}

// Volume is one mountable file system.
type Volume interface {
	Root() Inode
	Usage() Usage
	Close() error
}

// Inode is one file. Values are comparable, and equal exactly when they are the same file.
type Inode interface {
	// Type returns the abi.S_IFMT bits of the mode, which never change.
	Type() uint32
	Stat() (Attr, error)
	SetAttr(attr Attr, fields Fields) error
	// Accessed records that the file has just been read.
	Accessed()
	// Hold keeps the file usable, even with no name, until the matching Release.
	Hold(write bool) error
	Release()
	// Locate returns a path by which another session could find the file in the volume, if it knows one.
	Locate() (string, bool)

	Lookup(name string) (Inode, error)
	// Parent returns the directory that holds this one and its name there, or nil for a volume's
	// root and for a directory that has been removed.
	Parent() (Inode, string)
	// ReadDir yields the entries from a position on, without "." and "..". The first is at 0.
	ReadDir(position int64, yield func(Entry) bool) error
	// Create makes a file with the mode, owner and device number of attr, and returns it held.
	Create(name string, attr Attr, target string) (Inode, error)
	Link(name string, file Inode) error
	// Remove drops a name. Like Rename, it answers EEXIST for a directory that is not empty.
	Remove(name string) error
	Rename(name string, newDir Inode, newName string) error

	Readlink() (string, error)
	// ReadAt is short only at the end of the file.
	ReadAt(p []byte, offset int64) (int, error)
	WriteAt(p []byte, offset int64) (int, error)
	Truncate(size int64) error
	// Replace sets the whole content, and leaves the old one in place if the new one does not fit.
	Replace(data []byte) error
	// Version changes whenever the content does.
	Version() uint64
	// Sync makes the file durable. The ticket starts at zero and is kept between retries.
	Sync(ticket *uint64) error
}
