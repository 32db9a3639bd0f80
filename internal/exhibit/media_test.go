package exhibit

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func sampleCD(t *testing.T) string {
	return string(volumetest.ISO(t, map[string]string{"bin/hello": script}, "-R"))
}

func mountOn(t *testing.T, tree *vfs.FS, packed Medium) {
	file, err := tree.Lookup(superuser, packed.Image)
	testkit.Check(t, err)
	medium, err := tree.AttachFile(file, vfs.MediumOptions{})
	testkit.Check(t, err)
	testkit.Check(t, tree.Await(func() error { return medium.Mount(packed.Path, vfs.VolumeOptions{}) }))
}

// The folder testdata/version-1-media must never be written again: it stands for what users have published.
func TestVersion1MediaOpen(t *testing.T) {
	m, tree := open(t, "testdata/version-1-media")
	mountOn(t, tree, m.Media[0])
	if got := guestText(t, tree, "/cdrom/bin/hello"); got != script {
		t.Errorf("got %q", got)
	}
}

func TestMediaArePackedToBeMounted(t *testing.T) {
	d, cd := newDesk(t), sampleCD(t)
	d.put("cd.iso", cd)
	d.put("other/cd.iso", cd)
	_, err := d.pack("out", `"media": ["other/cd.iso", {"from": "cd.iso", "path": "/cdrom", "cdcase": true}]`, `"command": "/cdrom2/bin/hello"`)
	testkit.Check(t, err)
	_, err = d.packFile(d.at("out/"+manifestName), "again")
	testkit.Check(t, err)
	for _, folder := range []string{"out", "again"} {
		m, tree := open(t, d.at(folder))
		if got := fmt.Sprint(m.Media); got != "[{ /var/media/cd.iso /cdrom2  false} { /var/media/cd2.iso /cdrom  true}]" {
			t.Fatalf("%s: the media are %s", folder, got)
		}
		mountOn(t, tree, m.Media[1])
		if guestText(t, tree, "/cdrom/bin/hello") != script || strings.Count(guestText(t, tree, "/etc/motd"), "/cdrom2, /cdrom\n") != 1 {
			t.Errorf("%s: the disc or the message of the day has other contents", folder)
		}
	}
}

func TestMistakesInMedia(t *testing.T) {
	d := newDesk(t)
	d.put("cd.iso", sampleCD(t))
	d.put("cd.iso.gz", "\x1f\x8b\x08")
	for entries, says := range map[string]string{
		`"none.iso"`:                            "none.iso: no such file",
		`"cd.iso.gz"`:                           "compressed with gzip",
		`"."`:                                   "it is a folder",
		`{"from": "cd.iso", "volume": "lvol3"}`: `no volume called "lvol3"; it has cdfs`,
		`{"image": "/var/media/none.iso"}`:      "the machine has no such file",
		`{"from": "cd.iso", "path": "/etc/passwd"}`: "ot a directory",
	} {
		if _, err := d.pack("out", `"media": [`+entries+`]`); err == nil || !strings.Contains(err.Error(), says) || !strings.Contains(err.Error(), "line 2") {
			t.Errorf("%s: got %v", entries, err)
		}
	}
}

func TestALargeImageIsStreamed(t *testing.T) {
	const size = 256 << 20
	d := newDesk(t)
	d.put("cd.iso", sampleCD(t))
	testkit.Check(t, os.Truncate(d.at("cd.iso"), size))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := d.pack("out", `"media": ["cd.iso"]`)
	testkit.Check(t, err)
	runtime.ReadMemStats(&after)
	_, tree := open(t, d.at("out"))
	file, err := tree.Lookup(superuser, "/var/media/cd.iso")
	testkit.Check(t, err)
	if stat, _ := file.Stat(); stat.Size != size || after.TotalAlloc-before.TotalAlloc > size/4 {
		t.Errorf("an image of %d bytes took %d of memory", stat.Size, after.TotalAlloc-before.TotalAlloc)
	}
}
