package hfs_test

// This file checks the reader against another project's writer, and our test writer against others' readers.

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/hfs"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

func makefs(t *testing.T, dir string, flags ...string) []byte {
	name := filepath.Join(t.TempDir(), "image")
	volumetest.Run(t, "makefs", append(append([]string{"-t", "ffs"}, flags...), name, dir)...)
	image, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return image
}

func TestMakefs(t *testing.T) {
	tree := disktest.Sample(255)
	tree["big"] = string(volumetest.Noise("big", 4<<20+100_000)) // doubly indirect in blocks of 4 KB
	for i := range 600 {
		tree[fmt.Sprintf("large/%0180d", i)] = "" // and so the directory is indirect
	}
	dir := volumetest.Tree(t, tree)
	for _, options := range []string{"bsize=4096,fsize=512", "bsize=8192,fsize=1024,maxbpcg=2048", "bsize=8192,fsize=8192", "bsize=65536,fsize=8192"} {
		t.Run(options, func(t *testing.T) {
			v := volumetest.Open(t, hfs.Open, makefs(t, dir, "-B", "be", "-s", "16m", "-o", "version=1,density=4096,"+options))
			volumetest.Compare(t, v, dir, volumetest.Kept{Modes: true, Times: true, HardLinks: true})
			if info := v.Info(); info.Description != "Berkeley FFS" || info.Free <= 0 || info.Free > info.Size-4<<20 {
				t.Errorf("the volume is %+v", info)
			}
		})
	}
}

func TestMakefsAttributes(t *testing.T) {
	dir := volumetest.Tree(t, map[string]string{"passwd": strings.Repeat("x", 2048)})
	spec := filepath.Join(volumetest.Tree(t, map[string]string{"spec": `. type=dir
passwd type=file mode=06555 uid=2000000000 gid=70000
disk type=block mode=0640 uid=0 gid=3 device=0x1f006000
fifo type=fifo mode=0600 uid=5 gid=6
`}), "spec")
	image := makefs(t, dir, "-B", "be", "-s", "1m", "-F", spec)
	v := volumetest.Open(t, hfs.Open, image)
	for name, want := range map[string][5]uint32{
		"passwd": {0o106555, 2_000_000_000, 70_000, 0, 2048}, "disk": {0o060640, 0, 3, 0x1f006000}, "fifo": {0o010600, 5, 6},
	} {
		if attr := volumetest.Find(t, v, name).Attr; [5]uint32{attr.Mode, attr.UID, attr.GID, attr.Device, uint32(attr.Allocated)} != want {
			t.Errorf("%s is %+v, want %v", name, attr, want)
		}
	}
	clear(image[super:][:2048])
	if v := volumetest.Open(t, hfs.Open, image); len(volumetest.ReadFile(t, v, "passwd")) != 2048 {
		t.Error("the spare superblock leads to another file")
	}
	volumetest.Refuses(t, hfs.Open, makefs(t, dir, "-B", "le", "-s", "1m"), volume.ErrUnsupported, "little-endian")
	volumetest.Refuses(t, hfs.Open, makefs(t, dir, "-B", "be", "-s", "1m", "-o", "version=2"), volume.ErrUnsupported, "UFS2")
}

func imageFile(t *testing.T, image []byte) string {
	return filepath.Join(volumetest.Tree(t, map[string]string{"image": string(image)}), "image")
}

func TestBlkidKnowsOurVolumes(t *testing.T) {
	for _, magic := range []uint32{0x011954, 0x095014, 0x195612, 0x612195, 0x5231994} {
		name := imageFile(t, disktest.HFS(nil, disktest.HFSOptions{Magic: magic, BlockSize: 65536}))
		if got := volumetest.Run(t, "blkid", "-p", "-o", "value", "-s", "TYPE", name); string(got) != "ufs\n" {
			t.Errorf("with the magic number %#x, blkid says %q", magic, got)
		}
	}
}

// The Sleuth Kit knows only the magic number of short names. Finding no free maps, it marks every file as deleted.
func TestSleuthKitReadsOurVolumes(t *testing.T) {
	tree := disktest.Sample(14)
	name := imageFile(t, disktest.HFS(disktest.From(tree), disktest.HFSOptions{ShortNames: true}))
	listing := string(volumetest.Run(t, "fls", "-rp", "-f", "ufs1", name))
	inodes := map[string]string{}
	for _, line := range regexp.MustCompile(`(?m)(\d+):\t(.*)$`).FindAllStringSubmatch(listing, -1) {
		inodes[line[2]] = line[1]
	}
	for path, content := range tree {
		inode := inodes[strings.TrimSuffix(path, "/")]
		if inode == "" {
			t.Errorf("fls does not list %q", path)
		} else if strings.HasPrefix(path, "data/") && string(volumetest.Run(t, "icat", "-f", "ufs1", name, inode)) != content {
			t.Errorf("icat reads %q differently", path)
		}
	}
}
