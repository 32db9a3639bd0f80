package lif_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/lif"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

func open(r io.ReaderAt, size int64) (volume.FS, error) { return lif.Open(r, size) }

type file struct {
	name string
	kind int16
	data string
}

const directoryAt, directorySize = 512, 512

func build(files ...file) []byte {
	image := make([]byte, directoryAt+directorySize)
	copy(image, "\x80\x00ISL10 \x00\x00\x00\x02\x10\x00\x00\x00\x00\x00\x00\x02\x00\x01")
	for i, f := range append(files, file{kind: -1}) {
		blocks := (len(f.data) + 255) / 256
		entry := binary.BigEndian.AppendUint16(fmt.Appendf(nil, "%-10s", f.name), uint16(f.kind))
		entry = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(entry, uint32(len(image)/256)), uint32(blocks))
		copy(image[directoryAt+32*i:], append(entry, "\x97\x11\x03\x14\x25\x36\x80\x01"...))
		image = slices.Concat(image, []byte(f.data), make([]byte, blocks*256-len(f.data)))
	}
	return image
}

func sample() []byte {
	return build(
		file{"TEXT", 1, "\x00\x03one\x00\x00\x00\x00\x04four\x00\x00\xff\xff"}, file{"GONE", 0, "purged"},
		file{"BINARY", -2, "\x04\x00" + strings.Repeat("k", 1024) + "\x00\x01!\x00\xff\xff"}, file{"AUTO", -12289, "hpux\n"},
		file{"UNMARKED", 1, "\x00\x02ok"}, file{"COPIED_RAW", 1, "plain text"}, file{"EMPTY", -23951, ""},
	)
}

func TestCopyingModes(t *testing.T) {
	v := volumetest.Open(t, open, sample())
	padded := func(text string) string { return text + strings.Repeat("\x00", 256-len(text)) }
	want := map[string]string{
		"TEXT": "one\n\nfour\n\n", "BINARY": strings.Repeat("k", 1024) + "!", "AUTO": padded("hpux\n"),
		"UNMARKED": "ok\n", "COPIED_RAW": padded("plain text"), "EMPTY": "",
	}
	for range 2 { // the second time, another file was read last
		for name, content := range want {
			if got := volumetest.ReadFile(t, v, name); string(got) != content || !volumetest.Find(t, v, name).Attr.Mtime.Equal(volumetest.Stamp) {
				t.Errorf("%s holds %q, or has another time", name, got)
			}
		}
	}
	if info := v.Info(); info.Label != "ISL10" || info.Files != 6 || len(volumetest.Names(t, v)) != 6 {
		t.Errorf("got %+v", info)
	}
}

func TestCaseMattersOnlyWhereItMust(t *testing.T) {
	for second, folds := range map[string]bool{"HPUX": true, "isl": false} {
		v := volumetest.Open(t, open, build(file{"ISL", -2, ""}, file{second, -2, ""})).(volume.Folder)
		if got := v.Fold("isl") == v.Fold("ISL"); got != folds {
			t.Errorf("beside %s, folding is %t", second, got)
		}
	}
}

// Debian has no package of lifutils, so this runs only where someone has installed it.
func TestReadsWhatLifutilsWrote(t *testing.T) {
	const text = "first line\nodd\nthe last line\n"
	dir := volumetest.Tree(t, map[string]string{"NOTES": text, "LONGNAME90": strings.Repeat(text, 300)})
	name := filepath.Join(t.TempDir(), "image")
	volumetest.Run(t, "lifutils", "lifinit", "-m", "cass", name, "20")
	volumetest.Run(t, "sh", "-ec", `cd "$0"; for f in *; do lifutils textlif $f < $f | lifutils lifput "$1"; done`, dir, name)
	image, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	volumetest.Compare(t, volumetest.Open(t, open, image), dir, volumetest.Kept{})
}

func TestDamage(t *testing.T) {
	edited := func(at int, text string) []byte {
		image := sample()
		copy(image[at:], text)
		return image
	}
	volumetest.Refuses(t, open, edited(0, "\x80\x01"), volume.ErrFormat, "")
	volumetest.Refuses(t, open, edited(2, "PALO\x00"), volume.ErrFormat, "")
	volumetest.Refuses(t, open, edited(8, "\x7f"), volume.ErrDamaged, "outside the image")
	volumetest.Refuses(t, open, edited(directoryAt+16, "\xff"), volume.ErrDamaged, "cut short")
	overlapping := sample()
	for i := range 3 {
		copy(overlapping[directoryAt+32*i+10:], "\x00\x01\x00\x00\x00\x04\x00\x00\x00\x08")
	}
	volumetest.Refuses(t, open, overlapping, volume.ErrDamaged, "files overlap")
	endless := slices.Concat(edited(16, "\xff")[:directoryAt], bytes.Repeat([]byte{0}, 32*(volume.MaxEntries+8)))
	volumetest.Refuses(t, open, endless, volume.ErrUnsupported, "more than 500000 entries")
}

func TestContract(t *testing.T) {
	volumetest.Retry(t, open, sample())
	volumetest.Damage(t, open, sample(), 300)
}

func FuzzOpen(f *testing.F) { volumetest.Fuzz(f, open, sample()) }
