package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

func TestRunWithImages(t *testing.T) {
	dir := t.TempDir()
	cd := volumetest.ISO(t, map[string]string{"a.txt": "text\n", "big": string(volumetest.Noise("big", 200_000))})
	for name, data := range map[string][]byte{
		"cd:1.iso": cd, "short.iso": cd[:100_000], "cd.gz": []byte("\x1f\x8b\x08" + strings.Repeat("x", 100)), "text": []byte("plain"),
		"disk": disktest.SystemDisk(disktest.Files{"usr/file": {Data: "usr\n"}}),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	// The cases run in order, and the last ones use what an earlier one saved.
	for _, c := range []struct {
		flags, script  string
		status         int
		stdout, stderr string // stderr is a regular expression
	}{
		{"--mount cd:1.iso:/cd:ro,cdcase --mount disk:/disk", "ls /cd; cat /disk/usr/file", 0, "a.txt\nbig\nusr\n", "^$"},
		{"--mount disk:/a:volume=lvol5,suid --mount ./disk:/b:volume=lif", "ls /dev/dsk /b; grep lvol /etc/mnttab | cut -d' ' -f1-4", 0,
			"/b:\nAUTO\n\n/dev/dsk:\nc0t0d0\n/dev/vg00/lvol5 /a vxfs ro\n", "^$"},
		{"--attach text --attach cd:1.iso", "cat /dev/rdsk/c0t0d0; cmp /dev/dsk/c0t1d0 cd:1.iso", 0, "plain", "only its bytes can be read"},
		{"--mount short.iso:/cd", "cat /cd/a.txt /cd/big >/dev/null", 2, "", `(?s)cut short, at 100000 of.*short.iso: .*outside the image.*I/O error`},
		{"--mount cd.gz:/cd", "true", 125, "", "compressed with gzip"},
		{"--mount text:/cd", "true", 125, "", "not the image of a CD or a disk"},
		{"--mount disk:/cd:volume=lvol9", "true", 125, "", `no volume called "lvol9"; it has lvol1 \(hfs\)`},
		{"--mount disk:/cd:rw", "true", 125, "", `"rw" is not an option`},
		{"--mount .:/cd:cdcase", "true", 125, "", "a folder takes no option but ro"},
		{"--attach .", "true", 125, "", "must be a regular file or a block device"},

		{"--no-host --mount disk:/disk --save saved --save-after 1ms", "sleep 1; cat /disk/usr/file", 0, "", "^$"},
		{"--restore saved", "", 125, "", `needs the image "disk" of \d+ bytes, which was mounted on "/disk".*--attach`},
		{"--restore saved --attach disk", "", 0, "usr\n", "^$"},
	} {
		args := strings.Fields("run " + c.flags)
		if c.script != "" {
			args = append(args, "sh", "-c", c.script)
		}
		status, stdout, stderr := quadrant(t, dir, "", args...)
		if status != c.status || stdout != c.stdout || !regexp.MustCompile(c.stderr).MatchString(stderr) {
			t.Errorf("%q: status %d, stdout %q, stderr %q", args, status, stdout, stderr)
		}
	}
}
