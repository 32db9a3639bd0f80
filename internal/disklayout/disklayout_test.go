package disklayout

import (
	"bytes"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
)

func TestOf(t *testing.T) {
	hfs := func(mountPoint string) []byte { return disktest.HFS(nil, disktest.HFSOptions{MountPoint: mountPoint}) }
	group := func(volumes map[int64][]byte) []byte { return disktest.LVM(disktest.LVMOptions{Volumes: volumes})[0] }
	withTable := func(table string) []byte {
		return disktest.SystemDisk(disktest.Files{"etc/fstab": {Data: table}, "dev/vgroot/usr": {Mode: volume.TypeBlock, Device: 64<<24 | 0x010005}})
	}
	for name, c := range map[string]struct {
		image []byte
		want  string
	}{
		"one volume": {hfs("/home"), "/=hfs"},
		"installed":  {disktest.SystemDisk(nil), "/=lvol3 /opt=lvol4 /stand=lvol1 /usr=lvol5 /var=lvol6"},
		"renamed, with other disks and nonsense": {withTable(`# comment
			/dev/vgroot/lvol6 /usr/../usr/spool/ vxfs delaylog 0 2 # before its parent
			/dev/vgroot/lvol3 / vxfs delaylog 0 1
			/dev/vg01/lvol4 /data hfs defaults 0 2
			/dev/vgroot/usr /usr vxfs delaylog 0 2
			/dev/vgroot/usr /again vxfs delaylog 0 2
			/dev/vgroot/lvol1 relative hfs defaults 0 2
			/dev/vgroot/lvol4 /swap swap defaults 0 0
			/dev/vgroot/lvol9 /absent hfs defaults 0 2
			/dev/vgroot/lvol4`), "/=lvol3 /opt=lvol4 /stand=lvol1 /usr=lvol5 /usr/spool=lvol6"},
		"no table":  {group(map[int64][]byte{1: hfs("/usr"), 2: hfs("/"), 3: hfs("")}), "/=lvol2 /usr=lvol1"},
		"no system": {group(map[int64][]byte{1: hfs("/data"), 2: hfs("/home"), 3: make([]byte, 1<<20)}), "/lvol1=lvol1 /lvol2=lvol2"},
	} {
		image, err := media.Open(bytes.NewReader(c.image), int64(len(c.image)))
		if err != nil {
			t.Fatal(name, err)
		}
		places, err := Of(image)
		var got []string
		for _, place := range places {
			got = append(got, place.Path+"="+place.Name)
		}
		if err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %s (%v), want %s", name, got, err, c.want)
		}
	}
}
