package kernel

import (
	"path"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// This file shows the attached media as disks in /dev.

func (k *Kernel) disks() (devices []vfs.Device) {
	for _, medium := range k.fs.Media() {
		devices = append(devices, medium.Devices()...)
	}
	return devices
}

// findDisk returns the device that a special file of a type and a number leads to.
func (k *Kernel) findDisk(kind, number uint32) (vfs.Device, error) {
	for _, d := range k.disks() {
		if kind == abi.S_IFBLK && d.Number == number || kind == abi.S_IFCHR && d.RawNumber == number {
			return d, nil
		}
	}
	return vfs.Device{}, abi.ENXIO
}

// listDisks gives each device its special files, and removes those of devices that have gone.
// It ignores errors, because the superuser may have put something else in their place.
func (k *Kernel) listDisks() {
	root, disks := &vfs.Caller{}, k.disks()
	for _, d := range k.disksListed {
		if slices.Contains(disks, d) {
			continue
		}
		for _, name := range [...]string{d.Path, d.RawPath} {
			_ = k.fs.Unlink(root, name)
			_ = k.fs.Rmdir(root, path.Dir(name)) // if that was its last
		}
	}
	create := func(name string, mode, number uint32) {
		_ = k.fs.MkdirAll(root, path.Dir(name), 0o755)
		_, _ = k.fs.Mknod(root, name, mode, number)
	}
	for _, d := range disks {
		if !slices.Contains(k.disksListed, d) {
			create(d.Path, abi.S_IFBLK|d.Mode, d.Number)
			create(d.RawPath, abi.S_IFCHR|d.Mode, d.RawNumber)
		}
	}
	k.disksListed = disks
}

// A diskDevice is the file.Object of a medium, or of a part of one. Block and raw devices behave alike.
type diskDevice struct {
	file.AlwaysReady `save:"alwaysReady"`
	number           uint32 `save:"number"` // of the block device
	bytes            int64  `save:"bytes"`
}

func (k *Kernel) openDisk(kind, number, flags uint32) (file.Object, error) {
	device, err := k.findDisk(kind, number)
	if err != nil {
		return nil, err
	}
	if flags&abi.O_ACCMODE != abi.O_RDONLY {
		return nil, abi.EROFS
	}
	size, err := device.Size()
	if err != nil {
		return nil, err
	}
	device.Hold()
	return diskDevice{number: device.Number, bytes: size}, nil
}

func (d diskDevice) Close(m file.Machine, _ *file.File) {
	if device, err := kernelOf(m).findDisk(abi.S_IFBLK, d.number); err == nil {
		device.Release()
	}
}

func (d diskDevice) Size(*file.File) (int64, error) { return d.bytes, nil }

func (d diskDevice) Read(f *file.File, x *file.Transfer) error {
	device, err := kernelOf(x.Machine).findDisk(abi.S_IFBLK, d.number)
	if err != nil {
		return err
	}
	for offset := f.Position(x); x.Remaining() > 0; {
		data := x.Chunk(file.ChunkSize)
		n, err := device.ReadAt(data, *offset)
		if err != nil || n == 0 {
			return err
		}
		if _, err := x.Put(data[:n]); err != nil {
			return err
		}
		*offset += int64(n)
		if err := x.Yield(); err != nil {
			return err
		}
	}
	return nil
}

func (diskDevice) Write(*file.File, *file.Transfer) error { return abi.EROFS }

// diskInstances returns the disks for pstat(2), beginning with the root's.
func (k *Kernel) diskInstances() []instance {
	records := []abi.PstDiskinfo{{Dev: deviceOf(k.fs.Root().Mount().Dev), Cdev: deviceOf(noDevice)}}
	for _, d := range k.disks() {
		if d.Part == "" {
			records = append(records, abi.PstDiskinfo{Idx: int64(len(records)), Dev: deviceOf(d.Number), Cdev: deviceOf(d.RawNumber)})
		}
	}
	instances := make([]instance, len(records))
	for i, record := range records {
		instances[i] = instance{index: record.Idx, record: func() any { return record }}
	}
	return instances
}

// volumeInstances returns the logical volumes for pstat(2), beginning with the root's.
func (k *Kernel) volumeInstances() (instances []instance) {
	numbers := []uint32{k.fs.Root().Mount().Dev}
	for _, d := range k.disks() {
		if d.Logical {
			numbers = append(numbers, d.Number)
		}
	}
	for i, number := range numbers {
		record := abi.PstLvinfo{Idx: int64(i), Dev: deviceOf(number), OpenLv: int64(cvalue.Bool(!k.mountedAs(number).IsZero()))}
		instances = append(instances, instance{record.Idx, int64(number), func() any { return record }})
	}
	return instances
}
