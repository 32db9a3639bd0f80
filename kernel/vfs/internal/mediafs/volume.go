package mediafs

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// Volume is a [driver.Volume] over the reader of a format.
type Volume struct {
	cache   *Cache
	reader  volume.FS
	info    volume.Info
	report  func(error)
	version uint64
	root    *dir

	// dirs has every directory that has been reached. One that is reached by a second name is
	// damage, so that the tree has no loop, and no more paths than the volume has entries.
	dirs    map[volume.ID]*dir
	held    map[volume.ID]heldFile
	numbers map[uint32]volume.ID // of the files whose IDs are too large to be their inode numbers
	partial map[volume.ID]*partialRead
}

// A heldFile keeps its attributes, so that fstat never waits.
type heldFile struct {
	holds int
	attr  volume.Attr
}

// Open returns the driver for a volume. Each time that an operation fails with EIO, report is told why.
func (c *Cache) Open(reader volume.FS, report func(error)) (*Volume, error) {
	attr, err := reader.Stat(reader.Root())
	if err != nil {
		return nil, err
	}
	if attr.Type() != volume.TypeDir {
		return nil, fmt.Errorf("%w: its root is not a directory", volume.ErrDamaged)
	}
	c.volumes++
	v := &Volume{
		cache: c, reader: reader, info: reader.Info(), report: report, version: c.volumes,
		held: map[volume.ID]heldFile{}, numbers: map[uint32]volume.ID{}, partial: map[volume.ID]*partialRead{},
	}
	v.root = &dir{file: file{v, reader.Root(), volume.TypeDir}}
	v.dirs = map[volume.ID]*dir{v.root.id: v.root}
	return v, nil
}

// Root is that of [driver.Volume].
func (v *Volume) Root() driver.Inode { return v.root }

// Usage is that of [driver.Volume].
func (v *Volume) Usage() driver.Usage {
	info := v.info
	return driver.Usage{Total: max(info.Size, 0), Free: max(min(info.Free, info.Size), 0), Files: max(info.Files, 0)}
}

// Close gives up the volume's share of the cache.
func (v *Volume) Close() error {
	ours := func(key fileKey) bool { return key.volume == v }
	v.cache.attributes.removeFunc(ours)
	v.cache.listings.removeFunc(ours)
	return nil
}

// File returns the file that has an ID, unless it is a directory.
func (v *Volume) File(id volume.ID) (driver.Inode, error) {
	attr, err := v.stat(id)
	if err == nil && attr.Type() == volume.TypeDir {
		return nil, abi.EISDIR
	}
	return file{v, id, attr.Type()}, v.fail(err, "file %d", v.number(id))
}

// Origin returns the reader that an inode comes from and its ID there, or nil for another driver's.
func Origin(inode driver.Inode) (volume.FS, volume.ID) {
	switch f := inode.(type) {
	case file:
		return f.volume.reader, f.id
	case *dir:
		return f.volume.reader, f.id
	}
	return nil, 0
}

// fail turns the error of a reader into a driver's, and reports it with its place.
func (v *Volume) fail(err error, format string, args ...any) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, driver.ErrPending):
		return driver.ErrPending
	}
	v.report(fmt.Errorf("%s: %w", fmt.Sprintf(format, args...), err))
	return abi.EIO
}

func (v *Volume) stat(id volume.ID) (volume.Attr, error) {
	if held, ok := v.held[id]; ok {
		return held.attr, nil
	}
	if attr, ok := v.cache.attributes.get(fileKey{v, id}); ok {
		return attr, nil
	}
	attr, err := v.reader.Stat(id)
	if err == nil {
		err = checkAttr(attr)
	}
	if err == nil {
		v.cache.attributes.put(fileKey{v, id}, attr, 1, maxAttributes)
	}
	return attr, err
}

func checkAttr(attr volume.Attr) error {
	if attr.Size < 0 || attr.Size > driver.MaxFileSize {
		return fmt.Errorf("%w: its size is %d bytes, and a file can have %d GB", volume.ErrUnsupported, attr.Size, driver.MaxFileSize>>30)
	}
	switch attr.Type() {
	case volume.TypeRegular, volume.TypeDir, volume.TypeSymlink, volume.TypeChar, volume.TypeBlock, volume.TypeFIFO, volume.TypeSocket:
		return nil
	}
	return fmt.Errorf("%w: its mode %#o is of no known type", volume.ErrUnsupported, attr.Mode)
}

// number returns a file's inode number: its ID if that is small, and otherwise a hash that is kept unique.
func (v *Volume) number(id volume.ID) uint32 {
	const bits, goldenRatio = 30, 0x9e3779b97f4a7c15
	if id != 0 && id < 1<<bits {
		return uint32(id)
	}
	for hash := uint32(uint64(id) * goldenRatio >> (64 - bits)); ; hash++ {
		number := 1<<bits | hash%(1<<bits)
		owner, taken := v.numbers[number]
		if !taken && len(v.numbers) < volume.MaxEntries {
			v.numbers[number] = id
		}
		if !taken || owner == id {
			return number
		}
	}
}

// nanoseconds keeps a time within the range of time_t. One that is not recorded becomes 1970.
func nanoseconds(t time.Time) int64 {
	return min(max(t.Unix(), 0), math.MaxInt32) * int64(time.Second)
}
