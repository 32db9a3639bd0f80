// Package snapshot_test checks that a saved machine goes on as it would have, in this release and in later ones.
package snapshot_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

var writeFixture = flag.String("write-fixture", "", "write a snapshot of this release to the named file")

// scene leaves a pipeline waiting for a FIFO, an unlinked open file, a stopped job and a timer.
const scene = `echo kept >file; echo unlinked >gone; exec 3<gone; rm gone; rm -f /usr/bin/cal; mkfifo fifo
(echo b; cat fifo; sleep 3; echo a) | tr a-z A-Z | sort >sorted &
pipeline=$!; cat & sleep 1; echo ready; read word; echo $word >fifo; wait $pipeline
cat sorted file - <&3; which cal || echo "no cal"; kill -9 %2; exit 7`

const ending = `A\r\nB\r\nC\r\nkept\r\nunlinked\r\n(.*\r\n)?no cal\r\n`

func save(t testing.TB) []byte {
	m := guest.New(t, guest.Options{})
	m.Start(kernel.Command{Argv: []string{"sh", "-m", "-c", scene}, User: new(kernel.Root())}).Expect("ready\r\n")
	var snapshot bytes.Buffer
	if err := m.Snapshot(&snapshot, kernel.SnapshotOptions{Data: map[string][]byte{"screen": []byte("ready")}}); err != nil {
		t.Fatal(err)
	}
	return snapshot.Bytes()
}

func finish(t *testing.T, snapshot []byte) {
	m := guest.New(t, guest.Options{})
	restored := m.Restore(snapshot)
	if len(restored.Processes) != 1 || string(restored.Data["screen"]) != "ready" {
		t.Fatalf("restored %+v", restored)
	}
	session := m.Attach(restored.Processes[0])
	session.Type("c\r")
	session.Expect(ending)
	if status := session.Wait(); status.Code != 7 {
		t.Errorf("status = %+v", status)
	}
}

func TestPipelineFinishesAfterRestore(t *testing.T) {
	snapshot := save(t)
	finish(t, snapshot)
	keep(t, *writeFixture, snapshot)
}

// keep writes a new fixture, if a flag has named one.
func keep(t *testing.T, path string, snapshot []byte) {
	if path != "" {
		if err := os.WriteFile(path, snapshot, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// The fixtures are never rewritten: each stands for the snapshots that users made with one version.
func TestFixturesStillRun(t *testing.T) { finishEach(t, "testdata/*.snapshot", finish) }

func finishEach(t *testing.T, pattern string, finish func(*testing.T, []byte)) {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatal("there is no fixture")
	}
	for _, path := range paths {
		snapshot, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(path), func(t *testing.T) { finish(t, snapshot) })
	}
}

func TestBusyPipelineSurvivesRepeatedMoves(t *testing.T) {
	const script = `i=0; while [ $i -lt 3000 ]; do echo line $i; i=$((i+1)); done | tr a-z A-Z | sort -r | tee /tmp/x | cksum; wc -l </tmp/x`
	want := guest.New(t, guest.Options{}).Shell(script)
	if got := guest.New(t, guest.Options{Migrate: true}).Shell(script); got != want || want.Code != 0 || want.Stdout == "" {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestRefusalsChangeNothing(t *testing.T) {
	good := save(t)
	changed := func(at int) []byte {
		data := slices.Clone(good)
		data[at] ^= 2
		return data
	}
	cut := good[:len(good)/50]
	sum := sha256.Sum256(cut)
	for name, c := range map[string]struct {
		data []byte
		want error
	}{
		"empty":               {nil, kernel.ErrNotSnapshot},
		"header only":         {good[:9], kernel.ErrSnapshotDamaged},
		"truncated":           {good[:len(good)-1], kernel.ErrSnapshotDamaged},
		"flipped bit":         {changed(len(good) / 2), kernel.ErrSnapshotDamaged},
		"newer":               {changed(11), kernel.ErrSnapshotNewer},
		"cut, and summed too": {slices.Concat(cut, sum[:]), kernel.ErrSnapshotDamaged},
	} {
		fs := guest.NewFS(t, nil)
		if err := fs.WriteFile(&vfs.Caller{}, "/mine", nil, 0o644); err != nil {
			t.Fatal(err)
		}
		_, err := kernel.Restore(kernel.Config{FS: fs}, c.data)
		if _, lost := fs.Lookup(&vfs.Caller{}, "/mine"); !errors.Is(err, c.want) || lost != nil {
			t.Errorf("%s: error %v, want %v; the file: %v", name, err, c.want, lost)
		}
	}
}
