package vfs

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

const chunkSize = journal.ChunkSize

var root = &Caller{}

// manual leaves write-back to Sync, and to the limits on unsaved data.
var manual = tree.Tuning{Delay: time.Hour}

func expect(t testing.TB, what string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func buildImage(t testing.TB, files ...fsimage.File) *fsimage.Image {
	t.Helper()
	var data bytes.Buffer
	testkit.Check(t, fsimage.Build(&data, files))
	image, err := fsimage.Open(data.Bytes())
	testkit.Check(t, err)
	return image
}

func text(path, content string) fsimage.File {
	return fsimage.File{Path: path, Mode: 0o644, Data: []byte(content)}
}

// machine is an FS whose operations block and must succeed.
type machine struct {
	*FS
	t testing.TB
}

func boot(t testing.TB, options Options, tuning tree.Tuning) machine {
	t.Helper()
	fs, err := newFS(options, tuning)
	testkit.Check(t, err)
	return machine{fs, t}
}

func (m machine) tryWrite(path string, data []byte) error {
	return m.Await(func() error { return m.WriteFile(root, path, data, 0o644) })
}

func (m machine) write(path string, data []byte) {
	m.t.Helper()
	testkit.Check(m.t, m.tryWrite(path, data))
}

func (m machine) tryRead(path string) (data []byte, err error) {
	err = m.Await(func() (err error) {
		data, err = m.ReadFile(root, path)
		return err
	})
	return data, err
}

func (m machine) expectContent(path string, want []byte) {
	m.t.Helper()
	if got, err := m.tryRead(path); err != nil || !bytes.Equal(got, want) {
		m.t.Errorf("%s: got %d bytes %.20q (%v), want %d bytes %.20q", path, len(got), got, err, len(want), want)
	}
}

func (m machine) node(path string) Node {
	m.t.Helper()
	node, err := m.LookupLink(root, path)
	testkit.Check(m.t, err)
	return node
}

func (m machine) stat(path string) Stat {
	m.t.Helper()
	stat, err := m.node(path).Stat()
	testkit.Check(m.t, err)
	return stat
}

func (m machine) writeAt(file Node, data []byte, offset int64) error {
	return m.Await(func() error {
		_, err := file.WriteAt(data, offset)
		return err
	})
}

func (m machine) trySync() error {
	var ticket uint64
	return m.Await(func() error { return m.Sync(&ticket) })
}

func (m machine) sync() {
	m.t.Helper()
	testkit.Check(m.t, m.trySync())
}

func (m machine) close() {
	m.t.Helper()
	testkit.Check(m.t, m.Close())
}

func (m machine) list(path string) string {
	m.t.Helper()
	files, err := m.ReadDir(root, path)
	testkit.Check(m.t, err)
	var names []string
	for _, file := range files {
		names = append(names, file.Name)
	}
	return strings.Join(names, " ")
}

// visit calls a function for everything below a directory, with its path from there.
func (m machine) visit(dir string, visit func(path string, file File)) {
	m.t.Helper()
	for queue := []string{""}; len(queue) > 0; queue = queue[1:] {
		files, err := m.ReadDir(root, dir+"/"+queue[0])
		testkit.Check(m.t, err)
		for _, file := range files {
			path := queue[0] + "/" + file.Name
			visit(path, file)
			if file.Node.IsDir() {
				queue = append(queue, path)
			}
		}
	}
}

// describe lists everything below a directory. The exact form has what only our own disk keeps.
func (m machine) describe(dir string, exact bool) string {
	m.t.Helper()
	var out strings.Builder
	firstNames := map[Node]string{}
	m.visit(dir, func(path string, file File) {
		if firstNames[file.Node] == "" {
			firstNames[file.Node] = path
		}
		fmt.Fprintf(&out, "%q=%q %o %d:%d %q", path, firstNames[file.Node], file.Mode, file.UID, file.GID, file.Target)
		if file.Node.Type() == abi.S_IFREG {
			data, err := m.tryRead(dir + path)
			fmt.Fprintf(&out, " %d links, %d bytes %x %v", file.Nlink, len(data), journal.Sum(data), err)
		}
		if exact {
			fmt.Fprintf(&out, " %d %d %x %d/%d/%d", file.Nlink, file.Allocated, file.Rdev, file.Atime, file.Mtime, file.Ctime)
		}
		out.WriteByte('\n')
	})
	return out.String()
}

// step is one durable change to a store. An object is first made empty, as in IndexedDB.
type step struct {
	name string
	data []byte // nil deletes
}

// fault is how a store operation fails.
type fault struct {
	err   error
	steps int // how many of its steps happen all the same
}

// testStore is a Store in memory that records its history and can be made to fail.
type testStore struct {
	mu      sync.Mutex
	objects map[string][]byte
	history []step
	quota   int
	fail    func(operation, name string) fault
	read    int // bytes
}

func newStore() *testStore { return &testStore{objects: map[string][]byte{}} }

func (s *testStore) locked(f func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f()
}

// clone is the store as a crash would leave it now.
func (s *testStore) clone() *testStore {
	s.mu.Lock()
	defer s.mu.Unlock()
	return &testStore{objects: maps.Clone(s.objects), quota: s.quota}
}

func (s *testStore) steps() (history []step) {
	s.locked(func() { history = slices.Clip(s.history) })
	return history
}

func (s *testStore) apply(change step) {
	s.history = append(s.history, change)
	if change.data == nil {
		delete(s.objects, change.name)
	} else {
		s.objects[change.name] = change.data
	}
}

func (s *testStore) size(prefix string) (size int) {
	for name, data := range s.objects {
		if strings.HasPrefix(name, prefix) {
			size += len(data)
		}
	}
	return size
}

func (s *testStore) perform(operation, name string, steps ...step) error {
	var outcome fault
	if s.fail != nil {
		outcome = s.fail(operation, name)
	}
	if outcome.err == nil && operation == "put" && s.quota > 0 && s.size("")+len(steps[1].data) > s.quota {
		outcome = fault{ErrFull, 1}
	}
	if outcome.err != nil {
		steps = steps[:min(len(steps), outcome.steps)]
	}
	for _, change := range steps {
		s.apply(change)
	}
	return outcome.err
}

func (s *testStore) Claim() error { return nil }
func (s *testStore) Close() error { return nil }

func (s *testStore) List() (names []string, err error) {
	s.locked(func() { names = slices.Collect(maps.Keys(s.objects)) })
	return names, nil
}

func (s *testStore) Get(name string) (data []byte, err error) {
	s.locked(func() {
		if err = s.perform("get", name); err == nil {
			data = s.objects[name]
			s.read += len(data)
		}
	})
	return data, err
}

func (s *testStore) Put(name string, data []byte) (err error) {
	s.locked(func() {
		if len(s.objects[name]) > 0 {
			panic(name + " is written twice")
		}
		err = s.perform("put", name, step{name, []byte{}}, step{name, slices.Clone(data)})
	})
	return err
}

func (s *testStore) Delete(name string) (err error) {
	s.locked(func() { err = s.perform("delete", name, step{name, nil}) })
	return err
}
