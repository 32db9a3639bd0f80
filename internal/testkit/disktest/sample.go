package disktest

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

// Sample returns a tree for [volumetest.Tree] and [From], with names of up to the given length. Its sizes lie
// on both sides of the bounds of inodes, fragments, blocks and direct addresses.
func Sample(maxName int) map[string]string {
	tree := map[string]string{
		"bin/tool": "#!/usr/bin/sh\n", "bin/same": "=> bin/tool", "empty/": "", "a/b/c/d/deep": "deep", "caf\xc3\xa9 +;1": "odd",
		strings.Repeat("n", maxName): "the longest name",
	}
	for _, size := range []int{0, 1, 96, 97, 1024, 8191, 8192, 8193, 12 * 8192, 12*8192 + 1, 300_000} {
		name := fmt.Sprintf("data/%d", size)
		tree[name] = string(volumetest.Noise(name, size))
	}
	for _, size := range []int{1, 59, 60, 61, 96, 97, volume.MaxLink} {
		tree[fmt.Sprintf("links/%d", size)] = "-> " + strings.Repeat("dir/", 256)[:size]
	}
	for i := range 150 {
		tree[fmt.Sprintf("many/%0*d", min(3+i, maxName), i)] = ""
	}
	return tree
}

// Small returns a few files of each kind, to be damaged.
func Small() Files {
	files := From(map[string]string{"etc/motd": "hello\n", "etc/short": "-> motd", "etc/long": "-> " + strings.Repeat("x", 100), "etc/same": "=> etc/motd"})
	files["sparse"] = File{Data: strings.Repeat("\x00", 14<<10), Pieces: map[int64]string{200_000: "middle", 20 << 20: "end"}}
	files["dev/null"] = File{Mode: volume.TypeChar | 0o666, Device: 3<<24 | 2}
	for i := range 8 {
		files[fmt.Sprintf("etc/file%d", i)] = File{}
	}
	return files
}

// CheckAttributes checks the kinds of file and the owners that a host's tree cannot have, on a volume from write.
func CheckAttributes(t *testing.T, write func(Files) volume.FS) {
	t.Helper()
	files := Files{
		"disk":   {Mode: volume.TypeBlock | 0o640, Device: 31<<24 | 0x006000, GID: 3},
		"tty":    {Mode: volume.TypeChar | 0o666, Device: 207 << 24},
		"fifo":   {Mode: volume.TypeFIFO | 0o600, Device: 77},
		"socket": {Mode: volume.TypeSocket | 0o777},
		"passwd": {Mode: volume.TypeRegular | 0o6555, UID: 2_000_000_000, GID: 70_000, Data: strings.Repeat("x", 2048)},
	}
	v := write(files)
	for name, file := range files {
		size, stamp := int64(len(file.Data)), volumetest.Stamp
		want := volume.Attr{
			Mode: file.Mode, Links: 1, UID: file.UID, GID: file.GID, Device: file.Device, Size: size, Allocated: size,
			Atime: stamp.Add(1e9), Mtime: stamp, Ctime: stamp.Add(2e9),
		}
		if name == "fifo" { // whose inode keeps the state of the pipe there
			want.Device = 0
		}
		if got := volumetest.Find(t, v, name).Attr; got != want {
			t.Errorf("%s is\n%+v, want\n%+v", name, got, want)
		}
	}
}

// CheckHoles checks a file that has a little data across each of the offsets, on a volume from write.
func CheckHoles(t *testing.T, write func(Files) volume.FS, offsets ...int64) {
	t.Helper()
	const around = 70_000
	pieces := map[int64]string{}
	for _, offset := range offsets {
		pieces[offset-5] = fmt.Sprintf("%15d", offset)
	}
	v := write(Files{"sparse": {Pieces: pieces}})
	file := volumetest.Find(t, v, "sparse")
	if want := offsets[len(offsets)-1] + 10; file.Attr.Size != want {
		t.Fatalf("the size is %d, want %d", file.Attr.Size, want)
	}
	for _, offset := range offsets {
		for _, from := range []int64{max(offset-around, 0), offset / 2} {
			want := make([]byte, min(2*around, file.Attr.Size-from))
			for at, piece := range pieces {
				for i := range int64(len(piece)) {
					if at+i >= from && at+i < from+int64(len(want)) {
						want[at+i-from] = piece[i]
					}
				}
			}
			got := bytes.Repeat([]byte{0xa5}, len(want))
			if _, err := v.ReadAt(file.ID, got, from); err != nil || !bytes.Equal(got, want) {
				t.Errorf("the bytes from %d differ (error: %v)", from, err)
			}
		}
	}
}
