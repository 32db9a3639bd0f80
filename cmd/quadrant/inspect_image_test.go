package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

// checkImageReport looks for each text in the report, with runs of spaces made single and the image's folder left out.
func checkImageReport(t *testing.T, image []byte, all, wantUsable bool, says ...string) string {
	t.Helper()
	dir := volumetest.Tree(t, map[string]string{"old disk": string(image)})
	text, usable, err := inspectAny(filepath.Join(dir, "old disk"), inspect.Options{}, all)
	if err != nil {
		text = err.Error()
	}
	plain := strings.Join(strings.Fields(strings.ReplaceAll(text, dir+"/", "")), " ")
	for _, want := range says {
		if !strings.Contains(plain, want) || usable != wantUsable {
			t.Errorf("usable: %t; want %t and %q in\n%s", usable, wantUsable, want, text)
		}
	}
	return text
}

func executable(content []byte) disktest.File {
	return disktest.File{Mode: volume.TypeRegular | 0o555, Data: string(content)}
}

func TestInspectSystemDisk(t *testing.T) {
	program := importing(t, som.SHARE_MAGIC, "puts")
	disk := disktest.SystemDisk(disktest.Files{
		"usr/bin/plain":         executable(program),
		"usr/bin/needy":         executable(importing(t, som.SHARE_MAGIC, "rare", "/opt/librare.sl")),
		"usr/bin/series300":     executable(append([]byte{0x02, 0x0c}, program[2:]...)),
		"usr/lib/dld.sl":        executable(importing(t, som.SHL_MAGIC, "puts")),
		"opt/tool/bin/tool":     executable(importing(t, som.SHARE_MAGIC, "work", "/opt/kit/lib/libown.sl")),
		"opt/kit/lib/libown.sl": executable(somFile(t, som.SHL_MAGIC, &som.Dynamic{Exports: []som.Export{{Name: "work", Type: som.ST_CODE}}})),
		"dev/null":              {Mode: volume.TypeChar | 0o666, Device: 3<<24 | 2},
		"bin":                   {Mode: volume.TypeSymlink | 0o1755, Data: "/usr/bin"},
		"var/\x1b[2J\u202ename": {Mode: volume.TypeRegular | 0o4644, UID: 7},
	})
	summary := checkImageReport(t, disk, false, true,
		"old disk: LVM disk with a LIF boot area", "lvol2, 1 MiB: unsupported volume", "lvol3 at /: VxFS layout 3", "lvol4 at /opt: HFS with long names",
		"6 directories, 1 symbolic link, 1 special file bin@ dev/ etc/ opt/", "?[2J?name",
		"3 will run, 1 will not; 2 shared libraries", "/usr/bin/plain: will run", "/usr/bin/needy: will run; stops if it calls rare, for want of the missing library librare.sl",
		"/usr/bin/series300: will not run", "/opt/tool/bin/tool: will run (with SHLIB_PATH=/mnt/opt/kit/lib)",
		"--mount 'old disk:/mnt' sh", "--mount 'old disk:/mnt:volume=lif' sh", "--system 'old disk' sh")
	if strings.Contains(summary, "/dev/null") {
		t.Errorf("the summary lists every file:\n%s", summary)
	}
	checkImageReport(t, disk, true, true,
		"crw-rw-rw- 0 0 3 0x000002 1997-11-03 14:25 /dev/null", "lrwxr-xr-t 0 0 8 1997-11-03 14:25 /bin -> /usr/bin",
		"-rwSr--r-- 7 0 0 1997-11-03 14:25 /var/?[2J?name", "lif:/AUTO", "library /usr/lib/dld.sl")
}

func TestInspectDepotsOnCD(t *testing.T) {
	files, index := map[string]string{}, "distribution\nlayout_version 1.0\n"
	for i := range 22 {
		index += fmt.Sprintf("product\ntag P%d\nrevision 1.%[1]d\ntitle \"Tool %[1]d\"\ncontrol_directory P%[1]d\nfileset\ntag RUN\ncontrol_directory RUN\n", i)
		files[fmt.Sprintf("apps/catalog/P%d/RUN/INFO", i)] = "file\npath /opt/tool\ntype f\nsize 5\n"
		files[fmt.Sprintf("apps/P%d/RUN/opt/tool", i)] = "hello"
	}
	files["apps/catalog/INDEX"] = index
	cd := volumetest.ISO(t, files, "-R", "-V", "APPS")
	checkImageReport(t, cd, false, true, `label "APPS"`, "depot /apps: 22 products", `product P3 1.3 "Tool 3", 5 bytes`, "and 2 more",
		"--mount 'old disk:/cdrom' sh", "--add 'old disk' --product PRODUCT")
	checkImageReport(t, cd, true, true, `product P21 1.21 "Tool 21"`)
}

func TestInspectLimitsItsChecks(t *testing.T) {
	files := disktest.Files{"program": executable(append([]byte{0x02, 0x0c, 0x01, 0x08}, make([]byte, 200)...))}
	for i := range summaryChecks + 2 {
		files[fmt.Sprint("bin/", i)] = disktest.File{SameAs: "program"}
	}
	image := disktest.HFS(files, disktest.HFSOptions{})
	checkImageReport(t, image, false, true, fmt.Sprintf("%d will not, 3 more are checked only with --all", summaryChecks))
	checkImageReport(t, image, true, true, fmt.Sprintf("%d will not;", summaryChecks+3))
}

func TestInspectDamagedImage(t *testing.T) {
	image := disktest.HFS(disktest.From(map[string]string{"a/looping": "", "b/missing": "", "c/sound": ""}), disktest.HFSOptions{})
	binary.BigEndian.PutUint32(image[bytes.Index(image, []byte("looping"))-8:], 2)
	binary.BigEndian.PutUint32(image[bytes.Index(image, []byte("missing"))-8:], 9999)
	checkImageReport(t, image, true, true,
		"unreadable /a/looping: damaged volume: the directory is also in another place", "unreadable /b/missing: damaged volume: there is no inode 9999", "/c/sound")
	checkImageReport(t, image[:20<<10], false, false, "cannot be mounted", "cut short")

	disk := disktest.SystemDisk(nil)
	disk[8192+7] = '2'
	checkImageReport(t, disk, false, false, `old disk: unsupported volume: the LVM disk is marked "LVMREC02"`)
}
