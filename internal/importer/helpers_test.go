package importer_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const target = "/home/guest"

var (
	root    = &vfs.Caller{}
	asGuest = importer.Options{Dir: target, UID: 100, GID: 20}
)

func newFS(t testing.TB, options vfs.Options) *vfs.FS {
	options.Image = testkit.Must(image.Base())
	fs := testkit.Must(vfs.New(options))
	t.Cleanup(func() { _ = fs.Close() })
	return fs
}

// shell returns what a script prints on the host. It skips the test if a tool is missing.
func shell(t testing.TB, dir, script string) []byte {
	t.Helper()
	command := exec.Command("sh", "-ec", script)
	var stderr bytes.Buffer
	command.Dir, command.Stderr, command.Env = dir, &stderr, append(os.Environ(), "TZ=UTC", "LC_ALL=C")
	out, err := command.Output()
	if strings.Contains(stderr.String(), "not found") {
		t.Skipf("see scripts/packages/import.txt: %s", &stderr)
	} else if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, &stderr)
	}
	return out
}

func sourceOf(data []byte) []importer.Source {
	return []importer.Source{importer.Data("download", bytes.NewReader(data), int64(len(data)))}
}

func mustImport(t *testing.T, fs *vfs.FS, sources []importer.Source, options importer.Options) *importer.Report {
	t.Helper()
	report, err := importer.Run(fs, sources, options, nil)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// walk visits everything below a directory, in order of name.
func walk(fs *vfs.FS, dir string, visit func(name string, file vfs.File)) {
	for _, file := range testkit.Must(fs.ReadDir(root, dir)) {
		if visit(path.Join(dir, file.Name), file); file.Node.IsDir() {
			walk(fs, path.Join(dir, file.Name), visit)
		}
	}
}

func read(fs *vfs.FS, name string) string {
	var data []byte
	_ = fs.Await(func() (err error) { data, err = fs.ReadFile(root, name); return err })
	return string(data)
}

// identities lists every file with what shows whether it has been replaced or changed.
func identities(fs *vfs.FS) string {
	var text strings.Builder
	walk(fs, "/", func(name string, f vfs.File) {
		fmt.Fprintf(&text, "%s %o %d:%d", name, f.Mode, f.UID, f.GID)
		if f.Node.Type() != abi.S_IFDIR {
			fmt.Fprint(&text, " ", f.Ino, f.Size, f.Mtime, f.Nlink)
		}
		text.WriteByte('\n')
	})
	return text.String()
}

// mustRefuse checks an import's refusal, and that the machine is as it was.
func mustRefuse(t *testing.T, fs *vfs.FS, sources []importer.Source, options importer.Options, reason importer.Reason, says string) {
	t.Helper()
	before := identities(fs)
	_, err := importer.Run(fs, sources, options, nil)
	var got importer.Reason
	if refusal, ok := errors.AsType[*importer.Refusal](err); ok {
		got = refusal.Reason
	}
	if err == nil || got != reason || !strings.Contains(err.Error(), says) {
		t.Errorf("got %q: %v; want %q: %s", got, err, reason, says)
	}
	if after := identities(fs); after != before {
		t.Errorf("after %v, the files have changed", err)
	}
}

// somFile returns a program or library that imports one function or exports it.
func somFile(magic som.Magic, function string, libraries ...string) []byte {
	d := &som.Dynamic{Exports: []som.Export{{Name: function, Type: som.ST_CODE}}}
	if magic.IsProgram() {
		d.CodeImports = []som.Import{{Name: function, Type: som.ST_CODE}}
		d.Exports = []som.Export{{Name: "main", Type: som.ST_CODE}, {Name: "_end", Type: som.ST_DATA}}
		libraries = append(libraries, "/usr/lib/libc.1")
	}
	for _, name := range libraries {
		d.Libraries = append(d.Libraries, som.Library{Path: name})
	}
	return testkit.Must(som.Write(&som.Image{
		File: som.File{
			System: som.PARISC11, Magic: magic, Entry: som.TextAddress, Dynamic: d,
			Text: som.Segment{Addr: som.TextAddress}, Data: som.Segment{Addr: som.DataAddress},
		},
		Text: make([]byte, 1024), Data: make([]byte, 8),
	}))
}
