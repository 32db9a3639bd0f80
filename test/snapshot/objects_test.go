package snapshot_test

import (
	"bytes"
	"flag"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

var writeObjects = flag.String("write-objects", "", "write this release's snapshot of every kind of object to the named file")

func objectsMachine(t *testing.T) *guest.Machine {
	return guest.New(t, guest.Options{Media: [][]byte{bytes.Repeat([]byte("disk"), 512)}})
}

// saveObjects catches objects.c with a core file half written, and another program not yet loaded.
func saveObjects(t *testing.T) []byte {
	m := objectsMachine(t)
	m.WriteFile(guest.ProgramPath, guest.Build(t, "testdata/objects/objects.c", "-I../guest/testdata",
		"-O1", "-Wall", "-Wextra", "-Werror", "-pthread"), 0o755)
	m.Start(kernel.Command{Argv: []string{guest.ProgramPath}, User: new(kernel.Root())}).Expect("ready\r\n")
	for {
		if _, err := m.FS().Lookup(&vfs.Caller{}, "/tmp/core"); err == nil {
			break
		} else if m.Step(0) == kernel.Forever {
			t.Fatal("no core file was begun")
		}
	}
	cat, err := m.Spawn(kernel.Command{Argv: []string{"cat"}, Stdin: m.NewInput(), Stdout: m.NewOutput()})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := cat.Stdin.Put([]byte("piped")); err != nil {
		t.Fatal(err)
	}
	var snapshot bytes.Buffer
	if err := m.Snapshot(&snapshot, kernel.SnapshotOptions{}); err != nil {
		t.Fatal(err)
	}
	return snapshot.Bytes()
}

func finishObjects(t *testing.T, snapshot []byte) {
	m := objectsMachine(t)
	processes := m.Restore(snapshot).Processes
	session := m.Attach(processes[0])
	session.Type("go\r")
	session.Expect("all as it was")
	if status := session.Wait(); status != (kernel.Status{}) {
		t.Errorf("status = %+v", status)
	}
	output := make([]byte, 16)
	if n, err := processes[1].Stdout.Get(output); string(output[:n]) != "piped" {
		t.Errorf("cat wrote %q, %v", output[:n], err)
	}
}

func TestEveryKindOfObjectIsRestored(t *testing.T) {
	snapshot := saveObjects(t)
	finishObjects(t, snapshot)
	keep(t, *writeObjects, snapshot)
}

// Each fixture is named after the release that made it, and is never rewritten.
func TestReleasedObjectsAreRestored(t *testing.T) {
	finishEach(t, "testdata/objects/*.snapshot", finishObjects)
}
