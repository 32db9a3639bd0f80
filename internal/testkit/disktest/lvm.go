package disktest

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

// Extent is what a physical extent holds: a logical extent of a volume, or nothing if Volume is 0.
type Extent struct{ Volume, Index int64 }

// LVMOptions describe a volume group.
type LVMOptions struct {
	Volumes    map[int64][]byte // by number
	ExtentSize int64            // 1 MB by default
	Boot       bool
	// Disks gives the extents of each disk. By default there is one, with each volume's first extent in turn,
	// then each one's second, and so on, so that no large volume is in one piece.
	Disks [][]Extent
}

const lvmSector = 1024

// LVM returns the disks of a volume group, whose areas have the sizes that vgcreate gives them by default.
func LVM(options LVMOptions) (disks [][]byte) {
	const maxVolumes, maxDisks, maxExtents, statusLength, cacheLength = 255, 16, 1016, 3, 8
	extentSize := cmp.Or(options.ExtentSize, 1<<20)
	if options.Disks == nil {
		options.Disks = [][]Extent{interleave(options.Volumes, extentSize)}
	}
	stamp := volumetest.Stamp.Unix()
	const machine = 0x07535421
	mapsAt, mapSize := lvmSector+roundUp(16*maxVolumes, lvmSector), roundUp(16+4*maxExtents, lvmSector)
	group := make([]byte, mapsAt+maxDisks*mapSize+lvmSector)
	put(group, 0, stamp, 0, machine, stamp)
	put(group, int64(len(group))-lvmSector, stamp, 0)
	for number, data := range options.Volumes {
		putHalves(group, lvmSector+16*(number-1), roundUp(int64(len(data)), extentSize)/extentSize, 1)
	}
	for i, extents := range options.Disks {
		table := group[mapsAt+int64(i)*mapSize:]
		put(table, 0, machine, stamp+1+int64(i))
		putHalves(table, 8, int64(len(extents)), 1)
		for j, extent := range extents {
			putHalves(table, 16+4*int64(j), extent.Volume, extent.Index)
		}
	}
	length := int64(len(group)) / lvmSector
	half := roundUp(length+statusLength, 8) + cacheLength
	groupAt, dataAt := int64(128), int64(1024)
	if options.Boot {
		groupAt, dataAt = 2144, 2912
	}
	for i, extents := range options.Disks {
		var disk image
		dataLength := int64(len(extents)) * extentSize / lvmSector
		disk.at(0, (dataAt+dataLength)*lvmSector)
		record := append([]byte("LVMREC01"), make([]byte, 120)...)
		put(record, 8, machine, stamp+1+int64(i), machine, stamp, dataAt+dataLength-1, int64(i), 2*half, groupAt, length, statusLength,
			groupAt, groupAt+half, cacheLength, groupAt+half-cacheLength, groupAt+2*half-cacheLength,
			dataLength, dataAt, extentSize/lvmSector, extentSize/lvmSector)
		for replica := range int64(2) {
			disk.write((8+64*replica)*lvmSector, record)
			disk.write((groupAt+half*replica)*lvmSector, group)
		}
		for j, extent := range extents {
			data := options.Volumes[extent.Volume]
			copy(disk.at(dataAt*lvmSector+int64(j)*extentSize, extentSize), data[min(extent.Index*extentSize, int64(len(data))):])
		}
		if options.Boot {
			writeBootArea(&disk)
		}
		disks = append(disks, disk.bytes)
	}
	return disks
}

func interleave(volumes map[int64][]byte, extentSize int64) (extents []Extent) {
	for index, more := int64(0), true; more; index++ {
		more = false
		for number := range int64(256) {
			if int64(len(volumes[number])) > index*extentSize {
				extents, more = append(extents, Extent{number, index}), true
			}
		}
	}
	return extents
}

// writeBootArea writes a LIF volume with the file AUTO, after the BDRA. LIF counts sectors of 256 bytes.
func writeBootArea(disk *image) {
	const directoryAt, fileAt, autoType = 8, 896, -12289
	header := disk.at(0, 256)
	copy(header, "\x80\x00ISL10 ")
	put(header, 8, directoryAt, 0x10000000, 8, 0x00010000, 1, 1, 8000)
	entries := disk.at(directoryAt*256, 64)
	copy(entries, "AUTO      ")
	putHalves(entries, 10, autoType)
	put(entries, 12, fileAt, 1, 0x97110314, 0x25368001)
	putHalves(entries, 32+10, -1)
	disk.write(fileAt*256, []byte("hpux\n"))
}

// SystemDisk returns a bootable disk laid out as HP-UX 10.20 and 11.00 install themselves. Files go to the
// volume for their path: lvol1 is /stand (HFS), lvol2 swap, and lvol3 to lvol6 are /, /opt, /usr and /var
// (VxFS but for /opt). It adds /etc/fstab unless that is given.
func SystemDisk(files Files) []byte {
	mounts := []struct {
		number    int64
		dir, kind string
	}{{1, "stand", "hfs"}, {4, "opt", "hfs"}, {5, "usr", "vxfs"}, {6, "var", "vxfs"}}
	directory := File{Mode: volume.TypeDir | 0o755}
	root := Files{"dev": directory}
	maps.Copy(root, files)
	fstab := "# device directory type options backup pass\n/dev/vg00/lvol3 / vxfs delaylog 0 1\n"
	volumes := map[int64][]byte{2: make([]byte, 1<<20)}
	for _, mount := range mounts {
		own := Files{}
		for name, file := range root {
			if inner, isBelow := strings.CutPrefix(name, mount.dir+"/"); isBelow {
				file.SameAs = strings.TrimPrefix(file.SameAs, mount.dir+"/")
				own[inner] = file
				delete(root, name)
			}
		}
		root[mount.dir] = directory
		if mount.kind == "hfs" {
			volumes[mount.number] = HFS(own, HFSOptions{MountPoint: "/" + mount.dir})
		} else {
			volumes[mount.number] = VxFS(own, VxFSOptions{})
		}
		fstab += fmt.Sprintf("/dev/vg00/lvol%d /%s %s defaults 0 2\n", mount.number, mount.dir, mount.kind)
	}
	if _, given := root["etc/fstab"]; !given {
		root["etc/fstab"] = File{Data: fstab}
	}
	volumes[3] = VxFS(root, VxFSOptions{})
	return LVM(LVMOptions{Volumes: volumes, Boot: true})[0]
}
