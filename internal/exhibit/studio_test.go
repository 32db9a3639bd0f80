package exhibit

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

func diskWith(t *testing.T, names ...string) *bytes.Reader {
	var disk bytes.Buffer
	archive := tar.NewWriter(&disk)
	for _, name := range names {
		testkit.Check(t, archive.WriteHeader(&tar.Header{Name: name, Mode: 0o755, Size: int64(len(script))}))
		testkit.Must(archive.Write([]byte(script)))
	}
	testkit.Check(t, archive.Close())
	return bytes.NewReader(disk.Bytes())
}

func zipOf(t *testing.T, files fs.FS) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	testkit.Check(t, archive.AddFS(files))
	testkit.Check(t, archive.Close())
	return data.Bytes()
}

// reopened puts an exhibit's files in the desk's folder.
func (d desk) reopened(data []byte) error {
	return Reopen(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), func(name string, data []byte) { d.put(name, string(data)) })
}

func TestTheStudioPacksAMachineAndReopensIt(t *testing.T) {
	for _, form := range []Form{Zip, Page} {
		d, packed := newDesk(t), new(bytes.Buffer)
		work := Work{
			Manifest: []byte(`{"version": 1, "command": "./greet you"}`), Inputs: fstest.MapFS{}, Site: testkit.Must(smallSite()),
			Changes: diskWith(t, "home/guest/greet", "home/guest/.sh_history"), ThenShell: true, Form: form,
		}
		testkit.Must(work.Pack(packed, io.Discard))
		testkit.Check(t, d.reopened(packed.Bytes()))
		m, tree := open(t, d.dir)
		if !slices.Equal(m.Command, thenShell(`eval "$0"`, "./greet you")) || guestText(t, tree, "/home/guest/greet") != script {
			t.Errorf("%s: the command is %q, or its program is missing", form, m.Command)
		}
		if guestText(t, tree, "/home/guest/.sh_history") != "" {
			t.Errorf("%s: the curator's history is published", form)
		}
		if err := d.reopened(packed.Bytes()[:packed.Len()-40]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%s: cut short, it gives %v", form, err)
		}
	}
}

func TestAReleasedExhibitReopens(t *testing.T) {
	d := newDesk(t)
	testkit.Check(t, d.reopened(zipOf(t, os.DirFS("testdata/version-1"))))
	if m, tree := open(t, d.dir); m.Title != "Grüße aus 1997" || !strings.Contains(guestText(t, tree, "/opt/greet/bin/greet"), "Hello") {
		t.Errorf("the manifest is %+v, or the program is missing", m)
	}
}

func TestReopeningNamesWhatIsWrong(t *testing.T) {
	zipped := func(members string) []byte {
		return zipOf(t, fstest.MapFS{"site/" + manifestName: {Data: []byte(`{"version": ` + members + "}")}})
	}
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	testkit.Must(archive.CreateRaw(&zip.FileHeader{Name: manifestName, UncompressedSize64: 1 << 40}))
	testkit.Check(t, archive.Close())
	for want, data := range map[string][]byte{
		"is not an exhibit":                 []byte(script),
		"give a zipped folder":              zipOf(t, fstest.MapFS{"readme": {}}),
		"needs a newer release":             zipped("2"),
		"have not been packed":              zipped(`1, "files": ["a"]`),
		"image ../a.index.bin is not whole": zipped(`1, "images": ["../a.index.bin"]`),
		"its snapshot":                      zipped(`1, "snapshot": "/etc/passwd"`),
		"at most 1 GiB":                     bomb.Bytes(),
	} {
		if err := newDesk(t).reopened(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
