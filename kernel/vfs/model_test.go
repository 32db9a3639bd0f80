package vfs

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

var fullSuite = os.Getenv("QUADRANT_FULL") == "1"

// tight makes a short run meet every limit: packs, checkpoints, compaction, eviction and waiting.
var tight = tree.Tuning{
	Delay: time.Hour, BatchSize: 150 << 10, DirtyLimit: 200 << 10, CacheSize: 300 << 10,
	MaxGarbage: 8 << 10, PackSize: 96 << 10, MaxLogs: 4, Parallel: 2,
}

func modelImage(t testing.TB) *fsimage.Image {
	return buildImage(t,
		text("/a/a", "one"), text("/a/b/c", "two"), text("/b/a", "three"),
		fsimage.File{Path: "/a/c", Mode: 0o755, Data: []byte(strings.Repeat("program ", 9000))},
		fsimage.File{Path: "/b/b", Link: "/a/c"}, fsimage.File{Path: "/a/b/a", Link: "/a/c"},
		fsimage.File{Path: "/c", Mode: abi.S_IFLNK | 0o755, Target: "nowhere"},
	)
}

// operation is one atomic change, which can be made to any file system.
type operation struct {
	name  string
	apply func(fs *FS, c *Caller) error
}

var modelData = testkit.Noise(1, 4*chunkSize)

// randomOperation makes an operation that is likely to succeed on what m holds below dir.
func randomOperation(r *rand.Rand, m machine, dir string) operation {
	dirs, files, all := []string{""}, []string{"/none"}, []string{"/none"}
	m.visit(dir, func(path string, file File) {
		all = append(all, path)
		if file.Node.IsDir() {
			dirs = append(dirs, path)
		} else if file.Node.Type() == abi.S_IFREG {
			files = append(files, path)
		}
	})
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	place, file, victim := pick(dirs...)+"/"+pick("a", "b", "c", "\xff\xfe n"), pick(files...), pick(all...)
	offset := max(0, int64(r.IntN(3)*chunkSize+r.IntN(3000)-1500))
	data := modelData[r.IntN(chunkSize):][:1+r.IntN([]int{10, 3000, 9000, 2*chunkSize + 100}[r.IntN(4)])]
	number := r.Uint32N(0o7777) | 0o700
	onNode := func(path string, apply func(Node) error) func(*FS, *Caller) error {
		return func(fs *FS, c *Caller) error {
			node, err := fs.LookupLink(c, path)
			if err != nil || node.Type() == abi.S_IFLNK {
				return err
			}
			return apply(node)
		}
	}
	write := operation{"write " + file, onNode(file, func(n Node) error { _, err := n.WriteAt(data, offset); return err })}
	replace := operation{"replace " + place, func(fs *FS, c *Caller) error { return fs.WriteFile(c, place, data, 0o644) }}
	rename := operation{"rename " + victim + " " + place, func(fs *FS, c *Caller) error { return fs.Rename(c, victim, place) }}
	choices := []operation{
		write, write, write, write, replace, replace, replace, rename, rename,
		{"truncate " + file, onNode(file, func(n Node) error { return n.Truncate(root, offset) })},
		{"mkdir " + place, func(fs *FS, c *Caller) error { return fs.Mkdir(c, place, 0o755) }},
		{"unlink " + victim, func(fs *FS, c *Caller) error { return fs.Unlink(c, victim) }},
		{"rmdir " + victim, func(fs *FS, c *Caller) error { return fs.Rmdir(c, victim) }},
		{"remove all " + victim, func(fs *FS, c *Caller) error { return fs.RemoveAll(c, victim) }},
		{"link " + file + " " + place, func(fs *FS, c *Caller) error { return fs.Link(c, file, place) }},
		{"symlink " + place, func(fs *FS, c *Caller) error { return fs.Symlink(c, "no\xffwhere/x", place) }},
		{"mkfifo " + place, func(fs *FS, c *Caller) error { _, err := fs.Mknod(c, place, abi.S_IFIFO|0o600, 0); return err }},
		{"chmod " + victim, onNode(victim, func(n Node) error { return n.Chmod(root, number) })},
		{"chown " + victim, onNode(victim, func(n Node) error { return n.Chown(root, number, number+1) })},
		{"utimes " + victim, onNode(victim, func(n Node) error { return n.Utimes(root, &Times{-int64(number), int64(number)}) })},
	}
	return choices[r.IntN(len(choices))]
}

// The host's file system is an independent judge of what each operation does.
func TestAgreesWithHost(t *testing.T) {
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := boot(t, Options{Store: newStore()}, tight)
		testkit.Check(t, m.Mkdir(root, "/ours", 0o755))
		testkit.Check(t, m.MountHost("/host", t.TempDir(), HostOptions{}))
		ours, host := &Caller{Root: m.node("/ours")}, &Caller{Root: m.node("/host")}
		for i := range 200 {
			op := randomOperation(r, m, "/ours")
			got := m.Await(func() error { return op.apply(m.FS, ours) })
			if want := op.apply(m.FS, host); !errors.Is(got, want) {
				t.Fatalf("seed %d, step %d, %q: got %v, the host gives %v", seed, i, op.name, got, want)
			}
			if i%10 == 9 {
				if got, want := m.describe("/ours", false), m.describe("/host", false); got != want {
					t.Fatalf("seed %d, step %d: got\n%sthe host has\n%s", seed, i, got, want)
				}
			}
		}
		m.close()
	}
}

// history is a run of random operations on a disk, and the states that it went through.
type history struct {
	t      *testing.T
	seed   uint64
	image  *fsimage.Image
	store  *testStore
	states []string
	syncs  []syncPoint
}

// syncPoint says that from a step of the store on, no state before the given one may come back.
type syncPoint struct{ step, state int }

// run makes the same changes to the disk and to a tree in memory, which supplies the states.
func (h *history) run(operations int) {
	r := rand.New(rand.NewPCG(h.seed, 2))
	var now int64
	start := func(store Store) machine {
		m := boot(h.t, Options{Image: h.image, Store: store}, tight)
		m.SetClock(func() time.Time { return time.Unix(1e9, now) })
		return m
	}
	m, twin := start(h.store), start(nil)
	h.states = []string{twin.describe("", true)}
	sync := func() bool {
		synced := m.trySync() == nil
		if synced {
			h.syncs = append(h.syncs, syncPoint{len(h.store.steps()), len(h.states) - 1})
		}
		return synced
	}
	var held Node
	for ; now < int64(operations); now++ {
		op := randomOperation(r, twin, "")
		err := op.apply(m.FS, root) // without polling, so that changes pile up behind a running commit
		if errors.Is(err, ErrPending) {
			err = m.Await(func() error { return op.apply(m.FS, root) })
		}
		if h.store.fail == nil || !errors.Is(err, abi.EIO) && !errors.Is(err, abi.ENOSPC) {
			if want := op.apply(twin.FS, root); !errors.Is(err, want) {
				h.t.Fatalf("seed %d, %q: got %v, want %v", h.seed, op.name, err, want)
			}
			h.states = append(h.states, twin.describe("", true))
		}
		switch choice := r.IntN(24); {
		case choice < 4:
			sync()
		case choice < 8:
			_ = m.Sync(new(uint64)) // only starts a commit
		case choice == 8 && sync():
			m.close()
			m, held = start(h.store), Node{}
		case choice == 9 && held.IsZero():
			if files, _ := m.ReadDir(root, "/"); len(files) > 0 {
				held = files[r.IntN(len(files))].Node
				held.Hold()
			}
		case choice < 14 && !held.IsZero():
			if stat, _ := held.Stat(); stat.Nlink == 0 {
				_ = m.writeAt(held, modelData[:5000], 100) // whatever comes of it must not show
				held.Release()
				held = Node{}
			}
		}
	}
	for tries := 0; !sync(); tries++ {
		if tries == 2 {
			h.t.Fatalf("seed %d: the disk does not recover: %v", h.seed, m.Status().Err)
		}
	}
	m.close()
}

// crashes opens the disk as each step from first to last left it, and returns their number.
func (h *history) crashes(first, last int) int {
	steps, crashed := h.store.steps(), newStore()
	last = min(last, len(steps))
	for count := 0; count <= last; count++ {
		if count >= first {
			h.checkCrash(crashed.clone(), count)
		}
		if count < len(steps) {
			crashed.apply(steps[count])
		}
	}
	return last - first + 1
}

func (h *history) checkCrash(store *testStore, step int) {
	oldest := 0
	for _, point := range h.syncs {
		if point.step <= step {
			oldest = point.state
		}
	}
	m := boot(h.t, Options{Image: h.image, Store: store}, tight)
	state := m.describe("", true)
	if !slices.Contains(h.states[oldest:], state) {
		h.t.Fatalf("seed %d: a crash after step %d gives state %d, which is not among those from %d on:\n%sthe last synced:\n%s",
			h.seed, step, slices.Index(h.states, state), oldest, state, h.states[oldest])
	}
	// The disk must also carry on from there.
	m.write("/after", modelData[:100])
	state = m.describe("", true)
	m.close()
	m = boot(h.t, Options{Image: h.image, Store: store}, tight)
	if got := m.describe("", true); got != state {
		h.t.Fatalf("seed %d: after a crash at step %d and a change, got\n%swant\n%s", h.seed, step, got, state)
	}
	m.close()
	if used, stored := m.Status().Used, store.size("")-store.size("reserve")-store.size("format"); used != int64(stored) {
		h.t.Fatalf("seed %d: after a crash at step %d the disk accounts for %d of the store's %d bytes", h.seed, step, used, stored)
	}
}

func TestCrashAtEveryStep(t *testing.T) {
	wanted, points, image := 600, 0, modelImage(t)
	if fullSuite {
		wanted = 12_000
	}
	for seed := uint64(0); points < wanted; seed++ {
		h := &history{t: t, seed: seed, image: image, store: newStore()}
		h.run(120)
		points += h.crashes(0, len(h.store.steps()))
	}
	t.Logf("%d crash points", points)
}

// A store that keeps running full must stay readable at every step, and end with all it accepted.
func TestRandomChangesOnASmallStore(t *testing.T) {
	seeds, image, rescues := 4, modelImage(t), 0
	if fullSuite {
		seeds = 30
	}
	for seed := range uint64(seeds) {
		r, store := rand.New(rand.NewPCG(seed, 3)), newStore()
		store.quota = (250 + r.IntN(250)) << 10
		m := boot(t, Options{Image: image, Store: store}, tight)
		for range 250 {
			op, wasFull := randomOperation(r, m, ""), m.Status().Err != nil
			_ = m.Await(func() error { return op.apply(m.FS, root) })
			if r.IntN(3) == 0 && m.trySync() == nil && wasFull {
				rescues++
			}
		}
		store.locked(func() { store.quota = 0 })
		testkit.Check(t, m.Root().Utimes(root, nil))
		want := m.describe("", false)
		m.close()
		if got := boot(t, Options{Image: image, Store: store}, tight).describe("", false); got != want {
			t.Fatalf("seed %d: got\n%swant\n%s", seed, got, want)
		}
		crashed := newStore()
		for i, change := range store.steps() {
			crashed.apply(change)
			state := boot(t, Options{Image: image, Store: crashed.clone()}, tight).describe("", false)
			if strings.Contains(state, abi.EIO.Error()) {
				t.Fatalf("seed %d: a crash after step %d leaves\n%s", seed, i, state)
			}
		}
	}
	if rescues == 0 {
		t.Error("no store ever filled and recovered")
	}
}

var errInjected = errors.New("injected failure")

// Each operation of the store fails in turn, in each way, and then the machine crashes at each of
// the steps that deal with the failure.
func TestFailureAtEveryOperation(t *testing.T) {
	seeds, image := 1, modelImage(t)
	if fullSuite {
		seeds = 3
	}
	faults := []fault{{errInjected, 0}, {errInjected, 1}, {errInjected, 2}, {ErrFull, 1}}
	failures, points := 0, 0
	for seed := range uint64(seeds) {
		for target, reached := 0, true; reached; target++ {
			for i, how := range faults {
				if !fullSuite && i != target%len(faults) {
					continue
				}
				h := &history{t: t, seed: 100 + seed, image: image, store: newStore()}
				failedAt, count := -1, 0
				h.store.fail = func(operation, name string) fault {
					// A disk that cannot be opened says so, which is tested elsewhere.
					if name == "format" || operation == "get" && !strings.HasPrefix(name, "pack") {
						return fault{}
					}
					// Every other time the next operation fails too, which is often the clean-up.
					if count++; count == target+1 || count == target+2 && (target+i)%2 == 0 && !errors.Is(how.err, ErrFull) {
						failedAt = len(h.store.history)
						return how
					}
					return fault{}
				}
				h.run(60)
				if reached = failedAt >= 0; reached {
					end := len(h.store.steps())
					failures++
					points += h.crashes(failedAt, failedAt+6) + h.crashes(end, end)
				}
			}
		}
	}
	t.Logf("%d failures, %d crash points", failures, points)
}
