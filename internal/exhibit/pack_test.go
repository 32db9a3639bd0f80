package exhibit

import (
	"archive/tar"
	"bytes"
	"encoding/base64"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const script = "#!/usr/bin/sh\necho hello\n"

func smallSite() (fs.FS, error) {
	page := &fstest.MapFile{Data: []byte("<head><title>Quadrant</title></head><body></body>")}
	return fstest.MapFS{pageName: page, singlePageName: page, "engine/e.bin": {Data: []byte("engine")}, "engine/plain/e.js": {}, "gallery/other": {}}, nil
}

// A desk is a curator's folder.
type desk struct {
	*testing.T
	dir    string
	ports  *ports.Set
	camera Camera
}

func newDesk(t *testing.T) desk      { return desk{T: t, dir: t.TempDir()} }
func (d desk) at(name string) string { return filepath.Join(d.dir, name) }
func (d desk) put(name, text string) { testkit.Check(d, writeFile(d.dir, name, []byte(text))) }

// pack packs a manifest with the given members, one a line from line 2.
func (d desk) pack(output string, members ...string) (*Result, error) {
	d.put(manifestName, strings.Join(append([]string{`{"version": 1`}, members...), ",\n")+"}")
	return d.packFile(d.at(manifestName), output)
}

func (d desk) packFile(name, output string) (*Result, error) {
	draft, err := ReadDraft(name)
	testkit.Check(d, err)
	m, err := draft.Check()
	testkit.Check(d, err)
	return Pack(m, Options{Output: d.at(output), SingleFile: strings.HasSuffix(output, ".html"), Site: smallSite, Ports: d.ports, Camera: d.camera, Scratch: d.TempDir()})
}

// open returns the manifest of a packed folder, and the tree that a visitor gets.
func open(t *testing.T, folder string) (*Manifest, *vfs.FS) {
	t.Helper()
	m, err := read(contents(t, filepath.Join(folder, manifestName)))
	testkit.Check(t, err)
	var p packer
	for _, index := range m.Images {
		layer, err := openImage(os.ReadFile, filepath.ToSlash(filepath.Join(folder, index)))
		testkit.Check(t, err)
		p.layers = append(p.layers, fsimage.Layer{Image: layer})
	}
	tree, err := p.openTree(nil)
	testkit.Check(t, err)
	return m, tree
}

func guestText(t *testing.T, tree *vfs.FS, name string) string {
	t.Helper()
	text, err := (&installer{fs: tree}).readText(name)
	testkit.Check(t, err)
	return text
}

func listing(t *testing.T, folder string) []string {
	t.Helper()
	names, err := filesIn(os.DirFS(folder))
	testkit.Check(t, err)
	return names
}

// The folder testdata/version-1 must never be written again: it stands for what users have published.
func TestVersion1Opens(t *testing.T) {
	d := newDesk(t)
	_, err := d.packFile("testdata/source/exhibit.json", "fresh")
	testkit.Check(t, err)
	_, err = d.packFile("testdata/version-1/exhibit.json", "repacked")
	testkit.Check(t, err)
	for _, folder := range []string{"testdata/version-1", d.at("fresh"), d.at("repacked")} {
		m, tree := open(t, folder)
		if m.Title != "Grüße aus 1997" || m.Files != nil || !strings.HasPrefix(m.Env["PATH"], "/opt/greet/bin:") {
			t.Errorf("%s: the manifest is %+v", folder, m)
		}
		for name, want := range map[string]string{
			"/opt/greet/bin/greet": "Hello, $1", "/home/guest/notes.txt": "Every later release", "/etc/motd": "exhibit: greet", "/etc/passwd": "guest:",
		} {
			if got := guestText(t, tree, name); !strings.Contains(got, want) {
				t.Errorf("%s: %s holds %q", folder, name, got)
			}
		}
	}
}

func TestAnArchiveArrivesWhole(t *testing.T) {
	large := make([]byte, 5*fsimage.ChunkSize+17)
	_, _ = rand.NewChaCha8([32]byte{}).Read(large)
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	for _, member := range []struct {
		tar.Header
		data []byte
	}{
		{tar.Header{Name: "kit/run", Mode: 0o755, Uname: "bin", Uid: 2}, []byte(script)},
		{tar.Header{Name: "kit/data", Mode: 0o644}, large},
		{tar.Header{Name: "kit/same", Typeflag: tar.TypeLink, Linkname: "kit/data"}, nil},
		{tar.Header{Name: "kit/near", Typeflag: tar.TypeSymlink, Linkname: "data"}, nil},
	} {
		member.Size = int64(len(member.data))
		testkit.Check(t, w.WriteHeader(&member.Header))
		_, err := w.Write(member.data)
		testkit.Check(t, err)
	}
	testkit.Check(t, w.Close())
	d := newDesk(t)
	d.put("kit.bin", archive.String())
	for _, output := range []string{"first", "second"} {
		_, err := d.pack(output, `"files": ["kit.bin"]`, `"title": "<b>&"`)
		testkit.Check(t, err)
	}
	names := listing(t, d.at("first"))
	if !slices.Equal(names, listing(t, d.at("second"))) {
		t.Error("the same files gave different images")
	}
	if slices.Contains(names, "gallery/other") || slices.Contains(names, singlePageName) || !slices.Contains(names, "engine/e.bin") {
		t.Errorf("the folder holds %q", names)
	}
	if page := string(contents(t, d.at("first/index.html"))); !strings.Contains(page, exhibitTag) || !strings.Contains(page, "<title>&lt;b&gt;&amp;</title>") {
		t.Errorf("the page is %s", page)
	}

	m, tree := open(t, d.at("first"))
	if !slices.Contains(m.Command, "/home/guest/kit/run") {
		t.Errorf("the only program is not started: %q", m.Command)
	}
	if guestText(t, tree, "/home/guest/kit/near") != string(large) {
		t.Error("the data has changed")
	}
	files, err := tree.ReadDir(superuser, "/home/guest/kit")
	testkit.Check(t, err)
	if data, run, same := files[0], files[2], files[3]; data.Node != same.Node || data.Nlink != 2 || run.Mode&0o7777 != 0o755 || run.UID != 2 {
		t.Errorf("got %+v", files)
	}
}

func TestRemovalsReachTheLayer(t *testing.T) {
	var p packer
	changed, err := p.openTree(nil)
	testkit.Check(t, err)
	testkit.Check(t, changed.RemoveAll(superuser, "/usr/games"))
	testkit.Check(t, changed.Mkdir(superuser, "/usr/games", 0o700))
	testkit.Check(t, changed.RemoveAll(superuser, "/etc/motd"))
	p.stage, p.Manifest = memoryFolder(), &Manifest{}
	testkit.Check(t, p.addLayer(changed, nil))
	tree, err := p.openTree(nil)
	testkit.Check(t, err)
	games, err := tree.ReadDir(superuser, "/usr/games")
	if err != nil || len(games) > 0 || guestText(t, tree, "/etc/motd") != "" || guestText(t, tree, "/etc/passwd") == "" {
		t.Errorf("/usr/games holds %d files (%v), or /etc is wrong", len(games), err)
	}
}

func TestRefusalsWriteNothing(t *testing.T) {
	d := newDesk(t)
	d.put("hello", script)
	d.put("broken", "#!/usr/bin/perl\n")
	d.put("damaged", "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\xff\xff")
	for _, c := range []struct{ files, member, says string }{
		{`"missing"`, `"title": ""`, "line 2: cannot read"},
		{`"."`, `"title": ""`, "the output must lie outside"},
		{`"damaged"`, `"title": ""`, "damaged"},
		{`"hello"`, `"command": "helo there"`, "line 3: there is no program helo in the machine; the files brought hello"},
		{`"hello"`, `"command": ["/opt/hello"]`, "did you mean /home/guest/hello?"},
		{`"broken"`, `"command": "broken"`, "line 3: /home/guest/broken will not run"},
		{`"hello"`, `"user": "curator"`, `line 3: the machine has no account named "curator"`},
		{`"hello"`, `"cwd": "/nowhere"`, "line 3: /nowhere"},
		{`"hello"`, `"snapshot": "hello"`, "not a Quadrant snapshot"},
		{`"hello"`, `"images": ["hello"]`, "line 3: not a Quadrant base image"},
	} {
		_, err := d.pack("out", `"files": [`+c.files+`]`, c.member)
		wantError(t, err, c.says)
		if _, err := os.Stat(d.at("out")); err == nil {
			t.Fatalf("%s left a folder behind", c.member)
		}
	}
}

func TestPackingAgainKeepsTheCuratorsFiles(t *testing.T) {
	d := newDesk(t)
	d.put("out/CNAME", "museum.example")
	for _, text := range []string{"first edition", "second edition"} {
		d.put("notes", text)
		for _, output := range []string{"out", text, "one.html"} {
			_, err := d.pack(output, `"files": ["notes"]`)
			testkit.Check(t, err)
		}
	}
	if got, want := listing(t, d.at("out")), append([]string{"CNAME"}, listing(t, d.at("second edition"))...); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}

	d.put("mine/index.html", "mine")
	for _, output := range []string{".", "mine", "mine/index.html"} {
		_, err := d.pack(output)
		wantError(t, err, "quadrant pack did not write it")
	}
	if got := listing(t, d.at("mine")); len(got) != 1 || string(contents(t, d.at("mine/index.html"))) != "mine" {
		t.Errorf("a refusal left %q", got)
	}
}

func TestSingleFileCarriesTheFolder(t *testing.T) {
	base, err := image.Base()
	testkit.Check(t, err)
	tree, err := vfs.New(vfs.Options{Image: base})
	testkit.Check(t, err)
	k, err := kernel.New(kernel.Config{FS: tree})
	testkit.Check(t, err)
	var snapshot bytes.Buffer
	testkit.Check(t, k.Snapshot(&snapshot, kernel.SnapshotOptions{}))

	d := newDesk(t)
	d.put("hello", script)
	d.put("saved", snapshot.String())
	_, err = d.pack("one.html", `"files": ["hello"]`, `"snapshot": "saved"`, `"placard": "</script>"`)
	testkit.Check(t, err)
	for _, carried := range regexp.MustCompile(`data-quadrant-file="(.*?)">(.*?)</script>`).FindAllSubmatch(contents(t, d.at("one.html")), -1) {
		data, err := base64.StdEncoding.DecodeString(string(carried[2]))
		testkit.Check(t, err)
		d.put("unpacked/"+string(carried[1]), string(data))
	}
	m, tree := open(t, d.at("unpacked"))
	if guestText(t, tree, "/home/guest/hello") != script || m.Placard != "</script>" || m.Command != nil {
		t.Errorf("got %+v", m)
	}
	if !bytes.Equal(contents(t, d.at("unpacked/"+m.Snapshot)), snapshot.Bytes()) || string(contents(t, d.at("unpacked/engine/e.bin"))) != "engine" {
		t.Error("the snapshot or the emulator has changed")
	}
}

func TestAMissingFunctionIsOnlyAWarning(t *testing.T) {
	d := newDesk(t)
	d.put("program", linked(t, som.SHARE_MAGIC, "no_such_function", "", "libgone.1"))
	result, err := d.pack("out", `"files": ["program"]`, `"command": "program"`)
	testkit.Check(t, err)
	if text := result.Reports[0].Text(false); !strings.Contains(text, "stops if it calls no_such_function") {
		t.Errorf("the report says %s", text)
	}
}
