package vfs

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func (m machine) save(refs []Node, pins ...Node) []byte {
	m.t.Helper()
	saver := m.NewSaver()
	for _, node := range refs {
		saver.Ref(node)
	}
	for _, node := range pins {
		saver.Pin(node)
	}
	var snapshot bytes.Buffer
	testkit.Check(m.t, m.Await(func() error { return second(io.Copy(&snapshot, saver)) }))
	return snapshot.Bytes()
}

// restore leaves the files held.
func (m machine) restore(snapshot []byte) []Node {
	m.t.Helper()
	r := bytes.NewReader(append(slices.Clone(snapshot), "more"...))
	nodes, _, err := m.Restore(r)
	testkit.Check(m.t, err)
	if r.Len() != len("more") {
		m.t.Errorf("%d bytes are left after the snapshot", r.Len())
	}
	return nodes
}

// nameless returns an open file that has been removed, and holds its last name.
func (m machine) nameless(path string) Node {
	m.write(path, []byte(filepath.Base(path)))
	node, err := m.Open(root, path, OpenOptions{Read: true})
	testkit.Check(m.t, err)
	testkit.Check(m.t, m.Unlink(root, path))
	return node
}

func entries(t *testing.T, dir Node) (all []DirEntry) {
	testkit.Check(t, dir.ReadDir(0, func(e DirEntry) bool {
		all = append(all, e)
		return true
	}))
	return all
}

func TestSnapshotReplacesTheDiskInOneStep(t *testing.T) {
	image := modelImage(t)
	for seed := range uint64(8) {
		r := rand.New(rand.NewPCG(seed, 4))
		random := func(store *testStore) machine {
			m := boot(t, Options{Image: image, Store: store}, tight)
			for range 40 {
				op := randomOperation(r, m, "")
				_ = m.Await(func() error { return op.apply(m.FS, root) })
			}
			return m
		}
		from, store := random(newStore()), newStore()
		snapshot := from.save([]Node{from.Root(), from.nameless("/nameless")})
		want := from.describe("", true)

		m := random(store)
		m.sync()
		old, first := m.describe("", true), len(store.steps())
		nodes := m.restore(snapshot)
		m.sync()
		if got := m.describe("", true); got != want || nodes[1] != m.Root() || !slices.Equal(entries(t, nodes[1]), entries(t, from.Root())) {
			t.Fatalf("seed %d: got\n%s%v\nwant\n%s%v", seed, got, entries(t, nodes[1]), want, entries(t, from.Root()))
		}
		m.close()
		h := history{t: t, seed: seed, image: image, store: store, states: []string{old, want}}
		h.syncs = []syncPoint{{len(store.steps()), 1}}
		h.crashes(first, len(store.steps()))
	}
}

func TestSnapshotFindsOpenFilesAgain(t *testing.T) {
	folder := t.TempDir()
	start := func(files ...fsimage.File) machine {
		m := boot(t, Options{Image: buildImage(t, files...)}, manual)
		testkit.Check(t, m.MountHost("/host", folder, HostOptions{}))
		return m
	}
	oldLibc := fsimage.File{Path: "/lib/libc", Data: testkit.Noise(1, 2<<20)}
	from := start(oldLibc, text("/lib/same", "same"), text("/dropped/file", "dropped"))
	testkit.Check(t, from.MountMemory("/dev", MemoryOptions{}))
	testkit.Check(t, second(from.Mknod(root, "/dev/null", abi.S_IFCHR|0o666, 7)))
	from.write("/host/file", []byte("host"))
	refs := []Node{
		from.node("/dev/null"), from.node("/host"), from.node("/host/file"), from.node("/lib/same"),
		from.nameless("/dev/a"), from.nameless("/host/b"), from.node("/dropped/file"), from.node("/dropped"),
	}
	snapshot := from.save(refs, from.node("/lib/libc"))

	m := start(text("/lib/libc", "newer"), text("/lib/same", "same"))
	nodes := m.restore(snapshot)
	for i, path := range []string{"/dev/null", "/host", "/host/file", "/lib/same"} {
		if nodes[1+i] != m.node(path) || m.stat(path).Dev != from.stat(path).Dev {
			t.Errorf("%s has come back as another file", path)
		}
	}
	for ref, want := range map[int]string{5: "a", 6: "b", 7: "dropped", 9: string(oldLibc.Data)} {
		data, err := nodes[ref].ReadAll()
		if stat, _ := nodes[ref].Stat(); string(data) != want || stat.Nlink != 0 {
			t.Errorf("reference %d holds %.20q (%v), with %d links", ref, data, err, stat.Nlink)
		}
	}
	m.expectContent("/lib/libc", []byte("newer"))
	// The loader would mistake a copy for a file of the new image that had the same number.
	owners := map[uint32]Node{}
	for _, node := range []Node{m.node("/lib"), m.node("/lib/libc"), m.node("/lib/same"), nodes[6], nodes[7], nodes[8], nodes[9]} {
		if stat, _ := node.Stat(); stat.Ino == 0 || !owners[stat.Ino].IsZero() {
			t.Errorf("two files have the number %d", stat.Ino)
		} else {
			owners[stat.Ino] = node
		}
	}
	if !nodes[0].IsZero() || !nodes[8].removed() || m.stat("/dev/null") != from.stat("/dev/null") {
		t.Errorf("got %v", nodes)
	}

	testkit.Check(t, os.Remove(filepath.Join(folder, "file")))
	m = start()
	m.write("/kept", []byte("kept"))
	before := m.describe("", false)
	newer := slices.Clone(snapshot)
	newer[len(snapshotMagic)+3] = snapshotVersion + 1
	for want, data := range map[string][]byte{"/host/file": snapshot, "cut short": snapshot[:len(snapshot)-1], "format 3": newer} {
		if _, _, err := m.Restore(bytes.NewReader(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if m.describe("", false) != before {
		t.Error("a refused snapshot changed the files")
	}
}

func FuzzRestore(f *testing.F) {
	image := buildImage(f, text("/a/b", "base"))
	from := boot(f, Options{Image: image}, manual)
	testkit.Check(f, from.MountMemory("/dev", MemoryOptions{}))
	from.write("/c", []byte("changed"))
	f.Add(from.save([]Node{from.Root(), from.node("/a"), from.node("/a/b"), from.nameless("/dev/n")}))
	f.Fuzz(func(t *testing.T, snapshot []byte) {
		store := newStore()
		m := boot(t, Options{Image: image, Store: store}, tight)
		nodes, done, err := m.Restore(bytes.NewReader(snapshot))
		if err == nil {
			m.save(nodes)
			done()
		}
		m.close()
		boot(t, Options{Image: image, Store: store}, tight).close()
	})
}
