package sdk_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// Release 5c6013c made these fixtures from numbers.c, and they are never rewritten:
//
//	quadrant cc -s -O1 -Wl,+b,/usr/lib -o numbers numbers.c -lcma -ldld
//	quadrant run --root ./numbers >output.txt
//	quadrant run --root --no-host --add numbers:/opt/n --save numbers.snapshot --save-after 600ms /opt/n/numbers
func firstRevision(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/revision1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func checkNumbers(t *testing.T, program []byte, revision int, want string) {
	t.Helper()
	if file, err := som.Read(bytes.NewReader(program), int64(len(program))); err != nil || file.SDKRevision() != revision {
		t.Fatalf("the program is not of revision %d (%v)", revision, err)
	}
	m := guest.New(t, guest.Options{})
	m.WriteFile(guest.ProgramPath, program, 0o755)
	if got := m.Run(kernel.Command{Argv: []string{guest.ProgramPath}, User: new(kernel.Root())}, ""); got.Code != 0 || got.Stdout != want {
		t.Errorf("status %d\n%s%s\nwant\n%s", got.Code, got.Stdout, got.Stderr, want)
	}
}

func TestFirstRevisionKeepsItsNumbers(t *testing.T) {
	checkNumbers(t, firstRevision(t, "numbers"), 1, string(firstRevision(t, "output.txt")))
}

func TestFirstRevisionKeepsItsNumbersInASnapshot(t *testing.T) {
	m := guest.New(t, guest.Options{})
	process := m.Restore(firstRevision(t, "numbers.snapshot")).Processes[0]
	m.Until(func() (moved, done bool) {
		_, done = process.Exited()
		return false, done
	})
	output := make([]byte, 4096)
	if n, err := process.Stdout.Get(output); !bytes.Equal(output[:n], firstRevision(t, "output.txt")) {
		t.Errorf("it wrote (%v)\n%s", err, output[:n])
	}
}

func TestNewProgramsGetTheTrueNumbers(t *testing.T) {
	want := strings.NewReplacer(
		"TIMER -3", "TIMER 1", "ASYNCIO -4", "ASYNCIO 2", "MESGQ -5", "MESGQ 3", "ADRERR 110", "ADRERR 111", "OBJERR 111", "OBJERR 110",
		"LIBRARY 4", "LIBRARY 8", "PATH 128", "PATH 256", "DATA 4", "DATA 8", "NOSUID 16", "NOSUID 2", "QUOTA 32", "QUOTA 4",
		"PIDWRITE 1023", "PIDWRITE 9219", "LOGIN 1032", "LOGIN 9216", "intdiv 12", "intdiv 23", "context 232", "context 408",
	).Replace(string(firstRevision(t, "output.txt")))
	checkNumbers(t, guest.Build(t, "-s", "-O1", "-Wall", "-Wextra", "-Werror", "-Wl,+b,/usr/lib", "testdata/revision1/numbers.c", "-lcma", "-ldld"), 2, want)
}
