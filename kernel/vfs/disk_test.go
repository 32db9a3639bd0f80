package vfs

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

// bytesWritten returns what the store has been given from a step on, under names with a prefix.
func bytesWritten(store *testStore, from int, prefix string) (size int) {
	for _, change := range store.steps()[from:] {
		if strings.HasPrefix(change.name, prefix) {
			size += len(change.data)
		}
	}
	return size
}

// until polls as a scheduler would, up to the moment that a condition holds.
func (m machine) until(condition func() bool) {
	_ = m.Await(func() error {
		if condition() {
			return nil
		}
		return ErrPending
	})
}

func TestOnlyWhatIsNeededMoves(t *testing.T) {
	store, data := newStore(), testkit.Noise(1, 12<<20)
	m := boot(t, Options{Store: store}, manual)
	m.write("/big", data)
	m.close()

	steps := len(store.steps())
	m = boot(t, Options{Store: store}, tree.Tuning{Delay: time.Hour, CacheSize: 3 << 20})
	if store.read > 8<<10 || len(store.steps()) != steps {
		t.Errorf("start-up read %d bytes and wrote %d times", store.read, len(store.steps())-steps)
	}
	data[5<<20+7]++
	before := m.stat("/big")
	if _, err := m.node("/big").WriteAt(data[5<<20+7:][:1], 5<<20+7); !errors.Is(err, ErrPending) || m.stat("/big") != before {
		t.Errorf("a write that needs old data gave %v, or changed the file", err)
	}
	testkit.Check(t, m.writeAt(m.node("/big"), data[5<<20+7:][:1], 5<<20+7))
	m.sync()
	if packs, all := bytesWritten(store, steps, "pack"), bytesWritten(store, steps, ""); packs != chunkSize || all > chunkSize+200 {
		t.Errorf("changing a byte wrote %d bytes of data, %d in all", packs, all)
	}

	// A cache of a quarter of the file cannot spare a second pass its reads.
	file, part := m.node("/big"), make([]byte, 100_000)
	for offset := 0; offset < 2*len(data); offset += len(part) {
		testkit.Check(t, m.Await(func() error { return second(file.ReadAt(part, int64(offset%len(data)))) }))
	}
	store.locked(func() {
		if store.read < 20<<20 || store.read > 32<<20 {
			t.Errorf("two passes over 12 MiB read %d bytes", store.read)
		}
	})
	m.expectContent("/big", data) // in one read, larger than the cache
}

func TestWriteBackNeedsNoSync(t *testing.T) {
	store := newStore()
	var statuses []bool
	m := boot(t, Options{Store: store, OnStatus: func(s Status) { statuses = append(statuses, s.Saved) }}, tree.Tuning{Delay: time.Millisecond})
	var wakes atomic.Int32
	m.SetWake(func() { wakes.Add(1) })
	for i := range 100 {
		testkit.Check(t, m.WriteFile(root, fmt.Sprint("/", i), []byte("data"), 0o644))
	}
	m.until(func() bool { return len(statuses) == 2 })
	boot(t, Options{Store: store.clone()}, manual).expectContent("/99", []byte("data"))
	if !slices.Equal(statuses, []bool{false, true}) || wakes.Load() == 0 || len(store.objects) != 4 {
		t.Errorf("statuses %v, %d wake-ups, objects %v: want one batch", statuses, wakes.Load(), slices.Collect(maps.Keys(store.objects)))
	}
	m.Poll() // reports the batch
	time.Sleep(20 * time.Millisecond)
	if m.Poll() {
		t.Error("an idle disk still has work")
	}
}

func TestSpaceIsReclaimed(t *testing.T) {
	store, r := newStore(), rand.New(rand.NewPCG(1, 1))
	m := boot(t, Options{Store: store}, tree.Tuning{Delay: time.Hour, MaxGarbage: 100 << 10, PackSize: 256 << 10})
	data := testkit.Noise(2, 2<<20)
	m.write("/db", data)
	for i := range 400 {
		for range 3 {
			offset := r.IntN(len(data))
			data[offset]++
			testkit.Check(t, m.writeAt(m.node("/db"), data[offset:][:1], int64(offset)))
		}
		m.sync()
		if used := m.Status().Used; used > 2*int64(len(data)) {
			t.Fatalf("after %d commits %d bytes of data take %d", i, len(data), used)
		}
	}
	for i := range 400 {
		m.write(fmt.Sprint("/", i), data[:i+1])
		m.sync()
	}
	m.close()
	if len(store.objects) > 250 {
		t.Errorf("small commits have left %d objects", len(store.objects))
	}
	m = boot(t, Options{Store: store}, manual)
	m.expectContent("/db", data)
	m.expectContent("/7", data[:8])
}

// fill appends to a new file until the disk refuses, and returns what it accepted.
func (m machine) fill(path string) []byte {
	m.t.Helper()
	m.write(path, nil)
	data := testkit.Noise(3, 8<<20)
	for offset := 0; offset < len(data); offset += 10_000 {
		if err := m.writeAt(m.node(path), data[offset:][:10_000], int64(offset)); err != nil {
			expect(m.t, "filling", err, abi.ENOSPC)
			return data[:offset]
		}
	}
	m.t.Fatal("the disk never fills")
	return nil
}

func TestFullStore(t *testing.T) {
	for _, victim := range []string{"/old", "/filler"} {
		store, old := newStore(), testkit.Noise(4, 1<<20)
		store.quota = 2 << 20
		m := boot(t, Options{Store: store}, tight)
		m.write("/precious", []byte("keep"))
		m.write("/old", old)
		m.sync()
		filler := m.fill("/filler")
		expect(t, "sync", m.trySync(), abi.ENOSPC)
		expect(t, "mkdir", m.Mkdir(root, "/new", 0o755), abi.ENOSPC)
		if status := m.Status(); !errors.Is(status.Err, ErrFull) || status.Saved || m.Root().StatFS().Free != 0 {
			t.Errorf("got status %+v", status)
		}
		if store.clone().size(ReservePrefix) == 0 && store.clone().size("") > store.quota-64<<10 {
			t.Error("data has taken the room of the reserve")
		}
		m.expectContent("/filler", filler)
		crashed := boot(t, Options{Store: store.clone()}, tight)
		crashed.expectContent("/old", old)
		crashed.expectContent("/filler", filler[:crashed.stat("/filler").Size])

		// Removing either file must make room, at once and without losing the other.
		first := len(store.steps())
		testkit.Check(t, m.Unlink(root, victim))
		m.write("/new", old[:300<<10])
		m.sync()
		if status := m.Status(); status.Err != nil || !status.Saved {
			t.Errorf("after removing %s: got status %+v", victim, status)
		}
		m.close()
		replay := newStore()
		for i, change := range store.steps() {
			if replay.apply(change); i >= first {
				crashed := boot(t, Options{Store: replay.clone()}, tight)
				crashed.expectContent("/precious", []byte("keep"))
				if state := crashed.describe("", false); strings.Contains(state, abi.EIO.Error()) {
					t.Fatalf("a crash while making room leaves\n%s", state)
				}
			}
		}
		m = boot(t, Options{Store: store}, tight)
		if victim == "/old" {
			m.expectContent("/filler", filler)
		} else {
			m.expectContent("/old", old)
		}
	}
}

func TestFullStoreOfSmallFiles(t *testing.T) {
	store, data := newStore(), testkit.Noise(5, 5000)
	store.quota = 1 << 20
	m := boot(t, Options{Store: store}, tight)
	count := 0
	for ; m.tryWrite(fmt.Sprint("/", count), data) == nil; count++ {
	}
	for i := 0; i < count; i += 2 {
		testkit.Check(t, m.Unlink(root, fmt.Sprint("/", i)))
	}
	m.write("/new", data)
	m.close()
	m = boot(t, Options{Store: store}, tight)
	for i := 1; i < count; i += 2 {
		m.expectContent(fmt.Sprint("/", i), data)
	}
}

func TestFailingStoreIsRetried(t *testing.T) {
	store := newStore()
	m := boot(t, Options{Store: store}, tree.Tuning{Delay: time.Millisecond, DirtyLimit: 100 << 10})
	store.locked(func() { store.fail = func(string, string) fault { return fault{err: errInjected} } })
	m.write("/f", modelData)
	expect(t, "sync", m.trySync(), abi.EIO)
	expect(t, "status", m.Status().Err, errInjected)
	expect(t, "writing beyond the limit of unsaved data", m.tryWrite("/g", modelData), abi.EIO)
	store.locked(func() { store.fail = nil })
	m.until(func() bool { return m.Status().Saved && m.Status().Err == nil })
	boot(t, Options{Store: store.clone()}, manual).expectContent("/f", modelData)
}

func TestTakenOver(t *testing.T) {
	store := newStore()
	m := boot(t, Options{Store: store}, manual)
	store.fail = func(string, string) fault { return fault{err: ErrTakenOver} }
	m.write("/f", []byte("late"))
	expect(t, "sync", m.trySync(), abi.EIO)
	if status := m.Status(); status.Persistent || !errors.Is(status.Err, ErrTakenOver) {
		t.Errorf("got status %+v", status)
	}
	m.expectContent("/f", []byte("late"))
	expect(t, "close", m.Close(), ErrTakenOver)
}

func twoCommits(t *testing.T) *testStore {
	store := newStore()
	m := boot(t, Options{Store: store}, manual)
	m.write("/first", modelData[:2*chunkSize])
	m.sync()
	m.write("/second", []byte("2"))
	m.close()
	return store.clone()
}

func flip(store *testStore, name string, offset int) {
	store.objects[name] = bytes.Clone(store.objects[name])
	store.objects[name][offset] ^= 1
}

func TestDamagedChunk(t *testing.T) {
	store := twoCommits(t)
	flip(store, "pack-1", chunkSize+5)
	delete(store.objects, "pack-2")
	m := boot(t, Options{Store: store}, manual)
	file, part := m.node("/first"), make([]byte, chunkSize)
	testkit.Check(t, m.Await(func() error { return second(file.ReadAt(part, 0)) }))
	expect(t, "a changed bit", second(m.tryRead("/first")), abi.EIO)
	expect(t, "a missing pack", second(m.tryRead("/second")), abi.EIO)
	expect(t, "a write that needs it", m.writeAt(file, []byte{1}, chunkSize), abi.EIO)
	testkit.Check(t, m.writeAt(file, modelData[chunkSize:2*chunkSize], chunkSize))
	m.expectContent("/first", modelData[:2*chunkSize])
}

func TestRefusedDiskIsUntouched(t *testing.T) {
	for _, c := range []struct {
		spoil    func(*testStore)
		want     error
		salvaged string
	}{
		{func(s *testStore) { s.objects["format"] = []byte("Quadrant disk 2\nmore") }, ErrNewer, ""},
		{func(s *testStore) { s.objects = map[string][]byte{"notes.txt": {1}} }, ErrNotDisk, ""},
		{func(s *testStore) { flip(s, "log-2", 9) }, ErrDamaged, "first"},
		{func(s *testStore) { delete(s.objects, "log-1") }, ErrDamaged, ""},
		{func(s *testStore) { s.objects["log-1"] = []byte{} }, ErrDamaged, ""},
	} {
		store := twoCommits(t)
		c.spoil(store)
		expect(t, "opening", second(New(Options{Store: store})), c.want)
		if errors.Is(c.want, ErrDamaged) {
			m := boot(t, Options{Store: store, NoSave: true}, manual)
			if got := m.list("/"); got != c.salvaged {
				t.Errorf("salvaged %q, want %q", got, c.salvaged)
			}
			m.write("/unsaved", []byte("x"))
			m.close()
		}
		if len(store.history) != 0 {
			t.Errorf("%v: the store was changed", c.want)
		}
	}
}

func TestNewerBaseImage(t *testing.T) {
	release := func(version string, paths ...string) *fsimage.Image {
		var files []fsimage.File
		for _, path := range paths {
			files = append(files, text(path, version+path+strings.Repeat(".", chunkSize)))
		}
		return buildImage(t, append(files, fsimage.File{Path: "/bin/alias", Link: "/bin/same"}, fsimage.File{Path: "/bin/alias2", Link: "/bin/same"})...)
	}
	kept := []string{"/bin/same", "/bin/edited", "/bin/deleted", "/redone/x", "/gone/x"}
	store := newStore()
	m := boot(t, Options{Store: store, Image: release("1", append(kept, "/bin/renamed", "/bin/dropped", "/tree/sub/x", "/old/x")...)}, manual)
	testkit.Check(t, m.writeAt(m.node("/bin/edited"), []byte("E"), 0))
	for _, err := range []error{
		m.Unlink(root, "/bin/deleted"), m.Unlink(root, "/bin/alias2"), m.RemoveAll(root, "/gone"),
		m.Rename(root, "/bin/renamed", "/mine"), m.Rename(root, "/tree", "/moved"),
		m.RemoveAll(root, "/redone"), m.Mkdir(root, "/redone", 0o755), m.Mkdir(root, "/opt", 0o755),
		m.tryWrite("/opt/own", []byte("own")), m.tryWrite("/old/own", []byte("own")), m.tryWrite("/clash", []byte("own")),
	} {
		testkit.Check(t, err)
	}
	m.close()

	m = boot(t, Options{Store: store, Image: release("2", append(kept, "/bin/added", "/opt/added", "/redone/added", "/gone/added", "/clash/x")...)}, manual)
	got := map[string]string{}
	m.visit("", func(path string, file File) {
		data, _ := m.tryRead(path)
		got[path] = strings.TrimRight(string(data), ".")
	})
	want := map[string]string{
		"/bin": "", "/bin/same": "2/bin/same", "/bin/alias": "2/bin/same", "/bin/edited": "E/bin/edited", "/bin/added": "2/bin/added",
		"/mine": "1/bin/renamed", "/moved": "", "/moved/sub": "", "/moved/sub/x": "1/tree/sub/x", "/redone": "",
		"/opt": "", "/opt/own": "own", "/opt/added": "2/opt/added", "/old": "", "/old/own": "own", "/clash": "own",
	}
	if !maps.Equal(got, want) || m.stat("/bin/same").Nlink != 2 {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestRemoteBaseImage(t *testing.T) {
	local := buildImage(t, fsimage.File{Path: "/f", Mode: 0o644, Data: modelData})
	var offline atomic.Bool
	var fetches atomic.Int32
	remote, err := fsimage.OpenRemote(local.Index(), func(hash fsimage.Hash) ([]byte, error) {
		if fetches.Add(1); offline.Load() {
			return nil, errInjected
		}
		return local.Stored(hash)
	})
	testkit.Check(t, err)
	store := newStore()
	m := boot(t, Options{Image: remote, Store: store}, manual)
	part := make([]byte, 10)
	expect(t, "the first read", second(m.node("/f").ReadAt(part, 5)), ErrPending)
	testkit.Check(t, m.Await(func() error { return second(m.node("/f").ReadAt(part, 5)) }))
	if !bytes.Equal(part, modelData[5:15]) || fetches.Load() != 1 {
		t.Errorf("got %x after %d fetches", part, fetches.Load())
	}

	// Without a network a change is still saved, and the file's data follows at the next start.
	offline.Store(true)
	expect(t, "reading offline", second(m.tryRead("/f")), abi.EIO)
	testkit.Check(t, m.Rename(root, "/f", "/mine"))
	m.close()
	offline.Store(false)
	boot(t, Options{Image: remote, Store: store}, manual).close()
	boot(t, Options{Store: store}, manual).expectContent("/mine", modelData)
}
