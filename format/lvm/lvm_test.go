package lvm_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/hfs"
	"github.com/quadrant-emu/quadrant/format/lvm"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

// Places on a data disk.
const (
	megabyte    = 1 << 20
	record      = 8 << 10
	spareRecord = 72 << 10
	group       = 128 << 10
	spareGroup  = group + 88<<10
	firstMap    = 5 << 10 // in a group's description
	trailer     = 69 << 10
)

var be = binary.BigEndian

func open(t *testing.T, image []byte) *lvm.Disk {
	t.Helper()
	disk, err := lvm.Open(bytes.NewReader(image), int64(len(image)))
	if err != nil {
		t.Fatal(err)
	}
	return disk
}

// check compares a disk's volumes with what was written, which is padded to whole extents.
func check(t *testing.T, disk *lvm.Disk, want map[int64][]byte) {
	t.Helper()
	if len(disk.Volumes) != len(want) {
		t.Fatalf("there are %d volumes, want %d", len(disk.Volumes), len(want))
	}
	for _, v := range disk.Volumes {
		data, got := want[int64(v.Number)], make([]byte, v.Size+1)
		n, err := v.ReadAt(got, 0)
		if int64(n) != v.Size || !errors.Is(err, io.EOF) || !bytes.HasPrefix(got, data) || v.Missing != 0 || v.Size-int64(len(data)) >= disk.ExtentSize {
			t.Errorf("volume %d differs: it has %d bytes, %d of them missing, and a read gave %d and %v", v.Number, v.Size, v.Missing, n, err)
		}
	}
}

func noise(sizes map[int64]int) map[int64][]byte {
	volumes := map[int64][]byte{}
	for number, size := range sizes {
		volumes[number] = volumetest.Noise(string(rune(number)), size)
	}
	return volumes
}

// extents takes pairs of a volume and a logical extent.
func extents(numbers ...int64) (list []disktest.Extent) {
	for pair := range slices.Chunk(numbers, 2) {
		list = append(list, disktest.Extent{Volume: pair[0], Index: pair[1]})
	}
	return list
}

func TestOneDisk(t *testing.T) {
	volumes := noise(map[int64]int{1: 3 * megabyte, 2: megabyte, 255: 2 * megabyte})
	for _, options := range []disktest.LVMOptions{
		{}, {Boot: true, ExtentSize: 4 * megabyte},
		{Disks: [][]disktest.Extent{extents(0, 0, 1, 2, 255, 1, 0, 0, 1, 0, 2, 0, 255, 0, 1, 1)}},
	} {
		options.Volumes = volumes
		disk := open(t, disktest.LVM(options)[0])
		if check(t, disk, volumes); disk.Disks != 1 || disk.Volumes[2].Number != 255 {
			t.Errorf("the disk is %+v", disk)
		}
	}
}

func TestSeveralDisks(t *testing.T) {
	const mirrored, continued, striped, elsewhere = 1, 2, 3, 4
	volumes := noise(map[int64]int{mirrored: megabyte, continued: 3 * megabyte, striped: 2 * megabyte, elsewhere: megabyte})
	images := disktest.LVM(disktest.LVMOptions{Volumes: volumes, Disks: [][]disktest.Extent{
		extents(mirrored, 0, continued, 0, continued, 1, striped, 0),
		extents(striped, 1, continued, 2, mirrored, 0, mirrored, 0, elsewhere, 0),
	}})
	first, second := open(t, images[0]), open(t, images[1])
	if first.Disks != 2 || len(first.Volumes) != 3 || len(second.Volumes) != 4 {
		t.Fatalf("the disks are %+v and %+v", first, second)
	}
	for _, c := range []struct {
		volume          *lvm.Volume
		offset, missing int64
		refusal         string
	}{
		{first.Volumes[0], 0, 0, ""},
		{second.Volumes[0], 0, 0, ""},
		{first.Volumes[1], megabyte - 10, megabyte, ""},
		{first.Volumes[1], 2*megabyte - 10, megabyte, "on another disk: this one has only 2 of its 3 MB"},
		{second.Volumes[1], 2 * megabyte, 2 * megabyte, "starts on another disk"},
		{first.Volumes[2], 0, megabyte, "striped"},
	} {
		got := make([]byte, 100)
		_, err := c.volume.ReadAt(got, c.offset)
		switch {
		case c.volume.Missing != c.missing:
			t.Errorf("volume %d lacks %d bytes, want %d", c.volume.Number, c.volume.Missing, c.missing)
		case c.refusal == "" && (err != nil || !bytes.HasPrefix(volumes[int64(c.volume.Number)][c.offset:], got)):
			t.Errorf("volume %d differs (error: %v)", c.volume.Number, err)
		case c.refusal != "" && (!errors.Is(err, volume.ErrUnsupported) || !strings.Contains(err.Error(), c.refusal)):
			t.Errorf("volume %d gives %v, want %q", c.volume.Number, err, c.refusal)
		}
	}
}

func TestSpareCopies(t *testing.T) {
	volumes := noise(map[int64]int{1: megabyte, 2: megabyte})
	sound := disktest.LVM(disktest.LVMOptions{Volumes: volumes})[0]
	forget := func(image []byte, group int) { clear(image[group+firstMap+16:][:4]) }
	for name, damage := range map[string]func([]byte){
		"first record":       func(image []byte) { clear(image[record:][:1024]) },
		"first description":  func(image []byte) { clear(image[group:spareGroup]) },
		"impossible map":     func(image []byte) { image[group+firstMap+16] = 0xff },
		"older first":        func(image []byte) { forget(image, group); image[spareGroup+7]++; image[spareGroup+trailer+7]++ },
		"unfinished second":  func(image []byte) { forget(image, spareGroup); image[spareGroup+7]++ },
		"size as a power":    func(image []byte) { be.PutUint32(image[record+76:], 20) },
		"size given in full": func(image []byte) { be.PutUint32(image[record+76:], megabyte) },
	} {
		t.Run(name, func(t *testing.T) {
			image := slices.Clone(sound)
			damage(image)
			check(t, open(t, image), volumes)
		})
	}
}

func TestRecordInAnotherOrder(t *testing.T) {
	files := disktest.Files{"file": {Data: string(volumetest.Noise("file", 2*megabyte))}}
	both := map[int64][]byte{1: disktest.HFS(files, disktest.HFSOptions{}), 2: disktest.VxFS(files, disktest.VxFSOptions{})}
	for _, options := range []disktest.LVMOptions{
		{Volumes: both, Boot: true}, {Volumes: both, ExtentSize: 2 * megabyte}, {Volumes: map[int64][]byte{1: both[1]}, ExtentSize: 2 * megabyte},
	} {
		image := disktest.LVM(options)[0]
		copy(image[record+32:], image[record+24:][:80])
		check(t, open(t, image), options.Volumes)
		volumetest.Retry(t, firstVolume, image)
	}
}

// firstVolume lets the checks for file systems try the tables under one.
func firstVolume(r io.ReaderAt, size int64) (volume.FS, error) {
	disk, err := lvm.Open(r, size)
	if err != nil {
		return nil, err
	}
	if len(disk.Volumes) == 0 {
		return nil, volume.ErrFormat
	}
	return hfs.Open(disk.Volumes[0], disk.Volumes[0].Size)
}

func smallDisk() []byte {
	return disktest.LVM(disktest.LVMOptions{Volumes: map[int64][]byte{1: disktest.HFS(nil, disktest.HFSOptions{})}})[0]
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		damage func([]byte)
		kind   error
		cause  string
	}{
		{func(image []byte) { image[record], image[spareRecord] = 0, 0 }, volume.ErrFormat, ""},
		{func(image []byte) { image[record+7] = '2' }, volume.ErrUnsupported, "LVMREC02"},
		{func(image []byte) { clear(image[record+16:][:8]) }, volume.ErrUnsupported, "no volume group"},
		{func(image []byte) { image[record+8]++ }, volume.ErrDamaged, "not in its volume group"},
		{func(image []byte) { image[record+8]++; image[record+40] = 0x7f }, volume.ErrDamaged, "description"},
		{func(image []byte) { image[record+8]++; image[record+79] = 3 }, volume.ErrDamaged, "extent size"},
	} {
		image := smallDisk()
		c.damage(image)
		volumetest.Refuses(t, firstVolume, image, c.kind, c.cause)
	}
}

func TestFormerLVMDisk(t *testing.T) {
	image := smallDisk()
	copy(image, disktest.HFS(nil, disktest.HFSOptions{BlockSize: 4096}))
	copy(image[spareRecord:], smallDisk()[spareRecord:][:128])
	if _, err := lvm.Open(bytes.NewReader(image), int64(len(image))); !errors.Is(err, volume.ErrFormat) {
		t.Errorf("the error is %v", err)
	}
}

func TestDamageAndRetry(t *testing.T) {
	volumetest.Retry(t, firstVolume, smallDisk())
	volumetest.Damage(t, firstVolume, smallDisk(), 100)
}

func FuzzOpen(f *testing.F) { volumetest.Fuzz(f, firstVolume, smallDisk()) }
