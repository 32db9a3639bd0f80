package torture_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/test/internal/chromium"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// runAll prints the output and status of every program in the working directory. One machine runs them all, so
// that the libraries are translated once. The environment is emptied because it moves the stack.
const runAll = `for p in *; do echo "== $p"; env -i ./$p </dev/null 2>/dev/null; echo "status $?"; done`

// With all code translated before it runs, every program must do just what it does in the interpreter.
func TestEverythingTranslated(t *testing.T) {
	if !guest.Full() {
		t.Skip("runs when QUADRANT_FULL=1")
	}
	programs := buildAll(t)
	natively := func(t *testing.T) string {
		m := guest.New(t, guest.Options{})
		m.Mkdir("/tmp/programs")
		for name, file := range programs {
			m.WriteFile("/tmp/programs/"+name, file, 0o755)
		}
		return m.Shell("cd /tmp/programs; " + runAll).Stdout
	}
	inChromium := func(t *testing.T) string {
		dir := t.TempDir()
		for name, file := range programs {
			testkit.Check(t, os.WriteFile(filepath.Join(dir, name), file, 0o755))
		}
		return string(chromium.Start(t).Run(t, chromium.Command{Dir: dir, Argv: []string{"sh", "-c", runAll}}).Stdout)
	}

	t.Setenv("QUADRANT_ENGINE", "interp")
	want := strings.Split(natively(t), "== ")
	if len(want) <= len(programs) {
		t.Fatalf("only %d of %d programs ran", len(want)-1, len(programs))
	}
	t.Setenv("QUADRANT_ENGINE", "jit-eager")
	for name, run := range map[string]func(*testing.T) string{"wazero": natively, "Chromium": inChromium} {
		t.Run(name, func(t *testing.T) {
			got := strings.Split(run(t), "== ")
			if len(got) != len(want) {
				t.Fatalf("%d programs ran, want %d", len(got)-1, len(want)-1)
			}
			for i := range want {
				if got[i] != want[i] {
					t.Errorf("got %.500q, want %.500q", got[i], want[i])
				}
			}
			t.Logf("%d programs", len(programs))
		})
	}
}

// buildAll returns the programs that can be built, by file name.
func buildAll(t *testing.T) map[string][]byte {
	suite := unpackSuite(t)
	base, err := image.Base()
	testkit.Check(t, err)
	compiler, err := cc.New(base)
	testkit.Check(t, err)
	compiler.Dir = suite
	built := filepath.Join(cacheDir, "built-"+toolchainVersion(t, compiler, suite))
	testkit.Check(t, os.MkdirAll(built, 0o777))
	programs := map[string][]byte{}
	for _, p := range listPrograms(t, suite) {
		if file, err := p.build(*compiler, built); err == nil {
			programs[p.fileName()] = file
		}
	}
	return programs
}
