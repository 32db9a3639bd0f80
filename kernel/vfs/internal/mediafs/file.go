package mediafs

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"time"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// A file is the inode of anything but a directory. It is a plain value, so nothing has to remember it.
type file struct {
	volume *Volume
	id     volume.ID
	kind   uint32
}

func (f file) fail(err error) error {
	if err == nil {
		return nil
	}
	return f.volume.fail(err, "file %d", f.volume.number(f.id))
}

func (f file) Type() uint32 { return f.kind }

func (f file) Stat() (driver.Attr, error) {
	a, err := f.volume.stat(f.id)
	if err != nil {
		return driver.Attr{}, f.fail(err)
	}
	return driver.Attr{
		Ino: f.volume.number(f.id), Mode: f.kind | a.Mode&driver.PermMask, Nlink: min(max(a.Links, 1), driver.MaxLinks),
		UID: a.UID, GID: a.GID, Rdev: a.Device, Size: a.Size, Allocated: max(a.Allocated, 0),
		Atime: nanoseconds(a.Atime), Mtime: nanoseconds(a.Mtime), Ctime: nanoseconds(a.Ctime),
	}, nil
}

func (f file) Hold(bool) error {
	attr, err := f.volume.stat(f.id)
	if err == nil {
		f.volume.held[f.id] = heldFile{f.volume.held[f.id].holds + 1, attr}
	}
	return f.fail(err)
}

func (f file) Release() {
	if held := f.volume.held[f.id]; held.holds > 1 {
		f.volume.held[f.id] = heldFile{held.holds - 1, held.attr}
	} else {
		delete(f.volume.held, f.id)
	}
}

func (f file) Readlink() (string, error) {
	target, err := f.volume.reader.Readlink(f.id)
	return target, f.fail(err)
}

func (f file) ReadAt(p []byte, offset int64) (int, error) {
	attr, err := f.volume.stat(f.id)
	if err != nil || offset >= attr.Size || len(p) == 0 {
		return 0, f.fail(err)
	}
	p = p[:min(int64(len(p)), attr.Size-offset)]
	n, err := f.volume.reader.ReadAt(f.id, p, offset)
	if n == len(p) {
		return n, nil
	}
	if err == nil || errors.Is(err, io.EOF) {
		err = fmt.Errorf("%w: it ends at byte %d of %d", volume.ErrDamaged, offset+int64(n), attr.Size)
	}
	return 0, f.fail(err)
}

// A partialRead is how far ReadAll had come when it had to wait.
type partialRead struct {
	data  []byte
	done  int
	since time.Time
}

// ReadAll returns the content of a file, which need not fit in the cache.
func (f file) ReadAll(size int64) ([]byte, error) {
	const piece, patience = maxRun * blockSize, time.Minute
	v := f.volume
	read := v.partial[f.id]
	maps.DeleteFunc(v.partial, func(_ volume.ID, other *partialRead) bool { return other == read || time.Since(other.since) > patience })
	if read == nil {
		read = &partialRead{data: make([]byte, size)}
	}
	for read.done < len(read.data) {
		n, err := f.ReadAt(read.data[read.done:min(read.done+piece, len(read.data))], int64(read.done))
		if errors.Is(err, driver.ErrPending) {
			read.since, v.partial[f.id] = time.Now(), read
		}
		if err != nil || n == 0 {
			return nil, err
		}
		read.done += n
		v.cache.beginAttempt()
	}
	return read.data, nil
}

// Version differs from that of any file that has been mounted from the same device before.
func (f file) Version() uint64 { return f.volume.version }

func (file) Locate() (string, bool)                       { return "", false }
func (file) Accessed()                                    {}
func (file) Sync(*uint64) error                           { return nil }
func (file) Lookup(string) (driver.Inode, error)          { return nil, abi.ENOTDIR }
func (file) Parent() (driver.Inode, string)               { return nil, "" }
func (file) ReadDir(int64, func(driver.Entry) bool) error { return abi.ENOTDIR }

func (file) SetAttr(driver.Attr, driver.Fields) error                 { return abi.EROFS }
func (file) Create(string, driver.Attr, string) (driver.Inode, error) { return nil, abi.EROFS }
func (file) Link(string, driver.Inode) error                          { return abi.EROFS }
func (file) Remove(string) error                                      { return abi.EROFS }
func (file) Rename(string, driver.Inode, string) error                { return abi.EROFS }
func (file) WriteAt([]byte, int64) (int, error)                       { return 0, abi.EROFS }
func (file) Truncate(int64) error                                     { return abi.EROFS }
func (file) Replace([]byte) error                                     { return abi.EROFS }
