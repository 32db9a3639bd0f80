// Package media_test uses disks and CDs from a running machine: programs on them, the commands, and snapshots.
package media_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

var writeFixture = flag.String("write-fixture", "", "write a snapshot of this release and its disk to files with this `prefix`")

func mount(t *testing.T, m *guest.Machine, medium *vfs.Medium, dir string) {
	t.Helper()
	testkit.Check(t, m.FS().Await(func() error { return medium.Mount(dir, vfs.VolumeOptions{}) }))
}

// expect runs a script as root, and matches all that it prints.
func expect(t *testing.T, m *guest.Machine, script, pattern string) {
	t.Helper()
	got := m.Run(kernel.Command{Argv: []string{"sh", "-c", "exec 2>&1; PATH=$PATH:/usr/sbin\n" + script}, User: new(kernel.Root())}, "").Stdout
	if !regexp.MustCompile(`^(?:` + pattern + `)$`).MatchString(got) {
		t.Errorf("%s\nprints\n%s\nwant\n%s", script, got, pattern)
	}
}

// A gatedImage blocks its reads while its gate is locked.
type gatedImage struct {
	io.ReaderAt
	gate sync.RWMutex
}

func (g *gatedImage) ReadAt(p []byte, offset int64) (int, error) {
	g.gate.RLock()
	defer g.gate.RUnlock()
	return g.ReaderAt.ReadAt(p, offset)
}

// applicationDisk holds a program that prints a word from its library, and its effective user.
func applicationDisk(t *testing.T, word string) []byte {
	library := guest.BuildSource(t, `const char *word(void) { return "`+word+`"; }`, "-b", "+z")
	dir := t.TempDir()
	testkit.Check(t, os.WriteFile(dir+"/libword.sl", library, 0o755))
	program := guest.BuildSource(t, `#include <stdio.h>
		#include <unistd.h>
		const char *word(void);
		int main(void) { printf("%s %d\n", word(), geteuid()); }`, "-L"+dir, "-lword", "-Wl,+b,/mnt/lib")
	padding := disktest.File{Data: string(volumetest.Noise("padding", 200_000))}
	return disktest.HFS(disktest.Files{
		"bin/a": padding, "bin/tool": {Mode: volume.TypeRegular | 0o4755, UID: 77, Data: string(program)},
		"lib/a": padding, "lib/libword.sl": {Mode: volume.TypeRegular | 0o755, Data: string(library)},
	}, disktest.HFSOptions{})
}

func TestProgramsRunFromASlowMedium(t *testing.T) {
	m := guest.New(t, guest.Options{RealTime: true})
	// Both disks have the same device and inode numbers, so nothing of the first may be remembered.
	for _, c := range []struct {
		word, want string
		trusted    bool
	}{{"one", "one 0\n", false}, {"two", "two 77\n", true}} {
		data := applicationDisk(t, c.word)
		image := &gatedImage{ReaderAt: bytes.NewReader(data)}
		medium, err := m.FS().Attach(image, int64(len(data)), vfs.MediumOptions{Trusted: c.trusted})
		testkit.Check(t, err)
		mount(t, m, medium, "/mnt")

		image.gate.Lock()
		waiting := m.Start(kernel.Command{Argv: []string{"sh", "-c", "cd /mnt; exec bin/tool"}, User: new(kernel.Root())})
		expect(t, m, "echo the machine goes on", "the machine goes on\n")
		if _, exited := waiting.Process.Exited(); exited || !errors.Is(m.Eject(medium), abi.EBUSY) {
			t.Errorf("the program has not waited for its disk, or does not hold it")
		}
		image.gate.Unlock()
		waiting.Expect(strings.ReplaceAll(c.want, "\n", "\r\n"))
		waiting.Wait()

		expect(t, m, "umount /mnt && mount /dev/dsk/c0t0d0 /mnt && /mnt/bin/tool", c.want)
		testkit.Check(t, m.Eject(medium))
		expect(t, m, "ls /mnt; ls /dev | grep dsk; grep mnt /etc/mnttab", "")
	}
}

func TestARunningProgramMovesWithItsMedium(t *testing.T) {
	m := guest.New(t, guest.Options{Media: [][]byte{applicationDisk(t, "moved")}, Migrate: true})
	expect(t, m, "mount /dev/dsk/c0t0d0 /mnt; cd /mnt/bin; for i in 1 2 3; do ./tool; done; cd /; umount /mnt", "(moved 0\n){3}")
}

// Files between the directories put each of those in a block of its own, which must be waited for.
func TestWaitingChangesNoResult(t *testing.T) {
	tree := disktest.Sample(255)
	for _, dir := range []string{"a", "a/b", "a/b/c", "bin", "links", "many"} {
		tree[dir+"/0padding"] = string(volumetest.Noise(dir, 70_000))
	}
	data := disktest.HFS(disktest.From(tree), disktest.HFSOptions{})
	const script = "cd /mnt/a/b/c/d && pwd && cat ../../../../bin/same; cd /mnt; du -s & ls -liR >/tmp/list; wait; cat /tmp/list; cksum data/*"
	var results [2]guest.Result
	for i, quick := range []bool{true, false} {
		m := guest.New(t, guest.Options{RealTime: true})
		medium, err := m.FS().Attach(bytes.NewReader(data), int64(len(data)), vfs.MediumOptions{Quick: quick})
		testkit.Check(t, err)
		mount(t, m, medium, "/mnt")
		results[i] = m.Shell(script)
	}
	if results[0] != results[1] || results[0].Stderr != "" || !strings.Contains(results[0].Stdout, " 300000 data/300000") {
		t.Errorf("quick: %+v\nslow: %+v", results[0], results[1])
	}
}

func TestCommands(t *testing.T) {
	cd := volumetest.ISO(t, map[string]string{"readme.txt": "hello\n"})
	disk := disktest.SystemDisk(disktest.Files{"usr/file": {Data: "usr\n"}, "opt/a/b/up": {SameAs: "a"}, "opt/a/b/file": {}})
	m := guest.New(t, guest.Options{Media: [][]byte{cd, disk}})
	m.WriteFile("/tmp/fstab", []byte(`# Out of order, and with lines that are not for mount -a.
		/dev/vg01/lvol5 /mnt/usr vxfs delaylog 0 2
		/dev/vg01/lvol3 /mnt vxfs rw,suid 0 1
		/dev/vg01/lvol2 / swap defaults 0 0
		/dev/vg01/lvol6 /mnt/var ignore defaults 0 0
		/dev/dsk/c0t5d0
		/dev/vg00/lvol3 / vxfs delaylog 0 1
		/dev/dsk/c0t0d0 /cd\040rom cdfs noauto,cdcase 0 0 # by hand
	`), 0o644)
	for _, c := range [][2]string{
		{"rm -f /etc/fstab; mount -a; echo $?; cp /tmp/fstab /etc; mkdir '/cd rom'", "0\n"},
		{"mount -ae; mount -a; cat /mnt/usr/file", "/dev/vg01/lvol3 mounted on /mnt\n/dev/vg01/lvol5 mounted on /mnt/usr\nusr\n"},
		{"mount '/cd rom'; ls /cd?rom; mount -v -F cdfs", "readme.txt\n/dev/dsk/c0t0d0 on /cd rom type cdfs ro,nosuid,cdcase on .*\n"},
		{"bdf /mnt/usr; umount /mnt", ".*\n/dev/vg01/lvol5 .* /mnt/usr\numount: /mnt: Device busy\n"},
		{"umount -av; mount", "/cd rom unmounted\n/mnt/usr unmounted\n/mnt unmounted\n/ on /dev/root .*\n"},
		{"mount -o nocdcase /dev/dsk/c0t0d0; ls /cd?rom; umount /dev/dsk/c0t0d0", "README.TXT;1\n"},
		{"mount /nowhere", "mount: /nowhere is not in /etc/fstab\n"},
		{"mount -o rw /dev/dsk/c0t0d0 /mnt", ".*can only be read\n"},
		{"mount -F hfs /dev/dsk/c0t0d0 /mnt", ".*no hfs file system can be read there\n"},
		{"mount -F zfs /dev/dsk/c0t0d0 /mnt", ".*zfs is not a type of file system here\n"},
		{"mount -o fast /dev/dsk/c0t0d0 /mnt", "mount: fast is not an option\n"},
		{"mount /etc/passwd /mnt", ".*neither a block device nor an uncompressed image.*\n"},
		{"mount /dev/vg01/lvol2 /mnt", ".*it may be swap space.*\nmount: cannot mount .*\n"},
		{"cd /tmp; dd if=/dev/rdsk/c0t0d0 of=cd.iso bs=2k 2>/dev/null; mount -r cd.iso /mnt; cat /mnt/readme.txt; grep cdfs /etc/mnttab; umount cd.iso",
			"hello\n/tmp/cd.iso /mnt cdfs ro 0 0 \\d+\n"},
		{"mount -o volume=lvol4 /dev/dsk/c0t1d0 /mnt; cd /mnt/a/b; find /mnt | sort; du -s /mnt >/dev/null; cd up; cd ..; pwd",
			"(?s)find: /mnt/a/b/up: I/O error\n/mnt\n/mnt/a\n/mnt/a/b\n/mnt/a/b/file\ndu: /mnt/a/b/up: I/O error\n.*/mnt/a\n"},
	} {
		expect(t, m, c[0], c[1])
	}
}

// scene stops in a script on one volume, in a directory on another, with a file and a device half read.
const scene = `#!/usr/bin/sh
cd /disk/opt/dir; exec 3<lines 4</dev/vg00/rlvol2; read first <&3
/usr/sbin/mount /disk/var/inner.img /mnt; echo ready; read word
cat - /mnt/inner <&3; pwd; wc -c <&4; /usr/sbin/umount /mnt; ls /dev/dsk
`

func finish(t *testing.T, disk, snapshot []byte) {
	m := guest.New(t, guest.Options{Media: [][]byte{disk}})
	session := m.Attach(m.Restore(snapshot).Processes[0])
	if err := m.Eject(m.FS().Media()[0]); !errors.Is(err, abi.EBUSY) {
		t.Errorf("ejecting the disk in use gives %v", err)
	}
	session.Type("\r")
	session.Expect("second\r\ninner\r\n/disk/opt/dir\r\n *1048576\r\nc0t0d0\r\n")
	session.Wait()
	testkit.Check(t, m.Eject(m.FS().Media()[0]))
}

func TestSnapshot(t *testing.T) {
	inner := disktest.HFS(disktest.Files{"inner": {Data: "inner\n"}}, disktest.HFSOptions{})
	disk := disktest.SystemDisk(disktest.From(map[string]string{"usr/scene": scene, "opt/dir/lines": "first\nsecond\n", "var/inner.img": string(inner)}))
	m := guest.New(t, guest.Options{Media: [][]byte{disk}})
	mount(t, m, m.FS().Media()[0], "/disk")
	m.Start(kernel.Command{Argv: []string{"/disk/usr/scene"}, User: new(kernel.Root())}).Expect("ready")
	var snapshot, packed bytes.Buffer
	testkit.Check(t, m.Snapshot(&snapshot, kernel.SnapshotOptions{}))
	_, err := kernel.Restore(kernel.Config{FS: guest.NewFS(t, nil)}, snapshot.Bytes())
	if missing, ok := errors.AsType[*vfs.MissingMediumError](err); !ok || missing.Path != "/disk" {
		t.Errorf("without the disk: %v", err)
	}
	finish(t, disk, snapshot.Bytes())
	if *writeFixture != "" {
		packer := gzip.NewWriter(&packed)
		_, err := packer.Write(disk)
		testkit.Check(t, errors.Join(err, packer.Close()))
		testkit.Check(t, errors.Join(os.WriteFile(*writeFixture+".img.gz", packed.Bytes(), 0o666), os.WriteFile(*writeFixture+".snapshot", snapshot.Bytes(), 0o666)))
	}
}

// The fixture is never rewritten: it stands for the snapshots that users made with format 2 of the files.
func TestFixtureStillRuns(t *testing.T) {
	packed, err := os.ReadFile("testdata/files-2.img.gz")
	testkit.Check(t, err)
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	testkit.Check(t, err)
	disk, err := io.ReadAll(unpacker)
	testkit.Check(t, err)
	snapshot, err := os.ReadFile("testdata/files-2.snapshot")
	testkit.Check(t, err)
	finish(t, disk, snapshot)
}
