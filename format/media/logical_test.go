package media_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

func checkLogicalParts(t *testing.T, disk []byte, want ...string) {
	t.Helper()
	image, err := media.Open(bytes.NewReader(disk), int64(len(disk)))
	if err != nil || len(image.Parts) != len(want) {
		t.Fatalf("the image is %+v (error: %v), want the parts %q", image, err, want)
	}
	for i, part := range image.Parts {
		if got := fmt.Sprintf("%s [%s] %v", part.Name, part.Info.Description, part.Err); !strings.HasPrefix(got, want[i]) {
			t.Errorf("a part is %q, want %q", got, want[i])
		}
	}
}

func TestSystemDisk(t *testing.T) {
	disk := disktest.SystemDisk(disktest.From(map[string]string{"etc/motd": "hello", "stand/vmunix": ""}))
	start := []string{"lvol1 [HFS with long names] <nil>", "lvol2 [] unsupported", "lvol3 [VxFS layout 3] <nil>", "lvol4 [HFS"}
	checkLogicalParts(t, disk, append(start, "lvol5 [VxFS", "lvol6 [VxFS", "lif [LIF")...)
	checkLogicalParts(t, disk[:len(disk)-2<<20], append(start, "lvol5 [] damaged", "lvol6 [] damaged", "lif [LIF")...)

	open := func(r io.ReaderAt, size int64) (volume.FS, error) { return media.OpenVolume(r, size, media.Options{}) }
	if got := volumetest.ReadFile(t, volumetest.Open(t, open, disk), "etc/motd"); string(got) != "hello" {
		t.Errorf("the usual volume's file holds %q", got)
	}
	volumetest.Retry(t, open, disk)
}

func TestVolumesPartlyOnAnotherDisk(t *testing.T) {
	large := disktest.HFS(disktest.Files{"file": {Data: strings.Repeat("x", 3<<19)}}, disktest.HFSOptions{})
	disks := disktest.LVM(disktest.LVMOptions{Volumes: map[int64][]byte{1: large}, Disks: [][]disktest.Extent{
		{{Volume: 1, Index: 0}, {Volume: 1, Index: 1}}, {{Volume: 1, Index: 2}},
	}})
	checkLogicalParts(t, disks[0], "lvol1 [HFS with long names, of which 1 MB are on another disk] <nil>")
	checkLogicalParts(t, disks[1], "lvol1 [] unsupported volume: logical volume 1 starts on another disk")
}
