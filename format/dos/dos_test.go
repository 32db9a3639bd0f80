package dos_test

import (
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/dos"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

func open(r io.ReaderAt, size int64) (volume.FS, error) { return dos.Open(r, size) }

// write formats an image with a command, in which @ is its name, and has mtools copy a folder's files into it.
func write(t testing.TB, format, dir string) []byte {
	name := filepath.Join(t.TempDir(), "image")
	words := strings.Fields(strings.Replace(format, "@", name, 1))
	volumetest.Run(t, words[0], words[1:]...)
	// Removing the first of two files leaves a gap, so that what follows is in pieces.
	gaps := volumetest.Tree(t, map[string]string{"a gap": strings.Repeat("x", 5000), "WALL": "wall"})
	volumetest.Run(t, "mcopy", "-i", name, filepath.Join(gaps, "a gap"), filepath.Join(gaps, "WALL"), "::")
	volumetest.Run(t, "mdel", "-i", name, "::a gap")
	files, _ := filepath.Glob(filepath.Join(dir, "*"))
	volumetest.Run(t, "mcopy", slices.Concat([]string{"-s", "-m", "-i", name}, files, []string{"::"})...)
	volumetest.Run(t, "mdel", "-i", name, "::WALL")
	image, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return image
}

func TestReadsWhatMtoolsWrote(t *testing.T) {
	files := map[string]string{
		"A.BIN": string(volumetest.Noise("dos", 70_001)), "README.TXT": "upper", "lower.txt": "lower", "lower.EXT": "half", "EMPTY": "", "NONE/": "",
		"A Long Name.with.dots": "long", "exactly13.chr": "no NUL", "Größe €.text": "unicode", "ÉTÉ.TXT": "code page", ".profile": "dot",
		strings.Repeat("n", 255): "longest", "sub/deeper/file": "deep",
	}
	for i := range 40 {
		files[fmt.Sprintf("many/The file %d", i)] = fmt.Sprint(i)
	}
	dir := volumetest.Tree(t, files)
	for format, width := range map[string]int{
		"mformat -C -f 1440 -v DISK -i @":                     12,
		"mkfs.fat -C -S 1024 -n DISK @ 1232":                  12,
		"mkfs.fat -C -F 16 -s 1 -n DISK @ 4200":               16,
		"mkfs.fat -C -F 32 -s 1 -n DISK @ 34000":              32,
		"mformat -C -F -T 70000 -c 1 -h 2 -s 35 -v DISK -i @": 32,
	} {
		t.Run(format, func(t *testing.T) {
			image := write(t, format, dir)
			v := volumetest.Open(t, open, image)
			volumetest.Compare(t, v, dir, volumetest.Kept{Times: true})
			info := v.Info()
			if used := info.Size - info.Free; info.Description != fmt.Sprint("DOS FAT", width) || info.Label != "DISK" || used < 70_000 || used > 1<<20 {
				t.Errorf("got %+v", info)
			}
			if fold := v.(volume.Folder).Fold; fold("été.txt") != fold("ÉTÉ.TXT") {
				t.Error("the case of a name matters")
			}
		})
	}
}

var smallTree = map[string]string{"A.BIN": strings.Repeat("data", 2000), "DIR/Long name.text": "text"}

func floppy(t testing.TB) []byte {
	return write(t, "mformat -C -f 160 -i @", volumetest.Tree(t, smallTree))
}

func TestAFloppyWithNoParameters(t *testing.T) {
	image := floppy(t)
	clear(image[:512])
	volumetest.Compare(t, volumetest.Open(t, open, image), volumetest.Tree(t, smallTree), volumetest.Kept{})
}

func TestALongNameThatWasLeftOver(t *testing.T) {
	image := floppy(t)
	copy(image[strings.Index(string(image), "LONGNA~1TEX"):], "RENAMED TXT\x21")
	v := volumetest.Open(t, open, image)
	if attr := volumetest.Find(t, v, "DIR/RENAMED.TXT").Attr; attr.Mode != 0o100555 {
		t.Errorf("a read-only file has the mode %o", attr.Mode)
	}
}

func TestDamage(t *testing.T) {
	sound := write(t, "mkfs.fat -C -F 16 -s 1 -R 1 -a @ 2200", volumetest.Tree(t, smallTree))
	entry := func(name string) int { return strings.Index(string(sound), name) }
	cluster := func(name string) uint16 { return binary.LittleEndian.Uint16(sound[entry(name)+26:]) }
	link := func(cluster uint16) int { return 512 + 2*int(cluster) }
	const file, dir = "A       BIN", "DIR        \x10"
	for _, c := range []struct {
		at    int
		value uint16
		kind  error
		cause string
	}{
		{11, 513, volume.ErrFormat, ""},
		{19, 3, volume.ErrDamaged, "no room"},
		{link(cluster(file) + 4), cluster(file) + 2, volume.ErrDamaged, "loops"},
		{link(cluster(dir)), cluster(dir), volume.ErrDamaged, "loops"},
		{link(cluster(file)), 0, volume.ErrDamaged, "free, bad or outside"},
		{link(cluster(file)), 0xffff, volume.ErrDamaged, "has 8000 bytes, and its clusters hold 512"},
		{entry(dir) + 26, 60_000, volume.ErrDamaged, "starts at cluster 60000"},
	} {
		image := slices.Clone(sound)
		binary.LittleEndian.PutUint16(image[c.at:], c.value)
		volumetest.Refuses(t, open, image, c.kind, c.cause)
	}
	inner := entry("LONGNA~1TEX")
	sound[inner+11] = 0x10
	binary.LittleEndian.PutUint16(sound[inner+26:], cluster(dir))
	volumetest.Refuses(t, open, sound, volume.ErrDamaged, "also in another place")
}

func TestDirectoriesThatOverlap(t *testing.T) {
	files := map[string]string{"FILLER": strings.Repeat("\xe5", 100_000), "A": "", "B": "", "C": "", "D": ""}
	image := write(t, "mformat -C -f 160 -i @", volumetest.Tree(t, files))
	filler := image[strings.Index(string(image), "FILLER     "):]
	for _, name := range "ABCD" {
		entry := image[strings.Index(string(image), string(name)+"          \x20"):]
		entry[11], entry[26], entry[27] = 0x10, filler[26], filler[27]
	}
	volumetest.Refuses(t, open, image, volume.ErrDamaged, "directories overlap")
}

func samples(t testing.TB) [][]byte {
	large := write(t, "mkfs.fat -C -F 32 -f 1 -s 1 @ 34000", volumetest.Tree(t, smallTree))
	return [][]byte{floppy(t), large[:384<<10]}
}

func TestContract(t *testing.T) {
	for _, image := range samples(t) {
		volumetest.Retry(t, open, image)
		volumetest.Damage(t, open, image, 150)
	}
}

func FuzzOpen(f *testing.F) { volumetest.Fuzz(f, open, samples(f)...) }
