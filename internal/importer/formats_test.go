package importer_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/kernel/vfs/folderstore"
)

const sampleTime = 850000000

// The start and the end of a script that prints a 7z archive.
const sevenZip, sevenZipped = "7za a -snl k.7z ", " > /dev/null; cat k.7z; rm k.7z"

// sampleTree returns a host folder that holds the folder kit.
func sampleTree(t testing.TB) string {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "noise"), testkit.Noise(0, 70_001), 0o600); err != nil {
		t.Fatal(err)
	}
	shell(t, dir, `mkdir -p kit/sub kit/empty; mv noise kit/sub; printf 'X marks\n\tthe $spot\n' > kit/readme; : > kit/nothing
		printf '#!/bin/sh\n' > kit/run; ln kit/run kit/same; ln -s sub/noise kit/pointer
		chmod 755 kit kit/run kit/empty; chmod 750 kit/sub; chmod 444 kit/readme kit/nothing
		find kit | xargs -d '\n' touch -h -d @`+fmt.Sprint(sampleTime))
	return dir
}

func TestArchivesOfOtherTools(t *testing.T) {
	dir := sampleTree(t)
	const shared = "/opt" // where files keep their owners
	const tar, cpio = "tar --owner=:707 --group=:808 -c", "find kit | cpio -o --quiet -R 707:808"
	for _, c := range []struct{ layers, script, keeps string }{
		{"tar", tar + " --format=v7 kit", "owners links"},
		{"tar", tar + " --format=ustar ./kit", "owners links"},
		{"tar", tar + " --format=pax kit", "owners links"},
		{"tar", "pax -w -x ustar kit", "links"},
		{"gzip tar", tar + "z kit; head -c 999 /dev/zero", "owners links"},
		{"gzip tar", tar + " kit | split -b 30000 --filter=gzip", "owners links"},
		{"bzip2 tar", tar + "j kit; head -c 999 /dev/zero", "owners links"},
		{"uuencode gzip bzip2 compress tar", tar + " kit | compress -f | bzip2 | gzip | uuencode kit", "owners links"},
		{"uuencode tar", tar + " kit | uuencode -m kit | sed 's/$/\r/'", "owners links"},
		{"cpio", cpio + " -H bin", "owners links"},
		{"cpio", cpio + " -H odc", "owners links"},
		{"cpio", cpio + " -H hpodc", "owners links"},
		{"cpio", cpio + " -H newc", "owners links"},
		{"compress cpio", cpio + " -H crc | compress -f", "owners links"},
		{"cpio", "pax -w -x bcpio kit", "links"}, // big-endian
		{"zip", "zip -qry k.zip kit; cat k.zip; rm k.zip", "symlinks"},
		{"gzip zip", "zip -qry -Z bzip2 k.zip kit; gzip < k.zip; rm k.zip", "symlinks"},
		{"zip gzip tar", tar + "z kit | zip -q - -", "owners links"},
		{"xz tar", tar + "J kit; head -c 999 /dev/zero", "owners links"},
		{"xz tar", tar + " kit | xz -9 --check=sha256 --block-size=9000 -T2", "owners links"},
		{"xz tar", tar + " kit | split -b 30000 --filter='xz --check=none; head -c 8 /dev/zero'", "owners links"},
		{"xz tar", tar + " kit | xz --x86 --lzma2 --check=crc32", "owners links"},
		{"lzma tar", tar + " kit | lzma", "owners links"},
		{"xz lzma xz cpio", cpio + " | xz -0 | lzma -0 | xz -0", "owners links"},
		{"7z", sevenZip + "kit" + sevenZipped, "symlinks"},
		{"7z", sevenZip + "-m0=lzma -ms=off -mhc=off kit" + sevenZipped, "symlinks"},
		{"7z", sevenZip + "-m0=deflate kit" + sevenZipped, "symlinks"},
		{"7z", sevenZip + "-m0=bzip2 kit" + sevenZipped, "symlinks"},
		{"7z", sevenZip + "-mx0 kit" + sevenZipped, "symlinks"},
		{"7z", sevenZip + "-mf=bcj kit" + sevenZipped, "symlinks"},
		{"gzip 7z", sevenZip + "-mf=bcj2 kit > /dev/null; gzip < k.7z; rm k.7z", "symlinks"},
		{"7z xz tar", tar + "J kit | " + sevenZip + "-si" + sevenZipped, "owners links"},
		{"7z pieces tar", tar + " kit | split -b 30000 - k.tar.; " + sevenZip + "k.tar.*" + sevenZipped + " k.tar.*", "owners links"},
		{"zip pieces 7z", sevenZip + "-v20k kit > /dev/null; zip -q - k.7z.*; rm k.7z.*", "symlinks"},
		{"shar", "shar -q kit", ""},
		{"shar", "shar -q -V kit", ""},
		{"shar", "shar -q -z kit", ""},
		{"shar", "shar -q -C bzip2 kit", ""},
		{"shar", "shar -q -L 20 -o part kit; cat part.*; rm part.*", ""},
		{"gzip shar", "(echo 'Subject: kit'; shar -q kit) | sed 's/$/\r/' | gzip", ""},
	} {
		t.Run(c.script, func(t *testing.T) {
			fs := newFS(t, vfs.Options{})
			report := mustImport(t, fs, sourceOf(shell(t, dir, c.script)), importer.Options{Dir: shared, UID: asGuest.UID, GID: asGuest.GID})
			if got := strings.Join(report.Sources[0].Layers, " "); got != c.layers || len(report.Paths) != 6 {
				t.Errorf("got %q with %q", got, report.Paths)
			}
			checkSample(t, fs, shared, dir, c.keeps, strings.Contains(c.script, "shar -q -V"))
		})
	}
}

func checkSample(t *testing.T, fs *vfs.FS, target, dir, keeps string, bare bool) {
	t.Helper()
	walk(fs, target+"/kit", func(name string, got vfs.File) {
		hostName := dir + strings.TrimPrefix(name, target)
		want := testkit.Must(os.Stat(hostName))
		switch {
		case got.Name == "pointer" && keeps != "":
			if got.Target != "sub/noise" {
				t.Errorf("%s points to %q", name, got.Target)
			}
		case want.IsDir() && keeps == "":
		case !want.IsDir() && read(fs, name) != string(testkit.Must(os.ReadFile(hostName))):
			t.Errorf("%s has other contents", name)
		case !bare && (got.Mode&0o777 != uint32(want.Mode().Perm()) || got.Mtime != sampleTime*1e9):
			t.Errorf("%s has mode %o and time %d", name, got.Mode, got.Mtime)
		}
		if strings.Contains(keeps, "owners") && (got.UID != 707 || got.GID != 808) || keeps == "" && got.UID != asGuest.UID {
			t.Errorf("%s belongs to %d:%d", name, got.UID, got.GID)
		}
		if got.Name == "same" && slices.Contains(strings.Fields(keeps), "links") && got.Nlink != 2 {
			t.Errorf("%s has %d links", name, got.Nlink)
		}
	})
}

func TestFoldersAndOtherFileSystems(t *testing.T) {
	dir, fs := sampleTree(t), newFS(t, vfs.Options{})
	if err := fs.MountMemory(target, vfs.MemoryOptions{}); err != nil {
		t.Fatal(err)
	}
	mustImport(t, fs, []importer.Source{importer.Host(dir + "/kit")}, importer.Options{Dir: "/tmp/first"})
	sources := []importer.Source{importer.Guest("/tmp/first/kit")}
	mustImport(t, fs, sources, asGuest)
	checkSample(t, fs, target, dir, "symlinks", false)
	mustImport(t, fs, sources, asGuest)
	if names := testkit.Must(fs.ReadDir(root, target+"/kit")); len(names) != 7 {
		t.Errorf("the folder has %d names", len(names))
	}
}

func TestAr(t *testing.T) {
	dir, fs := sampleTree(t), newFS(t, vfs.Options{})
	mustImport(t, fs, sourceOf(shell(t, dir, "cp kit/sub/noise a_name_of_many_letters; ar rcU x.a kit/run a_name_*; cat x.a")), asGuest)
	if run := testkit.Must(testkit.Must(fs.Lookup(root, target+"/run")).Stat()); run.Mode != 0o100755 || run.Mtime != sampleTime*1e9 {
		t.Errorf("got %+v", run)
	}
	if read(fs, target+"/a_name_of_many_letters") != string(testkit.Noise(0, 70_001)) {
		t.Error("the member has other contents")
	}
}

func TestWhatIsLeftPacked(t *testing.T) {
	dir := sampleTree(t)
	for script, want := range map[string]string{
		"echo text | gzip > page.1.gz; tar c page.1.gz":            "page.1.gz ",
		"ar rc lib.a kit/run; tar c lib.a":                         "lib.a ",
		"tar cz kit > in.tgz; tar c in.tgz kit/run":                "in.tgz kit/run in.tgz",
		"echo '#!/bin/sh'; uuencode kit/run run":                   "download ",
		"echo text | compress -f | uuencode notes.txt.Z":           "notes.txt ",
		"echo '# a shell archive is a kind of file that uses <<E'": "download ",
		"printf '\\037\\213\\010' > x.gz; tar c x.gz kit/run":      "kit/run x.gz ",
	} {
		report := mustImport(t, newFS(t, vfs.Options{}), sourceOf(shell(t, dir, script)), asGuest)
		if got := strings.ReplaceAll(strings.Join(report.Paths, " ")+" "+strings.Join(report.Archives, " "), target+"/", ""); got != want {
			t.Errorf("%s: got %q, want %q", script, got, want)
		}
	}
}

func TestRepairsAndVerdicts(t *testing.T) {
	dir, fs := t.TempDir(), newFS(t, vfs.Options{})
	shell(t, dir, "mkdir bin dso")
	for name, data := range map[string]string{
		"bin/fine":       string(somFile(som.SHARE_MAGIC, "puts")),
		"bin/paired":     string(somFile(som.SHARE_MAGIC, "helper", "/opt/x/libhelp.sl")),
		"bin/lacking":    string(somFile(som.SHARE_MAGIC, "XtOpen", "/usr/lib/libNone.1")),
		"bin/windows":    "\xef\xbb\xbf#!/bin/sh\r\necho hi\r\n",
		"bin/payload":    "#!/bin/sh\r\n\x00\r\n",
		"dso/libhelp.sl": string(somFile(som.SHL_MAGIC, "helper")),
		"notes":          "text\r\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(data), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	report := mustImport(t, fs, sourceOf(shell(t, dir, "tar c --owner=bin:77 --group=nosuch:78 --mode=644 .")), asGuest)
	text := strings.ReplaceAll(report.Text(false), target, "~")
	for _, want := range []string{
		"~/bin/fine: an HP-UX program for PA-RISC 1.1; will run\n", "will run with SHLIB_PATH=~/dso\n", "will run; stops if it calls XtOpen, for want of the missing library libNone.1",
		"~/bin/windows: a script for /bin/sh; will run\n", "library    ~/dso/libhelp.sl", "Converted to Unix line ends: bin/windows.",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	got := read(fs, target+"/bin/windows") + read(fs, target+"/bin/payload") + read(fs, target+"/notes")
	if got != "#!/bin/sh\necho hi\n#!/bin/sh\r\n\x00\r\ntext\r\n" {
		t.Errorf("got %q", got)
	}
	for name, want := range map[string]string{"bin/fine": "100755 2:78", "notes": "100644 2:78", "bin": "40755 2:78", ".": "40755 100:20"} {
		if s := testkit.Must(testkit.Must(fs.Lookup(root, target+"/"+name)).Stat()); fmt.Sprintf("%o %d:%d", s.Mode, s.UID, s.GID) != want {
			t.Errorf("%s: got %+v, want %s", name, s, want)
		}
	}
}

func TestAbsolutePathsStayInTheTarget(t *testing.T) {
	archive, fs := shell(t, sampleTree(t), "tar cP --transform 's,^kit,/opt/kit,S' kit"), newFS(t, vfs.Options{})
	if report := mustImport(t, fs, sourceOf(archive), asGuest); !report.Relocated || report.Paths[0] != target+"/opt/kit/nothing" {
		t.Errorf("got %+v", report)
	}
	if report := mustImport(t, fs, sourceOf(archive), importer.Options{}); report.Relocated || report.Paths[0] != "/opt/kit/nothing" {
		t.Errorf("got %+v", report)
	}
}

// On a disk, writes wait for write-back and reads for the store.
func TestOnADisk(t *testing.T) {
	dir, disk := t.TempDir(), t.TempDir()
	big := testkit.Noise(0, 40<<20)
	if err := os.WriteFile(dir+"/big", big, 0o644); err != nil {
		t.Fatal(err)
	}
	open := func() *vfs.FS { return newFS(t, vfs.Options{Store: testkit.Must(folderstore.Open(disk))}) }
	fs := open()
	mustImport(t, fs, sourceOf(shell(t, dir, "mkdir d; : > d/other; tar c big > d/inner; tar c d")), asGuest)
	if err := fs.Close(); err != nil {
		t.Fatal(err)
	}
	fs = open()
	mustImport(t, fs, []importer.Source{importer.Guest(target + "/d/inner")}, asGuest)
	if read(fs, target+"/big") != string(big) {
		t.Error("the file has other contents")
	}
}
