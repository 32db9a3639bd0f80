//go:build unix

// Package ownsystem_test runs a stand-in for a user's own HP-UX: a dld.sl, a libc and a program that the SDK
// builds from testdata, and that make only HP's system calls.
package ownsystem_test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/ownfolder"
	"github.com/quadrant-emu/quadrant/internal/ownsystem"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/kernel/vfs/folderstore"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const (
	tool     = "/usr/bin/tool"
	greeting = "the stand-in's libc"
)

var (
	built map[string]string
	large = string(volumetest.Noise("large", 200_000))
)

// standIn makes the system's tree, with more files if they are given.
func standIn(t *testing.T, more map[string]string) string {
	t.Helper()
	if built == nil {
		libc := guest.BuildStandIn(t, "-shared", "-fPIC", "-Wl,+h,/usr/lib/libc.2", "libc.c", "signal_return.S")
		dir := volumetest.Tree(t, map[string]string{"libc.sl": string(libc)})
		program := guest.BuildStandIn(t, "start.S", "start.c", "tool.c", filepath.Join(dir, "libc.sl"))
		built = map[string]string{
			"usr/lib/dld.sl": string(guest.StandInLoader(t)), "usr/lib/libc.2": string(libc), "usr/lib/libc.sl": "-> ./libc.2",
			"usr/bin/tool": string(program), "sbin/init": "=> usr/bin/tool", "usr/share/large": large,
			"etc/passwd": "root::0:3::/:/sbin/sh\n", "etc/mnttab": "/dev/vg00/lvol3 / vxfs log 0 1 0\n",
			"dev/null": "stale", "tmp/": "", "opt/x/lib/libx.3": "another library",
			"var/spool/sw/catalog/INDEX": "distribution\nlayout_version 1.0\n",
		}
	}
	files := maps.Clone(built)
	maps.Copy(files, more)
	dir := volumetest.Tree(t, files)
	testkit.Check(t, os.Chmod(filepath.Join(dir, tool), 0o755))
	return dir
}

func start(t *testing.T, name string, role ownsystem.Role, options guest.Options) (*guest.Machine, ownsystem.Report) {
	t.Helper()
	base, err := image.Base()
	testkit.Check(t, err)
	var report ownsystem.Report
	options.Image, report, err = ownsystem.Open(base, importer.Host(name), role)
	testkit.Check(t, err)
	return guest.New(t, options), report
}

func expect(t *testing.T, m *guest.Machine, want string, argv ...string) {
	t.Helper()
	if got := m.Run(kernel.Command{Argv: argv}, ""); got.Code != 0 || got.Stdout != want || got.Stderr != "" {
		t.Errorf("%q gives status %d, %.300q and %q; want %.300q", argv, got.Code, got.Stdout, got.Stderr, want)
	}
}

// ours runs a script on Quadrant's shell and commands.
func ours(t *testing.T, m *guest.Machine, want, script string) {
	t.Helper()
	expect(t, m, want, ownfolder.Commands+"/sh", "-c", "PATH="+ownfolder.Commands+"; "+script)
}

func TestItsOwnLoaderAndLibcRun(t *testing.T) {
	var trace bytes.Buffer
	m, report := start(t, standIn(t, nil), ownsystem.Root, guest.Options{Config: kernel.Config{Trace: &trace}})
	if !report.HasLoader || !report.HasInit || report.HasShell || report.Libraries != 3 {
		t.Errorf("the report is %+v", report)
	}
	expect(t, m, greeting, "tool")
	expect(t, m, "caught\nresumed\n", "tool", "signal")
	expect(t, m, greeting, "tool", "run", "/sbin/init")
	if quadrant := m.Run(kernel.Command{Argv: []string{tool, "quadrant"}}, "").Code; quadrant != 3 {
		t.Errorf("its libc is in quadrant %d of 0 to 3", quadrant)
	}
	if strings.Contains(trace.String(), "quadrant_") {
		t.Errorf("a private call was made:\n%s", &trace)
	}
}

func TestEveryFormIsTheSameRoot(t *testing.T) {
	dir, out := standIn(t, nil), t.TempDir()
	for name, script := range map[string]string{
		"folder":         `ln -s "$PWD" "$1"`,
		"wrapped.tar":    `tar cf "$1" -C ../.. "$(basename "$(dirname "$PWD")")/$(basename "$PWD")"`,
		"absolute.tar.Z": `tar cPf - --transform 's,^\./\([^l]\),/\1,' . | compress -f >"$1"`,
		"root.cpio.gz":   `find . | cpio -o -H odc --quiet | gzip -1 >"$1"`,
		"root.zip":       `zip -qry "$1" .`,
		"root.iso":       `genisoimage -quiet -R -o "$1" .`,
		"root.hfs":       `makefs -B be -t ffs -s 4m "$1" .`,
	} {
		t.Run(name, func(t *testing.T) {
			source := filepath.Join(out, name)
			volumetest.Run(t, "sh", "-ec", `cd "$2"; PATH=$PATH:/usr/sbin; `+script, "sh", source, dir)
			m, _ := start(t, source, ownsystem.Root, guest.Options{})
			expect(t, m, large, tool, "cat", "/usr/share/large")
			ours(t, m, "tool\ndld.sl\nlibc.2\nlibc.sl\nmnttab\npasswd\nINDEX\n", "ls /bin/; ls /usr/lib; ls /etc; ls /var/spool/sw/catalog")
			ours(t, m, "/dev/root\n/home/guest\n", "cat /dev/null; cut -d' ' -f1 /etc/mnttab; touch /tmp/a /var/tmp/a; pwd")
		})
	}
}

func TestAWholeDiskBoots(t *testing.T) {
	standIn(t, nil)
	files := disktest.From(built)
	program := disktest.File{Mode: 0o100555, Data: built["usr/bin/tool"]}
	files["sbin/init"], files["usr/bin/tool"] = program, program
	files["opt/x/secret"] = disktest.File{Mode: 0o100600, UID: 7, Data: "secret"}
	files["opt/x/reader"] = disktest.File{Mode: 0o104555, UID: 7, Data: program.Data}
	dir := volumetest.Tree(t, map[string]string{"disk": string(disktest.SystemDisk(files))})
	m, _ := start(t, filepath.Join(dir, "disk"), ownsystem.Root, guest.Options{})
	expect(t, m, large, tool, "cat", "/usr/share/large")
	expect(t, m, "secret", "/opt/x/reader", "cat", "/opt/x/secret")
	if m.Run(kernel.Command{Argv: []string{tool, "cat", "/opt/x/secret"}}, "").Code == 0 {
		t.Error("another user's file can be read")
	}
	console, err := m.NewTerminal()
	testkit.Check(t, err)
	init, err := m.Spawn(kernel.Command{Init: true, Argv: []string{"/sbin/init", "append", "/booted", "yes"}, Terminal: console})
	testkit.Check(t, err)
	m.Until(func() (moved, done bool) {
		_, done = init.Exited()
		return false, done
	})
	if got := string(m.ReadFile("/booted")); init.Pid() != 1 || got != "yes" {
		t.Errorf("process %d wrote %q", init.Pid(), got)
	}
}

func TestAnInstallationCD(t *testing.T) {
	standIn(t, nil)
	files := map[string]string{"catalog/INDEX": "distribution\nproduct\ntag CORE\nfileset\ntag SHLIBS\n"}
	for _, name := range []string{"/usr/lib/dld.sl", "/usr/lib/libc.2", tool} {
		files["CORE/SHLIBS"+name] = built[name[1:]]
		files["catalog/CORE/SHLIBS/INFO"] += "file\npath " + name + "\ntype f\nmode 0555\nowner adm\n"
	}
	for _, flags := range [][]string{{"-R"}, nil} {
		dir := volumetest.Tree(t, map[string]string{"core.iso": string(volumetest.ISO(t, files, flags...))})
		m, _ := start(t, filepath.Join(dir, "core.iso"), ownsystem.Root, guest.Options{})
		expect(t, m, greeting, tool)
		ours(t, m, tool+"\n", "find /usr/bin -user adm")
	}
}

func TestChangesGoToTheDisk(t *testing.T) {
	dir, disk := standIn(t, map[string]string{"tmp/log": "one\n"}), t.TempDir()
	testkit.Check(t, os.Chmod(filepath.Join(dir, "tmp/log"), 0o666))
	session := func(name string, use func(*testing.T, *guest.Machine)) {
		t.Run(name, func(t *testing.T) {
			store, err := folderstore.Open(disk)
			testkit.Check(t, err)
			m, _ := start(t, dir, ownsystem.Root, guest.Options{Store: store})
			use(t, m)
		})
	}
	session("change", func(t *testing.T, m *guest.Machine) {
		expect(t, m, "", tool, "append", "/tmp/log", "two\n")
		testkit.Check(t, m.FS().Rename(&vfs.Caller{}, "/usr/share/large", "/usr/share/moved"))
	})
	if original, _ := os.ReadFile(filepath.Join(dir, "tmp/log")); string(original) != "one\n" {
		t.Errorf("the user's file has become %q", original)
	}
	testkit.Check(t, os.Remove(filepath.Join(dir, "usr/share/large")))
	session("find", func(t *testing.T, m *guest.Machine) {
		expect(t, m, "one\ntwo\n", tool, "cat", "/tmp/log")
		expect(t, m, large, tool, "cat", "/usr/share/moved")
	})
}

func TestSnapshots(t *testing.T) {
	m, _ := start(t, standIn(t, nil), ownsystem.Root, guest.Options{Migrate: true})
	expect(t, m, large, tool, "run", tool, "cat", "/usr/share/large")
}

func TestLibrariesAlone(t *testing.T) {
	dir := standIn(t, map[string]string{"usr/share/man/man3/libx.3": "a page"})
	m, _ := start(t, dir, ownsystem.Libraries, guest.Options{})
	m.WriteFile("/tmp/tool", []byte(built["usr/bin/tool"]), 0o755)
	// Quadrant's shell and commands keep its own libc, and start a program that gets the user's.
	expect(t, m, greeting+" guest\nanother library", "sh", "-c", `echo $(/tmp/tool) $(whoami); cat /opt/x/lib/libx.3`)
	expect(t, m, "", "sh", "-c", "test ! -e /usr/bin/tool -a ! -e /usr/share/man/man3/libx.3 -a -e /usr/lib/libm.2 -a -w /opt")
	m.WriteFile("/tmp/built", guest.BuildSource(t, `
		#include <dlfcn.h>
		#include <stdio.h>
		int main(void) { return printf("%d", dlsym(dlopen("/lib/libc.2", RTLD_NOW), "printf") != 0) < 0; }`, "-ldld"), 0o755)
	expect(t, m, "1", "/tmp/built")
}

func TestLooseLibrariesAreLinkedByQuadrant(t *testing.T) {
	standIn(t, nil)
	m, report := start(t, volumetest.Tree(t, map[string]string{"mine/libc.2": built["usr/lib/libc.2"]}), ownsystem.Libraries, guest.Options{})
	if report.HasLoader || report.Libraries != 1 {
		t.Errorf("the report is %+v", report)
	}
	expect(t, m, built["usr/lib/libc.2"], "cat", "/usr/lib/libc.2")
}

func TestAPartialRootIsFilledIn(t *testing.T) {
	m, _ := start(t, volumetest.Tree(t, map[string]string{"usr/lib/libx.sl": "x", "etc/motd": "theirs\n"}), ownsystem.Root, guest.Options{})
	expect(t, m, "libx.sl\ntheirs\nguest\n", "sh", "-c", "ls /usr/lib; cat /etc/motd; whoami")
}

func TestRefusals(t *testing.T) {
	base, err := image.Base()
	testkit.Check(t, err)
	files := map[string]string{"usr/bin/a": large, "usr/bin/b": large}
	archive := volumetest.Run(t, "tar", "cf", "-", "-C", volumetest.Tree(t, files), ".")
	other := volumetest.Run(t, "tar", "cf", "-", "-C", volumetest.Tree(t, map[string]string{"a/b": "", "c": ""}), ".")
	for _, c := range []struct {
		data []byte
		role ownsystem.Role
		want string
	}{
		{nil, ownsystem.Root, "holds no HP-UX system"},
		{[]byte("some text"), ownsystem.Libraries, "holds no shared library"},
		{other, ownsystem.Root, "holds no HP-UX system"},
		{archive, ownsystem.Libraries, "holds no shared library"},
		{archive[:len(archive)/2], ownsystem.Root, "tar archive"},
		{volumetest.ISO(t, files, "-R")[:21<<11], ownsystem.Root, "damaged volume"},
	} {
		_, _, err := ownsystem.Open(base, importer.Data("given", bytes.NewReader(c.data), int64(len(c.data))), c.role)
		if err == nil || !strings.HasPrefix(err.Error(), "given: ") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v; want %q", err, c.want)
		}
	}
}
