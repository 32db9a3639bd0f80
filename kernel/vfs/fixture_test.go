package vfs

import (
	"encoding/binary"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

var newFixture = flag.String("new-fixture", "", "write a disk, a snapshot and a base image in today's formats to this new `folder`")

func readFile(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	testkit.Check(t, err)
	return data
}

// readFixture loads a folder of testdata: base.img, the objects in disk, and the listing they give.
func readFixture(t testing.TB, folder string) (*fsimage.Image, *testStore, string) {
	image, err := fsimage.Open(readFile(t, filepath.Join(folder, "base.img")))
	testkit.Check(t, err)
	store := newStore()
	paths, err := filepath.Glob(filepath.Join(folder, "disk", "*"))
	testkit.Check(t, err)
	for _, path := range paths {
		store.objects[filepath.Base(path)] = readFile(t, path)
	}
	return image, store, string(readFile(t, filepath.Join(folder, "listing.txt")))
}

// Each released format has a fixture, which never changes and must open in every later release.
func TestFixtures(t *testing.T) {
	if *newFixture != "" {
		writeFixture(t, *newFixture)
	}
	folders, err := filepath.Glob("testdata/format-*")
	if err != nil || len(folders) == 0 {
		t.Fatalf("no fixtures: %v", err)
	}
	for _, folder := range folders {
		image, store, want := readFixture(t, folder)
		m := boot(t, Options{Image: image, Store: store}, manual)
		if got := m.describe("", true); got != want {
			t.Errorf("%s: got\n%swant\n%s", folder, got, want)
		}
		restored := boot(t, Options{Image: image}, manual)
		nodes := restored.restore(readFile(t, filepath.Join(folder, "snapshot")))
		if data, _ := nodes[1].ReadAll(); restored.describe("", true) != want || string(data) != "nameless" {
			t.Errorf("%s: the snapshot gives %q and\n%s", folder, data, restored.describe("", true))
		}
		m.write("/more", []byte("more"))
		m.close()
		boot(t, Options{Image: image, Store: store}, manual).expectContent("/more", []byte("more"))
	}
}

// writeFixture uses every kind of object and of change.
func writeFixture(t *testing.T, folder string) {
	image, store := modelImage(t), newStore()
	m := boot(t, Options{Image: image, Store: store}, tree.Tuning{Delay: time.Hour, MaxLogs: 2})
	now := time.Unix(fsimage.DefaultTime, 0)
	m.SetClock(func() time.Time {
		now = now.Add(1234567 * time.Microsecond)
		return now
	})
	for _, change := range []func() error{
		func() error { return m.tryWrite("/caf\xe9", []byte("names are bytes")) },
		func() error { return m.writeAt(m.node("/caf\xe9"), []byte("after a hole"), 3*chunkSize) },
		func() error { return m.Link(root, "/caf\xe9", "/a/link") },
		func() error { return m.Symlink(root, "../a/link", "/b/symlink") },
		func() error { return second(m.Mknod(root, "/tty", abi.S_IFCHR|0o620, 0x11000003)) },
		func() error { return m.Unlink(root, "/b/a") },
		func() error { return m.RemoveAll(root, "/a/b") },
		func() error { return m.Mkdir(root, "/a/b", 0o700) },
		func() error { return m.Rename(root, "/a/a", "/a/b/moved") },
		func() error { return m.node("/a/link").Chown(root, 100, 20) },
		func() error { return m.node("/a/link").Truncate(root, 3*chunkSize+5) },
	} {
		testkit.Check(t, change())
		m.sync()
	}
	stored := slices.Clone(image.Index())
	for _, chunk := range image.Chunks {
		data, err := image.Stored(chunk.Hash)
		testkit.Check(t, err)
		stored = append(stored, data...)
	}
	files := map[string][]byte{"base.img": stored, "listing.txt": []byte(m.describe("", true))}
	m.close()
	copied := boot(t, Options{Image: image, Store: store, NoSave: true}, manual)
	files["snapshot"] = copied.save([]Node{copied.nameless("/nameless")}, copied.node("/a/c"))
	for name, data := range store.objects {
		if !strings.HasPrefix(name, ReservePrefix) {
			files["disk/"+name] = data
		}
	}
	testkit.Check(t, os.Mkdir(folder, 0o777))
	testkit.Check(t, os.Mkdir(filepath.Join(folder, "disk"), 0o777))
	for name, data := range files {
		testkit.Check(t, os.WriteFile(filepath.Join(folder, name), data, 0o666))
	}
}

// FuzzDisk changes the records of a disk and mends their checksums, so as to reach what lies behind.
func FuzzDisk(f *testing.F) {
	image, fixture, _ := readFixture(f, "testdata/format-1")
	for name, data := range fixture.objects {
		if strings.HasPrefix(name, "log") || strings.HasPrefix(name, "checkpoint") {
			f.Add(name, data[:len(data)-8])
		}
	}
	f.Fuzz(func(t *testing.T, name string, body []byte) {
		store := &testStore{objects: maps.Clone(fixture.objects)}
		store.objects[name] = binary.BigEndian.AppendUint64(body[:len(body):len(body)], journal.Sum(body))
		fs, err := newFS(Options{Image: image, Store: store}, tight)
		if err != nil {
			return
		}
		// A disk that opens must be a tree that can be read, emptied and saved.
		m, part := machine{fs, t}, make([]byte, 4*chunkSize)
		files, err := m.ReadDir(root, "/")
		testkit.Check(t, err)
		for _, file := range files {
			_ = m.Await(func() error { return second(file.Node.ReadAt(part, 0)) })
			testkit.Check(t, m.RemoveAll(root, "/"+file.Name))
		}
		m.close()
		if got := boot(t, Options{Image: image, Store: store}, tight).list("/"); got != "" {
			t.Errorf("%q has come back", got)
		}
	})
}
