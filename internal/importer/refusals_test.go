package importer_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// tarOf writes entries of the forms "name", "name/", "name->symbolic target" and "name=>linked file".
func tarOf(entries ...string) []byte {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for _, name := range entries {
		header := &tar.Header{Name: name, Mode: 0o755}
		if name, link, found := strings.Cut(name, "->"); found {
			header = &tar.Header{Name: name, Linkname: link, Typeflag: tar.TypeSymlink}
		} else if name, link, found := strings.Cut(name, "=>"); found {
			header = &tar.Header{Name: name, Linkname: link, Typeflag: tar.TypeLink}
		}
		testkit.Must(0, w.WriteHeader(header))
	}
	testkit.Must(0, w.Close())
	return out.Bytes()
}

func TestEscapesAndConflicts(t *testing.T) {
	fs := newFS(t, vfs.Options{})
	testkit.Must(0, errors.Join(fs.WriteFile(root, target+"/mine", []byte("mine"), 0o644), fs.Symlink(root, "/etc", target+"/door")))
	for _, c := range []struct {
		entries string
		reason  importer.Reason
		says    string
	}{
		{"../up", importer.Unsafe, `"../up" would leave`},
		{"a/../../up", importer.Unsafe, "would leave"},
		{"/../up", importer.Unsafe, "would leave"},
		{"out->/etc out/passwd", importer.Unsafe, `"out" leads out`},
		{"out->.. out/x/", importer.Unsafe, "leads out"},
		{"here->. here/up->.. up/x", importer.Unsafe, "leads out"},
		{"door/passwd", importer.Unsafe, "leads out"},
		{"loop->loop loop/x", importer.Unsafe, "leads to no folder"},
		{"x=>../../etc/passwd", importer.Unsafe, "would leave"},
		{"x=>/etc/passwd", importer.Damaged, "not an earlier file"},
		{"f f/below", "", "f/below: f: "},
		{"d/ d", "", "/d: "},
		{strings.Repeat("n", 256), importer.TooLarge, "too long"},
	} {
		// Each has replaced one file and made others by the time it fails.
		mustRefuse(t, fs, sourceOf(tarOf(append([]string{"mine", "new/file"}, strings.Fields(c.entries)...)...)), asGuest, c.reason, c.says)
	}
	careful := asGuest
	careful.NoReplace = true
	mustRefuse(t, fs, sourceOf(tarOf("new/file", "mine")), careful, importer.Exists, "/home/guest/mine would be replaced")
	for range 2 {
		mustImport(t, fs, sourceOf(tarOf("real/", "alias->real", "alias/file", "twice", "twice", "door2->/etc")), careful)
	}

	testkit.Must(0, fs.MountHost("/host", t.TempDir(), vfs.HostOptions{}))
	mustRefuse(t, fs, sourceOf(tarOf("a", "host/planted")), importer.Options{}, importer.Unsafe, "host's folder")
	dir := sampleTree(t)
	for _, script := range []string{
		"cd kit/sub; echo ../run | cpio -o --quiet", "cd kit/sub; zip -q - ../run", "uuencode kit/run ../run", "cd kit/sub; shar -q ../run",
	} {
		mustRefuse(t, fs, sourceOf(shell(t, dir, script)), asGuest, importer.Unsafe, "would leave")
	}
}

func TestDamage(t *testing.T) {
	dir, fs := sampleTree(t), newFS(t, vfs.Options{})
	for _, c := range []struct {
		script   string
		checksum bool
	}{
		{"tar c -b1 kit", false}, {"tar cz kit", true}, {"tar cj kit", true}, {"tar c kit | compress -f", false}, {"gzip < kit/sub/noise", true},
		{"find kit | cpio -o --quiet", false}, {"find kit | cpio -o --quiet -H crc", true}, {"zip -qr - kit", true},
		{"ar rc x.a kit/sub/noise; cat x.a", false}, {"uuencode kit/sub/noise n", false}, {"shar -q kit/sub", true},
		{"tar cJ kit", true}, {"tar c kit | lzma", false}, {sevenZip + "kit" + sevenZipped, true},
	} {
		whole := shell(t, dir, c.script)
		for _, size := range []int{len(whole) / 4, len(whole) / 2, len(whole) / 2 &^ 511, len(whole) - 1100} {
			mustRefuse(t, fs, sourceOf(whole[:size]), asGuest, importer.Damaged, "download: the ")
		}
		if c.checksum {
			changed := slices.Clone(whole)
			changed[len(whole)/2] ^= 1
			mustRefuse(t, fs, sourceOf(changed), asGuest, importer.Damaged, "damaged")
		}
	}
	whole := tarOf("a", "b", "c")
	mustRefuse(t, fs, sourceOf(whole[:1100]), asGuest, importer.Damaged, "cut short")
	for _, at := range []int{0, 1024} {
		changed := slices.Clone(whole)
		changed[at]++
		mustRefuse(t, fs, sourceOf(changed), asGuest, importer.Damaged, "the header at byte")
	}
	mustRefuse(t, fs, sourceOf(shell(t, dir, "zip -q -P secret - kit/run")), asGuest, importer.Unsupported, "encrypted")
	for _, script := range []string{sevenZip + "-psecret kit" + sevenZipped, sevenZip + "-psecret -mhe kit" + sevenZipped} {
		mustRefuse(t, fs, sourceOf(shell(t, dir, script)), asGuest, importer.Unsupported, "uses encryption")
	}
	mustRefuse(t, fs, sourceOf(shell(t, dir, sevenZip+"-m0=ppmd kit"+sevenZipped)), asGuest, importer.Unsupported, "uses the method PPMd")
	mustRefuse(t, fs, sourceOf(shell(t, dir, "tar c kit | xz --sparc --lzma2")), asGuest, importer.Unsupported, "uses filter number 9")
	mustRefuse(t, fs, []importer.Source{importer.Host(dir + "/none")}, asGuest, importer.Unreadable, "cannot read")
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := testkit.Must(gzip.NewWriterLevel(&out, gzip.BestSpeed))
	testkit.Must(w.Write(data))
	testkit.Must(0, w.Close())
	return out.Bytes()
}

func TestLimits(t *testing.T) {
	dir, fs := t.TempDir(), newFS(t, vfs.Options{MemoryLimit: 4 << 20})
	// 8 GiB, in two layers of repeated members.
	bomb := gzipped(bytes.Repeat(gzipped(make([]byte, 1<<20)), 1<<10))
	mustRefuse(t, fs, sourceOf(bytes.Repeat(bomb, 8)), asGuest, importer.TooLarge, "limit of 256 MiB")

	small := asGuest
	small.MaxBytes = 1 << 20
	for _, script := range []string{"tar cS holes", "tar cz holes", "zip -q - holes", "compress < holes", "xz -0 < holes", "lzma -0 < holes",
		sevenZip + "-mx1 holes" + sevenZipped, "shar -q -z holes", "echo holes | cpio -o --quiet | bzip2"} {
		mustRefuse(t, fs, sourceOf(shell(t, dir, "truncate -s 5M holes; "+script)), small, importer.TooLarge, "limit of 1 MiB")
	}
	nested := []byte("core")
	for range importer.MaxNesting {
		nested = gzipped(nested)
	}
	mustRefuse(t, fs, sourceOf(gzipped(nested)), asGuest, importer.TooLarge, "16 layers")
	mustImport(t, fs, sourceOf(nested), asGuest)
	mustRefuse(t, fs, sourceOf(testkit.Noise(0, 5<<20)), asGuest, "", "space")
	crowd := slices.Repeat([]importer.File{{Name: "d"}}, importer.MaxFiles+1)
	mustRefuse(t, fs, []importer.Source{importer.Folder("crowd", crowd)}, asGuest, importer.TooLarge, "200000 files")
}

func TestClosingAtAnyStepUndoesAll(t *testing.T) {
	archive, fs := shell(t, sampleTree(t), "tar cz kit"), newFS(t, vfs.Options{})
	testkit.Must(0, errors.Join(fs.Mkdir(root, target+"/kit", 0o755), fs.WriteFile(root, target+"/kit/run", []byte("mine"), 0o644)))
	before := identities(fs)
	phases := map[importer.Phase]bool{}
	for steps := 0; ; steps++ {
		job, err := importer.Start(fs, sourceOf(archive), asGuest), importer.ErrBusy
		for i := 0; i < steps && errors.Is(err, importer.ErrBusy); i++ {
			err = job.Step(0)
		}
		if phases[job.Progress().Phase] = true; err == nil {
			break
		}
		if testkit.Must(0, job.Close()); identities(fs) != before {
			t.Fatalf("closing after %d steps left changes", steps)
		}
	}
	if len(phases) != 3 {
		t.Errorf("the phases were %v", phases)
	}
}

func TestAbandonedStageIsCleared(t *testing.T) {
	fs := newFS(t, vfs.Options{})
	testkit.Must(0, fs.MkdirAll(root, "/var/tmp/.quadrant-import-old/1", 0o700))
	if mustImport(t, fs, sourceOf([]byte("x")), asGuest); len(testkit.Must(fs.ReadDir(root, "/var/tmp"))) != 0 {
		t.Error("it is still there")
	}
}

// FuzzImport checks that whatever comes, nothing outside the target changes, and nothing at all on a refusal.
func FuzzImport(f *testing.F) {
	f.Add(tarOf("d/", "d/f", "l->d", "l/g", "h=>d/f"))
	f.Add(gzipped(tarOf("a")))
	f.Add([]byte("# shell archive\ncat > a <<E\n#!/bin/sh\r\nE\nln -s .. b\n"))
	f.Add([]byte("begin 644 a\n#0V%T\n`\nend\n"))
	f.Add([]byte("PK\x05\x06" + strings.Repeat("\x00", 18)))
	f.Add([]byte("!<arch>\na/              0           0     0     644     2         `\nab"))
	f.Fuzz(func(t *testing.T, data []byte) {
		fs := testkit.Must(vfs.New(vfs.Options{}))
		defer fs.Close()
		_, err := importer.Run(fs, sourceOf(data), importer.Options{Dir: "/in", Root: "/in", MaxBytes: 1 << 20}, nil)
		for _, file := range testkit.Must(fs.ReadDir(root, "/")) {
			if err != nil || file.Name != "in" {
				t.Errorf("after %v, there is /%s", err, file.Name)
			}
		}
	})
}
