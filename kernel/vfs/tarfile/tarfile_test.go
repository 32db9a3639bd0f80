package tarfile

import (
	"archive/tar"
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/kernel/vfs/folderstore"
)

var root = &vfs.Caller{}

func boot(t testing.TB, options vfs.Options) *vfs.FS {
	var image bytes.Buffer
	var files []fsimage.File
	for _, path := range []string{"/bin/kept", "/bin/edited", "/bin/removed", "/redone/x", "/tree/x", "/file", "/home/x"} {
		files = append(files, fsimage.File{Path: path, Mode: 0o644, Data: []byte(path)})
	}
	testkit.Check(t, fsimage.Build(&image, files))
	options.Image = testkit.Must(fsimage.Open(image.Bytes()))
	return testkit.Must(vfs.New(options))
}

func export(t *testing.T, fs *vfs.FS, path string, options ExportOptions) []byte {
	exporter := testkit.Must(NewExporter(fs, path, options))
	var archive bytes.Buffer
	testkit.Check(t, fs.Await(func() error {
		_, err := io.Copy(&archive, exporter)
		return err
	}))
	return archive.Bytes()
}

func unpack(fs *vfs.FS, dir string, archive []byte, caller vfs.Caller) error {
	importer, err := NewImporter(fs, dir, bytes.NewReader(archive), ImportOptions{Caller: caller})
	if err != nil {
		return err
	}
	return fs.Await(importer.Step)
}

func listing(t testing.TB, fs *vfs.FS, dir string) string {
	var out strings.Builder
	for _, f := range testkit.Must(fs.ReadDir(root, dir+"/")) {
		var data []byte
		if f.Node.Type() == abi.S_IFREG {
			testkit.Check(t, fs.Await(func() (err error) {
				data, err = f.Node.ReadAll()
				return err
			}))
		}
		fmt.Fprintf(&out, "%q %o %d %d:%d %x %d %q %x\n", dir+"/"+f.Name, f.Mode, f.Nlink, f.UID, f.GID, f.Rdev, f.Mtime, f.Target, crc32.ChecksumIEEE(data))
		if f.Node.IsDir() {
			out.WriteString(listing(t, fs, dir+"/"+f.Name))
		}
	}
	return out.String()
}

func TestDiskRoundTrip(t *testing.T) {
	folder, long := t.TempDir(), "/home/"+strings.Repeat("caf\xe9 ", 40)
	fs := boot(t, vfs.Options{Store: testkit.Must(folderstore.Open(folder))})
	testkit.Check(t,
		fs.WriteFile(root, "/bin/edited", []byte("mine"), 0), fs.Unlink(root, "/bin/removed"),
		fs.RemoveAll(root, "/redone"), fs.Mkdir(root, "/redone", 0o500),
		fs.RemoveAll(root, "/tree"), fs.Symlink(root, "/home", "/tree"),
		fs.Unlink(root, "/file"), fs.Mkdir(root, "/file", 0o755),
		fs.WriteFile(root, long, bytes.Repeat([]byte("data"), 500_000), 0o4711), fs.Link(root, long, "/link"),
		testkit.Must(fs.Mknod(root, "/tty", abi.S_IFCHR|0o620, 0x11000003)).Chown(root, 3_000_000, 7),
	)
	testkit.Must(testkit.Must(fs.Lookup(root, long)).WriteAt([]byte("end"), 9<<20))
	testkit.Check(t, fs.Close())

	fs = boot(t, vfs.Options{Store: testkit.Must(folderstore.Open(folder))})
	defer fs.Close()
	archive := export(t, fs, "/", ExportOptions{ChangesOnly: true})
	fresh := boot(t, vfs.Options{})
	for range 2 {
		testkit.Check(t, unpack(fresh, "/", archive, vfs.Caller{}))
		if got, want := listing(t, fresh, ""), listing(t, fs, ""); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
	if testkit.Must(fresh.Lookup(root, "/bin/kept")).Difference().Changed || fresh.Status().Used > 3<<20 {
		t.Errorf("the base image or a hole was copied: %d bytes in use", fresh.Status().Used)
	}
}

func TestAgreesWithTheHostsTar(t *testing.T) {
	if _, err := exec.LookPath("tar"); err != nil {
		t.Skip("no tar on this host")
	}
	fs, folder := boot(t, vfs.Options{}), t.TempDir()
	testkit.Check(t, fs.Unlink(root, "/bin/removed"), fs.Link(root, "/bin/kept", "/bin/link"))
	for _, options := range []ExportOptions{{ChangesOnly: true}, {Name: "bin"}} {
		command := exec.Command("tar", "xf", "-", "-C", folder)
		command.Stdin = bytes.NewReader(export(t, fs, "/bin", options))
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	if got := testkit.Must(os.ReadFile(filepath.Join(folder, "bin", "link"))); string(got) != "/bin/kept" {
		t.Errorf("got %q", got)
	}
	testkit.Check(t, testkit.Must(fs.Lookup(root, "/home")).Chown(root, 100, 20))
	testkit.Check(t, unpack(fs, "/home", testkit.Must(exec.Command("tar", "cf", "-", "-C", folder, "bin").Output()), vfs.Caller{UID: 100, GID: 20}))
	if stat := testkit.Must(testkit.Must(fs.Lookup(root, "/home/bin/link")).Stat()); stat.Nlink != 2 || stat.UID != 100 || stat.Size != 9 {
		t.Errorf("got %+v", stat)
	}
}

// archiveOf starts with a harmless file, which a refused archive must not leave behind.
func archiveOf(headers ...tar.Header) []byte {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	for _, header := range append([]tar.Header{{Name: "first", Size: 600}}, headers...) {
		testkit.Must(0, w.WriteHeader(&header))
		testkit.Must(w.Write(bytes.Repeat([]byte{1}, int(header.Size))))
	}
	testkit.Must(0, w.Close())
	return archive.Bytes()
}

func TestRefusalChangesNothing(t *testing.T) {
	fs := boot(t, vfs.Options{MemoryLimit: 1 << 20})
	testkit.Check(t, fs.Mkdir(root, "/home/work", 0o755))
	before, good := listing(t, fs, ""), archiveOf(tar.Header{Name: "second", Size: 10})
	damaged := bytes.Clone(good)
	damaged[1536]++
	for i, c := range []struct {
		archive []byte
		want    string
	}{
		{nil, "not a tar archive"},
		{bytes.Repeat([]byte("text\n"), 500), "not a tar archive"},
		{good[:700], "cut short"},
		{good[:1200], "cut short"},
		{good[:1536], "cut short"},
		{damaged, "damaged"},
		{archiveOf(tar.Header{Name: "a/../../file"}), "leave the target"},
		{archiveOf(tar.Header{Name: "out", Typeflag: tar.TypeSymlink, Linkname: "/bin"}, tar.Header{Name: "out/x"}), "both a directory"},
		{archiveOf(tar.Header{Name: "l", Typeflag: tar.TypeLink, Linkname: "/bin/kept"}), "not an earlier file"},
		{archiveOf(tar.Header{Name: strings.Repeat("n", 256)}), "too long"},
		{archiveOf(tar.Header{Name: "big", Size: 2 << 20}), abi.ENOSPC.Error()},
		{archiveOf(tar.Header{Name: "work"}), abi.EISDIR.Error()},
		{archiveOf(tar.Header{Name: "x/y"}), abi.ENOTDIR.Error()},
	} {
		if err := unpack(fs, "/home", c.archive, vfs.Caller{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("case %d: got %v, want %q", i, err, c.want)
		}
	}
	if after := listing(t, fs, ""); after != before {
		t.Errorf("the tree changed from\n%sto\n%s", before, after)
	}
}

func FuzzImport(f *testing.F) {
	f.Add(archiveOf(
		tar.Header{Name: "d/", Typeflag: tar.TypeDir, PAXRecords: map[string]string{removedKey: "../x/.."}},
		tar.Header{Name: "d/l", Typeflag: tar.TypeLink, Linkname: "first"},
		tar.Header{Name: "s", Typeflag: tar.TypeSymlink, Linkname: "../.."},
	))
	f.Fuzz(func(t *testing.T, archive []byte) {
		fs := testkit.Must(vfs.New(vfs.Options{MemoryLimit: 1 << 20}))
		testkit.Check(t, fs.Mkdir(root, "/target", 0o755), fs.WriteFile(root, "/x", nil, 0o644))
		_ = unpack(fs, "/target", archive, vfs.Caller{})
		if files := testkit.Must(fs.ReadDir(root, "/")); len(files) != 2 || files[1].Size != 0 || files[1].Nlink != 1 {
			t.Errorf("the import reached outside its target: %v", files)
		}
	})
}
