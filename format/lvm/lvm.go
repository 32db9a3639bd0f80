// Package lvm finds the logical volumes on one disk of HP's Logical Volume Manager, version 1.
//
// It keeps to the rules of package [volume]. A disk starts with a LIF header if it can be booted, then a
// record that describes it (in the PVRA), and two copies of a description of its whole group (in the
// VGRA). That says, for each physical extent of each disk, which logical extent of which volume it holds.
package lvm

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// Disk is one physical volume.
type Disk struct {
	Volumes    []*Volume // those that have extents on this disk, by number
	ExtentSize int64
	Disks      int // in its volume group; 0 if that is not known
}

// Volume is a logical volume.
type Volume struct {
	// Number is the minor number of its device. Names are not on the disk, but the usual one is "lvol" and this.
	Number int
	Size   int64
	// Missing is how many of its bytes are only on other disks. To read one gives [volume.ErrUnsupported].
	Missing int64
	// Err says why none of it can be read, or is nil.
	Err error

	source     source.Source
	extentSize int64
	extents    map[int64]int64 // the offset on this disk of each logical extent that it holds
}

// Open reads a disk's tables. The error is [volume.ErrFormat] if it is not an LVM disk.
func Open(r io.ReaderAt, size int64) (*Disk, error) {
	data := source.Source{Data: r, Size: size}
	record, err := findRecord(data)
	if err != nil {
		return nil, err
	}
	found, err := record.layout(data)
	fileSystems := 0
	if err == nil {
		fileSystems, err = found.countFileSystems(data, 1)
	}
	if volume.IsVerdict(err) || err == nil && fileSystems == 0 {
		if deduced, searchErr := record.deduceLayout(data); deduced != nil || searchErr != nil {
			found, err = deduced, searchErr
		}
	}
	if err != nil {
		return nil, err
	}
	return found.disk(data), nil
}

// layout is all that is needed to find the volumes.
type layout struct {
	group
	start, extentSize, extentSpace int64 // bytes
}

func (l *layout) disk(data source.Source) *Disk {
	volumes := map[int]*Volume{}
	for physical, use := range l.own {
		if use.volume == 0 {
			continue
		}
		v := volumes[use.volume]
		if v == nil {
			v = &Volume{Number: use.volume, source: data, extentSize: l.extentSize, extents: map[int64]int64{}}
			volumes[use.volume] = v
		}
		if _, mirrored := v.extents[use.extent]; !mirrored {
			v.extents[use.extent] = l.start + int64(physical)*l.extentSpace
		}
	}
	disk := &Disk{ExtentSize: l.extentSize, Disks: l.disks}
	for _, number := range slices.Sorted(maps.Keys(volumes)) {
		v := volumes[number]
		v.Size = l.lengths[number] * l.extentSize
		v.Missing = v.Size - int64(len(v.extents))*l.extentSize
		v.Err = v.refusal()
		disk.Volumes = append(disk.Volumes, v)
	}
	return disk
}

// refusal says why a volume that is partly elsewhere is of no use. Stripes take turns among the disks, so a
// volume whose first two extents are both here has none, and what is here can be read.
func (v *Volume) refusal() error {
	_, hasFirst := v.extents[0]
	_, hasSecond := v.extents[1]
	switch {
	case v.Missing == 0 || hasFirst && hasSecond:
		return nil
	case hasFirst:
		return source.Unsupported("logical volume %d is striped or spread over several disks, and %s", v.Number, v.share())
	}
	return source.Unsupported("logical volume %d starts on another disk, and %s", v.Number, v.share())
}

func (v *Volume) share() string {
	return fmt.Sprintf("this one has only %d of its %d MB", (v.Size-v.Missing)>>20, v.Size>>20)
}

// ReadAt reads the volume as [io.ReaderAt] does.
func (v *Volume) ReadAt(p []byte, offset int64) (int, error) {
	if v.Err != nil {
		return 0, v.Err
	}
	file := unixfs.File{Source: v.source, Map: v.locate}
	return source.ReadFile(p, offset, v.Size, file.Fill)
}

func (v *Volume) locate(offset, _ int64) (unixfs.Run, error) {
	start, isHere := v.extents[offset/v.extentSize]
	if !isHere {
		return unixfs.Run{}, source.Unsupported("that part of logical volume %d is on another disk: %s", v.Number, v.share())
	}
	within := offset % v.extentSize
	return unixfs.Run{At: start + within, Length: v.extentSize - within}, nil
}
