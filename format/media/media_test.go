package media_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

func open(r io.ReaderAt, size int64) (volume.FS, error) {
	return media.OpenVolume(r, size, media.Options{})
}

var files = map[string]string{"etc/motd": "hello\n", "data": string(volumetest.Noise("media", 9000))}

// raw wraps each sector as a drive reads it, with a filler for the error codes.
func raw(image []byte, mode byte, stride, pregap int) (sectors []byte) {
	image = slices.Concat(make([]byte, pregap*2048), image)
	bcd := func(n int) byte { return byte(n/10<<4 | n%10) }
	for i, data := range slices.Collect(slices.Chunk(image, 2048)) {
		frame := 150 - pregap + i
		sector := append([]byte("\x00\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\x00"), bcd(frame/4500), bcd(frame/75%60), bcd(frame%75), mode)
		if mode == 2 {
			sector = append(sector, 0, 0, 8, 0, 0, 0, 8, 0)
		}
		sector = append(sector, data...)
		sectors = append(append(sectors, sector...), bytes.Repeat([]byte{0xec}, stride-len(sector))...)
	}
	return sectors
}

// bootable puts a LIF volume with one file in front of a file system.
func bootable(image []byte) []byte {
	image = slices.Clone(image)
	copy(image, "\x80\x00ISL10 \x00\x00\x00\x08\x10\x00\x00\x00\x00\x00\x00\x01")
	copy(image[2048:], fmt.Appendf(nil, "AUTO      \xcf\xff%s\x00\x00\x00\x01%22s\xff\xff", binary.BigEndian.AppendUint32(nil, uint32(len(image)/256)), ""))
	return slices.Concat(image, []byte("hpux"), make([]byte, 2044))
}

// partitioned has mtools write two partitions, of which the second is larger and holds the files.
func partitioned(t testing.TB) []byte {
	dir := t.TempDir()
	volumetest.Run(t, "sh", "-ec", `cd "$0"; export MTOOLSRC=rc; truncate -s 320K disk
		printf 'drive c: file="disk" partition=1\ndrive d: file="disk" partition=2\n' > rc
		mpartition -I c:; mpartition -c -h 2 -s 16 -b 32 -l 192 c:; mpartition -c -h 2 -s 16 -b 256 -l 384 d:
		mformat -i disk@@16K -T 192 -h 2 -s 16; mformat -i disk@@128K -T 384 -h 2 -s 16
		mcopy -s -i disk@@128K "$1"/* ::`, dir, volumetest.Tree(t, files))
	image, err := os.ReadFile(filepath.Join(dir, "disk"))
	if err != nil {
		t.Fatal(err)
	}
	return image
}

// extended turns the second partition into a logical one, whose table leads on to the given sector of the chain.
func extended(disk []byte, next uint32) []byte {
	const table, second, chain = 446, 446 + 16, 240
	disk = slices.Clone(disk)
	own := disk[chain*512:]
	copy(own[table:], disk[second:second+16])
	binary.LittleEndian.PutUint32(own[table+8:], 256-chain)
	own[second+4], own[510], own[511], disk[second+4] = 5, 0x55, 0xaa, 5
	binary.LittleEndian.PutUint32(own[second+8:], next)
	binary.LittleEndian.PutUint32(disk[second+8:], chain)
	return disk
}

func TestLayouts(t *testing.T) {
	cd, hfs, dos := volumetest.ISO(t, files, "-R"), disktest.HFS(disktest.From(files), disktest.HFSOptions{}), partitioned(t)
	for _, c := range []struct {
		image       []byte
		description string
		parts       string // the usual one is marked
	}{
		{cd, "ISO 9660 with Rock Ridge", "[cdfs*]"},
		{raw(cd, 1, 2352, 0), "ISO 9660 with Rock Ridge, in raw sectors of 2352 bytes", "[cdfs*]"},
		{raw(cd, 2, 2352, 150), "ISO 9660 with Rock Ridge, in raw sectors of 2352 bytes", "[cdfs*]"},
		{raw(bootable(hfs), 1, 2448, 0), "with a LIF boot area, in raw sectors of 2448 bytes", "[hfs* lif]"},
		{bootable(cd), "ISO 9660 with Rock Ridge with a LIF boot area", "[cdfs* lif]"},
		{dos, "disk with a DOS partition table", "[part1 part2*]"},
		{extended(dos, 1), "disk with a DOS partition table", "[part1 part5*]"},
		{disktest.SystemDisk(disktest.From(files)), "LVM disk with a LIF boot area", "[lvol1 lvol2 lvol3* lvol4 lvol5 lvol6 lif]"},
	} {
		image, err := media.Open(bytes.NewReader(c.image), int64(len(c.image)))
		if err != nil {
			t.Fatalf("%s: %v", c.description, err)
		}
		usual, _ := image.Choose(media.Options{})
		var names []string
		for _, part := range image.Parts {
			if names = append(names, part.Name); part == usual {
				names[len(names)-1] += "*"
			}
		}
		if !strings.HasSuffix(image.Description, c.description) || fmt.Sprint(names) != c.parts {
			t.Errorf("got %q with %s, want %q with %s", image.Description, names, c.description, c.parts)
		}
		if got := volumetest.ReadFile(t, volumetest.Open(t, open, c.image), "data"); string(got) != files["data"] {
			t.Errorf("%s: the file has other contents", c.description)
		}
		volumetest.Retry(t, open, c.image)
	}
}

func TestChoosing(t *testing.T) {
	data := bootable(volumetest.ISO(t, files))
	choose := func(options media.Options) (volume.FS, error) {
		return media.OpenVolume(bytes.NewReader(data), int64(len(data)), options)
	}
	for options, want := range map[media.Options]string{{}: "DATA.;1", {CDCase: true}: "data", {Part: "lif"}: "AUTO", {Type: "lif"}: "AUTO"} {
		if v, err := choose(options); err != nil || volumetest.Names(t, v)[0] != want {
			t.Errorf("%+v: the error is %v, or the first name is not %s", options, err, want)
		}
	}
	if _, err := choose(media.Options{Part: "lvol3"}); !errors.Is(err, media.ErrNoPart) || !strings.Contains(err.Error(), `called "lvol3"; it has cdfs, lif`) {
		t.Error(err)
	}
}

func TestRefusals(t *testing.T) {
	cd := volumetest.ISO(t, files)
	edited := func(image []byte, at int, value byte) []byte {
		image = slices.Clone(image)
		image[at] = value
		return image
	}
	for _, c := range []struct {
		image []byte
		kind  error
		cause string
	}{
		{nil, volume.ErrFormat, "not the image of a CD or a disk"},
		{volumetest.Noise("noise", 100_000), volume.ErrFormat, "not the image of a CD or a disk"},
		{[]byte("\x1f\x8b\x08\x00"), volume.ErrFormat, "compressed with gzip"},
		{[]byte("FILE \"cd.bin\" BINARY\r\n  TRACK 01 MODE1/2352\r\n"), volume.ErrFormat, "cue sheet"},
		{raw(make([]byte, 40<<11), 1, 2352, 0), volume.ErrFormat, "the raw sectors of 2352 bytes hold no"},
		{edited(raw(cd, 1, 2352, 0), 16*2352+1, 0), volume.ErrDamaged, "raw sector 16 has no sync pattern"},
		{edited(raw(cd, 2, 2352, 0), 16*2352+18, 0x28), volume.ErrUnsupported, "form 2"},
		{edited(bootable(cd), 16*2048+129, 0), volume.ErrDamaged, "block size"}, // and not the boot area in its place
		{extended(partitioned(t), 0), volume.ErrDamaged, "partitions loops"},
	} {
		volumetest.Refuses(t, open, c.image, c.kind, c.cause)
	}
}

func samples(t testing.TB) [][]byte {
	hfs := disktest.HFS(disktest.Small(), disktest.HFSOptions{})
	logical := disktest.LVM(disktest.LVMOptions{Volumes: map[int64][]byte{1: hfs}, Boot: true})[0]
	return [][]byte{raw(bootable(volumetest.ISO(t, files)), 2, 2352, 0), extended(partitioned(t), 1), logical}
}

func TestDamage(t *testing.T) {
	for _, image := range samples(t) {
		volumetest.Damage(t, open, image, 100)
	}
}

func FuzzOpen(f *testing.F) { volumetest.Fuzz(f, open, samples(f)...) }
