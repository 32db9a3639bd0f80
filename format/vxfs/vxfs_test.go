package vxfs_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/format/vxfs"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

const (
	super     = 8192
	table     = disktest.VxFSTableAt * 8192
	structure = disktest.VxFSStructureAt * 8192
)

var be = binary.BigEndian

func writer(t *testing.T, options disktest.VxFSOptions) func(disktest.Files) volume.FS {
	return func(files disktest.Files) volume.FS {
		return volumetest.Open(t, vxfs.Open, disktest.VxFS(files, options))
	}
}

func TestLayouts(t *testing.T) {
	tree := disktest.Sample(255)
	dir := volumetest.Tree(t, tree)
	for _, options := range []disktest.VxFSOptions{
		{Layout: 1},
		{Layout: 2, Longest: 3},
		{Layout: 2, Longest: 1, BlockSize: 2048, SpareLast: true},
		{Layout: 3, BlockSize: 8192, InodeSize: 512},
		{Layout: 3, Typed: true},
		{Layout: 4, Typed: true, Longest: 2},
		{Layout: 4, Typed: true, Longest: 1, BlockSize: 4096, RelativeOffsets: true},
	} {
		t.Run(fmt.Sprintf("%+v", options), func(t *testing.T) {
			v := writer(t, options)(disktest.From(tree))
			volumetest.Compare(t, v, dir, volumetest.Kept{Modes: true, Times: true, HardLinks: true})
			if got := v.Info().Description; got != fmt.Sprint("VxFS layout ", options.Layout) {
				t.Errorf("the description is %q", got)
			}
		})
	}
}

func TestInfo(t *testing.T) {
	image := disktest.VxFS(nil, disktest.VxFSOptions{})
	want := volume.Info{
		Type: "vxfs", Description: "VxFS layout 3", Label: "test", Created: volumetest.Stamp,
		BlockSize: 1024, MaxName: 255, Size: int64(len(image)), Free: 5 << 10, Files: 32,
	}
	if got := volumetest.Open(t, vxfs.Open, image).Info(); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	image[super+331], image[super+333] = 1, 0x3c
	got := volumetest.Open(t, vxfs.Open, image[:len(image)-1]).Info().Description
	for _, want := range []string{"log needs replaying", "full check", "cut short"} {
		if !strings.Contains(got, want) {
			t.Errorf("the description %q lacks %q", got, want)
		}
	}
}

func TestAttributes(t *testing.T) { disktest.CheckAttributes(t, writer(t, disktest.VxFSOptions{})) }

func TestHoles(t *testing.T) {
	const single, double = 10 << 10, (10 + 2*2048) << 10 // where they start, if direct extents have one block
	for _, options := range []disktest.VxFSOptions{
		{}, {Longest: 1}, {Longest: 1, SpareLast: true}, {Typed: true}, {Typed: true, Longest: 1, RelativeOffsets: true},
	} {
		disktest.CheckHoles(t, writer(t, options), 2048, single, 1<<20, double, double+4<<20, 1<<31, 1<<32)
	}
	disktest.CheckHoles(t, writer(t, disktest.VxFSOptions{Typed: true}), 1<<43)
}

func TestReplicas(t *testing.T) {
	for _, options := range []disktest.VxFSOptions{{}, {InodeSize: 512}} {
		size := int(max(options.InodeSize, 256))
		image := disktest.VxFS(disktest.Small(), options)
		for _, at := range []int{table, structure + 3*size, structure + 5*size, structure + 2*8192 + size} {
			clear(image[at:][:256])
			if got := volumetest.ReadFile(t, volumetest.Open(t, vxfs.Open, image), "etc/motd"); string(got) != "hello\n" {
				t.Errorf("with damage at %d the file holds %q", at, got)
			}
		}
		volumetest.Retry(t, vxfs.Open, image)
	}
}

func TestLastRecordBeyondDirectorySize(t *testing.T) {
	image := disktest.VxFS(disktest.Files{"only": {}}, disktest.VxFSOptions{})
	be.PutUint16(image[bytes.Index(image, []byte("only"))-6:], 1020)
	if names := volumetest.Names(t, volumetest.Open(t, vxfs.Open, image)); !slices.Equal(names, []string{"only"}) {
		t.Errorf("the names are %q", names)
	}
}

func TestChainOfObjectTables(t *testing.T) {
	image := disktest.VxFS(disktest.Small(), disktest.VxFSOptions{})
	clear(image[table+56:][:64])
	be.PutUint32(image[table+48:], 1)
	be.PutUint32(image[table+40:], (table+8192)/1024)
	if err := volumetest.Exercise(t, vxfs.Open, image); err != nil {
		t.Error(err)
	}
	be.PutUint32(image[table+40:], table/1024)
	volumetest.Refuses(t, vxfs.Open, image, volume.ErrDamaged, "does not lead to the filesets")
}

func TestRefusals(t *testing.T) {
	sound := disktest.VxFS(disktest.Small(), disktest.VxFSOptions{Typed: true, Longest: 2})
	v := volumetest.Open(t, vxfs.Open, sound)
	inode := func(name string) int {
		attr := volumetest.Find(t, v, name).Attr
		start, _ := binary.Append(nil, be, []uint32{attr.Mode, attr.Links, 0, 0, 0, uint32(attr.Size)})
		return bytes.Index(sound, start)
	}
	record, indirect := bytes.Index(sound, []byte("file3"))-10, be.Uint32(sound[inode("sparse")+88:])
	for _, c := range []struct {
		at     int
		values []uint32
		kind   error
		cause  string
	}{
		{super, []uint32{0}, volume.ErrFormat, ""},
		{super + 4, []uint32{7}, volume.ErrUnsupported, "layout 7"},
		{super + 4, []uint32{1}, volume.ErrDamaged, "allocation units"},
		{super + 32, []uint32{0}, volume.ErrDamaged, "block size of 0"},
		{super + 388, []uint32{100}, volume.ErrDamaged, "inode size of 100"},
		{super + 368, []uint32{1, 1}, volume.ErrDamaged, "object location table"},
		{super + 376, []uint32{1 << 30}, volume.ErrDamaged, "1073741824 blocks"},
		{inode(""), []uint32{0o100644}, volume.ErrDamaged, "root"},
		{inode("etc/motd"), []uint32{0}, volume.ErrDamaged, "is free"},
		{inode("etc/motd") + 48, []uint32{9 << 16}, volume.ErrDamaged, "mapping type 9"},
		{inode("etc/long") + 48, []uint32{2 << 16}, volume.ErrUnsupported, "extended attributes"},
		{inode("etc/motd") + 80, []uint32{4 << 24}, volume.ErrUnsupported, "another device"},
		{inode("etc/motd") + 80, []uint32{9 << 24}, volume.ErrDamaged, "type 9"},
		{inode("etc/motd") + 88, []uint32{1 << 30}, volume.ErrDamaged, "outside the volume"},
		{int(indirect) * 1024, []uint32{1 << 24, 0, indirect, 1}, volume.ErrDamaged, "loop"},
		{record, []uint32{2}, volume.ErrDamaged, "also in another place"},
		{record, []uint32{1 << 20}, volume.ErrDamaged, "no inode"},
		{record + 4, []uint32{4 << 16}, volume.ErrDamaged, "length 4"},
		{record + 4, []uint32{16<<16 | 200}, volume.ErrDamaged, "longer than its record"},
		{record &^ 1023, []uint32{0xffff}, volume.ErrDamaged, "hash table"},
	} {
		image := slices.Clone(sound)
		if _, err := binary.Encode(image[c.at:], be, c.values); err != nil {
			t.Fatal(err)
		}
		volumetest.Refuses(t, vxfs.Open, image, c.kind, c.cause)
	}
}

func TestBlkidKnowsOurVolumes(t *testing.T) {
	image := disktest.VxFS(disktest.Files{"padding": {Data: strings.Repeat("x", 2<<20)}}, disktest.VxFSOptions{Layout: 4, BlockSize: 2048})
	got := string(volumetest.Run(t, "blkid", "-p", filepath.Join(volumetest.Tree(t, map[string]string{"image": string(image)}), "image")))
	for _, want := range []string{`TYPE="vxfs"`, `VERSION="4"`, `BLOCK_SIZE="2048"`} {
		if !strings.Contains(got, want) {
			t.Errorf("blkid says %q, without %s", got, want)
		}
	}
}

func images() (all [][]byte) {
	for _, options := range []disktest.VxFSOptions{{Layout: 1}, {Layout: 2, Longest: 1}, {Layout: 4, Typed: true, Longest: 1}} {
		all = append(all, disktest.VxFS(disktest.Small(), options))
	}
	return all
}

func TestDamageAndRetry(t *testing.T) {
	for _, image := range images() {
		volumetest.Retry(t, vxfs.Open, image)
		volumetest.Damage(t, vxfs.Open, image, 200)
	}
}

func FuzzOpen(f *testing.F) { volumetest.Fuzz(f, vxfs.Open, images()...) }
