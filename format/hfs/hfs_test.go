package hfs_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/hfs"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

const (
	super      = 8192
	firstInode = 32 << 10 // with the default sizes
)

var be = binary.BigEndian

func writer(t *testing.T, options disktest.HFSOptions) func(disktest.Files) volume.FS {
	return func(files disktest.Files) volume.FS {
		return volumetest.Open(t, hfs.Open, disktest.HFS(files, options))
	}
}

func TestHPLayouts(t *testing.T) {
	trees := map[int]string{14: volumetest.Tree(t, disktest.Sample(14)), 255: volumetest.Tree(t, disktest.Sample(255))}
	for _, options := range []disktest.HFSOptions{
		{ShortNames: true},
		{},
		{Magic: 0x195612, FastLinks: true, BlockSize: 4096},
		{Magic: 0x195612, ShortNames: true, FragmentSize: 8192},
		{Magic: 0x612195, BlockSize: 16384},
		{Magic: 0x5231994, FastLinks: true, BlockSize: 65536},
	} {
		t.Run(fmt.Sprintf("%+v", options), func(t *testing.T) {
			maxName, description := 255, "HFS with long names"
			if options.ShortNames {
				maxName, description = 14, "HFS with short names"
			}
			v := writer(t, options)(disktest.From(disktest.Sample(maxName)))
			volumetest.Compare(t, v, trees[maxName], volumetest.Kept{Modes: true, Times: true, HardLinks: true})
			if info := v.Info(); info.MaxName != maxName || info.Description != description {
				t.Errorf("the volume is %+v", info)
			}
		})
	}
}

func TestInfo(t *testing.T) {
	image := disktest.HFS(nil, disktest.HFSOptions{MountPoint: "/stand"})
	want := volume.Info{
		Type: "hfs", Description: "HFS with long names", Label: "test", MountPoint: "/stand",
		BlockSize: 8192, MaxName: 255, Size: 256 << 10, Free: 19 << 10, Files: 64,
	}
	if got := volumetest.Open(t, hfs.Open, image).Info(); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	image[super+209] = 0x53
	if got := volumetest.Open(t, hfs.Open, image[:200<<10]).Info().Description; got != "HFS with long names, not cleanly unmounted, cut short" {
		t.Errorf("the description is %q", got)
	}
}

func TestAttributes(t *testing.T) {
	disktest.CheckAttributes(t, writer(t, disktest.HFSOptions{Magic: 0x195612}))
	v := writer(t, disktest.HFSOptions{})(disktest.Files{"old": {UID: 7<<16 | 100, GID: 9<<16 | 20}, "host": {Mode: 0o110644, Data: "node"}})
	if attr := volumetest.Find(t, v, "old").Attr; attr.UID != 100 || attr.GID != 20 {
		t.Errorf("without feature bits the owner is %d:%d, want 100:20", attr.UID, attr.GID)
	}
	if got := volumetest.ReadFile(t, v, "host"); string(got) != "node" {
		t.Errorf("the network special file holds %q", got)
	}
}

func TestHolesAndEachLevelOfIndirection(t *testing.T) {
	for _, block := range []int64{4096, 8192} {
		per := block / 4
		single, double, triple := 12*block, (12+per)*block, (12+per+per*per)*block
		disktest.CheckHoles(t, writer(t, disktest.HFSOptions{BlockSize: block}),
			block, single, double, double+per*block, 1<<31, 1<<32, triple, triple+per*block, triple+per*per*block)
	}
}

func TestContextDependentFiles(t *testing.T) {
	hidden := disktest.File{Mode: volume.TypeDir | 0o4755}
	files := disktest.From(map[string]string{
		"bin/HP-MC68020/ls": "68k", "bin/HP-PA/ls": "pa",
		"etc/inittab/default": "other", "etc/inittab/localroot": "server",
		"etc/nested/HP-PA/localroot": "inner", "etc/nodes/william": "his",
	})
	for _, name := range []string{"bin", "etc/inittab", "etc/nested", "etc/nested/HP-PA", "etc/nodes"} {
		files[name] = hidden
	}
	image := disktest.HFS(files, disktest.HFSOptions{ShortNames: true})
	v := volumetest.Open(t, hfs.Open, image)
	for name, want := range map[string]string{
		"bin/ls": "pa", "bin+/HP-MC68020/ls": "68k", "etc/inittab": "server", "etc/inittab+/default": "other", "etc/inittab+/localroot": "server",
		"etc/nested": "inner", "etc/nested+/HP-PA+/localroot": "inner", "etc/nodes/william": "his",
	} {
		if got := volumetest.ReadFile(t, v, name); string(got) != want {
			t.Errorf("%s holds %q, want %q", name, got, want)
		}
	}
	if names := volumetest.Names(t, v); slices.Contains(names, "bin+/HP-PA") || slices.Contains(names, "etc/nodes+") {
		t.Errorf("a directory is listed twice in %q", names)
	}
	volumetest.Retry(t, hfs.Open, image)
	volumetest.Damage(t, hfs.Open, image, 100)
}

func TestSpareSuperblock(t *testing.T) {
	for _, block := range []int64{4096, 8192, 32768, 65536} {
		for _, damage := range []struct{ at, length int }{{super, 8192}, {super + 48, 4}, {super + 16, 4}} {
			image := disktest.HFS(disktest.Small(), disktest.HFSOptions{BlockSize: block})
			clear(image[damage.at:][:damage.length])
			v := volumetest.Open(t, hfs.Open, image)
			if got := volumetest.ReadFile(t, v, "etc/motd"); string(got) != "hello\n" || !strings.Contains(v.Info().Description, "spare superblock") {
				t.Errorf("blocks of %d, damage %v: read %q from %+v", block, damage, got, v.Info())
			}
			if block == 8192 {
				volumetest.Retry(t, hfs.Open, image)
			}
		}
	}
}

func TestUnusedShortSlots(t *testing.T) {
	image := disktest.HFS(disktest.Files{"gone": {}, "kept": {}}, disktest.HFSOptions{ShortNames: true})
	clear(image[bytes.Index(image, []byte("gone"))-8:][:32])
	if names := volumetest.Names(t, volumetest.Open(t, hfs.Open, image)); !slices.Equal(names, []string{"kept"}) {
		t.Errorf("the names are %q", names)
	}
}

func TestRefusals(t *testing.T) {
	sound := disktest.HFS(disktest.Small(), disktest.HFSOptions{})
	v := volumetest.Open(t, hfs.Open, sound)
	inode := func(name string) int { return firstInode + 128*int(volumetest.Find(t, v, name).ID) }
	record := bytes.Index(sound, []byte("file3")) - 8
	for _, c := range []struct {
		at    int
		value uint32
		kind  error
		cause string
	}{
		{super + 1372, 0, volume.ErrFormat, ""},
		{super, 0xa501fcf5, volume.ErrFormat, ""},
		{super + 1372, 0x19540119, volume.ErrUnsupported, "UFS2"},
		{super + 1372, 0x54190100, volume.ErrUnsupported, "little-endian"},
		{super + 48, 5000, volume.ErrDamaged, "block size of 5000"},
		{super + 52, 0, volume.ErrDamaged, "fragments of 0 bytes"},
		{super + 44, 1 << 30, volume.ErrDamaged, "cylinder groups"},
		{super + 184, 0, volume.ErrDamaged, "0 inodes"},
		{inode(""), 0o100644 << 16, volume.ErrDamaged, "root"},
		{inode("etc/motd"), 0, volume.ErrDamaged, "is free"},
		{inode("etc/motd"), 0o070000 << 16, volume.ErrDamaged, "continuation"},
		{inode("etc/motd") + 8, 1 << 30, volume.ErrDamaged, "more than it can address"},
		{inode("etc/motd") + 8, 1 << 31, volume.ErrDamaged, "negative"},
		{inode("etc/motd") + 40, 1 << 30, volume.ErrDamaged, "outside the volume"},
		{inode("sparse") + 92, 1 << 30, volume.ErrDamaged, "outside the volume"},
		{inode("etc") + 12, 1 << 30, volume.ErrDamaged, "larger than its volume"},
		{inode("etc/long") + 12, 1024, volume.ErrUnsupported, "longer than 1023"},
		{record, 2, volume.ErrDamaged, "also in another place"},
		{record, 1 << 20, volume.ErrDamaged, "no inode"},
		{record + 4, 5, volume.ErrDamaged, "length 0"},
		{record + 4, 16<<16 | 200, volume.ErrDamaged, "longer than its record"},
		{record + 8, '/' << 24, volume.ErrDamaged, "impossible"},
	} {
		image := slices.Clone(sound)
		if c.at != super {
			clear(image[2*super:][:2048]) // the spare
		}
		be.PutUint32(image[c.at:], c.value)
		volumetest.Refuses(t, hfs.Open, image, c.kind, c.cause)
	}
}

func images() [][]byte {
	files := disktest.Small()
	files["hidden"], files["hidden/default/file"] = disktest.File{Mode: volume.TypeDir | 0o4755}, disktest.File{}
	return [][]byte{
		disktest.HFS(files, disktest.HFSOptions{ShortNames: true, BlockSize: 4096}),
		disktest.HFS(files, disktest.HFSOptions{Magic: 0x195612, FastLinks: true, BlockSize: 4096}),
	}
}

func TestDamageAndRetry(t *testing.T) {
	for _, image := range images() {
		volumetest.Retry(t, hfs.Open, image)
		volumetest.Damage(t, hfs.Open, image, 200)
	}
}

func FuzzOpen(f *testing.F) { volumetest.Fuzz(f, hfs.Open, images()...) }
