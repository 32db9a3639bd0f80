package screenshot

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"strings"
	"testing"
	"time"

	baseimage "github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/exhibit"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func share(picture image.Image, colour color.Color) float64 {
	count := 0
	for y := range height {
		for x := range width {
			if picture.At(x, y) == colour {
				count++
			}
		}
	}
	return float64(count) / (width * height)
}

func newTree() *vfs.FS {
	return testkit.Must(vfs.New(vfs.Options{Image: testkit.Must(baseimage.Base())}))
}

func TestATerminalIsPictured(t *testing.T) {
	t.Parallel()
	// Only with the right date, variable and size does it paint half of the screen, and it does so as for an HP terminal.
	const script = `[ "$(date +%Y) $ROOM $(stty size)" = "1997 4 12 40" ] && printf '\033&dB%39s\033&d@\n' 1 2 3 4 5 6; echo text`
	tree := newTree()
	m := &exhibit.Manifest{
		Command: exhibit.Command{"sh", "-c", script}, Env: map[string]string{"ROOM": "4"},
		Terminal: map[string]any{"theme": "amber", "rows": 12.0, "columns": 40.0},
	}
	file, err := Take(exhibit.Sitting{Manifest: m, FS: tree, Who: kernel.Guest(), Start: time.Date(1997, 6, 1, 0, 0, 0, 0, time.UTC)})
	testkit.Check(t, err, tree.Close())
	picture := testkit.Must(png.Decode(bytes.NewReader(file)))
	amber := themes["amber"]
	if lit, dark := share(picture, rgb(amber.foreground)), share(picture, rgb(amber.background)); picture.Bounds().Dx() != width || lit < 0.3 || dark < 0.5 {
		t.Errorf("of %v, %.2f is lit and %.2f dark", picture.Bounds(), lit, dark)
	}
}

func TestASnapshotGoesOnFromItsScreen(t *testing.T) {
	t.Parallel()
	const red, green = "\x1b[41m\x1b[K\r\n", `\033[42m%79s\n`
	k := testkit.Must(kernel.New(kernel.Config{FS: newTree()}))
	testkit.Must(k.Spawn(kernel.Command{Argv: []string{"printf", green}, Stdout: k.NewOutput()}))
	var saved bytes.Buffer
	testkit.Check(t, k.Snapshot(&saved, kernel.SnapshotOptions{Data: map[string][]byte{"screen": []byte(red)}}), k.Close())
	file, err := Take(exhibit.Sitting{Manifest: &exhibit.Manifest{}, FS: newTree(), Saved: saved.Bytes()})
	testkit.Check(t, err)
	picture := testkit.Must(png.Decode(bytes.NewReader(file)))
	for _, colour := range themes["workstation"].colours[1:3] {
		if share(picture, rgb(colour)) < 0.02 {
			t.Errorf("no row is %06x", colour)
		}
	}
}

func TestTheScreenTakesAnyOutput(t *testing.T) {
	s := newScreen(nil)
	defer s.close()
	s.print([]byte("x\x1b[2147483647b\x1b[2147483647S\x1b[6n\x1b[c\x1b[1;999r\x1b[999;1H\n\x1bM\x1b[9L"))
	s.print(testkit.Noise(1, 1<<14))
	s.print([]byte("\x18\x1bcGr\xcf\xdee"))
	if got := strings.TrimSpace(s.cells.String()); got != "Grüße" {
		t.Errorf("the screen has %q", got)
	}
}
