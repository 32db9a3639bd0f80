package guest

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/testkit"
)

// Full reports whether the long suites are wanted, as under make test-full.
func Full() bool { return os.Getenv("QUADRANT_FULL") != "" }

// Build runs quadrant cc with the arguments, and returns the program or library that it makes.
func Build(t testing.TB, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath("hppa-linux-gnu-gcc"); err != nil {
		t.Fatalf("the cross compiler is missing: run make deps (%v)", err)
	}
	base, err := image.Base()
	testkit.Check(t, err)
	compiler, err := cc.New(base)
	testkit.Check(t, err)
	var messages bytes.Buffer
	compiler.Stdout, compiler.Stderr = &messages, &messages
	output := filepath.Join(t.TempDir(), "a.out")
	if err := compiler.Run(append([]string{"-o", output}, args...)); err != nil {
		t.Fatalf("cc %q: %v\n%s", args, err, &messages)
	}
	program, err := os.ReadFile(output)
	testkit.Check(t, err)
	return program
}

// BuildSource is Build for a program given as C text.
func BuildSource(t testing.TB, source string, args ...string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "main.c")
	testkit.Check(t, os.WriteFile(path, []byte(source), 0o666))
	return Build(t, append([]string{path}, args...)...)
}
